"""Reads plain numerals with Arrow, and respells the others, which Arrow refuses.

A plain numeral has only a sign, digits, one decimal mark and an exponent.
"""

import re
import unicodedata
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from packbench._arrays import Floats, Ints
from packbench.formats.table.arrow import bytes_of, from_integers, text_array, to_numpy

_NUMERALS = {
    mark: re.compile(
        rf"([+-]?)([1-9]\d{{0,2}}(?:[{group} '\u2019]\d{{3}})+|\d*)"
        rf"(?:[{mark}](\d*))?([eEdD][+-]?\d{{1,4}})?",
        re.ASCII,
    )
    for mark, group in (".,", ",.")
}
_PLAIN = r"^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$"
_LONGEST = 400  # characters
_MINUS, _ZERO, _NINE, _POINT, _COMMA = b"-09.,"


def standard_form(text: str, mark: str = ".") -> str | None:
    """A numeral as Python spells it, without thousands separators. None if it is not one."""
    if not text.isascii():
        if any(unicodedata.category(each) == "No" for each in text):
            return None  # normalising would turn 10 squared into 102
        text = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    match = _NUMERALS[mark].fullmatch(text.strip())
    if not match or not (match[2] or match[3]) or len(text) > _LONGEST:
        return None
    fraction = f".{match[3]}" if match[3] else ""
    exponent = f"e{match[4][1:]}" if match[4] else ""
    return match[1] + re.sub(r"\D", "", match[2]) + fraction + exponent


def is_number(text: str) -> bool:
    return bool(standard_form(text, ".") or standard_form(text, ","))


def fewest_places(ticks: NDArray[Any], places: int) -> tuple[NDArray[Any], int]:
    while places and not (ticks % 10).any():
        ticks, places = ticks // 10, places - 1
    return ticks, places


def as_integers(cells: pa.Array, bare: bool) -> Ints | None:
    """None unless all are integers of 64 bits. A `bare` one has no sign or zero in front."""
    text, bounds = bytes_of(cells)
    if not len(text) or text.max() > _NINE:  # Arrow would read 0x10 as 16
        return None
    if text.min() < _ZERO and (bare or ((text < _ZERO) & (text != _MINUS)).any()):
        return None
    if bare:
        zeros = np.flatnonzero(text.take(bounds[:-1], mode="clip") == _ZERO)
        if (bounds[zeros + 1] - bounds[zeros] > 1).any():
            return None
    return _cast(cells, pa.int64(), "i8")


def as_floats(cells: pa.Array, mark: str) -> Floats:
    """The nearest floats. A cell that is no plain numeral gives a value that is not finite."""
    cells = _with_points(cells, mark)
    if (values := _cast(cells, pa.float64(), "f8")) is None:
        plain = np.flatnonzero(to_numpy(pc.match_substring_regex(cells, _PLAIN)))
        values = np.full(len(cells), np.nan)
        values[plain] = _cast(cells.take(from_integers(plain)), pa.float64(), "f8")
    return values + 0.0  # -0 becomes 0


def fit_floats(cells: pa.Array) -> bool:
    """Whether no numeral has over 15 digits, so that its float tells which decimal it is."""
    text, bounds = bytes_of(cells)
    width = int(np.diff(bounds).max())
    if width <= 15 or len(text) != width * len(cells):
        return width <= 15
    rows = text.reshape(-1, width)  # as numpy.savetxt writes them: 2.500000000000000000e+01
    zeros = all((rows[:, at] == _ZERO).all() for at in range(15, width - 4))
    return zeros and bool((rows[:, -4] == ord("e")).all())


def as_ticks(cells: pa.Array, mark: str, places: int) -> Ints | None:
    """Plain numerals in units of `10^-places`, if none is rounded. They must fit 64 bits."""
    if np.diff(bytes_of(cells)[1]).max() > 36:  # Arrow's decimals would overflow without a word
        return None
    words = _cast(_with_points(cells, mark), pa.decimal128(38, places), "2i8")
    return None if words is None else words[:, 0]


def _cast(cells: pa.Array, kind: pa.DataType, dtype: str) -> NDArray[Any] | None:
    try:
        return np.frombuffer(cells.cast(kind).buffers()[1], dtype, len(cells))
    except pa.ArrowInvalid:
        return None


def _with_points(cells: pa.Array, mark: str) -> pa.Array:
    """Swaps points and commas if the comma is the decimal mark."""
    if mark == ".":
        return cells
    text, bounds = bytes_of(cells)
    bit = np.uint8(_POINT ^ _COMMA)  # the two differ in this one alone
    return text_array(text ^ (text | bit == _POINT) * bit, bounds)
