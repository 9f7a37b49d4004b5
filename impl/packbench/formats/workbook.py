"""Opens a zip archive: a workbook becomes CSV with a line for each row of its sheet."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from itertools import chain, islice
from pathlib import PurePosixPath
from typing import Any

from packbench._errors import InputError
from packbench.formats.source import Source

_MAX_ROWS = 2**20
_DAY_ZERO = datetime.datetime(1899, 12, 31)
_TABLE = re.compile(r"[^,\n],[^, \n].*\n.*[^,\n],[^, \n]")


def unpack_zip(source: Source, raw: bytes, sheet: str | None) -> bytes:
    """The archive's one file, or a workbook's sheet. `source` learns which of them it is."""
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            source.require_size(sum(member.file_size for member in archive.infolist()))
            names = [name for name in archive.namelist() if not re.search("^__MACOSX/|/$", name)]
            if "[Content_Types].xml" in names:
                source.suffix, source.is_workbook = "", True
                return _sheet_as_csv(source, raw, sheet)
            if len(names) != 1:
                raise source.error("this archive is neither an .xlsx workbook nor a single file")
            source.suffix = PurePosixPath(names[0]).suffix.lower()
            return archive.read(names[0])
    except InputError:
        raise
    except Exception as error:  # zipfile and openpyxl raise a dozen kinds for damaged files
        raise source.error(f"the workbook or archive cannot be read ({error})") from None


def _sheet_as_csv(source: Source, raw: bytes, wanted: str | None) -> bytes:
    import openpyxl  # it parses with defusedxml, so entities are refused

    with warnings.catch_warnings(action="ignore"):  # about styles and extensions
        book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
        titles = [sheet.title for sheet in book.worksheets]
        if wanted is not None and wanted not in titles:
            raise source.error(f"no sheet is called {wanted!r}; it has: {', '.join(titles)}")
        shown_first = sorted(titles, key=lambda title: book[title].sheet_state != "visible")
        sheets = ((title, _rows(book[title])) for title in ([wanted] if wanted else shown_first))
        first = next(sheets)
        # A sheet of notes has no two rows with several cells.
        tables = (each for each in chain([first], sheets) if _TABLE.search(each[1]))
        title, text = next(tables, first)
    if wanted is None and len(titles) > 1:
        source.notify(f"read sheet {title!r} of {', '.join(titles)}; --sheet picks one")
    return text.encode()


def _rows(sheet: Any) -> str:
    sheet.reset_dimensions()  # the declared size is often wrong
    rows = [list(map(_text, row)) for row in islice(sheet.iter_rows(), _MAX_ROWS + 1)]
    if len(rows) > _MAX_ROWS:
        raise ValueError("a sheet has more rows than the format allows")
    # A cell's format is no guide: a column holds dates unless some cell in it has a time of day.
    moments = [(row, at) for row in rows for at, cell in enumerate(row) if type(cell) is not str]
    timed = {at for row, at in moments if row[at].time() != datetime.time()}
    for row, at in moments:
        row[at] = row[at] if at in timed else row[at].date()
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(rows)
    return stream.getvalue()


def _text(cell: Any) -> Any:
    """Text, or a datetime, whose spelling depends on the rest of its column."""
    value = cell.value
    if isinstance(value, datetime.datetime):
        if value >= _DAY_ZERO + datetime.timedelta(days=32):
            return value
        value -= _DAY_ZERO  # a time past 24:00 in the format of a clock
    if isinstance(value, datetime.timedelta):
        minutes, rest = divmod(value, datetime.timedelta(minutes=1))
        fraction = f".{rest.microseconds:06}" if rest.microseconds else ""
        return f"{minutes // 60}:{minutes % 60:02}:{rest.seconds:02}{fraction}"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if type(value) is int and set(cell.number_format) == {"0"}:
        return str(value).zfill(len(cell.number_format))  # shown as 007
    return "" if value is None else " ".join(str(value).splitlines())
