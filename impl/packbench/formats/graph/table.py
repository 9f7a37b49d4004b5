"""Graphs as tables: CSV, workbooks, and edge lists with or without a header."""

import ast
import json
import re
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from packbench.formats.graph import lists
from packbench.formats.graph.attributed import attribute_columns
from packbench.formats.graph.builder import Edges
from packbench.formats.source import Source, shown
from packbench.formats.table.column import Column
from packbench.formats.table.header import plain_name
from packbench.formats.table.labels import read_labels
from packbench.formats.table.preamble import Preamble
from packbench.formats.table.reader import Table


def _spellings(stems: str, digit: str, letter: str, others: str) -> tuple[str, ...]:
    endings = ("", "id", "node", "nodeid", "vertex", "name")
    kinds = ("node", "vertex", "id", "gene", "protein", "interactor", "participant")
    named = [stem + ending for stem in stems.split() for ending in endings]
    return (*named, *(kind + mark for kind in kinds for mark in (digit, letter)), *others.split())


ROLES = {
    "source": _spellings("source from src origin tail", "1", "a", "u startnode initnode startid"),
    "target": _spellings(
        "target to dst dest destination head", "2", "b", "v endnode termnode endid"
    ),
    "capacity": ("capacity", "weight"),
}
_DECLARED = re.compile(rb"(?im)\b(?:nodes|vertices) *[:=] *(\d{1,9})\b|^(\d{1,9})[ \t,;]+\d")
_NO_NAME = re.compile(r"(?i)#.+[!?]|#?n/?a|nan|null|none")  # what exports put in empty cells


def read(source: Source, doubting: bool = True, bipartite: bool = False) -> Edges:
    preamble, options = Preamble(source, "graph"), source.options
    columns = dict(options.columns or {})
    capacity = columns.get("capacity") if options.capacity is None else options.capacity
    # The choice of capacity is the same for every format, so it is not made here.
    source = source.using(capacity=capacity)
    table = Table(source.using(columns=columns | {"capacity": "none"}), ROLES, preamble.end)
    bipartite = bipartite or bool(re.match(rb"\s*%\s*bip\b", source.data))  # as KONECT says it
    if re.match(rb"\s*%\s*(a?sym|bip)\s+dynamic\b", source.data):
        said = "took every row of this dynamic KONECT file as an edge"
        source.notify(f"{said}, though a row with -1 removes one; list one moment's edges instead")
    doubting &= not bipartite and not columns.keys() & {"source", "target"}
    if doubting and not table.names and lists.look_like_adjacency(table.rows):
        source.notify("read as adjacency lists; --format edgelist changes that")
        return lists.read_adjacency(source)
    if doubting and not table.names and lists.look_like_sif(table.rows):
        source.notify("read as Cytoscape's SIF; --format edgelist changes that")
        return lists.read_sif(source)
    ends = _end_columns(table, capacity, doubting)
    fields, (first, second) = _fields(table, ends), map(table.column, ends)
    facts: dict[str, Any] = {"own": None if table.names else "column 3"}
    if preamble.end:
        facts |= {"n": (n := preamble.count("vertices")), "both_ways": "add"}
        u, v = first.integers(0, n - 1), second.integers(0, n - 1)
        labels: Any = _stored_labels(source, preamble.end)
    elif bipartite:
        ((u,), left), ((v,), right) = read_labels(first), read_labels(second)
        labels = [*(f"left {each}" for each in left), *(f"right {each}" for each in right)]
        v = v + len(left)
    else:
        (u, v), labels = read_labels(first, second, as_text=True)
        _mention_vertices(table, labels)
    if str(capacity).isdigit() and (at := table.position(str(capacity))) not in (None, *ends):
        source = source.using(capacity=table.name(at or 0))
    edges = Edges(source, table.rows.lines, u, v, labels, fields, **facts)
    edges.prepare = table.settle_decimal_mark
    if not (table.names or preamble.end or bipartite) and source.options.header is None:
        edges.mention_possible_header("--header")
    return edges


read_edges = partial(read, doubting=False)
read_bipartite = partial(read, bipartite=True)


def _mention_vertices(table: Table, labels: Any) -> None:
    """Damaged cells, cells that list several vertices, and declared vertices without an edge."""
    source, sample = table.source, dict.fromkeys(labels[: lists.SAMPLE])
    odd = [each for each in sample if not each.isdigit()]
    listing = (each for each in odd if (m := re.match("(.+?)[;,:|].", each)) and m[1] in sample)
    strays = odd if 3 * len(odd) < len(sample) else [*filter(_NO_NAME.fullmatch, odd), *listing]
    if strays:
        source.notify(f"took {shown(strays[0])} as a vertex, though it is unlike the others")
    declared = _DECLARED.search(source.data[: min([2**13, *table.rows.offset[:1]])])
    if declared and (n := int(declared[1] or declared[2])) > len(labels):
        said = f"kept the {len(labels):,} vertices that have an edge, of {n:,} declared"
        source.notify(f"{said}; the others would make the graph disconnected")


def _end_columns(table: Table, capacity: Any, doubting: bool) -> list[int]:
    used = table.assign(ROLES)
    if "source" in used and "target" in used:
        ends = [used["source"], used["target"]]
        if ends[0] == ends[1]:
            raise table.error("source and target are the same column")
        if table.width == 2 and len(table.name(0)) == 1 and table.source.options.header is None:
            table.source.notify("took the first row as the header; --no-header keeps it")
        return ends
    if not table.names:
        _check_bare_rows(table)
    taken = (*ROLES["capacity"], plain_name(str(capacity)))
    free = [at for at, name in table.spare(used).items() if name not in taken]
    free = [at for at in free if not table.names or table.names[at]]
    if len(free) + len(used) < 2:
        raise table.error("an edge needs two columns for its ends")
    ends = [used[role] if role in used else free.pop(0) for role in ("source", "target")]
    if table.names:
        if table.width > 2 and table.column(0)[: table.width].texts() == table.names[1:]:
            raise table.error("this is an adjacency matrix, but a graph needs a row for each edge")
        table.source.notify(
            f"took {' and '.join(shown(table.name(at)) for at in ends)} as the ends of each edge; "
            "--column source=NAME --column target=NAME change that, and --format bipartite keeps "
            "their ids apart"
        )
    if doubting and free and (doubt := _doubt(table, *ends, free[0])):
        table.source.notify(
            f"{doubt}, so the ends may be wrong; set --column source=N --column target=N, "
            "--format sif or --format adjlist, or --format edgelist if they are right"
        )
    return ends


def _doubt(table: Table, *positions: int) -> str | None:
    """Evidence that the third of the columns holds vertices, and one of the first two does not."""
    rows = min(len(table.rows), lists.SAMPLE)
    first, second, third = (lists.sampled(table.rows, at) for at in positions)
    words = not table.column(positions[2]).looks_numeric()
    for at, own, other in zip(positions, (first, second), (second, first), strict=False):
        if rows > 2 and len(own) == 1 and len(third) > 1 and rows == len(table.rows):
            return f"the vertex {shown(min(own))} occurs in every row"
        if not own & other and 2 * len(own) <= len(third if words else third & other):
            return f"{shown(table.name(at))} has few values, which are never the other end"
    numbering = len(first) == rows and (rows > 3 or not first & second)
    apart = not first & (second | third)  # as times are, in a list of contacts
    if (numbering or apart) and len(third) > 1 and 2 * len(third & second) >= len(third):
        odd = "no vertex starts two rows" if numbering else "no vertex both starts and ends a row"
        return f"{odd}, and {shown(table.name(positions[2]))} holds vertices"
    return None


def _check_bare_rows(table: Table) -> None:
    if len(rows := table.rows) == 0:
        raise table.source.error("there are no edges")
    rows.refuse(rows.count < 2, "an edge needs two vertices, but this line has one field")
    if _has_dictionaries(table):
        return
    cause = f"the line has {{}} fields and the first has {rows.count[0]}; for adjacency lists set"
    ragged = (rows.count != rows.count[0]) & (table.width > 3)
    rows.refuse(ragged, f"{cause} --format adjlist, or else quote spaced labels or set --separator")
    if table.source.options.header is None:
        _consider_counts(table)
        if 2 < table.width == len(rows) <= 2000 and (rows.count == table.width).all():
            cells = np.reshape(rows.texts(), (table.width, -1))
            if (cells == cells.T).all() and not "".join(cells.diagonal()).strip("0.e+"):
                cause = "this is an adjacency matrix; if its rows are edges, set --no-header"
                raise rows.error(0, cause)


def _consider_counts(table: Table) -> None:
    """Some lists start with the numbers of vertices and edges."""
    rows = table.rows
    counts = rows[:1].texts()
    square = len(counts) == 3 and counts[0] == counts[1]  # a matrix's size, without its banner
    if len(counts) != 2 + square or not counts[0].isdigit() or counts[-1] != str(len(rows) - 1):
        return
    if len(rows) > 2 and not square and (rows.count[1:] == 3).all():
        table.rows = rows[1:]
        decision = "counts of vertices and edges; --no-header keeps it as an edge"
    else:
        decision = "an edge; if it counts vertices and edges, set --header"
    table.source.notify(f"took line {rows.lines[0]} as {decision}")


def _has_dictionaries(table: Table) -> bool:
    """NetworkX writes an edge's attributes as a Python dictionary."""
    return not table.names and table.rows[:1].column(2).text(0).startswith("{")


def _fields(table: Table, ends: list[int]) -> dict[str, Column]:
    if not _has_dictionaries(table):
        fields = {table.name(at): table.column(at) for at in range(table.width) if at not in ends}
        for name in fields.keys() & {*ROLES["capacity"], table.source.options.capacity}:
            table.position(name)  # refuses a name that two columns have
        return fields
    source, attributes = table.source, []
    for row, start in enumerate(table.rows.offset.tolist()):
        try:
            line = source.data[start : source.data.index(b"\n", start)].decode()
            found = ast.literal_eval(re.sub(r"^.*?[\s,;|](?=\{['\"}])", "", line, count=1))
            attributes.append(dict(found.items()))
        except (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError):
            raise table.rows.error(row, "the edge's attributes are no plain dictionary") from None
    return attribute_columns(source, attributes, table.rows.lines)


def _stored_labels(source: Source, end: int) -> list[Any] | None:
    if not (match := re.search(rb"(?m)^# labels (.*)$", source.data[:end])):
        return None
    with suppress(ValueError, RecursionError):
        if isinstance(labels := json.loads(match[1].rstrip(b",;\t ")), list):
            return labels
    raise source.error("the labels are not a JSON list", source.line_at(match.start()))
