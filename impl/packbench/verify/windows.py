"""What prices on stretches of time prove about jobs with windows, without listing their rows.

A row's charge is linear in its start until one of its ends meets a change of price. So among a run
of starts, the cheapest is the first, the last, or next to such a meeting, and only those are tried.
Charges are sums of terms that are not negative, so a large price cannot hide a small one.

A schedule's price may have a grain q. The demands in a slot sum to at most its capacity, so their
floor(demand / q) sum to at most floor(capacity / q), and the price is for that inequality.
"""

from typing import Any, NamedTuple

import numpy as np

from packbench._arrays import Floats, Ints
from packbench._errors import VerificationError
from packbench._runtime.jit import helper, lean_kernel
from packbench.instances.decimals import in_decimal_units
from packbench.instances.profile import Profile
from packbench.instances.workload import Workload, per_job
from packbench.verify.fields import integer_vector, nonnegative_vector

_FOREVER = 2**63 - 1
_MAX_GRAINS = 8  # each multiplies the time and memory of the check


class Stretches(NamedTuple):
    """`price[k]` holds in each slot from `first[k]` to `last[k]`, both included.

    It is for each whole `grain[k]` of demand, or for each unit where that is 0.
    """

    first: Ints
    last: Ints
    price: Floats
    grain: Floats


class _Tariff(NamedTuple):
    """`rate[k, g]` holds from `edges[k]` to the next. `totals` is a segment tree of their sums."""

    edges: Ints
    rate: Floats
    totals: Floats


def needs_stretches(workload: Workload, price_ends: Any, price_grains: Any = None) -> bool:
    """Otherwise each price is for one slot, and the rows are few enough to go through."""
    windows = workload.windows
    plain = price_ends is None and price_grains is None
    return not plain or (windows is not None and not windows.few_rows)


def read_stretches(
    prices: Any, price_times: Any, price_ends: Any, price_grains: Any = None
) -> Stretches:
    first = integer_vector(price_times, "price_times", None, range(_FOREVER + 1))
    price = nonnegative_vector(prices, "prices", len(first))
    grain: Floats = np.zeros(len(first))
    if price_grains is not None:
        grain = nonnegative_vector(price_grains, "price_grains", len(first))
    if price_ends is None:
        return Stretches(first, first, price, grain)
    ends = integer_vector(price_ends, "price_ends", len(first))
    if (ends <= first).any():
        at = int((ends <= first).argmax())
        raise VerificationError(f"price_ends[{at}] is {ends[at]}, which is not after {first[at]}")
    return Stretches(first, ends - 1, price, grain)


def stretch_bound(
    workload: Workload, machines: list[tuple[Profile, Stretches]], whole_rows: bool
) -> float:
    """An upper bound by weak duality. With `whole_rows`, a row counts only where it fits alone."""
    duration: Ints
    slack: Ints
    if (windows := workload.windows) is None:
        release, step = workload.start, 1
        duration, slack = workload.end - release, np.zeros_like(release)
    else:
        release, duration, step = windows.release, windows.duration, windows.step
        slack = windows.deadline - release - duration
    table = per_job(workload)
    columns = release, release + slack - slack % step, duration, table.demand, table.profit
    surplus, worth = np.zeros(workload.bags), 0.0
    grains = np.unique(np.concatenate([[0.0], *(each.grain for _, each in machines)]))
    with np.errstate(over="ignore", invalid="ignore"):
        capacity = [profile.values for profile, _ in machines]
        charged, offered = _in_grains(workload, np.concatenate(capacity), grains)
        of_machine = np.split(offered, np.cumsum([len(each) for each in capacity[:-1]], dtype=int))
        for (profile, stretches), on_offer in zip(machines, of_machine, strict=True):
            tariff = _tariff(stretches, grains)
            worth += _worth(tariff, profile.times, on_offer)
            if not np.isfinite(worth + tariff.totals[1].sum()):
                raise VerificationError("the prices are too large to prove a finite bound")
            limits = profile if whole_rows else Profile([0], [table.demand.max(initial=0.0)])
            # Copies, as Numba compiles again for each mix of read-only and writable arrays.
            arrays: Any = map(np.array, (*columns, table.bag, limits.times, limits.values))
            _raise_surpluses(surplus, tariff, charged, step, *arrays)
    return worth + float(surplus.sum())


def _in_grains(workload: Workload, capacity: Floats, grains: Floats) -> tuple[Floats, Floats]:
    """The demands and the capacities, with a column for each grain. The first grain is 0."""
    demand, windows = per_job(workload).demand, workload.windows
    amounts = np.concatenate([demand, capacity])[:, None]
    if len(grains) > 1 + _MAX_GRAINS:
        raise VerificationError(f"price_grains has more than {_MAX_GRAINS} different grains")
    if len(grains) > 1:
        # The inequality holds for the numbers on which loads are judged, whatever divides them.
        units = in_decimal_units(demand, capacity, 1 if windows is None else windows.placements)
        judged = amounts if units is None else np.concatenate(units[:2])[:, None]
        divisor = grains[1:] if units is None else np.rint(grains[1:] / units.unit).clip(min=1)
        amounts = np.hstack([amounts, judged // divisor])
        if not np.isfinite(amounts).all():
            raise VerificationError("a grain is too small to count with")
    return amounts[: len(demand)], amounts[len(demand) :]


def _tariff(stretches: Stretches, grains: Floats) -> _Tariff:
    """Prices for the very same stretch add up. Other stretches may not overlap."""
    kept = np.flatnonzero((stretches.price > 0) & (stretches.first < _FOREVER))
    kept = kept[np.argsort(stretches.first[kept], kind="stable")]
    first, last, price, grain = (column[kept] for column in stretches)
    clash = (first[1:] <= last[:-1]) & ((first[1:] != first[:-1]) | (last[1:] != last[:-1]))
    if clash.any():
        raise VerificationError(f"two stretches of prices overlap at time {first[1:][clash][0]}")
    edges: Any = np.unique(np.concatenate([[0, _FOREVER], first, last + 1]))
    rate = np.zeros((len(edges) - 1, len(grains)))
    np.add.at(rate, (np.searchsorted(edges, first), np.searchsorted(grains, grain)), price)
    leaves = 2 ** len(rate).bit_length()
    totals = np.zeros((2 * leaves, len(grains)))
    totals[leaves : leaves + len(rate)] = rate * np.diff(edges)[:, None]
    while leaves := leaves // 2:
        children = totals[2 * leaves : 4 * leaves]
        totals[leaves : 2 * leaves] = children[::2] + children[1::2]
    return _Tariff(edges, rate, totals)


def _worth(tariff: _Tariff, changes: Ints, on_offer: Floats) -> float:
    """The price of all the capacity, which is `on_offer[k]` from `changes[k]` on."""
    times = np.union1d(tariff.edges, changes)
    rate = tariff.rate[np.searchsorted(tariff.edges, times[:-1], side="right") - 1]
    capacity = np.pad(on_offer, [(1, 0), (0, 0)])[np.searchsorted(changes, times[:-1], "right")]
    return float((rate * capacity * np.diff(times)[:, None]).sum())


@lean_kernel
def _raise_surpluses(
    surplus: Floats,
    tariff: _Tariff,
    charged: Floats,
    step: int,
    release: Ints,
    last: Ints,
    duration: Ints,
    demand: Floats,
    profit: Floats,
    bag: Ints,
    times: Ints,
    limit: Floats,
) -> None:
    """Raises each bag's surplus to that of its best row whose demand is never over the limit."""
    lowest = np.inf
    for value in limit:
        lowest = min(lowest, value)
    for j in range(len(bag)):
        if duration[j] == 0 or demand[j] == 0:
            surplus[bag[j]] = max(surplus[bag[j]], profit[j])
            continue
        least, start = np.inf, release[j]
        k = _last_up_to(times, 0, len(times), start) if demand[j] > lowest else len(times)
        while k < len(times) and times[k] < last[j] + duration[j] and start <= last[j]:
            if limit[k] < demand[j]:
                latest = times[k] - duration[j]
                least = min(least, _cheapest(tariff, charged[j], start, latest, step, duration[j]))
                resume = times[k + 1] if k + 1 < len(times) else last[j] + 1
                if resume > start:
                    start += ((resume - start - 1) // step + 1) * step
            k += 1
        least = min(least, _cheapest(tariff, charged[j], start, last[j], step, duration[j]))
        surplus[bag[j]] = max(surplus[bag[j]], profit[j] - least)


@helper
def _cheapest(
    tariff: _Tariff, demand: Floats, first: int, limit: int, step: int, duration: int
) -> float:
    """The least charge of the starts `first`, `first + step`, ... up to `limit`."""
    if limit < first:
        return np.inf
    edges, last = tariff.edges, limit - (limit - first) % step
    low = _last_up_to(edges, 0, len(edges), first)
    high = _last_up_to(edges, low, len(edges), last + duration) + 1
    least = _charge(tariff, demand, low, high, last, duration)
    least = min(least, _charge(tariff, demand, low, high, first, duration))
    for shift in (0 * duration, duration):
        k = _last_up_to(edges, low, high, first + shift) + 1
        while k < high and edges[k] - shift < last and least > 0:
            before = edges[k] - shift - (edges[k] - shift - first) % step
            least = min(least, _charge(tariff, demand, low, high, before, duration))
            if before + shift < edges[k]:
                least = min(least, _charge(tariff, demand, low, high, before + step, duration))
                # Every other edge between these two starts leads to the same two.
                k = _last_up_to(edges, k, high, before + step + shift)
            k += 1
    return least


@helper
def _charge(
    tariff: _Tariff, demand: Floats, low: int, high: int, start: int, duration: int
) -> float:
    head = _last_up_to(tariff.edges, low, high, start)
    tail = _last_up_to(tariff.edges, head, high, start + duration - 1)
    total = 0.0
    for g in range(len(demand)):
        total += demand[g] * _price(tariff, g, head, tail, start, start + duration)
    return total


@helper
def _price(tariff: _Tariff, g: int, head: int, tail: int, start: int, end: int) -> float:
    """Of one grain, from `start` in the stretch `head` up to `end` in the stretch `tail`."""
    edges, rate, totals = tariff
    if head == tail:
        return rate[head, g] * (end - start)
    total = rate[head, g] * (edges[head + 1] - start) + rate[tail, g] * (end - edges[tail])
    left, right = len(totals) // 2 + head + 1, len(totals) // 2 + tail
    while left < right:
        if left % 2:
            total += totals[left, g]
        if right % 2:
            total += totals[right - 1, g]
        left, right = (left + 1) // 2, right // 2
    return total


@helper
def _last_up_to(points: Ints, low: int, high: int, time: int) -> int:
    """The last position before `high` whose point is at most `time`, or else `low`."""
    while high - low > 1:
        middle = (low + high) // 2
        if points[middle] <= time:
            low = middle
        else:
            high = middle
    return low
