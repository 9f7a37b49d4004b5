"""A workload on compressed time, with only the slots whose capacity can bind.

This is packbench's presolve over again, and a test holds the two equal. The library's own is
private and has moved between commits. This one reads only a workload's public fields, so the peers
stay the same from commit to commit.
"""

from typing import Any

import numpy as np
from numba import njit

from packbench_benchmarks.peers._shared.program import Array


class Timeline:
    """Row `j` here is the workload's `row[j]`, and covers the points `first[j]` to `last[j] - 1`.

    Point `k` is the slot `slot[k]`, and has `capacity[k]`. Rows that earn nothing or meet an outage
    are left out. With `integer`, so are rows that do not fit alone, and decimal amounts are counted
    in whole units. Rows are in order of time, with each bag together.
    """

    def __init__(self, workload: Any, integer: bool = False) -> None:
        self.workload = workload
        times = np.concatenate([workload.start, workload.end, workload.capacity.times])
        slot, place = _ranks(times)
        first = place[: len(workload)]
        last = np.where(workload.demand > 0, place[len(workload) : 2 * len(workload)], first)
        demand, capacity = workload.demand, workload.capacity.at(slot).astype(float)

        outages = np.concatenate([[0], np.cumsum(capacity == 0)])
        blocked = outages[last] > outages[first]
        self._outage = slot[capacity == 0]
        self._outage_price = np.max(workload.profit[blocked] / demand[blocked], initial=0)
        if integer:
            demand, capacity = in_decimal_units(demand, capacity)
            blocked |= demand > -range_max(-capacity, first, last, -np.inf)
        self.row = np.flatnonzero((workload.profit > 0) & ~blocked)
        self.row = self.row[_stable_order(first[self.row])]
        if workload.bags < len(workload):
            bag, leader = workload.bag[self.row], np.full(workload.bags, len(self.row))
            np.minimum.at(leader, bag, np.arange(len(self.row)))
            self.row = self.row[_stable_order(leader[bag])]
        self.demand, self.profit = demand[self.row], workload.profit[self.row]
        opens_bag = np.diff(workload.bag[self.row], prepend=-1) != 0
        self.bag, self._bag_start = np.cumsum(opens_bag) - 1, np.flatnonzero(opens_bag)
        self.shared = np.bincount(self.bag)[self.bag] > 1
        self.first, self.last = first[self.row], last[self.row]
        self.slot, self.capacity = slot, capacity

        self._keep((self.load(self.demand) > capacity) & (capacity > 0))
        self._drop_dominated()

    def _keep(self, kept: Array) -> None:
        before = np.concatenate([[0], np.cumsum(kept)])
        self.first, self.last = before[self.first], before[self.last]
        self.slot, self.capacity = self.slot[kept], self.capacity[kept]

    def _drop_dominated(self) -> None:
        """Drops each point if another has all of its rows and no more capacity."""
        covers, size = self.last > self.first, len(self.slot) + 1
        starts, ends = (np.bincount(at[covers], minlength=size) for at in (self.first, self.last))
        kept = np.ones(size - 1, bool)
        _mark_dominated(starts, ends, self.capacity, kept)
        self._keep(kept)

    def load(self, amount: Array) -> Array:
        """The sum of `amount` over the rows at each point. It errs upwards, if at all."""
        covers, size = self.last > self.first, len(self.slot) + 1
        rises = np.bincount(self.first[covers], amount[covers], size)
        falls = np.bincount(self.last[covers], amount[covers], size)
        load = np.cumsum(rises - falls)[:-1]
        if amount.sum() < 2**53 and np.array_equal(amount, np.rint(amount)):
            return load
        return load + 2**-52 * np.cumsum(np.abs(load) + rises[:-1] + falls[:-1])

    def bound(self, prices: Array) -> float:
        """The cost of all capacity, plus each bag's best profit after paying for what it uses."""
        running = np.concatenate([[0], np.cumsum(prices, dtype=np.longdouble)])
        cost = (running[self.last] - running[self.first]).astype(np.float64) * self.demand
        surplus = np.maximum(self.profit - cost, 0)
        if len(self._bag_start) < len(surplus):
            surplus = np.maximum.reduceat(surplus, self._bag_start)
        return float(np.sum(prices * self.capacity) + surplus.sum())

    def certificate(self, prices: Array) -> dict[str, Any]:
        """The fields of a result. An outage costs nothing at any price, so it gets a high one."""
        slots = np.concatenate([self.slot, self._outage])
        prices = np.append(prices, np.full(len(self._outage), 2 * self._outage_price))
        order = np.argsort(slots, kind="stable")
        order = order[prices[order] > 0]
        return {"prices": prices[order], "price_times": slots[order]}


def _ranks(times: Array) -> tuple[Array, Array]:
    """`np.unique` with its inverse, by counting or by a plain sort where the times allow it."""
    offsets, bits = times - times.min(), len(times).bit_length()
    if offsets.max() >> (63 - bits):
        return np.unique(times, return_inverse=True)
    if offsets.max() > 2 * len(times):
        keys = np.sort(offsets << bits | np.arange(len(times)))
        ordered, place = keys >> bits, np.empty_like(times)
        opens = np.append(True, ordered[1:] != ordered[:-1])
        place[keys & (2**bits - 1)] = np.cumsum(opens) - 1
        return ordered[opens] + times.min(), place
    present = np.bincount(offsets) > 0
    return times.min() + np.flatnonzero(present), (np.cumsum(present) - 1)[offsets]


def _stable_order(keys: Array) -> Array:
    return np.sort(keys << 32 | np.arange(len(keys))) & 0xFFFFFFFF


@njit(nogil=True)
def _mark_dominated(starts: Array, ends: Array, capacity: Array, kept: Array) -> None:
    least = np.inf
    for point in range(len(kept) - 1, -1, -1):  # by a later point, before any row ends
        kept[point] = capacity[point] < least
        least = np.inf if ends[point] else min(least, capacity[point])
    least = np.inf
    for point in range(len(kept)):  # by an earlier one, since a row last started
        least = np.inf if starts[point] else least
        if kept[point]:
            kept[point] = capacity[point] < least
            least = min(least, capacity[point])


def in_decimal_units(demand: Array, capacity: Array) -> tuple[Array, Array]:
    """Whole numbers, if all amounts are short decimals: `verify` then judges schedules on those."""
    amounts = np.append(demand, capacity)
    for power in (float(10**places) for places in range(23)):  # those that a float holds exactly
        counted = np.rint(amounts * power)
        if counted.max(initial=0) >= 1e15:
            break
        if np.array_equal(counted / power, amounts):
            counted /= max(1, np.gcd.reduce(counted.astype(np.int64)))
            return counted[: len(demand)], counted[len(demand) :]
    return demand, capacity


def range_max(values: Array, first: Array, last: Array, empty: float) -> Array:
    """The largest of each `values[first:last]`, from a sparse table built a level at a time."""
    largest = np.full(len(first), empty)
    level = np.frexp(last - first)[1] - 1
    for height in range(int(level.max(initial=-1)) + 1):
        width = 1 << height
        asked = np.flatnonzero(level == height)
        largest[asked] = np.maximum(values[first[asked]], values[last[asked] - width])
        values = np.maximum(values[:-width], values[width:])
    return largest
