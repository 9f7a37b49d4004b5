"""Builds a workload from a file's columns: times on slots, windows, capacity and job labels."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from packbench._errors import InputError
from packbench.formats.options import flag
from packbench.formats.source import Rows, Source
from packbench.formats.table.column import Column
from packbench.formats.table.preamble import declared_kind
from packbench.formats.time.axis import TimeAxis, exact_number
from packbench.formats.time.dates import DAY
from packbench.formats.time.ticks import Scale, Ticks, read_scale
from packbench.formats.workload.capacity import Steps, choose_capacity, on_axis
from packbench.formats.workload.doubts import mention_placeholders
from packbench.instances.checks import LATEST_TIME, handed_over
from packbench.instances.workload import Workload

_PLACEMENTS = 10  # steps across a --window, unless --step says otherwise


@dataclass
class Jobs(Rows):
    """`points` has start and perhaps end, or release and deadline; `lengths` may have duration."""

    points: dict[str, Column]
    lengths: dict[str, Column]
    demand: NDArray[Any]
    profit: Any = None  # None stands for demand times length
    capacity: Any = None  # the file's own
    labels: Any = None  # as `read_labels` gives them
    shares_date: bool = False  # whether one column dates both the start and the end

    def build(self) -> Workload:
        capacity, options = choose_capacity(self.source, self.capacity), self.source.options
        points = self.points | ({"profile": capacity.times} if isinstance(capacity, Steps) else {})
        given = {name: vars(options)[name] for name in ("window", "step")}
        lengths = {name: _length(name, each) for name, each in given.items() if each is not None}
        scale = read_scale(points, self.lengths | lengths)
        ticks = scale.ticks
        early, late = ("release", "deadline") if "release" in ticks else ("start", "end")
        axis = scale.axis(self._settle_ends(scale, early, late))
        if "profile" in ticks:
            outside = (ticks[early] < ticks["profile"].min()) & (ticks[late] > ticks[early])
            points[early].refuse(outside, "is before the capacity profile begins")
        windows = early == "release" or "window" in ticks
        if (windows or self.profit is None) and "duration" not in ticks:
            ticks = ticks | {"duration": ticks[late] - ticks[early]}
        length: Any = ticks.get("duration")
        if not declared_kind(self.source):
            hint = "; if an end is the last time used, set --inclusive-ends" * (late in points)
            empty = ticks[early] == ticks[late] if length is None else length == 0
            self.mention(empty, "found {} of no length", f"such a row takes no room{hint}")
            mention_placeholders(scale, self.points)
        if self.profit is None:
            unit = DAY if axis.form and axis.form.grain == DAY else 10**scale.places
            self.profit = self.demand * length.astype(float) / unit
            cause = "begins a row whose area is too large to hold exactly"
            points[early].refuse(self.profit > 2**53, cause)
        if windows:
            workload = self._windows(scale, axis, capacity, ticks[early], length, ticks[late])
        elif "step" in ticks:
            raise self.source.error("--step needs --window, or release and deadline columns")
        else:
            workload = self._fixed(ticks, axis, capacity)
        if axis.places or axis.end_shift or axis.form or axis.table is not None:
            workload.time_axis = axis
        return workload

    def _settle_ends(self, scale: Scale, early: str, late: str) -> int:
        """Gives every row an exclusive end. Returns the ticks that inclusive ends grew by."""
        ticks, inclusive = scale.ticks, self.source.options.inclusive_ends
        if late not in ticks:
            if inclusive:
                cause = "--inclusive-ends needs a column of ends, and this file has none"
                raise self.source.error(cause)
            ticks[early] = ticks[early] + ticks.pop("wait", 0)
            ticks[late] = ticks[early] + ticks["duration"]
            return 0
        start, end, form = ticks[early], ticks[late], scale.forms.get(late)
        if form and (self.shares_date or not form.date):
            wraps = (end < start) & (start - end < (day := DAY * 10**scale.places))
            advice = "--column end_date=NAME gives ends their own dates"
            self.mention(wraps, "took the end to be on the next day in {}", advice)
            end = np.where(wraps, end + day, end)
        self.points[late].refuse(end < start, f"is before its {early}")
        shift = (form.grain if form and not scale.places else 1) if inclusive else 0
        if form and 0 < shift < DAY and not (end % DAY).any():
            self.source.notify("the ends have a time of day, so their days are not included")
        ticks[late] = end + shift if shift else end
        return shift

    def _fixed(self, ticks: dict[str, Ticks], axis: TimeAxis, capacity: Any) -> Workload:
        moments = [ticks[role] for role in ("start", "end", "profile") if role in ticks]
        if max(int(each.max(initial=0)) for each in moments) - axis.origin > LATEST_TIME:
            # Only the order of the times matters, so their ranks serve where the ticks do not fit.
            axis.table = np.unique(np.concatenate(moments).astype(object))
        columns = *map(axis._slots, moments[:2]), self.demand, self.profit
        start, end, demand, profit = map(handed_over, columns)
        profile = on_axis(capacity, ticks, axis)
        with self.source.blaming(self.lines):
            workload = Workload(start, end, demand, profit, profile)
        if self.labels:  # the bags have their numbers already, which saves sorting the labels again
            (bag,), names = self.labels
            workload.bag, workload.job = handed_over(bag), handed_over(names[bag])
            workload.bags = len(names)
        return workload

    def _windows(
        self, scale: Scale, axis: TimeAxis, capacity: Any, release: Ticks, length: Ticks, end: Ticks
    ) -> Workload:
        ticks, source = scale.ticks, self.source
        window = int(ticks["window"][0]) if "window" in ticks else 0
        deadline, cause = (
            end + min(window, LATEST_TIME),
            "the times have too many digits for windows",
        )
        too_late = (deadline - axis.origin > LATEST_TIME) | (length > LATEST_TIME)
        self.doubt(too_late | (window > LATEST_TIME), f"{cause}; round them")

        def in_units(count: int) -> str:
            return f"{(Decimal(exact_number(count, scale.places)) / scale.unit).normalize():f}"

        def as_flag(slots: int) -> str:
            whole = max(1, int(scale.unit.scaleb(scale.places)))
            return f"--step {in_units(-(-slots * axis.stride // whole) * whole)}"

        if "step" not in ticks:
            step = scale.common_step() if scale.places or scale.forms else 1
            if window and "release" not in ticks:
                step *= -(-window // (_PLACEMENTS * step))
            if step != 1 or scale.places or scale.forms:
                source.notify(f"a job may start at steps of {in_units(step)}; --step changes that")
        elif not 0 < (step := int(ticks["step"][0])) <= LATEST_TIME:
            raise InputError("--step must be more than 0, and at most 2^62")
        if not len(kept := np.flatnonzero(~(too_long := length > deadline - release))):
            cause = "every duration is longer than its window; check the units, or --inclusive-ends"
            self.doubt(too_long, cause)
        advice = "if a deadline is the last usable time, set --inclusive-ends"
        self.mention(too_long, "dropped {} with a duration longer than the window", advice, "job")
        duration = (length[kept] // axis.stride).astype(np.int64)
        times = axis._slots(release[kept]), axis._slots(deadline[kept]), duration
        rest = self.demand[kept], self.profit[kept], on_axis(capacity, ticks, axis)
        job = self.labels[0][0][kept] if self.labels else kept
        try:
            with source.blaming(self.lines[kept]):
                workload = Workload.from_windows(*times, *rest, step // axis.stride, job=job)
        except InputError as error:
            cause = re.sub(r"step=(\d+)", lambda fitting: as_flag(int(fitting[1])), str(error))
            raise InputError(cause) from None
        windows: Any = workload.windows
        job = handed_over(self.labels[1][windows.job]) if self.labels else windows.job
        enough = windows.listable_step()
        workload.windows = replace(windows, job=job, advice=as_flag(enough) if enough else None)
        return workload


def _length(name: str, value: Any) -> Column:
    """A length of time from an option, which may carry a unit: 90, 1.5h."""
    match = re.fullmatch(r"([0-9]*\.?[0-9]+(?:e[+-]?[0-9]{1,2})?) ?(ms|s|min|h|d)?", str(value))
    if not match:
        raise InputError(f"{flag(name)} must be a length of time, such as 90 or 2h, not {value!r}")
    label = f"{flag(name)} ({match[2]})" if match[2] else flag(name)
    return Column.of(Source(flag(name)), label, [match[1]], [1])
