"""A round of `fast`, after contracting large sets that are at least as strong as its level.

On a mesh, a round spends its time on finding such sets vertex by vertex. An orientation finds one
at once: drop the vertices that cannot hold the level, and test whether the rest can send it to a
root. No partition that a round looks for needs to split a set that passes.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from packbench._arrays import Ints
from packbench._runtime.budget import Budget
from packbench.cuts.edges import Amounts, Edges
from packbench.cuts.orientation.connectivity import stranded
from packbench.cuts.orientation.push_relabel import balance, in_halves, lay_out
from packbench.cuts.strength import fast
from packbench.cuts.surroundings import SPARSE
from packbench.structures.flow_network import STEPS, FlowNetwork

# Smaller sets are left to the round. Not tuned.
_LARGE = 1000
# So are sets whose capacities deviate by more than this share of their mean. The round is quick
# there, and test after test would fail on another small set. Chosen on three families.
_SPREAD = 0.75
# A round's tests end once they have looked at this many times its edges. Chosen on two meshes.
_PASSES = 5


def sweep(edges: Edges, amounts: Amounts, budget: Budget) -> FlowNetwork:
    capacity = amounts.capacity
    if edges.n < _LARGE or capacity.dtype == object or capacity.sum(dtype=np.float64) >= 2**62:
        return fast.sweep(edges, amounts, budget)
    leader, stats = np.arange(edges.n), Counter[str]()
    for members in _strong_sets(edges, amounts, stats, budget):
        leader[members] = members[0]
    between = leader[edges.u] != leader[edges.v]
    rest = edges._replace(u=leader[edges.u[between]], v=leader[edges.v[between]])
    network = fast.sweep(rest, amounts._replace(capacity=capacity[between]), budget)
    merged = np.flatnonzero(leader != np.arange(edges.n))
    network.parent[merged] = leader[merged]  # they had no edges, so they are still alone
    network.counts[STEPS] += stats["operations"]
    return network


def _strong_sets(
    edges: Edges, amounts: Amounts, stats: Counter[str], budget: Budget
) -> Iterator[Ints]:
    """Disjoint sets of vertices, each at least as strong as its level."""
    waiting = _large_components(np.arange(edges.n), edges.u, edges.v, amounts.capacity)
    allowed, random = _PASSES * len(edges.u), np.random.RandomState(0)
    level = np.broadcast_to(amounts.level, edges.n)
    while waiting and allowed > 0 and not budget.expired():
        members, u, v, capacity = waiting.pop()
        if len(u) < SPARSE * len(members) or capacity.std() > _SPREAD * capacity.mean():
            continue
        allowed -= len(u)
        layout = lay_out(len(members), u, v, random.randint(len(members)))
        orientation = in_halves(layout, capacity, int(level[members[0]]))
        weak, steps = balance(orientation, budget)
        stats["operations"] += steps
        if weak.any():
            kept = ~(weak[u] | weak[v])
        else:
            weak = stranded(orientation, stats, budget)
            kept = weak[u] == weak[v]
        if weak.any():
            waiting += _large_components(members, u[kept], v[kept], capacity[kept])
        else:
            yield members


def _large_components(
    members: Ints, u: Ints, v: Ints, capacity: Ints
) -> list[tuple[Ints, Ints, Ints, Ints]]:
    """The members and the edges of each, whose ends are positions among its members."""
    links = coo_array((np.ones(len(u), bool), (u, v)), shape=(len(members), len(members)))
    component, found = connected_components(links, directed=False)[1], []
    for large in np.flatnonzero(np.bincount(component) >= _LARGE):
        inside = component == large
        position, own = np.cumsum(inside) - 1, inside[u]
        found.append((members[inside], position[u[own]], position[v[own]], capacity[own]))
    return found
