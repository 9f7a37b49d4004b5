"""A large model is shared between two threads. Here every model counts as large."""

import numpy as np
import pytest

import packbench as pb
from packbench.intervals.auto import halves
from packbench.intervals.presolve import presolve
from packbench.intervals.timeline import _ranks
from packbench_generators import generate


@pytest.fixture(autouse=True)
def all_are_large(monkeypatch):
    monkeypatch.setattr(halves, "MIN_SHARED_ROWS", 0)


@pytest.mark.parametrize("family", ["reference", "bags", "long", "short", "steps", "outages"])
@pytest.mark.parametrize("size", [3, 2500])
def test_two_threads_come_within_eps_of_the_optimum_and_repeat_themselves(family, size):
    workload = generate(family, size)
    packing, best = pb.pack_intervals(workload), pb.pack_intervals(workload, method="exact").value
    verified = pb.verify(workload, packing)
    assert 0.99 * best <= verified.value <= best * (1 + 1e-7)
    assert verified.gap <= 0.01
    assert np.array_equal(pb.pack_intervals(workload).x, packing.x)


def two_crowds(bridge_profit):
    """Fifty rows meet in each of two slots, and one more row covers both."""
    start, end = [0] * 50 + [2] * 50 + [0], [1] * 50 + [3] * 50 + [3]
    return presolve(pb.Workload(start, end, [1] * 101, [1] * 100 + [bridge_profit], 9)).model


def test_the_timeline_is_cut_where_next_to_nothing_crosses():
    early, late = halves.cut_in_time(two_crowds(0.001), 0.01)
    assert (len(early.profit), len(late.profit)) == (51, 50)
    for half in (early, late):
        assert (half.first == 0).all() and (half.last == 1).all() and len(half.capacity) == 1
        assert half.bag_start.tolist() == list(range(len(half.profit) + 1))


def test_the_timeline_is_not_cut_through_a_valuable_row():
    assert len(halves.cut_in_time(two_crowds(5), 0.01)) == 1


@pytest.mark.parametrize("span", [10, 10**6, 2**53, 2**54, 2**62])
def test_times_are_ranked_alike_at_every_span(span):
    times = np.append(np.random.default_rng(0).integers(0, span, 300).repeat(2), [0, span - 1])
    for found, expected in zip(_ranks(times), np.unique(times, return_inverse=True), strict=True):
        assert np.array_equal(found, expected)
