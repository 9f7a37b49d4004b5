"""Files in which a line lists a vertex's neighbours: adjacency lists, and Cytoscape's SIF."""

import re
from dataclasses import replace

import numpy as np

from packbench.formats.graph.builder import Edges
from packbench.formats.source import Source, counted
from packbench.formats.table.fields import Fields
from packbench.formats.table.labels import read_labels, repeats
from packbench.formats.table.reader import Table

_POINTING = rb"(?m)^([^\s:#%]+)[ \t]*(?::|->)(?=\s)"  # as in "1: 2, 3" and "a -> b c"
_ARROWS = {"->", "--", "-", "<->"}
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with", *_ARROWS}
SAMPLE = 2000  # rows


def read_adjacency(source: Source) -> Edges:
    data, pointing = re.subn(_POINTING, rb"\1 ", source.data)
    source = replace(source, data=re.sub(rb"[,\[\]]", b" ", data) if pointing else data)
    rows = Table(source.using(header=False), {}).rows
    cells, row, position = rows.flat("vertex")
    (numbers,), labels = read_labels(cells, as_text=True)
    heads, at = numbers[position == 0], np.flatnonzero(position)
    if unlisted := len(labels) - len(np.unique(heads)):
        source.notify(f"found {counted(unlisted, 'neighbour')} with no line; is one a weight?")
    return Edges(source, cells.lines[at], heads[row[at]], numbers[at], labels, both_ways="once")


def read_sif(source: Source) -> Edges:
    separator = source.options.separator or ("\t" if b"\t" in source.data else None)
    rows = Table(source.using(header=False, separator=separator), {}).rows
    rows.refuse(rows.count == 2, "SIF has a source, a type and targets; try --format edgelist")
    cells, row, position = rows.flat("vertex")
    numbered = cells[position == 0].looks_numeric() and (rows.count != 4).any()
    if cells[position > 2].looks_numeric() and not numbered:
        flags = "--format edgelist --column source=1 --column target=3 --capacity 4"
        raise rows.error(int(rows.count.argmax()), f"SIF has no weights; set {flags}")
    (kinds,), _ = read_labels(cells[position == 1].named("type"))
    cells, row, position = cells[position != 1], row[position != 1], position[position != 1]
    (numbers,), labels = read_labels(cells, as_text=True)
    at = np.flatnonzero(position)
    u, v = numbers[position == 0][row[at]], numbers[at]
    kept = ~repeats(np.column_stack([u, v, np.repeat(kinds, rows.count[rows.count > 1] - 2)]))
    cells[at].mention(~kept, "ignored {}", "SIF says so", "repeated interaction")
    edges = Edges(source, cells.lines[at[kept]], u[kept], v[kept], labels)
    edges.mention_possible_header("--format csv --header --column source=1 --column target=3")
    return edges


def look_like_sif(rows: Fields) -> bool:
    """Whether the second field is never a vertex, and the third is one."""
    first, second, third = (sampled(rows, at) for at in range(3))
    if not third or second & (first | third):
        return False
    words = not rows[:SAMPLE].column(2).looks_numeric()
    return second <= _RELATIONS or (words and len(first & third) > 1 and len(second) <= len(third))


def look_like_adjacency(rows: Fields) -> bool:
    """Whether each vertex has one line, and either lists those that list it or lists nothing."""
    if len(rows) < 3 or len(sampled(rows, 0)) < min(len(rows), SAMPLE):
        return False
    if all(re.match(_POINTING, rows.source.data[at : at + 200]) for at in rows.offset[:SAMPLE]):
        return True
    heads = rows.column(0).texts()
    if (rows.count == 2).all() or len(set(heads)) < len(heads) or sampled(rows, 2) - set(heads):
        return False
    cells, row, position = rows.flat()
    tails, neighbours = [heads[at] for at in row[position > 0]], cells[position > 0].texts()
    if rows.count.min() == 1:
        return set(neighbours) <= set(heads)
    return set(zip(tails, neighbours, strict=True)) == set(zip(neighbours, tails, strict=True))


def sampled(rows: Fields, position: int) -> set[str]:
    return set(rows[:SAMPLE].column(position).texts()) - {""}
