"""TNTP road networks: `<KEY> value` lines, a header after `~`, then a line for each link."""

import re
from dataclasses import replace

from packbench.formats.graph.builder import Edges
from packbench.formats.source import Source
from packbench.formats.table.fields import split
from packbench.formats.table.labels import read_labels


def read(source: Source) -> Edges:
    source = replace(source, data=source.data.replace(b";", b" "))
    rows = split(source).content("~<")
    top = source.data[: rows.offset[0] if len(rows) else None].decode()
    declared = dict(re.findall(r"<NUMBER OF (\w+)>\s*(\S+)", top.upper()))
    if "LINKS" not in declared:
        raise source.error("there is no <NUMBER OF LINKS>; of TNTP's files, give the _net file", 1)
    if (m := source.count(declared["LINKS"], "links", 1)) != len(rows) or not m:
        raise source.error(f"the metadata say {m:,} links, but there are {len(rows):,}", 1)
    width = int(rows.count[0])
    rows.refuse((rows.count < 3) | (rows.count != width), "a link cannot have {} fields here")
    headers = [re.split(r" *\t\s*", text.strip()) for text in re.findall("~(.*)", top)]
    headers = [each if len(each) > 1 else each[0].split() for each in headers]
    usual = ["", "", "capacity", *(f"column {at + 1}" for at in range(3, width))]
    names = next((each for each in reversed(headers) if len(each) == width), usual)
    (u, v), labels = read_labels(rows.column(0, "node"), rows.column(1, "node"))
    if declared.get("NODES", str(len(labels))) != str(len(labels)):
        source.notify(f"kept the {len(labels):,} nodes that have a link, of {declared['NODES']}")
    return Edges(source, rows.lines, u, v, labels, rows.columns(names[2:], 2), directed=True)
