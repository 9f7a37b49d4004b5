"""The table of jobs that the Batsim simulator writes."""

import re

from packbench.formats.source import Source
from packbench.formats.table.reader import Table
from packbench.formats.workload.builder import Jobs
from packbench.formats.workload.roles import USUAL, in_one_layout
from packbench.formats.workload.table import runs_in

_FIELDS = {
    "start": ("startingtime",),
    "end": ("finishtime",),
    "demand": ("requestednumberofresources", "requestednumberofprocessors"),
    "profit": ("profit",),
    "job": ("jobid",),
}


def read(source: Source) -> Jobs:
    table = Table(source, USUAL | _FIELDS)
    used = in_one_layout(table, table.assign(_FIELDS))
    rejected = table.matches("starting_time", r"(?i)^(-1(\.0*)?|-?nan|)$")
    table.rows = table.rows[table.rows.surviving({"for jobs that never started": rejected})]
    jobs = runs_in(table, {role: table.column(at) for role, at in used.items()})
    for at in map(table.position, ("allocated_resources", "allocated_processors")):
        given = (
            [] if at is None or source.options.capacity is not None else table.column(at).texts()
        )
        if numbers := sorted(map(int, set(re.findall("[0-9]{1,9}", " ".join(given))))):
            jobs.capacity = numbers[-1] - numbers[0] + 1
            said = f"the jobs ran on machines {numbers[0]} to {numbers[-1]}, so the capacity is"
            source.notify(f"{said} {jobs.capacity}; --capacity changes that")
    return jobs
