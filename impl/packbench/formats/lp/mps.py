"""MPS files, which are accepted only if they hold a packing LP."""

import math
import re
from typing import IO

import numpy as np
from scipy import sparse

from packbench._errors import InputError
from packbench.formats.lp.mps_model import Model
from packbench.formats.source import Source, counted, shown
from packbench.instances.packing_lp import PackingLP

_INFINITE = 1e30


def read(source: Source) -> PackingLP:
    model = Model(source)
    profit = _profits(model)
    rows: dict[str, dict[int, float]] = {row: {} for row in model.rows}
    for at, entries in enumerate(model.entries.values()):
        for row, value in entries.items():
            rows[row][at] = value
    limits = {row: _limit(model, row, rows[row]) for row in rows if model.kinds[row] != "N"}
    for at, column in enumerate(model.columns):
        name = f"{column} (upper bound)"
        rows[name], limits[name] = {at: 1.0}, _upper_bound(model, column)
    if model.integers:
        relaxed = f"relaxed {counted(len(model.integers), 'integer variable')} to continuous"
        source.notify(f"{relaxed}; one without any bound lies between 0 and 1")
    limits = {row: limit for row, limit in limits.items() if limit < _INFINITE}
    ends = np.cumsum([0, *(len(rows[row]) for row in limits)])
    columns = np.array([column for row in limits for column in rows[row]], np.int64)
    values = np.abs([value for row in limits for value in rows[row].values()])
    matrix = sparse.csr_array((values, columns, ends), (len(limits), len(profit)))
    if len(free := np.flatnonzero((matrix.sum(axis=0) == 0) & (np.array(profit) > 0))):
        raise _not_packing(model, "column", list(model.columns)[free[0]], "is unbounded")
    with source.blaming():
        names = {"row_names": list(limits), "column_names": list(model.columns)}
        return PackingLP(matrix, list(limits.values()), profit, **names)


def _not_packing(model: Model, kind: str, name: str, cause: str, line: int = 0) -> InputError:
    line = line or (model.rows if kind == "row" else model.columns)[name]
    return model.source.error(f"this is not a packing LP: {kind} {shown(name)} {cause}", line)


def _profits(model: Model) -> list[float]:
    source, free = model.source, [row for row, kind in model.kinds.items() if kind == "N"]
    line, objective = model.word("OBJNAME")
    if not free or (objective and objective not in free):
        raise source.error(f"the objective {objective or 'row'} must be in ROWS, of type N", line)
    if not objective and len(free) > 1:
        source.notify(f"took {shown(free[0])} as the objective; OBJNAME picks another N row")
    objective = objective or free[0]
    if model.rhs.get(objective):
        raise _not_packing(model, "row", objective, "is the objective, and has a constant term")
    line, sense = model.word("OBJSENSE")
    if not re.fullmatch("(?i)((max|min)(imi[sz]e)?)?", sense):
        raise source.error(f"OBJSENSE must be MAX or MIN, not {shown(sense)}", line)
    maximise = sense.upper().startswith("MAX")
    if not sense and re.search(rb"(?mi)^\*\s*SENSE:\s*Max", source.data):
        maximise = True
        source.notify("maximised the objective, as the comment on its sense says")
    costs = {column: entries.get(objective, 0.0) for column, entries in model.entries.items()}
    for column, cost in costs.items():
        if maximise and cost < 0:
            raise _not_packing(model, "column", column, "has a negative profit")
        if not maximise and cost > 0:
            cause = "has a cost to minimise; to maximise, add the line 'OBJSENSE MAX' before ROWS"
            raise _not_packing(model, "column", column, cause)
    if not maximise:
        source.notify("the file minimises, so the value is that of the negated objective")
    return [abs(cost) for cost in costs.values()]


def _limit(model: Model, row: str, entries: dict[int, float]) -> float:
    kind, rhs = model.kinds[row], model.rhs.get(row, 0.0)
    spread = model.ranges.get(row, 0.0 if kind == "E" else math.inf)
    lower, upper = sorted([rhs, rhs + {"L": -abs(spread), "G": abs(spread), "E": spread}[kind]])
    least = min(entries.values(), default=0.0)
    if upper == math.inf and least < 0:  # "at least" with negative entries is a row turned round
        lower, upper, least = -math.inf, 0.0 - lower, -max(entries.values())
    if least < 0 or upper < 0:
        raise _not_packing(model, "row", row, f"has a negative {'entry' if least < 0 else 'limit'}")
    if lower > 0:
        raise _not_packing(model, "row", row, "has a lower limit or is an equation")
    return upper


def _upper_bound(model: Model, column: str) -> float:
    lower, line = model.bounds.get((column, "lower"), (0.0, 0))
    if lower != 0:
        raise _not_packing(model, "column", column, "has a lower bound other than 0", line)
    binary = column in model.integers and not line
    upper, line = model.bounds.get((column, "upper"), (1.0 if binary else math.inf, 0))
    if upper < 0:
        raise _not_packing(model, "column", column, "has a negative upper bound", line)
    return upper


def write_mps(lp: PackingLP, stream: IO[str]) -> None:
    if (lp.c >= _INFINITE).any():
        raise InputError("MPS cannot hold limits as large as this LP's; write it as .csv")
    stream.write("NAME packbench\nOBJSENSE\n    MAX\nROWS\n N  profit\n")
    stream.writelines(f" L  r{row}\n" for row in range(len(lp.c)))
    stream.write("COLUMNS\n")
    matrix = lp.A.tocsc()
    for column, profit in enumerate(lp.v.tolist()):
        own = slice(*matrix.indptr[column : column + 2])
        entries = zip(matrix.indices[own].tolist(), matrix.data[own].tolist(), strict=True)
        stream.write(f"    x{column} profit {profit!r}\n")
        stream.writelines(f"    x{column} r{row} {value!r}\n" for row, value in entries)
    stream.write("RHS\n")
    stream.writelines(f"    limit r{row} {limit!r}\n" for row, limit in enumerate(lp.c.tolist()))
    stream.write("ENDATA\n")
