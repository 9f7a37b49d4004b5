"""METIS graphs: `n m [fmt [ncon]]`, then a line of neighbours for each vertex, counting from 1."""

import re

import numpy as np

from packbench.formats.graph.builder import Edges
from packbench.formats.graph.mirrors import unmatched
from packbench.formats.source import Source
from packbench.formats.table.fields import Fields, split

_HEADER = rb"(?:\s*%.*\n)*+\s*(\d{1,9})[ \t]+\d{1,8}(?:[ \t]+[01]{1,3}(?:[ \t]+\d{1,3})?)?[ \t]*\n"


def _parse(source: Source) -> tuple[Fields, int, int, int, int, int]:
    """The rows, the header's line, n, m, and the fields of a vertex and of each neighbour."""
    rows = split(source)
    rows = rows[~rows.starts_with("%")]
    header, line, rows = rows[np.cumsum(rows.count) > 0].headed()
    if not 2 <= len(header) <= 4:
        raise source.error("a METIS graph starts with 'vertices edges [fmt [ncon]]'", line)
    n, m = source.count(header[0], "vertices", line), source.count(header[1], "edges", line)
    flags, weights = [*header, "0", "0"][2:4]
    if not re.fullmatch("[01]{1,3}", flags):
        raise source.error(f"fmt must be up to three digits 0 or 1, not {flags[:20]!r}", line)
    sizes, weighted, edge_weights = map(int, flags.zfill(3))
    leading = sizes + weighted * max(source.count(weights, "vertex weights", line, 1000), 1)
    return rows, line, n, m, leading, 1 + edge_weights


def has_metis_shape(source: Source) -> bool:
    """Whether the counts in the first line fit the rest, as in an edge list they seldom do."""
    if not (match := re.match(_HEADER, source.data)):
        return False
    n, lines = int(match[1]), source.data.count(b"\n", match.end())
    if n < 2 or lines < n or lines > n + 100 + source.data.count(b"%", match.end()):
        return False
    rows, _, n, m, leading, stride = _parse(source)
    return not rows.count[n:].any() and rows.count.sum() == n * leading + 2 * m * stride


def read(source: Source) -> Edges:
    rows, line, n, m, leading, stride = _parse(source)
    if len(rows) < n:
        cause = f"the file ends after {len(rows):,} of its {n:,} vertices"
        raise source.error(cause, source.line_at(len(source.data)))
    extra, rows = rows[n:], rows[:n]
    cause = f"there are more than {n:,} lines of vertices; a blank line is an isolated vertex"
    extra.refuse(extra.count > 0, cause)
    uneven = (rows.count < leading) | ((rows.count - leading) % stride != 0)
    rows.refuse(uneven, "the line has {} fields, which does not fit the header's fmt")

    cells, vertex, position = rows.flat("neighbour")
    cells[position < leading].named("vertex weight").numbers()
    at = np.flatnonzero((position >= leading) & ((position - leading) % stride == 0))
    neighbours = cells[at]
    u, v = vertex[at], neighbours.integers(1, n) - 1
    weights = cells[at + 1].named("weight") if stride == 2 else None
    values = np.ones(len(u)) if weights is None else weights.numbers()
    cause = f"does not list this vertex{' with the same weight' * (stride - 1)}"
    neighbours.refuse(unmatched(u, v, values), f"{cause}: the adjacency is not symmetric")
    once = np.flatnonzero(u <= v)
    if m not in (len(once), (u < v).sum(), len(u) / 2):
        raise source.error(f"the header says {m:,} edges, but there are {len(once):,}", line)
    fields = {} if weights is None else {"weight": weights[once]}
    source = source.using(both_ways="add")
    return Edges(source, neighbours.lines[once], u[once], v[once], range(1, n + 1), fields)
