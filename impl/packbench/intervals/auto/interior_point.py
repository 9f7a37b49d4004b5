"""A primal-dual interior point method whose every pass costs O(n + m).

Each variable is paired with a dual, and the products of the pairs are driven to zero together:

    a row's share        with its reduced cost: its bag's dual and its charge, less its profit
    a bag's idle share   with the bag's dual
    a piece's slack      with its price, the dual of its capacity

A row's charge is its demand times the prices of its pieces.

The textbook step ends where the first variable would reach zero, which among a million is almost
at once. Here a small share of the variables is clipped instead. That leaves the equations slightly
violated, and the next Newton step takes the violation into account.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from packbench._arrays import Floats, Ints
from packbench._result import relative_gap
from packbench._runtime.budget import STOP
from packbench._runtime.jit import lean_kernel
from packbench.intervals.auto.halves import bag_ranges, together
from packbench.intervals.auto.newton import NewtonSystem, solve_for_prices
from packbench.intervals.auto.parameters import (
    PRICE_CLIP_PENALTY,
    START_MARGIN,
    START_MARKUP,
    START_PRICE_FLOOR,
    START_SLACK,
    START_UNDERLOAD,
    STEP_LENGTHS,
    STEP_TO_BOUNDARY,
    Tuning,
)
from packbench.intervals.auto.sifting import hold_idle_rows, solve_on_rows
from packbench.intervals.presolve import Model


class _Vector(NamedTuple):
    """One number for each pair, and views of its three parts."""

    flat: Floats
    row: Floats
    bag: Floats
    piece: Floats


def _vectors(model: Model, count: int) -> list[_Vector]:
    """They share one block, which NumPy puts on large pages. That spares many page faults."""
    rows, bags = len(model.profit), len(model.bag_start) - 1
    block = np.empty((count, rows + bags + len(model.capacity)))
    return [
        _Vector(flat, flat[:rows], flat[rows : rows + bags], flat[rows + bags :]) for flat in block
    ]


class InteriorPoint:
    def __init__(self, model: Model, tuning: Tuning, helper: Executor | None = None) -> None:
        self._model, self._helper, self._bag_ranges = model, helper, bag_ranges(model)
        self._primal, self._dual, self._primal_move, self._dual_move, *others = _vectors(model, 7)
        self._weight, self._dual_penalty, scaling = others
        self._iterate = self._primal, self._dual, self._primal_move, self._dual_move
        _start(model, self._primal, self._dual)
        weight = self._weight
        self.complementarity = float(
            np.multiply(self._primal.flat, self._dual.flat, weight.flat).sum()
        )
        # Valuable pairs may keep larger products, so that they do not hold the others back.
        weight.flat[:] **= tuning.weight_power
        of_rows = weight.flat[: -len(weight.piece)]
        of_rows *= (1 - tuning.pieces_weight) / of_rows.sum()
        weight.piece[:] *= tuning.pieces_weight / weight.piece.sum()
        self._dual_penalty.flat[:] = weight.flat
        has_bags = len(scaling.bag) < len(scaling.row)
        ends = model.first.astype(np.uint32), model.last.astype(np.uint32)
        self._system = NewtonSystem(
            *ends,
            model.demand,
            model.bag_start.astype(np.uint32),
            *scaling[1:],
            chord_weight=np.empty(0 if has_bags else len(scaling.row)),
        )
        self._prefix = np.zeros(len(model.capacity) + 1)
        self._passes = 1

    @property
    def x(self) -> Floats:
        return self._primal.row

    @property
    def prices(self) -> Floats:
        return self._dual.piece

    def linearise(self, centring: float) -> float:
        """Sets up the next Newton system. Returns an optimistic estimate of the gap."""
        capacity, prices, target = (
            self._model.capacity,
            self.prices,
            centring * self.complementarity,
        )
        np.cumsum(prices, out=self._prefix[1:])
        given = self._system, self._model.profit, self._iterate, self._weight, target, self._prefix

        def linearised(begin: int, stop: int) -> tuple[Any, ...]:
            changes = np.zeros((2, len(self._prefix)))
            return changes, *_linearise(*given, changes, begin, stop)

        changes, value, surplus = map(sum, zip(*self._on_bags(linearised), strict=True))
        load_then, load_now = np.cumsum(changes, axis=1)[:, :-1]
        slack = target * self._weight.piece / prices
        np.divide(self._primal.piece, prices, out=self._system.slack_scaling)
        np.subtract(slack, self._primal.piece, out=self._primal_move.piece)
        self._excess = load_then + slack - capacity
        value -= (prices * np.maximum(load_now - capacity, 0.0)).sum()
        self.bound = float(surplus + (prices * capacity).sum())
        sound = np.isfinite(value + self.bound) and self.bound > 0 and self.complementarity > 0
        return relative_gap(value, self.bound) if sound else np.nan

    def step(self, tuning: Tuning, signals: Floats) -> tuple[int, int]:
        """Takes the step. Returns the passes made, and the rows and pieces that they visited."""
        capacity, prices = self._model.capacity, self.prices
        gap, worth = min(1.0, self.complementarity / self.bound), prices * capacity
        # An overload well under the gap is harmless, so prices need not chase it.
        slack_scaling = self._system.slack_scaling + tuning.damping * gap * capacity / prices
        system = self._system._replace(slack_scaling=slack_scaling)
        tolerance = tuning.cg_tolerance * gap * float(np.sqrt(worth.sum()))
        task = system, self._excess, prices / capacity, tolerance, signals
        size = solved = len(self.x) + len(prices)
        if tuning.least_leverage:
            rows = hold_idle_rows(system, tuning.least_leverage, self._passes)
            change, passes, solved = solve_on_rows(rows, *task)
        else:
            change, passes = solve_for_prices(*task)
        self._passes = passes
        if signals[STOP]:
            return passes, passes * solved
        # A clipped price overcharges every row that covers it, so it counts by its worth.
        self._dual_penalty.piece[:] = PRICE_CLIP_PENALTY / self.complementarity * worth
        self._dual_move.piece[:] = change
        self._advance(tuning.clipped)
        return passes + 2, passes * solved + 2 * size

    def _advance(self, clipped: float) -> None:
        """Completes the moves from the change in prices, makes them, and sums the new products."""
        primal, dual, primal_move, dual_move = self._iterate
        np.cumsum(dual_move.piece, out=self._prefix[1:])
        self._on_bags(partial(_complete, self._system, primal_move, dual_move, self._prefix))
        primal_move.piece[:] -= self._system.slack_scaling * dual_move.piece
        tallies = np.zeros((2, 2, STEP_LENGTHS))
        together(
            self._helper,
            lambda: _move(primal.flat, primal_move.flat, self._weight.flat, clipped, tallies[0]),
            lambda: _move(dual.flat, dual_move.flat, self._dual_penalty.flat, clipped, tallies[1]),
        )
        products = self._on_bags(partial(_normalise, self._system.bag_start, primal, dual))
        self.complementarity = float(sum(products) + (primal.piece * dual.piece).sum())

    def _on_bags(self, work: Callable[[int, int], Any]) -> list[Any]:
        return together(self._helper, *(partial(work, *bags) for bags in self._bag_ranges))


def _start(model: Model, primal: _Vector, dual: _Vector) -> None:
    """Fills about half of the capacity, and prices it at about what fills it is worth."""
    first, last, demand, profit, reach, bag, bag_start, capacity = model
    length = np.maximum(last - first, 1)

    def on_pieces(amounts: Floats) -> Floats:
        size = len(capacity) + 1
        return np.cumsum(np.bincount(first, amounts, size) - np.bincount(last, amounts, size))[:-1]

    def on_rows(amounts: Floats) -> Floats:
        prefix = np.concatenate([[0.0], np.cumsum(amounts)])
        return prefix[last] - prefix[first]

    def best_of_bag(amounts: Floats) -> Floats:
        return (
            amounts if len(bag_start) > len(bag) else np.maximum.reduceat(amounts, bag_start[:-1])
        )

    x = reach / (np.diff(bag_start)[bag] + 1)
    x /= np.maximum(1.0, START_UNDERLOAD * on_rows(on_pieces(demand * x) / capacity) / length)
    slack = np.maximum(capacity - on_pieces(demand * x), START_SLACK * capacity)
    # Running sums cancel, and can leave less than nothing after a large amount.
    worth = np.maximum(on_pieces(profit * x / length), 0.0)
    prices = START_MARKUP * np.maximum(worth, START_PRICE_FLOOR * worth.mean()) / capacity
    charge = demand * on_rows(prices)
    bag_dual = np.maximum(best_of_bag(profit - charge), 0.0)
    margin = START_MARGIN * best_of_bag(np.maximum(profit, charge) * reach)
    primal.row[:], primal.bag[:], primal.piece[:] = x, 1 - np.bincount(bag, x), slack
    dual.bag[:], dual.piece[:] = bag_dual + margin, prices
    dual.row[:] = (bag_dual[bag] - (profit - charge)) + margin[bag]


_Iterate = tuple[_Vector, _Vector, _Vector, _Vector]  # primal, dual, and the move of each


@lean_kernel
def _linearise(
    system: NewtonSystem,
    profit: Floats,
    iterate: _Iterate,
    weight: _Vector,
    target: float,
    prefix: Floats,
    changes: Floats,
    begin: int,
    stop: int,
) -> tuple[float, float]:
    """Fills in these bags' scalings and moves at fixed prices. Returns their value and surplus.

    `changes` gets the changes in load along time, after those moves and before them.
    """
    first, last, demand, bag_start, row_scaling, idle_scaling, _, chord_weight = system
    primal, dual, primal_move, dual_move = iterate
    load_then, load = changes[0], changes[1]
    value = bound = 0.0
    for bag in range(begin, stop):
        rows = range(bag_start[bag], bag_start[bag + 1])
        bag_dual = dual.bag[bag]
        total_scaling = idle_scaling[bag] = primal.bag[bag] / bag_dual
        idle_wanted = target * weight.bag[bag] / bag_dual
        wanted, surplus = idle_wanted, 0.0
        for row in rows:
            net_profit = profit[row] - demand[row] * (prefix[last[row]] - prefix[first[row]])
            surplus = max(surplus, net_profit)
            inverse_cost = 1 / dual.row[row]
            row_scaling[row] = primal.row[row] * inverse_cost
            dual_move.row[row] = bag_dual - net_profit - dual.row[row]
            share = target * weight.row[row] * inverse_cost - row_scaling[row] * dual_move.row[row]
            primal_move.row[row] = share
            wanted += share
            total_scaling += row_scaling[row]
        bound += surplus
        inverse_scaling = 1 / total_scaling
        bag_dual_move = dual_move.bag[bag] = (wanted - 1) * inverse_scaling
        primal_move.bag[bag] = idle_wanted - idle_scaling[bag] * bag_dual_move - primal.bag[bag]
        for row in rows:
            share = primal_move.row[row] - row_scaling[row] * bag_dual_move
            primal_move.row[row] = share - primal.row[row]
            dual_move.row[row] += bag_dual_move
            load_then[first[row]] += demand[row] * share
            load_then[last[row]] -= demand[row] * share
            load[first[row]] += demand[row] * primal.row[row]
            load[last[row]] -= demand[row] * primal.row[row]
            value += profit[row] * primal.row[row]
        if len(chord_weight):
            chord_weight[bag] = (
                demand[bag] ** 2 * row_scaling[bag] * idle_scaling[bag] * inverse_scaling
            )
    return value, bound


@lean_kernel
def _complete(
    system: NewtonSystem,
    primal_move: _Vector,
    dual_move: _Vector,
    prefix: Floats,
    begin: int,
    stop: int,
) -> None:
    """Adds these bags' answer to the change in prices, of which `prefix` has the running sums."""
    first, last, demand, bag_start, row_scaling, idle_scaling, _, _ = system
    for bag in range(begin, stop):
        rows = range(bag_start[bag], bag_start[bag + 1])
        total_scaling, weighted = idle_scaling[bag], 0.0
        for row in rows:
            total_scaling += row_scaling[row]
            weighted += row_scaling[row] * demand[row] * (prefix[last[row]] - prefix[first[row]])
        bag_dual_move = -weighted / total_scaling
        dual_move.bag[bag] += bag_dual_move
        primal_move.bag[bag] -= idle_scaling[bag] * bag_dual_move
        for row in rows:
            cost_move = bag_dual_move + demand[row] * (prefix[last[row]] - prefix[first[row]])
            dual_move.row[row] += cost_move
            primal_move.row[row] -= row_scaling[row] * cost_move


@lean_kernel
def _normalise(bag_start: Ints, primal: _Vector, dual: _Vector, begin: int, stop: int) -> float:
    """Makes each of these bags' shares sum to 1 again, and returns the sum of their products."""
    products = 0.0
    for bag in range(begin, stop):
        rows = range(bag_start[bag], bag_start[bag + 1])
        taken = primal.bag[bag]
        for row in rows:
            taken += primal.row[row]
        scale = 1 / taken
        primal.bag[bag] *= scale
        products += primal.bag[bag] * dual.bag[bag]
        for row in rows:
            primal.row[row] *= scale
            products += primal.row[row] * dual.row[row]
    return products


@lean_kernel
def _move(values: Floats, move: Floats, penalty: Floats, clipped: float, tally: Floats) -> None:
    """Moves as far as the relative overshoots, times `penalty`, stay under `clipped`."""
    for at in range(len(values)):
        if -move[at] > STEP_TO_BOUNDARY * values[at] > 0:
            fits = STEP_TO_BOUNDARY * values[at] / -move[at]
            length_class = min(int(fits * STEP_LENGTHS), STEP_LENGTHS - 1)
            tally[0, length_class] += penalty[at] / fits
            tally[1, length_class] += penalty[at]
    length, slope, offset = 1 / STEP_LENGTHS, 0.0, 0.0
    for length_class in range(STEP_LENGTHS):
        slope += tally[0, length_class]
        offset += tally[1, length_class]
        if slope * (length_class + 1) / STEP_LENGTHS - offset > clipped:
            break
        length = (length_class + 1) / STEP_LENGTHS
    for at in range(len(values)):
        values[at] += max(length * move[at], -STEP_TO_BOUNDARY * values[at])
