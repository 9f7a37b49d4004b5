"""The quickest way to a certified answer: the first of several methods that gives one."""

import math
from concurrent.futures import Executor
from functools import partial

import numpy as np

from packbench._arrays import Floats
from packbench._problems import find_method
from packbench._result import OPTIMAL_GAP
from packbench._runtime.budget import Budget
from packbench.intervals.auto.coarsen import Blocks, merged, unmerged
from packbench.intervals.auto.first_order import HybridGradient
from packbench.intervals.auto.halves import cut_in_time, is_large, together
from packbench.intervals.auto.interior_point import InteriorPoint
from packbench.intervals.auto.parameters import (
    CAUTIOUS_CENTRING,
    CG_TIGHTENING,
    CLIP_TIGHTENING,
    FIRST_CHECK,
    GRADIENT_SLOWDOWN,
    MAX_GRADIENT_ITERATIONS,
    MAX_GRADIENT_LENGTH,
    MAX_LAG,
    MIN_CG_TOLERANCE,
    MIN_CHECK_GROWTH,
    MIN_CLIPPED,
    MIN_FALLBACK_EPS,
    MIN_GRADIENT_EPS,
    MIN_GRADIENT_ROWS,
    MIN_SIFTED_BAG,
    MIN_SIFTED_EPS,
    PATIENCE,
    PLAIN,
    PROGRESS,
    SIFTED,
    Tuning,
)
from packbench.intervals.auto.repair import shed_overload, without_traces
from packbench.intervals.certificate import IntervalIncumbent
from packbench.intervals.presolve import Model


def solve(best: IntervalIncumbent, eps: float, budget: Budget, gradients: bool = False) -> None:
    """`schedule` leaves `gradients` off, since its search is tuned to an interior point."""
    eps = max(eps, OPTIMAL_GAP)

    def unfinished() -> bool:
        return best.gap > eps and not budget.expired()

    bag_of_a_row = np.diff(best.model.bag_start)[best.model.bag].mean()
    sifts = bag_of_a_row >= MIN_SIFTED_BAG and eps >= MIN_SIFTED_EPS
    tunings = (SIFTED, PLAIN) if sifts else (PLAIN,)
    with np.errstate(all="ignore"), budget.second_thread() as second:
        helper = second if is_large(best.model) else None
        if gradients and not sifts and _suits_gradients(best.model, eps):
            _follow_gradients(best, eps, budget, helper)
        if unfinished() and (blocks := merged(best.model, eps)):
            _follow_central_path(blocks, tunings[0], best, eps, budget, helper)
        for tuning in tunings:
            if unfinished():
                _follow_central_path(unmerged(best.model), tuning, best, eps, budget, helper)
    # Prefix sums give out when prices span over a dozen magnitudes; these two methods do not.
    for fallback, target in (("exact", eps), ("fast", max(eps, MIN_FALLBACK_EPS))):
        if best.gap > target and not budget.expired():
            best.stats["fallbacks"] += 1
            find_method("intervals", fallback).load()(best, target, budget)


def _suits_gradients(model: Model, eps: float) -> bool:
    short = np.mean(model.last - model.first) <= MAX_GRADIENT_LENGTH
    return bool(short and len(model.profit) >= MIN_GRADIENT_ROWS and eps >= MIN_GRADIENT_EPS)


def _certify(best: IntervalIncumbent, x: Floats, prices: Floats, helper: Executor | None) -> None:
    together(
        helper,
        lambda: best.offer_x(shed_overload(best.model, x)),
        lambda: best.offer_prices(prices),
    )


def _follow_gradients(
    best: IntervalIncumbent, eps: float, budget: Budget, helper: Executor | None
) -> None:
    """Goes on until the gap is reached, or is expected to take too long."""
    model = best.model
    points = together(helper, *(partial(HybridGradient, part) for part in cut_in_time(model, eps)))
    made, wanted = 0, math.ceil(FIRST_CHECK / math.sqrt(eps))
    while best.gap > eps and wanted <= MAX_GRADIENT_ITERATIONS and not budget.expired():
        advances = (partial(point.advance, wanted - made, budget.signals) for point in points)
        steps = max(together(helper, *advances))
        operations = steps * (len(model.profit) + len(model.capacity))
        best.stats.update(gradient_steps=steps, passes=steps, operations=operations)
        x = np.concatenate([point.x for point in points])
        _certify(best, x, np.concatenate([point.prices for point in points]), helper)
        budget.report(best.gap)
        growth = max(MIN_CHECK_GROWTH, (best.gap / eps) ** GRADIENT_SLOWDOWN)
        made, wanted = wanted, math.ceil(wanted * growth)


def _follow_central_path(
    blocks: Blocks,
    tuning: Tuning,
    best: IntervalIncumbent,
    eps: float,
    budget: Budget,
    helper: Executor | None,
) -> None:
    point = InteriorPoint(blocks.model, tuning, helper)
    centring = tuning.centring
    previous = milestone = math.inf
    waited = 0
    while waited < PATIENCE and not budget.expired():
        gap = estimate = point.linearise(centring)
        if math.isnan(gap):
            return
        # The estimate is cheap and never too high, so certify only when there is hope.
        if gap <= eps:
            tidy = without_traces(best.model, point.x)
            _certify(best, tidy, blocks.spread(point.prices), helper)
            if best.gap > eps:
                best.offer_x(shed_overload(best.model, point.x))
            if best.gap <= eps:
                return
            gap = best.gap
        budget.report(min(gap, best.gap))

        # When the gap lags behind the products, clipping and inexact steps are to blame.
        lagging = estimate > previous or gap * point.bound > MAX_LAG * point.complementarity
        if lagging:
            tuning = tuning._replace(
                cg_tolerance=max(tuning.cg_tolerance / CG_TIGHTENING, MIN_CG_TOLERANCE),
                clipped=max(tuning.clipped / CLIP_TIGHTENING, MIN_CLIPPED),
            )
        centring = CAUTIOUS_CENTRING if lagging else tuning.centring
        previous = estimate
        milestone, waited = (gap, 0) if gap < PROGRESS * milestone else (milestone, waited + 1)
        passes, operations = point.step(tuning, budget.signals)
        best.stats.update(iterations=1, passes=passes, operations=operations)
    _certify(best, point.x, blocks.spread(point.prices), helper)
