"""Problems on a matrix of costs. A pair is forbidden if it costs inf, or if a sparse matrix does not store it."""

import weakref
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from . import _native
from ._arrays import Array, Costs, Matrix, Numbers, is_single, matrix, per_node, require_length, single
from ._options import Options
from ._points import Points
from ._result import Result, Start, result_of

Scalar: TypeAlias = float | Fraction | Decimal

# A result keeps a dense matrix of up to this many entries. It does not keep a larger one from being freed.
_KEPT_ENTRIES = 1 << 17

# A sensitivity, paths and a check take about 100 bytes for each pair.
_MOST_PAIRS_OF_POINTS = 1 << 25


class Masses(NamedTuple):
    a: Array
    b: Array
    mass: Array | None


class Terms(NamedTuple):
    """What is asked of an assignment."""

    maximize: bool
    partial: bool
    cost_limit: Array | None
    capacities: Array | None


def pairs_of(costs: Matrix | Points) -> Costs | Points:
    return costs if isinstance(costs, Points) else matrix("costs", costs)


def solve_transport(
    a: Numbers,
    b: Numbers,
    costs: Matrix | Points,
    given: Options,
    start: Start | None = None,
    mass: Scalar | None = None,
) -> Result:
    pairs = pairs_of(costs)
    masses = Masses(per_node("a", a), per_node("b", b), None if mass is None else single("mass", mass))
    require_length("a", masses.a, pairs.shape[0], "rows of costs")
    require_length("b", masses.b, pairs.shape[1], "columns of costs")
    if is_single(masses.a, masses.b) or (masses.mass is not None and is_single(masses.mass)):
        given = given._replace(is_single=True)

    def pose(pairs: Costs) -> _native.Problem:
        return _native.transport(masses, pairs, given.decimals)

    if isinstance(pairs, Points):
        return _of_points(_native.matrix_transport(masses, pairs._solvable, None, given, start), pairs, pose)
    if (entries := _in_place(pairs, given)) is None:
        return _as_network(pose(pairs), pairs, given)
    fields = _native.matrix_transport(masses, entries, pairs.pattern, given, None if pairs.pattern else start)
    return _result(fields, pairs, _later(pose, costs, pairs))


def solve_assignment(
    costs: Matrix | Points, pairs: Costs | Points, terms: Terms, given: Options, start: Start | None
) -> Result:
    """`pairs` is what `pairs_of` has made of the costs."""

    def pose(pairs: Costs) -> _native.Problem:
        return _native.assignment(pairs, terms, given.decimals)

    if isinstance(pairs, Points):
        if (fields := _native.matrix_assignment(pairs._solvable, None, terms, given, start)) is None:
            raise ValueError("cost_limit must be a number that a float holds, as the costs of points are")
        return _of_points(fields, pairs, pose)
    if (entries := _in_place(pairs, given)) is not None:
        fields = _native.matrix_assignment(entries, pairs.pattern, terms, given, None if pairs.pattern else start)
        if fields is not None:
            return _result(fields, pairs, _later(pose, costs, pairs))
    return _as_network(pose(pairs), pairs, given)


def _in_place(costs: Costs, given: Options) -> Array | None:
    """The entries in one block of machine numbers, or None if the pairs have to become a network."""
    entries = costs.entries
    is_machine = entries.dtype.kind in ("iu" if given.decimals else "iuf")
    # A named rule pivots on all pairs, and a basis is one of all pairs.
    needs_every_pair = given.rule != "auto" or given.basis is not None
    if not is_machine or (needs_every_pair and not costs.pattern):
        return None
    return entries if entries.flags.forc else np.ascontiguousarray(entries)


def _of_points(fields: dict[str, Any], points: Points, pose: Callable[[Costs], _native.Problem]) -> Result:
    def pose_if_it_is_small() -> _native.Problem:
        rows, columns = points.shape
        if rows * columns > _MOST_PAIRS_OF_POINTS:
            raise ValueError(f"this needs every pair of the points as an arc, and {rows} by {columns} are too many")
        return pose(matrix("costs", points.matrix()))

    return result_of(fields | {"_shape": points.shape, "_posed": pose_if_it_is_small})


def _as_network(problem: _native.Problem, costs: Costs, given: Options) -> Result:
    return _result(problem.solve(given), costs, problem)


def _later(pose: Callable[[Costs], _native.Problem], given: Any, costs: Costs) -> Callable[[], _native.Problem]:
    """Makes a network of a matrix that was solved in place, once something is asked of its result."""
    if costs.pattern or costs.entries.size <= _KEPT_ENTRIES or not type(given).__weakrefoffset__:
        return lambda: pose(costs)
    reference = weakref.ref(given)

    def pose_if_it_is_there() -> _native.Problem:
        if (still_there := reference()) is None:
            raise ValueError("a result does not keep a large matrix of costs; keep it in a variable until this call")
        return pose(matrix("costs", still_there))

    return pose_if_it_is_there


def _result(fields: dict[str, Any], costs: Costs, posed: _native.Problem | Callable[[], _native.Problem]) -> Result:
    return result_of(fields | {"_shape": costs.shape, "_is_sparse": costs.pattern is not None, "_posed": posed})
