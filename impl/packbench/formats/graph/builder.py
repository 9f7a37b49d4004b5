"""Builds a graph from a file's edges, and decides on capacities and directions for all formats."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np

from packbench._arrays import Bools, Floats, Ints
from packbench._errors import InputError
from packbench.formats.graph.mirrors import count_mirrored, pair_keys, unmatched
from packbench.formats.source import Rows, counted, shown
from packbench.formats.table.column import Column
from packbench.formats.table.header import plain_name
from packbench.formats.table.numerals import is_number
from packbench.instances.checks import amounts, handed_over
from packbench.instances.graph import Graph


@dataclass
class Edges(Rows):
    """`fields` are the columns or attributes that could be the capacity; `own` is the format's."""

    u: Ints
    v: Ints
    labels: Any
    fields: Mapping[str, Column] = field(default_factory=dict)
    own: str | None = None
    directed: bool | None = None  # if the file says False, a repeated pair is a parallel edge
    both_ways: str | None = None  # the format's rule, if the caller gives none
    n: int | None = None  # if there are no labels
    prepare: Callable[[Sequence[Column]], None] = lambda columns: None

    def build(self) -> Graph:
        asked = self.source.options.capacity
        name = self._usual_field() if asked is None else self._named_field(asked)
        u, v, capacity = self.u, self.v, self._capacities(name)
        if self.directed:
            self.source.notify("the file is a directed graph, and was read without directions")
        if (kept := self._unmirrored(capacity)) is not None:
            u, v, capacity = u[kept], v[kept], capacity[kept]
        with self.source.blaming():
            return Graph(handed_over(u), handed_over(v), capacity, self.n, labels=self.labels)

    def mention_possible_header(self, flags: str) -> None:
        """A first edge that touches no other may be a line of column names."""
        u, v = self.u, self.v
        named = len(u) > 1 and not is_number(self.labels[u[0]])
        if named and not np.isin([u[1:], v[1:]], [u[0], v[0]]).any():
            said = f"took line {self.lines[0]} as an edge"
            self.source.notify(f"{said}; if it names columns, set {flags}")

    def _named_field(self, asked: Any) -> str | None:
        if not isinstance(asked, str | int):
            cause = f"capacity must name a column or attribute, or be 'unit', not {asked!r}"
            raise InputError(cause)
        found = [name for name in self.fields if plain_name(name) == plain_name(str(asked))]
        names = [name for name in (str(asked), *found, f"column {asked}") if name in self.fields]
        if names or str(asked).lower() in ("unit", "none", "1"):
            return names[0] if names else None
        listed = ", ".join(map(shown, self.fields)) or "none"
        cause = f"no edge field is called {asked!r}; there are: {listed}"
        raise self.source.error(f"{cause}. --capacity unit gives 1 each")

    def _usual_field(self) -> str | None:
        fields = self.fields
        usual = (
            name for word in ("capacity", "weight") for name in fields if plain_name(name) == word
        )
        chosen = next(usual, self.own if self.own in fields else None)
        spare = [shown(name) for name in fields if name != chosen and fields[name].looks_numeric()]
        if spare or plain_name(chosen or "capacity") != "capacity":
            said = f"took {shown(chosen)} as the capacity" if chosen else "every capacity is 1"
            choices = f"picks from {', '.join(spare)}" if spare else "unit ignores it"
            self.source.notify(f"{said}; --capacity {choices}")
        return chosen

    def _capacities(self, name: str | None) -> Floats:
        if name is None:
            return np.ones(len(self))
        self.prepare([column := self.fields[name]])
        whole, missing = column.whole(), self.source.options.missing
        absent = column.absent() if whole is None else np.zeros(len(column), bool)
        given = column[~absent]
        values = given.numbers() if whole is None else whole
        given.refuse(values < 0, "is negative; --capacity unit ignores the values")
        with self.source.blaming(given.lines):
            values = amounts(handed_over(values), "capacity")
        if not absent.any():
            return values
        if missing is None:
            said = f"{shown(name)} is missing on {absent.sum():,} of {counted(len(self), 'edge')}"
            advice = "they get 1, and --missing changes that"
            self.source.notify(f"{said}, from line {self.lines[absent][0]}; {advice}")
        elif not isinstance(missing, Real) or not 0 <= missing <= 1e60:
            raise InputError(f"--missing must be a capacity, not {missing!r}")
        capacity = np.full(len(self), 1.0 if missing is None else float(missing))
        capacity[~absent] = values
        return capacity

    def _unmirrored(self, capacity: Floats) -> Bools | None:
        """The edges to keep, or None for all."""
        u, v, both_ways = self.u, self.v, self.source.options.both_ways or self.both_ways
        if both_ways == "add" or not (mirrored := count_mirrored(u, v)):
            return None
        backward, pairs = u > v, counted(mirrored, "pair")
        if both_ways == "once":
            pair, left = pair_keys(u, v), unmatched(u, v, capacity)
            cause = "this edge and its reverse differ in capacity, so --both-ways once cannot apply"
            self.doubt(left & backward & np.isin(pair, pair[left & ~backward]), cause)
            return left | ~backward
        balanced = self.directed is not False and backward.sum() == (u < v).sum()
        if balanced and not unmatched(u, v, capacity).any():
            said = f"every edge is listed in both directions ({pairs}), and counts once"
            self.source.notify(f"{said}; --both-ways add counts both")
            return ~backward
        said = f"for {pairs} listed in both directions, the capacities add"
        self.source.notify(f"{said}; --both-ways once counts one")
        return None
