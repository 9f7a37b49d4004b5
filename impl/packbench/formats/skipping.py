"""Reads a file again without the rows that it could not read, and says what was left out."""

from collections.abc import Callable
from typing import Any

import numpy as np

from packbench._errors import InputError
from packbench.formats.source import Source, counted

_MAX_REASONS = 100  # each costs a pass over the file


def read_good_rows(source: Source, read: Callable[[Source], Any]) -> Any:
    """Without `--skip-bad-rows`, it only adds that flag to the error for a row."""
    skip, reasons = source.options.skip_bad_rows, list[str]()
    try:
        while True:
            source.held = []  # only the notices of the last attempt hold
            try:
                return read(source)
            except InputError as error:
                if not len(
                    lines := np.setdiff1d(source.blamed.get(str(error), []), source.skipped)
                ):
                    raise
                if not skip or len(reasons) == _MAX_REASONS:
                    hint = "too many kinds of row are bad" if skip else "--skip-bad-rows drops it"
                    raise InputError(f"{error}; {hint}") from None
                source.skipped += lines.tolist()
                why = str(error).removeprefix(f"{source.name}, ")
                reasons.append(f"skipped {counted(len(lines), 'bad row')}, from {why}")
    finally:
        notices, source.held = [*reasons, *(source.held or ())], None
        for notice in notices:
            source.notify(notice)
