"""Guesses a table's separator and header from its first lines."""

import csv
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice, product

from packbench.formats.source import Source, counted
from packbench.formats.table.fields import SPACES
from packbench.formats.table.numerals import is_number

Roles = Mapping[str, Sequence[str]]  # the names that a role's column may have, the best first
Lines = dict[int, str]  # by offset

_SEPARATORS = ("\t", ";", ",", "|", SPACES)
_SAMPLE_LINES = 200


def find_header(source: Source, roles: Roles, start: int) -> tuple[str, int, str]:
    """The separator, the offset of the rows, and the header if any. Anything may stand above it."""
    separator, stated = (
        "," if source.is_workbook else source.options.separator,
        source.options.header,
    )
    if declared := re.compile(rb'"?sep=([,;\t|])"?\n').match(source.data, start):
        separator, start = separator or declared[1].decode(), declared.end()
    sample, content = Lines(), Lines()
    for offset, text in islice(source.lines(start), 100 * _SAMPLE_LINES):
        if text.strip(' \t,;|"'):
            sample[offset] = text
            if not is_comment(text):
                content[offset] = text
        if len(content) == _SAMPLE_LINES:
            break
    if stated is False or not (found := _named_header(source, sample, separator, roles)):
        separator = separator or _guess_separator(source, content)
        at = None if stated is False else _unnamed_header(content, separator, bool(stated))
        if at is None:
            return separator, start, ""
        if stated is None:
            source.notify(f"took line {source.line_at(at)} as the header; --no-header keeps it")
    else:
        at, separator = found
    if above := sum(offset < at for offset in content):
        source.notify(f"skipped {counted(above, 'line')} above the header")
    return separator, source.data.index(b"\n", at) + 1, sample[at]


def plain_name(name: str) -> str:
    """A header without case, punctuation or a unit in brackets."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", name.lower()) or name


def is_comment(text: str) -> bool:
    return bool(re.match(r'(?!\s*"#\S|#[,;\t])[ \t"]*[#%]', text))


def names_in(header: str, separator: str) -> list[str]:
    return _cells(header.lstrip("#% ") if is_comment(header) else header, separator)


def _cells(text: str, separator: str) -> list[str]:
    text = text.replace("\t", " ").strip() if separator == SPACES else text
    cells = next(csv.reader([text[:100_000]], delimiter=separator, skipinitialspace=True), [])
    while cells and not cells[-1].strip():
        cells.pop()
    return [cell.strip() for cell in cells]


def _named_header(
    source: Source, sample: Lines, separator: str | None, roles: Roles
) -> tuple[int, str] | None:
    """The offset of the line that names most roles, and the separator with which it does."""
    known = {name: role for role, usual in roles.items() for name in usual}
    known |= {plain_name(str(name)): role for role, name in (source.options.columns or {}).items()}
    known = {name: role for name, role in known.items() if not name.isdigit()}
    worded = [at for at in sample if known.keys() & re.findall("[a-z]+", sample[at].lower())]
    best, found = 1, None
    for at, candidate in product(sorted({*islice(sample, 21), *worded}), separator or _SEPARATORS):
        meant = [known.get(plain_name(cell)) for cell in names_in(sample[at], candidate)]
        score = len(set(meant) - {None})
        if score > best and _could_be_header(sample, at, candidate, meant):
            best, found = score, (at, candidate)
    return found


def _could_be_header(sample: Lines, at: int, separator: str, meant: list[str | None]) -> bool:
    cells = names_in(text := sample[at], separator)
    if len(cells) <= 3 and is_number(cells[-1]):
        return False
    others = [each for each in sample if sample[each] != text and not is_comment(sample[each])]
    above = [_cells(sample[each], separator) for each in others if each < at]
    below = [_cells(sample[each], separator) for each in others if each > at]
    # Prose may hold such words as "from" and "to", but seldom lines up with the table.
    aligned = not below or len(below[0]) == len(cells)
    if is_comment(text):
        known = None not in meant[:2] or 2 * meant.count(None) < len(meant)
        return aligned and known and not any(is_number(row[-1]) for row in above if row)
    if separator == SPACES and not aligned and None in meant:
        return False
    # In a list of pairs, u and v or source and target may be vertices.
    pairs = [row for row in above if len(row) == 2 and all(row) and ":" not in "".join(row)]
    adjacent = any(each + len(line.encode()) + 1 == at for each, line in sample.items())
    among_pairs = adjacent and pairs and pairs[-1] is above[-1]
    return len(cells) > 2 or not (among_pairs or any({*cells} & {*row} for row in pairs + below))


def _guess_separator(source: Source, content: Lines) -> str:
    lines = [re.sub(r"\s(#\s.*|\{.*\})$", "", text[:10_000]) for text in content.values()]
    words = [_cells(line, SPACES) for line in lines[1:] or lines]
    for separator in _SEPARATORS[:-1]:
        rows = [_cells(line, separator) for line in lines]
        if 2 * sum(len(row) > 1 for row in rows) <= len(rows):
            continue
        # "a b 2,5" has a decimal comma, and "1 2<tab>3" mixes kinds of space.
        spaced = any(" " in cell for row in rows for cell in row) and all(
            len(row) > 2 and is_number(row[2]) and not set(",;|") & set(row[0] + row[1])
            for row in words
        )
        if spaced and all(is_number(word) for row in words for word in row):
            return SPACES
        if spaced and separator == ",":
            source.notify("split the lines at spaces, not at commas; --separator changes that")
            return SPACES
        if spaced and len(rows[-1]) == 2:
            cause = "either spaces or tabs may separate the fields; set --separator"
            raise source.error(cause, source.line_at(max(content)))
        return separator
    return SPACES


def _unnamed_header(content: Lines, separator: str, stated: bool) -> int | None:
    """The offset of the first full row, if it has words above numbers, or a gap above an index."""
    if not (rows := [_cells(text, separator) for text in content.values()]):
        return None
    width = Counter(map(len, rows)).most_common(1)[0][0]
    at = next(at for at, row in enumerate(rows) if len(row) >= width)
    index = [cell for row in rows[at + 1 :] for cell in row[:1]]  # as pandas and R write it
    counts = (list(map(str, range(first, first + len(index)))) for first in (0, 1))
    stated |= width > 2 and not rows[at][0] and len(index) > 1 and index in counts
    numbers = any(map(is_number, [*rows[at], *(row[-1] for row in rows[:at] if len(row) > 1)]))
    for position, name in enumerate(() if numbers else rows[at]):
        below = [row[position] for row in rows[at + 1 :] if len(row) > position]
        word = name[:1].isalpha() and name.upper() != "NA"
        stated |= word and bool(below) and all(map(is_number, below))
    return list(content)[at] if stated else None
