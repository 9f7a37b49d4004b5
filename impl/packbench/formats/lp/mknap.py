"""OR-Library's multidimensional knapsack files, as LPs with a row `x[j] <= 1` for each item."""

from numbers import Integral

import numpy as np
from scipy import sparse

from packbench.formats import limits
from packbench.formats.source import Source
from packbench.formats.table.column import Column
from packbench.formats.table.fields import split
from packbench.instances.packing_lp import PackingLP


def read(source: Source) -> PackingLP:
    rows = split(source).content()
    cells = rows.flat("value")[0]
    values = cells.amounts("value")
    # A file of one problem may leave out the count of problems.
    alone = rows.count[0] == 3
    count = 1 if alone else _count(cells, 0, "problems")
    problems, at = [], 0 if alone else 1
    for number in range(1, count + 1):
        n, m = _count(cells, at, "items"), _count(cells, at + 1, "constraints")
        problems.append((at + 3, n, m))
        at += 3 + n + m * n + m
        if at > len(values):
            raise source.error(f"the file ends inside problem {number}", cells.lines[-1])
    if at < len(values):
        raise source.error(f"numbers go on after the {count} problem(s) declared", cells.lines[at])

    chosen = 1 if source.options.problem is None else source.options.problem
    if not isinstance(chosen, Integral) or not 1 <= chosen <= count:
        raise source.error(f"there is no problem {chosen!r}; the file has {count}, counted from 1")
    if source.options.problem is None and count > 1:
        source.notify(f"read problem 1 of {count}; --problem picks another")
    at, n, m = problems[chosen - 1]
    profit, weights, capacity = np.split(values[at : at + n + m * n + m], [n, n + m * n])
    matrix = sparse.vstack([sparse.csr_array(weights.reshape(m, n)), sparse.eye_array(n)])
    return PackingLP(matrix, np.append(capacity, np.ones(n)), profit)


def _count(cells: Column, at: int, what: str) -> int:
    if at >= len(cells):
        raise cells.source.error(f"the file ends before the number of {what}", cells.lines[-1])
    return int(cells[[at]].named(f"the number of {what}").integers(1, limits.MAX_ROWS)[0])
