"""Solves for the interior point method's change in prices, without forming its matrix.

The matrix tells how the loads answer a change in prices. In terms of the prices' prefix sums it is
nearly a graph Laplacian: the pieces form a path, and each row is a chord between its two ends. So
conjugate gradients converge in a few steps, given an approximate factor of a sample of the chords.
"""

from typing import NamedTuple

import numpy as np

from packbench._arrays import Floats, Ints
from packbench._runtime.jit import helper, lean_kernel, stopped, summing_kernel
from packbench.intervals.auto.parameters import MAX_CG_STEPS
from packbench.structures import laplacian


class NewtonSystem(NamedTuple):
    """The entries of the Newton system. A variable's `scaling` is its value over its dual's."""

    first: Ints
    last: Ints
    demand: Floats
    bag_start: Ints
    row_scaling: Floats
    idle_scaling: Floats  # of the share of each bag that is not taken
    slack_scaling: Floats
    chord_weight: Floats  # without bags: each row's load for a unit of price; otherwise empty


class _Sample(NamedTuple):
    left: Ints
    right: Ints
    weight: Floats


class _Preconditioner(NamedTuple):
    """A run of pieces without a sampled chord's end inside acts as resistors in series."""

    factor: laplacian.Factor
    run: Ints  # of each piece
    resistance: Floats
    run_conductance: Floats
    run_mean: Floats
    run_work: Floats


def solve_for_prices(
    system: NewtonSystem, excess: Floats, importance: Floats, tolerance: float, signals: Floats
) -> tuple[Floats, int]:
    """The change in prices that sheds the `excess` load, and the number of steps taken.

    The load left over has a norm of at most `tolerance`, with the weights `importance`.
    """
    pieces = len(excess)
    change, work = np.zeros(pieces), np.empty((6, pieces + 1))
    steps = _conjugate_gradients(
        system, _precondition(system), excess, importance, tolerance, change, work, signals
    )
    return change, steps


def _precondition(system: NewtonSystem) -> _Preconditioner:
    resistance = 1 / system.slack_scaling
    distance = np.zeros(len(resistance) + 1)
    np.cumsum(resistance, out=distance[1:])
    max_chords = 2 * len(system.first) + 1
    sample = _Sample(
        np.empty(max_chords, np.uint32), np.empty(max_chords, np.uint32), np.empty(max_chords)
    )
    count = _sample_chords(system, distance, sample)
    left, right, weight = sample.left[:count], sample.right[:count], sample.weight[:count]

    is_end = np.zeros(len(distance), bool)
    is_end[left] = is_end[right] = is_end[0] = is_end[-1] = True
    node = np.cumsum(is_end) - 1
    conductance = 1 / np.bincount(node[:-1], resistance)
    factor = laplacian.factorise(conductance, node[left], node[right], weight)
    work = np.empty((2, len(conductance)))
    return _Preconditioner(factor, node[:-1].view(np.uint64), resistance, conductance, *work)


@lean_kernel
def _sample_chords(system: NewtonSystem, distance: Floats, sample: _Sample) -> int:
    """Keeps each chord with a chance that grows with its weight and its length along the path."""
    first, last, demand, bag_start, row_scaling, idle_scaling, _, chord_weight = system
    expected = 0.5  # the integer part counts the chords kept
    for row in range(len(chord_weight)):
        expected = _offer(sample, distance, expected, first[row], last[row], chord_weight[row])
    for bag in range(len(idle_scaling) - len(chord_weight)):
        # Within a bag, shares trade mostly with its member of greatest scaling.
        rows = range(bag_start[bag], bag_start[bag + 1])
        pivot, total = bag_start[bag], idle_scaling[bag]
        for row in rows:
            total += row_scaling[row]
            if row_scaling[row] > row_scaling[pivot]:
                pivot = row
        has_pivot = row_scaling[pivot] > idle_scaling[bag]
        pivot_scaling = idle_scaling[bag]
        for row in rows:
            if has_pivot and row == pivot:
                continue
            weight = row_scaling[row] * (1 - row_scaling[row] / total) * demand[row] ** 2
            overlaps = first[row] < last[pivot] and first[pivot] < last[row]
            if has_pivot and overlaps and demand[row] == demand[pivot]:
                # Trading with a shifted copy moves load only at the two ends.
                expected = _offer(sample, distance, expected, first[row], first[pivot], weight)
                expected = _offer(sample, distance, expected, last[row], last[pivot], weight)
            else:
                expected = _offer(sample, distance, expected, first[row], last[row], weight)
                pivot_scaling += row_scaling[row]
        if has_pivot:
            weight = row_scaling[pivot] / total * pivot_scaling * demand[pivot] ** 2
            expected = _offer(sample, distance, expected, first[pivot], last[pivot], weight)
    return int(expected)


@helper
def _offer(
    sample: _Sample, distance: Floats, expected: float, left: int, right: int, weight: float
) -> float:
    chance = weight * abs(distance[right] - distance[left])
    if not chance > 0:
        return expected
    chance = min(chance, 1.0)
    # Written always, and overwritten unless the count moves on.
    at = int(expected)
    sample.left[at], sample.right[at], sample.weight[at] = left, right, weight / chance
    return min(expected + chance, at + 1.999)


@summing_kernel
def _conjugate_gradients(
    system: NewtonSystem,
    preconditioner: _Preconditioner,
    residual: Floats,
    importance: Floats,
    tolerance: float,
    change: Floats,
    work: Floats,
    signals: Floats,
) -> int:
    """The residuals of conjugate gradients jump about, so `change` is a blend of the iterates.

    It moves towards each new one as far as lowers its own residual (Zhou and Walker's smoothing).
    """
    pieces = len(change)
    guess, direction, response, prefix = work[0], work[1], work[2], work[3]
    iterate, blended = work[4], work[5]
    for piece in range(pieces):
        direction[piece] = iterate[piece] = blended[piece] = 0.0
    previous = 1.0
    for step in range(1, MAX_CG_STEPS + 1):
        alignment = _apply_preconditioner(preconditioner, residual, guess)
        if not alignment > 0 or stopped(signals):
            break
        momentum, previous = alignment / previous, alignment
        for piece in range(pieces):
            direction[piece] = guess[piece] + momentum * direction[piece]
        length = alignment / _multiply(system, direction, prefix, response)
        gain = distance = 0.0
        for piece in range(pieces):
            iterate[piece] += length * direction[piece]
            residual[piece] -= length * response[piece]
            apart = blended[piece] - residual[piece]
            gain += importance[piece] * apart * blended[piece]
            distance += importance[piece] * apart**2
        blend = min(max(gain / distance, 0.0), 1.0) if step > 1 and distance > 0 else 1.0
        left_over = 0.0
        for piece in range(pieces):
            change[piece] += blend * (iterate[piece] - change[piece])
            blended[piece] += blend * (residual[piece] - blended[piece])
            left_over += importance[piece] * blended[piece] ** 2
        if not left_over > tolerance**2:
            return step
    return step


@helper
def _apply_preconditioner(preconditioner: _Preconditioner, load: Floats, guess: Floats) -> float:
    """Applies the preconditioner to `load`, and returns the product of the two."""
    factor, run_of, resistance, conductance, mean, work = preconditioner
    for run in range(len(mean)):
        mean[run] = 0.0
    for piece in range(len(run_of)):
        mean[run_of[piece]] += resistance[piece] * load[piece]
    for run in range(len(mean)):
        mean[run] = work[run] = mean[run] * conductance[run]
    laplacian.solve(factor, work)
    for run in range(len(mean)):
        mean[run] -= work[run] * conductance[run]  # what is left is the load on the chords
    product = 0.0
    for piece in range(len(run_of)):
        guess[piece] = resistance[piece] * (load[piece] - mean[run_of[piece]])
        product += guess[piece] * load[piece]
    return product


@helper
def _multiply(system: NewtonSystem, rise: Floats, prefix: Floats, shed: Floats) -> float:
    """The load that each piece sheds when prices `rise`. Returns the product of the two."""
    first, last, demand, bag_start, row_scaling, idle_scaling, slack_scaling, chord_weight = system
    _accumulate(rise, prefix)
    for piece in range(len(shed)):
        shed[piece] = 0.0
    for row in range(len(chord_weight)):
        amount = chord_weight[row] * (prefix[last[row]] - prefix[first[row]])
        shed[first[row]] += amount
        shed[last[row]] -= amount
    for bag in range(len(idle_scaling) - len(chord_weight)):
        rows = range(bag_start[bag], bag_start[bag + 1])
        total, weighted = idle_scaling[bag], 0.0
        for row in rows:
            total += row_scaling[row]
            weighted += row_scaling[row] * demand[row] * (prefix[last[row]] - prefix[first[row]])
        mean_charge = weighted / total
        for row in rows:
            charge = demand[row] * (prefix[last[row]] - prefix[first[row]])
            amount = demand[row] * row_scaling[row] * (charge - mean_charge)
            shed[first[row]] += amount
            shed[last[row]] -= amount
    running = product = 0.0
    for piece in range(len(slack_scaling)):
        running += shed[piece]
        shed[piece] = running + slack_scaling[piece] * rise[piece]
        product += shed[piece] * rise[piece]
    return product


@helper
def _accumulate(values: Floats, prefix: Floats) -> None:
    running = prefix[0] = 0.0
    for piece in range(len(prefix) - 1):
        running += values[piece]
        prefix[piece + 1] = running
