"""Turns a workload's integer slots back into the times of its file."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from packbench.formats.time.dates import DateForm


@dataclass(eq=False)
class TimeAxis:
    """Slot s is tick `origin + s * stride`, or `table[s]`. A tick is `10^-places` units of time.

    With a `form`, the unit is the second. `end_shift` ticks were added to each inclusive end.
    """

    places: int = 0
    origin: int = 0
    stride: int = 1
    end_shift: int = 0
    form: DateForm | None = None
    table: NDArray[Any] | None = None

    def times(self, slots: ArrayLike) -> list[Any]:
        r"""Turns slots back into the times of the file.

        Parameters
        ----------
        slots : array_like of int
            The slots, such as the starts of some rows.

        Returns
        -------
        list
            Text for dates, and otherwise exact numbers.

        Examples
        --------
        >>> import io
        >>> import packbench as pb
        >>> table = io.StringIO("start,end,demand,profit\n2024-03-01,2024-03-04,2,5\n")
        >>> workload = pb.read_workload(table, capacity=4)
        >>> workload.time_axis.times(workload.start)
        ['2024-03-01']
        """
        return self._written(self._ticks(slots))

    def ends(self, slots: ArrayLike) -> list[Any]:
        r"""Turns the ends of rows back into the times of the file.

        Parameters
        ----------
        slots : array_like of int
            The ends of some rows.

        Returns
        -------
        list
            The same as from `times`, but inclusive if the file's ends were.

        Examples
        --------
        >>> import io
        >>> import packbench as pb
        >>> table = io.StringIO("start,end,demand,profit\n2024-03-01,2024-03-04,2,5\n")
        >>> workload = pb.read_workload(table, capacity=4)
        >>> workload.time_axis.ends(workload.end)
        ['2024-03-04']
        """
        return self._written([tick - self.end_shift for tick in self._ticks(slots)])

    def coordinates(self, slots: ArrayLike) -> NDArray[Any]:
        r"""Turns slots into positions on the axis of a plot.

        Parameters
        ----------
        slots : array_like of int
            The slots to place.

        Returns
        -------
        ndarray
            Floats, or ``datetime64`` values for dates. Clock times become hours.

        Examples
        --------
        >>> import io
        >>> import packbench as pb
        >>> table = io.StringIO("start,end,demand,profit\n2024-03-01,2024-03-04,2,5\n")
        >>> workload = pb.read_workload(table, capacity=4)
        >>> print(workload.time_axis.coordinates([1]))
        ['2024-03-02T00:00:00.000000']
        """
        values = np.array(self._ticks(slots), float) / 10.0**self.places
        if self.form is None:
            return values
        values += self.form.zone_seconds
        return (values * 1e6).astype("M8[us]") if self.form.date else values / 3600

    def _slots(self, ticks: NDArray[Any]) -> NDArray[np.int64]:
        if self.table is not None:
            return np.searchsorted(self.table, ticks.astype(object))
        ticks = (ticks - self.origin) // self.stride if self.origin or self.stride > 1 else ticks
        return ticks.astype(np.int64, copy=False)

    def _ticks(self, slots: ArrayLike) -> list[int]:
        if self.table is not None:
            return list(self.table.take(np.asarray(slots, np.int64), mode="clip").tolist())
        return [self.origin + slot * self.stride for slot in np.asarray(slots).tolist()]

    def _written(self, ticks: list[int]) -> list[Any]:
        if self.form is None:
            return [exact_number(tick, self.places) for tick in ticks]
        grain = 1 if self.places else self.form.grain
        for finer in (60, 1):
            if grain > finer and any(tick % grain for tick in ticks):
                grain = finer
        return [self.form.write(tick, self.places, grain) for tick in ticks]


def exact_number(ticks: int, places: int) -> int | Decimal:
    while places and ticks % 10 == 0:
        ticks, places = ticks // 10, places - 1
    return Decimal(f"{ticks}e-{places}") if places else ticks
