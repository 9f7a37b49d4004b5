"""Edges of the formats that declare their nodes, and give edges attributes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from packbench.formats.graph.builder import Edges
from packbench.formats.source import Source, shown
from packbench.formats.table.column import Column

Node = tuple[int, str | None, str | None]  # its line, id and label
Link = tuple[int, Any, Any, dict[str, Any]]  # its line, the ids of its ends, and its attributes


def declared_edges(
    source: Source, nodes: list[Node], links: list[Link], defaults: dict[str, Any], **facts: Any
) -> Edges:
    numbers: dict[Any, int] = {}
    for line, name, _ in nodes:
        if name is None or name in numbers:
            cause = "a node has no id" if name is None else f"node {shown(name)} is declared twice"
            raise source.error(cause, line)
        numbers[name] = len(numbers)
    for line, *ends, _ in links:
        for end in (each for each in ends if each not in numbers):
            cause = f"the edge's node {shown(str(end))} is not declared"
            raise source.error(
                "an edge needs a source and a target" if None in ends else cause, line
            )
    u, v = (np.array([numbers[link[end]] for link in links], np.int64) for end in (1, 2))
    lines, names = np.array([link[0] for link in links], np.int64), [node[2] for node in nodes]
    fields = attribute_columns(source, [defaults | link[3] for link in links], lines)
    counters = all(node.removeprefix("n").isdigit() for node in numbers)
    named = counters and all(names) and len(set(names)) == len(names)
    return Edges(source, lines, u, v, names if named else list(numbers), fields, **facts)


def attribute_columns(source: Source, attributes: Sequence[Any], lines: Any) -> dict[str, Column]:
    names = dict.fromkeys(name for each in attributes for name in each)
    if len(names) > 1000:
        raise source.error("the edges have over 1,000 different attributes")
    texts = ([str(each.get(name, "")) for each in attributes] for name in names)
    return {str(name): Column.of(source, str(name), next(texts), lines) for name in names}
