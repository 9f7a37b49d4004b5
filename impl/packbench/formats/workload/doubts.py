"""Looks in the unused columns and the job labels for evidence against a table's reading."""

import re
from typing import Any

import numpy as np

from packbench.formats.source import shown
from packbench.formats.table.column import NO_VALUE, Column
from packbench.formats.table.header import plain_name
from packbench.formats.table.reader import Table

_QUALIFIERS = {
    r"(start|end)?(time)?zone(name|id)?|tz(id)?|utcoffset": "times to one zone",
    r"(price)?currency(code)?|ccy": "profits to one currency",
    r"(time|duration|demand)?unit|uom": "numbers to one unit",
}
_WITHDRAWN = r"(?i)^(cancel|no.?show|declined|rejected|storniert)"
_SAMPLE = 2000  # labels


def mention_spare_columns(table: Table, spare: dict[int, str]) -> None:
    for at, name in spare.items():
        column = table.column(at)
        for pattern, what in _QUALIFIERS.items():
            if re.fullmatch(pattern, name) and column.varies():
                said = f"{shown(column.name)} differs between rows, and is not applied"
                table.source.notify(f"{said}; convert the {what} if it describes them")
        if re.search("(status|state)$", name):
            said = f"kept {{}} that {shown(column.name)} calls cancelled or refused"
            column.mention(column.matches(_WITHDRAWN), said, "delete any that should not compete")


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
