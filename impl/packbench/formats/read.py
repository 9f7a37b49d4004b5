"""The public readers. Each keyword is also a flag of the commands."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from packbench.formats.detect import ARTICLES, FORMATS, detect, resolve
from packbench.formats.opening import File, open_source
from packbench.formats.options import Options, flag
from packbench.formats.skipping import read_good_rows

if TYPE_CHECKING:
    from packbench.instances.graph import Graph
    from packbench.instances.packing_lp import PackingLP
    from packbench.instances.workload import Workload


def read_workload(
    path: File,
    capacity: Any = None,
    *,
    format: str | None = None,
    columns: Mapping[str, str | int] | None = None,
    inclusive_ends: bool = False,
    window: float | str | None = None,
    step: float | str | None = None,
    dates: str | None = None,
    time_unit: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    skip_bad_rows: bool = False,
) -> "Workload":
    r"""Reads a workload from a file.

    Whatever you leave out is worked out from the file, and every guess is reported as a `Notice`.

    Parameters
    ----------
    path : str, path or open file
        The file, which may be compressed. "-" stands for standard input.
    capacity : float, Profile or path, optional
        A number, a `Profile` or a file that holds a profile. It replaces the file's own.
    format : {"csv", "tkp", "swf", "sacct", "batsim"}, optional
        "csv" is a table or a workbook, "tkp" a temporal knapsack file, "swf" a trace in the
        Standard Workload Format, "sacct" Slurm's accounting, and "batsim" Batsim's table of jobs.
    columns : mapping, optional
        Maps roles such as "start" to the names of columns, or to their numbers from 1. The profit
        may also be "unit", which is 1, or "area", which is demand times length.
    inclusive_ends : bool, default False
        Whether a row's end is the last time that it uses, rather than the first that it does not.
    window : float or str, optional
        Lets each job start up to this much later. It may have a unit, as in "15min".
    step : float or str, optional
        The distance between a job's possible starts. It may have a unit too.
    dates : {"dmy", "mdy", "ymd"}, optional
        The order of day, month and year in a date.
    time_unit : {"ms", "s", "min", "h", "d"}, optional
        The unit of a duration that stands as a plain number beside dates.
    separator : {",", ";", "\t", "|", " "}, optional
        The character between the fields of a table.
    decimal : {".", ","}, optional
        The decimal mark of a table's numbers.
    header : bool, optional
        Whether a table has a line of column names.
    sheet : str, optional
        The sheet of a workbook. The default is the first that holds a table.
    encoding : str, optional
        The text encoding. By default it is recognised from the content.
    skip_bad_rows : bool, default False
        Whether to drop a table's unreadable rows, with a notice of how many and why.

    Returns
    -------
    Workload
        The workload. If the file has dates or fractional times, its `time_axis` turns slots back
        into them.

    Raises
    ------
    InputError
        If the file cannot be read as such an instance, or an option does not apply to its format.
        The message names the file, the line and the cause.

    Examples
    --------
    >>> from pathlib import Path
    >>> import packbench as pb
    >>> _ = Path("jobs.csv").write_text("start,end,demand,profit\n0,2,2,6\n1,4,2,4\n")
    >>> pb.read_workload("jobs.csv", capacity=3).end.tolist()
    [2, 4]
    """
    return read_as("workload", **locals())


def read_graph(
    path: File,
    capacity: str | int | None = None,
    *,
    format: str | None = None,
    columns: Mapping[str, str | int] | None = None,
    missing: float | None = None,
    both_ways: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    skip_bad_rows: bool = False,
) -> "Graph":
    r"""Reads a graph from a file.

    Whatever you leave out is worked out from the file, and every guess is reported as a `Notice`.

    Parameters
    ----------
    path : str, path or open file
        The file, which may be compressed. "-" stands for standard input.
    capacity : str or int, optional
        The column or attribute that holds the capacities, or "unit" to make them all 1.
    format : str, optional
        A format's name, such as "edgelist", "metis" or "graphml". By default it is recognised.
    columns : mapping, optional
        Maps roles such as "source" to the names of columns, or to their numbers from 1.
    missing : float, optional
        The capacity of an edge that has no value. The default is 1.
    both_ways : {"once", "add"}, optional
        Whether an edge that is listed in both directions counts once, or the two add.
    separator : {",", ";", "\t", "|", " "}, optional
        The character between the fields of a table.
    decimal : {".", ","}, optional
        The decimal mark of a table's numbers.
    header : bool, optional
        Whether a table has a line of column names.
    sheet : str, optional
        The sheet of a workbook. The default is the first that holds a table.
    encoding : str, optional
        The text encoding. By default it is recognised from the content.
    skip_bad_rows : bool, default False
        Whether to drop a table's unreadable rows, with a notice of how many and why.

    Returns
    -------
    Graph
        The graph, with its edges in the order of the file.

    Raises
    ------
    InputError
        If the file cannot be read as such an instance, or an option does not apply to its format.
        The message names the file, the line and the cause.

    Examples
    --------
    >>> from pathlib import Path
    >>> import packbench as pb
    >>> _ = Path("roads.csv").write_text("source,target,capacity\na,b,2\nb,c,3\n")
    >>> pb.read_graph("roads.csv")
    Graph(3 vertices, 2 edges)
    """
    return read_as("graph", **locals())


def read_lp(
    path: File,
    *,
    format: str | None = None,
    problem: int | None = None,
    encoding: str | None = None,
) -> "PackingLP":
    """Reads a packing linear program from a file.

    Parameters
    ----------
    path : str, path or open file
        The file, which may be compressed. "-" stands for standard input.
    format : {"mps", "mknap", "csv"}, optional
        "mknap" is OR-Library's multidimensional knapsack, and "csv" is packbench's own format. By
        default the format is recognised from the file.
    problem : int, optional
        Picks one problem of a file that holds several, counted from 1.
    encoding : str, optional
        The text encoding. By default it is recognised from the content.

    Returns
    -------
    PackingLP
        The program. Upper bounds on variables become rows, after the file's own.

    Raises
    ------
    InputError
        If the file cannot be read as such an instance, or an option does not apply to its format.
        The message names the file, the line and the cause.

    Examples
    --------
    >>> import packbench as pb
    >>> pb.write_instance(pb.PackingLP([[1, 2], [0, 1]], [3, 1], [1, 4]), "small.mps")
    >>> pb.read_lp("small.mps")
    PackingLP(2 rows, 2 columns, 3 nonzeros)
    """
    return read_as("lp", **locals())


def read_instance(path: File, **options: Any) -> "Workload | Graph | PackingLP":
    """Reads whichever kind of instance the file holds."""
    return read_as(None, path, **options)


def read_as(wanted: str | None, path: File, **given: Any) -> Any:
    format, encoding, sheet = (given.pop(name, None) for name in ("format", "encoding", "sheet"))
    source = open_source(path, Options(**given), encoding, sheet)
    kind, name = detect(source, wanted) if format is None else resolve(source, wanted, format)
    if wanted not in (None, kind):
        raise source.error(f"this is {ARTICLES[kind]} ({name}), not {ARTICLES[wanted or kind]}")
    described = FORMATS[kind][name]
    for option, value in vars(source.options).items():
        if value is not None and option not in described.options:
            spelled = "--column" if option == "columns" else flag(option)
            raise source.error(f"{spelled} does not apply to {ARTICLES[kind]} in {name} format")
    if kind == "lp" or "skip_bad_rows" not in described.options:
        return described.read(source)
    return read_good_rows(source, described.read)
