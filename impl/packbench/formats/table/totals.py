"""Recognises the row of totals with which a spreadsheet may end."""

import math
import re
from contextlib import suppress
from dataclasses import replace

from packbench._errors import InputError
from packbench.formats.table.column import Column
from packbench.formats.table.fields import Fields
from packbench.formats.table.numerals import is_number, standard_form

_LABEL = re.compile(r"(?i)(grand )?(total[es]?|sum(me|a)?|gesamt)\b.{0,12}")
_ROUNDING = 1e-3  # relative; a total may be shown with fewer digits


def without_totals(rows: Fields) -> Fields:
    """Only a labelled row is dropped: in a doubling series, each row sums those before it."""
    last, notify = rows[-1:].texts(), rows.source.notify
    numeric = [at for at, text in enumerate(last) if is_number(text) and len(rows) > 2]
    sums = (_ends_with_its_sum(rows.column(at)) for at in numeric)
    labelled = any(map(_LABEL.fullmatch, last))
    if labelled and any(sums):
        notify(f"dropped line {rows.lines[-1]}, which holds the totals of the rows above it")
        return rows[:-1]
    if not labelled and len(rows) > 3 and len(numeric) > 1 and all(sums):
        said = f"read line {rows.lines[-1]} as data, though it sums the rows above it"
        notify(f"{said}; delete it if it is a total")
    return rows


def _ends_with_its_sum(column: Column) -> bool:
    for mark in (each for each in ".," if standard_form(column.text(-1), each)):
        with suppress(InputError):
            column = replace(column, mark=mark, grouped=True)
            sums = (
                x.numbers().sum(dtype=float) for x in (column[-1:], column[:-1][:100], column[:-1])
            )
            # The first rows nearly always settle it, which saves reading the column twice.
            possible = (total := next(sums)) > 0 and next(sums) <= total * (1 + _ROUNDING)
            if possible and math.isclose(total, next(sums), rel_tol=_ROUNDING):
                return True
    return False
