"""The Graph Modelling Language: nested lists of keys and values.

NetworkX's reader refuses undeclared parallel edges and repeated labels, which real files have.
"""

import html
import re
from typing import Any

from packbench.formats.graph.attributed import Link, Node, declared_edges
from packbench.formats.graph.builder import Edges
from packbench.formats.source import Source, shown

Entry = tuple[str, Any, int]  # key; text or a list of entries; line

_TOKEN = re.compile(r'(?:#.*)?\n|"[^"]*"|[\[\]"]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_ENTITY = re.compile(r"&#?\w{1,10};")
_IDS = ("source", "target", "id")


def read(source: Source) -> Edges:
    graphs = [entry for entry in _parse(source) if entry[0] == "graph" and type(entry[1]) is list]
    if len(graphs) != 1:
        raise source.error("there must be one 'graph [ ... ]'", graphs[1][2] if graphs else 1)
    nodes, links, directed = list[Node](), list[Link](), False
    for key, value, line in graphs[0][1]:
        values = _simple_values(source, key, value, line) if key in ("node", "edge") else {}
        directed = value != "0" if key == "directed" else directed
        if key == "node":
            nodes.append((line, values.get("id"), values.get("label", values.get("name"))))
        elif key == "edge":
            first, second, _ = (values.pop(name, None) for name in _IDS)
            links.append((line, first, second, values))
    edges = declared_edges(source, nodes, links, {}, own="value", directed=directed)
    if None not in (labels := [node[2] for node in nodes]) and len(set(labels)) == len(labels):
        edges.labels = labels
    elif any(labels):
        source.notify("labels repeat or are missing, so vertices go by their ids")
    return edges


def _simple_values(source: Source, kind: str, entries: Any, line: int) -> dict[str, str]:
    if not isinstance(entries, list):
        raise source.error(f"'{kind}' must be followed by a list in brackets", line)
    values: dict[str, str] = {}
    for key, value, own_line in (entry for entry in entries if isinstance(entry[1], str)):
        if key in values and key in (*_IDS, "capacity", "weight", "value"):
            raise source.error(f"the {kind} has a second {key}", own_line)
        values[key] = _ENTITY.sub(lambda entity: html.unescape(entity[0]), value)
    return values


def _parse(source: Source) -> list[Entry]:
    open_lists: list[tuple[list[Entry], int]] = [([], 1)]
    key, line = None, 1
    for match in _TOKEN.finditer(source.data.decode()):
        token = match[0]
        if token[-1] == "\n":
            line += 1
        elif token == '"':
            raise source.error("a string is not closed", line)
        elif key is None and token == "]" and len(open_lists) > 1:
            open_lists.pop()
        elif key is None:
            if not _KEY.fullmatch(key := token):
                raise source.error(f"expected a key, not {shown(token)}", line)
        elif token == "]":
            raise source.error(f"{shown(key)} has no value", line)
        else:
            value: Any = [] if token == "[" else token.strip('"')
            open_lists[-1][0].append((key, value, line))
            if token == "[":
                open_lists.append((value, line))
                if len(open_lists) > 100:
                    raise source.error("lists are nested over 100 deep", line)
            key, line = None, line + token.count("\n")
    if key is not None or len(open_lists) > 1:
        raise source.error("the file ends before this list or key is complete", open_lists[-1][1])
    return open_lists[0][0]
