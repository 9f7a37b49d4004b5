"""The quickest way to a certified packing: contraction, splitting off, and two greedy methods."""

import math
from fractions import Fraction

import numpy as np

from packbench._arrays import Floats, Ints
from packbench._result import relative_gap
from packbench._runtime.budget import Budget
from packbench._runtime.random import shuffle
from packbench.cuts.edges import Edges, all_integer
from packbench.cuts.mincut import auto as mincut
from packbench.cuts.orientation.thinnest import thinnest
from packbench.cuts.surroundings import DEEP, layers
from packbench.trees.auto.arborescences import pack_arborescences
from packbench.trees.auto.greedy_run import GreedyRun
from packbench.trees.auto.parameters import (
    AMPLE,
    CLOSE,
    CLOSE_RUNS,
    DENSE,
    EPS_MARGIN,
    FEW_EDGES,
    FINENESSES,
    FIRST_FINENESS,
    LEAF_PRICE,
    LEAF_THRESHOLD,
    LEARNING_RATE,
    LEVEL_SLACK,
    MANY_TREES,
    MAX_COPIED_EDGES,
    MAX_COPIES_OF_EDGE,
    NARROW,
    NEAR_MISS,
    NOTABLE_DROP,
    PRICE_RANGE,
    REFINEMENT,
    SHUFFLE_BLOCK,
    SMALL_PART,
    SPREAD,
    SPREAD_RUNS,
    WIND_DOWN,
)
from packbench.trees.auto.splitting_off import disjoint_trees
from packbench.trees.contraction import (
    Contraction,
    contract,
    degrees,
    expand,
    uncontracted,
    vertex_bound,
)
from packbench.trees.network import (
    Bound,
    Network,
    roughly_ascending,
    spanning_forest,
    tighter,
    tree_bound,
)
from packbench.trees.packing import BoundedPacking, Packing, Recorder, single_tree


def solve(network: Network, eps: float, budget: Budget) -> BoundedPacking:
    search = _Search(network, eps, budget)
    budget.prepared(wind_down=WIND_DOWN)
    if search.unfinished() and network.capacity.max() == network.capacity.min() < search.goal:
        search.split()  # only parallel edges could be contracted, and finding them is slow
    search.contract()
    if search.unfinished() and np.ptp(search.state.core.capacity) > 0:
        core = search.state.core
        search.bound = tighter(search.bound, search.state.lifted(tree_bound(core, _widest(core))))
        search.contract()
    while search.unfinished():
        search.split()
        if search.unfinished():
            search.orient()
        if search.unfinished():
            search.run_greedy()
            search.contract()
    return BoundedPacking(search.packing(), search.bound, search.stats)


class _Search:
    """The best packing and the best bound so far, and what failed runs have taught."""

    def __init__(self, network: Network, eps: float, budget: Budget) -> None:
        self.stats = {"operations": network.m, "iterations": 0, "phases": 0, "attempts": 0}
        self._network, self._budget = network, budget
        self._share = 1 - eps * (1 - EPS_MARGIN)
        self.state, self.bound = uncontracted(network), vertex_bound(network)
        self._contracted_at = self._split_at = self._oriented_at = math.inf
        self._value = 0.0
        self._best: tuple[Contraction, Recorder] | None = None
        self._fineness = FIRST_FINENESS
        self._prices: Floats = np.zeros(network.m)

    @property
    def goal(self) -> float:
        return self._share * self.bound.value

    def unfinished(self) -> bool:
        self._budget.report(relative_gap(self._value, self.bound.value))
        reached = self.state.core.n == 1 or self._value >= self.goal
        return not reached and not self._budget.expired()

    def contract(self) -> None:
        if self.bound.value < NOTABLE_DROP * self._contracted_at and self.unfinished():
            vertices = self.state.core.n
            self.state, self.bound = contract(self.state, self.bound, self._share, self._budget)
            if self.state.core.n < vertices:
                self._split_at = math.inf
            self._contracted_at = self.bound.value

    def split(self) -> None:
        """Tries disjoint trees on a few copies of each edge, if capacities are about equal."""
        n, u, v, capacity = core = self.state.core
        least, bound, runs = float(capacity.min()), self.bound.value, self.stats["attempts"]
        ample = least * core.m > AMPLE * bound * (n - 1)
        if bound >= self._split_at or (ample and runs == 0):
            return
        self._split_at = bound
        for copies in range(1, min(MAX_COPIES_OF_EDGE, max(1, MAX_COPIED_EDGES // core.m)) + 1):
            weight = least / copies
            count = math.ceil(self._share * bound / weight)
            if count * weight <= bound * (1 + 1e-12) and count * (n - 1) <= copies * core.m:
                if copies > 1 and _is_large_mesh(core):
                    return
                ends = np.tile(u, copies), np.tile(v, copies)
                trees = disjoint_trees(n, *ends, count, self._budget.signals)
                self.stats["operations"] += 6 * copies * core.m
                if trees is not None:
                    recorder = Recorder(n, core.m)
                    edges = trees % np.int32(core.m) if copies > 1 else trees
                    recorder.add(edges, np.full(count, weight))
                    self.stats["iterations"] += count
                    self._value, self._best = count * weight, (self.state, recorder)
                return

    def orient(self) -> None:
        """Shares the edges out among the vertices, and packs arborescences within the shares."""
        core, bound = self.state.core, self.bound.value
        if core.m < FEW_EDGES or bound >= NOTABLE_DROP * self._oriented_at:
            return
        if bound * core.m > MANY_TREES * core.capacity.sum() or self._greedy_is_promising():
            return
        edges = _as_edges(core)
        if self._second_largest_part() > SMALL_PART or self._cut_lowers_bound(edges):
            return
        self._oriented_at = bound
        if self.unfinished() and core.n >= NARROW * layers(edges).depth:
            self._pack_arborescences(edges)

    def _greedy_is_promising(self) -> bool:
        """It is worst with equal capacities, little to spare, and vertices that lack half edges."""
        core, bound = self.state.core, self.bound.value
        if self._fineness > FIRST_FINENESS:
            close = relative_gap(self._value, bound) < CLOSE * (1 - self._share)
            spread = core.capacity.max() > SPREAD * core.capacity.min()
            return self.stats["attempts"] < (CLOSE_RUNS if close else SPREAD_RUNS if spread else 1)
        ample = core.capacity.sum() > AMPLE * bound * (core.n - 1)
        return bool(ample or np.ptp(core.capacity) > 0 or degrees(core).min() >= 2 * self.goal)

    def _second_largest_part(self) -> int:
        """In vertices of the core. Arborescences waste the few edges between large parts."""
        part = np.empty(self.state.core.n, np.int64)
        part[self.state.cluster] = self.bound.partition
        return int(np.partition(np.bincount(part, minlength=2), -2)[-2])

    def _cut_lowers_bound(self, edges: Edges) -> bool:
        """An orientation would be slow to show a small cut between two large sides."""
        cut = mincut.solve(edges, 0.0, self._budget)
        self.stats["operations"] += cut.stats["operations"]
        before, found = self.bound.value, Bound(float(cut.value), cut.side.astype(np.int64))
        self.bound = tighter(self.bound, self.state.lifted(found))
        return self.bound.value < NOTABLE_DROP * before

    def _pack_arborescences(self, edges: Edges) -> None:
        level = 1 - LEVEL_SLACK * (1 - self._share)
        found = thinnest(edges, Fraction(self.bound.value), level, self._budget)
        self.stats["operations"] += found.stats["operations"]
        if found.partition is not None:
            self.bound = self.state.lifted(Bound(float(found.ratio), found.partition))
        self._oriented_at = self.bound.value
        for fineness in FINENESSES:
            if not self.unfinished():
                return
            recorder, steps = pack_arborescences(
                found.orientation, level * self.bound.value, self.goal, fineness, self._budget
            )
            self.stats["operations"] += steps
            self.stats["iterations"] += recorder.trees
            if recorder.value > self._value:
                self._value, self._best = recorder.value, (self.state, recorder)
            if recorder.value < NEAR_MISS * self.goal:
                return

    def run_greedy(self) -> None:
        """Makes one greedy run. If it falls short, raises the prices where it was congested."""
        target, runs = self.bound.value, self.stats["attempts"]
        if runs or self.state.core.m > DENSE * self.state.core.n:
            self.state = self.state.reordered(_mixed_order(self.state.core, runs))
        state = self.state
        price = self._prices[state.core_edges]
        if runs == 0:
            price = _leaf_prices(state.core, target) / self._fineness
        run = GreedyRun(state.core, target, price, self._fineness, self._budget)
        run.pack(self._share, self._value)
        if run.value > self._value:
            self._value, self._best = run.value, (state, run.recorder)
        if self._value < self._share * min(target, run.bound.value) and not self._budget.expired():
            price = price + LEARNING_RATE * run.diagnose()
            if run.bound.value >= NOTABLE_DROP * target:
                self._fineness *= REFINEMENT
            floor = max(price.min(), price.max() - PRICE_RANGE / self._fineness)
            self._prices[state.core_edges] = np.maximum(price - floor, 0)
        if run.bound.value < target:
            self.bound = state.lifted(run.bound)
        self.stats["attempts"] += 1
        self.stats["phases"] += run.phases
        self.stats["iterations"] += run.recorder.trees
        self.stats["operations"] += run.operations

    def packing(self) -> Packing:
        capacity = self._network.capacity
        if self.state.core.n == 1:
            return expand(self.state, None, capacity)
        if self._best is None:
            return single_tree(_widest(self._network), capacity)
        state, recorder = self._best
        return expand(state, recorder.finish().filling(state.core.capacity), capacity)


def _as_edges(network: Network) -> Edges:
    n, u, v, capacity = network
    return Edges(n, u.astype(np.int64), v.astype(np.int64), capacity, all_integer(capacity))


def _is_large_mesh(network: Network) -> bool:
    return network.m >= FEW_EDGES and layers(_as_edges(network)).depth >= DEEP * math.log2(
        network.n
    )


def _widest(network: Network) -> Ints:
    """A spanning tree whose thinnest edge is about as thick as can be, thickest edge first."""
    # A positive float's bits grow like its logarithm.
    return spanning_forest(network, roughly_ascending(-network.capacity.view(np.int64)))


def _leaf_prices(network: Network, bound: float) -> Floats:
    """A first guess, in steps: spare the edges of vertices that can be little more than leaves."""
    price = np.maximum(bound / degrees(network) - LEAF_THRESHOLD, 0) * LEAF_PRICE
    return np.maximum(price[network.u], price[network.v])


def _mixed_order(network: Network, seed: int) -> Ints:
    """Breaks ties at random. A sparse graph keeps its rough order, which is kind to the cache."""
    order = np.arange(network.m, dtype=np.int32)
    block = network.m if network.m > DENSE * network.n else SHUFFLE_BLOCK
    for start in range(0, network.m, block):
        shuffle(order[start : start + block], seed + start)
    return order
