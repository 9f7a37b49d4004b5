"""The comment lines in which packbench's own CSV files keep what a table cannot hold."""

import re

from packbench.formats import limits
from packbench.formats.source import Source
from packbench.formats.table.fields import Fields, split

VERSION = 1
WINDOWS_VERSION = 2  # of a workload alone: a row for each window, and a line `# step`
_SIGNATURE = re.compile(rb"(?:sep=.\n)?# packbench (workload|graph|lp) (\d{1,9})[,;\t ]*\n")


class Preamble:
    """Lines `# KEY VALUE...`, up to offset `end`; that is 0 in other people's files."""

    def __init__(self, source: Source, kind: str) -> None:
        last = declared_kind(source) == kind and re.search(rb"\n(?!#[ \n])", source.data)
        self.end = last.end() if last else 0
        # A spreadsheet pads these lines with separators when it saves the file.
        self.source = Source(source.name, re.sub(rb"[,;]+\n", b"\n", source.data[: self.end]))

    def entries(self, key: str, values: int) -> Fields:
        rows = split(self.source)
        rows = rows[rows.column(1).matches(f"^{key}$")]
        rows.refuse(rows.count != 2 + values, f"'# {key}' must be followed by {values} number(s)")
        return rows

    def count(self, key: str, limit: int = limits.MAX_ROWS) -> int:
        if len(rows := self.entries(key, 1)) != 1:
            raise self.source.error(f"there must be one line '# {key} NUMBER'", 1)
        return int(rows.column(2, f"the number of {key}").integers(0, limit)[0])


def declared_kind(source: Source) -> str | None:
    match = _SIGNATURE.match(source.data)
    newest = WINDOWS_VERSION if match and match[1] == b"workload" else VERSION
    if match and int(match[2]) not in (VERSION, newest):
        cause = f"this is version {int(match[2])} of the format, and this release reads version"
        raise source.error(f"{cause} {newest}; upgrade packbench", 1)
    return match[1].decode() if match else None
