"""Checks a schedule. Loads are summed without rounding, so no tolerance applies to a capacity.

Where demands and capacities are short decimals, it is the decimals that are summed.
"""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from packbench._arrays import Bools, Floats, Ints
from packbench._errors import InputError, VerificationError
from packbench._result import Verified
from packbench.instances.checks import amounts
from packbench.instances.decimals import DecimalUnits, in_decimal_units
from packbench.instances.profile import Profile
from packbench.instances.workload import SomeRows, Workload, per_job, require_workload, rows_of
from packbench.verify.claims import TOLERANCE, check_claims
from packbench.verify.fields import Claims, integer_vector, nonnegative_vector, number
from packbench.verify.intervals import price_bound
from packbench.verify.proofs.access import Evidence, read_proof
from packbench.verify.proofs.schedule import KIND, proven_bound
from packbench.verify.proofs.schedule_model import MAX_ROWS, Machine, relax
from packbench.verify.windows import Stretches, needs_stretches, read_stretches, stretch_bound

_ROUNDING = 1e-12  # relative; more than the error of a bound, whose sums are all pairwise


def check(workload: Workload, result: Claims) -> Verified:
    require_workload(workload)
    selected = integer_vector(result.selected, "selected", None, range(len(workload)))
    chosen = rows_of(workload, selected)
    _check_bags(selected, chosen)
    if result.starts is not None:
        _check_starts(selected, chosen.start, result.starts)
    machines = capacities = None
    if result.machines is not None:
        capacities = _capacities(result.machines)
        _check_machines(workload, selected, capacities, result)
        bound = _bound_on_machines(workload, capacities, result)
        machines = tuple(capacities.tolist())
    elif result.machine is not None or result.price_machine is not None:
        raise VerificationError("rows or prices are given a machine, but there are no machines")
    else:
        units = _in_units(workload, selected, workload.capacity.values)
        _check_capacity(chosen.start, chosen.end, workload.capacity, units, "the capacity")
        bound = _bound(workload, result)
    value, proof, reached = float(chosen.profit.sum()), read_proof(result, KIND), False
    if proof is not None:
        proven = _proven(workload, capacities, proof)
        reached = proven <= _exact_sum(chosen.profit)
        bound = min(bound, value if reached else max(value, _rounded_up(proven)))
    verified = check_claims(result, value, bound)
    _check_status(result, verified)
    return replace(verified, optimal=reached or _is_optimal(workload, verified), machines=machines)


def _proven(workload: Workload, capacities: Floats | None, proof: Evidence) -> Fraction:
    if len(workload) * (1 if capacities is None else len(capacities)) > MAX_ROWS:
        raise VerificationError(f"the proof is refused: it is about over {MAX_ROWS:,} rows")
    rows, profile = np.arange(len(workload)), workload.capacity
    units = _in_units(workload, rows, profile.values if capacities is None else capacities)
    if capacities is None:
        machines = [Machine(profile.times, units.capacity, _fit_alone(workload))]
    else:
        empty, start = workload.end == workload.start, np.zeros(1, np.int64)
        machines = [
            Machine(start, units.capacity[[at]], (workload.demand <= capacity) | empty)
            for at, capacity in enumerate(capacities)
        ]
    return proven_bound(relax(workload, units.demand, machines, proof), proof)


def _exact_sum(amounts: Floats) -> Fraction:
    values, counts = np.unique(amounts, return_counts=True)
    pairs = zip(values.tolist(), counts.tolist(), strict=True)
    return sum((Fraction(value) * count for value, count in pairs), Fraction(0))


def _rounded_up(bound: Fraction) -> float:
    nearest = float(bound)
    return nearest if nearest >= bound else math.nextafter(nearest, math.inf)


def _bound(workload: Workload, result: Claims) -> float:
    if not needs_stretches(workload, result.price_ends, result.price_grains):
        return price_bound(workload, result.prices, result.price_times, _fit_alone(workload))
    return stretch_bound(workload, [(workload.capacity, _stretches(result))], whole_rows=True)


def _stretches(result: Claims) -> Stretches:
    return read_stretches(result.prices, result.price_times, result.price_ends, result.price_grains)


def _check_starts(selected: Ints, start: Ints, claimed: Any) -> None:
    starts = integer_vector(claimed, "starts", len(selected))
    if (starts != start).any():
        at = int((starts != start).argmax())
        raise VerificationError(
            f"starts[{at}] is {starts[at]}, but row {selected[at]} starts at {start[at]}"
        )


def _is_optimal(workload: Workload, verified: Verified) -> bool:
    """With whole profits a better schedule earns 1 more, which rounding must not hide."""
    profit = per_job(workload).profit
    if (profit != np.floor(profit)).any():
        return verified.gap <= _ROUNDING
    ceiling = verified.upper_bound * (1 + _ROUNDING)
    return verified.gap <= TOLERANCE and ceiling < verified.value + 1


def _capacities(machines: Any) -> Floats:
    capacities = nonnegative_vector(machines, "machines")
    if len(capacities) == 0:
        raise VerificationError("machines must list at least one capacity")
    try:
        return amounts(capacities, "capacity", "machine")
    except InputError as error:
        raise VerificationError(str(error)) from None


def _check_bags(selected: Ints, chosen: SomeRows) -> None:
    crowded = np.bincount(chosen.bag) > 1
    if not crowded.any():
        return
    at = np.flatnonzero(chosen.bag == crowded.argmax())[:2]
    one, other = selected[at]
    if one == other or chosen.job is None:
        raise VerificationError(f"row {one} is selected twice")
    raise VerificationError(
        f"rows {one} and {other} are both selected from the bag of job {chosen.job[at[0]]}"
    )


def _in_units(workload: Workload, rows: Ints, capacities: Floats) -> DecimalUnits:
    """The capacities, and the demands of these rows, as loads are judged on them."""
    demand, windows = per_job(workload).demand, workload.windows
    decimals = in_decimal_units(demand, capacities, 1 if windows is None else windows.placements)
    units = decimals or DecimalUnits(demand, capacities, 1.0)
    return units._replace(demand=units.demand[rows if windows is None else windows.locate(rows)[0]])


def _check_capacity(
    start: Ints, end: Ints, profile: Profile, units: DecimalUnits, name: str
) -> None:
    """`units` has a demand for each row, and a capacity for each step of the profile."""
    rows = np.flatnonzero(end > start)
    slots = np.union1d(start[rows], profile.times)
    capacity = profile.at(slots)
    step = np.searchsorted(profile.times, slots, side="right") - 1
    demand, limit, unit = _without_rounding(units.demand[rows], units.capacity[step])
    change = np.zeros(len(slots) + 1, demand.dtype)
    np.add.at(change, np.searchsorted(slots, start[rows]), demand)
    np.subtract.at(change, np.searchsorted(slots, end[rows]), demand)
    excess = change[:-1].cumsum() - limit
    over = excess > 0
    if over.any():
        at = int(over.argmax())
        raise VerificationError(
            f"{name} is exceeded at time {slots[at]}: "
            f"the load is {float(excess[at]) * unit * units.unit:g} more than {capacity[at]}"
        )


def _without_rounding(demand: Floats, capacity: Floats) -> tuple[NDArray[Any], NDArray[Any], float]:
    """Both as multiples of the returned unit, in a type whose sums are exact."""
    if demand.sum() < 2**52 and (demand == np.floor(demand)).all():
        return demand, capacity, 1.0
    fraction, exponent = np.frexp(np.concatenate([demand, capacity]))
    lowest = int(exponent.min())
    digits = np.ldexp(fraction, 53).astype(np.int64).astype(object)
    whole = digits << (exponent - lowest).astype(object)
    return whole[: len(demand)], whole[len(demand) :], 2.0 ** (lowest - 53)


def _fit_alone(workload: Workload) -> Bools:
    """Each row skips ahead over the steps that can hold it, in strides that halve."""
    times, least = workload.capacity.times, [workload.capacity.values]
    step = np.maximum(np.searchsorted(times, workload.start, side="right") - 1, 0)
    stop = np.searchsorted(times, workload.end)
    while 2 ** len(least) <= (stop - step).max(initial=0):
        stride = 2 ** (len(least) - 1)
        least.append(np.minimum(least[-1], np.append(least[-1][stride:], [np.inf] * stride)))
    for level in reversed(range(len(least))):
        holds = least[level][np.minimum(step, len(times) - 1)] >= workload.demand
        step = step + holds * 2**level
    return (step >= stop) | (workload.end == workload.start)


def _check_machines(workload: Workload, selected: Ints, capacities: Floats, result: Claims) -> None:
    machine = integer_vector(result.machine, "machine", len(selected), range(len(capacities)))
    chosen, units = rows_of(workload, selected), _in_units(workload, selected, capacities)
    for used in np.unique(machine):
        name, its = f"the capacity of machine {used}", machine == used
        own = DecimalUnits(units.demand[its], units.capacity[[used]], units.unit)
        profile = Profile([0], [capacities[used]])
        _check_capacity(chosen.start[its], chosen.end[its], profile, own, name)


def _bound_on_machines(workload: Workload, capacities: Floats, result: Claims) -> float:
    stretches = _stretches(result)
    times, prices = stretches.first, stretches.price
    owner = integer_vector(
        result.price_machine, "price_machine", len(times), range(len(capacities))
    )
    if needs_stretches(workload, result.price_ends, result.price_grains):
        machines = [
            (Profile([0], [capacity]), Stretches._make(each[owner == at] for each in stretches))
            for at, capacity in enumerate(capacities)
        ]
        return stretch_bound(workload, machines, whole_rows=True)
    order = np.lexsort((times, owner))
    times, owner = times[order], owner[order]
    # A workload whose slots are the priced ones, with a copy of each row on each machine it fits.
    copies = [np.zeros((3, 0), np.int64)]
    for at, capacity in enumerate(capacities):
        begin, stop = np.searchsorted(owner, [at, at + 1])
        rows = np.flatnonzero((workload.demand <= capacity) | (workload.end == workload.start))
        edges = np.searchsorted(times[begin:stop], [workload.start[rows], workload.end[rows]])
        copies.append(np.vstack([rows, begin + edges]))
    rows, start, end = np.hstack(copies)
    demand, profit, bag = workload.demand[rows], workload.profit[rows], workload.bag[rows]
    priced = Workload(start, end, demand, profit, capacities[owner], bag)
    return price_bound(priced, prices[order], np.arange(len(times)))


def _check_status(result: Claims, verified: Verified) -> None:
    """Without a proof, a search's word is checked only against the rest of the result."""
    if not number(result.guarantee, "guarantee") >= 1:
        raise VerificationError(f"the guarantee is given as {result.guarantee}, below 1")
    if not isinstance(result.details, dict):
        raise VerificationError("details is not a dictionary")
    search_bound = number(result.details.get("search_bound", np.inf), "search_bound")
    if not search_bound >= verified.value * (1 - TOLERANCE):
        raise VerificationError(
            f"the search's bound is given as {search_bound}, below the value {verified.value}"
        )
    tightest = min(search_bound, verified.upper_bound)
    if result.status == "optimal" and tightest > verified.value * (1 + TOLERANCE):
        raise VerificationError(
            f"the status says optimal, but the value is {verified.value} and the bound {tightest}"
        )
