"""A file's text and its rows, whose errors and notices name the file and the line."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from packbench._arrays import Bools, Ints
from packbench._errors import InputError, notify
from packbench.formats import limits
from packbench.formats.cells import printable
from packbench.formats.options import Options


@dataclass
class Source:
    """UTF-8 in which every line ends with a line feed, and what the caller said about it."""

    name: str
    data: bytes = b""
    options: Options = field(default_factory=Options)
    suffix: str = ""
    is_workbook: bool = False
    skipped: list[int] = field(default_factory=list)  # the lines of bad rows
    blamed: dict[str, Ints] = field(default_factory=dict)  # the lines that cause each error
    held: list[str] | None = None  # notices, if they must wait

    def using(self, **options: Any) -> "Source":
        return replace(self, options=replace(self.options, **options))

    def lines(self, offset: int = 0) -> Iterator[tuple[int, str]]:
        """Each line from `offset` on, with the offset at which it starts."""
        while (end := self.data.find(b"\n", offset)) >= 0:
            yield offset, self.data[offset:end].decode()
            offset = end + 1

    def line_at(self, offset: int) -> int:
        return self.data.count(b"\n", 0, max(0, min(offset, len(self.data) - 1))) + 1

    def error(self, cause: str, line: Any = None) -> InputError:
        place = "" if line is None else f", {'row' if self.is_workbook else 'line'} {line}"
        return InputError(printable(f"{self.name}{place}: {cause}"))

    def notify(self, message: str) -> None:
        if self.held is None:
            notify(printable(f"{self.name}: {message}"))
        else:
            self.held.append(message)

    def require_size(self, size: int) -> None:
        if size > limits.MAX_BYTES:
            raise self.error(f"its content is over the limit of {limits.MAX_BYTES:,} bytes")

    def count(self, text: str, what: str, line: int, limit: int = limits.MAX_ROWS) -> int:
        """A count that a header declares, refused before anything of that size is allocated."""
        if not (text.isascii() and text.isdigit()):
            raise self.error(f"the number of {what}, {shown(text)}, is not a count", line)
        if len(text) > 30 or int(text) > limit:
            raise self.error(f"{text[:30]} {what} are over the limit of {limit:,}", line)
        return int(text)

    @contextmanager
    def blaming(self, lines: Ints | None = None) -> Iterator[None]:
        """Restates an instance's complaint about a row with this file's name and line."""
        try:
            yield
        except InputError as error:
            if error.row is None or lines is None:
                raise self.error(str(error)) from None
            Rows(self, lines).refuse(lines == lines[error.row], error.cause)


@dataclass
class Rows:
    """Row r starts on line `lines[r]`. Indexing picks rows, as it does in an array."""

    source: Source
    lines: Ints

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, rows: Any) -> Self:
        if isinstance(rows, np.ndarray) and rows.dtype == bool and rows.all():
            return self
        arrays = {name: each for name, each in vars(self).items() if isinstance(each, np.ndarray)}
        return replace(self, **{name: each[rows] for name, each in arrays.items()})

    def error(self, row: int, cause: str) -> InputError:
        return self.source.error(cause, self.lines[row])

    def doubt(self, where: Bools, cause: str) -> None:
        """Raises for the first such row, as a doubt about the file that no skipping settles."""
        if where.any():
            raise self.error(int(where.argmax()), cause)

    def refuse(self, wrong: Bools, cause: str) -> None:
        """Raises for the first wrong row. Without all of them, the file might be read."""
        if wrong.any():
            error = self.error(int(wrong.argmax()), cause)
            self.source.blamed[str(error)] = self.lines[wrong]
            raise error from None

    def mention(self, where: Bools, said: str, advice: str = "", noun: str = "row") -> None:
        """A notice about such rows, if there are any. `{}` in `said` stands for how many."""
        if len(lines := self.lines[where]):
            said = said.replace("{}", counted(len(lines), noun))
            self.source.notify(f"{said}, from line {lines[0]}{advice and '; '}{advice}")

    def surviving(self, faults: dict[str, Bools]) -> Bools:
        """The rows without a fault. A notice for each reason counts the others as dropped."""
        kept = np.ones(len(self), bool)
        for reason, faulty in faults.items():
            self.mention(faulty & kept, f"dropped {{}} {reason}")
            kept &= ~faulty
        return kept


def shown(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:40] + "...")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
