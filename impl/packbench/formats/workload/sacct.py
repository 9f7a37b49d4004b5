"""Slurm's accounting, as `sacct` prints it: with `-P` or `-p`, or in columns of fixed width."""

import re
from dataclasses import replace

from packbench._arrays import Bools
from packbench.formats.source import Source
from packbench.formats.table.column import Column
from packbench.formats.table.labels import repeats
from packbench.formats.table.reader import Table
from packbench.formats.workload import table as any_table
from packbench.formats.workload.builder import Jobs
from packbench.formats.workload.roles import USUAL, in_one_layout

_FIELDS = {  # the best first
    "start": ("start",),
    "end": ("end",),
    "duration": ("elapsed", "elapsedraw"),
    "demand": ("alloccpus", "ncpus", "alloctres", "reqcpus", "allocnodes", "nnodes"),
    "job": ("jobid", "jobidraw", "jobname"),
}
_RULE = re.compile(rb"(?m)^-+(?: -+)+ *$")


def read(source: Source) -> Jobs:
    in_seconds = source.using(time_unit=source.options.time_unit or "s")
    table = Table(_delimited(in_seconds), USUAL | _FIELDS)
    used = table.assign({"profit": USUAL["profit"]})
    for role, names in _FIELDS.items():
        for name in names if role != "duration" or "end" not in used else ():
            used = table.assign({role: (name,)}, used)
    if "start" not in used or not used.keys() & {"end", "duration"}:
        if table.position("JobID") is None:
            return any_table.read(source)
        raise table.error("jobs need their times; run sacct with -o JobID,Start,End,AllocCPUS")
    used = in_one_layout(table, used)
    table.rows = table.rows[table.rows.surviving(_faults(table))]
    if len(table.rows) == 0:
        raise source.error("it has no job that has finished")
    columns = {role: table.column(at) for role, at in used.items()}
    if "demand" in columns:
        columns["demand"] = _count(columns["demand"])
    if "duration" in columns:
        columns["duration"] = columns["duration"].substituted(r"^(\d+:[\d.]+)$", r"0:\1")
    return any_table.runs_in(table, columns)


def _delimited(source: Source) -> Source:
    """The dashes under the header mark the columns, whose cells may be blank or hold spaces."""
    if not (rule := _RULE.search(source.data, 0, 2**16)):
        return source
    starts = [dashes.start() for dashes in re.finditer(b"-+", rule[0])]
    cells = [slice(*span) for span in zip(starts, [*starts[1:], None], strict=True)]
    rows = []
    for line in source.data.replace(b"\t", b" ").replace(b'"', b"'").split(b"\n")[:-1]:
        # sacct pads by bytes, but a line that was edited is aligned by characters.
        codec = "utf-8" if len(line.rstrip()) > len(rule[0].rstrip()) else "latin-1"
        text = "" if line == rule[0] else line.decode(codec)
        rows.append("\t".join(text[cell] for cell in cells).encode(codec) + b"\n")
    return replace(source, data=b"".join(rows).decode(errors="replace").encode())


def _steps(table: Table) -> Bools:
    steps = table.matches("JobID", r"\.") | table.matches("JobIDRaw", r"\.")
    # In a narrow column, sacct cuts an id short and ends it with a plus sign.
    unsure = ~steps & ~table.matches("JobID", r"[^+]$") & ~table.matches("JobIDRaw", r"[^+]$")
    for name in ("Partition", "User"):  # a step has neither
        if table.matches(name, ".").any():
            return steps | (unsure & table.matches(name, "^$"))
    named = unsure & table.matches("JobName", "^(batch|extern)$")
    cause = "the JobID is cut short, so this may be a job or a step; run sacct with -P"
    table.rows.doubt(unsure & ~named & table.matches("JobID", "."), cause)
    if named.any() and table.position("JobID") is None:
        table.source.notify("without JobID, steps of srun count as jobs; run sacct with -X")
    return steps | named


def _faults(table: Table) -> dict[str, Bools]:
    unstarted = table.matches("Start", "^(None|Unknown)$") | table.matches("State", "^PENDING")
    unstarted |= table.matches("AllocCPUS", "^0$") | table.matches("NCPUS", "^0$")
    unstarted |= table.matches("NodeList", "^None assi") | table.matches("AllocTRES", "^$")
    running = table.matches("End", "^(None|Unknown)$") | table.matches("State", "^(RUNN|SUSP)")
    # Exports of neighbouring periods both list the jobs that span their border.
    steps, job, start = _steps(table), table.position("JobID"), table.position("Start")
    again = ~(steps | unstarted | running) & table.matches("JobID", "[^+]$") & (start is not None)
    if job is not None and start is not None:
        again[again] = repeats(table.column(job).beside(table.column(start))[again].texts())
    return {
        "for steps, which are part of their jobs": steps,
        "for jobs that never started": unstarted,
        "for jobs that have not finished": running,
        "for runs that are listed already": again,
    }


def _count(column: Column) -> Column:
    """Takes the CPUs from a list of resources, and spells out a count such as 2K."""
    column = column.substituted(r"^(?:.*,)?cpu=([^,+]*)(?:,.*)?$", r"\1")
    if not (short := column.matches(r"^\d+(\.\d+)?K$")).any():
        return column
    pairs = zip(column.texts(), short, strict=True)
    texts = [str(round(float(text[:-1]) * 1024)) if cut else text for text, cut in pairs]
    return Column.of(column.source, column.name, texts, column.lines)
