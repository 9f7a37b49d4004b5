import dataclasses
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import packbench as pb
from packbench.cuts import surroundings
from packbench.cuts.strength import parameters
from packbench_generators import generate
from support.graphs import CAPACITIES, assert_same, brute_force, connected_graphs

METHODS = pb.methods("strength")


@pytest.mark.parametrize("capacities", CAPACITIES)
@given(data=st.data())
@settings(max_examples=60)
def test_agrees_with_every_partition(capacities, data):
    graph = data.draw(connected_graphs(capacities))
    truth, _ = brute_force(graph)
    for method in ("naive", "fast"):
        result = pb.strength(graph, method)
        assert_same(result.value, truth, graph)
        assert (result.status, result.gap) == ("optimal", 0)
        assert pb.verify(graph, result).value == float(result.value)


@pytest.mark.parametrize("family", ["cycle", "complete", "hypercube", "torus", "grid", "cycles"])
@pytest.mark.parametrize("capacity", [1, 1e-6, 10**12, 10**18, 1e40])
def test_closed_forms(family, capacity):
    shape = generate(family, 300)
    graph = pb.Graph(shape.u, shape.v, capacity)
    value = pb.strength(graph).value
    assert_same(value, Fraction(capacity) * graph.m / (graph.n - 1), graph)
    assert isinstance(value, float if capacity < 1 else Fraction)


def test_a_tree_has_its_least_capacity():
    graph = generate("tree", 2000, capacities="log-uniform")
    assert pb.strength(graph).value == graph.capacity.min()


def test_finds_the_planted_partition():
    result = pb.strength(generate("planted", 4000, parts=5))
    assert result.value == Fraction(10, 4)
    assert [len(part) for part in result.parts()] == [100] * 5


def test_one_unit_decides_between_sums_past_64_bits():
    # Vertex 0 alone has ratio 2^80 + 1; all three apart have 2^80 + 1/2.
    graph = pb.Graph([0, 0, 1, 0], [1, 2, 2, 1], [2.0**79, 2.0**79, 2.0**80, 1.0])
    assert pb.strength(graph).value == 2**80 + Fraction(1, 2)


@pytest.mark.parametrize("family", ["geometric", "planted", "regular", "dense", "torus"])
@pytest.mark.parametrize("capacities", ["equal", "uniform", "log-uniform"])
def test_a_tree_packing_confirms_the_value(family, capacities):
    graph = generate(family, 500, capacities=capacities, spread=4.0)
    value = pb.strength(graph, "fast").value
    assert pb.strength(graph, "naive").value == value
    packed = pb.verify(graph, pb.pack_trees(graph, eps=0.005))
    assert packed.value * (1 - 1e-9) <= value <= packed.upper_bound * (1 + 1e-9)


def test_keeping_the_flow_saves_most_of_the_work():
    graph = generate("torus", 4000)
    naive, fast = (pb.strength(graph, method).stats for method in ("naive", "fast"))
    assert naive["max_flows"] == fast["max_flows"] == graph.n
    assert naive["operations"] > 10 * fast["operations"]


@pytest.mark.slow
def test_keeping_the_flow_saves_thirty_times_on_a_real_mesh(public_data):
    graph = pb.read_graph(public_data / "graphs" / "4elt.graph")
    naive, fast = (pb.strength(graph, method) for method in ("naive", "fast"))
    assert naive.value == fast.value
    assert naive.stats["operations"] > 30 * fast.stats["operations"]


@pytest.mark.parametrize("family", ["torus", "cycles", "power-law", "cycle"])
def test_work_grows_far_slower_than_quadratically(family):
    small, large = (pb.strength(generate(family, m)).stats["operations"] for m in (1000, 30_000))
    assert large / small < 30**1.35


@pytest.mark.parametrize(
    ("name", "options", "truth"),
    [
        ("Geant2009.graphml", {"capacity": "LinkSpeedRaw"}, 90_000_000),
        ("lesmis.graph", {}, 1),
        ("4elt.graph", {}, Fraction(91, 31)),
        ("hep-th.graph", {}, 0),
        ("wiki-Vote.txt", {}, 0),
        ("chesapeake.mtx", {}, 3),
        ("bcsstk33.mtx", {}, Fraction(37, 2)),
        ("1138_bus.mtx", {"capacity": 1}, 1),
        ("miles1500.col", {}, Fraction(523, 21)),
        ("flights-airport.csv", {"capacity": "count"}, 2),
    ],
)
@pytest.mark.filterwarnings("ignore::packbench.Notice")
def test_published_strengths(public_data, name, options, truth):
    graph = pb.read_graph(public_data / "graphs" / name, **options)
    result = pb.strength(graph)
    assert result.value == truth
    assert pb.verify(graph, result).value == float(truth)


@pytest.mark.parametrize("method", METHODS)
def test_a_disconnected_graph_says_why_it_has_zero(method):
    graph = pb.Graph([0, 1, 2], [1, 2, 3], [1, 0, 1])
    with pytest.warns(pb.Notice, match="disconnected.*capacity 0.*--largest-component"):
        result = pb.strength(graph, method)
    assert (result.value, result.status) == (0, "optimal")
    assert "2 components" in result.reason
    assert pb.verify(graph, result).upper_bound == 0


def test_parts_carry_the_callers_labels():
    graph = nx.Graph([("007", (1, 2)), ((1, 2), 7), (7, "007"), (7, "leaf")])
    assert pb.strength(graph).parts() == [["007", (1, 2), 7], ["leaf"]]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
def test_sampling_estimates_within_eps(seed, scale):
    shape = generate("dense", 2000, capacities="uniform")
    graph = pb.Graph(shape.u, shape.v, shape.capacity * scale)
    truth = pb.strength(graph).value
    result = pb.strength(graph, "karger", eps=0.3, seed=seed)
    assert result.estimate != truth
    assert result.estimate == pytest.approx(float(truth), rel=0.3)
    assert result.lower_bound <= truth <= result.value <= truth * 1.3 / 0.7
    assert result.status == "feasible"
    assert "high probability only" in result.reason
    assert pb.verify(graph, result).gap > 0


def test_sampling_follows_its_seed_and_thins_the_graph():
    graph = generate("complete", 20_000)
    first, again, other = (pb.strength(graph, "karger", eps=0.9, seed=seed) for seed in (1, 1, 2))
    assert first.estimate == again.estimate != other.estimate
    assert first.stats["sampled_edges"] < graph.m / 2


def test_an_empty_sample_still_gives_a_true_bound():
    graph = pb.Graph([0], [1], [0.5])
    result = pb.strength(graph, "karger", eps=0.99, seed=742)
    assert (result.estimate, result.value) == (0, 0.5)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("limit", [0, 0.1])
def test_time_limit_leaves_honest_bounds(method, limit, never_overdue):
    pb.strength(generate("grid", 50), method)
    graph = generate("grid", 200_000)
    result = pb.strength(graph, method, time_limit=limit)
    assert result.status == "time_limit"
    assert 0 < result.lower_bound < Fraction(graph.m, graph.n - 1) <= result.value
    assert pb.verify(graph, result).gap == pytest.approx(float(1 - 1 / result.value))


@pytest.mark.parametrize(
    "options", [{"method": "best"}, {"seed": -1}, {"eps": 2}, {"time_limit": -1}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(pb.InputError, match=next(iter(options))):
        pb.strength(generate("cycle", 5), **options)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"value": Fraction(10**12 - 1, 10**12)}, "the value is given"),
        ({"value": float("nan")}, "must be finite"),
        ({"upper_bound": Fraction(1, 2)}, "upper bound"),
        ({"lower_bound": 2}, "lower bound"),
        ({"lower_bound": Fraction(1, 2)}, "status says optimal"),
        ({"partition": np.ones(4, int)}, "one part"),
        ({"partition": np.arange(3)}, "3 entries"),
        ({"partition": np.array([0, 0, 0, np.nan])}, "whole numbers"),
        ({"partition": np.arange(4)}, "the value is given"),
        (
            {"partition": np.array([1, 0, 0, 0]), "value": 2, "upper_bound": 2, "lower_bound": 2},
            "lower bound",
        ),
    ],
)
def test_verify_refuses_a_false_claim(change, message):
    graph = pb.Graph([0, 1, 2, 2], [1, 2, 0, 3])
    with pytest.raises(pb.VerificationError, match=message):
        pb.verify(graph, dataclasses.replace(pb.strength(graph), **change))


def mesh_with_a_weak_corner(size):
    """A triangulation with a path of three more vertices, tied to it by five edges."""
    mesh = generate("delaunay", size)
    n = mesh.n
    return pb.Graph(
        [*mesh.u, n, n + 1, n, n + 1, n + 2, n, n + 2], [*mesh.v, n + 1, n + 2, 0, 1, 2, 3, 4]
    )


def test_auto_finds_the_weak_corner_of_a_mesh_with_little_work():
    graph = mesh_with_a_weak_corner(6000)
    auto, fast = (pb.strength(graph, method) for method in ("auto", "fast"))
    assert auto.value == fast.value == Fraction(7, 3) and auto.status == "optimal"
    assert 3 * auto.stats["operations"] < fast.stats["operations"]


@pytest.mark.parametrize("steps", [0, 5, 100])
@pytest.mark.parametrize("family", ["delaunay", "band", "cube", "geometric", "cycle", "planted"])
def test_auto_is_exact_however_soon_it_gives_up_its_order(family, steps, monkeypatch):
    monkeypatch.setattr(surroundings, "FEW_VERTICES", 3)
    monkeypatch.setattr(surroundings, "DEEP", 0)
    monkeypatch.setattr(parameters, "STEPS_PER_EDGE", steps)
    for seed, capacities in enumerate(["equal", "uniform", "log-uniform"] * 2):
        graph = generate(family, 400, seed, capacities=capacities, spread=2.0 + seed)
        assert pb.strength(graph).value == pb.strength(graph, "fast").value
