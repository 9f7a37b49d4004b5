"""Shares from an LP on a few starts of each job, and a bound from prices on stretches of time.

Each round refines the prices and lists more starts, until the two are within eps of each other.
"""

from collections import Counter
from collections.abc import Callable
from typing import Any, cast

import numpy as np

from packbench._arrays import Floats, Ints
from packbench._result import OPTIMAL_GAP, Status, relative_gap
from packbench._runtime.budget import Budget
from packbench.instances.profile import Profile
from packbench.instances.shares import SparseShares
from packbench.instances.windows import MAX_ROWS, Windows
from packbench.instances.workload import Workload
from packbench.intervals.result import IntervalPacking
from packbench.intervals.windows import parameters
from packbench.intervals.windows.jobs import paying_jobs, where_they_fit
from packbench.intervals.windows.prices import Certificate, Prices

SolveListed = Callable[[Workload, float, Budget], IntervalPacking]


def solve(
    workload: Workload, windows: Windows, eps: float, budget: Budget, listed: SolveListed
) -> IntervalPacking:
    budget.overall_gap = np.nan
    progress = _Progress(windows, workload.capacity)
    budget.prepared(wind_down=1.0)
    finished = budget.in_time(lambda: progress.advance(max(eps, OPTIMAL_GAP), budget, listed))
    result = progress.result(eps, budget)
    if finished and result.status == "feasible" and windows.rows <= MAX_ROWS:
        whole = budget.in_time(lambda: listed(workload, eps, budget))
        if whole is not None and whole.gap < result.gap:
            return whole
        return progress.result(eps, budget)
    return result


class _Progress:
    """What has been found so far. It can be read at any moment, so a time limit loses nothing."""

    def __init__(self, windows: Windows, profile: Profile) -> None:
        self.windows, self.profile = windows, profile
        self.stats: Counter[str] = Counter(iterations=0, operations=0)
        self.paying, self.free = paying_jobs(windows)
        any_capacity = np.full(len(self.paying.bag), np.finfo(float).tiny)
        self.jobs = where_they_fit(self.paying, profile, any_capacity)
        self.prices = Prices(self.jobs, profile, self.stats)
        self.assured = float(windows.profit[self.free].sum())
        # The jobs that have a share, their starts, and their shares.
        none = np.zeros(0, np.int64)
        self.taken: tuple[Ints, Ints, Floats] = none, none, np.zeros(0)

    def value(self) -> float:
        job, _, share = self.taken
        return float((self.jobs.profit[job] * share).sum())

    def gap(self) -> float:
        return relative_gap(self.assured + self.value(), self.assured + self.prices.best.bound)

    def advance(self, eps: float, budget: Budget, listed: SolveListed) -> bool:
        jobs, random = self.jobs, np.random.default_rng(parameters.SEED)
        most = parameters.MAX_STARTS_PER_JOB * len(jobs.bag) + parameters.SPARE_STARTS
        count = parameters.FIRST_STARTS * len(jobs.bag)
        while self.gap() > eps and count <= most and not budget.expired():
            floor = (self.assured + self.value()) / (1 - eps) - self.assured
            self._refine(eps, floor, budget)
            if self.gap() <= eps:
                break
            job, start = self._some_starts(count, random)
            amounts = jobs.demand[job], jobs.profit[job]
            rows = Workload(
                start, start + jobs.duration[job], *amounts, self.profile, jobs.bag[job]
            )
            packing = listed(rows, parameters.LISTED_EPS_SHARE * eps, budget)
            self.stats.update(operations=packing.stats.get("operations", 0), iterations=1)
            if packing.value > self.value():
                used = np.flatnonzero(packing.x)
                self.taken = job[used], start[used], packing.x[used]
            budget.overall_gap = self.gap()
            more = max(count * parameters.STARTS_GROWTH, min(parameters.FEW_STARTS, 16 * count))
            if count < parameters.FINER_FROM_STARTS <= more:
                self.prices.start_finer()
            count = more
        return True

    def _refine(self, eps: float, floor: float, budget: Budget) -> None:
        budget.in_share(
            parameters.PRICE_SHARE, lambda part: self.prices.converge(eps / 2, floor, part)
        )

    def _some_starts(self, count: int, random: np.random.Generator) -> tuple[Ints, Ints]:
        """Those in use, the prices' draw, and about `count` more, by the root of a job's profit."""
        jobs, draw = self.jobs, self.prices.draw
        steps = (jobs.last - jobs.release) // jobs.step
        weight = np.sqrt(jobs.profit)
        each = np.minimum(np.ceil(count * weight / weight.sum()).astype(np.int64), steps + 1)
        job = np.arange(len(each)).repeat(each)
        ordinal = np.arange(len(job)) - (each.cumsum() - each)[job]
        # Evenly spaced from a random offset, and reaching past both ends so as to include them.
        where = (ordinal + random.random(len(each))[job] - 1) / np.maximum(each - 2, 1)[job]
        index = np.minimum((where.clip(0, 1) * steps[job]).astype(np.int64), steps[job])
        index = np.where(each[job] > steps[job], ordinal, index)
        used = self.taken[2] > parameters.KEPT_SHARE
        drawn = draw.share > 0
        start = jobs.release[job] + index * jobs.step
        job = np.concatenate([job, self.taken[0][used], draw.job[drawn]])
        start = np.concatenate([start, self.taken[1][used], draw.start[drawn]])
        order = np.lexsort((start, job))
        job, start = job[order], start[order]
        fresh = (np.diff(job, prepend=-1) != 0) | (np.diff(start, prepend=-1) != 0)
        return job[fresh], start[fresh]

    def result(self, eps: float, budget: Budget) -> IntervalPacking:
        windows, (job, start, share) = self.windows, self.taken
        window = self.jobs.window[job]
        in_bag = np.bincount(windows.bag[window], share, len(windows))
        rows = np.append(windows.row_of(window, start), windows.first_row[self.free])
        share = np.append(share, np.maximum(1 - in_bag[windows.bag[self.free]], 0))
        value = float((windows.profit[np.append(window, self.free)] * share).sum())
        order = np.argsort(rows)
        certificate = self._barring_outages(self.prices.best)
        bound = max(value, self.assured + certificate.bound)
        gap = relative_gap(value, bound)
        status: Status = "time_limit" if budget.expired() else "feasible"
        if gap <= max(eps, OPTIMAL_GAP):
            status = "converged" if 0 < gap <= eps else "optimal"
        return IntervalPacking(
            x=cast(Any, SparseShares(windows.rows, rows[order], share[order])),
            **certificate.fields(),
            value=value,
            upper_bound=bound,
            status=status,
            method="auto",
            eps=eps,
            stats=dict(self.stats),
        )

    def _barring_outages(self, certificate: Certificate) -> Certificate:
        """Where there is no capacity, a price costs nothing. This one leaves no row a surplus."""
        paying, profile = self.paying, self.profile
        if profile.values.all() or len(paying.bag) == 0:
            return certificate
        end = (paying.last + paying.duration).max()
        _, edges, prices, _ = certificate.cut_at(np.append(profile.times.clip(max=end), end))
        barring = 2 * (self.windows.profit[paying.window] / paying.demand).max()
        prices[profile.at(edges[:-1]) == 0] = barring
        return Certificate(certificate.bound, edges, prices)
