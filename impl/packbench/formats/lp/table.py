"""packbench's own LP files: `row,column,value`. A profit has no row, and a limit no column."""

import numpy as np
from scipy import sparse

from packbench.formats.source import Source
from packbench.formats.table.labels import repeats
from packbench.formats.table.preamble import Preamble
from packbench.formats.table.reader import Table
from packbench.instances.packing_lp import PackingLP

_ROLES = {"row": ("row",), "column": ("column",), "value": ("value",)}


def read(source: Source) -> PackingLP:
    if not (preamble := Preamble(source, "lp")).end:
        raise source.error("an LP as CSV starts with the line '# packbench lp 1'", 1)
    height, width = preamble.count("rows"), preamble.count("columns")
    table = Table(source, _ROLES, preamble.end)
    if len(used := table.assign(_ROLES)) < len(_ROLES):
        raise table.error("an LP needs the columns row, column and value")
    rows, columns, cells = (table.column(used[role]) for role in _ROLES)
    table.settle_decimal_mark([cells])
    values = cells.amounts("value")
    has_row, has_column = rows.lengths() > 0, columns.lengths() > 0
    cells.refuse(~has_row & ~has_column, "has neither a row nor a column")
    row, column = np.full(len(values), height), np.full(len(values), width)
    row[has_row] = rows[has_row].integers(0, height - 1)
    column[has_column] = columns[has_column].integers(0, width - 1)
    cells.refuse(repeats(row * (width + 1) + column), "is the second for its row and column")
    if (~has_column).sum() < height or (~has_row).sum() < width:
        cause = f"the file must give {height:,} limits and {width:,} profits; is it cut short?"
        raise source.error(cause, source.line_at(len(source.data)))

    capacity, profit = np.zeros(height), np.zeros(width)
    capacity[row[~has_column]], profit[column[~has_row]] = values[~has_column], values[~has_row]
    entry = has_row & has_column
    matrix = sparse.csr_array((values[entry], (row[entry], column[entry])), (height, width))
    with source.blaming():
        return PackingLP(matrix, capacity, profit)
