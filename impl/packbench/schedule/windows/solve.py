"""`greedy` and `auto` for a workload with windows: from its jobs to its result."""

import math
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from packbench._arrays import Bools, Floats, Ints
from packbench._result import Status, relative_gap
from packbench._runtime.budget import Budget
from packbench.instances.checks import LATEST_TIME, SMALLEST_AMOUNT
from packbench.instances.decimals import DecimalUnits, in_decimal_units
from packbench.instances.profile import Profile
from packbench.instances.windows import Windows
from packbench.instances.workload import Workload
from packbench.intervals.windows.grains import useful_grains
from packbench.intervals.windows.jobs import Jobs, paying_jobs, where_they_fit
from packbench.intervals.windows.prices import Certificate, Prices, unpriced
from packbench.schedule.answer import ROUNDING
from packbench.schedule.auto.solve import solve as solve_listed
from packbench.schedule.presolve import find_candidates
from packbench.schedule.result import Schedule
from packbench.schedule.windows import parameters
from packbench.schedule.windows.first_fit import UNSCHEDULED, by_density, first_fit, in_units
from packbench.schedule.windows.search import Annealing


def fits_end_to_end(windows: Windows, machines: Floats | None) -> bool:
    """Whether each machine can have a stretch of time of its own, without overflow."""
    return machines is None or len(machines) * _extent(windows)[1] <= LATEST_TIME


def _extent(windows: Windows) -> tuple[int, int]:
    """The first release, and more slots than there are from it to the last deadline."""
    origin = int(windows.release.min())
    return origin, int(windows.deadline.max()) - origin + 1


class WindowSolve:
    """What has been found so far. It can be read at any moment, so a time limit loses nothing."""

    def __init__(
        self, workload: Workload, windows: Windows, machines: Floats | None, budget: Budget
    ) -> None:
        self.windows, self.machines, self.budget = windows, machines, budget
        self.stats: Counter[str] = Counter(operations=0, iterations=0)
        capacity = workload.capacity.values if machines is None else machines
        units = in_decimal_units(windows.demand, capacity, windows.placements)
        demand, capacity, self.unit = units or DecimalUnits(windows.demand, capacity, 1.0)
        jobs, self.free = paying_jobs(replace(windows, demand=demand))
        self.assured = float(windows.profit[self.free].sum())
        if machines is None:
            self.profile = Profile(workload.capacity.times, capacity)
        else:
            jobs, self.profile = _end_to_end(jobs, capacity, *_extent(windows))
        self.problem = in_units(where_they_fit(jobs, self.profile, jobs.demand), self.profile)
        self.starts = np.full(len(self.problem.units), UNSCHEDULED)
        self.certificate = unpriced(self.problem.jobs)
        self.greedy_seconds = 0.0

    def greedy(self) -> None:
        began = self.budget.elapsed()
        self._offer(first_fit(self.problem, by_density(self.problem.jobs), self.budget, self.stats))
        self.greedy_seconds = self.budget.elapsed() - began

    def improve(self, eps: float) -> None:
        """Bounds, and then searches among the jobs that earn nearly everything, and among all."""
        if self._is_over():
            return
        major = _major_jobs(self.problem.jobs)
        self._bound_and_round(eps / parameters.LP_REFINEMENT, major)
        if self._is_over():
            return
        count = int(major.sum())
        effort: float = min(parameters.EFFORT, parameters.SMALL_EFFORT_PER_JOB * count)
        effort += parameters.EFFORT_PER_JOB * count
        share, second_heat = parameters.MAIN_SHARE, parameters.POLISH_HEAT
        if not major.all():
            share, second_heat = parameters.SPLIT_MAIN_SHARE, parameters.JOINED_HEAT
        heat = parameters.FIRST_HEAT, parameters.LAST_HEAT
        reserve = parameters.FILL_RESERVE * self.greedy_seconds
        found = self._anneal(major, heat, share, reserve, share * effort)
        self._fill(major, found[0])
        if len(found) > 2 and not self._is_over():
            self._fill(major, self._recombined(major, found))
        if not self._is_over():
            heat = second_heat, parameters.LAST_HEAT
            self._offer(self._anneal(np.ones_like(major), heat, 1.0, 0.0, (1 - share) * effort)[0])

    def _fill(self, among: Bools, their_starts: Ints) -> None:
        """Offers these jobs' schedule, with whatever else fits in."""
        starts = np.full_like(self.starts, UNSCHEDULED)
        starts[among] = their_starts
        self._offer(starts)
        order = by_density(self.problem.jobs)
        self._offer(first_fit(self.problem, order, self.budget, self.stats, placed=starts))

    def _recombined(self, among: Bools, schedules: list[Ints]) -> Ints:
        """The best of these schedules' placements, by the search that listed rows get."""
        jobs, table = self.problem.jobs.subset(among), np.array(schedules)
        on = table != UNSCHEDULED
        job, start = np.unique([np.nonzero(on)[1], table[on]], axis=1)
        amounts = jobs.demand[job], jobs.profit[job].clip(min=SMALLEST_AMOUNT)
        rows = Workload(start, start + jobs.duration[job], *amounts, self.profile, jobs.bag[job])
        candidates = find_candidates(rows)
        result = self.budget.in_share(
            parameters.RECOMBINE_SHARE, lambda part: solve_listed(candidates, None, part)
        )
        self.stats.update(operations=result.stats["operations"], recombined=len(schedules))
        chosen, starts = candidates.row[result.selected], np.full(table.shape[1], UNSCHEDULED)
        starts[job[chosen]] = start[chosen]
        return starts

    def _is_over(self) -> bool:
        value = self.problem.value(self.starts)
        return self.budget.expired() or self.certificate.bound <= value * (1 + ROUNDING)

    def _offer(self, starts: Ints) -> None:
        if self.problem.value(starts) > self.problem.value(self.starts):
            self.starts = starts
        self._report(self.problem.value(self.starts))

    def _report(self, value: float) -> None:
        bound = self.certificate.bound
        self.budget.overall_gap = relative_gap(self.assured + value, self.assured + bound)

    def _bound_and_round(self, eps: float, major: Bools) -> None:
        jobs, budget = self.problem.jobs, self.budget
        grains = useful_grains(jobs, self.profile)
        rough = Prices(jobs.subset(major), self.profile, self.stats, grains)
        floor = float(jobs.profit[major & (self.starts != UNSCHEDULED)].sum())
        budget.in_share(parameters.LP_SHARE, lambda part: rough.converge(eps, floor, part))
        minor = unpriced(jobs.subset(~major)).bound
        self.certificate = rough.best._replace(bound=rough.best.bound + minor)
        if budget.expired() or len(rough.best.prices) == 0:
            return
        prices = Prices(jobs, self.profile, self.stats, grains)
        prices.adopt(rough, budget)
        self.certificate = min(self.certificate, prices.best, key=lambda each: each.bound)
        if budget.remaining() < parameters.ROUNDING_RESERVE * self.greedy_seconds:
            return
        # Where many jobs run at once, following the LP beats any search.
        draw, rest = prices.draw, by_density(jobs)
        preferred, share = jobs.release.copy(), np.zeros(len(rest))
        drawn = draw.share > 0
        preferred[draw.job[drawn]], share[draw.job[drawn]] = draw.start[drawn], draw.share[drawn]
        order = rest[np.argsort(-np.ceil(parameters.ROUNDING_LEVELS * share[rest]), kind="stable")]
        self._offer(first_fit(self.problem, order, budget, self.stats, preferred=preferred))

    def _anneal(
        self, among: Bools, heat: tuple[float, float], share: float, reserve: float, effort: float
    ) -> list[Ints]:
        """The best schedule of these jobs, and then those with which the best coolings ended.

        It spends a share of the time left after `reserve` seconds, or else `effort` operations.
        """
        budget, problem = self.budget, self.problem.subset(among)
        began, seconds = budget.elapsed(), share * (budget.remaining() - reserve)
        # Without this much time, a search would not win back what setting it up costs.
        if seconds <= parameters.SETUP_RESERVE * self.greedy_seconds * among.mean():
            return [self.starts[among]]
        search = Annealing(problem, self.starts[among], self.certificate, budget, self.stats)
        others = self.problem.value(self.starts) - search.value
        best_possible = min(self.certificate.bound, unpriced(problem.jobs).bound)

        def progress(operations: int) -> float:
            self._report(search.value + others)
            if best_possible <= search.value * (1 + ROUNDING):
                return 1.0
            if seconds == math.inf:
                return operations / effort
            return (budget.elapsed() - began) / seconds

        search.run(progress, heat)
        return [search.best, *search.cooled]

    def result(self, method: str, eps: float | None) -> Schedule:
        windows, starts, certificate = self.windows, self.starts, self.certificate
        on = np.flatnonzero(starts != UNSCHEDULED)
        window, start = self.problem.jobs.window[on], starts[on]
        free = self.free[~np.isin(windows.bag[self.free], windows.bag[window])]
        fields, machine = certificate.fields(), np.zeros_like(on)
        if self.machines is not None:
            origin, span = _extent(windows)
            machine, start = start // span, start % span + origin
            fields = _by_machine(certificate, self.profile.times, origin, span)
        rows = np.append(windows.row_of(window, start), windows.first_row[free])
        order = np.argsort(rows)
        if self.machines is not None:
            machine = np.append(machine, np.zeros_like(free))
            fields |= {"machines": self.machines, "machine": machine[order]}
        value = float(windows.profit[np.append(window, free)].sum())
        bound = max(value, self.assured + certificate.bound)
        optimal = bound <= value * (1 + ROUNDING)
        unproven: Status = "time_limit" if self.budget.expired() else "feasible"
        return Schedule(
            value=value,
            upper_bound=bound,
            status="optimal" if optimal else unproven,
            method=method,
            eps=eps,
            stats={name: int(count) for name, count in dict(self.stats).items()},
            selected=rows[order],
            guarantee=1.0 if optimal else bound / value if value else math.inf,
            details={"capacity_ratio": _capacity_ratio(self.problem.jobs, self.profile)},
            **_in_callers_unit(fields, self.unit),
        )


def _in_callers_unit(fields: dict[str, Any], unit: float) -> dict[str, Any]:
    if (grains := fields.get("price_grains")) is None:
        return fields | {"prices": fields["prices"] / unit}
    prices = np.where(grains > 0, fields["prices"], fields["prices"] / unit)
    return fields | {"prices": prices, "price_grains": grains * unit}


def _end_to_end(jobs: Jobs, capacity: Floats, origin: int, span: int) -> tuple[Jobs, Profile]:
    """Gives each machine its own stretch of time, and each job a copy in every stretch."""
    offsets = np.arange(len(capacity)) * span
    shift = np.tile(offsets - origin, len(jobs.bag))
    copies = jobs.subset(np.arange(len(jobs.bag)).repeat(len(capacity)))
    shifted = copies._replace(release=copies.release + shift, last=copies.last + shift)
    return shifted, Profile(offsets, capacity)


def _by_machine(certificate: Certificate, offsets: Ints, origin: int, span: int) -> dict[str, Any]:
    fields = certificate.cut_at(offsets).fields()
    machine = fields["price_times"] // span
    for name in ("price_times", "price_ends"):
        fields[name] = fields[name] - machine * span + origin
    return fields | {"price_machine": machine}


def _major_jobs(jobs: Jobs) -> Bools:
    """All but the many small bags that together earn little. Those are fitted in afterwards."""
    best, firsts = jobs.best_profits(), jobs.bag_starts()[:-1]
    ranked = np.sort(best)
    least = ranked[np.searchsorted(ranked.cumsum(), parameters.MINOR_PROFIT * ranked.sum())]
    slack = np.add.reduceat((jobs.last - jobs.release).astype(float), firsts)
    # Prices cost each job by the width of its window, so the wide ones must have a say in them.
    major = (best >= least) | (slack > parameters.MINOR_SLACK * np.median(slack[best >= least]))
    if len(best) < parameters.MIN_SPLIT_BAGS or major.mean() > parameters.MAX_MAJOR_SHARE:
        major[:] = True
    return major[jobs.bag]


def _capacity_ratio(jobs: Jobs, profile: Profile) -> float:
    """B_max / B_min, over the steps of positive capacity that the windows meet."""
    first = np.searchsorted(profile.times, jobs.release, side="right") - 1
    stop = np.searchsorted(profile.times, jobs.last + jobs.duration)
    size = len(profile) + 1
    met = (np.bincount(first, minlength=size) - np.bincount(stop, minlength=size)).cumsum()[:-1] > 0
    values = profile.values[met & (profile.values > 0)]
    return float(values.max() / values.min()) if len(values) else 1.0
