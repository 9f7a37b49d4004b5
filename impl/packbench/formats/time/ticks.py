"""Puts a file's times, whatever their form, on one exact scale of integer ticks."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from packbench.formats.options import SECONDS
from packbench.formats.table.column import Column
from packbench.formats.table.numerals import fewest_places
from packbench.formats.time.axis import TimeAxis
from packbench.formats.time.dates import DAY, DateForm, kind_of_times, read_dates

Ticks = NDArray[Any]  # int64, or Python integers where that could overflow

_UNIT_NAMES = {
    "ns": "ns nanos nanosecond nanoseconds",
    "us": "us µs usec micros microsecond microseconds",
    "ms": "ms msec msecs millis millisecond milliseconds",
    "s": "s sec secs second seconds sek",
    "min": "m min mins minute minutes minuten",
    "h": "h hr hrs hour hours std stunden",
    "d": "d day days night nights tage",
    "w": "wk wks week weeks",
}
UNIT_WORDS = {word: unit for unit, words in _UNIT_NAMES.items() for word in words.split()}
_SECONDS = SECONDS | {"ns": "1e-9", "us": "1e-6", "w": "604800"}
_MINUTES = re.compile(r"(?i)(?<![:m])(mm?|min):s")  # a header that says mm:ss
_ROOM = 2**60  # a few values up to here add without overflow


@dataclass
class Scale:
    """`ticks[role]` counts `10^-places` units of time, which are seconds if there is a `form`."""

    ticks: dict[str, Ticks]
    places: int
    forms: dict[str, DateForm]
    unit: Decimal  # of a bare number, in those units

    @property
    def form(self) -> DateForm | None:
        own = [form for role, form in self.forms.items() if role != "profile"]
        short = set().union(*(form.short for form in own))
        return replace(min(own, key=lambda form: form.grain), short=short) if own else None

    def axis(self, end_shift: int) -> TimeAxis:
        """The coarsest slots that hold every time, and that start at 0 for dates."""
        axis = TimeAxis(self.places, end_shift=end_shift, form=self.form)
        if axis.form is not None:
            filled = {role: ticks for role, ticks in self.ticks.items() if len(ticks)}
            axis.origin = min(int(filled[role].min()) for role in self.forms)
            whole_days = not self.places and all(f.grain == DAY for f in self.forms.values())
            if whole_days and not any((ticks % DAY).any() for ticks in filled.values()):
                axis.stride = DAY
        return axis

    def common_step(self) -> int:
        """The longest step that reaches every time at which a job could need to start."""
        origin = self.axis(0).origin
        offsets = (t - origin if role in self.forms else t for role, t in self.ticks.items())
        return math.gcd(*(int(np.gcd.reduce(each)) for each in offsets if len(each))) or 1


def named_unit(name: str) -> str | None:
    """The unit in a header, such as `duration (min.)`, `runtime_hours` or `DurationMinutes`."""
    words = re.findall(r"[^\W\d_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", name).lower())
    glued = re.search(r"(?:duration|time|start|end|length|elapsed)(?:in)?(\w\w+)$", name.lower())
    # A short word counts only at the end, as in "min duration" it is no unit.
    spelled = [*words[-1:], *(word for word in words if len(word) > 3), glued and glued[1]]
    return next((UNIT_WORDS[word] for word in spelled if word in UNIT_WORDS), None)


def read_scale(points: Mapping[str, Column], lengths: Mapping[str, Column]) -> Scale:
    """`points` are moments, and all must be of one kind. `lengths` are durations."""
    columns, first = {**points, **lengths}, next(iter(points.values()))
    order, given = first.source.options.dates, first.source.options.time_unit
    dated = (
        role for role in columns if kind_of_times(columns[role], bool(order) and role in points)
    )
    read = read_dates({role: columns[role] for role in dated}, order)
    forms = {role: read[role][2] for role in points if role in read}
    for role in lengths.keys() & read.keys():
        form = read[role][2]
        if form.date or form.zone or form.half:
            raise lengths[role].error(0, "is not a length of time")
        if form.grain == 60 and _MINUTES.search(lengths[role].name):
            read[role] = read[role][0] // 60, 0, form
        elif form.grain == 60:
            lengths[role].source.notify(f"read {lengths[role].name} as hours:minutes")
    exact = {role: entry[:2] for role, entry in read.items()}
    bare = {role: column for role, column in columns.items() if role not in read}
    for role, column in bare.items():
        exact[role] = column.decimals()
        column.refuse(exact[role][0] < 0, "is negative")
    _require_one_kind({role: column for role, column in points.items() if len(column)}, forms)
    if forms:
        units, unit = _units_beside_dates(bare, forms, given)
    else:
        units, unit = _units_of_numbers(bare, given, with_clock=bool(read))
        if len(first) and first[:100].matches(r"^(19|20)\d\d(0[1-9]|1[012])[0-3]\d$").all():
            first.source.notify(f"read {first.name} as numbers; for dates, set --dates ymd")
    for role, factor in units.items():
        (values, own), shift = exact[role], max(0, -int(factor.as_tuple().exponent))
        exact[role] = fewest_places(_times(values, int(factor.scaleb(shift))), own + shift)
    places = max(own for _, own in exact.values())
    ticks = {role: _times(values, 10 ** (places - own)) for role, (values, own) in exact.items()}
    return Scale(ticks, places, forms, unit)


def _require_one_kind(points: Mapping[str, Column], forms: Mapping[str, DateForm]) -> None:
    def kind(role: str) -> str:
        if role not in forms:
            return "a number"
        zone = " with a time zone" if forms[role].zone else ""
        return ("a date" if forms[role].date else "a clock time") + zone

    for role, column in points.items():
        first = next(iter(points))
        if kind(role) != kind(first):
            raise column.error(0, f"is {kind(role)}, but {points[first].name} is {kind(first)}")


def _units_beside_dates(
    bare: Mapping[str, Column], forms: Mapping[str, DateForm], given: str | None
) -> tuple[dict[str, Decimal], Decimal]:
    """The seconds in the unit of each column of numbers, and in that of a number with none."""
    default = given or ("d" if all(form.grain == DAY for form in forms.values()) else "s")
    units = {}
    for role, column in bare.items():
        named = named_unit(column.name)
        units[role] = Decimal(_SECONDS[named or default])
        if not named and not given:
            subject = "it" if column.name == column.source.name else column.name
            word = "days" if default == "d" else "seconds"
            column.source.notify(f"read {subject} as {word}; --time-unit changes that")
    return units, Decimal(_SECONDS[default])


def _units_of_numbers(
    bare: Mapping[str, Column], given: str | None, with_clock: bool
) -> tuple[dict[str, Decimal], Decimal]:
    """The same, in the unit in which the results come back: that of the first column if it can."""
    named = {role: unit for role, column in bare.items() if (unit := named_unit(column.name))}
    role, first = next(iter(bare.items()))
    if (base := named.get(role, given)) is None:
        if with_clock or len(set(named.values())) > 1 or named.keys() & {"window", "step"}:
            cause = f"{first.name} has no unit, as other times do; set --time-unit"
            raise first.source.error(cause)
        for unit in set(named.values()):
            first.source.notify(f"read {first.name} in {unit} too; --time-unit changes that")
        return {}, Decimal(1)
    for role, column in bare.items():
        if role not in named and not given and re.search(r"[(\[]", column.name):
            first.source.notify(f"read {column.name} in {base}; --time-unit changes that")
    units = {role: named.get(role, given or base) for role in (*bare, "")}
    seconds = {role: Decimal(_SECONDS[unit]) for role, unit in units.items()}
    ratios = {role: each / Decimal(_SECONDS[base]) for role, each in seconds.items()}
    if (with_clock and base != "s") or any(each != round(each, 9) for each in ratios.values()):
        finest = "s" if with_clock else units[min(seconds, key=seconds.__getitem__)]
        first.source.notify(f"the times are in different units, so the results are in {finest}")
        ratios = {role: each / Decimal(_SECONDS[finest]) for role, each in seconds.items()}
    return {role: ratios[role] for role in bare}, ratios[""]


def _times(values: Ticks, factor: int) -> Ticks:
    largest = max(int(values.max(initial=1)), -int(values.min(initial=0)))
    if largest * factor > _ROOM:
        values = values.astype(object)
    return values if factor == 1 else values * factor
