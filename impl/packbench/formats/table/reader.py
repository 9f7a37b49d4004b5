"""The one table reader: finds the header, the rows, each role's column and the decimal mark."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from packbench._arrays import Bools
from packbench._errors import InputError
from packbench.formats.source import Source, shown
from packbench.formats.table.column import Column
from packbench.formats.table.fields import SPACES, Fields, split
from packbench.formats.table.header import Roles, find_header, is_comment, names_in, plain_name
from packbench.formats.table.numerals import standard_form
from packbench.formats.table.totals import without_totals


class Table:
    """`names` is empty without a header. `asked` has the columns that the caller chose."""

    def __init__(self, source: Source, roles: Roles, start: int = 0) -> None:
        self.source, self.roles, self.asked = source, roles, source.options.columns or {}
        self.separator, start, header = find_header(source, roles, start)
        self.names = names_in(header, self.separator)
        rows = split(source, self.separator, start, quotes=True).content()
        if header and not is_comment(header):
            alike = rows[rows.starts_with(header.lstrip(" ")[:1])]
            if len(alike) and source.data.find(f"\n{header}\n".encode(), start - 1) >= 0:
                line = header.lstrip(" ").encode() + b"\n"
                again = [source.data.startswith(line, at) for at in alike.offset.tolist()]
                alike.refuse(np.array(again), "the header appears a second time")
        rows = self._checked(self._without_comments(rows, start))
        if source.skipped and len(rows) == 0:
            raise source.error("every row is bad, so none is left")
        self.line = source.line_at(start - 1) if header else rows.headed()[1]
        self.rows = without_totals(rows)

    @property
    def width(self) -> int:
        return len(self.names) or int(self.rows.count.max(initial=0))

    def name(self, position: int) -> str:
        return (self.names[position] if self.names else "") or f"column {position + 1}"

    def column(self, position: int) -> Column:
        return self.rows.column(position, self.name(position))

    def matches(self, name: str, pattern: str) -> Bools:
        """Nowhere, if there is no such column."""
        at = self.position(name)
        return np.zeros(len(self.rows), bool) if at is None else self.column(at).matches(pattern)

    def spare(self, used: Mapping[str, int]) -> dict[int, str]:
        """The plain name of each column that has no role."""
        return {
            at: plain_name(self.name(at)) for at in range(self.width) if at not in used.values()
        }

    def error(self, cause: str) -> InputError:
        listed = ", ".join(map(shown, self.names[:30]))
        found = f"the columns are {listed}" if self.names else "no header was found"
        return self.source.error(f"{cause}; {found}", self.line)

    def position(self, wanted: str | int) -> int | None:
        """Of the column with this name, or with this number counting from 1."""
        for same in (str, plain_name):
            found = [at for at, name in enumerate(self.names) if same(name) == same(str(wanted))]
            if len(found) > 1:
                raise self.error(f"two columns are called {wanted!r}")
            if found:
                return found[0]
        numbered = re.fullmatch(r"[0-9]{1,9}", str(wanted)) and 0 < int(wanted) <= self.width
        return int(wanted) - 1 if numbered else None

    def assign(self, roles: Roles, settled: Mapping[str, int] | None = None) -> dict[str, int]:
        """Each role's column: a settled one, the one that the caller named, or a usual one."""
        chosen: dict[str, int] = {}
        for role, wanted in self.asked.items():
            if role not in self.roles:
                raise InputError(f"unknown role {role!r}; choose from {', '.join(self.roles)}")
            if (position := self.position(wanted)) is not None:
                chosen[role] = position
            elif wanted not in ("unit", "none") and (role, wanted) != ("profit", "area"):
                raise self.error(f"there is no column {wanted!r} for {role}")
        chosen |= settled or {}
        for role in (each for each in roles if each not in (*self.asked, *chosen)):
            found = {at: name for at, name in self.spare(chosen).items() if name in roles[role]}
            best = [at for at in found if found[at] == roles[role][0]] or list(found)
            if len(best) > 1:
                both = " or ".join(shown(self.names[at]) for at in best)
                raise self.error(f"{role} could be {both}; choose with --column {role}=NAME")
            if best:
                chosen[role] = best[0]
        return chosen

    def settle_decimal_mark(self, columns: Sequence[Column]) -> None:
        mark = self.source.options.decimal or self._guess_mark(columns)
        for column in columns:
            column.mark, column.grouped = mark, True

    def _guess_mark(self, columns: Sequence[Column]) -> str:
        data, proven, doubtful = self.source.data, set[str](), dict[str, Column]()
        commas = (self.separator != "," or b'"' in data) and b"," in data
        if not commas and not (self.separator == ";" and b"." in data):
            return "."
        for mark in (each for each in ",." if each.encode() in data):
            for cells in (column.first_with(mark, 2000) for column in columns):
                # Cells that differ only in their nonzero digits say the same, so one will do.
                shapes = cells.substituted("[2-9]", "1").texts()
                for shape in dict.fromkeys(shapes):
                    fits = [each for each in ".," if standard_form(shape, each)]
                    proven.update(fits if len(fits) == 1 else ())
                    if len(fits) == 2:
                        doubtful.setdefault(mark, cells[[shapes.index(shape)]])
        for cell in doubtful.values():
            if len(proven) == 2:
                raise cell.error(0, "is ambiguous, as the file mixes decimal points and commas")
            if not proven and ("," in doubtful or self.separator == ";"):
                cause = "may have a decimal mark or a thousands separator; set --decimal . or ,"
                raise cell.error(0, cause)
        if proven == {","}:
            self.source.notify("read commas as decimal marks; --decimal changes that")
        return "," if proven == {","} else "."

    def _without_comments(self, rows: Fields, start: int) -> Fields:
        data, marked = self.source.data, rows.starts_with("" if self.source.is_workbook else "#%")
        if marked.any():  # a label may begin with the comment sign
            width = len(self.names) or int(
                np.median(rows.count[~marked] if not marked.all() else 0)
            )
            spaced = np.isin(np.frombuffer(data, np.uint8)[1:][rows.offset], list(b" \t#%"))
            full = marked & ~spaced & (rows.count == width)
            if self.names:
                said = "as data", "a comment has a space after the sign"
            else:
                said = "as comments", "quote the labels to keep them"
            rows.mention(full, f"read {{}} with # or % in front {said[0]}", said[1])
            rows = rows[~marked | (full & bool(self.names))]
        if self.separator == SPACES and data.find(b"#", start) >= 0:
            cells, row, position = rows.flat()
            signs = cells.matches("^#") & (position > 1)
            np.minimum.at(rows.count, row[signs], position[signs])
        return rows

    def _checked(self, rows: Fields) -> Fields:
        if not (width := len(self.names)):
            return rows
        if re.fullmatch(r"[-:=]+", "".join(rows[:1].texts())):
            self.source.notify(f"skipped line {rows.lines[0]}, which only underlines the header")
            rows = rows[1:]
        expected = f"the row has {{}} fields, but the header has {width}"
        rows.refuse(rows.count > width, f"{expected}; quote a field that holds the separator")
        if self.separator == SPACES and width > 3:
            rows.refuse(rows.count < width, expected)
        return rows
