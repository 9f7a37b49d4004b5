"""Tells formats apart by content, and by suffix only where content does not settle it."""

import re
from importlib import import_module
from typing import Any, NamedTuple

from packbench.formats.options import TABLE_OPTIONS
from packbench.formats.source import Source
from packbench.formats.table.preamble import declared_kind

_TIMES = ("capacity", "window", "step", "time_unit")
_JOB_TABLES = (*_TIMES, *TABLE_OPTIONS, "dates", "inclusive_ends")
_EDGES = ("capacity", "missing", "both_ways")


class Format(NamedTuple):
    reader: str  # a module, and after a colon its function if that is not `read`
    suffixes: tuple[str, ...]
    options: tuple[str, ...]

    def read(self, source: Source) -> Any:
        module, _, name = self.reader.partition(":")
        found = getattr(import_module(f"packbench.formats.{module}"), name or "read")(source)
        return found if module.startswith("lp.") else found.build()  # of `Edges` or `Jobs`


FORMATS = {
    "workload": {
        "csv": Format("workload.table", (), _JOB_TABLES),
        "sacct": Format("workload.sacct", (), _JOB_TABLES),
        "batsim": Format("workload.batsim", (), _JOB_TABLES),
        "tkp": Format("workload.temporal_knapsack", (".tkp",), (*_TIMES, "inclusive_ends")),
        "swf": Format("workload.swf", (".swf",), ("capacity", "window", "step", "skip_bad_rows")),
    },
    "graph": {
        "csv": Format("graph.table", (), (*_EDGES, *TABLE_OPTIONS)),
        "edgelist": Format("graph.table:read_edges", (), (*_EDGES, *TABLE_OPTIONS)),
        "bipartite": Format("graph.table:read_bipartite", (), (*_EDGES, *TABLE_OPTIONS)),
        "adjlist": Format("graph.lists:read_adjacency", (".adjlist",), (*_EDGES, "separator")),
        "sif": Format("graph.lists:read_sif", (".sif",), (*_EDGES, "separator")),
        "tntp": Format("graph.tntp", (".tntp",), _EDGES),
        "gexf": Format("graph.by_networkx:read_gexf", (".gexf",), _EDGES),
        "json": Format("graph.by_networkx:read_node_link", (), _EDGES),
        "graph6": Format("graph.by_networkx:read_graph6", (".g6", ".s6", ".graph6"), _EDGES),
        "metis": Format("graph.metis", (".graph", ".metis"), _EDGES),
        "dimacs": Format("graph.dimacs", (".col", ".clq", ".dimacs", ".gr", ".max"), _EDGES),
        "mtx": Format("graph.matrix_market", (".mtx",), _EDGES),
        "graphml": Format("graph.graphml", (".graphml",), _EDGES),
        "gml": Format("graph.gml", (".gml",), _EDGES),
        "pajek": Format("graph.pajek", (".net", ".paj"), _EDGES),
    },
    "lp": {
        "csv": Format("lp.table", (), TABLE_OPTIONS),
        "mps": Format("lp.mps", (".mps",), ()),
        "mknap": Format("lp.mknap", (), ("problem",)),
    },
}
SUFFIXES = {
    suffix: (kind, name)
    for kind, formats in FORMATS.items()
    for name in formats
    for suffix in formats[name].suffixes
}
ARTICLES = {"workload": "a workload", "graph": "a graph", "lp": "an LP"}
_ALIASES = dict.fromkeys(("edges", "tsv", "xlsx", "konect"), "csv")
_ALIASES |= {"matrixmarket": "mtx", "pace": "dimacs", "sparse6": "graph6"}

_NUMBER = rb"[-+]?[\d.]+(?:[eE][-+]?\d+)?"
_SIGNATURES = {
    "mtx": rb"(?i)\s*%%?MatrixMarket",
    "gexf": rb"(?s)(?:\s*+(?:<\?.*?\?>|<!--.*?-->))*+\s*<gexf",
    "tntp": rb"(?i)(?:\s*+[~<].*\n)*?\s*+<NUMBER OF ",
    "json": rb'(?s)\s*\{\s*".*?(?:nodes|links|edges)"\s*:\s*\[',
    "graph6": rb">>(?:graph|sparse)6<<|(?=.*[?@\\^`{~])(?::?[?-~]++\n)++\s*\Z",
    "graphml": rb"\s*<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml)",
    "pajek": rb"(?i)(?:\s*+[%#].*\n)*+\s*\*(?:vertices|network|partition|vector)\b",
    "gml": rb'(?:\s*+(?:#.*|\w+[ \t]+(?:"[^"]*"|[\d.]+)))*+\s*graph\s*\[',
    "dimacs": rb"(?:\s*+[c%#].*\n)*+\s*p[ \t]+(?:ocr[ \d]*|[a-z]+)(?:[ \t]+\d+){2}[ \t]*\n",
    "mps": rb"(?:\s*+(?:\*|NAME|OBJSENSE|OBJNAME|M(?:AX|IN)).*\n)*+\s*ROWS[ \t]*\n",
    "swf": rb"(?i)(?:\s*+;.*\n)*?\s*;\s*(?:MaxProcs|MaxJobs|MaxNodes|Computer)\s*:"
    rb"|(?:\s*+;.*\n)*+(?:\s*[a-z#].*\n)?\s*(?:%s[ \t]+){17}%s\s" % (_NUMBER, _NUMBER),
    "tkp": rb"\s*\d+[ \t]*\n\s*%s[ \t]*\n\s*(?:(?:%s[ \t]+){3}%s[ \t]*\n|\Z)"
    % (_NUMBER, _NUMBER, _NUMBER),
    "mknap": rb"\s*\d+[ \t]*\n\s*\d+[ \t]+\d+[ \t]+%s[ \t]*\n" % _NUMBER,
}
_PAIRS = rb"(?:[^#\s]\S*+(?: \S++)?\n)"
# Formats that are not read, and might otherwise pass for tables, by name and usual suffixes.
_UNREAD = {
    "Graphviz DOT .dot .gv": rb"(?:\s*+[/#*].*\n)*+\s*(strict )?(di)?graph\b[^[\n]*\s*\{(?!['}])",
    "LGL .lgl": rb"(?:# \S+\n%b++){4}|# \S+\n%b{0,9}?(\S+).*\n%b*+# \1\n" % ((_PAIRS,) * 3),
    "a multiline adjacency list": rb"(?:#.*\n)*+(?:\S+ 0\n)*\S+ \d+\n\S+ \{",
    "UCINET DL .dl": rb"\s*dl[\s,]+(?:n[rcm]?|format)\s*=",
    "GUESS GDF .gdf": rb"\s*nodedef>",
    "LEDA .gw .leda": rb"(?:\s*+#.*\n)*+\s*LEDA\.GRAPH",
    "LEMON LGF .lgf": rb"(?:\s*+#.*\n)*+\s*@nodes\s+label",
    "Tulip TLP .tlp": rb"\s*\(tlp\s",
    "Trivial Graph Format .tgf": rb"(?:\d+(?: [^\d\n].*)?\n)++#\n\d",
    "SteinLib STP .stp": rb"\s*(?:33D32945|SECTION (?:Graph|Comment))",
    "TSPLIB .tsp": rb"NAME ?:.*\n(?:\w+ ?:.*\n)*?DIMENSION",
    "XGMML .xgmml": rb"\s*<[\s\S]{0,999}www\.cs\.rpi\.edu/XGMML",
    "Cytoscape JSON .cyjs .cx": rb'\s*\{[\s\S]{0,999}"elements"\s*:\s*[{[]',
    "JSON that is not node-link": rb'[\s\[]*\{\s*"(?![\s\S]*(?:nodes|links|edges)"\s*:\s*\[)',
    "a list of tuples": rb"[\s\[]*[(\[][^][()]{0,99},[^][()]{0,99}[])](?:,|\s*\n)\s*[(\[]",
    "Markdown (delete its ``` lines)": rb"\s*```",
    "a hypergraph or formula .hgr .cnf": rb"(?:c.*\n)*+p (?:hs|htd|w?cnf) \d+ \d",
    "CPLEX LP .lp": rb"(?:\s*+\\.*\n)*+\s*m(?:ax|in)(?:imi[sz]e)?\s+\w+ ?:",
}
# Tables that one program writes, known by its own names for columns, or by Slurm's job steps.
_LOGS = {
    "sacct": rb"(?mi)^(?![#%] )(?!.*\b(?:demand|profit|bag|job(?! id| name))\b)"
    rb"(?:.*\b(?:(?-i:NCPUS)|alloc(?:cpus|tres))\b|.*\bjob.?id(?:raw)?\b"
    rb"(?:.*\n-+ -|(?s:.*)\d\.(?:batch|extern)\b|.*\|(?:state|nnodes|ncpus)\b))",
    "batsim": rb"(?mi)^(?=.*starting.time).*requested.number.of.(?:resources|processors)",
}
_TABLE_SUFFIXES = (".csv", ".tsv", ".edges", ".edgelist", ".el")


def resolve(source: Source, wanted: str | None, format: str) -> tuple[str, str]:
    """As `detect`, for a format that the caller has named."""
    name = _ALIASES.get(str(format).lower(), str(format).lower())
    kinds = [kind for kind in FORMATS if name in FORMATS[kind]]
    kind = wanted or (kinds[0] if len(kinds) == 1 else detect(source, None)[0])
    if name not in FORMATS[kind]:
        listed = ", ".join(FORMATS[kind])
        raise source.error(f"{format!r} is not a format for {ARTICLES[kind]}; choose from {listed}")
    return kind, name


def detect(source: Source, wanted: str | None) -> tuple[str, str]:
    """The kind of instance and the format. `wanted` is the kind that the caller expects."""
    if kind := declared_kind(source):
        return kind, "csv"
    for name, pattern in _LOGS.items() if wanted in (None, "workload") else ():
        if re.search(pattern, source.data[: 2**13]) and not source.data.startswith(b"; "):
            return "workload", name
    if source.is_workbook:
        return wanted or _kind_of_table(source), "csv"
    head = source.data[: 2**18]
    by_suffix = SUFFIXES.get(source.suffix)
    by_suffix = by_suffix if by_suffix and wanted in (None, by_suffix[0]) else None
    unread = _UNREAD if wanted != "workload" else {}
    _refuse(source, [name for name, pattern in unread.items() if re.match(pattern, head, re.I)])
    for name, pattern in _SIGNATURES.items():
        # Lines of bare numbers are weak evidence.
        overruled = name == "swf" and (wanted == "graph" or source.suffix in _TABLE_SUFFIXES)
        overruled |= name in ("tkp", "mknap") and wanted == "graph" and bool(by_suffix)
        if not overruled and re.match(pattern, head):
            return resolve(source, None, name)
    if by_suffix:
        return by_suffix
    _refuse(source, [name for name in unread if source.suffix in name.split()])
    if wanted == "lp":
        return "lp", "mknap" if re.match(rb"\s*\d+\s", head) else "mps"
    if wanted != "workload" and source.suffix not in _TABLE_SUFFIXES:
        from packbench.formats.graph.metis import has_metis_shape

        if has_metis_shape(source):
            source.notify("read as a METIS graph; --format edgelist changes that")
            return "graph", "metis"
    return wanted or _kind_of_table(source), "csv"


def _refuse(source: Source, unread: list[str]) -> None:
    if unread:
        advice = "save a graph as GraphML or an LP as MPS, or name the true format with --format"
        raise source.error(f"this is {unread[0].split(' .')[0]}, which is not read; {advice}")


def _kind_of_table(source: Source) -> str:
    """Without a caller's word, only a table that looks like an instance is taken for one."""
    from packbench.formats.graph import table as edge_table
    from packbench.formats.table.header import plain_name
    from packbench.formats.workload import table as workload_table

    rows = []
    for _, text in source.lines():
        cells = re.split(r"[,;\t|]" if re.search(r"[,;\t|]", text) else " +", text.lstrip("#% "))
        names = {plain_name(cell) for cell in cells}
        timed = {role for role, usual in workload_table.ROLES.items() if names & set(usual)}
        ends = all(names & set(edge_table.ROLES[role]) for role in ("source", "target"))
        times = timed & {"start", "end", "release", "deadline", "duration"}
        if len(times) > 1 and (not ends or timed & {"demand", "profit"}):
            return "workload"
        if ends and (len(cells) < 5 or " " not in text or "," in text):
            return "graph"
        if text.strip() and text.lstrip()[0] not in "#%":
            rows.append(text.replace(",", " ").replace(";", " ").split("{")[0].split())
            if len(rows) == 50:
                break
    numbered = all(len(row) == 4 and (row[0] + row[1]).isdigit() for row in rows)
    if rows and (numbered or all(2 <= len(row) <= 3 for row in rows)):
        return "graph"
    raise source.error("this is not a workload, a graph or an LP in a known format")
