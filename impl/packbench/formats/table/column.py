"""Cells of a file, read as numbers or text. Every complaint names the cell's line."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from packbench._arrays import Bools, Floats, Ints
from packbench._errors import InputError
from packbench.formats.batches import CELLS, side_by_side
from packbench.formats.source import Rows, Source, shown
from packbench.formats.table import numerals
from packbench.formats.table.arrow import TEXT, bytes_of, from_integers, from_texts, to_numpy
from packbench.formats.table.numerals import fewest_places, is_number, standard_form
from packbench.instances.checks import amounts, handed_over

BLANK = -1  # as an index: a cell that its row does not have
NO_VALUE = {"", "na", "n/a", "#n/a", "null", "none", "-", "?"}
_FEW = 200  # cells that are quicker to fetch one by one
_MAX_PLACES = 60


@dataclass
class Column(Rows):
    """Cell i is `store[index[i]]`."""

    name: str
    store: pa.ChunkedArray
    index: Ints
    mark: str = "."
    grouped: bool = False  # whether numbers may have thousands separators
    overnight: bool = False  # whether the hours of a date may run on past midnight, as in 25:30

    @classmethod
    def of(cls, source: Source, name: str, texts: Sequence[str], lines: Any) -> "Column":
        cells = pa.chunked_array([from_texts([t.strip().replace("\0", "\ufffd") for t in texts])])
        return cls(source, np.array(lines, np.int64), name, cells, np.arange(len(texts)))

    @classmethod
    def joined(cls, columns: Sequence["Column"]) -> "Column":
        """One after the other, under the first one's name."""
        first = replace(columns[0], lines=np.concatenate([each.lines for each in columns]))
        return first._holding([chunk for each in columns for chunk in each._chunks])

    def named(self, name: str) -> "Column":
        return replace(self, name=name)

    def blanked(self, where: Bools | bool) -> "Column":
        return replace(self, index=np.where(where, BLANK, self.index))

    def error(self, row: int, cause: str) -> InputError:
        said = f"{shown(text)} {cause}" if (text := self.text(row)) else "is missing"
        return super().error(row, f"{self.name} {said}")

    def text(self, row: int) -> str:
        return "" if (at := int(self.index[row])) == BLANK else self.store[at].as_py()

    def texts(self) -> list[str]:
        return (
            list(map(self.text, range(len(self)))) if len(self) <= _FEW else self.array().tolist()
        )

    def array(self) -> pa.Array:
        return pa.concat_arrays(self._chunks or [from_texts([])])

    def lengths(self) -> Ints:
        """In bytes."""
        return self._map(lambda cells: to_numpy(pc.binary_length(cells)), np.int64)

    def matches(self, pattern: str) -> Bools:
        """Where the regular expression, in RE2's syntax, is found."""
        return self._map(lambda cells: to_numpy(pc.match_substring_regex(cells, pattern)), bool)

    def substituted(self, pattern: str, replacement: str) -> "Column":
        work = partial(pc.replace_substring_regex, pattern=pattern, replacement=replacement)
        return self._holding(side_by_side(work, self._chunks))

    def beside(self, other: "Column") -> "Column":
        """Each cell, a space, and the other column's cell."""
        space = from_texts([" "])[0]
        return other._holding([pc.binary_join_element_wise(self.array(), other.array(), space)])

    def first_with(self, character: str, most: int) -> "Column":
        """The first cells that have the character in them."""
        rows, passed = list[int](), 0
        for text, bounds in (bytes_of(cells) for cells in self._chunks if len(rows) < most):
            found = np.flatnonzero(text == ord(character))[: most - len(rows)]
            rows += (np.searchsorted(bounds, found, "right") - 1 + passed).tolist()
            passed += len(bounds) - 1
        return self[rows]

    def absent(self) -> Bools:
        """Where a cell is blank, or says that there is no value."""
        return self.matches(f"(?i)^({'|'.join(NO_VALUE).replace('?', '[?]')})$")

    def sample(self) -> list[str]:
        """The first cells that have a value."""
        if not any(texts := self[:_FEW].texts()):
            texts = self[np.flatnonzero(self.lengths())[:_FEW]].texts()
        return [text for text in texts if text.lower() not in NO_VALUE]

    def varies(self) -> bool:
        return len(self.array().unique()) > 1

    def looks_numeric(self) -> bool:
        return bool(texts := self.sample()) and all(map(is_number, texts))

    def whole(self, bare: bool = False) -> Ints | None:
        """None unless all are plain integers. A `bare` one has no sign or zero in front."""
        if len(self) and numerals.as_integers(self._chunks[0][:_FEW], bare) is None:
            return None
        return self._map(partial(numerals.as_integers, bare=bare), np.int64)

    def numbers(self) -> NDArray[Any]:
        """Integers if every cell is a plain integer, and otherwise the nearest floats."""
        if (integers := self.whole()) is not None:
            return integers
        plain, values = self._plain()
        outside, zero = np.isinf(values), values == 0
        outside[zero] = plain[zero].matches("^[^eE]*[1-9]")
        self.refuse(outside, "is outside the range of a float")
        rounded = (values >= 2**53) | (values <= -(2**53))
        pairs = zip(plain[rounded].texts(), values[rounded].tolist(), strict=True)
        rounded[rounded] = [text[1:].isdigit() and Decimal(text) != x for text, x in pairs]
        self.refuse(rounded, "is too large to hold exactly (over 2^53)")
        return values

    def amounts(self, name: str) -> Floats:
        """Numbers that can be a demand, a profit or a capacity."""
        values = self.numbers()
        if (negative := values < 0).any():
            Rows(self.source, self.lines).refuse(
                negative, f"{name} {values[negative][0]} is negative"
            )
        with self.source.blaming(self.lines):
            return amounts(handed_over(values), name)

    def integers(self, low: int, high: int) -> Ints:
        values = self.numbers()
        wrong = (values < low) | (values > high) | (values != np.floor(values))
        self.refuse(wrong, f"is not a whole number from {low} to {high}")
        return values.astype(np.int64, copy=False)

    def decimals(self) -> tuple[NDArray[Any], int]:
        """Exactly `ticks / 10^places`, with the fewest places. Huge ticks are Python integers."""
        if (integers := self.whole()) is not None:
            return integers, 0
        plain, values = self._plain()
        return plain._short_decimals(values) or plain._long_decimals()

    def _holding(self, chunks: list[pa.Array]) -> "Column":
        return replace(self, store=pa.chunked_array(chunks, TEXT), index=np.arange(len(self)))

    @cached_property
    def _chunks(self) -> list[pa.Array]:
        """The cells themselves, in pieces that the cores can share."""
        index = self.index
        if (
            len(index)
            and 0 <= index[0] == index[-1] - len(index) + 1
            and (index[1:] > index[:-1]).all()
        ):
            chunks = self.store.slice(index[0], len(index)).chunks
        else:
            # Arrow joins the chunks that it takes from, so it gets only those that are needed.
            end = int(index.max(initial=BLANK)) + 1
            low = int(index.min(where=index != BLANK, initial=end))
            needed = pa.concat_arrays([*self.store[low:end].chunks, from_texts([""])])
            chunks = [needed.take(from_integers(np.where(index == BLANK, end, index) - low))]
        return [each[at : at + CELLS] for each in chunks for at in range(0, len(each), CELLS)]

    def _map(self, work: Callable[[pa.Array], Any], kind: Any) -> Any:
        """The results for all chunks in one array, or None if one of them is None."""
        chunks, values = self._chunks, np.empty(len(self), kind)
        starts = np.cumsum([0, *map(len, chunks)])

        def fill(at: int) -> bool:
            if (part := work(chunks[at])) is not None:
                values[starts[at] : starts[at + 1]] = part
            return part is not None

        return values if all(side_by_side(fill, range(len(chunks)))) else None

    def _plain(self) -> tuple["Column", Floats]:
        """The cells respelled as plain numerals, and their nearest floats."""
        values = self._map(partial(numerals.as_floats, mark=self.mark), float)
        if not len(rest := self[odd := ~np.isfinite(values)]):
            return self, values
        forms = [standard_form(text, self.mark) or "" for text in rest.texts()]
        wrong, numeral = np.equal(forms, ""), np.array(list(map(is_number, rest.texts())))
        if numeral[wrong.argmax()]:
            rest.doubt(wrong, f"is not a number with {self.mark!r} as the decimal mark")
        rest.refuse(~numeral, "is not a number")
        if not self.grouped:
            rest.refuse(rest.matches(","), "has a comma; this format takes only a decimal point")
        values[odd] = list(map(float, forms))
        respelled = from_texts([form.replace(".", self.mark) for form in forms])
        mask = from_integers(odd).cast(pa.bool_())
        return self._holding([pc.replace_with_mask(self.array(), mask, respelled)]), values

    def _short_decimals(self, values: Floats) -> tuple[Ints, int] | None:
        """The floats suggest the number of places, and the digits confirm it."""
        largest = max(float(values.max()), -float(values.min()))
        if self[values == 0].matches("[1-9]").any():  # such as 1e-999
            return None
        for places in (each for each in range(19) if largest * 10**each < 2**61):
            parts = (values[at : at + CELLS] for at in range(0, len(self), CELLS))
            if not all((np.round(part, places) == part).all() for part in parts):
                continue
            if largest * 10**places < 1e15 and all(map(numerals.fit_floats, self._chunks)):
                values *= 10**places
                return np.rint(values, out=values).astype(np.int64), places
            ticks = self._map(partial(numerals.as_ticks, mark=self.mark, places=places), np.int64)
            if ticks is not None:
                return fewest_places(ticks, places)
        return None

    def _long_decimals(self) -> tuple[NDArray[Any], int]:
        """By hand, as Arrow's decimals have no more than 76 digits and NumPy cannot take them."""
        self.refuse(self.matches(r"[eE][+-]?0*[1-9]\d{4}|^.{400}"), "has too many digits")
        parts = [Decimal(text.replace(",", ".")).as_tuple() for text in self.texts()]
        powers = np.array([part.exponent for part in parts], np.int64)
        self.refuse(np.abs(powers) > _MAX_PLACES, "has too many digits")
        most = -int(powers.min(initial=0))
        exact = [int(Decimal((sign, digits, int(power) + most))) for sign, digits, power in parts]
        ticks, most = fewest_places(np.array(exact, object), most)
        return ticks.astype(np.int64) if np.abs(ticks).max() < 2**63 else ticks, most
