"""What `schedule` returns."""

from dataclasses import dataclass, field
from typing import Any, cast

from packbench._arrays import Floats, Ints
from packbench._result import Proof, Result

# From the best guarantee to the most general.
ALGORITHMS = ("unitrap", "bagunitrap", "ubrap", "lu-bagvbrap", "bagvbrap")


@dataclass(kw_only=True, eq=False)
class Schedule(Result):
    """The chosen rows, with a proof of how far they can be from the best choice.

    Attributes
    ----------
    selected : ndarray of int
        The numbers of the chosen rows, in increasing order.
    starts : ndarray of int or None
        The row ``selected[i]`` starts in the slot ``starts[i]``. `schedule` sets this, and it is
        None once `selected` has been replaced.
    guarantee : float
        The optimum is at most ``guarantee * value``.
    algorithm : str or None
        The name of the paper's algorithm, if one ran.
    prices, price_times : ndarray
        The certificate for `upper_bound`. ``prices[k]`` is charged for each unit of demand in the
        slot ``price_times[k]``.
    price_ends : ndarray of int or None
        If windows were kept unlisted, ``prices[k]`` is charged in every slot from
        ``price_times[k]`` up to, but not including, ``price_ends[k]``.
    price_grains : ndarray of float or None
        Where ``price_grains[k]`` is above 0, ``prices[k]`` is charged for each whole time that this
        amount goes into a demand or the capacity, and not for each unit.
    machines : ndarray of float or None
        The capacities of the machines, if the call gave any.
    machine : ndarray of int or None
        With machines, the row ``selected[i]`` runs on ``machine[i]`` at its own times.
    price_machine : ndarray of int or None
        With machines, ``prices[k]`` applies to the machine ``price_machine[k]``.
    proof : Proof or None
        With ``prove=True``, the evidence for an `upper_bound` that is tighter than the prices'.
    details : dict
        Further figures from the method, such as the bound that a search proved.
    value, upper_bound, gap, status, method, eps, stats
        These are the fields of every `Result`.

    Examples
    --------
    >>> import packbench as pb
    >>> workload = pb.Workload(
    ...     start=[0, 1, 3], end=[2, 4, 5], demand=[2, 2, 1], profit=[6, 4, 3], capacity=3
    ... )
    >>> result = pb.schedule(workload, method="greedy")
    >>> print(workload.start[result.selected], result.value)
    [0 3] 9.0
    """

    problem = "schedule"
    # No field, so that a copy with other rows does not inherit it.
    starts = cast("Ints | None", None)

    selected: Ints = field(repr=False)
    guarantee: float
    algorithm: str | None = None
    prices: Floats = field(repr=False)
    price_times: Ints = field(repr=False)
    price_ends: Ints | None = field(default=None, repr=False)
    machines: Floats | None = field(default=None, repr=False)
    machine: Ints | None = field(default=None, repr=False)
    price_machine: Ints | None = field(default=None, repr=False)
    price_grains: Floats | None = field(default=None, repr=False)
    proof: Proof | None = field(default=None, repr=False)
    details: dict[str, float] = field(default_factory=dict, repr=False)

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "selected":
            self.starts = None
        super().__setattr__(name, value)
