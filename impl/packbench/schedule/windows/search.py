"""Runs the annealing in rounds, on two threads that each take one side of a moving cut in time."""

import math
from collections import Counter
from collections.abc import Callable
from concurrent.futures import Executor

import numpy as np

from packbench._arrays import Ints
from packbench._runtime.budget import Budget
from packbench.intervals.windows.grains import in_grains
from packbench.intervals.windows.prices import Certificate
from packbench.schedule.windows import parameters
from packbench.schedule.windows.events import START, timetable
from packbench.schedule.windows.first_fit import UNSCHEDULED, Problem
from packbench.schedule.windows.moves import anneal
from packbench.schedule.windows.state import NOBODY, Search, Side


class Annealing:
    """`best` has each job's start in the best schedule so far, and can be read at any moment.

    `cooled` has the schedules with which the best few coolings ended.
    """

    def __init__(
        self,
        problem: Problem,
        starts: Ints,
        prices: Certificate,
        budget: Budget,
        stats: Counter[str],
    ) -> None:
        self.budget, self.stats = budget, stats
        self.best, self.value = starts, problem.value(starts)
        self.cooled: list[Ints] = []
        self._order = np.argsort(problem.jobs.release, kind="stable")
        self._problem = problem.subset(self._order)
        self._plan = timetable(self._problem, starts[self._order])
        self._random = np.random.default_rng(parameters.SEED)
        jobs = self._problem.jobs
        chosen = np.full(int(jobs.bag.max()) + 1, NOBODY)
        on = np.flatnonzero(self._plan.table[:, START] != UNSCHEDULED)
        chosen[jobs.bag[on]] = on
        weight = jobs.profit**parameters.SEED_POWER / np.bincount(jobs.bag)[jobs.bag]
        copies = np.ceil(parameters.SEED_COPIES * weight / weight.mean()).astype(np.int64)
        self._seeds = np.arange(len(copies)).repeat(copies)
        logs = np.log(jobs.profit), np.log(jobs.demand * jobs.duration)
        self._typical_profit = math.exp(np.average(logs[0], weights=copies))
        anchors, edges = (each - jobs.release[0] for each in (self._plan.anchors, prices.edges))
        paid = (np.append(0, (each * np.diff(edges)).cumsum()) for each in prices.prices.T)
        before = np.column_stack([np.interp(anchors, edges, each) for each in paid])
        charged = in_grains(jobs.demand, prices.grains)
        deadlines = _tree_of_maxima(jobs.last + jobs.duration)
        self._search = Search(chosen, _rings(jobs.bag), deadlines, *logs, charged, before)
        self._operations_per_move = float(parameters.MOVE_OPERATIONS)

    def run(self, progress: Callable[[int], float], heat: tuple[float, float]) -> None:
        """Searches while `progress`, a function of the operations spent, goes from 0 to 1."""
        longest = parameters.MAX_COOLING_PER_JOB * len(self.best)
        spent, spent_before, done_before = 0, 0, 0.0
        price_weight = parameters.PRICE_WEIGHT * heat[0] / parameters.FIRST_HEAT
        with self.budget.second_thread() as helper:
            while (done := progress(spent)) < 1 and not self.budget.expired():
                if spent - spent_before >= longest:
                    spent_before, done_before = spent, done
                    price_weight = parameters.PRICE_WEIGHT * self._random.random()
                    self._keep_cooled()
                cooled = max(
                    (done - done_before) / (1 - done_before), (spent - spent_before) / longest
                )
                temperature = self._typical_profit * heat[0] * (heat[1] / heat[0]) ** cooled
                weight = price_weight * (1 - cooled) ** parameters.PRICE_FADING
                spent += self._round(temperature, weight, helper)
        self._keep_cooled()

    def _round(self, temperature: float, price_weight: float, helper: Executor) -> int:
        effort = parameters.ROUND_OPERATIONS + parameters.ROUND_OPERATIONS_PER_JOB * len(self.best)
        seed = int(self._random.integers(2**62))

        def work(side: Side) -> tuple[int, int]:
            # A round passes once over the seeds, which keeps its work in the cache.
            stride = len(side.seeds) * self._operations_per_move / effort
            course = temperature, price_weight, effort, stride, seed + side.number
            return anneal(self._plan, self._search, side, *course, self.budget.signals)

        first, *others = self._sides()
        futures = [helper.submit(work, side) for side in others]
        moves, operations = np.sum([work(first), *(each.result() for each in futures)], axis=0)
        self._operations_per_move = float(operations + 1) / float(moves + 1)
        self.stats.update(operations=int(operations), moves=int(moves), iterations=1)
        self._keep_if_best()
        return int(operations)

    def _starts(self) -> Ints:
        starts = np.empty_like(self.best)
        starts[self._order] = self._plan.table[:, START]
        return starts

    def _keep_if_best(self) -> None:
        if (value := self._problem.value(self._plan.table[:, START])) > self.value:
            self.best, self.value = self._starts(), value

    def _keep_cooled(self) -> None:
        self.cooled.append(self._starts())
        self.cooled.sort(key=lambda starts: -self._problem.value(starts[self._order]))
        del self.cooled[parameters.RECOMBINED :]

    def _sides(self) -> list[Side]:
        jobs, anchors, chosen = self._problem.jobs, self._plan.anchors, self._search.chosen
        begin, end = int(anchors[0]), int(anchors[-1])
        # Each bag goes to the side of its scheduled job, or of a random start of a random job.
        job = np.zeros(len(chosen), np.int64)
        job[jobs.bag] = np.arange(len(jobs.bag))
        if len(jobs.bag) > np.count_nonzero(np.bincount(jobs.bag)):
            shuffled = self._random.permutation(len(jobs.bag))
            job[jobs.bag[shuffled]] = shuffled
        job = np.where(chosen == NOBODY, job, chosen)
        slack = (jobs.last - jobs.release)[job]
        start = jobs.release[job] + (self._random.random(len(job)) * slack).astype(np.int64)
        start = np.where(chosen == NOBODY, start, self._plan.table[job, START])
        sample = start[jobs.bag[self._random.choice(self._seeds, parameters.CUT_SAMPLE)]]
        cut = int(anchors[np.searchsorted(anchors, np.sort(sample)[len(sample) // 2], "right") - 1])
        owner = np.where(start >= cut, 1, np.where(start + jobs.duration[job] <= cut, 0, NOBODY))
        of_seed = owner[jobs.bag[self._seeds]]
        sides = [
            Side(number, *span, owner, self._seeds[of_seed == number])
            for number, span in enumerate([(begin, cut), (cut, end)])
        ]
        uncut = parameters.UNCUT_SHARE + parameters.UNCUT_PER_CROSSING * np.mean(of_seed == NOBODY)
        if all(len(side.seeds) for side in sides) and self._random.random() >= uncut:
            return sides
        return [Side(0, begin, end, np.zeros_like(owner), self._seeds)]


def _rings(bag: Ints) -> Ints:
    order = np.argsort(bag, kind="stable")
    following = np.arange(1, len(bag) + 1)
    firsts = np.flatnonzero(np.diff(bag[order], prepend=-1))
    following[np.append(firsts[1:], len(bag)) - 1] = firsts
    ring = np.empty_like(order)
    ring[order] = order[following]
    return ring


def _tree_of_maxima(values: Ints) -> Ints:
    """Its spare leaves, of which there is at least one, are greater than any time."""
    leaves = 2 ** len(values).bit_length()
    tree = np.full(2 * leaves, np.iinfo(np.int64).max)
    tree[leaves : leaves + len(values)] = values
    while leaves := leaves // 2:
        tree[leaves : 2 * leaves] = tree[2 * leaves : 4 * leaves].reshape(-1, 2).max(axis=1)
    return tree
