"""Shares the work on a large model between two threads. The split never depends on the machine."""

from collections.abc import Callable
from concurrent.futures import Executor
from contextvars import copy_context
from typing import TypeVar

import numpy as np

from packbench._runtime.index import low_bits
from packbench.intervals.auto.parameters import CUT_RANGE, MAX_CROSSING, MIN_SHARED_ROWS
from packbench.intervals.presolve import Model

Answer = TypeVar("Answer")


def is_large(model: Model) -> bool:
    return len(model.profit) >= MIN_SHARED_ROWS


def together(helper: Executor | None, *steps: Callable[[], Answer]) -> list[Answer]:
    """The first step runs on this thread, and the others on the helper if there is one."""
    if helper is None:
        return [step() for step in steps]
    others = [helper.submit(copy_context().run, step) for step in steps[1:]]  # keeps np.errstate
    return [steps[0](), *(other.result() for other in others)]


def bag_ranges(model: Model) -> list[tuple[int, int]]:
    """All the bags, in two ranges of about equally many rows if the model is large."""
    first, middle, stop = map(low_bits, (0, model.bag[len(model.bag) // 2], model.bag[-1] + 1))
    return [(first, middle), (middle, stop)] if is_large(model) else [(first, stop)]


def cut_in_time(model: Model, eps: float) -> list[Model]:
    """Two independent models, if the bags across some cut near the middle earn next to nothing.

    Those bags go to the first, where the part of a row beyond the cut takes no capacity. So answers
    must be certified on the whole. Bags are in order of their first piece.
    """
    first, last, demand, profit, reach, bag, bag_start, capacity = model
    if not is_large(model):
        return [model]
    begins, ends, worth = first, last, profit
    if len(bag_start) <= len(bag):
        begins = first[bag_start[:-1]]
        ends, worth = (np.maximum.reduceat(each, bag_start[:-1]) for each in (last, profit))
    size = len(capacity) + 2
    change = np.bincount(begins + 1, worth, size) - np.bincount(
        np.maximum(ends, begins + 1), worth, size
    )
    low, high = (max(1, int(begins[bag[int(share * len(bag))]])) for share in CUT_RANGE)
    crossing = np.cumsum(change)[low : high + 1]
    cut = low + int(crossing.argmin())
    bags = int(np.searchsorted(begins, cut))
    rows = int(bag_start[bags])
    if (
        not (cut < len(capacity) and 0 < rows < len(bag))
        or crossing.min() > MAX_CROSSING * eps * worth.sum()
    ):
        return [model]
    early, late = slice(rows), slice(rows, None)
    return [
        Model(
            np.minimum(first[early], cut),
            np.minimum(last[early], cut),
            demand[early],
            profit[early],
            reach[early],
            bag[early],
            bag_start[: bags + 1],
            capacity[:cut],
        ),
        Model(
            first[late] - cut,
            last[late] - cut,
            demand[late],
            profit[late],
            reach[late],
            bag[late] - bags,
            bag_start[bags:] - rows,
            capacity[cut:],
        ),
    ]
