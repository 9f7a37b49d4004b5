"""Finds the edges that a file lists in both directions."""

import numpy as np

from packbench._arrays import Bools, Floats, Ints


def pair_keys(u: Ints, v: Ints) -> Ints:
    """The limit on rows keeps every vertex below 2^30."""
    return np.minimum(u, v) << 30 | np.maximum(u, v)


def unmatched(u: Ints, v: Ints, capacity: Floats) -> Bools:
    """Pairs edges off with reverses of equal capacity, and marks those left over, except loops."""
    pair = pair_keys(u, v)
    order = np.lexsort((u > v, capacity, pair))
    pair, capacity, backward = pair[order], capacity[order], (u > v)[order]
    fresh = np.ones(len(u), bool)
    fresh[1:] = (pair[1:] != pair[:-1]) | (capacity[1:] != capacity[:-1])
    group, first = np.cumsum(fresh) - 1, np.flatnonzero(fresh)
    size = np.bincount(group)
    backwards = np.bincount(group[backward], minlength=len(size))
    matched = np.minimum(backwards, size - backwards)[group]
    rank = np.arange(len(u)) - first[group]
    left = np.empty(len(u), bool)
    left[order] = (rank >= matched) & (rank < size[group] - matched)
    return left & (u != v)


def count_mirrored(u: Ints, v: Ints) -> int:
    """The pairs of vertices with an edge in each direction."""
    backward = u > v
    if backward.all() or not backward.any():
        return 0
    keys = np.sort(pair_keys(u, v) * 2 + backward)
    return int((keys[1:] ^ keys[:-1] == 1).sum())
