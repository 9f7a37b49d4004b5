"""What a caller can say about a file, to override a reader's guesses."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from packbench._errors import InputError

SECONDS = {"ms": "0.001", "s": "1", "min": "60", "h": "3600", "d": "86400"}
TABLE_OPTIONS = ("columns", "separator", "decimal", "header", "skip_bad_rows")
SWITCHES = ("header", "inclusive_ends", "skip_bad_rows")
_SEPARATOR_NAMES = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " "}
_CHOICES = {
    "separator": (",", ";", "\t", "|", " "),
    "decimal": (".", ","),
    "dates": ("dmy", "mdy", "ymd"),
    "time_unit": tuple(SECONDS),
    "both_ways": ("add", "once"),
    **dict.fromkeys(SWITCHES, (True, False)),
}


@dataclass
class Options:
    """None leaves a matter to the reader."""

    capacity: Any = None
    columns: Mapping[str, str | int] | None = None
    separator: str | None = None
    decimal: str | None = None
    header: bool | None = None
    dates: str | None = None
    time_unit: str | None = None
    inclusive_ends: bool | None = None
    window: Any = None
    step: Any = None
    missing: float | None = None
    both_ways: str | None = None
    problem: int | None = None
    skip_bad_rows: bool | None = None

    def __post_init__(self) -> None:
        self.separator = _SEPARATOR_NAMES.get(str(self.separator), self.separator)
        self.inclusive_ends = self.inclusive_ends or None
        self.skip_bad_rows = self.skip_bad_rows or None
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                listed = ", ".join(map(repr, choices))
                raise InputError(f"{flag(name)} must be one of {listed}, not {value!r}")
        if not isinstance(self.columns, Mapping | None):
            raise InputError("columns must map each role to a column's name or number")


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")
