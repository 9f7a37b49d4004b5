"""Moves arrays between NumPy and Arrow through their buffers.

Arrow's own conversions import pandas, which takes longer than a whole small solve.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from packbench._arrays import Bytes, Ints

TEXT = pa.large_string()


def text_array(data: bytes | Bytes, bounds: Ints) -> pa.Array:
    """Text i is `data[bounds[i]:bounds[i + 1]]`."""
    buffers = [None, pa.py_buffer(bounds), pa.py_buffer(data)]
    return pa.Array.from_buffers(TEXT, len(bounds) - 1, buffers)


def from_texts(texts: Sequence[str]) -> pa.Array:
    encoded = [text.encode(errors="replace") for text in texts]
    return text_array(b"".join(encoded), np.cumsum([0, *map(len, encoded)], dtype=np.int64))


def from_integers(values: NDArray[Any]) -> pa.Array:
    buffer = pa.py_buffer(np.ascontiguousarray(values, np.int64))
    return pa.Array.from_buffers(pa.int64(), len(values), [None, buffer])


def to_numpy(values: pa.Array) -> NDArray[Any]:
    """A read-only view of numbers, or a copy of truth values."""
    if values.type == pa.bool_():
        return np.from_dlpack(values.cast(pa.uint8())).astype(bool)
    return np.from_dlpack(values)


def bytes_of(texts: pa.Array) -> tuple[Bytes, Ints]:
    """The inverse of `text_array`."""
    _, offsets, data = texts.buffers()
    bounds = np.frombuffer(offsets, np.int64, len(texts) + 1, 8 * texts.offset)
    text = np.frombuffer(data or b"", np.uint8)[bounds[0] : bounds[-1]]
    return text, bounds - bounds[0] if bounds[0] else bounds
