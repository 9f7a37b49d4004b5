"""`greedy` and `auto` on windows whose rows are never listed."""

import io
import json

import numpy as np
import pytest

import packbench as pb
from packbench.instances import windows
from packbench.schedule.windows import parameters
from support.commands import run
from support.implicit import listed, random_windows, unlisted
from support.schedule import exact_optimum, feasible

ROW_ARRAYS = {"start", "end", "demand", "profit", "job", "bag"}


def test_auto_finds_the_optimum_of_a_few_jobs():
    for seed in range(40):
        workload, machines = random_windows(seed, 4, 4, horizon=3), [None, [7, 4]][seed % 4 == 0]
        with unlisted():
            result = pb.schedule(workload, machines=machines)
            verified = pb.verify(workload, result)
        assert not ROW_ARRAYS & vars(workload).keys()
        assert feasible(workload, result.selected, machines, result.machine)
        assert result.value == exact_optimum(workload, machines=machines) <= result.upper_bound
        assert result.starts.tolist() == workload.start[result.selected].tolist()
        assert pb.verify(listed(workload), result).upper_bound == pytest.approx(
            verified.upper_bound
        )


@pytest.mark.parametrize("seed", range(20))
def test_greedy_takes_the_rows_that_it_takes_from_a_list(seed):
    jobs = random_windows(seed, 150, 40, steps=30)
    w = jobs.windows
    # Without ties, and without rows that take no capacity, the two orders are the same.
    profit = 1 + np.random.default_rng(seed).random(len(w))
    columns = w.release, w.deadline + 1, w.duration + 1, (w.demand + 1) / 10, profit
    capacity = pb.Profile(jobs.capacity.times, jobs.capacity.values / 10)
    workload = pb.Workload.from_windows(*columns, capacity, w.step, job=w.job)
    with unlisted():
        result = pb.schedule(workload, method="greedy")
    expected = pb.schedule(listed(workload), method="greedy")
    assert result.selected.tolist() == expected.selected.tolist()
    assert result.upper_bound == pytest.approx(expected.upper_bound)


@pytest.mark.parametrize("machines", [None, [8, 5, 3]])
def test_row_numbers_past_32_bits(machines, monkeypatch):
    monkeypatch.setattr(parameters, "SMALL_EFFORT_PER_JOB", 50_000)
    workload = random_windows(2, 200, unit=2**45, steps=30, horizon=100)
    greedy, auto = (pb.schedule(workload, method=m, machines=machines) for m in ("greedy", "auto"))
    assert auto.selected.max() > 2**50
    assert greedy.value < auto.value and pb.verify(workload, auto).gap < 0.25
    stream = io.StringIO()
    pb.write_solution(auto, stream, workload)
    stored = pb.read_solution(io.StringIO(stream.getvalue()))
    assert stored.starts.tolist() == auto.starts.tolist()
    assert pb.verify(workload, stored) == pb.verify(workload, auto)


@pytest.mark.parametrize("machines", [None, [8, 5]])
def test_several_coolings_are_recombined(machines, monkeypatch):
    monkeypatch.setattr(parameters, "MAX_COOLING_PER_JOB", 10_000)
    workload = random_windows(4, 14, 5, horizon=6)
    with unlisted():
        result = pb.schedule(workload, machines=machines)
    best = pb.schedule(listed(workload), method="exact", machines=machines)
    assert result.stats["recombined"] > 2 and pb.verify(workload, result).value == best.value


def test_small_jobs_are_fitted_in_after_the_search(monkeypatch):
    monkeypatch.setattr(parameters, "MIN_SPLIT_BAGS", 10)
    monkeypatch.setattr(parameters, "SMALL_EFFORT_PER_JOB", 50_000)
    random = np.random.default_rng(0)
    release, duration = (
        random.integers(0, 10**7, 400),
        (10 ** random.uniform(2, 6, 400)).astype(int),
    )
    demand = random.integers(1, 9, 400)
    columns = release, release + duration + 10**5, duration, demand, demand * duration
    workload = pb.Workload.from_windows(*columns, 16)
    result, greedy = pb.schedule(workload), pb.schedule(workload, method="greedy")
    assert pb.verify(workload, result).gap <= result.gap + 1e-9 < 0.2
    assert result.value > greedy.value and len(result.selected) > 0.7 * len(greedy.selected)


def test_jobs_that_all_share_one_window_are_all_taken():
    """Their holes are too many for each job to look through, which must not lose a job."""
    random, count = np.random.default_rng(0), 30_000
    duration, demand = random.integers(1, 1000, count), random.integers(1, 60, count)
    columns = np.zeros(count), np.full(count, 10**9), duration, demand, random.random(count) + 1
    workload = pb.Workload.from_windows(*columns, 100)
    assert pb.verify(workload, pb.schedule(workload)).optimal


@pytest.mark.parametrize(("demand", "capacity"), [(32, 60), (0.32, 0.6), (2**0.5, 2.7)])
def test_grains_bound_jobs_of_which_no_two_fit_together(demand, capacity, tmp_path):
    """Ten of them run one after another. Fractions could run 18 or more."""
    workload = pb.Workload.from_windows(
        [0] * 30, [10**6] * 30, [10**5] * 30, [demand] * 30, [1] * 30, capacity
    )
    pb.write_solution(pb.schedule(workload), tmp_path / "solution.json")
    verified = pb.verify(workload, pb.read_solution(tmp_path / "solution.json"))
    assert verified.value == 10 <= verified.upper_bound < 11


def test_decimal_demands_fit_as_typed():
    workload = pb.Workload.from_windows(
        [0] * 4, [10**6] * 4, [6 * 10**5] * 4, [7.4] * 4, [1] * 4, 22.2
    )
    for machines in (None, [22.2]):
        result = pb.schedule(workload, method="greedy", machines=machines)
        assert pb.verify(workload, result).value == 3


@pytest.mark.parametrize("solve", [pb.schedule, pb.pack_intervals])
def test_no_time_still_gives_an_answer_that_verifies(solve):
    workload = random_windows(1, 50, unit=10**9)
    assert pb.verify(workload, result := solve(workload, time_limit=0)).gap > 0
    assert result.status == "time_limit"


@pytest.mark.parametrize(
    "keywords", [{"method": "fast"}, {"method": "exact"}, {"algorithm": "bagvbrap"}]
)
def test_methods_that_list_say_what_step_would_fit(keywords):
    workload = pb.Workload.from_windows([0], [10**9], [1], [1], [1], 1)
    with pytest.raises(pb.InputError, match="step=50 would fit"):
        pb.schedule(workload, **keywords)
    with pytest.raises(pb.InputError, match="step=100 would fit"):
        pb.schedule(workload, machines=[1, 1], **keywords)


@pytest.mark.parametrize("seed", [1, 3])
def test_shares_come_within_eps_without_a_list(seed, monkeypatch):
    workload = random_windows(seed, 40, unit=10**8, steps=9, horizon=30)
    result = pb.pack_intervals(workload, eps=0.03)
    assert result.status == "converged" and pb.verify(workload, result).gap <= 0.03
    stream = io.StringIO()
    pb.write_solution(result, stream)
    stored = pb.read_solution(io.StringIO(stream.getvalue()))
    assert pb.verify(workload, stored) == pb.verify(workload, result)
    with pytest.raises(pb.InputError, match=r"x\.rows and x\.shares"):
        result.x.sum()


def test_sparse_shares_serve_as_an_array():
    workload = random_windows(1, 40, unit=400, horizon=20)
    result = pb.pack_intervals(workload, eps=0.05)
    assert len(result.x.rows) < len(result.x) == len(workload)
    for value in (result.x @ workload.profit, (workload.profit * result.x).sum()):
        assert value == pytest.approx(result.value)
    assert result.x.round(3)[result.x > 0].tolist() == result.x.shares.round(3).tolist()
    assert pb.verify(listed(workload), result).value == pytest.approx(result.value)


def test_a_stored_instance_keeps_its_windows(tmp_path):
    workload, path = random_windows(3, 30, unit=10**9), tmp_path / "jobs.csv"
    pb.write_instance(workload, path)
    assert path.read_text().startswith("# packbench workload 2\n")
    again = pb.read_workload(path)
    for name in ("release", "deadline", "duration", "demand", "profit", "step", "job", "bag"):
        assert np.array_equal(getattr(again.windows, name), getattr(workload.windows, name))
    for command in ("schedule", "intervals"):
        options = ["--method", "greedy"] if command == "schedule" else ["--eps", "0.2"]
        files = ["--out", tmp_path / "a.json", "--csv", tmp_path / "a.csv"]
        assert run(command, path, *options, *files).code == 0
        assert json.loads((tmp_path / "a.json").read_text())["version"] == 2
        assert run("verify", path, tmp_path / "a.json").code == 0
    assert "another instance" in run("verify", path, tmp_path / "a.json", "--step", "7").err


def test_a_solution_of_the_listed_rows_verifies_with_its_digest(tmp_path):
    """That is what version 1 holds, however many rows there are."""
    workload = random_windows(1, 30, unit=500, horizon=20)
    assert len(workload) > windows.FEW_ROWS
    rows, path, solution = listed(workload), tmp_path / "jobs.csv", tmp_path / "old.json"
    result = pb.schedule(rows, method="greedy")
    pb.write_instance(workload, path)
    pb.write_solution(result, solution, rows)
    assert json.loads(solution.read_text())["version"] == 1
    assert run("verify", path, solution).code == 0
    assert "another instance" in run("verify", path, solution, "--capacity", "99").err
