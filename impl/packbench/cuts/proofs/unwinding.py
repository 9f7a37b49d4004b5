"""Writes a strength's proof backwards, for a mesh with almost no capacity to spare.

The last turn of a proof ends with a level on every vertex but one, the root. One maximum flow finds
such shares. The vertices then leave, nearest to the root first. Each passes on all that it holds,
and leaves room for its neighbours, so the next one seldom has to look far. Going forwards, the same
room would lie all over the mesh.
"""

import numpy as np

from packbench._arrays import Floats, Ints
from packbench._result import Proof
from packbench._runtime.budget import Budget
from packbench._runtime.index import index
from packbench._runtime.jit import lean_kernel, stopped
from packbench.cuts.edges import usable_edges
from packbench.cuts.orientation.push_relabel import HEAD, Orientation, balance, in_halves, lay_out
from packbench.cuts.proofs.attempt import Attempt
from packbench.cuts.proofs.network import (
    MOVES,
    STEPS,
    Moves,
    Network,
    Search,
    enlist,
    find_room,
    push,
)
from packbench.cuts.proofs.scale import Scale
from packbench.cuts.surroundings import order_if_deep, thick_and_thin
from packbench.instances.graph import Graph

_STEPS_PER_EDGE = 2000  # after which it gives up. Not tuned


def unwound(graph: Graph, scale: Scale, budget: Budget) -> Proof | None:
    """None if the graph is no mesh, or these shares do not lead to a proof. Others still may."""
    edges = usable_edges(graph)
    if scale.level * graph.m >= 2**62 or scale.digits > 1 or order_if_deep(edges) is None:
        return None
    attempt = Attempt(graph, scale)
    network, moves, usable = attempt.network, attempt.moves, np.flatnonzero(graph.usable)
    layout = lay_out(graph.n, graph.u[usable], graph.v[usable], thick_and_thin(edges)[0])
    orientation = in_halves(layout, network.capacity[usable], scale.level)
    if balance(orientation, budget)[0].any() or budget.expired():
        return None
    edge = usable[layout.edge]
    arc = 2 * edge + (layout.number[graph.u[edge]] == layout.arcs[:, HEAD])
    network.residual[arc] = _without_surplus(orientation)
    spent = network.leaving[: network.start[-1]]
    spent = spent[network.residual[spent] > 0]

    order, allowed = np.argsort(layout.number), _STEPS_PER_EDGE * graph.m
    if not _leave(network, attempt.search, moves, order, spent, allowed, budget.signals):
        return None
    made = network.counts[MOVES]
    moves.arcs[:made], moves.amounts[:made] = (
        moves.arcs[:made][::-1] ^ 1,
        moves.amounts[:made][::-1],
    )
    moves.in_turn[:], attempt.turns.order[:] = moves.in_turn[::-1], order[::-1]
    joins = np.append(np.zeros(graph.n - 1, np.int64), len(spent))
    return attempt.proof("strength shares 1", joins=joins, spent=spent)


def _without_surplus(orientation: Orientation) -> Ints:
    """Each vertex keeps exactly the level, in the shares that lead nearest to the root."""
    (start, arcs, _, _), held, level = orientation
    tail = np.arange(len(start) - 1).repeat(np.diff(start))
    order = np.lexsort((arcs[:, HEAD], tail))
    before = held[order].cumsum() - held[order]
    kept = np.empty_like(held)
    kept[order] = (level - (before - before[start[tail]])).clip(0, held[order])
    return kept


@lean_kernel
def _leave(
    network: Network,
    search: Search,
    moves: Moves,
    order: Ints,
    shares: Ints,
    allowed: int,
    signals: Floats,
) -> bool:
    """Whether all could leave. Turn k takes back the edges of vertex k, and empties the next."""
    _, tails, following, residual, leaving, start, opened, first, room, _, counts = network
    for arc in shares:
        enlist(following, first, index(tails[arc]), index(arc))
        opened[tails[arc]] = True
    for now in range(len(order) - 1):
        vertex, begun = order[now], counts[MOVES]
        room[vertex] = -1
        for arc in leaving[start[vertex] : start[vertex + 1]]:
            back = arc ^ 1
            if residual[back] > 0 and room[tails[back]] >= 0:
                room[tails[back]] += residual[back]
                if counts[MOVES] < len(moves.arcs):
                    moves.arcs[counts[MOVES]], moves.amounts[counts[MOVES]] = back, residual[back]
                counts[MOVES] += 1
                residual[back] = 0
        vertex, need, margin = order[now + 1], 0, 1.0
        for arc in leaving[start[vertex] : start[vertex + 1]]:
            need += residual[arc]
        while need > 0:
            if not find_room(network, search, vertex, float(need), margin)[2] or stopped(signals):
                return False
            need, margin = push(network, search, moves, vertex, need, True), 2 * margin
        if counts[MOVES] > len(moves.arcs) or counts[STEPS] > allowed:
            return False
        moves.in_turn[now] = counts[MOVES] - begun
    return True
