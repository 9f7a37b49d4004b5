"""Workloads as tables: a row for each interval, or for each job with a window."""

import re
from typing import Any

import numpy as np

from packbench.formats.cells import original_cell
from packbench.formats.source import Source, shown
from packbench.formats.table.column import Column
from packbench.formats.table.header import plain_name
from packbench.formats.table.labels import read_labels
from packbench.formats.table.numerals import is_number
from packbench.formats.table.preamble import Preamble
from packbench.formats.table.reader import Table
from packbench.formats.workload.builder import Jobs
from packbench.formats.workload.capacity import Steps
from packbench.formats.workload.days import find_days, on_days
from packbench.formats.workload.doubts import mention_bags, mention_spare_columns
from packbench.formats.workload.roles import ROLES, assign_roles
from packbench.instances.checks import LATEST_TIME

_POINTS: tuple[str, ...] = ("start", "release", "end", "deadline")
_NAMES_OF_ROWS = ("id", "name", "task", "taskid", "label")
_CURRENCY = "[A-Z]{0,2}[$¢£¥€₹₩₪₺₽]|USD|EUR|GBP|CHF|JPY|CAD|AUD|INR|SEK|NOK|DKK|PLN|kr\\.?|zł|Kč"


def read(source: Source) -> Jobs:
    preamble = Preamble(source, "workload")
    table = Table(source, ROLES, preamble.end)
    spare = table.spare(used := find_days(table, assign_roles(table)))
    for role in (each for each in ("demand", "profit") if each not in (*used, *table.asked)):
        if any(_has_amounts(table.column(at)) for at in spare if spare[at] not in _NAMES_OF_ROWS):
            area = ", profit=area for demand times length" * (role == "profit")
            advice = f"set --column {role}=NAME{area}, or {role}=unit for 1 each"
            raise table.error(f"no column is called {role}; {advice}")
    jobs = _jobs_in(table, columns := {role: table.column(at) for role, at in used.items()})
    mention_spare_columns(table, spare)
    if "job" in used:
        (codes,), labels = jobs.labels = read_labels(columns["job"])
        if preamble.end and labels.dtype == object:
            labels[:] = [original_cell(label) for label in labels]
        elif not preamble.end and "job" not in table.asked:
            mention_bags(columns["job"], codes, labels)
    for at, name in spare.items() if "job" not in (*used, *table.asked) else ():
        if name in (*_NAMES_OF_ROWS, "group", "subject"):
            jobs.labels = jobs.labels or _labels_of_runs(table, table.column(at))
    if len(steps := preamble.entries("capacity", 2)):
        jobs.capacity = Steps(steps.column(2, "time"), steps.column(3, "capacity"))
    elif "capacity" in columns and source.options.capacity is None and len(table.rows):
        values = columns["capacity"].amounts("capacity")
        columns["capacity"].doubt(values != values[0], "differs from the first; set --capacity")
        source.notify(f"took the capacity, {values[0]:g}, from its column; --capacity changes that")
        jobs.capacity = values[0]
    if source.options.step is None and len(preamble.entries("step", 1)):
        jobs.source = source.using(step=preamble.count("step", LATEST_TIME))
    return jobs


def runs_in(table: Table, columns: dict[str, Column]) -> Jobs:
    """The jobs of a log."""
    jobs = _jobs_in(table, columns)
    jobs.labels = _labels_of_runs(table, columns["job"]) if "job" in columns else None
    return jobs


def _jobs_in(table: Table, columns: dict[str, Column]) -> Jobs:
    """The times and amounts in each role's column."""
    source, asked = table.source, table.asked
    guessed = (role for role in columns if plain_name(columns[role].name) != role or role == "date")
    if renamed := [f"{shown(columns[r].name)} as {r}" for r in guessed if r not in asked]:
        source.notify(f"read {', '.join(renamed)}; --column ROLE=NAME changes that")
    if "profit" in columns:
        columns["profit"] = _without_currency(columns["profit"])
    table.settle_decimal_mark([columns[r] for r in columns if r not in ("job", "date", "end_date")])
    points = {role: columns[role] for role in _POINTS if role in columns}
    for role, date in zip(points, ("date", "end_date"), strict=False):
        if (days := columns.get(date, columns.get("date"))) is not None:
            points[role] = on_days(points[role], days)
    amounts: dict[str, Any] = {}
    for role, other in (("demand", ""), ("profit", ", and profit=area is demand times length")):
        if role in columns:
            amounts[role] = columns[role].amounts(role)
        elif asked.get(role) != "area":
            amounts[role] = np.ones(len(table.rows))
        if role not in (*columns, *asked):
            cause = f"every {role} is 1, as no column has it"
            source.notify(f"{cause}; --column {role}=NAME sets one{other}")
    lengths = {role: columns[role] for role in columns if role == "duration"}
    shares_date = "date" in columns and "end_date" not in columns
    return Jobs(source, table.rows.lines, points, lengths, **amounts, shares_date=shares_date)


def _labels_of_runs(table: Table, column: Column) -> Any:
    """In a log, rows with one name have all run, so they form a bag only if the caller says so."""
    if "job" in table.asked or (
        column.lengths().all() and len(column.array().unique()) == len(column)
    ):
        return read_labels(column)
    advice = f"--column job={column.name} makes bags of equal {column.name}s"
    table.source.notify(f"each row is a job of its own; {advice}")
    return None


def _has_amounts(column: Column) -> bool:
    sample = [re.sub(_CURRENCY, "", text) for text in column.sample()]
    return bool(sample) and all(map(is_number, sample))


def _without_currency(column: Column) -> Column:
    if not (sign := re.search(_CURRENCY, " ".join(column.sample()))):
        return column
    if sign[0] in "$£¥":  # where these stand in front, a comma separates thousands
        column = column.substituted(r"^([$£¥] ?[1-9]\d{0,2}),(\d{3})$", r"\1\2")
    own, gap = re.escape(sign[0]), "[ \u00a0\u202f]*"
    bare = column.substituted(f"^(-?){own}{gap}|{gap}{own}$", r"\1")
    column.doubt(bare.matches(_CURRENCY), f"is not in {sign[0]}, as other rows are")
    return bare
