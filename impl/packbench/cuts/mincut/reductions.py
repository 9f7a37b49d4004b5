"""Finds edges that no cut below the best one needs, and contracts them.

The graph is a list of arcs for each vertex. Capacities are clipped at the best cut when parallel
edges merge, which changes no lighter cut.

Sources: Padberg and Rinaldi, "An Efficient Algorithm for the Minimum Capacity Cut Problem", 1990,
for the local tests. Henzinger, Noe and Schulz, "Shared-Memory Exact Minimum Cuts", 2019, for a scan
whose priorities stop at the best cut and so fit a bucket queue.
"""

import numpy as np

from packbench._arrays import Floats, Ints
from packbench._runtime.index import index, unsigned
from packbench._runtime.jit import inner_loop, kernel, stopped
from packbench.cuts.adjacency import Adjacency
from packbench.cuts.mincut.parameters import FAILURES_PER_JOIN, FEW_ARCS, PATIENCE
from packbench.structures.union_find import find, union

_NONE = -1


@inner_loop
def _of_arc(capacity: Ints, arc: int) -> int:
    return capacity[unsigned(arc if len(capacity) > 1 else 0)]


@kernel
def apply_local_tests(graph: Adjacency, best: int, parent: Ints) -> tuple[int, int]:
    """Joins the ends of each edge that is as heavy as `best`, or has half of a vertex's degree.

    Moving a vertex across such an edge makes no cut heavier, and only loses the cut around that
    vertex. So this returns the lightest vertex, with its degree if that is below `best`.
    """
    start, head, capacity = graph
    lightest = 0
    for vertex in range(len(parent)):
        first, end = start[vertex], start[vertex + 1]
        degree = most = _of_arc(capacity, first)
        heaviest = first
        for arc in range(first + 1, end):
            amount = _of_arc(capacity, arc)
            degree += amount
            if amount > most:
                heaviest, most = arc, amount
            if degree >= 2 * best:  # only an edge as heavy as `best` can pass now
                break
        if degree < best:
            lightest, best = vertex, degree
        if 2 * most >= min(degree, 2 * best):
            union(parent, vertex, index(head[heaviest]))
    return lightest, best


@kernel
def scan_unit(capacity: Ints, best: int, buckets: int) -> int:
    """The unit in which `best` fits the buckets. A common factor is best, as it rounds nothing."""
    coarse, factor = (best - 1) // buckets + 1, best
    for amount in capacity:
        rest = amount if amount < best else 0 * amount
        while rest:
            factor, rest = rest, factor % rest
        if factor < coarse or coarse == 1:
            return coarse
    return factor


@kernel
def scan(graph: Adjacency, best: int, unit: int, parent: Ints, signals: Floats) -> None:
    """One maximum-adjacency scan, which joins what no cut below `best` separates.

    It sees capacities rounded down to whole units, so what it proves holds for the true ones too.
    A vertex is queued again whenever its attachment rises, and only its first visit counts.
    """
    start, head, capacity = graph
    threshold = index((best - 1) // unit + 1)
    attachment = np.zeros(len(parent), np.int32)
    mark = np.full(len(parent), _NONE, np.int32)  # a root of its set, once it can rise no more
    # Each bucket is a linked list of entries. Entry b is the empty head of bucket b.
    entries = np.empty((threshold + 1 + len(head) // 2, 2), np.int32)
    front, back = np.arange(threshold + 1), np.arange(threshold + 1)
    used, top = threshold + 1, 0
    vertex = index(np.argmax(start[1:] - start[:-1]))
    for _ in range(len(parent) - 1):
        if stopped(signals):
            return
        attachment[vertex], root = _NONE, find(parent, vertex)
        for arc in range(start[vertex], start[vertex + 1]):
            neighbour = index(head[unsigned(arc)])
            # On most graphs one set soon holds nearly everything, so this test is predictable.
            if mark[unsigned(neighbour)] == root:
                continue
            before = attachment[unsigned(neighbour)]
            if before == _NONE:
                continue
            if before < threshold:
                amount = _of_arc(capacity, arc)
                units = threshold if amount >= best else amount if unit == 1 else amount // unit
                bucket = min(before + index(units), threshold)
                attachment[unsigned(neighbour)] = bucket
                entries[used, 0], entries[back[bucket], 1] = neighbour, used
                back[bucket], top = used, max(top, bucket)
                used += 1
                if bucket < threshold:
                    continue
            union(parent, root, neighbour)
            root = mark[unsigned(neighbour)] = find(parent, root)
        mark[vertex] = root
        while attachment[vertex] == _NONE:
            while front[top] == back[top]:
                top -= 1
            front[top] = entries[front[top], 1]
            vertex = index(entries[front[top], 0])


@kernel
def join_by_short_paths(graph: Adjacency, best: int, parent: Ints, signals: Floats) -> int:
    """Joins neighbours if paths of up to three edges carry `best` between them. Returns its steps.

    This extends Padberg and Rinaldi's test on triangles to the squares of a mesh. The graph must
    have no parallel edges, so that no middle edge is used twice in one direction.
    """
    start, head, capacity = graph
    room = np.zeros(len(parent), capacity.dtype)  # what is left on each edge into `target`
    steps, patience = 0, PATIENCE
    for target in range(len(parent)):
        if patience < 0 or stopped(signals):
            break
        arcs = range(start[target], start[target + 1])
        for direct in arcs:
            source = index(head[direct])
            sparse = max(len(arcs), start[source + 1] - start[source]) <= FEW_ARCS
            if source < target or not sparse or find(parent, source) == find(parent, target):
                continue
            for arc in arcs:
                room[head[arc]] = capacity[arc]
            carried, room[source] = capacity[direct], 0
            for first in range(start[source], start[source + 1]):
                middle = head[first]
                if middle == target or carried >= best:
                    continue
                sent = min(capacity[first], room[middle])
                room[middle] -= sent
                for second in range(
                    start[middle], min(start[middle + 1], start[middle] + FEW_ARCS)
                ):
                    more = min(capacity[first] - sent, capacity[second], room[head[second]])
                    room[head[second]] -= more
                    sent += more
                    steps += 1
                carried += sent
            for arc in arcs:
                room[head[arc]] = 0
            joined = carried >= best and union(parent, source, target)
            patience += FAILURES_PER_JOIN if joined else -1
    return steps


@kernel
def contract(graph: Adjacency, part: Ints, parts: int, best: int) -> Adjacency:
    """The graph on the parts, with parallel edges merged."""
    start, head, capacity = graph
    first, following = np.full(parts, _NONE, np.int32), np.empty(len(part), np.int32)
    for vertex in range(len(part) - 1, -1, -1):
        following[vertex], first[part[vertex]] = first[part[vertex]], vertex
    new_start, new_head = np.zeros(parts + 1, np.int64), np.empty_like(head)
    merged, place = np.empty(len(head), capacity.dtype), np.full(parts, _NONE, np.int32)
    count, narrow = 0, part.astype(np.int32)  # half the size, so more of it stays in the cache
    for tail in range(parts):
        vertex, begun = first[tail], count
        while vertex != _NONE:
            for arc in range(start[vertex], start[vertex + 1]):
                other = unsigned(narrow[unsigned(head[unsigned(arc)])])
                if index(other) == tail:
                    continue
                if place[other] < begun:
                    place[other], new_head[count], merged[count] = count, other, 0
                    count += 1
                at = unsigned(place[other])
                merged[at] = min(merged[at] + _of_arc(capacity, arc), best)
            vertex = following[vertex]
        new_start[tail + 1] = count
    return Adjacency(new_start, new_head[:count], merged[:count])
