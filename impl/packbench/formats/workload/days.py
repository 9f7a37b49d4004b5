"""Puts clock times on the days that another column gives."""

import re
from dataclasses import replace

from packbench.formats.source import shown
from packbench.formats.table.column import Column
from packbench.formats.table.reader import Table
from packbench.formats.time.dates import WEEKDAY, kind_of_times

_DAY = re.compile(r"(week)?day(ofweek)?|date|datum|jour|fecha")
_PERIOD = re.compile(r"(iso)?(week|month|year)(no|num|number|of.*)?")
_HOUR = r"^([01]?\d|2[0-4])(\.\d+)?$"
_WITHIN_A_DAY = r"^(\d{1,4}|[0-8]\d{4})([.,]\d+)?$"  # as minutes, seconds, or 930 for 9:30
_ONLY_DAY = f"(?i)^{WEEKDAY}$"
_ABOUT_THE_RECORD = re.compile(r"creat|updat|modif|booked|birth|export|remind|paid|invoice")
_FLAGS = "--column date=NAME takes their days from a column, and --column date=none ignores it"


def find_days(table: Table, used: dict[str, int]) -> dict[str, int]:
    """Adds the role `date` if the times repeat each day, and an unused column has the days."""
    times, spare = table.column(next(iter(used.values()))), table.spare(used)
    periods, notify = [at for at in spare if _PERIOD.fullmatch(spare[at])], table.source.notify
    undated = "date" in used and not kind_of_times(table.column(used["date"]))
    if undated and (longer := _first_varying(table, periods)):
        notify(f"ignored {longer}, so equal days fall together; give each row a full date")
    if not spare or "date" in (*used, *table.asked):
        return used
    kind, kinds = kind_of_times(times), {at: kind_of_times(table.column(at)) for at in spare}
    if kind == "date" and (clocks := [at for at in spare if kinds[at] == "clock"]):
        notify(
            f"ignored the clock times in {shown(table.name(clocks[0]))}; to use them, set "
            "--column start=NAME and end=NAME to the times, and date=NAME to the dates"
        )
    of_day = kind == "clock" or _all_match(times, _HOUR)
    if not of_day and not _all_match(times, _WITHIN_A_DAY):
        return used
    named = [at for at in spare if _DAY.fullmatch(spare[at])]
    dates = [at for at in spare if kinds[at] == "date"]
    found = [at for at in named if at in dates] or dates
    if kind == "clock" and len(found) == 1 and not _ABOUT_THE_RECORD.search(spare[found[0]]):
        return used | {"date": found[0]}
    weekdays = [at for at in spare if table.column(at)[:100].matches(_ONLY_DAY).all()]
    if of_day and (days := _first_varying(table, found + named + weekdays if kind else named)):
        raise table.error(f"{days} may put the rows on different days; {_FLAGS}")
    if days := _first_varying(table, found + named + weekdays + periods):
        condition = "" if of_day else "with times such as 9:30, "
        notify(f"{days} may put the rows on different days; {condition}{_FLAGS}")
    elif kind == "clock" and _first_varying(table, list(spare)):
        notify("no column gives the days, so all rows fall on one; --column date=NAME names one")
    return used


def _all_match(column: Column, pattern: str) -> bool:
    return all(each.matches(pattern).all() for each in (column[:100], column))


def _first_varying(table: Table, positions: list[int]) -> str | None:
    return next((shown(table.name(at)) for at in positions if table.column(at).varies()), None)


def on_days(clocks: Column, days: Column) -> Column:
    """Days are dates, numbers or weekdays. A whole number stands for a full hour."""
    for column in (clocks, days):
        column.refuse(column.lengths() == 0, "is missing")
    clocks = clocks.substituted(r"^(\d\d?)$", r"\1:00")
    if days[:1].matches(_ONLY_DAY).all():
        for number, name in enumerate(("mon", "tue", "wed", "thu", "fri", "sat", "sun")):
            days = days.substituted(f"(?i)^{name}.*", str(number))
    days = days.substituted(r"(?i)[ t](00?:00(:00(\.0+)?)?|12:00(:00)? ?am)$", "")
    return days.substituted(r"^(\d{1,6})$", r"\1 days").beside(replace(clocks, overnight=True))
