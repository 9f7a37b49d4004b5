"""The formats that NetworkX reads: GEXF, node-link JSON, graph6 and sparse6.

NetworkX merges edges that repeat, forgets their order and invents nodes that are not declared. So
each edge goes in as an arc with its number as its id, and the nodes are checked.
"""

import io
import json
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import tostring

import networkx as nx
import numpy as np

from packbench.formats.graph.attributed import Link, Node, declared_edges
from packbench.formats.graph.builder import Edges
from packbench.formats.graph.graphml import parse_xml
from packbench.formats.source import Source

_DAMAGE = (nx.NetworkXError, ValueError, LookupError, TypeError, AttributeError, RuntimeError)
_MAX_SPARSE6_VERTICES = 1_000_000  # a few bytes can declare any number, and each is an object


@contextmanager
def _reading(source: Source, name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore", category=FutureWarning):
            yield
    except _DAMAGE as error:
        cause = f"{error} is missing or unknown" if type(error) is KeyError else str(error)[:200]
        raise source.error(f"not valid {name}: {cause}", getattr(error, "lineno", None)) from None


def _links(source: Source, graph: Any, lines: list[Any]) -> list[Link]:
    if graph.size() != len(lines):
        raise source.error(f"NetworkX read {graph.size():,} of {len(lines):,} edges")
    arcs = {int(data.pop("id")): (str(u), str(v), data) for u, v, data in graph.edges(data=True)}
    return [(line, *arcs[number]) for number, line in enumerate(lines)]


def read_gexf(source: Source) -> Edges:
    root, lines = parse_xml(source, "gexf")
    top, links = root.findall("graph")[0], list(root.iter("edge"))
    nodes = [(lines[node], node.get("id"), node.get("label")) for node in root.iter("node")]
    for listing in top.findall("nodes"):  # their attributes are not needed, and could be refused
        top.remove(listing)
    kinds = {link.attrib.pop("type", top.get("defaultedgetype")) for link in links}
    for number, link in enumerate(links):
        link.set("id", str(number))
    for attribute in root.iter("attribute"):
        if attribute.get("title") in ("key", "networkx_key"):
            attribute.set("title", "id")
    top.attrib = {"defaultedgetype": "directed", "timeformat": "string"}
    root.attrib = {"xmlns": "http://www.gexf.net/1.2draft"}  # it does not know every version's
    with _reading(source, "GEXF"):
        graph = nx.read_gexf(io.BytesIO(tostring(root, "utf-8")))
    arcs, defaults = _links(source, graph, [*map(lines.get, links)]), graph.graph["edge_default"]
    return declared_edges(source, nodes, arcs, defaults, directed="directed" in kinds)


def read_node_link(source: Source) -> Edges:
    with _reading(source, "node-link JSON"):
        document = json.loads(source.data, parse_float=str)
        links = document["links" if "links" in document else "edges"]
        ends = [{end: str(link[end]) for end in ("source", "target")} for link in links]
        used = {name for pair in ends for name in pair.values()}
        # D3's links name their nodes by id or by name, or give their positions.
        nodes = [node | {"": at} for at, node in enumerate(document["nodes"])]
        keys = [key for key in ("id", "name", "") if all(key in node for node in nodes)]
        key = next((k for k in keys if used <= {str(node[k]) for node in nodes}), keys[0])
        arcs = [link | ends[at] | {"id": at, "key": None} for at, link in enumerate(links)]
        graph = nx.node_link_graph({"nodes": [], "links": arcs, "edges": arcs}, directed=True)
    named: list[Node] = [(1, str(x[key]), str(x.get("name", x.get("id", "")))) for x in nodes]
    breaks = [part.count(b"\n") for part in re.split(rb'"source"\s*:', source.data)[:-1]]
    lines = (np.cumsum(breaks) + 1).tolist() if len(breaks) == len(links) else [1] * len(links)
    edges = declared_edges(source, named, _links(source, graph, lines), {}, own="value")
    if document.get("directed") is True or document.get("multigraph") is True:
        edges.directed = document.get("directed") is True
    return edges


def read_graph6(source: Source) -> Edges:
    first, *others = re.sub(rb">>\w+6<<", b"", source.data).split() or [b""]
    if others:
        source.notify(f"read the first of {len(others) + 1:,} graphs; give one line for another")
    with _reading(source, "graph6 or sparse6"):
        if not re.fullmatch(rb":?[?-~]+", first):
            raise ValueError("its characters run from ? to ~")
        n, _ = nx.readwrite.graph6.data_to_n([byte - 63 for byte in first.lstrip(b":")[:8]])
        if n > _MAX_SPARSE6_VERTICES:
            raise ValueError(f"{n} vertices are over the limit of {_MAX_SPARSE6_VERTICES:,}")
        graph = (nx.from_sparse6_bytes if first.startswith(b":") else nx.from_graph6_bytes)(first)
    u, v = np.array(list(graph.edges()), np.int64).reshape(-1, 2).T.copy()
    return Edges(source, np.ones_like(u), u, v, range(n))
