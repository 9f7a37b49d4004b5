"""GraphML. NetworkX's reader gives no lines, and skips nested graphs; this one flattens them."""

from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from packbench.formats.graph.attributed import Link, Node, declared_edges
from packbench.formats.graph.builder import Edges
from packbench.formats.source import Source, counted, shown


def parse_xml(source: Source, root_tag: str) -> tuple[Element, dict[Element, int]]:
    """The root, which holds one graph, and each element's line. Extensions get the tag "other"."""
    builder, parser, lines = TreeBuilder(), expat.ParserCreate("utf-8", " "), dict[Element, int]()
    path: list[tuple[str, str]] = []  # the namespace and tag of each open element
    skipped = source.line_at(len(source.data) - len(source.data.lstrip())) - 1

    def start(name: str, values: dict[str, str]) -> None:
        namespace, _, tag = name.rpartition(" ")
        if path and (namespace not in ("", path[0][0]) or path[-1][1] in ("data", "other")):
            tag = "other"
        path.append((namespace, tag))
        values = {key: value.strip() for key, value in values.items() if " " not in key}
        lines[builder.start(tag, values)] = parser.CurrentLineNumber + skipped

    def refuse_entity(*_: Any) -> None:
        cause = "XML entities are not expanded; write their text out"
        raise source.error(cause, parser.CurrentLineNumber + skipped)

    parser.StartElementHandler, parser.CharacterDataHandler = start, builder.data
    parser.EndElementHandler = lambda _: builder.end(path.pop()[1])
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(source.data.lstrip(), True)
    except expat.ExpatError as error:
        cause = f"the XML is damaged: {expat.ErrorString(error.code)}"
        raise source.error(cause, error.lineno + skipped) from None
    root = builder.close()
    if root.tag != root_tag:
        raise source.error(f"this is XML, but {shown(root.tag)} is not {root_tag}", lines[root])
    if len(graphs := root.findall("graph")) != 1:
        cause = "a second graph starts here; keep one" if graphs else "there is no graph"
        raise source.error(cause, lines[graphs[1] if graphs else root])
    return root, lines


def read(source: Source) -> Edges:
    root, lines = parse_xml(source, "graphml")
    names: dict[str | None, str] = {}  # the attribute that each key stands for
    defaults: dict[str, str] = {}
    for key in root.iter("key"):
        if "id" not in key.attrib or key.get("id") in names:
            cause = f"key {shown(key.attrib['id'])} is declared twice" if key.get("id") else ""
            raise source.error(cause or "a key has no id", lines[key])
        name = names[key.get("id")] = key.get("attr.name", key.attrib["id"])
        for default in key.findall("default") if key.get("for", "all") in ("edge", "all") else ():
            if defaults.setdefault(name, _text(default)) != _text(default):
                raise source.error(f"{shown(name)} has a second, different default", lines[key])
    arcs = {edge for graph in root.iterfind(".//graph[@edgedefault='directed']") for edge in graph}
    nodes, links, directed = list[Node](), list[Link](), False
    for element, line in lines.items():
        if element.tag in ("hyperedge", "locator"):
            raise source.error(f"a {element.tag} cannot be read as part of a graph", line)
        found = element.findall("data")
        data = {names.get(each.get("key"), each.get("key", "")): _text(each) for each in found}
        if element.tag == "node":
            label = next((text for name, text in data.items() if name in ("label", "name")), None)
            nodes.append((line, element.get("id"), label))
        elif element.tag == "edge":
            if len(data) < len(found):
                raise source.error("the edge has a second value for one attribute", line)
            links.append((line, element.get("source"), element.get("target"), data))
            directed |= element.get("directed", str(int(element in arcs))) in ("true", "1")
    if nested := len(root.findall("graph//graph")):
        said = f"flattened {counted(nested, 'nested graph')}; a node that holds one stays a vertex"
        source.notify(f"{said}, and --largest-component drops it if it has no edge")
    return declared_edges(source, nodes, links, defaults, directed=directed)


def _text(element: Element) -> str:
    return "".join([element.text or "", *(child.tail or "" for child in element)]).strip()
