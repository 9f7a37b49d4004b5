"""Large neighbourhood search on two threads, with beam sweeps that can prove a schedule optimal.

Work goes in rounds that are counted in operations, not seconds, so the course of a search is the
same on any machine. In a round each thread intensifies, perturbs or sweeps its own copy. Then the
copies are recombined: the rows on which they differ are re-solved. A sweep is a beam search over
an entire block, and a block is settled once its bound meets its value. In some rounds, one thread
instead tightens the bound on the whole, through `schedule.bounds`.
"""

import math
from collections import Counter
from collections.abc import Callable

import numpy as np

from packbench._arrays import Bools, Floats, Ints
from packbench._result import relative_gap
from packbench._runtime.budget import Budget
from packbench.schedule.answer import ROUNDING
from packbench.schedule.auto import parameters
from packbench.schedule.auto.neighbourhoods import AdaptiveNeighbourhoods
from packbench.schedule.auto.reduced_costs import ReducedCosts
from packbench.schedule.auto.subproblem import Beam, SubproblemSolver
from packbench.schedule.bounds.prover import Prover


class LargeNeighbourhoodSearch:
    def __init__(self, reduced: ReducedCosts, start: Bools, prover: Prover, budget: Budget) -> None:
        self.reduced, self.prover, self.budget = reduced, prover, budget
        self.blocks = reduced.blocks()
        self.bounds = np.full(len(self.blocks), math.inf)
        self.operations = self.sweep_operations = 0
        self.width = parameters.FIRST_SWEEP_WIDTH
        self.sweep_cost, self.sweep_growth = 0, float(parameters.SWEEP_WIDENING)
        self.tried = start.copy()
        self.neighbourhoods = [
            AdaptiveNeighbourhoods(seed, self.tried) for seed in parameters.THREAD_SEEDS
        ]
        self.idle_rounds = 0
        self.chosen = start

    def block_values(self) -> Floats:
        earned = np.where(self.chosen, self.reduced.rows.profit, 0.0)
        return np.add.reduceat(earned, [block[0] for block in self.blocks])

    def bound(self) -> float:
        return float(np.maximum(self.bounds, self.block_values()).sum())

    def run(self, effort: float, upper_bound: float, prove: bool, stats: Counter[str]) -> None:
        """Searches until the schedule is proven best, or the effort or the time is spent.

        The prover pays off only in a longer search, so it waits for a time limit or `prove`.
        """
        given, tightens = effort, prove or effort == math.inf
        effort = self.prover.extended(given) if prove else given
        with self.budget.second_thread() as self.helper:
            while self.operations < effort and not self.budget.expired():
                values = self.block_values()
                unsettled = np.flatnonzero(self.bounds > values * (1 + ROUNDING))
                upper_bound = min(upper_bound, self.prover.bound)
                self.budget.overall_gap = relative_gap(values.sum(), min(upper_bound, self.bound()))
                if len(unsettled) == 0 or upper_bound <= values.sum() * (1 + ROUNDING):
                    break
                rows = np.concatenate([self.blocks[k] for k in unsettled])
                due = tightens and not self._sweep_is_cheap(rows) and self._attempt_is_due(effort)
                # Unless a proof is wanted the profit comes first, so a cheaper sweep goes before.
                if due and (prove or self._next_sweep_cost(rows) >= self.prover.cost):
                    self._attempt_proof(rows)
                    effort = self.prover.extended(given)
                    stats["proof_attempts"] += 1
                elif due or self._sweep_is_due(rows, effort):
                    self._sweep(unsettled)
                    stats["sweeps"] += 1
                else:
                    self._intensify_or_perturb(rows)
                stats["iterations"] += 1

    def _next_sweep_cost(self, rows: Ints) -> float:
        """Infinite if the sweep would take too much memory."""
        flags = int(self.reduced.overlap.max(initial=0)) + parameters.SWEEP_SPARE_FLAGS
        if (
            len(rows) * self.width > parameters.MAX_SWEEP_STEPS
            or flags * self.width > parameters.MAX_POOL_FLAGS
        ):
            return math.inf
        first_cost = len(rows) * flags * parameters.FIRST_SWEEP_OPERATIONS_PER_FLAG
        return self.sweep_cost * self.sweep_growth or first_cost

    def _sweep_is_cheap(self, rows: Ints) -> bool:
        allowance = parameters.CHEAP_SWEEP + parameters.CHEAP_SWEEP_PER_ROW * len(rows)
        return self._next_sweep_cost(rows) <= allowance

    def _operations_left(self, effort: float) -> float:
        speed = max(self.operations, 1) / max(self.budget.elapsed(), 1e-9)
        return min(effort - self.operations, speed * self.budget.remaining())

    def _sweep_is_due(self, rows: Ints, effort: float) -> bool:
        """Sweeps get a share of the work, if they can finish in the memory and the time left."""
        cost, spent = self._next_sweep_cost(rows), self.sweep_operations + self.prover.operations
        in_share = spent + cost <= parameters.SWEEP_SHARE * self.operations
        return self._sweep_is_cheap(rows) or (in_share and cost < self._operations_left(effort))

    def _attempt_is_due(self, effort: float) -> bool:
        # The prediction errs on the high side, and an unfinished attempt can still gain.
        affordable = self.prover.cost / 2 < self._operations_left(effort)
        return affordable and self.prover.is_due(self.operations, self.idle_rounds)

    def _attempt_proof(self, rows: Ints) -> None:
        """One thread tries to prove the schedule best, while the other tries to improve it."""
        prover, chosen = self.prover, np.flatnonzero(self.chosen)
        length = min(prover.cost // 2, parameters.MAX_ROUND_OPERATIONS)

        def work(solver: SubproblemSolver, side: int) -> None:
            if side == 0:
                solver.operations += prover.attempt(chosen, self.budget.signals)
            else:
                self.neighbourhoods[side].intensify(solver, rows, length)

        self._on_both_threads(work)

    def _sweep(self, unsettled: Ints) -> None:
        """Searches all of each unsettled block, from both ends."""
        bounds = self.bounds.copy(), self.bounds.copy()

        def sweep(solver: SubproblemSolver, side: int) -> None:
            for k in unsettled:
                if not self.budget.expired():
                    attempt = Beam(self.width, backward=side == 1)
                    bounds[side][k] = solver.resolve(self.blocks[k], attempt)[1]

        cost = self._on_both_threads(sweep)
        # The cost stops growing with the width once few states are left to add.
        self.sweep_growth = min(
            parameters.SWEEP_WIDENING,
            parameters.SWEEP_GROWTH_MARGIN * cost / max(self.sweep_cost, 1),
        )
        self.sweep_cost = cost
        self.sweep_operations += cost
        self.width *= parameters.SWEEP_WIDENING
        self.bounds = np.minimum(self.bounds, np.minimum(*bounds))

    def _intensify_or_perturb(self, rows: Ints) -> None:
        """Intensifies. Once that stalls, most rounds perturb a part of the schedule instead."""
        length = parameters.ROUND_OPERATIONS + self.operations // parameters.ROUND_GROWTH_DIVISOR
        length = min(length, parameters.MAX_ROUND_OPERATIONS)
        length += parameters.ROUND_OPERATIONS_PER_ROW * len(self.chosen)
        before = self.block_values().sum()
        if self.idle_rounds % parameters.INTENSIFY_PERIOD == 0:
            self._on_both_threads(
                lambda solver, k: self.neighbourhoods[k].intensify(solver, rows, length)
            )
        else:
            count = min(len(rows), length // parameters.PERTURB_OPERATIONS_PER_ROW)
            self._on_both_threads(
                lambda solver, k: self.neighbourhoods[k].perturb(solver, rows, count, length)
            )
        self.idle_rounds = 0 if self.block_values().sum() > before else self.idle_rounds + 1

    def _on_both_threads(self, work: Callable[[SubproblemSolver, int], None]) -> int:
        def worked(side: int) -> SubproblemSolver:
            solver = SubproblemSolver(self.reduced, self.chosen, self.budget.signals)
            work(solver, side)
            return solver

        second = self.helper.submit(worked, 1)
        solvers = worked(0), second.result()
        for solver in solvers:
            self.recombine(solver.chosen)
        spent = solvers[0].operations + solvers[1].operations
        self.operations += spent
        return spent

    def recombine(self, other: Bools) -> None:
        """Takes the better of two schedules in each block, then re-solves where they differ."""
        self.tried |= other
        one, profit = self.chosen, self.reduced.rows.profit
        edges = [block[0] for block in self.blocks]
        leads = np.add.reduceat(profit * other - profit * one, edges) >= 0
        self.chosen = np.where(leads.repeat(np.diff(edges, append=len(one))), other, one)
        differs = np.flatnonzero(one != other)
        if len(differs) and not self.budget.expired():
            solver = SubproblemSolver(self.reduced, self.chosen, self.budget.signals)
            width = min(parameters.MAX_RECOMBINE_WIDTH, parameters.RECOMBINE_STEPS // len(differs))
            solver.resolve(differs, Beam(max(parameters.MIN_BEAM_WIDTH, width)))
            self.chosen = solver.chosen
            self.operations += solver.operations
