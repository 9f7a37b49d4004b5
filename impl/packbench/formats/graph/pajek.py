"""Pajek networks: `*Vertices n`, then sections of edges, arcs, neighbour lists or a matrix.

NetworkX's reader takes a list of neighbours for one weighted edge, and drops a damaged weight.
"""

import re
from typing import Any

import numpy as np

from packbench._arrays import Ints
from packbench.formats.graph.builder import Edges
from packbench.formats.source import Source
from packbench.formats.table.column import Column
from packbench.formats.table.fields import Fields, split
from packbench.formats.table.labels import repeats

_SECTION = re.compile(rb"(?m)^[ \t]*\*(\w*)(.*)\n")
_PROJECT_PARTS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_Part = tuple[Ints, Ints, Column]


def read(source: Source) -> Edges:
    sections = list(_SECTION.finditer(source.data))
    stops = [section.start() for section in sections] + [len(source.data)]
    above = split(source, stop=stops[0]).content("%#")
    above.refuse(above.count > 0, "a Pajek network starts with *Vertices")
    n, first_mode, labels, name = None, 0, None, ""
    parts: list[_Part] = []
    filled = set()  # the kinds of section that have a line
    for section, stop in zip(sections, stops[1:], strict=True):
        before, name, line = name, section[1].decode().lower(), source.line_at(section.start())
        if name == "network" and n is not None:
            source.notify("read the project's first network; to read another, move it to the top")
            break
        if name == "network" or (before if name == "vertices" else name) in _PROJECT_PARTS:
            continue
        words = section[2].decode().split()
        rows = split(source, start=section.end(), stop=stop, quotes=True).content("%")
        if name == "vertices" and n is None:
            n = source.count(words[0] if words else "", "vertices", line)
            if len(words) > 1 and words[1].isdigit():
                first_mode = source.count(words[1], "vertices of the first mode", line, n)
            labels = _labels(rows, n)
        elif n is not None and name in ("edges", "arcs", "edgeslist", "arcslist", "matrix"):
            if name == "matrix":
                parts.append(_matrix(rows, n, first_mode, line))
            else:
                parts.append(_lists(rows, n) if name.endswith("list") else _pairs(rows, n))
            filled |= {name} if len(rows) else set()
        else:
            cause = f"*{name} cannot stand here: one *Vertices comes first, then *Edges or *Arcs"
            raise source.error(cause, line)
    if n is None or not parts:
        raise source.error("a Pajek network needs *Vertices and *Edges or *Arcs", 1)

    u, v = (np.concatenate([part[at] for part in parts]) for at in (0, 1))
    weights = Column.joined([part[2] for part in parts])
    fields = {"weight": weights} if weights.lengths().any() else {}
    directed = False if filled <= {"edges"} else bool(filled & {"arcs", "arcslist"}) or None
    return Edges(source, weights.lines, u, v, labels, fields, directed=directed)


def _labels(rows: Fields, n: int) -> Any:
    column = rows.column(0, "vertex")
    numbers = column.integers(1, n) - 1
    column.refuse(repeats(numbers), "is described twice")
    named = dict(zip(numbers.tolist(), rows.column(1, "label").texts(), strict=True))
    if any(named.values()):
        labels = [named.get(vertex) or str(vertex + 1) for vertex in range(n)]
        if len(set(labels)) == n:
            return labels
        rows.source.notify("labels repeat, so vertices go by their numbers")
    return range(1, n + 1)


def _pairs(rows: Fields, n: int) -> _Part:
    # In a network of several relations, a line may start with the relation's number and a colon.
    relation = rows.column(0).matches(":$")
    rows.first, rows.count = rows.first + relation, rows.count - relation
    u, v = (rows.column(at, "vertex").integers(1, n) - 1 for at in (0, 1))
    weights = rows.column(2, "weight")
    # Drawing options, such as "c Blue", may follow the vertices directly.
    drawing = (rows.count > 3) & weights.matches("^[A-Za-z]{1,4}$")
    return u, v, weights.blanked(drawing & ~weights.matches("(?i)^(nan|inf)$"))


def _lists(rows: Fields, n: int) -> _Part:
    cells, row, position = rows.flat("vertex")
    numbers = cells.integers(1, n) - 1
    weights = cells[position > 0].blanked(True)
    return numbers[position == 0][row[position > 0]], numbers[position > 0], weights


def _matrix(rows: Fields, n: int, first_mode: int, line: int) -> _Part:
    """In a two-mode network, rows are the first mode and columns the second."""
    height, width = (first_mode, n - first_mode) if first_mode else (n, n)
    cells = rows.flat("weight")[0]
    if len(cells) != height * width:
        cause = f"the matrix must be {height} by {width}, but has {len(cells):,} values"
        raise rows.source.error(cause, line)
    stored = np.flatnonzero(cells.numbers())
    return stored // max(width, 1), stored % max(width, 1) + first_mode, cells[stored]
