"""Writes a whole instance to one file, so that reading it gives the same numbers."""

import csv
import io
import json
import os
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from importlib import import_module
from pathlib import Path
from typing import IO, Any

import numpy as np

from packbench._errors import InputError
from packbench.formats.atomic import atomic_write
from packbench.formats.batches import CELLS
from packbench.formats.cells import safe_cell
from packbench.formats.detect import SUFFIXES
from packbench.formats.digest import is_lp
from packbench.formats.opening import COMPRESSED_SUFFIXES, content_suffix
from packbench.formats.table.preamble import VERSION, WINDOWS_VERSION
from packbench.instances.graph import Graph, as_graph
from packbench.instances.windows import Windows
from packbench.instances.workload import Workload

Target = str | os.PathLike[str] | IO[str]


def write_instance(instance: Any, path: Target) -> None:
    """Writes a workload, graph or LP as CSV, with what else it needs in comment lines on top.

    Parameters
    ----------
    instance : Workload, graph or PackingLP
        What to write. A workload's times are written as slots, and windows with many rows are
        written as windows.
    path : str, path or open text file
        Where to write it. An LP is written as MPS if the name ends in ".mps". A name that ends in
        ".gz", ".bz2" or ".xz" is compressed.

    Raises
    ------
    InputError
        If `instance` is not an instance, or the name has the suffix of another format.

    Examples
    --------
    >>> import sys
    >>> import packbench as pb
    >>> pb.write_instance(pb.Graph([0, 1], [1, 2], [5, 7]), sys.stdout)
    # packbench graph 1
    # vertices 3
    source,target,capacity
    0,1,5
    1,2,7
    """
    suffix = content_suffix(path)
    if suffix in (*SUFFIXES, ".xlsx", ".zip") and not (is_lp(instance) and suffix == ".mps"):
        cause = f"instances are written as .csv, or an LP as .mps, not as {suffix}"
        raise InputError(f"{path}: {cause}")
    write: Callable[[Any, IO[str]], None] = _write_workload
    if is_lp(instance):
        from packbench.formats.lp.mps import write_mps
        from packbench.instances.packing_lp import as_packing_lp

        write, instance = write_mps if suffix == ".mps" else _write_lp, as_packing_lp(instance)
    elif not isinstance(instance, Workload):
        write, instance = _write_graph, as_graph(instance)
    with text_output(path) as stream:
        write(instance, stream)


@contextmanager
def text_output(path: Target) -> Iterator[IO[str]]:
    """An open stream as it is, or an atomic file, compressed if its name says so."""
    if not isinstance(path, str | os.PathLike):
        if not hasattr(path, "write"):
            raise InputError(f"expected a path or an open file, not {type(path).__name__}")
        yield path
    elif module := COMPRESSED_SUFFIXES.get(Path(path).suffix.lower()):
        with atomic_write(path, binary=True) as raw:
            # Without a name and a time in it, the same instance gives the same bytes.
            lib = import_module(module)
            packed = lib.GzipFile("", "wb", 6, raw, 0) if module == "gzip" else lib.open(raw, "wb")
            with io.TextIOWrapper(packed, encoding="utf-8", newline="") as stream:
                yield stream
    else:
        with atomic_write(path) as stream:
            yield stream


def write_table(stream: IO[str], columns: dict[str, Any], header: bool = True) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerows([columns] if header else [])
    for at in range(0, max(map(len, columns.values())), CELLS):
        cells = (_cells(column[at : at + CELLS]) for column in columns.values())
        writer.writerows(zip(*cells, strict=True))


def _cells(values: Any) -> Any:
    """Whole floats without a point, others with every digit, and text guarded."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "iuf":
        whole = (values == np.floor(values)).all() and np.abs(values).max(initial=0) < 2**53
        return (values.astype(np.int64) if whole else values).tolist()
    return [f"{each:f}" if isinstance(each, Decimal) else safe_cell(str(each)) for each in values]


def _write_workload(workload: Workload, stream: IO[str]) -> None:
    table: Workload | Windows = workload
    times: tuple[str, ...] = ("start", "end")
    if workload.windows is None or workload.windows.few_rows:
        stream.write(f"# packbench workload {VERSION}\n")
    else:
        table, times = workload.windows, ("release", "deadline", "duration")
        stream.write(f"# packbench workload {WINDOWS_VERSION}\n# step {table.step}\n")
    steps = zip(workload.capacity.times.tolist(), _cells(workload.capacity.values), strict=True)
    stream.writelines(f"# capacity {time} {value}\n" for time, value in steps)
    columns = {name: getattr(table, name) for name in (*times, "demand", "profit")}
    if table.job is not None:
        columns["job"] = table.job if _survives(table.job, table.bag, workload.bags) else table.bag
    write_table(stream, columns)


def _survives(job: Any, bag: Any, bags: int) -> bool:
    """Whether the job labels, as text in a table, still tell the bags apart."""
    if job.dtype.kind in "iu":
        return bool(job.min(initial=0) >= 0)
    texts = {str(label) for label in job[np.unique(bag, return_index=True)[1]]}
    kept = (t.isprintable() and t == unicodedata.normalize("NFC", t).strip() != "" for t in texts)
    return len(texts) == bags == len(set(map(str, job))) and all(kept)


def _write_graph(graph: Graph, stream: IO[str]) -> None:
    stream.write(f"# packbench graph {VERSION}\n# vertices {graph.n}\n")
    if graph.labels is not None:
        labels = [each if isinstance(each, int) else str(each) for each in graph.labels.tolist()]
        # With its separators escaped, no part of a label starts a cell in a spreadsheet.
        escapes = str.maketrans({",": "\\u002c", ";": "\\u003b"})
        texts = (json.dumps(each).translate(escapes) for each in labels)
        stream.write(f"# labels [{', '.join(texts)}]\n")
    write_table(stream, {"source": graph.u, "target": graph.v, "capacity": graph.capacity})


def _write_lp(lp: Any, stream: IO[str]) -> None:
    height, width = lp.A.shape
    stream.write(f"# packbench lp {VERSION}\n# rows {height}\n# columns {width}\n")
    entries = lp.A.tocoo()
    write_table(stream, {"row": entries.row, "column": entries.col, "value": entries.data})
    write_table(stream, {"row": np.arange(height), "column": [""] * height, "value": lp.c}, False)
    write_table(stream, {"row": [""] * width, "column": np.arange(width), "value": lp.v}, False)
