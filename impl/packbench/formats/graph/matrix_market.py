"""Matrix Market files as adjacency matrices, in coordinate or array form.

SciPy's reader stops in silence at a character that it does not expect: it reads 7,5 as 7.
"""

import re

import numpy as np

from packbench.formats.graph.builder import Edges
from packbench.formats.source import Source
from packbench.formats.table.fields import split

_BANNER = re.compile(
    rb"\s*%%?MatrixMarket\s+matrix\s+(coordinate|array)\s+"
    rb"(real|double|(?:unsigned-)?integer|complex|pattern)"
    rb"\s+(general|symmetric|skew-symmetric|hermitian)\s",
    re.IGNORECASE,
)
_VALUES = {"pattern": (), "complex": ("real", "imaginary")}


def read(source: Source) -> Edges:
    if not (banner := _BANNER.match(source.data[:1000].replace("\xa0".encode(), b" "))):
        cause = "the first line must be like '%%MatrixMarket matrix coordinate real symmetric'"
        raise source.error(cause, 1)
    layout, field, symmetry = (word.decode().lower() for word in banner.groups())
    if (layout, field) == ("array", "pattern"):
        raise source.error("a pattern has no values, so it needs the coordinate layout", 1)
    if source.options.capacity is None and (field == "complex" or symmetry == "skew-symmetric"):
        cause = f"the values of a {field} {symmetry} matrix are not capacities; set --capacity unit"
        raise source.error(cause, 1)
    sizes, line, rows = split(source).content("%").headed()
    if len(sizes) != (3 if layout == "coordinate" else 2):
        cause = f"the size line must be 'rows columns{' entries' * (layout == 'coordinate')}'"
        raise source.error(cause, line)
    n, width = (source.count(size, "vertices", line) for size in sizes[:2])
    if n != width:
        raise source.error(f"an adjacency matrix is square, but this is {n} by {width}", line)
    names = _VALUES.get(field, ("value",))
    indices = 2 if layout == "coordinate" else 0
    full = {"general": n * n, "skew-symmetric": n * (n - 1) // 2}.get(symmetry, n * (n + 1) // 2)
    declared = source.count(sizes[2], "entries", line) if indices else full
    expected = indices + len(names)
    rows.refuse(rows.count != expected, f"an entry has {expected} fields, but this line has {{}}")
    if len(rows) != declared:
        cause = f"the size line calls for {declared:,} entries, but there are {len(rows):,}"
        raise source.error(cause, line)
    if indices:
        u, v = (rows.column(at, "index").integers(1, n) - 1 for at in (0, 1))
    elif symmetry == "general":  # an array goes down each column
        v, u = np.divmod(np.arange(n * n), max(n, 1))
    else:
        v, u = np.triu_indices(n, symmetry == "skew-symmetric")
    zero = np.full(len(rows), bool(names))
    for column in rows.columns(names, indices).values():
        zero &= column.numbers() == 0
    rows.mention(zero & bool(indices), "ignored {}", noun="stored zero")
    rows.mention((u == v) & ~zero, "ignored {} on the diagonal", noun="value")
    fields = rows[kept := (u != v) & ~zero].columns(names, indices)
    return Edges(source, rows.lines[kept], u[kept], v[kept], range(1, n + 1), fields, "value")
