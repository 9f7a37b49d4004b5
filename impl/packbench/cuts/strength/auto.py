"""The rounds of `fast`, with three shortcuts on graphs of large diameter.

A round is slow on a mesh if its level is close to the mean, since spare capacity must then cross
the whole graph. The weakest partition often lies in a thin corner, so that is solved first. At a
level well below the mean, vertices are best added breadth first: one large part forms at once, and
takes in each new vertex after a short search. Otherwise one maximum flow moves all spare capacity
at once, and the orientation that it leaves usually proves the level.
"""

from collections import Counter
from fractions import Fraction

from packbench._arrays import Ints
from packbench._runtime.budget import Budget
from packbench.cuts.edges import Amounts, Edges
from packbench.cuts.orientation.connectivity import reaches_root
from packbench.cuts.orientation.thinnest import in_whole_units, thinnest
from packbench.cuts.strength import fast, parameters, strong_sets
from packbench.cuts.strength.newton import Weakest, descend, no_counts, plain_start
from packbench.cuts.surroundings import each_apart, order_if_deep, thick_and_thin
from packbench.structures.flow_network import STEPS, FlowNetwork


def solve(edges: Edges, eps: float, budget: Budget) -> Weakest:
    order = order_if_deep(edges)
    if order is None:
        return fast.solve(edges, eps, budget)

    def sweep(rest: Edges, amounts: Amounts, budget: Budget) -> FlowNetwork:
        if not _is_ample(rest, float(amounts.level * amounts.unit)):
            return strong_sets.sweep(rest, amounts, budget)
        return _sweep_or_shuffle(
            rest, amounts, order if rest is edges else order_if_deep(rest), budget
        )

    start, stats = plain_start(edges), Counter[str]()
    if not _is_ample(edges, float(level := edges.contract(start).ratio())):
        part = each_apart(thick_and_thin(edges)[1])
        corner = fast.solve(edges.contract(part), eps, budget)
        stats = corner.stats
        if corner.ratio < level:
            start, level = corner.partition[part], corner.ratio
    scarce = not _is_ample(edges, float(level)) and not budget.expired()
    if scarce and (whole := in_whole_units(edges, level)):
        counted, unit = whole
        oriented = _by_orientation(counted, start, level / unit, budget)
        start = oriented.partition
        stats.update(oriented.stats)
        if oriented.finished:
            return Weakest(start, oriented.ratio * unit, oriented.ratio * unit, stats, True)
    found = descend(edges, start, sweep, budget)
    found.stats.update(stats)
    return found


def _is_ample(edges: Edges, level: float) -> bool:
    return bool(level * (edges.n - 1) <= parameters.AMPLE * edges.capacity.sum())


def _by_orientation(edges: Edges, start: Ints, level: Fraction, budget: Budget) -> Weakest:
    """Finished if no partition is weaker than the best one of single vertices and a rest."""
    found = thinnest(edges, level, 1, budget)
    stats, lower_bound = no_counts(), Fraction(0)
    stats.update(found.stats)
    if reaches_root(found.orientation, stats, budget):
        lower_bound = found.ratio
    partition = start if found.partition is None else found.partition
    return Weakest(partition, found.ratio, lower_bound, stats, finished=lower_bound > 0)


def _sweep_or_shuffle(
    edges: Edges, amounts: Amounts, order: Ints | None, budget: Budget
) -> FlowNetwork:
    """Tries the order, and starts again in a shuffled one if its searches prove long."""
    wasted = 0
    if order is not None:
        allowed = parameters.STEPS_PER_EDGE * len(edges.u)
        network = fast.sweep_in_order(edges, amounts, order, allowed, budget)
        wasted = network.counts[STEPS]
        if wasted <= allowed or budget.expired():
            return network
    network = strong_sets.sweep(edges, amounts, budget)
    network.counts[STEPS] += wasted
    return network
