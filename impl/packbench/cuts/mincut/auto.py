"""The minimum cut by contraction while that pays, and then by one flow.

A round applies the local tests and one scan. If that gains little, the next one tries short paths.

Both stall on regular graphs. There, each vertex in turn tries to send the best cut's value to the
vertices before it, and fails only across a lighter cut. Old flow runs between those sinks, so it
adds nothing across the cuts that are left and may stay. In a shuffled order the nearest sinks are
about `n / sinks` vertices away.
"""

from collections import Counter
from fractions import Fraction
from typing import Any

import numpy as np

from packbench._arrays import Bools, Floats, Ints
from packbench._runtime.budget import Budget
from packbench._runtime.jit import kernel, stopped
from packbench.cuts.adjacency import Adjacency, adjacency
from packbench.cuts.edges import Amounts, Edges, flow_counts, for_amounts, visiting_order
from packbench.cuts.mincut import parameters, reductions
from packbench.cuts.mincut.search import Lightest, lightest_cut, no_counts
from packbench.structures.flow_network import (
    END,
    FIRST,
    HEAD,
    NEXT,
    REVERSE,
    UNLISTED,
    FlowNetwork,
    drain,
    enlist,
    fill_arcs,
    flow_network,
)
from packbench.structures.union_find import set_numbers

# A cut below the level if there is one, the lower of the two, and whether the search finished.
_Found = tuple[Bools | None, int, bool]


def solve(edges: Edges, eps: float, budget: Budget) -> Lightest:
    if edges.capacity.min() < edges.capacity.max():
        return lightest_cut(edges, _search, budget)
    # With equal capacities it is enough to count edges, which spares several passes over them.
    each, stats = Fraction(edges.capacity[0]), no_counts()
    graph = adjacency(edges.n, edges.u, edges.v, np.ones(1, np.int64))
    degree = np.diff(graph.start)
    side, count = np.arange(edges.n) == degree.argmin(), int(degree.min())
    budget.prepared(wind_down=2.5)
    finished = count == 1
    if not finished and not budget.expired():
        amounts = Amounts(graph.capacity, count, each, rounded=False)
        lighter, count, finished = _contract(graph, amounts, stats, budget)
        side = side if lighter is None else lighter
    return Lightest(side, count * each, count * each if finished else each, stats, finished)


def _search(
    edges: Edges, amounts: Amounts, stats: Counter[str], budget: Budget
) -> tuple[Bools | None, Fraction]:
    graph = for_amounts(adjacency, amounts)(edges.n, edges.u, edges.v, amounts.capacity)
    side, _, finished = _contract(graph, amounts, stats, budget)
    return side, Fraction(finished)


def _contract(graph: Adjacency, amounts: Amounts, stats: Counter[str], budget: Budget) -> _Found:
    def run(step: Any, *arguments: Any) -> Any:
        return for_amounts(step, amounts)(*arguments)

    n, best, side = len(graph.start) - 1, amounts.level, None
    by_paths, patience = False, parameters.SLOW_SCANS
    member: Ints = np.arange(n)
    while by_paths or patience > 0:
        stats.update(operations=n + len(graph.head), iterations=1)
        parent = np.full(n, -1, np.int64)
        if by_paths:
            steps = run(reductions.join_by_short_paths, graph, best, parent, budget.signals)
        else:
            vertex, degree = run(reductions.apply_local_tests, graph, best, parent)
            if degree < best:
                best, side = degree, member == vertex
            buckets = parameters.BUCKETS_PER_ARC * len(graph.head) // n
            unit = run(reductions.scan_unit, graph.capacity, best, buckets)
            run(reductions.scan, graph, best, unit, parent, budget.signals)
            steps = 2 * (n + len(graph.head))
        stats["operations"] += steps
        if budget.expired():
            return side, best, False
        part = set_numbers(parent)
        parts = int(part.max()) + 1
        if parts == 1:
            return side, best, True
        if parts < n or not by_paths:
            graph, member = run(reductions.contract, graph, part, parts, best), part[member]
        slow = parts > parameters.SLOW * n
        if by_paths:
            patience += not slow
        elif slow:
            patience = 0 if parts > parameters.STALLED * n else patience - 1
        n, by_paths = parts, slow and not by_paths
    tail = np.repeat(np.arange(n), np.diff(graph.start))
    once = tail < graph.head
    capacity: Any = graph.capacity[once]
    rest = Edges(n, tail[once], graph.head[once].astype(np.int64), capacity, True)
    lighter, best, finished = _flow(
        rest, amounts._replace(capacity=capacity, level=best), stats, budget
    )
    return side if lighter is None else lighter[member], best, finished


def _flow(edges: Edges, amounts: Amounts, stats: Counter[str], budget: Budget) -> _Found:
    # One more edge comes from a source, vertex n, and is moved to each vertex in its turn.
    u, v = np.append(edges.u, edges.n), np.append(edges.v, 0)
    network, forward = flow_network(u, v, edges.n + 1, amounts.capacity.dtype)
    for arcs in (forward[:-1], network.arcs[forward[:-1], REVERSE]):
        for_amounts(fill_arcs, amounts)(network, arcs.astype(np.int64), amounts.capacity)
    members = np.empty(edges.n, np.int64)
    separate = for_amounts(_separate_each, amounts)
    order = visiting_order(edges, hubs_first=True)
    size, best = separate(network, forward[-1], amounts.level, order, members, budget.signals)
    stats.update(flow_counts(network, edges), iterations=1)
    side = np.zeros(edges.n, bool)
    side[members[:size]] = True
    return side if size else None, best, not budget.expired()


@kernel
def _separate_each(
    network: FlowNetwork, supply: int, best: int, order: Ints, members: Ints, signals: Floats
) -> tuple[int, int]:
    """Writes a side of the lightest cut below `best` to `members`. Returns its size and the cut."""
    arcs, residual, nodes, sink_residual, _, queue, _, _, _ = network
    source, back, size = len(order), arcs[supply, REVERSE], 0
    sink_residual[order[0]], nodes[order[0], FIRST] = best, END
    for vertex in order[1:]:
        if stopped(signals):
            break
        arcs[supply, HEAD], residual[supply] = vertex, best
        arcs[back, NEXT], residual[back] = UNLISTED, 0
        enlist(arcs, nodes, source, supply)
        reached = drain(network, source, True, signals)
        if reached > 0 and residual[supply] > 0:
            best, size = best - residual[supply], reached - 1
            for position in range(size):
                members[position] = queue[position + 1]
        sink_residual[vertex], nodes[vertex, FIRST] = best, END
    return size, best
