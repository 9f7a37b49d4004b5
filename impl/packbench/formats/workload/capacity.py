"""A workload's capacity: a number, or a profile whose times are in the form of the jobs'."""

import os
from typing import Any, NamedTuple

import numpy as np

from packbench._errors import InputError
from packbench.formats.opening import open_source
from packbench.formats.options import Options
from packbench.formats.source import Source
from packbench.formats.table.column import Column
from packbench.formats.table.numerals import is_number
from packbench.formats.table.reader import Table
from packbench.formats.time.axis import TimeAxis
from packbench.instances.checks import LATEST_TIME
from packbench.instances.profile import Profile

_ROLES = {
    "time": ("time", "t", "start", "from", "begin", "slot", "date", "timestamp", "since", "times"),
    "end": ("end", "until", "to", "finish"),
    "capacity": ("capacity", "value", "bandwidth", "cpus", "processors", "limit", "b", "values"),
}


class Steps(NamedTuple):
    times: Column
    values: Column


def choose_capacity(source: Source, own: Any) -> Any:
    """The caller's, or else the file's own. A profile in a file comes as its `Steps`."""
    if (capacity := own if source.options.capacity is None else source.options.capacity) is None:
        raise source.error("it states no capacity; set --capacity to a number or a profile file")
    if isinstance(capacity, str) and is_number(capacity):
        try:
            return int(capacity) if capacity.isdigit() else float(capacity)
        except ValueError:
            raise InputError(f"write --capacity {capacity} with a decimal point only") from None
    if not isinstance(capacity, str | os.PathLike):
        return capacity
    table = Table(open_source(capacity, Options(decimal=source.options.decimal)), _ROLES)
    used = table.assign(_ROLES)
    if table.width == 2 and used.get("time", 0) == 0 and used.get("capacity", 1) == 1:
        used = {"time": 0, "capacity": 1}
    if used.keys() != {"time", "capacity"} or not len(table.rows):
        raise table.error("a profile has rows of time and capacity; each holds until the next")
    table.settle_decimal_mark(
        steps := Steps(*(table.column(used[r]) for r in ("time", "capacity")))
    )
    return steps


def on_axis(capacity: Any, ticks: dict[str, Any], axis: TimeAxis) -> Any:
    if not isinstance(capacity, Steps):
        varies = isinstance(capacity, Profile) or np.ndim(capacity) > 0
        if varies and (axis.places or axis.form or axis.table is not None):
            raise InputError("with dates or fractional times, give the profile as a file")
        return capacity
    times, refuse = ticks["profile"], capacity.times.refuse
    refuse((times - axis.origin > LATEST_TIME) & (axis.table is None), "is too large")
    refuse(np.append(False, times[1:] <= times[:-1]), "is not after the time before it")
    return Profile(axis._slots(times), capacity.values.amounts("capacity"))
