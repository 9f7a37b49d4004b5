"""A text as rows of fields, kept in arrays so that no cell becomes an object."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from packbench._arrays import Bools, Bytes, Ints
from packbench._errors import InputError
from packbench.formats import limits
from packbench.formats.batches import CELLS, side_by_side
from packbench.formats.source import Rows, Source
from packbench.formats.table.arrow import TEXT, bytes_of, from_texts, text_array, to_numpy
from packbench.formats.table.column import Column

SPACES = " "  # as a separator: any run of spaces and tabs
_WIDEST_TABLE = 200  # columns; Arrow's CSV reader spends memory on each
_BLOCK = 2**21  # bytes


@dataclass
class Fields(Rows):
    """Row r has `count[r]` fields, and field p of it is `store[first[r] + p * stride]`."""

    offset: Ints  # of each row's first byte
    leading: Bytes  # that byte
    store: pa.ChunkedArray
    first: Ints
    count: Ints
    stride: int = 1

    def error(self, row: int, cause: str) -> InputError:
        """`{}` in `cause` stands for the row's number of fields."""
        return super().error(row, cause.replace("{}", str(self.count[row])))

    def starts_with(self, characters: str) -> Bools:
        return np.isin(self.leading, list(characters.encode()), kind="sort")

    def content(self, comments: str = "") -> "Fields":
        """Without blank rows and comments."""
        return self[(self.count > 0) & ~self.starts_with(comments)]

    def column(self, position: int, name: str = "") -> Column:
        """Each row's field at `position`; blank where a row is shorter."""
        store = self.store[position * self.stride :]
        short = self.count <= position
        column = Column(self.source, self.lines, name, store, self.first)
        return column.blanked(short) if short.any() else column

    def columns(self, names: Sequence[str], first: int) -> dict[str, Column]:
        return {name: self.column(at, name) for at, name in enumerate(names, first)}

    def flat(self, name: str = "") -> tuple[Column, Ints, Ints]:
        """Every field in order, with its row and its position in the row."""
        row = np.repeat(np.arange(len(self)), self.count)
        position = np.arange(len(row)) - (np.cumsum(self.count) - self.count)[row]
        index = self.first[row] + position * self.stride
        return Column(self.source, self.lines[row], name, self.store, index), row, position

    def texts(self) -> list[str]:
        return self.flat()[0].texts()

    def headed(self) -> tuple[list[str], int, "Fields"]:
        """The first row's fields and its line, and the other rows."""
        return self[:1].texts(), int(self.lines[0]) if len(self) else 1, self[1:]


def split(
    source: Source, separator: str = SPACES, start: int = 0, stop: Any = None, quotes: bool = False
) -> Fields:
    """The lines from offset `start` to `stop`. Blank fields at the end of a row do not count."""
    text, most = np.frombuffer(source.data, np.uint8)[:stop], limits.MAX_ROWS
    blocks = range(start, len(text), _BLOCK)
    feeds = (np.count_nonzero(text[at:][:_BLOCK] == ord("\n")) for at in blocks)
    if len(text) - start > most and (size := sum(feeds)) > most:
        raise source.error(f"{size:,} rows are over the limit of {most:,}")
    ends = side_by_side(
        lambda at: np.flatnonzero(text[at:][:_BLOCK] == ord("\n")) + (at + 1), blocks
    )
    bounds = np.concatenate([[start], *ends])
    texts, offset, top = text_array(source.data, bounds), bounds[:-1], source.line_at(start)
    if ((leading := text[offset]) == ord(" ")).any() or (leading == ord("\t")).any():
        unpadded = pc.ascii_ltrim(texts, " " if separator == "\t" else " \t")
        leading = text[offset := bounds[1:] - to_numpy(pc.binary_length(unpadded))]
    quoted = quotes and source.data.find(b'"', start, stop) >= 0
    cells = separator != SPACES and len(texts) and _as_table(text[start:], texts, separator, quoted)
    lines = np.arange(top, top + len(texts), dtype=np.int32)
    rows = Fields(source, lines, offset, leading, *(cells or _as_lists(texts, separator)))
    if quoted and not cells:
        rows = _with_quoted_rows(rows, texts, separator, len(text))
    return rows[~np.isin(rows.lines, source.skipped)]


def _as_table(text: Bytes, texts: pa.Array, separator: str, quoted: bool) -> Any:
    """By Arrow's CSV reader. None for ragged rows, which it refuses, and for odd quotes.

    It would pass over a stray quote, and it does not tell on which line a row starts.
    """
    field = f'("([^"\n]|"")*"|[^"\n{separator}]*)'
    regular = f"^{field}([{separator}]{field})*\n$"
    if quoted and not pc.all(pc.match_substring_regex(texts, regular)).as_py():
        return None
    width = re.sub('"[^"]*"', "", texts[0].as_py()).count(separator) + 1
    names = list(map(str, range(min(width, _WIDEST_TABLE))))
    try:
        table = csv.read_csv(
            pa.py_buffer(text),
            csv.ReadOptions(column_names=names, use_threads=len(text) > _BLOCK, block_size=_BLOCK),
            csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            csv.ConvertOptions(check_utf8=False, column_types=dict.fromkeys(names, TEXT)),
        )
    except pa.ArrowInvalid:
        return None
    chunks = [_trimmed(chunk) for column in table.columns for chunk in column.chunks]
    store, size = pa.chunked_array(chunks, TEXT), len(texts)
    count, open_rows = np.full(size, width, np.int32), np.ones(size, bool)
    for at in (position * size for position in reversed(range(width)) if open_rows.any()):
        last = store[at : at + size].chunks
        open_rows &= np.concatenate([np.diff(bytes_of(each)[1]) == 0 for each in last])
        count -= open_rows
    return store, np.arange(size, dtype=np.int32), count, size


def _trimmed(cells: pa.Array) -> pa.Array:
    blanks = bytes_of(cells)[0].min(initial=255) <= ord(" ")
    return pc.ascii_trim(cells, " \t") if blanks else cells


def _as_lists(texts: pa.Array, separator: str) -> Any:
    """By Arrow's string functions, which know no quotes."""

    def cut(at: int) -> tuple[pa.Array, Ints, Bools]:
        if separator == SPACES:
            lines = pc.ascii_trim_whitespace(texts[at : at + CELLS])
            lists = pc.ascii_split_whitespace(lines)
        else:
            lines = pc.ascii_rtrim(texts[at : at + CELLS], f" \t\n{separator}")
            lists = pc.split_pattern(lines, separator)
        filled = to_numpy(pc.binary_length(lines)) > 0
        return _trimmed(lists.values), np.diff(to_numpy(lists.offsets)), filled

    chunks, sizes, filled = zip(*side_by_side(cut, range(0, len(texts) or 1, CELLS)), strict=True)
    size = np.concatenate(sizes, dtype=np.int64)
    store = pa.chunked_array([pa.concat_arrays(chunks)])
    return store, np.cumsum(size) - size, size * np.concatenate(filled)


def _with_quoted_rows(rows: Fields, texts: pa.Array, separator: str, stop: int) -> Fields:
    """By hand, as neither Arrow nor the csv module allows blanks around a quoted field."""
    data, pad = rows.source.data, " *" if separator == "\t" else "[ \t]*"
    gap = " \t" if separator == SPACES else separator
    after = f"(?=[ \t\n]){pad}(\n)?" if separator == SPACES else f"{pad}(?:[{gap}]|(\n))"
    field = re.compile(f'{pad}+(?:"((?:[^"]++|"")*+)"|(?!")([^{gap}\n]*+)){after}'.encode())
    marked = to_numpy(pc.match_substring_regex(texts, '^([^#%]|[#%][^ ]).*"|^"|^[#%]"'))
    kept, unclosed = np.ones(len(rows), bool), np.zeros(len(rows), bool)
    stored, cells = len(rows.store), list[str]()
    for row in np.flatnonzero(marked).tolist():
        at, found = int(rows.offset[row]), []
        while kept[row] and (match := field.match(data, at, stop)):
            text, at = match[2] if match[1] is None else match[1].replace(b'""', b'"'), match.end()
            found.append(text.decode().strip(" \t"))
            if match[3]:
                kept[row + 1 : row + data.count(b"\n", rows.offset[row], at)] = False
                break
        else:
            unclosed[row] = kept[row]
        while found and not found[-1] and separator != SPACES:
            found.pop()
        rows.first[row], rows.count[row] = stored + len(cells), len(found)
        cells += found
    rows.store = pa.chunked_array([*rows.store.chunks, from_texts(cells)])
    unclosed &= ~np.isin(rows.lines, rows.source.skipped)
    rows.refuse(unclosed, "a quote opens a field but does not close it")
    return rows[kept]
