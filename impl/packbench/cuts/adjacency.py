"""A graph as a list of arcs for each vertex."""

from typing import NamedTuple

import numpy as np

from packbench._arrays import Ints
from packbench._runtime.index import unsigned
from packbench._runtime.jit import kernel


class Adjacency(NamedTuple):
    start: Ints  # the arcs of vertex v are start[v] to start[v + 1] - 1
    head: Ints
    capacity: Ints  # for each arc, or a single one for all, which saves most of the memory


@kernel
def adjacency(n: int, u: Ints, v: Ints, capacity: Ints) -> Adjacency:
    start = np.zeros(n + 2, np.int64)
    for edge in range(len(u)):
        start[unsigned(u[edge] + 2)] += 1
        start[unsigned(v[edge] + 2)] += 1
    for vertex in range(n):
        start[vertex + 2] += start[vertex + 1]
    head, varied = np.empty(2 * len(u), np.int32), len(capacity) > 1
    amount = np.empty(len(head), capacity.dtype) if varied else capacity
    for edge in range(len(u)):
        for tail, other in ((u[edge], v[edge]), (v[edge], u[edge])):
            arc = unsigned(start[unsigned(tail + 1)])
            start[unsigned(tail + 1)] += 1
            head[arc] = other
            if varied:
                amount[arc] = capacity[edge]
    return Adjacency(start[: n + 1], head, amount)
