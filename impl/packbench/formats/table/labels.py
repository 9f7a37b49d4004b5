"""Numbers the labels in a file's columns. Labels are exact text."""

import unicodedata
from typing import Any

import numpy as np
from numpy.typing import NDArray

from packbench._arrays import Bools, Ints
from packbench.formats.source import Source, shown
from packbench.formats.table.arrow import TEXT, from_integers, from_texts, to_numpy
from packbench.formats.table.column import Column

_MAX_COMPARED = 100_000  # labels checked for look-alikes; more than that were not typed


def read_labels(*columns: Column, as_text: bool = False) -> tuple[list[Ints], NDArray[Any]]:
    """For each column a number for each cell, and the labels that the numbers stand for.

    Labels that are all integers as Python prints them come in rising order, and as integers unless
    `as_text`. Others are text, in order of first appearance.
    """
    integers = [each for column in columns if (each := column.whole(bare=True)) is not None]
    if len(columns[0]) and len(integers) == len(columns):
        numbers, distinct = _number_integers(integers)
        texts = from_integers(distinct).cast(TEXT).tolist() if as_text else None
        return numbers, distinct if texts is None else np.array(texts, object)
    for column in columns:
        column.refuse(column.lengths() == 0, "is missing")
    row_by_row = np.arange(len(columns) * len(columns[0])).reshape(len(columns), -1).T.ravel()
    encoded = Column.joined(columns)[row_by_row].array().dictionary_encode()
    codes = to_numpy(encoded.indices).astype(np.int64)
    if not columns[0].source.data.isascii():  # no-break spaces give one label several spellings
        stripped = [text.strip() or text for text in encoded.dictionary.tolist()]
        encoded = from_texts(stripped).dictionary_encode()
        codes = to_numpy(encoded.indices).astype(np.int64)[codes]
    if len(texts := encoded.dictionary.tolist()) <= _MAX_COMPARED:
        _mention_twins(columns[0].source, texts)
    return [codes[at :: len(columns)] for at in range(len(columns))], np.array(texts, object)


def repeats(keys: Any) -> Bools:
    """Where a key has occurred before."""
    repeated = np.ones(len(keys), bool)
    repeated[np.unique(keys, axis=0 if np.ndim(keys) > 1 else None, return_index=True)[1]] = False
    return repeated


def _number_integers(columns: list[Ints]) -> tuple[list[Ints], Ints]:
    largest = max(int(values.max()) for values in columns)
    if largest > 4 * sum(map(len, columns)):
        distinct, codes = np.unique(np.concatenate(columns), return_inverse=True)
        return np.split(codes, len(columns)), distinct
    used = np.zeros(largest + 1, bool)
    for values in columns:
        used[values] = True
    rank = np.cumsum(used) - 1
    return columns if used.all() else [rank[values] for values in columns], np.flatnonzero(used)


def _mention_twins(source: Source, texts: list[str]) -> None:
    joined = unicodedata.normalize("NFKC", "\0".join(texts) + "\0").casefold()
    keys = joined.replace(".0\0", "\0").replace(".\0", "\0").split("\0")[:-1]
    if len(set(keys)) < len(keys):
        at = int(repeats(np.array(keys, object)).argmax())
        one, other = shown(texts[keys.index(keys[at])]), shown(texts[at])
        source.notify(f"labels are exact text, so {one} and {other} differ")
