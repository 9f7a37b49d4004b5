"""Simulated annealing by ruin and recreate, on the order of events and never on single slots.

A move forces one job in at some start and ejects what is in its way, or clears a run of events.
The ejected jobs and the waiting ones nearby then go back in a noisy order, each as early or as late
as it fits. The move is undone unless Metropolis's rule accepts it.
"""

import math

import numpy as np

from packbench._arrays import Floats
from packbench._runtime.jit import helper, kernel, stopped
from packbench._runtime.random import MIXER
from packbench.schedule.windows import parameters
from packbench.schedule.windows.events import (
    BAG,
    DURATION,
    FIRST_ANCHOR,
    LAST_ANCHOR,
    START,
    Timetable,
    anchor_at,
    place,
    remove,
)
from packbench.schedule.windows.first_fit import UNSCHEDULED
from packbench.schedule.windows.recreate import recreate
from packbench.schedule.windows.ruin import aligned_start, clear_run, make_room
from packbench.schedule.windows.state import (
    LOGGED,
    NOBODY,
    OPERATIONS,
    Search,
    Side,
    draw_below,
    draw_uniform,
    eject,
    starts_between,
    take,
)


@kernel
def anneal(
    plan: Timetable,
    search: Search,
    side: Side,
    temperature: float,
    price_weight: float,
    effort: int,
    stride: float,
    seed: int,
    signals: Floats,
) -> tuple[int, int]:
    """Returns the moves and the operations. Each move begins `stride` further along the seeds."""
    table, profit, events, anchors, step = plan
    room = parameters.MAX_EJECTED + parameters.MAX_WAITING + 2
    log, counts = np.empty((2 * room, 2), np.int64), np.zeros(2, np.int64)
    queue, keys = np.empty((room, 2), np.int64), np.empty(room)
    random = np.full(1, np.uint64(seed) * MIXER)
    moves, position = 0, draw_uniform(random) * len(side.seeds)
    while counts[OPERATIONS] < effort and not stopped(signals):
        moves += 1
        counts[LOGGED] = 0
        counts[OPERATIONS] += parameters.MOVE_OPERATIONS
        position += stride
        j = side.seeds[
            (int(position) + draw_below(random, parameters.SEED_JITTER)) % len(side.seeds)
        ]
        first, last = starts_between(table, step, j, side.begin, side.end - table[j, DURATION])
        if first > last:
            continue
        current = search.chosen[table[j, BAG]]
        forced = current == NOBODY or draw_uniform(random) < parameters.FORCED_SHARE
        if current != NOBODY:
            eject(table, events, search.chosen, current, log, counts)
        if forced:
            start = aligned_start(plan, j, first, last, random)
            works = make_room(plan, search, side, j, start, log, counts, random)
        else:
            clear_run(plan, search, side, current, log, counts, random)
            start, works = UNSCHEDULED, True
        ejected = counts[LOGGED]
        if works:
            if forced:
                take(plan, search.chosen, j, start, log, counts)
            recreate(plan, search, side, ejected, log, counts, queue, keys, random)
            gain = 0.0
            for k in range(counts[LOGGED]):
                i = log[k, 0]
                at = log[k, 1] if k < ejected else table[i, START]
                worth = profit[i] - price_weight * _charge(plan, search, i, at)
                gain += -worth if k < ejected else worth
            if gain >= 0 or gain > temperature * math.log(draw_uniform(random) + 1e-12):
                continue
        for k in range(counts[LOGGED] - 1, -1, -1):
            i = log[k, 0]
            if k < ejected:
                counts[OPERATIONS] += place(table, events, anchors, i, log[k, 1])
                search.chosen[table[i, BAG]] = i
            else:
                counts[OPERATIONS] += remove(table, events, i)
                search.chosen[table[i, BAG]] = NOBODY
    return moves, counts[OPERATIONS]


@helper
def _charge(plan: Timetable, search: Search, j: int, start: int) -> float:
    """What the job pays, with the prices spread evenly between anchors."""
    table, anchors, before = plan.table, plan.anchors, search.price_before
    total = 0.0
    for time in (start, start + table[j, DURATION]):
        k = min(
            anchor_at(anchors, table[j, FIRST_ANCHOR], table[j, LAST_ANCHOR], time),
            len(anchors) - 2,
        )
        share = (time - anchors[k]) / (anchors[k + 1] - anchors[k])
        total = -total
        for g in range(before.shape[1]):
            paid = before[k, g] + share * (before[k + 1, g] - before[k, g])
            total += paid * search.charged[j, g]
    return total
