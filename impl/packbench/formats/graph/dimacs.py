"""DIMACS graphs: `p TYPE n m`, then `e u v [weight]`, `a u v ...` or PACE's bare `u v`, from 1."""

from packbench.formats.graph.builder import Edges
from packbench.formats.source import Source
from packbench.formats.table.fields import split

_VALUES = {"min": ("lower", "capacity", "cost"), "max": ("capacity",)}


def read(source: Source) -> Edges:
    header, line, rows = split(source).content("cC%#").headed()
    if header[1:2] == ["ocr"] and len(header) in (5, 6) and "".join(header[2:4]).isdecimal():
        # PACE counts the two sides apart. After a cutwidth comes a line for each vertex.
        rows = rows[rows.count > 1] if len(header) == 6 else rows
        header[2:] = str(int(header[2][:30]) + int(header[3][:30])), header[4]
    if len(header) != 4 or header[0].lower() != "p":
        cause = "the first line after the comments must be 'p TYPE vertices edges'"
        raise source.error(cause, line)
    n, m = source.count(header[2], "vertices", line), source.count(header[3], "edges", line)
    flow, names = header[1].lower() in _VALUES, _VALUES.get(header[1].lower(), ("weight",))
    if lettered := int(not rows[:1].starts_with("123456789").any()):
        kinds = rows.column(0, "the line type")
        kinds.refuse(~kinds.matches("^[eandvxEAN]$"), "is not one of c, e, a, n, d, v and x")
        if flow and rows.starts_with("nN").any():
            source.notify("ignored the sources and sinks; a cut is global, and need not part them")
        rows = rows[rows.starts_with("eaEA")]
    values = rows.count - lettered - 2
    wrong = (values < len(names) * flow) | (values > len(names))
    rows.refuse(wrong, f"an edge has two vertices and {', '.join(names)}, not {{}} fields")
    u, v = (rows.column(lettered + at, "vertex").integers(1, n) - 1 for at in (0, 1))
    # Files that list each edge both ways declare either the lines or the edges.
    if m != len(rows) and not (len(rows) == 2 * m and (u < v).sum() == m):
        cause = f"the header says {m:,} edges, but there are {len(rows):,}"
        if 2 * len(rows) != m:
            raise source.error(cause, line)
        source.notify(f"{cause}; it is taken to count both directions")
    fields = rows.columns(names[: values.max(initial=0)], lettered + 2)
    directed = bool(rows.starts_with("aA").any()) or None
    return Edges(source, rows.lines, u, v, range(1, n + 1), fields, directed=directed)
