"""`auto`: its parts against exact answers, and its promises about effort and time."""

import csv
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import packbench as pb
from packbench._runtime.budget import Budget
from packbench.schedule.answer import Certificate
from packbench.schedule.auto import parameters, solve
from packbench.schedule.auto.lns import LargeNeighbourhoodSearch
from packbench.schedule.auto.reduced_costs import reduced_costs
from packbench.schedule.auto.subproblem import Annealing, Beam, SubproblemSolver
from packbench.schedule.greedy import greedy_set
from packbench.schedule.presolve import find_candidates
from packbench_generators import generate
from support.earlier import suited
from support.schedule import feasible, optimum, small_workload
from support.timing import within

seeds = st.integers(0, 10**6)


@pytest.fixture
def brief(monkeypatch):
    monkeypatch.setattr(parameters, "EFFORT", 60_000_000)
    monkeypatch.setattr(parameters, "EFFORT_PER_ROW", 0)


def greedy_solver(workload, seed):
    """The search is correct at any prices, so these are random."""
    candidates, budget = find_candidates(workload), Budget()
    slots = candidates.pieces.slot
    prices = np.random.RandomState(seed).random_sample(len(slots)) * 0.3
    chosen = np.isin(np.arange(len(candidates)), greedy_set(candidates, budget, Counter()))
    reduced = reduced_costs(candidates, Certificate(np.inf, prices, slots))
    return candidates, SubproblemSolver(reduced, chosen, budget.signals)


@given(seeds, st.sampled_from([1, 3, 4096]), st.booleans())
def test_the_beams_bound_holds_at_any_width(seed, width, backward):
    workload = small_workload(2 * seed, rows=12)
    candidates, solver = greedy_solver(workload, seed)
    before, best = candidates.profit[solver.chosen].sum(), optimum(workload)
    gain, bound = solver.resolve(np.arange(len(candidates)), Beam(width, backward))
    assert feasible(workload, candidates.row[solver.chosen])
    assert candidates.profit[solver.chosen].sum() == pytest.approx(before + gain)
    assert best <= bound + 1e-9
    if width == 4096:
        assert before + gain == pytest.approx(best) == bound


@pytest.mark.parametrize("how", [Beam(8), Beam(8, True, 0.5, 0.9), Annealing(0.3, 200_000, 1)])
@pytest.mark.parametrize("family", ["walk", "bags", "varying"])
def test_moves_on_a_part_keep_the_whole_feasible(family, how):
    workload = generate(family, 400, bag=2)
    candidates, solver = greedy_solver(workload, 0)
    random, gained = np.random.RandomState(0), 0.0
    before = candidates.profit[solver.chosen].sum()
    for _ in range(6):
        jobs = random.random_sample(len(candidates)) < 0.7
        gained += solver.resolve(np.flatnonzero(jobs[candidates.bag]), how)[0]
    assert feasible(workload, candidates.row[solver.chosen])
    assert candidates.profit[solver.chosen].sum() - before == pytest.approx(gained)
    assert gained > 0


@pytest.mark.parametrize(("family", "size"), [("short", 150), ("outages", 90), ("unit", 300)])
def test_a_proof_by_search_agrees_with_the_milp(family, size):
    workload = generate(family, size, bag=1 if family == "short" else 2)
    found, best = pb.schedule(workload), pb.schedule(workload, method="exact")
    assert found.status == best.status == "optimal"
    assert found.details["search_bound"] == found.value == pytest.approx(best.value)


@pytest.mark.parametrize("family", ["bags", "heavy", "nested", "staircase"])
def test_auto_repeats_itself_and_beats_hybrid_and_greedy(brief, family):
    workload = generate(family, 1500)
    result, again = pb.schedule(workload), pb.schedule(workload)
    assert pb.verify(workload, result).upper_bound == pytest.approx(result.upper_bound)
    assert result.selected.tolist() == again.selected.tolist()
    assert result.stats == again.stats
    assert result.stats["operations"] < 3 * parameters.EFFORT
    for method in ("hybrid", "greedy"):
        assert result.value >= pb.schedule(workload, method=method).value


def test_published_temporal_knapsack_optima(brief, public_data):
    with (public_data / "tkp" / "values.csv").open() as table:
        optima = {line["name"]: int(line["optimum"]) for line in csv.DictReader(table)}
    shares = []
    for name, best in optima.items():
        result = pb.schedule(pb.read_workload(public_data / "tkp" / name))
        assert result.value <= best <= result.details["search_bound"]
        shares.append(result.value / best)
    assert min(shares) >= 0.99
    assert np.mean(shares) >= 0.997


@pytest.mark.parametrize("method", pb.methods("schedule"))
@pytest.mark.parametrize("time_limit", [0, 0.3])
def test_a_time_limit_leaves_an_honest_answer(method, time_limit, never_overdue):
    pb.schedule(suited(generate("bags", 60), method), method=method)
    workload = suited(generate("bags", 8000), method)
    with within(30):
        result = pb.schedule(workload, method=method, time_limit=time_limit)
    assert 0 < pb.verify(workload, result).value < result.upper_bound
    if time_limit == 0 or method in ("auto", "exact"):
        assert result.status == "time_limit"
        assert result.guarantee * result.value >= pb.schedule(workload, method="greedy").value


@pytest.mark.parametrize("prove, first", [(False, "_sweep"), (True, "_attempt_proof")])
def test_a_cheaper_sweep_goes_before_an_attempt_unless_a_proof_is_wanted(monkeypatch, prove, first):
    search, steps = LargeNeighbourhoodSearch, []

    def last_step(name):
        def step(self, _):
            steps.append(name)
            self.bounds[:] = 0  # settles every block, which ends the search

        return step

    for name in ("_sweep", "_attempt_proof", "_intensify_or_perturb"):
        monkeypatch.setattr(search, name, last_step(name))
    monkeypatch.setattr(search, "_attempt_is_due", lambda *_: True)
    monkeypatch.setattr(search, "_sweep_is_cheap", lambda *_: False)
    monkeypatch.setattr(search, "_next_sweep_cost", lambda self, _: self.prover.cost - 1)
    monkeypatch.setattr(solve, "prove_afterwards", lambda *_: None)
    pb.schedule(generate("reference", 200), time_limit=3600, prove=prove)
    assert steps == [first]
