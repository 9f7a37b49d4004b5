"""Works out which column of a workload's table plays which role."""

import re

from packbench.formats.table.header import plain_name
from packbench.formats.table.reader import Table
from packbench.formats.time.dates import kind_of_times
from packbench.formats.time.ticks import UNIT_WORDS


def _spellings(stems: str, endings: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(stem + ending for stem in stems.split() for ending in endings)


_TIMED = ("", "time", "date", "at", "ts", "timestamp", "slot", "s", "ms", "sec", "min", "h")
_LENGTHS = ("", "s", "ms", "sec", "secs", "seconds", "min", "mins", "minutes", "h", "hours", "days")
_UNITS = ("", *_spellings("in time timein", tuple(UNIT_WORDS)), *UNIT_WORDS)
_MOMENTS = (*_TIMED, "datetime", "dt", "on", "utc", "timeutc", *_UNITS)

USUAL = {
    "start": (*_spellings("start begin started starts", _TIMED), "from", "left"),
    "end": (*_spellings("end finish ended finished ends stop", _TIMED), "to", "until", "right"),
    "release": _spellings("release arrival ready earliest earlieststart submit", _TIMED),
    "deadline": _spellings("deadline due latestend latestfinish", _TIMED),
    "duration": _spellings("duration runtime length processingtime elapsed", _LENGTHS),
    "demand": _spellings(
        "demand cpu core processor proc bandwidth size height resource load gpu node ncpu",
        ("", "s"),
    ),
    "profit": _spellings("profit value reward revenue gain utility benefit price", ("", "s")),
    "job": _spellings("job bag", ("", "id", "name", "number")),
    "capacity": ("capacity",),
    "date": (),
    "end_date": (),
}
# These count only for a role that no usual name fills.
_RARER = {
    "start": (
        *_spellings("start begin starting checkin arrive pickup from", _MOMENTS),
        *("datefrom", "timefrom", "dtstart", "timein"),
    ),
    "end": (
        *_spellings("end finish ending checkout departure depart dropoff return to", _MOMENTS),
        *("dateto", "timeto", "dtend", "timeout"),
    ),
    "release": _spellings("release arrival", _MOMENTS),
    "deadline": _spellings("deadline due", _MOMENTS),
    "duration": (
        *_spellings("duration dur runtime length elapsed execution processing", _UNITS),
        *("seconds", "minutes", "mins", "hours", "hrs", "days", "nights", "weeks"),
    ),
}
_AMOUNTS = {
    "demand": ("alloccpus", "numcpus", "cpumilli", "rooms", "quantity", "qty"),
    "profit": ("totalprice", "payout", "earnings", "income"),
}
# These may as well be about the record as about the job, so they count only if no start is found.
_LAST_RESORT = {
    "start": (*_spellings("arrival creation", _MOMENTS), "time", "date", "datetime"),
    "end": _spellings("deletion", _MOMENTS),
}
ROLES = {
    role: (*names, *(_RARER | _AMOUNTS).get(role, ()), *_LAST_RESORT.get(role, ()))
    for role, names in USUAL.items()
}
_LAYOUTS = ("start", "end"), ("release", "deadline", "duration"), ("start", "duration")


def assign_roles(table: Table) -> dict[str, int]:
    """The roles that the table's layout uses, and their columns."""
    used = table.assign(USUAL, _dates_and_clocks(table))
    lacking = [role for role in ("demand", "profit") if role not in (*used, *table.asked)]
    # A weight is a demand in the knapsack literature, and a profit in that of scheduling.
    if len(lacking) == 1 and (weight := table.position("weight")) not in (None, *used.values()):
        used[lacking[0]] = weight or 0
    if not any(used.keys() >= set(layout) for layout in _LAYOUTS):
        used = table.assign(_RARER, used)
    for role, at in table.assign(_AMOUNTS, used).items():
        if role not in used and re.search(r"\d", "".join(table.column(at).sample())):
            used[role] = at
    if "start" not in used and "deadline" not in used:
        if "release" in used and plain_name(table.name(used["release"])).startswith("arrival"):
            used["start"] = used.pop("release")
        clocks = tuple(name for name in _LAST_RESORT["start"] if name != "date")
        used = table.assign(_LAST_RESORT, table.assign({"start": clocks}, used))
    return in_one_layout(table, used)


def _dates_and_clocks(table: Table) -> dict[str, int]:
    """A time may be spread over two columns, such as Start Date and Start Time."""
    asked, used = table.asked, dict[str, int]()
    if asked.keys() & {"date", "end_date"}:
        return {}
    for role, date in (("start", "date"), ("end", "end_date")):
        spellings = set(ROLES[role]) - {"time", "date"}
        found = [at for at, name in enumerate(table.names) if plain_name(name) in spellings]
        kinds = {kind_of_times(table.column(at)): at for at in found if len(found) == 2}
        chosen = table.position(asked[role]) if role in asked else None
        if kinds.keys() == {"date", "clock"} and chosen in (None, *found):
            used |= {role: kinds["clock"], date: kinds["date"]}
    return used


def in_one_layout(table: Table, used: dict[str, int]) -> dict[str, int]:
    """Drops the times that are spare, such as a duration beside a start and an end."""
    if {"deadline", "duration", "start"} <= used.keys() and not {"release", "end"} & used.keys():
        used["release"] = used.pop("start")
    if not (possible := [roles for roles in _LAYOUTS if used.keys() >= set(roles)]):
        raise table.error(
            "a workload needs start and end, start and duration, or release, deadline and "
            "duration; name them with --column ROLE=NAME"
        )
    roles = max(possible, key=lambda roles: len(table.asked.keys() & roles))
    spare = [role for role in used if role not in roles and any(role in each for each in _LAYOUTS)]
    if spare:
        said = f"used {', '.join(roles)} and ignored {', '.join(spare)}"
        table.source.notify(f"{said}; --column ROLE=NAME changes that")
    return {role: used[role] for role in (*roles, *used) if role not in spare}
