"""A residual network that writes down every move of its flow.

Arc 2e runs from `u[e]` to `v[e]`, and arc 2e + 1 runs back. `room` is what a part can still absorb,
and is negative for a vertex that is out of play. A vertex is opened when a search first scans it:
its arcs to the vertices in play then get their capacity. Every arc with residual is on the linked
list of its tail's part, and spent arcs leave the list when a search passes them.

The solvers' own network forgets how its flow came about, so it cannot serve. Amounts are int64, or
Python's own when the kernels run uncompiled.
"""

from typing import NamedTuple

import numpy as np

from packbench._arrays import Bools, Ints
from packbench._runtime.index import index, unsigned
from packbench._runtime.jit import helper, inner_loop, lean_kernel
from packbench.structures.union_find import find

END, _UNLISTED = -1, -2
MOVES, STEPS, _DEEPEST = range(3)  # the entries of `counts`


class Network(NamedTuple):
    capacity: Ints  # by edge
    tails: Ints  # by arc
    following: Ints
    residual: Ints
    leaving: Ints  # the arcs of vertex x are leaving[start[x] : start[x + 1]]
    start: Ints  # by vertex
    opened: Bools
    first: Ints
    room: Ints
    parent: Ints
    counts: Ints


class Search(NamedTuple):
    queue: Ints  # the parts that the last search reached
    depth: Ints  # by part, counted from above every earlier search
    cursor: Ints
    path: Ints  # by depth: the arc that led there, what it offered and what is left of that
    offered: Ints
    left: Ints


class Moves(NamedTuple):
    """A part passes on before it receives, so that it is within its room after every move."""

    arcs: Ints
    amounts: Ints
    in_turn: Ints  # how many each turn has


def closed_network(u: Ints, v: Ints, capacity: Ints, n: int) -> tuple[Network, Search]:
    """No vertex is open yet, and none has room."""
    arcs = 2 * len(u)
    tails, leaving, following = np.empty((3, arcs), np.int32)
    tails[0::2], tails[1::2], following[:] = u, v, _UNLISTED
    start, (first, parent) = np.zeros(n + 2, np.int64), np.full((2, n), -1, np.int64)
    _sort_by_tail(tails, capacity > 0, start, leaving)
    room, offered, left = np.zeros((3, n), capacity.dtype)
    residual, opened, counts = (
        np.zeros(arcs, capacity.dtype),
        np.zeros(n, bool),
        np.zeros(3, np.int64),
    )
    network = Network(
        capacity,
        tails,
        following,
        residual,
        leaving,
        start[:-1],
        opened,
        first,
        room,
        parent,
        counts,
    )
    queue, depth, cursor, path = np.zeros((4, n), np.int64)
    return network, Search(queue, depth, cursor, path, offered, left)


@lean_kernel
def _sort_by_tail(tails: Ints, usable: Bools, start: Ints, leaving: Ints) -> None:
    for arc in range(len(tails)):
        start[unsigned(tails[arc] + 2)] += usable[unsigned(arc >> 1)]
    for vertex in range(2, len(start)):
        start[vertex] += start[vertex - 1]
    for arc in range(len(tails)):
        if usable[unsigned(arc >> 1)]:
            tail = unsigned(tails[arc] + 1)
            leaving[unsigned(start[tail])] = arc
            start[tail] += 1


@inner_loop
def enlist(following: Ints, first: Ints, part: int, arc: int) -> None:
    """Call this when an arc gains residual."""
    if following[arc] == _UNLISTED:
        following[arc], first[part] = first[part], arc


@helper
def find_room(
    network: Network, search: Search, source: int, need: float, margin: float
) -> tuple[int, bool, bool]:
    """Searches breadth first for `margin` times what the source needs to send, or can send.

    Returns how many parts it reached, whether no arc leaves them, and whether any has room.
    """
    capacity, tails, following, residual, leaving, start, opened, first, room, parent, counts = (
        network
    )
    queue, depth, cursor, _, _, _ = search
    base = depth[source] = counts[_DEEPEST] + 2
    queue[0], reached, scanned = source, 1, 0
    found = wanted = 0.0
    arc = index(END)
    while scanned < reached and found <= margin * min(wanted, need):
        tail, before = queue[scanned], index(END)
        if not opened[tail]:
            opened[tail] = True
            for place in range(start[tail], start[tail + 1]):
                arc = index(leaving[place])
                if room[tails[arc ^ 1]] >= 0:
                    residual[arc] += capacity[arc >> 1]
                    enlist(following, first, tail, arc)
        arc = first[tail]
        while arc != END and (tail == source or found <= margin * min(wanted, need)):
            counts[STEPS] += 1
            after = index(following[arc])
            if residual[arc] > 0 and room[tails[arc ^ 1]] >= 0:
                before, head = arc, find(parent, index(tails[arc ^ 1]))
                if tail == source:
                    wanted += residual[arc]
                if depth[head] < base:
                    depth[head], cursor[head], queue[reached] = depth[tail] + 1, END, head
                    reached += 1
                    found += min(room[head], residual[arc])
                elif depth[head] > depth[tail] and room[head] > residual[arc]:
                    found += residual[arc]
            elif before == END:
                first[tail], following[arc] = after, _UNLISTED
            else:
                following[before], following[arc] = after, _UNLISTED
            arc = after
        cursor[tail] = first[tail]
        scanned += 1
    counts[_DEEPEST] = depth[queue[reached - 1]]
    return reached, scanned == reached and arc == END, found > 0


@helper
def push(
    network: Network, search: Search, moves: Moves, source: int, most: int, in_all: bool
) -> int:
    """One blocking flow after `find_room`. It sends `most` on each arc, or `in_all`, at most.

    Returns what is left of `most`. Moves that the log has no place for are only counted.
    """
    _, tails, following, residual, _, _, _, first, room, parent, counts = network
    _, depth, cursor, path, offered, left = search
    tail, at = source, 0
    left[0] = most
    while True:
        arc = cursor[tail]
        counts[STEPS] += 1
        if arc != END and left[at] > 0:
            head = find(parent, index(tails[arc ^ 1]))
            is_open = room[head] > 0 or cursor[head] != END
            if residual[arc] > 0 and depth[head] == depth[tail] + 1 and is_open:
                offer = min(residual[arc], left[at])
                absorbed = min(offer, room[head])
                room[head] -= absorbed
                tail, at = head, at + 1
                path[at], offered[at], left[at] = arc, offer, offer - absorbed
            else:
                cursor[tail] = following[arc]
            continue
        if at == 0:
            return left[0]
        arc, moved = path[at], offered[at] - left[at]
        if moved > 0:
            residual[arc] -= moved
            residual[arc ^ 1] += moved
            enlist(following, first, tail, arc ^ 1)
            if counts[MOVES] < len(moves.arcs):
                moves.arcs[counts[MOVES]], moves.amounts[counts[MOVES]] = arc, moved
            counts[MOVES] += 1
        tail, at = find(parent, index(tails[arc])), at - 1
        if at > 0 or in_all:
            left[at] -= moved
