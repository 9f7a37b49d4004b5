"""Looks in unused columns, times and job labels for evidence against a table's reading."""

import re
from typing import Any

import numpy as np

from packbench.formats.source import shown
from packbench.formats.table.column import NO_VALUE, Column
from packbench.formats.table.header import plain_name
from packbench.formats.table.reader import Table
from packbench.formats.time.dates import DAY
from packbench.formats.time.ticks import Scale

_QUALIFIERS = {
    r"(start|end)?(time)?zone(name|id)?|tz(id)?|utcoffset": "times to one zone",
    r"(price)?currency(code)?|ccy": "profits to one currency",
    r"(time|duration|demand)?unit|uom": "numbers to one unit",
    r"repeats?|recurr(ing|ence)(rule|pattern)?|rrule": "repeating rows to single ones",
}
_RESOURCE = r"(room|resource|machine|partition|cluster|host|server|venue|court)(name|id|number|no)?"
# What programs write for "no date" or "never", as days since 1970.
_PLACEHOLDERS = np.array(
    ["0001", "1601", "1753", "1899-12-30", "1900", "1904", "1970", "2999-12-31", "9999-12-31"],
    "M8[D]",
).astype(np.int64)
_DECADE = 3650 * DAY
_WITHDRAWN = r"(?i)^(cancel|no.?show|declined|rejected|storniert)"
_SAMPLE = 2000  # labels


def mention_spare_columns(table: Table, spare: dict[int, str]) -> None:
    for at, name in spare.items():
        column = table.column(at)
        for pattern, what in _QUALIFIERS.items():
            if re.fullmatch(pattern, name) and column.varies():
                said = f"{shown(column.name)} differs between rows, and is not applied"
                table.source.notify(f"{said}; convert the {what} if it describes them")
        if re.fullmatch(_RESOURCE, name) and column.varies():
            said = f"{shown(column.name)} differs between rows, yet all rows share one capacity"
            table.source.notify(f"{said}; split the table if each has a capacity of its own")
        if re.search("(status|state)$", name):
            said = f"kept {{}} that {shown(column.name)} calls cancelled or refused"
            column.mention(column.matches(_WITHDRAWN), said, "delete any that should not compete")


def mention_placeholders(scale: Scale, points: dict[str, Column]) -> None:
    """Dates such as 1970-01-01, or a 0 among Unix times, that lie far from all other times."""
    ticks, second = [scale.ticks[role] for role in points], 10**scale.places
    if not len(ticks[0]) or int(ticks[-1].max()) - int(ticks[0].min()) < _DECADE * second:
        return
    seconds = np.array([each // second for each in ticks], float)
    # A time zone may move a placeholder into the day before or after.
    near = np.add.outer(_PLACEHOLDERS, [-1, 0, 1])
    suspect = np.isin(seconds // DAY, near) if scale.forms else seconds == 0
    if suspect.any() and len(others := seconds[~suspect]):
        apart = max(_DECADE, np.ptp(others))
        suspect &= (seconds < others.min() - apart) | (seconds > others.max() + apart)
        for column, odd in zip(points.values(), suspect, strict=True):
            said = f"kept {{}} whose {column.name} lies far from all other times"
            column.mention(odd, said, "correct or delete any in which it stands for no date")


def mention_bags(column: Column, codes: Any, labels: Any) -> None:
    """A column called job or bag is doubted only if one bag has most rows, or has no real name."""
    sizes, texts = np.bincount(codes, minlength=1), list(map(str, labels[:_SAMPLE]))
    plain = re.match("bag|job$", plain_name(column.name))
    odd = [at for at, text in enumerate(texts) if text.lower() in NO_VALUE and sizes[at] > 1]
    if sizes.max() > (max(2, len(codes) / 2) if plain else 1):
        odd = [int(sizes.argmax())]
    if odd:
        column.source.notify(
            f"{sizes[odd[0]]:,} rows have the {column.name} {shown(str(labels[odd[0]]))}, so only "
            "one of them may run; --column job=none makes each row a job of its own"
        )
    jobs = set(texts)
    if steps := [t for t in texts if re.fullmatch(r"\d+\.\d+", t) and t.split(".")[0] in jobs]:
        said = f"took {shown(steps[0])} as a job, though it may be a step of another"
        column.source.notify(f"{said}; --format sacct folds the steps of a JobID into their job")
