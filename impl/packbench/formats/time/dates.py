"""Reads dates, timestamps and clock times, and writes them again in the same form.

Cells that differ only in their digits share a layout, which is matched once for all of them. By
hand, as Arrow turns 29 February 2023 into 1 March, and pandas guesses no format for 9:30 PM.
"""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from packbench._arrays import Bytes, Ints
from packbench.formats.table.arrow import bytes_of, text_array, to_numpy
from packbench.formats.table.column import Column
from packbench.formats.table.numerals import is_number

Times = tuple[NDArray[Any], int, "DateForm"]

DAY = 86_400
_NAMES = "january february march april may june july august september october november december"
_MONTHS = _NAMES.split()
WEEKDAY = r"(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?"
_WIDEST = 64
_SAMPLE = 25
_CLOCK = (
    r"(?P<hour>0{1,9})(?=:| ?[ap]\.?m)"
    r"(?::(?P<minute>00)(?::(?P<second>00)(?:[.,](?P<fraction>0{1,9}))?)?)?"
    r"(?P<half> ?[ap]\.?m\.?)?"
    r"(?P<zone> ?(?:z|utc|gmt|(?:utc|gmt)?(?P<sign>[+-])"
    r"(?P<zone_hour>00)(?::?(?P<zone_minute>00))?))?"
)
_DATES = (
    r"(?P<year>0000)[-/.](?P<month>00?)[-/.](?P<day>00?)",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
    r"(?P<first>00?)[-/.](?P<middle>00?)[-/.](?P<last>0000|00)",
    r"(?P<day>00?)\.?[- ](?P<name>[a-z]{3,9})\.?,?[- ](?P<year>0000|00)",
    r"(?P<name>[a-z]{3,9})\.? (?P<day>00?),? (?P<year>0000)",
)
_LAYOUTS = [
    *(rf"(?:{WEEKDAY},? )?(?P<date>{date})(?:(?P<joint>t|,? +){_CLOCK})?" for date in _DATES),
    rf"(?:(?P<days>0{{1,6}})(?:-| days?,? ))?{_CLOCK}",
]


@dataclass
class DateForm:
    """How a file spells its times. `date` is a format string, and is empty for clock times."""

    date: str = ""
    joint: str = " "
    grain: int = DAY  # seconds between neighbouring values that the form can show
    half: str = ""  # " AM" or the like, for a 12-hour clock
    zone: str = ""
    zone_seconds: int = 0
    short: set[str] = field(default_factory=set)  # parts written without a leading zero

    def write(self, ticks: int, places: int, grain: int) -> str:
        seconds, fraction = divmod(ticks, 10**places)
        days, seconds = divmod(seconds + self.zone_seconds, DAY)
        hour = seconds // 3600 + (0 if self.date else 24 * days)
        if half := self.half:
            half = half if hour % 24 < 12 else half.replace("A", "P").replace("a", "p")
            hour = (hour - 1) % 12 + 1
        clock = f"{hour:0{1 if 'hour' in self.short else 2}}:{seconds // 60 % 60:02}"
        if grain < 60:
            clock += f":{seconds % 60:02}" + (f".{fraction:0{places}}" if places else "")
        clock += half + self.zone
        if not self.date:
            return clock
        day = datetime.date.min + datetime.timedelta(min(max(days + 719_162, 0), 3_652_058))
        name = _MONTHS[day.month - 1].title()
        digits = 1 if self.short - {"hour"} else 2
        date = self.date.format(
            year=f"{day.year:04}",
            short_year=f"{day.year % 100:02}",
            month=f"{day.month:0{digits}}",
            day=f"{day.day:0{digits}}",
            name=name,
            short_name=name[:3],
        )
        return date if grain == DAY else date + self.joint + clock


class _Group:
    """The `rows` of a column that share a layout, and the number in each part of their cells."""

    def __init__(self, column: Column, rows: Ints, characters: Bytes, match: re.Match[str]) -> None:
        self.cells, self.rows, self.characters = column[rows], rows, characters
        self.text = defaultdict(str, match.groupdict(""))
        self.place = {part: match.span(part) for part, text in self.text.items() if text}

    def number(self, part: str) -> Ints:
        value = np.zeros(len(self.rows), np.int64)
        for at in range(*self.place.get(part, (0, 0))):
            value = value * 10 + (self.characters[:, at] - ord("0"))
        return value

    def days(self) -> Ints:
        if not self.text["date"]:
            return self.number("days")
        year, month, day = map(self.number, ("year", "month", "day"))
        if len(self.text["year"]) == 2:
            year += np.where(year < 69, 2000, 1900)
        if name := self.text["name"].lower():
            month += next((at for at, full in enumerate(_MONTHS, 1) if full.startswith(name)), 0)
        months = ((year - 1970) * 12 + month - 1).astype("M8[M]")
        days = months.astype("M8[D]") + (day - 1)
        wrong = (month < 1) | (month > 12) | (year < 1) | (days.astype("M8[M]") != months)
        self.cells.refuse(wrong, "is not a date in the calendar")
        return days.astype(np.int64)

    def seconds(self) -> Ints:
        hour, minute, second = map(self.number, ("hour", "minute", "second"))
        wrong = (minute > 59) | (second > 59)
        if half := self.text["half"].lower():
            wrong |= (hour < 1) | (hour > 12)
            hour = hour % 12 + 12 * ("p" in half)
        seconds = hour * 3600 + minute * 60 + second
        late = seconds > (2 * DAY if self.cells.overnight else DAY)
        self.cells.refuse(wrong | late & ("date" in self.place), "is not a time of day")
        return seconds

    def zone_seconds(self) -> Ints:
        hours, minutes = self.number("zone_hour"), self.number("zone_minute")
        self.cells.refuse((hours > 23) | (minutes > 59), "has an impossible time zone")
        return (hours * 3600 + minutes * 60) * (-1 if self.text["sign"] == "-" else 1)


def kind_of_times(column: Column, compact: bool = False) -> str | None:
    """Whether most of the first cells are a "date", a "clock" time or a "timestamp".

    `compact` admits 20240131, which is otherwise a number.
    """
    kinds: list[str | None] = []
    for text in column.sample()[:_SAMPLE]:
        match = _match(re.sub("[0-9]", "0", text.replace("\u202f", " ")))
        if match and (compact or not text.isdigit()):
            timed = match["hour"] and text[match.start("hour") :].strip("0:.")
            dated = "timestamp" if timed else "date"
            kinds.append(dated if "date" in match.groupdict() else "clock")
        elif is_number(text):
            kinds.append(None)
    if 2 * kinds.count(None) > len(kinds):
        return None
    return "timestamp" if "timestamp" in kinds else next(filter(None, kinds), None)


def read_dates(columns: dict[str, Column], order: str | None) -> dict[str, Times]:
    """Each column's ticks since 1970, the decimal places of a second in a tick, and its form."""
    grouped = {role: list(_groups(column)) for role, column in columns.items()}
    if unsettled := [each for groups in grouped.values() for each in groups if each.text["first"]]:
        order = order or _guess_order(unsettled)
    for group in unsettled:
        if order == "ymd" and len(group.text["last"]) == 4:
            group.cells.refuse(group.rows >= 0, "does not start with a year")
        for letter, place in zip(order or "", ("first", "middle", "last"), strict=True):
            part = {"d": "day", "m": "month", "y": "year"}[letter]
            group.place[part], group.text[part] = group.place[place], group.text[place]
    return {role: _read_column(len(columns[role]), groups) for role, groups in grouped.items()}


@lru_cache
def _match(layout: str) -> re.Match[str] | None:
    matches = (re.fullmatch(pattern, layout, re.IGNORECASE | re.ASCII) for pattern in _LAYOUTS)
    return next(filter(None, matches), None)


def _groups(column: Column) -> Iterator[_Group]:
    cause = "is not a date or time in a known form, such as 2024-01-31 09:30:00"
    if not column.source.data.isascii():
        column = column.substituted("[\u00a0\u202f]", " ")  # as some systems put before AM
    column.refuse(((length := column.lengths()) == 0) | (length > _WIDEST), cause)
    text, bounds = bytes_of(column.array())
    digit = text - np.uint8(ord("0"))
    layouts = text_array(text - digit * (digit < 10), bounds).dictionary_encode()
    matches, codes = list(map(_match, layouts.dictionary.tolist())), to_numpy(layouts.indices)
    column.refuse(np.array([not match for match in matches])[codes], cause)
    for code, match in enumerate(filter(None, matches)):
        rows = np.flatnonzero(codes == code)
        yield _Group(column, rows, sliding_window_view(text, length[rows[0]])[bounds[rows]], match)


def _guess_order(groups: list[_Group]) -> str:
    for group in (each for each in groups if len(each.text["last"]) == 2):
        raise group.cells.error(0, "is ambiguous; set --dates dmy, --dates mdy or --dates ymd")
    if day_first := any((group.number("first") > 12).any() for group in groups):
        cause = "is not a date in the calendar if the day comes first, as elsewhere; set --dates"
        for group in groups:  # neither kind of row may be skipped on a guess
            group.cells.doubt(group.number("middle") > 12, cause)
    elif not any((group.number("middle") > 12).any() for group in groups):
        cause = "is ambiguous: the day or the month may come first; set --dates dmy or --dates mdy"
        raise groups[0].cells.error(0, cause)
    what = "day" if day_first else "month"
    groups[0].cells.source.notify(f"read dates with the {what} first; --dates changes that")
    return "dmy" if day_first else "mdy"


def _read_column(size: int, groups: list[_Group]) -> Times:
    places = max(len(group.text["fraction"]) for group in groups)
    ticks, fractions = np.zeros((2, size), np.int64)
    usual = max(groups, key=lambda group: len(group.rows))
    for group in groups:
        for part, what in (("date", "a date"), ("zone", "a time zone")):
            if (part in group.place) != (part in usual.place):
                cause = f"differs from other rows in whether it has {what}"
                group.cells.refuse(group.rows >= 0, cause)
        ticks[group.rows] = group.days() * DAY + group.seconds() - group.zone_seconds()
        scale = 10 ** (places - len(group.text["fraction"]))
        fractions[group.rows] = group.number("fraction") * scale
    fits = int(np.abs(ticks).max()) * 10**places < 2**61
    return (ticks if fits else ticks.astype(object)) * 10**places + fractions, places, _form(groups)


def _form(groups: list[_Group]) -> DateForm:
    model = max(groups, key=lambda group: ("second" in group.place, "hour" in group.place))
    text, place, date = model.text, model.place, model.text["date"]
    full_names = any(len(group.text["name"]) > 4 for group in groups)
    for part in sorted(place.keys() & {"year", "month", "day", "name"}, key=place.__getitem__)[
        ::-1
    ]:
        begin, end = (at - place["date"][0] for at in place[part])
        brief = (part == "year" and end - begin == 2) or (part == "name" and not full_names)
        date = f"{date[:begin]}{{{'short_' * brief}{part}}}{date[end:]}"
    return DateForm(
        date=date,
        joint=text["joint"] or " ",
        grain=1 if text["second"] else 60 if text["hour"] else DAY,
        half=text["half"].replace("P", "A").replace("p", "a"),
        zone=model.cells.text(0)[place["zone"][0] :] if text["zone"] else "",
        zone_seconds=int(model.zone_seconds()[0]),
        short={p for p in ("day", "month", "hour") if any(g.text[p] == "0" for g in groups)},
    )
