"""Puts clock times on the days that another column gives."""

import re

from packbench.formats.source import shown
from packbench.formats.table.column import Column
from packbench.formats.table.reader import Table
from packbench.formats.time.dates import WEEKDAY, kind_of_times

_DAY = re.compile(r"(week)?day(ofweek)?|date|datum|jour|fecha")
_HOUR = r"^([01]?\d|2[0-4])(\.\d+)?$"
_ONLY_DAY = f"(?i)^{WEEKDAY}$"
_ABOUT_THE_RECORD = re.compile(r"creat|updat|modif|booked|birth|export|remind|paid|invoice")


def find_days(table: Table, used: dict[str, int]) -> dict[str, int]:
    """Adds the role `date` if the times repeat each day, and an unused column has the days."""
    if "date" in used or "date" in table.asked:
        return used
    times = table.column(next(iter(used.values())))
    kind = kind_of_times(times)
    hours = all(each.matches(_HOUR).all() for each in (times[:100], times))
    spare = table.spare(used) if kind in ("date", "clock") or hours else {}
    kinds = {at: kind_of_times(table.column(at)) for at in spare}
    if kind == "date" and (clocks := [at for at in spare if kinds[at] == "clock"]):
        table.source.notify(
            f"ignored the clock times in {shown(table.name(clocks[0]))}; to use them, set "
            "--column start=NAME and end=NAME to the times, and date=NAME to the dates"
        )
    if kind != "clock" and not hours:
        return used
    named = [at for at in spare if _DAY.fullmatch(spare[at])]
    dates = [at for at in spare if kinds[at] == "date"]
    found = [at for at in named if at in dates] or dates
    sure = len(found) == 1 and not _ABOUT_THE_RECORD.search(spare[found[0]])
    if kind == "clock" and sure:
        return used | {"date": found[0]}
    weekdays = [at for at in spare if table.column(at)[:100].matches(_ONLY_DAY).all()]
    for at in found + named + weekdays:
        if len((column := table.column(at)).array().unique()) > 1:
            doubt = (
                f"{shown(column.name)} may put the rows on different days; --column date=NAME "
                "takes their days from a column, and --column date=none ignores it"
            )
            if kind == "clock" or at in named:
                raise table.error(doubt)
            table.source.notify(doubt)
            break
    return used


def on_days(clocks: Column, days: Column) -> Column:
    """Days are dates, numbers or weekdays. A whole number stands for a full hour."""
    for column in (clocks, days):
        column.refuse(column.lengths() == 0, "is missing")
    clocks = clocks.substituted(r"^(\d\d?)$", r"\1:00")
    if days[:1].matches(_ONLY_DAY).all():
        for number, name in enumerate(("mon", "tue", "wed", "thu", "fri", "sat", "sun")):
            days = days.substituted(f"(?i)^{name}.*", str(number))
    days = days.substituted(r"(?i)[ t](00?:00(:00(\.0+)?)?|12:00(:00)? ?am)$", "")
    return days.substituted(r"^(\d{1,6})$", r"\1 days").beside(clocks)
