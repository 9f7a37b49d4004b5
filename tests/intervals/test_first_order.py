import numpy as np
import pytest

import packbench as pb
import packbench_generators as pg
from packbench._runtime.budget import STOP
from packbench.intervals.auto.first_order import HybridGradient
from packbench.intervals.auto.repair import shed_overload
from packbench.intervals.certificate import IntervalIncumbent
from packbench.intervals.presolve import presolve


def mixed_bags(rows, seed, largest):
    """Short rows, some of which need no capacity or more than there is."""
    random = np.random.RandomState(seed)
    start, length, demand = random.randint(rows, size=rows), *random.randint(12, size=(2, rows))
    job = np.arange(rows).repeat(random.randint(1, largest + 1, rows))[:rows]
    return pb.Workload(start, start + length, demand, random.uniform(1, 9, rows), 9, job)


@pytest.mark.parametrize("largest", [1, 2, 5])
def test_it_converges_to_the_optimum(largest):
    workload = mixed_bags(150, 0, largest)
    reduction = presolve(workload)
    point = HybridGradient(reduction.model)
    assert point.advance(20_000, np.zeros(8)) == 20_000
    optimum = pb.pack_intervals(workload, method="exact").value
    assert reduction.model.profit @ point.x == pytest.approx(optimum, rel=1e-4)
    assert np.bincount(reduction.model.bag, point.x).max() <= 1 + 1e-8


@pytest.mark.parametrize("largest", [1, 2, 5])
def test_a_pause_changes_nothing(largest):
    model = presolve(mixed_bags(150, 1, largest)).model
    straight, paused = HybridGradient(model), HybridGradient(model)
    straight.advance(50, np.zeros(8))
    for iterations in (1, 0, 17, 32):
        paused.advance(iterations, np.zeros(8))
    assert np.array_equal(straight.x, paused.x) and np.array_equal(straight.prices, paused.prices)


@pytest.mark.parametrize("family", ["walk", "steps", "day-night"])
def test_the_mean_needs_under_half_the_steps_of_the_last_iterate(family):
    model = presolve(pg.generate(family, 3000, seed=5)).model

    def gap(x, prices):
        best = IntervalIncumbent(model)
        best.offer_x(shed_overload(model, x))
        best.offer_prices(prices)
        return best.gap

    point = HybridGradient(model)
    point.advance(80, np.zeros(8))
    of_the_mean = gap(point.x, point.prices)
    point.advance(80, np.zeros(8))
    assert of_the_mean < gap(point._shares.point, point._prices.point)


def test_it_heeds_the_stop_flag():
    signals = np.zeros(8)
    signals[STOP] = 1
    assert HybridGradient(presolve(mixed_bags(150, 0, 1)).model).advance(10**9, signals) == 0


@pytest.mark.parametrize("family", ["short", "steps", "outages"])
def test_short_rows_need_no_newton_step_in_any_unit(family):
    workload = pg.generate(family, 3000, seed=5)
    result = pb.pack_intervals(workload)
    assert pb.verify(workload, result).gap <= 0.01 and result.stats["iterations"] == 0

    capacity = pb.Profile(workload.capacity.times, workload.capacity.values * 2.0**40)
    amounts = workload.demand * 2.0**40, workload.profit * 2.0**-40
    scaled = pb.Workload(workload.start, workload.end, *amounts, capacity, workload.job)
    assert pb.pack_intervals(scaled).stats == result.stats


def test_the_interior_point_method_takes_over_when_the_gap_falls_slowly(monkeypatch):
    monkeypatch.setattr("packbench.intervals.auto.first_order.PRIMAL_STEP", 1e4)
    workload = pg.generate("short", 3000)
    result = pb.pack_intervals(workload)
    assert result.stats["gradient_steps"] < 100 and result.stats["iterations"] > 0
    assert pb.verify(workload, result).gap <= 0.01
