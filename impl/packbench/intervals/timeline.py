"""Compresses time to the few slots whose capacity matters.

A piece is one capacity constraint of the compressed problem. Time is cut wherever a row starts or
ends or the capacity changes. Within each stretch between two cuts, all slots have the same rows and
the same capacity, so its first slot stands for it. The stretches whose constraint no other implies
are the pieces. They are numbered in time order, so a row covers a range of them.
"""

from typing import NamedTuple

import numpy as np

from packbench._arrays import Bools, Floats, Ints
from packbench._runtime.jit import kernel
from packbench.instances.profile import Profile


class Timeline(NamedTuple):
    """Row `j` covers the pieces `first[j]` to `last[j] - 1`. Piece `k` stands for `slot[k]`."""

    first: Ints
    last: Ints
    capacity: Floats
    slot: Ints


def compress(start: Ints, end: Ints, profile: Profile) -> Timeline:
    """Keeps a slot unless another has all of its rows and no more capacity.

    So the kept slots imply every capacity constraint, and each row keeps its bottleneck.
    """
    rows = len(start)
    times, rank = _ranks(np.concatenate([start, end, profile.times]))
    first, last = rank[:rows], rank[rows : 2 * rows]
    capacity = np.repeat(
        np.concatenate([[0.0], profile.values]),
        np.diff(rank[2 * rows :], prepend=0, append=len(times)),
    )
    occupies = first < last
    starts = np.bincount(first[occupies], minlength=len(times))
    ends = np.bincount(last[occupies], minlength=len(times))
    keep = np.cumsum(starts - ends) > 0
    _drop_dominated(starts, ends, capacity, keep)
    return keep_pieces(Timeline(first, last, capacity, times), keep)


def keep_pieces(timeline: Timeline, keep: Bools) -> Timeline:
    before = np.concatenate([[0], np.cumsum(keep)])
    first, last, capacity, slot = timeline
    return Timeline(before[first], before[last], capacity[keep], slot[keep])


def _ranks(times: Ints) -> tuple[Ints, Ints]:
    """The distinct times, and the position of each time among them."""
    earliest, bits = times.min(), len(times).bit_length()
    offsets = times - earliest
    if offsets.max() <= 2 * len(times):  # dense enough to count instead of sorting
        present = np.bincount(offsets) > 0
        return np.flatnonzero(present) + earliest, (np.cumsum(present) - 1)[offsets]
    if offsets.max() >> (63 - bits):
        return np.unique(times, return_inverse=True)
    # Sorting time and position as one integer is several times quicker than an argsort.
    offsets <<= bits
    offsets |= np.arange(len(times))
    offsets.sort()
    position, rank = offsets & (2**bits - 1), np.empty_like(times)
    offsets >>= bits
    fresh = np.append(True, offsets[1:] != offsets[:-1])
    rank[position] = np.cumsum(fresh) - 1
    return offsets[fresh] + earliest, rank


@kernel
def _drop_dominated(starts: Ints, ends: Ints, capacity: Floats, keep: Bools) -> None:
    tightest = np.inf  # among the later slots that are reached before any row ends
    for piece in range(len(keep) - 1, -1, -1):
        keep[piece] = keep[piece] and capacity[piece] < tightest
        tightest = np.inf if ends[piece] else min(tightest, capacity[piece])
    tightest = np.inf  # among the kept earlier slots since a row last started
    for piece in range(len(keep)):
        if starts[piece]:
            tightest = np.inf
        keep[piece] = keep[piece] and capacity[piece] < tightest
        if keep[piece]:
            tightest = capacity[piece]
