"""Proofs of cuts and strength: honest ones reach the optimum, and no other one exceeds it."""

import io
import json
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import packbench as pb
from packbench._result import Proof
from packbench._runtime.budget import Budget
from packbench.cuts.proofs import attempt, mincut, strength, unwinding
from packbench.cuts.proofs.scale import exact_scale
from packbench.formats import read_instance
from packbench_generators import generate
from support.commands import run
from support.graphs import brute_force, crossing, partitions

pytestmark = pytest.mark.filterwarnings("ignore::packbench.Notice")

STORED = Path(__file__).parents[1] / "formats" / "version3"
SOLVERS = {"mincut": pb.min_cut, "strength": pb.strength}
PROVERS = {"mincut": mincut, "strength": strength}
CAPACITIES = {
    "unit": [1],
    "small": [0, 1, 2, 3, 5],
    "halves": [0.5, 1, 1.5, 2.25],
    "decimals": [0.001, 0.1, 0.2, 0.3, 100.001, 100.1, 100.2],
    "extreme": [1e-60, 3e-60, 0.1, 0.3, 1e59, 3e59],
    "huge": [1, 2, 2.0**70, 2.0**70, 2.0**71, 3 * 2.0**70],
    "one word": [2.0**57, 2.0**58, 2.0**57 + 32, 1],
}
each_problem = pytest.mark.parametrize("problem", SOLVERS)


def small_graph(rng, capacities, n=None):
    """Connected but for capacities of 0, with parallel edges and self-loops."""
    n = n or rng.randint(2, 7)
    pairs = [(rng.randrange(child), child) for child in range(1, n)]
    pairs += [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(0, 14))]
    return pb.Graph(*zip(*pairs, strict=True), rng.choices(CAPACITIES[capacities], k=len(pairs)))


def optimum(problem, graph):
    return brute_force(graph)[problem == "mincut"]


def value_of(graph, part):
    return crossing(graph, part) / (len(set(part.tolist())) - 1)


def solution(result):
    return result.side if result.problem == "mincut" else result.partition


def answer(problem, graph, part, proof):
    """It claims nothing but its own value, so only the proof can make it optimal or wrong."""
    value = value_of(graph, part)
    fields = {"value": value, "upper_bound": value, "lower_bound": 0, "proof": proof}
    fields |= {"status": "feasible", "method": "by hand", "eps": None}
    if problem == "mincut":
        return pb.Cut(side=part.astype(bool), **fields)
    return pb.Strength(partition=part, **fields)


def worst_answer(problem, graph, proof):
    options = (part for part in partitions(graph.n) if problem == "strength" or part.max() == 1)
    return answer(problem, graph, max(options, key=lambda part: value_of(graph, part)), proof)


def is_accepted(graph, result, best):
    try:
        verified = pb.verify(graph, result)
    except pb.VerificationError:
        return False
    assert verified.lower_bound <= float(best)
    assert not verified.optimal or value_of(graph, solution(result)) == best
    return True


@each_problem
@pytest.mark.parametrize("capacities", CAPACITIES)
@pytest.mark.parametrize("graphs", [10, pytest.param(200, marks=pytest.mark.slow)])
def test_the_optimum_is_proven_exactly(problem, capacities, graphs):
    rng = random.Random(capacities)
    for _ in range(graphs):
        graph = small_graph(rng, capacities)
        result = SOLVERS[problem](graph, prove=True)
        assert value_of(graph, solution(result)) == optimum(problem, graph)
        assert result.status == "optimal" and pb.verify(graph, result).optimal


@each_problem
def test_every_method_gets_the_optimum_as_its_bound(problem):
    graph = generate("planted", 150)
    best = SOLVERS[problem](graph, method="exact").value
    for method in pb.methods(problem):
        result = SOLVERS[problem](graph, method=method, prove=True)
        verified = pb.verify(graph, result)
        assert result.lower_bound == best and verified.lower_bound == float(best)
        assert verified.optimal == (result.status == "optimal") == (result.value == best)


@each_problem
def test_a_solver_s_mistake_is_shown_and_not_proven(problem, monkeypatch):
    graph = pb.Graph.from_networkx(nx.barbell_graph(5, 0))
    wrong = replace(answer(problem, graph, np.arange(10) == 0, None), status="optimal")
    monkeypatch.setattr(f"packbench.cuts.{problem}.api._answer", lambda *_: wrong)
    result = SOLVERS[problem](graph, prove=True)
    assert (result.value, result.lower_bound, result.status) == (4, 1, "feasible")
    assert not pb.verify(graph, result).optimal
    with pytest.raises(pb.VerificationError, match="but its proof gives 1"):
        pb.verify(graph, replace(result, lower_bound=2))


@each_problem
@pytest.mark.parametrize("family", ["torus", "regular", "hypercube", "complete", "cycles", "grid"])
def test_graphs_that_need_flows(problem, family):
    graph = generate(family, 400)
    result = SOLVERS[problem](graph, prove=True)
    assert pb.verify(graph, result).optimal
    assert not pb.verify(graph, replace(result, proof=None)).optimal


def test_a_torus_is_proven_backwards():
    torus = pb.Graph.from_networkx(nx.grid_2d_graph(40, 40, periodic=True))
    scale = exact_scale(torus, Fraction(2 * 1600, 1599))
    proof = unwinding.unwound(torus, scale, Budget())
    assert pb.verify(torus, answer("strength", torus, np.arange(1600), proof)).optimal


def test_a_proof_written_backwards_is_right_or_absent(monkeypatch):
    monkeypatch.setattr(unwinding, "order_if_deep", lambda edges: True)
    rng, proven = random.Random(1), []
    for _ in range(60):
        graph = small_graph(rng, rng.choice(["unit", "small", "halves"]), rng.randint(2, 6))
        if best := optimum("strength", graph):
            above = exact_scale(graph, best + Fraction(1, 50))
            assert unwinding.unwound(graph, above, Budget()) is None
            proof = unwinding.unwound(graph, exact_scale(graph, best), Budget())
            proven.append(proof is not None)
            if proof:
                verified = pb.verify(graph, worst_answer("strength", graph, proof))
                assert verified.lower_bound == float(best)
    assert np.mean(proven) > 0.5


def changed_proofs(proof, rng):
    def changed(**arrays):
        return Proof(proof.kind, {**proof.arrays, **arrays})

    for name, array in proof.arrays.items():
        array = array.astype(np.int64)
        yield Proof(proof.kind, {key: each for key, each in proof.arrays.items() if key != name})
        for other in (array[1:], array[::-1], np.tile(array, 2), 0 * array, 2 * array, array / 1):
            yield changed(**{name: other})
        for at in rng.sample(range(len(array)), min(len(array), 3)):
            near = (array[at] + step for step in (-2, -1, 1, 2))
            for number in (*near, 0, array[at] ^ 1, 2**60 - 1, 2**32 + array[at], -(2**63)):
                yield changed(**{name: np.where(np.arange(len(array)) == at, number, array)})
    for factor in (2, 3, 2**20):
        scaled = [name for name in proof.arrays if name.endswith(("level", "amounts"))]
        for names in (scaled, scaled[:2], scaled[2:]):
            yield changed(**{name: factor * proof.arrays[name] for name in names})


def assert_no_change_certifies_too_much(problem, graphs):
    rng, outcomes = random.Random(problem), []
    for capacities in rng.choices(list(CAPACITIES), k=graphs):
        graph = small_graph(rng, capacities, rng.randint(3, 6))
        if proof := SOLVERS[problem](graph, prove=True).proof:
            best, worst = optimum(problem, graph), worst_answer(problem, graph, proof)
            assert is_accepted(graph, worst, best)
            for each in changed_proofs(proof, rng):
                outcomes.append(is_accepted(graph, replace(worst, proof=each), best))
    assert 0.02 < np.mean(outcomes) < 0.6


def assert_no_proof_fits_a_weaker_graph(problem, graphs):
    """One capacity falls or one end moves, so the proof is wrong in a single place, if at all."""
    rng, outcomes = random.Random(problem), []
    for _ in range(graphs):
        graph = small_graph(rng, rng.choice(["unit", "small", "halves", "huge"]))
        result = SOLVERS[problem](graph, prove=True)
        for edge in range(graph.m if result.proof else 0):
            u, v, capacity = graph.u.copy(), graph.v.copy(), graph.capacity.copy()
            if rng.random() < 0.5:
                capacity[edge] = rng.choice([0, capacity[edge] / 2, capacity[edge] * (1 - 2**-53)])
            else:
                rng.choice([u, v])[edge] = rng.randrange(graph.n)
            other = pb.Graph(u, v, capacity, graph.n)
            stolen = answer(problem, other, solution(result), result.proof)
            outcomes.append(is_accepted(other, stolen, optimum(problem, other)))
    assert 0.1 < np.mean(outcomes) < 0.9


@each_problem
def test_changed_proofs_and_graphs(problem):
    assert_no_change_certifies_too_much(problem, 3)
    assert_no_proof_fits_a_weaker_graph(problem, 15)


@pytest.mark.slow
@each_problem
def test_many_changed_proofs_and_graphs(problem):
    assert_no_change_certifies_too_much(problem, 50)
    assert_no_proof_fits_a_weaker_graph(problem, 600)


def by_hand(problem, level, order, moves, spent=None):
    """`moves` has pairs of an arc and an amount, and `spent` has arcs, both by turn."""
    turns = range(len(order))
    steps = [step for turn in turns for step in moves.get(turn, [])]
    arrays = {"level": [level], "multiplier": [1], "shift": [0], "order": order}
    arrays |= {"moves": [len(moves.get(turn, [])) for turn in turns]}
    arrays |= {"arcs": [arc for arc, _ in steps], "amounts": [amount for _, amount in steps]}
    if problem == "mincut":
        return Proof("cut flows 1", arrays)
    arrays |= {"joins": [len(spent.get(turn, [])) for turn in turns]}
    arrays |= {"spent": [arc for turn in turns for arc in spent.get(turn, [])]}
    return Proof("strength shares 1", arrays)


# Each breaks one rule alone, to prove a level above the optimum. An edge is (u, v, capacity).
FORGERIES = {
    "a light vertex leans back": ("mincut", [(0, 1, 1)], 2, [0, 1], {}),
    "a vertex leans onward": ("mincut", [(0, 1, 1), (1, 2, 5)], 2, [0, 1, 2], {}),
    "a vertex has no turn": ("mincut", [(0, 1, 5), (1, 2, 1)], 2, [0, 1, 1], {}),
    "flow ends nowhere": ("mincut", [(0, 1, 1), (1, 2, 5)], 2, [0, 1, 2], {1: [(2, 1)]}),
    "an edge is used twice": (
        *("mincut", [(0, 3, 9), (1, 3, 1), (1, 2, 9)], 2, [0, 1, 2, 3]),
        {1: [(2, 1), (2, 1)]},
    ),
    "an edge counts as attached and as flow": (
        *("mincut", [(0, 1, 9), (1, 2, 1), (2, 3, 9)], 2, [0, 1, 2, 3]),
        {2: [(3, 1)]},
    ),
    "a self-loop counts": ("mincut", [(0, 1, 1), (1, 1, 5)], 2, [0, 1], {}),
    "a share goes to a later vertex": (
        *("strength", [(0, 1, 1)], 2, [0, 1]),
        *({0: [(0, 1)], 1: [(1, 1)]}, {1: [0, 1]}),
    ),
    "a part passes on what it does not hold": (
        *("strength", [(0, 1, 2), (1, 2, 1), (0, 1, 2)], 2, [0, 1, 2]),
        *({2: [(0, 2), (5, 2)]}, {2: [4, 1]}),
    ),
    "parts are left over": ("strength", [(0, 1, 1)], 2, [0, 1], {}, {}),
    "a part pays too little": ("strength", [(0, 1, 1)], 2, [0, 1], {1: [(1, 1)]}, {1: [0]}),
    "a share pays twice": ("strength", [(0, 1, 1)], 2, [0, 1], {1: [(1, 1)]}, {1: [0, 0]}),
    "a share exceeds its edge": ("strength", [(0, 1, 1)], 2, [0, 1], {1: [(1, 2)]}, {1: [0]}),
    "an earlier part pays too little": (
        *("strength", [(0, 2, 1), (1, 2, 2)], 2, [0, 1, 2]),
        *({2: [(1, 1), (3, 2)]}, {2: [0, 2]}),
    ),
    "a part holds too much": (
        *("strength", [(0, 1, 2), (0, 1, 2), (0, 2, 1)], 2, [0, 1, 2]),
        *({1: [(1, 2), (3, 2)], 2: [(2, 2)]}, {2: [0, 3]}),
    ),
    "a share leads out of the merged part": (
        *("strength", [(0, 1, 2), (0, 3, 2), (1, 3, 2), (0, 2, 1)], 2, [0, 1, 2, 3]),
        *({1: [(1, 2)], 3: [(3, 2), (5, 2)]}, {2: [0], 3: [2, 4]}),
    ),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_refused(name):
    problem, edges, level, *log = FORGERIES[name]
    graph = pb.Graph(*zip(*edges, strict=True))
    assert optimum(problem, graph) < level
    with pytest.raises(
        pb.VerificationError, match=r"the proof fails at|ends with|leaves out vertex"
    ):
        pb.verify(graph, worst_answer(problem, graph, by_hand(problem, level, *log)))


@each_problem
def test_a_first_stage_counts_only_as_far_as_its_own_level(problem):
    graph = pb.Graph([0, 1], [1, 2], [1, 5])
    first = by_hand("strength", 1, [0, 1, 2], {1: [(1, 1)]}, {1: [0]})
    log = ({}, None) if problem == "mincut" else ({1: [(1, 5)]}, {1: [0]})
    second = by_hand(problem, 5, [0, 1], *log)
    arrays = {f"first_{name}": each for name, each in first.arrays.items()} | second.arrays
    result = answer(problem, graph, np.array([0, 0, 1]), Proof(second.kind, arrays))
    assert (pb.verify(graph, result).lower_bound, result.value) == (1, 5)


@each_problem
def test_long_amounts_are_kept_to_the_tight_places(problem):
    mesh = generate("delaunay", 600)
    graph = pb.Graph(mesh.u, mesh.v, np.exp(np.random.default_rng(0).normal(0, 3, mesh.m)))
    result = SOLVERS[problem](graph, prove=True)
    assert pb.verify(graph, result).optimal
    assert len(result.proof.arrays["order"]) < graph.n / 10


def test_a_cut_s_proof_says_nothing_of_the_strength():
    graph = pb.Graph([0, 1, 2], [1, 2, 0])
    stolen = answer("strength", graph, np.array([1, 0, 0]), pb.min_cut(graph, prove=True).proof)
    with pytest.raises(pb.VerificationError, match="of the kind 'cut flows 1'"):
        pb.verify(graph, stolen)


@each_problem
def test_a_proof_that_would_be_too_large_gives_way_to_a_lower_bound(problem, monkeypatch):
    graph = generate("complete", 190)
    whole = SOLVERS[problem](graph, prove=True)
    monkeypatch.setattr(attempt, "MAX_PROOF_NUMBERS", limit := whole.proof.size * 3 // 4)
    result = SOLVERS[problem](graph, prove=True)
    verified = pb.verify(graph, result)
    assert result.proof.size <= limit and result.status == "feasible" and not verified.optimal
    assert whole.value / 3 < verified.lower_bound == float(result.lower_bound) < whole.value


@each_problem
def test_a_proof_that_runs_out_of_time_gives_way_to_a_lower_bound(problem, monkeypatch):
    graph, prove = generate("complete", 190), PROVERS[problem].prove
    best = SOLVERS[problem](graph).value

    def slow_near_the_optimum(graph, scale, budget: Budget):
        if scale.level * scale.unit > Fraction(4, 5) * best:
            budget.stop()
        return prove(graph, scale, budget)

    monkeypatch.setattr(PROVERS[problem], "prove", slow_near_the_optimum)
    result = SOLVERS[problem](graph, time_limit=1e6, prove=True)
    verified = pb.verify(graph, result)
    assert result.status == "time_limit" and result.value == best and not verified.optimal
    assert 0.75 * best < verified.lower_bound == float(result.lower_bound) < best


@each_problem
def test_no_time_and_no_connection_need_no_proof(problem):
    graph = generate("torus", 200)
    hurried = SOLVERS[problem](graph, time_limit=0, prove=True)
    assert hurried.status == "time_limit"
    assert hurried.lower_bound <= pb.verify(graph, hurried).lower_bound < hurried.value
    apart = pb.Graph([0, 2], [1, 3])
    assert pb.verify(apart, SOLVERS[problem](apart, prove=True)).optimal


@each_problem
def test_stored_proofs_still_check(problem):
    """The files in version3/ are never rewritten."""
    graph = read_instance(STORED / "graph.csv")
    result = pb.read_solution(STORED / f"{problem}.json")
    assert pb.verify(graph, result).optimal
    assert not pb.verify(graph, replace(result, proof=None)).optimal
    pb.write_solution(result, stream := io.StringIO())
    assert pb.verify(graph, pb.read_solution(io.StringIO(stream.getvalue()))).optimal


@each_problem
def test_the_commands(problem, tmp_path):
    graph, out = STORED / "graph.csv", tmp_path / "answer.json"
    assert "proven optimal" not in run(problem, graph).out
    for shown in (run(problem, graph, "--prove", "--out", out).out, run("verify", graph, out).out):
        assert "numbers, checked" in shown and "proven optimal" in shown
    document = json.loads(out.read_text())
    document["proof"]["arrays"]["level"] = document["proof"]["arrays"]["shift"]
    out.write_text(json.dumps(document))
    assert run("verify", graph, out).code == 1
    assert run("strength", graph, "--hierarchy", "--prove").code == 2


@pytest.mark.slow
@each_problem
@pytest.mark.parametrize("capacities", CAPACITIES)
def test_all_methods_agree_with_the_proof_on_larger_graphs(problem, capacities):
    rng = random.Random(capacities)
    for _ in range(12):
        n = rng.randint(8, 40)
        ends = [(at, (at + rng.choice([1, 1, 2, 7])) % n) for at in range(n) for _ in range(3)]
        graph = pb.Graph(*zip(*ends, strict=True), rng.choices(CAPACITIES[capacities], k=3 * n))
        best = SOLVERS[problem](graph, prove=True)
        assert pb.verify(graph, best).optimal
        for method in pb.methods(problem):
            result = SOLVERS[problem](graph, method=method, prove=True)
            pb.write_solution(result, stream := io.StringIO())
            verified = pb.verify(graph, pb.read_solution(io.StringIO(stream.getvalue())))
            assert verified.lower_bound == float(result.lower_bound) == float(best.value)
            assert verified.optimal == (result.status == "optimal")
