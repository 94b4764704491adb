"""A solver that is kept between edits."""

from functools import cached_property
from typing import Any

import numpy as np

from . import _native
from ._arrays import Array, NumberOrNumbers, Numbers, as_array, is_number, is_single, limits, per_arc, single, spread
from ._networks import NodeCapacities, Terminals, pose_max_flow, pose_min_cost_flow
from ._options import Options, flag, mistyped, number
from ._result import Result, result_of
from ._solving import Balance, options

_LAZY = ("_amounts", "cut", "cut_arcs", "shipped", "potentials", "_basis")


class Solver:
    """A problem that is edited and solved again. `Solver.min_cost_flow` and `Solver.max_flow` make one.

    After a few edits, a solve repairs the last optimum. It takes time for the flows and potentials that change and
    for their arcs, and so does its proof. A result makes each array only when that is read, and no later edit changes
    it. An edit that raises an error changes nothing. After a solve with no optimum, more edits may follow.

    >>> solver = Solver.min_cost_flow([0, 0], [1, 1], [2, 3], [7, -7])
    >>> first = solver.solve()
    >>> solver.update_arcs([0], capacities=[5])
    >>> again = solver.solve()
    >>> first.flow, again.flow, again.objective
    (array([7, 0]), array([5, 2]), 16)
    """

    def __init__(self, _problem: _native.Problem, _given: Options, _has_costs: bool) -> None:
        if not isinstance(_problem, _native.Problem):
            raise TypeError("a Solver is made by Solver.min_cost_flow or Solver.max_flow")
        self._solver, self._given, self._has_costs = _native.Solver(_problem, _given.decimals), _given, _has_costs

    @classmethod
    def min_cost_flow(
        cls,
        tails: Numbers,
        heads: Numbers,
        costs: NumberOrNumbers,
        supplies: Numbers,
        *,
        capacities: NumberOrNumbers | None = None,
        lower: NumberOrNumbers | None = None,
        gains: NumberOrNumbers | None = None,
        node_capacities: NodeCapacities | None = None,
        balance: Balance = "exact",
        tolerance: float | None = None,
        time_limit: float | None = None,
        progress: bool = False,
        rule: str = "auto",
        check_invariants: bool = False,
        warm_start: Result | None = None,
        threads: int | None = None,
    ) -> "Solver":
        """It has the arguments of `clusterflow.min_cost_flow`, and copies them. The options hold for every solve."""
        given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start, threads)
        bounds = (capacities, lower, gains)
        return cls(*pose_min_cost_flow(tails, heads, costs, supplies, bounds, node_capacities, balance, given), True)

    @classmethod
    def max_flow(
        cls,
        tails: Numbers,
        heads: Numbers,
        capacities: NumberOrNumbers,
        source: Terminals,
        sink: Terminals,
        *,
        node_capacities: NodeCapacities | None = None,
        tolerance: float | None = None,
        time_limit: float | None = None,
        progress: bool = False,
        rule: str = "auto",
        check_invariants: bool = False,
        warm_start: Result | None = None,
        threads: int | None = None,
    ) -> "Solver":
        """It has the arguments of `clusterflow.max_flow`. A result's `cut` may be any minimum cut."""
        given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start, threads)
        return cls(pose_max_flow(tails, heads, capacities, source, sink, node_capacities, given), given, False)

    def update_arcs(
        self,
        arcs: NumberOrNumbers,
        *,
        costs: NumberOrNumbers | None = None,
        capacities: NumberOrNumbers | None = None,
        lower: NumberOrNumbers | None = None,
        gains: NumberOrNumbers | None = None,
    ) -> None:
        """Gives some arcs new numbers. What is None stays, and one number stands for all."""
        places = _indices("arcs", arcs)
        self._solver.update_arcs(places, self._numbers(len(places), "arcs", costs, capacities, lower, gains))

    def update_nodes(self, nodes: NumberOrNumbers, *, supplies: NumberOrNumbers) -> None:
        """Gives some nodes new supplies."""
        places = _indices("nodes", nodes)
        amounts = spread("supplies", supplies, len(places), "nodes")
        self._solver.update_nodes(places, amounts)
        self._given = self._given._replace(is_single=self._given.is_single or is_single(amounts))

    def add_arcs(
        self,
        tails: NumberOrNumbers,
        heads: NumberOrNumbers,
        costs: NumberOrNumbers | None = None,
        *,
        capacities: NumberOrNumbers | None = None,
        lower: NumberOrNumbers | None = None,
        gains: NumberOrNumbers | None = None,
    ) -> Any:
        """Adds arcs between the nodes that there are, and returns their indices.

        By default they are free and unlimited. For a maximum flow the third argument is the capacities, as it is in
        `max_flow`.
        """
        if not self._has_costs and capacities is None:
            costs, capacities = None, costs
        first, starts = self._solver.size()[1], _indices("tails", tails)
        ends = spread("heads", heads, len(starts), "tails")
        self._solver.add_arcs(starts, ends, self._numbers(len(starts), "tails", costs, capacities, lower, gains))
        return np.arange(first, first + len(starts))

    def solve(self, *, time_limit: float | None = None, progress: bool | None = None) -> Result:
        """Solves the problem as it stands. An option that is given here holds for this solve alone."""
        given = self._given
        if time_limit is not None:
            given = given._replace(time_limit=number("time_limit", time_limit))
        if progress is not None:
            given = given._replace(progress=flag("progress", progress))
        fields, rest = self._solver.solve(given)
        if given.basis is not None:
            self._given = self._given._replace(basis=None)
        if fields["guess"] != "repair":
            return result_of(fields | {"_posed": rest.problem})
        result = object.__new__(_RepairedResult)
        vars(result).update(fields, _posed=rest.problem, _rest=rest)
        return result

    def _numbers(self, count: int, what: str, *given: NumberOrNumbers | None) -> list[Array | None]:
        numbers = dict(zip(("costs", "capacities", "lower", "gains"), given))
        for name in () if self._has_costs else ("costs", "lower", "gains"):
            if numbers[name] is not None:
                raise ValueError(f"{name} is given, and a maximum flow has only capacities")
        if numbers["capacities"] is not None:
            numbers["capacities"] = limits("capacities", numbers["capacities"])
        return [None if values is None else spread(name, values, count, what) for name, values in numbers.items()]

    def __reduce__(self) -> Any:
        raise TypeError("a Solver cannot be pickled or copied; its results can")

    def __repr__(self) -> str:
        return "<Solver of {} nodes and {} arcs>".format(*self._solver.size())


def _indices(name: str, values: Any) -> Array:
    """One index, or a list of them."""
    array = single(name, values).reshape(1) if is_number(values) else per_arc(name, values)
    if len(array) and (as_array(name, values).dtype == bool or isinstance(array[0], bool | np.bool_)):
        raise mistyped(name, True, "indices, such as numpy.flatnonzero gives for a mask")
    return array


class _RepairedResult(Result):
    """It shares its numbers with the solver, until they are read."""

    _rest: _native.Repaired

    @cached_property
    def _amounts(self) -> Any:
        return self._rest.flow()

    @cached_property
    def cut(self) -> Any:
        return self._rest.cut()

    @cached_property
    def cut_arcs(self) -> Any:
        return self._rest.detail().get("cut_arcs")

    @cached_property
    def shipped(self) -> Any:
        return self._rest.detail().get("shipped")

    @cached_property
    def potentials(self) -> Any:
        return self._rest.certificate()["potentials"]

    @cached_property
    def _basis(self) -> Any:
        return self._rest.certificate()["_basis"]

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy is a plain result."""
        state = {name: value for name, value in self.__getstate__().items() if name != "_rest"}
        return object.__new__, (Result,), vars(result_of(state | {name: getattr(self, name) for name in _LAZY}))
