"""The primal-dual hybrid gradient method, with Pock and Chambolle's diagonal step sizes.

Shares move along their net profit, and prices along the overload that the shares are heading for.
An iteration is one light pass, but carries news only as far as a row reaches. So this is quick
where rows cover few pieces and the gap is coarse, and of no use elsewhere.

The iterates circle the optimum, so the answer is their mean, in which the later ones weigh more.
"""

from typing import NamedTuple

import numpy as np

from packbench._arrays import Floats, Ints
from packbench._runtime.index import low_bits
from packbench._runtime.jit import helper, lean_kernel, stopped
from packbench.intervals.auto.parameters import (
    MEAN_POWER,
    MEAN_STRIDE,
    MIN_CHARGE,
    PRIMAL_STEP,
    RELAXATION,
)
from packbench.intervals.presolve import Model


class _Side(NamedTuple):
    """The shares or the prices. `ahead` overshoots `point`, and may leave its bounds."""

    point: Floats
    ahead: Floats
    step: Floats
    mean: Floats


def _side(start: Floats, step: Floats) -> _Side:
    return _Side(start.copy(), start.copy(), step, start)


class HybridGradient:
    def __init__(self, model: Model) -> None:
        first, last, demand, profit, _, bag, bag_start, capacity = self._model = model
        self._ends = first.astype(np.uint32), last.astype(np.uint32), bag_start.astype(np.uint32)
        demand = self._demand = demand * (first < last)  # what cancels would still add rounding

        def on_pieces(amounts: Floats) -> Floats:
            size = len(capacity) + 1
            sums = np.cumsum(np.bincount(first, amounts, size) - np.bincount(last, amounts, size))
            return np.maximum(sums[:-1], 1e-9 * sums.max())  # running sums cancel

        # These steps converge for any `typical` price. With a price of about what the rows pay,
        # no unit of demand or profit matters.
        asked = on_pieces(demand)
        typical = on_pieces(profit / np.maximum(last - first, 1)) / asked
        prefix = np.append(0.0, np.cumsum(typical))
        charge = np.maximum(demand * (prefix[last] - prefix[first]), MIN_CHARGE * profit)
        if len(bag_start) <= len(bag):
            charge = np.maximum.reduceat(charge, bag_start[:-1])[bag]
        self._shares = _side(np.zeros(len(bag)), PRIMAL_STEP / charge)
        self._prices = _side(typical, typical / (PRIMAL_STEP * asked))
        self._work = prefix, np.zeros(len(prefix))
        self.x, self.prices = self._shares.mean, self._prices.mean
        self._made = 0

    def advance(self, iterations: int, signals: Floats) -> int:
        """Returns the iterations made, which are fewer if it was stopped."""
        model = self._model
        given = self._ends, self._demand, model.profit, model.capacity
        state = self._shares, self._prices, self._work
        made = _iterate(*given, *state, self._made, iterations, signals)
        self._made += made
        return made


@lean_kernel
def _iterate(
    ends: tuple[Ints, Ints, Ints],
    demand: Floats,
    profit: Floats,
    capacity: Floats,
    shares: _Side,
    prices: _Side,
    work: tuple[Floats, Floats],
    earlier: int,
    iterations: int,
    signals: Floats,
) -> int:
    """A bag's shares have one step size, so that the nearest feasible point is simple.

    `work` holds the running sums of the prices ahead, and zeros. Short loops over the rows are
    quicker than one long one, since some of them vectorise.
    """
    first, last, bag_start = ends
    prefix, change = work
    x, ahead, step, _ = shares
    price, price_ahead, price_step, _ = prices
    for made in range(iterations):
        if stopped(signals):
            return made
        for row in range(len(x)):
            x[row] = profit[row] - demand[row] * (prefix[last[row]] - prefix[first[row]])
        for row in range(len(x)):
            x[row] = max(ahead[row] + step[row] * x[row], 0.0)
        if len(bag_start) > len(x):
            for row in range(len(x)):
                x[row] = min(x[row], 1.0)
        else:
            for bag in range(len(bag_start) - 1):
                begin, end = bag_start[bag], bag_start[bag + 1]
                if end - begin == 2:  # in closed form, without branches that are hard to predict
                    second = low_bits(begin + 1)
                    one, other = x[begin], x[second]
                    cut = max(max(one, other) - 1, max((one + other - 1) / 2, 0.0))
                    x[begin], x[second] = max(one - cut, 0.0), max(other - cut, 0.0)
                else:
                    _project(x, begin, end)
        for row in range(len(x)):
            move = x[row] - ahead[row]
            amount = demand[row] * (x[row] + move)
            ahead[row] += RELAXATION * move
            change[first[row]] += amount
            change[last[row]] -= amount
        load = running = 0.0
        for piece in range(len(capacity)):
            load += change[piece]
            before = price_ahead[piece]
            after = max(before + price_step[piece] * (load - capacity[piece]), 0.0)
            beyond = before + RELAXATION * (after - before)
            running += beyond
            price[piece], price_ahead[piece] = after, beyond
            prefix[piece + 1], change[piece] = running, 0.0
        if (earlier + made) % MEAN_STRIDE == 0:
            weight = (MEAN_POWER + 1) / ((earlier + made) // MEAN_STRIDE + MEAN_POWER + 1)
            _blend(shares.mean, x, weight)
            _blend(prices.mean, price, weight)
    return iterations


@helper
def _blend(mean: Floats, point: Floats, weight: float) -> None:
    for at in range(len(mean)):
        mean[at] += weight * (point[at] - mean[at])


@helper
def _project(x: Floats, begin: int, end: int) -> None:
    """Lowers a bag's positive shares alike until they sum to at most 1 (Michelot's method)."""
    total = 0.0
    for row in range(begin, end):
        total += x[row]
    for _ in range(end - begin):
        if total <= 1 + 1e-9:
            break
        positive = 0
        for row in range(begin, end):
            positive += x[row] > 0
        cut, total = (total - 1) / positive, 0.0
        for row in range(begin, end):
            x[row] = max(x[row] - cut, 0.0)
            total += x[row]
