"""Bounds from prices on stretches of time, against every row written out."""

import math
from dataclasses import replace

import numpy as np
import pytest

import packbench as pb
from packbench.instances.shares import SparseShares
from support.implicit import listed, random_windows, unlisted

NOTHING = {"value": 0.0, "upper_bound": math.inf, "status": "feasible", "method": "", "eps": None}
NO_ROWS = np.zeros(0, np.int64)


def empty_schedule(prices, times, ends=None, **more):
    certificate = {"prices": prices, "price_times": times, "price_ends": ends}
    return pb.Schedule(**NOTHING, selected=NO_ROWS, guarantee=math.inf, **certificate, **more)


def written_out(workload, machines, whole_rows):
    """`machines` has a capacity and a price for each slot of each machine."""
    surplus = np.zeros(workload.bags)
    for capacity, price in machines:
        for u, (start, end) in enumerate(zip(workload.start, workload.end, strict=True)):
            if not whole_rows or (capacity[start:end] >= workload.demand[u]).all():
                gain = workload.profit[u] - workload.demand[u] * price[start:end].sum()
                surplus[workload.bag[u]] = max(surplus[workload.bag[u]], gain)
    return surplus.sum() + sum(capacity @ price for capacity, price in machines)


def random_stretches(random):
    edges = np.unique(random.integers(0, 60, random.integers(2, 30)))
    prices = random.random(len(edges) - 1) * random.choice([0, 0.1, 1, 1], len(edges) - 1)
    by_slot = np.zeros(80)
    by_slot[edges[0] : edges[-1]] = prices.repeat(np.diff(edges))
    order = random.permutation(len(prices))
    return prices[order], edges[:-1][order], edges[1:][order], by_slot


@pytest.mark.parametrize("seed", range(60))
def test_the_bound_is_that_of_every_row(seed):
    workload, random = random_windows(seed, 12, slack=30, steps=12), np.random.default_rng(seed)
    prices, times, ends, by_slot = random_stretches(random)
    one = [(workload.capacity.at(np.arange(80)), by_slot)]
    other = random_stretches(random)
    both = (np.append(*pair) for pair in zip((prices, times, ends), other, strict=False))
    owner = np.repeat([0, 1], [len(prices), len(other[0])])
    certificate = {"prices": prices, "price_times": times, "price_ends": ends}
    cases = [
        (empty_schedule(prices, times, ends), written_out(workload, one, True)),
        (
            empty_schedule(np.tile(by_slot / 2, 2), np.tile(np.arange(80), 2)),
            written_out(workload, one, True),
        ),
        (
            pb.IntervalPacking(**NOTHING, x=np.zeros(len(workload)), **certificate),
            written_out(workload, one, False),
        ),
        (
            empty_schedule(*both, machines=[3, 6], machine=NO_ROWS, price_machine=owner),
            written_out(workload, [(np.full(80, 3), by_slot), (np.full(80, 6), other[3])], True),
        ),
    ]
    with unlisted():
        for result, expected in cases:
            for form in (workload, listed(workload)):
                assert pb.verify(form, result).upper_bound == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("seed", range(30))
def test_the_bound_with_grains_is_that_of_every_row(seed):
    workload, random = random_windows(seed, 12, slack=30, steps=12), np.random.default_rng(seed)
    plain, times, ends, _ = random_stretches(random)
    grains = np.repeat([0, 3, 4.5], len(plain))
    prices = np.append(plain, random.random(2 * len(plain)))
    times, ends = np.tile(times, 3), np.tile(ends, 3)

    def cost(amount_at, start, end):
        return sum(
            price * (math.floor(amount_at(slot) / grain) if grain else amount_at(slot))
            for price, grain, first, stop in zip(prices, grains, times, ends, strict=True)
            for slot in range(max(first, start), min(stop, end))
        )

    capacity, surplus = workload.capacity.at(np.arange(80)), np.zeros(workload.bags)
    rows = workload.start, workload.end, workload.demand, workload.profit, workload.bag
    for start, end, demand, profit, bag in zip(*rows, strict=True):
        if (capacity[start:end] >= demand).all():
            gain = profit - cost(lambda _, demand=demand: demand, start, end)
            surplus[bag] = max(surplus[bag], gain)
    expected = surplus.sum() + cost(capacity.__getitem__, 0, 80)
    result = empty_schedule(prices, times, ends, price_grains=grains)
    with unlisted():
        for form in (workload, listed(workload)):
            assert pb.verify(form, result).upper_bound == pytest.approx(expected, rel=1e-12)


def test_grains_are_counted_in_the_decimals_that_loads_are_judged_on():
    """As floats, 0.3 // 0.1 is 2, which would prove that three jobs that fit do not."""
    workload = pb.Workload([0] * 3, [1] * 3, [0.1] * 3, [1] * 3, 0.3)
    result = empty_schedule([1], [0], price_grains=[0.1])
    assert pb.verify(workload, result).upper_bound == 3


def test_there_is_no_capacity_to_price_before_the_first_step():
    workload = pb.Workload([5], [6], [1], [0], pb.Profile([5], [7]))
    assert pb.verify(workload, empty_schedule([1], [0], [6])).upper_bound == 7


def test_each_machine_counts_its_own_grains():
    workload = pb.Workload([0] * 9, [1] * 9, [4] * 9, [1] * 9, 1)
    on_machines = {"machines": [7, 11], "machine": NO_ROWS, "price_machine": [0, 1]}
    result = empty_schedule([1, 1], [0, 0], price_grains=[4, 4], **on_machines)
    assert pb.verify(workload, result).upper_bound == 1 + 2


@pytest.mark.parametrize(
    ("grains", "message"),
    [
        ([-1] * 9, "at least 0"),
        ([1], "needs 9"),
        (range(1, 10), "more than 8 different grains"),
        ([1e-320] * 9, "too small"),
    ],
)
def test_malformed_grains_are_refused(grains, message):
    result = empty_schedule([1] * 9, range(9), price_grains=list(grains))
    with pytest.raises(pb.VerificationError, match=message):
        pb.verify(random_windows(1), result)


def test_a_job_that_slips_between_prices_keeps_its_profit():
    workload = pb.Workload.from_windows([0], [2**61], [10], [1], [7], 1)
    for gap, surplus in ((10, 7), (9, 7 - 2.0**-61)):
        times, ends = [0, 2**60 + gap], [2**60, 2**61]
        bound = pb.verify(workload, empty_schedule([2.0**-61] * 2, times, ends)).upper_bound
        assert bound == pytest.approx(1 + surplus)


def test_a_huge_price_in_an_outage_hides_no_small_one():
    capacity = pb.Profile([0, 5], [0, 1])
    workload = pb.Workload.from_windows([0, 0], [10**9] * 2, [10**8] * 2, [1, 1], [9, 9], capacity)
    x = SparseShares(len(workload), NO_ROWS, np.zeros(0))
    certificate = {"prices": [1e200, 1e-9], "price_times": [0, 5], "price_ends": [5, 10**9]}
    verified = pb.verify(workload, pb.IntervalPacking(**NOTHING, x=x, **certificate))
    assert verified.upper_bound == pytest.approx(1 + 2 * 8.9)


@pytest.mark.parametrize(
    ("certificate", "message"),
    [
        (([1, 1], [0, 3], [4, 9]), "overlap at time 3"),
        (([1], [4], [4]), "not after 4"),
        (([1], [4], [5, 6]), "price_ends has 2 entries"),
        (([1e308], [0], [2**62]), "too large"),
    ],
)
def test_malformed_stretches_are_refused(certificate, message):
    with pytest.raises(pb.VerificationError, match=message):
        pb.verify(random_windows(1), empty_schedule(*certificate))


def test_wrong_starts_are_refused_and_stale_ones_are_dropped():
    workload = pb.Workload.from_windows([0, 0], [10**9] * 2, [5, 5], [1, 1], [1, 1], 1)
    result = pb.schedule(workload, method="greedy")
    assert result.starts.tolist() == [0, 5]
    result.starts = np.array([0, 6])
    with pytest.raises(pb.VerificationError, match=r"starts\[1\] is 6, but row \d+ starts at 5"):
        pb.verify(workload, result)
    assert pb.verify(workload, replace(result)).optimal
    result.selected = result.selected - [0, 1]
    with pytest.raises(pb.VerificationError, match="exceeded at time 4"):
        pb.verify(workload, result)


@pytest.mark.parametrize(
    ("rows", "shares", "extra", "message"),
    [
        ([3, 3], [0.5, 0.5], 0, "increasing order"),
        ([3, 10**9], [0.5, 0.5], 0, "outside"),
        ([3, 99], [0.5, 0.6], 0, "taken 1.1 times"),
        ([3, 99], [0.5, -0.1], 0, "at least 0"),
        ([3], [0.5], 1, "entries that it needs"),
    ],
)
def test_wrong_sparse_shares_are_refused(rows, shares, extra, message):
    workload = pb.Workload.from_windows([0], [10**9], [5], [1], [1], 1)
    x = SparseShares(len(workload) + extra, np.array(rows), np.array(shares))
    with pytest.raises(pb.VerificationError, match=message):
        pb.verify(workload, pb.IntervalPacking(**NOTHING, x=x, prices=[], price_times=[]))
