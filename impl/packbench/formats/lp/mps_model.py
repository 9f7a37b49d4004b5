"""Parses an MPS file into a general linear program.

HiGHS has a reader, but without a word it ignores OBJNAME, mixes several sets of limits, drops a
column called NAME and reads a damaged number as far as it can. Catching all that takes a parser,
so the parser's result is used. The tests compare it with HiGHS on files that both can read.
"""

import math
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from packbench.formats.source import Source, shown

_NUMERAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eEdD][+-]?\d+)?", re.ASCII)
_LINEAR = ("NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_OTHER = ("SOS", "SETS", "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "INDICATORS", "LAZYCONS")
_SECTIONS = {name: name for name in (*_LINEAR, *_OTHER)} | {"OBJSENS": "OBJSENSE"}
_VALUELESS = {
    "FR": {"lower": -math.inf, "upper": math.inf},
    "MI": {"lower": -math.inf},
    "PL": {"upper": math.inf},
    "BV": {"lower": 0.0, "upper": 1.0},
}
_SIDES = {"UP": "upper", "UI": "upper", "LO": "lower", "LI": "lower", "FX": "lower upper"}
_BOUNDS = {kind: dict.fromkeys(sides.split()) for kind, sides in _SIDES.items()} | _VALUELESS


class Model:
    """`rows` and `columns` give each name's line, and `bounds` each bound's value and line."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.sections = _sections(source)
        self.rows: dict[str, int] = {}
        self.kinds: dict[str, str] = {}
        self.columns: dict[str, int] = {}
        self.entries: dict[str, dict[str, float]] = {}  # by column, then row
        self.integers: set[str] = set()
        for line, fields in self._cards("ROWS"):
            if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
                raise source.error("a row is N, L, G or E and a name without spaces", line)
            if self.rows.setdefault(fields[1], line) != line:
                raise source.error(f"two rows have the same name, {shown(fields[1])}", line)
            self.kinds[fields[1]] = fields[0].upper()
        self._read_columns()
        self.rhs, self.ranges = self._row_values("RHS"), self._row_values("RANGES")
        self.bounds = self._bounds()  # by column and side

    def word(self, section: str) -> tuple[int, str]:
        """The line and value of a section that holds one word; the value is blank without it."""
        words = [(line, word) for line, fields in self._cards(section) for word in fields]
        if len(words) > 1:
            raise self.source.error(f"{section} takes one word", words[1][0])
        return words[0] if words else (1, "")

    def _cards(self, section: str) -> Iterator[tuple[int, list[str]]]:
        return ((line, text.split()) for line, text in self.sections.get(section, []))

    def _read_columns(self) -> None:
        last, marked = None, False
        for line, (column, *pairs) in self._cards("COLUMNS"):
            if len(pairs) == 2 and pairs[0] == "'MARKER'" and pairs[1] in ("'INTORG'", "'INTEND'"):
                marked = pairs[1] == "'INTORG'"
                continue
            if column != last and self.columns.setdefault(column, line) != line:
                raise self.source.error(f"two columns have the same name, {shown(column)}", line)
            self._add_pairs(self.entries.setdefault(column, {}), pairs, line)
            if marked:
                self.integers.add(column)
            last = column

    def _row_values(self, section: str) -> dict[str, float]:
        sets: dict[str, dict[str, float]] = {}
        name = ""  # a line without a set's name continues the set above
        for line, fields in self._cards(section):
            name = fields.pop(0) if len(fields) % 2 else name
            self._add_pairs(sets.setdefault(name, {}), fields, line)
        return self._first_set(section, sets)

    def _add_pairs(self, values: dict[str, float], pairs: list[str], line: int) -> None:
        if len(pairs) not in (2, 4):
            cause = "a line has a name without spaces, then a row and a value once or twice"
            raise self.source.error(cause, line)
        for at in range(0, len(pairs), 2):
            if (row := pairs[at]) not in self.rows or row in values:
                cause = "has a duplicate value" if row in values else "is not in ROWS"
                raise self.source.error(f"row {shown(row)} {cause}", line)
            values[row] = self._number(pairs[at + 1], "value", line)

    def _bounds(self) -> dict[tuple[str, str], tuple[float, int]]:
        sets: dict[str, dict[tuple[str, str], tuple[float, int]]] = {}
        name = ""
        for line, (kind, *fields) in self._cards("BOUNDS"):
            if (kind := kind.upper()) not in _BOUNDS or not 1 <= len(fields) <= 3:
                cause = f"a bound is one of {', '.join(_BOUNDS)}, a set, a column and a value"
                raise self.source.error(cause, line)
            valued = fields[-1] not in self.columns and _NUMERAL.fullmatch(fields[-1])
            if len(fields) == 3 or (len(fields) == 2 and kind in _VALUELESS and not valued):
                name = fields.pop(0)
            column, bounds = fields.pop(0), sets.setdefault(name, {})
            if column not in self.columns:
                raise self.source.error(f"column {shown(column)} is not in COLUMNS", line)
            for side, limit in _BOUNDS[kind].items():
                if (column, side) in bounds:
                    raise self.source.error(f"{shown(column)} has a duplicate {side} bound", line)
                value = self._number("".join(fields), "bound", line) if limit is None else limit
                bounds[column, side] = value, line
            if kind in ("BV", "LI", "UI") and name == next(iter(sets)):
                self.integers.add(column)
        return self._first_set("BOUNDS", sets)

    def _first_set(self, section: str, sets: dict[str, dict[Any, Any]]) -> dict[Any, Any]:
        first = next(iter(sets), "")
        if len(sets) > 1:
            said = f"{section} has {len(sets)} sets, and only the first set, {shown(first)}, counts"
            self.source.notify(f"{said}; to use another, move it to the top")
        return sets.get(first, {})

    def _number(self, text: str, what: str, line: int) -> float:
        if match := _NUMERAL.fullmatch(text):
            value = float(text.lower().replace("d", "e") if match[2] else text)
            if math.isinf(value) or (value == 0 and match[1].strip("0.")):
                raise self.source.error(f"{shown(text)} is outside the range of a float", line)
            if 2**53 <= abs(value) < 1e30 and text[1:].isdigit() and Decimal(text) != value:
                raise self.source.error(f"{shown(text)} is too large to hold exactly", line)
            return value
        if what == "bound" and re.fullmatch(r"(?ai)[+-]?inf(inity)?", text):
            return float(text)
        raise self.source.error(f"{what} {shown(text)} is not a number", line)


def _sections(source: Source) -> dict[str, list[tuple[int, str]]]:
    """Each section's lines, with their numbers. They stay whole, which spares the collector."""
    sections: dict[str, list[tuple[int, str]]] = {}
    name = ""
    for line, text in enumerate(re.sub(r" \$ .*", "", source.data.decode()).split("\n"), 1):
        fields = text.split(None, 2)
        if not fields or text[0] == "*" or fields[0] == "*":
            continue
        keyword = _SECTIONS.get(fields[0].upper())
        if keyword and "ROWS" in sections:
            # A row, column or set may be called like a section, but then its line has a value.
            titled = len(fields) == 2 and not text[0].isspace() and not _NUMERAL.match(fields[1])
            keyword = keyword if len(fields) == 1 or titled else None
        if keyword and not (name == "OBJNAME" and not sections[name]):
            if keyword in _OTHER or name == "ENDATA":
                raise source.error(f"this is not one packing LP: {keyword} starts here", line)
            name, cards = keyword, sections.setdefault(keyword, [])
            if keyword.startswith("OBJ") and fields[1:]:
                cards.append((line, " ".join(fields[1:])))
        elif not name or (name == "NAME" and len(fields) > 1):
            raise source.error(f"{shown(fields[0])} is not a section of an MPS file", line)
        else:
            cards.append((line, text))
    for needed in ("ROWS", "COLUMNS", "ENDATA"):
        if needed not in sections:
            cause = f"there is no {needed} line: this is not an MPS file, or it is cut short"
            raise source.error(cause, source.line_at(len(source.data)))
    return sections
