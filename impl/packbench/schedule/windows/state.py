"""What the parts of a move share: the search's arrays, a thread's side, and a log of changes."""

from typing import Any, NamedTuple

import numpy as np

from packbench._arrays import Floats, Ints
from packbench._runtime.jit import helper, inlined
from packbench._runtime.random import advance, below, uniform
from packbench.schedule.windows import parameters
from packbench.schedule.windows.events import (
    BAG,
    LAST,
    RELEASE,
    START,
    Timetable,
    place,
    remove,
    round_down,
    round_up,
)

NOBODY = -1  # in place of a bag's chosen job, or of the side that owns it
# The entries of `counts`. The log holds the ejected jobs with their starts, and then those taken.
LOGGED, OPERATIONS = range(2)


class Search(NamedTuple):
    """What the moves need besides the timetable."""

    chosen: Ints  # each bag's scheduled job
    sibling: Ints  # the next job of the same bag, in a ring
    deadlines: Ints  # a heap-ordered tree of the greatest deadline, over the jobs
    log_profit: Floats
    log_area: Floats
    charged: Floats  # each job's demand, in each of the prices' grains
    price_before: Floats  # the price of all slots before each anchor, for each grain


class Side(NamedTuple):
    """A thread changes only the bags that it owns, and only between `begin` and `end`."""

    number: int
    begin: int
    end: int
    owner: Ints
    seeds: Ints  # in order of time, each as often as it should start a move


@inlined
def draw_uniform(random: Any) -> float:
    random[0] = advance(random[0])
    return uniform(random[0])


@inlined
def draw_below(random: Any, count: int) -> int:
    random[0] = advance(random[0])
    return np.int64(below(random[0], count))  # type: ignore[return-value]


@helper
def starts_between(table: Ints, step: int, j: int, first: int, last: int) -> tuple[int, int]:
    release = table[j, RELEASE]
    first, last = max(first, release), min(last, table[j, LAST])
    return round_up(first, release, step), round_down(last, release, step)


@helper
def eject(table: Ints, events: Ints, chosen: Ints, j: int, log: Ints, counts: Ints) -> None:
    log[counts[LOGGED], 0], log[counts[LOGGED], 1] = j, table[j, START]
    counts[LOGGED] += 1
    counts[OPERATIONS] += parameters.CHANGE_OPERATIONS + remove(table, events, j)
    chosen[table[j, BAG]] = NOBODY


@helper
def take(plan: Timetable, chosen: Ints, j: int, start: int, log: Ints, counts: Ints) -> None:
    log[counts[LOGGED], 0] = j
    counts[LOGGED] += 1
    passed = place(plan.table, plan.events, plan.anchors, j, start)
    counts[OPERATIONS] += parameters.CHANGE_OPERATIONS + passed
    chosen[plan.table[j, BAG]] = j
