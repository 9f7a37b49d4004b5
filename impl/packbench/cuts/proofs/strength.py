"""Proves that the strength reaches a level, by one sweep of `strength.fast` with its moves written.

An arc's residual is its tail's share of the edge, and a part's room is what it could still hold. A
new vertex hands its edges to the earlier parts. If that fills all that it can reach, they merge.
"""

from fractions import Fraction

import numpy as np

from packbench._arrays import Floats, Ints
from packbench._result import Proof
from packbench._runtime.budget import Budget
from packbench._runtime.index import index
from packbench._runtime.jit import helper, lean_kernel, stopped
from packbench.cuts.proofs.attempt import Attempt, Refuted
from packbench.cuts.proofs.network import END, MOVES, STEPS, Moves, Network, Search, find_room, push
from packbench.cuts.proofs.scale import Scale
from packbench.cuts.proofs.turns import Turns, end_turn, next_vertex
from packbench.cuts.proofs.unwinding import unwound
from packbench.instances.graph import Graph
from packbench.structures.union_find import find, set_numbers, union

# Growing one part is quickest, unless spare capacity must travel far: then a shuffle is. So it
# needs a level below this share of the mean, and ends after this many steps. Chosen on meshes.
_AMPLE, _STEPS_PER_EDGE = 0.97, 100


def prove(graph: Graph, scale: Scale, budget: Budget) -> Proof | Refuted | None:
    if not _is_ample(graph, scale) and (proof := unwound(graph, scale, budget)):
        return proof
    part, proof = strong_parts(graph, scale, budget)
    if proof is None or not part.any():
        return proof
    between = scale.amounts(graph).capacity[part[graph.u] != part[graph.v]]
    return Refuted(part, Fraction(sum(between.tolist()), int(part.max())) * scale.unit)


def strong_parts(graph: Graph, scale: Scale, budget: Budget) -> tuple[Ints, Proof | None]:
    """Parts that are as strong as the level, and the proof of that unless a limit stopped it."""
    attempt = Attempt(graph, scale)
    attempt.network.room[:] = -1  # a vertex comes into play in its turn
    joins, spent = np.zeros(graph.n, np.int64), np.empty(2 * graph.m, np.int64)
    growing = _STEPS_PER_EDGE * graph.m if _is_ample(graph, scale) else 0
    proof = None
    if attempt.run(_take_turns, growing, joins, spent, budget.signals):
        proof = attempt.proof("strength shares 1", joins=joins, spent=spent[: joins.sum()])
    return set_numbers(attempt.network.parent), proof


def _is_ample(graph: Graph, scale: Scale) -> bool:
    return bool(scale.level * scale.unit * (graph.n - 1) < _AMPLE * graph.capacity.sum())


@lean_kernel
def _take_turns(
    network: Network,
    search: Search,
    moves: Moves,
    turns: Turns,
    level: int,
    growing: int,
    joins: Ints,
    spent: Ints,
    signals: Floats,
) -> bool:
    """Returns whether it finished. The parts are then in the network."""
    room, counts, listed = network.room, network.counts, 0
    for now in range(len(room)):
        vertex, begun, margin = next_vertex(turns, now, counts[STEPS]), counts[MOVES], 2.0
        room[vertex] = 0
        while True:
            if stopped(signals):
                return False
            reached, closed, has_room = find_room(network, search, vertex, np.inf, margin)
            if has_room:
                push(network, search, moves, vertex, level, False)
            if closed and _are_full(room, search.queue, reached):
                break
            if _is_empty(network, vertex):
                reached = 1
                break
            margin *= 1.5
        if counts[MOVES] > len(moves.arcs):
            return False
        if now == len(room) - 1:
            reached = _all_parts_if_full(network, search.queue, reached)
        moves.in_turn[now] = counts[MOVES] - begun
        joins[now] = _merge(network, search.queue, reached, spent[listed:])
        listed += joins[now]
        room[find(network.parent, vertex)] = level
        if counts[STEPS] < growing:
            end_turn(turns, network, vertex, level)
    return True


@helper
def _are_full(room: Ints, parts: Ints, count: int) -> bool:
    for position in range(1, count):  # noqa: SIM110
        if room[parts[position]] > 0:
            return False
    return True


@helper
def _is_empty(network: Network, vertex: int) -> bool:
    arc = network.first[vertex]
    while arc != END and network.residual[arc] == 0:
        arc = index(network.following[arc])
    return arc == END


@helper
def _all_parts_if_full(network: Network, parts: Ints, reached: int) -> int:
    """Parts that were filled exactly need not have met. The last vertex joins them if it can."""
    for vertex in range(len(parts)):
        if network.parent[vertex] < 0 and network.room[vertex] > 0:
            return reached
    count = 1
    for vertex in range(len(parts)):
        if network.parent[vertex] < 0 and vertex != parts[0]:
            parts[count], count = vertex, count + 1
    return count


@helper
def _merge(network: Network, parts: Ints, count: int, spent: Ints) -> int:
    """Joins the new vertex, `parts[0]`, with the others. Returns how many shares they held."""
    _, _, following, residual, _, _, _, first, _, parent, _ = network
    listed = 0
    for position in range(1, count):
        arc = first[parts[position]]
        while arc != END:
            if residual[arc] > 0:
                spent[listed], listed = arc, listed + 1
            arc = index(following[arc])
        union(parent, parts[0], parts[position])
    if count > 1:
        first[find(parent, parts[0])] = END
    return listed
