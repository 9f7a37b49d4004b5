"""Prices that are constant on cells of time, and the bound that they prove.

Under such prices a job's charge is linear in its start, except where one of its ends crosses the
edge of a cell. So a pass visits only those starts. It spreads each job over its cheapest ones, and
then moves each price by the logarithm of its cell's load over its capacity, as Sinkhorn's iteration
does. Each stage has finer cells and less spreading than the last.

For whole jobs, a cell has a price for each grain too. The first column is for the plain demand.
"""

from collections import Counter
from concurrent.futures import Executor
from typing import Any, NamedTuple

import numpy as np

from packbench._arrays import Floats, Ints
from packbench._runtime.budget import Budget
from packbench._runtime.jit import inlined, lean_kernel, stopped
from packbench._runtime.random import MIXER, advance, uniform
from packbench.instances.profile import Profile
from packbench.intervals.windows import parameters
from packbench.intervals.windows.grains import PLAIN, in_grains
from packbench.intervals.windows.jobs import Jobs

_ROUNDING = 2.0**-51  # four times the relative error of one operation


class Cells(NamedTuple):
    """Cell `c` runs from `edges[c]` to `edges[c + 1]`. Jobs first start and end in these cells."""

    edges: Ints
    of_start: Ints
    of_end: Ints


class Draw(NamedTuple):
    """For each bag, a job and a start drawn from its spread, and the share that it takes in all."""

    job: Ints
    start: Ints
    share: Floats


class Certificate(NamedTuple):
    """`prices[c, g]` is for `grains[g]` from `edges[c]` to `edges[c + 1]`. They prove `bound`."""

    bound: float
    edges: Ints
    prices: Floats
    grains: Floats = PLAIN

    def cut_at(self, times: Ints) -> "Certificate":
        """The same prices, with these times among the edges."""
        edges = np.union1d(self.edges, times)
        cell = np.searchsorted(self.edges, edges[:-1], side="right")
        return self._replace(edges=edges, prices=np.pad(self.prices, [(1, 1), (0, 0)])[cell])

    def fields(self) -> dict[str, Any]:
        """Those of a result."""
        at, column = np.nonzero(self.prices > 0)
        times = {"price_times": self.edges[at], "price_ends": self.edges[at + 1]}
        grains = {"price_grains": self.grains[column]} if column.any() else {}
        return {"prices": self.prices[at, column]} | times | grains


def unpriced(jobs: Jobs) -> Certificate:
    """Every bag earns its best profit at most."""
    return Certificate(float(jobs.best_profits().sum()), np.zeros(1, np.int64), np.zeros((0, 1)))


class Prices:
    """`best` is the best certificate so far, and can be read at any moment."""

    def __init__(
        self, jobs: Jobs, profile: Profile, stats: Counter[str], grains: Floats = PLAIN
    ) -> None:
        self.jobs, self.profile, self.stats, self.grains = jobs, profile, stats, grains
        self._demand = in_grains(jobs.demand, grains)
        self.best = unpriced(jobs)
        self.stages, self._allowance, self._least_passes = 0, 1, parameters.MIN_PASSES
        self._price: Floats = np.zeros(0)
        self._bound = self.best.bound  # the best since the stages last began
        self._bag_starts = jobs.bag_starts()
        bags = len(self._bag_starts) - 1
        self.draw = Draw(self._bag_starts[:-1].copy(), np.zeros(bags, np.int64), np.zeros(bags))
        self._smoothing = parameters.FIRST_SMOOTHING

    def converge(self, eps: float, floor: float, budget: Budget) -> None:
        """Refines until that gains little, or the bound is down to `floor`."""
        while self.stages < parameters.MAX_STAGES and self.best.bound > floor:
            before = self._bound
            self.refine(budget)
            stalled = before - self._bound < parameters.STALL * eps * self._bound
            if budget.expired() or (stalled and self.stages >= parameters.MIN_STAGES):
                break

    def start_finer(self) -> None:
        """Lets the stages begin anew, with more passes and more cells than were allowed so far."""
        self.stages, self._smoothing, self._bound = 0, parameters.FIRST_SMOOTHING, np.inf
        self._allowance, self._least_passes = parameters.FINER, parameters.FINER_PASSES

    def adopt(self, other: "Prices", budget: Budget) -> None:
        """Bounds and draws these jobs at the best prices that were found for some others."""
        jobs = self.jobs
        extent = np.array([jobs.release.min(), (jobs.last + jobs.duration).max() + 1])
        _, edges, price, _ = other.best.cut_at(extent)
        self._cells, self._visits = self._cells_at(edges)
        self._smoothing = other._smoothing
        with budget.second_thread() as helper:
            self._pass(price, _area(self.profile, edges, self.grains), helper, budget)

    def refine(self, budget: Budget) -> None:
        """One stage."""
        if self.stages == 0:
            self._begin()
        else:
            self._smoothing *= parameters.SMOOTHING_DECAY
            self._halve_cells()
        self.stages += 1
        passes = parameters.STAGE_VISITS // int(self._visits.sum())
        capacity = _area(self.profile, self._cells.edges, self.grains)
        price = previous = self._price
        with budget.second_thread() as helper:
            for _ in range(min(max(passes, self._least_passes), parameters.MAX_PASSES)):
                load, stiffness = self._pass(price, capacity, helper, budget)
                if budget.expired():
                    break
                self._price = _balanced(price, load, stiffness, capacity, self._smoothing)
                price = np.maximum(self._price + parameters.MOMENTUM * (self._price - previous), 0)
                previous = self._price

    def _begin(self) -> None:
        jobs = self.jobs
        ends = jobs.release + jobs.duration, jobs.last + jobs.duration
        times = np.concatenate([jobs.release, jobs.last, *ends])
        order = np.argsort(times)
        weight = jobs.profit**parameters.CELL_WEIGHT_POWER
        self._times, self._weights = times[order], weight[order % len(weight)].cumsum()
        distinct = np.append(self._times[1:] != self._times[:-1], True)
        self._times, self._weights = self._times[distinct], self._weights[distinct]
        self._count = max(2, len(weight) // parameters.FIRST_JOBS_PER_CELL)
        allowed = parameters.FIRST_VISITS_PER_JOB * len(weight) + parameters.SPARE_VISITS // 16
        self._cells, self._visits = self._cut(self._count)
        while self._count > 1 and self._visits.sum() > allowed:
            self._count //= 2
            self._cells, self._visits = self._cut(self._count)
        self._price = np.zeros((len(self._cells.edges) - 1, len(self.grains)))

    def _halve_cells(self) -> None:
        size = len(self.jobs.bag)
        most_cells = parameters.MAX_CELLS_PER_JOB * size + self._allowance * parameters.SPARE_CELLS
        spare_visits = self._allowance * parameters.SPARE_VISITS
        if 2 * self._count > most_cells:
            return
        # A few jobs can afford cells as fine as their own times at once.
        small = self._visits.sum() * parameters.MAX_PASSES < parameters.STAGE_VISITS
        count = self._count * (4 if small else 2)
        cells, visits = self._cut(count)
        if visits.sum() <= parameters.MAX_VISITS_PER_JOB * size + spare_visits:
            parent = np.searchsorted(self._cells.edges, cells.edges[:-1], side="right") - 1
            self._price = self._price[parent]
            self._count, self._cells, self._visits = count, cells, visits

    def _cut(self, count: int) -> tuple[Cells, Ints]:
        """About `count` cells of equal weight."""
        times, weights = self._times, self._weights
        marks = np.linspace(weights[0], weights[-1], count + 1)
        inner = np.interp(marks, weights, times - times[0]).astype(np.int64) + times[0]
        exact = [each for each in (times, self.profile.times) if len(each) <= count]
        edges = np.unique(np.concatenate([inner, times[[0, -1]], *exact]).clip(times[0], times[-1]))
        # One more, so that the last end lies in a cell too.
        return self._cells_at(np.append(edges, edges[-1] + 1))

    def _cells_at(self, edges: Ints) -> tuple[Cells, Ints]:
        """The cells, and the most starts that each bag visits in a pass."""
        jobs = self.jobs
        of_start, of_end, last_start, last_end = (
            np.searchsorted(edges, each + length, side="right") - 1
            for each in (jobs.release, jobs.last)
            for length in (0, jobs.duration)
        )
        crossings = (last_start - of_start + last_end - of_end) * (1 if jobs.step == 1 else 2)
        visits = np.minimum(crossings + 2, (jobs.last - jobs.release) // jobs.step + 1)
        return Cells(edges, of_start, of_end), np.add.reduceat(visits, self._bag_starts[:-1])

    def _pass(
        self, price: Floats, capacity: Floats, helper: Executor, budget: Budget
    ) -> tuple[Floats, Floats]:
        """Keeps these prices if they are the best, and returns each cell's load and stiffness."""
        width = np.diff(self._cells.edges)[:, None]
        before = np.zeros((len(price) + 1, len(self.grains)))
        np.cumsum(price * width, axis=0, out=before[1:])
        most, seed = int(self._visits.max()), self.stats["lp_iterations"]

        def spread(bags: tuple[int, int]) -> tuple[float, Floats]:
            sums = np.zeros((*before.shape, 4))
            scratch = np.empty((most, 4), np.int64), np.empty(most)
            problem = self.jobs, self._demand, self._bag_starts, self._cells
            given = *problem, price, before, self._smoothing, *bags, seed, *scratch
            surplus = _spread(*given, sums, self.draw, budget.signals)
            return surplus, sums

        bags, total = len(self._visits), self._visits.cumsum()
        if total[-1] < parameters.SHARED_PASS_VISITS:
            surplus, sums = spread((0, bags))
        else:
            half = int(np.searchsorted(total, total[-1] // 2))
            other = helper.submit(spread, (half, bags))
            surplus, sums = spread((0, half))
            surplus, sums = surplus + other.result()[0], sums + other.result()[1]
        bound = surplus + float((price * capacity).sum())
        self._bound = min(self._bound, bound)
        if bound < self.best.bound and not budget.expired():
            self.best = Certificate(bound, self._cells.edges, price, self.grains)
        self.stats.update(operations=int(total[-1]), lp_operations=int(total[-1]), lp_iterations=1)
        load, stiffness = (
            sums[:-1, :, k].cumsum(axis=0) * width + sums[:-1, :, k + 1] for k in (0, 2)
        )
        return load, stiffness


def _area(profile: Profile, edges: Ints, grains: Floats) -> Floats:
    """The capacity of each cell, summed over its slots."""
    inside = profile.times[(profile.times > edges[0]) & (profile.times < edges[-1])]
    times = np.union1d(edges, inside)
    parts = in_grains(profile.at(times[:-1]), grains) * np.diff(times)[:, None]
    return np.add.reduceat(parts, np.searchsorted(times, edges[:-1]))


def _balanced(
    price: Floats, load: Floats, stiffness: Floats, capacity: Floats, smoothing: float
) -> Floats:
    """Load over stiffness is the harmonic mean of the profit per area of a cell's jobs."""
    with np.errstate(all="ignore"):
        used = (load > 1e-6 * capacity) & (load > 0) & (stiffness > 0)
        limit = parameters.MAX_IMBALANCE
        imbalance = np.where(used, np.log(load / capacity), -limit).clip(-limit, limit)
        density = np.where(used, load / stiffness, price)
    return np.maximum(price + smoothing * density * imbalance, 0.0)


@lean_kernel
def _spread(
    jobs: Jobs,
    demand: Floats,
    bag_starts: Ints,
    cells: Cells,
    price: Floats,
    before: Floats,
    smoothing: float,
    begin: int,
    stop: int,
    seed: int,
    visited: Ints,
    gains: Floats,
    sums: Floats,
    draw: Draw,
    signals: Floats,
) -> float:
    """Adds these bags' loads to `sums`, and returns a sum that is at least their surplus."""
    edges, surplus, grains = cells.edges, 0.0, demand.shape[1]
    state = np.uint64(seed + begin + 1) * MIXER
    for bag in range(begin, stop):
        if stopped(signals):
            break
        count, top, scale, proven, total = 0, -np.inf, 0.0, 0.0, 0.0
        for j in range(bag_starts[bag], bag_starts[bag + 1]):
            start, a, b = jobs.release[j], cells.of_start[j], cells.of_end[j]
            last, duration = jobs.last[j], jobs.duration[j]
            own = -np.inf
            while True:
                end = start + duration
                while edges[a + 1] <= start:
                    a += 1
                while edges[b + 1] <= end:
                    b += 1
                gain = jobs.profit[j]
                for g in range(grains):
                    charge = before[b, g] - before[a, g]
                    charge += price[b, g] * (end - edges[b]) - price[a, g] * (start - edges[a])
                    gain -= demand[j, g] * charge
                gains[count], own = gain, max(own, gain)
                visited[count, 0], visited[count, 1] = j, start
                visited[count, 2], visited[count, 3] = a, b
                count += 1
                if start == last:
                    break
                ahead = min(edges[a + 1] - start, edges[b + 1] - end, last - start)
                start += ahead if jobs.step == 1 else max(jobs.step, ahead - ahead % jobs.step)
            # A difference of running sums carries the rounding of each term between them.
            error = 0.0
            for g in range(grains):
                error += before[b + 1, g] * demand[j, g]
            error *= _ROUNDING * (b - cells.of_start[j] + 3 + grains)
            proven = max(proven, min(own + error, jobs.profit[j]))
            top, scale = max(top, own), max(scale, jobs.profit[j])
        surplus += proven

        rate = 1.0 / (smoothing * scale)
        # The share depends on the best start alone. If each start added to it, so would the prices.
        share = draw.share[bag] = min(1.0, max(0.0, 0.5 + 0.25 * top * rate))
        if share == 0:
            continue
        for k in range(count):
            gains[k] = _decay((top - gains[k]) * rate)
            total += gains[k]
        state = advance(state)
        dart, share = uniform(state) * total, share / total
        for k in range(count):
            if gains[k] > 0:
                j, start, a, b = visited[k, 0], visited[k, 1], visited[k, 2], visited[k, 3]
                if dart >= 0:
                    draw.job[bag], draw.start[bag] = j, start
                dart -= gains[k]
                for g in range(grains):
                    load = demand[j, g] * gains[k] * share
                    stiffness = load * demand[j, g] * jobs.duration[j] / scale
                    _switch(sums, a, g, start - edges[a], load, stiffness)
                    _switch(sums, b, g, start + jobs.duration[j] - edges[b], -load, -stiffness)
    return surplus


@inlined
def _decay(x: float) -> float:
    """Close to exp(-x), quicker, and 0 from 8 on."""
    y = max(0.0, 1.0 - 0.125 * x)
    y *= y
    y *= y
    return y * y


@inlined
def _switch(
    sums: Floats, cell: int, grain: int, offset: int, load: float, stiffness: float
) -> None:
    """Both hold from this offset into the cell onwards."""
    sums[cell, grain, 0] += load
    sums[cell, grain, 1] -= load * offset
    sums[cell, grain, 2] += stiffness
    sums[cell, grain, 3] -= stiffness * offset
