"""Tells meshes from well-mixed graphs, and finds where a graph is thin or thick."""

import math
from typing import NamedTuple

import numpy as np

from packbench._arrays import Bools, Ints
from packbench._runtime.jit import kernel
from packbench.cuts.adjacency import Adjacency, adjacency
from packbench.cuts.edges import Edges

# The share of the vertices that count as thin. Chosen on two finite element meshes.
_THIN_SHARE = 0.02
# A hub has more than this many times the median degree. Not tuned.
_HUB = 4
# These five were chosen on two finite element meshes, and checked on the graph families.
# Below this many vertices, a plain method is done before one for meshes could pay.
FEW_VERTICES = 1000
# With fewer edges than this for each vertex, as in a tree or a cycle, it is the quickest too.
SPARSE = 1.1
# The same goes for a ladder, with few vertices in a breadth-first layer and few edges for each.
NARROW, LADDER = 5, 1.6
# A graph is deep if a breadth-first search goes this many times further than log2 of its vertices.
DEEP = 1.5


class Layers(NamedTuple):
    order: Ints  # breadth first, from the vertex with most edges
    depth: int


def layers(edges: Edges) -> Layers:
    """The graph must be connected."""
    return Layers(*_breadth_first(adjacency(edges.n, edges.u, edges.v, np.ones(1, np.int64))))


def order_if_deep(edges: Edges) -> Ints | None:
    """The breadth-first order of a mesh, and None for any other graph."""
    if edges.n < FEW_VERTICES or len(edges.u) < SPARSE * edges.n:
        return None
    order, depth = layers(edges)
    if edges.n <= NARROW * depth and len(edges.u) < LADDER * edges.n:
        return None
    return order if depth >= DEEP * math.log2(edges.n) else None


def thick_and_thin(edges: Edges) -> tuple[int, Bools]:
    """A heavy vertex; and those in the thinnest surroundings, with their neighbours."""
    n, u, v = edges.n, edges.u, edges.v
    degree, count = edges.degrees(), np.bincount(u, minlength=n) + np.bincount(v, minlength=n)
    around = degree + (np.bincount(u, degree[v], n) + np.bincount(v, degree[u], n)) / count
    few, thin = math.ceil(_THIN_SHARE * n), np.zeros(n, bool)
    thin[np.argpartition(around, few)[:few]] = True
    touched = thin[u] | thin[v]
    thin[u[touched]] = thin[v[touched]] = True
    # A hub is best. But a mesh's heaviest vertex often lies at its rim, so there chance decides.
    typical, heavy, most = np.quantile(degree, [0.5, 0.9, 1], method="higher")
    heavy_enough = np.flatnonzero(degree >= (most if most > _HUB * typical else heavy))
    thick = int(np.random.RandomState(0).choice(heavy_enough))
    thin[thick] = False
    return thick, thin


def each_apart(chosen: Bools) -> Ints:
    """The partition with a part for each chosen vertex, and part 0 for all others."""
    return np.where(chosen, np.cumsum(chosen), 0)


@kernel
def _breadth_first(graph: Adjacency) -> tuple[Ints, int]:
    """The vertices of a connected graph from the one with most edges, and the last one's depth."""
    start, head, _ = graph
    n = len(start) - 1
    order, depth = np.empty(n, np.int64), np.full(n, -1, np.int32)
    order[0] = np.argmax(start[1:] - start[:-1])
    depth[order[0]], reached = 0, 1
    for vertex in order:
        if reached == n:
            break
        for arc in range(start[vertex], start[vertex + 1]):
            if depth[head[arc]] < 0:
                depth[head[arc]], order[reached] = depth[vertex] + 1, head[arc]
                reached += 1
    return order, depth[order[-1]]
