"""Job traces in the Standard Workload Format of the Parallel Workloads Archive."""

import re

import numpy as np

from packbench.formats.source import Source
from packbench.formats.table.fields import split
from packbench.formats.table.labels import read_labels
from packbench.formats.table.numerals import is_number
from packbench.formats.workload.builder import Jobs

_JOB, _SUBMIT, _WAIT, _RUN, _USED, _REQUESTED, _STATUS = 0, 1, 2, 3, 4, 7, 10
_PARTIAL_RUNS = (2, 3, 4)


def read(source: Source) -> Jobs:
    rows = split(source).content(";#")
    rows = rows if any(map(is_number, rows[:1].texts())) else rows[1:]  # a bare header
    rows.refuse(rows.count < 18, "a job has 18 fields, but this line has {}")
    # A job that was swapped out has a line for each run, and one that sums them up.
    partial = np.isin(rows.column(_STATUS, "status").numbers(), _PARTIAL_RUNS)
    (number,), _ = read_labels(rows.column(_JOB, "job number"))
    run, used = rows.column(_RUN, "run time"), rows.column(_USED, "processors").numbers()
    demand = np.where(used == -1, rows.column(_REQUESTED, "requested processors").numbers(), used)
    faults = {
        "without a run time": run.numbers() <= 0,
        "without processors": demand <= 0,
        "without a submit time": rows.column(_SUBMIT, "submit time").numbers() < 0,
        "for part of a job that has its own line": partial & np.isin(number, number[~partial]),
    }
    kept = rows.surviving(faults)
    rows, wait = rows[kept], rows.column(_WAIT, "wait time")[kept]
    if (unknown := wait.numbers() < 0).any():
        rows.mention(unknown, "the wait is unknown for {}", "it counts as 0", "job")
        wait = wait.blanked(unknown).substituted("^$", "0")
    said = "took the processors requested for {} with none recorded"
    rows.mention(used[kept] == -1, said, noun="job")
    # Naming the unit lets --window and --step carry one of their own.
    points = {"start": rows.column(_SUBMIT, "submit time (s)")}
    jobs = Jobs(source, rows.lines, points, {"duration": run[kept], "wait": wait}, demand[kept])
    jobs.labels = read_labels(rows.column(_JOB, "job number"))
    if len(jobs.labels[1]) < len(rows):
        source.notify("job numbers repeat, so jobs are numbered by position, from 1")
        jobs.labels = [np.arange(len(rows))], np.arange(1, len(rows) + 1)
    jobs.capacity = _machine_size(source) if source.options.capacity is None else None
    return jobs


def _machine_size(source: Source) -> int:
    for key in ("MaxProcs", "MaxNodes"):
        pattern = rf"(?mi)^[ \t]*;[ \t]*{key}[ \t]*:[ \t]*([1-9]\d{{0,14}})(?![\d.,])"
        if match := re.search(pattern.encode(), source.data[: 2**20]):
            if key != "MaxProcs":
                said = f"there is no MaxProcs, so the capacity is {key}"
                source.notify(f"{said}; --capacity changes that")
            return int(match[1])
    raise source.error("its header has no MaxProcs; set --capacity to a number or a profile file")
