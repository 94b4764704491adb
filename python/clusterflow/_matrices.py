"""Problems on a matrix of costs. A pair is forbidden if it costs inf, or if a sparse matrix does not store it."""

import weakref
from collections.abc import Callable
from typing import Any

import numpy as np

from . import _native
from ._arrays import Array, Costs, Matrix, Numbers, is_single, matrix, per_node, require_length
from ._options import Options, flag
from ._result import Result, Start, result_of
from ._solving import options

# A result keeps a dense matrix of up to this many entries. It does not keep a larger one from being freed.
_KEPT_ENTRIES = 1 << 17


def solve_transport(a: Numbers, b: Numbers, costs: Matrix, given: Options, start: Start | None = None) -> Result:
    pairs, supplies, demands = matrix("costs", costs), per_node("a", a), per_node("b", b)
    require_length("a", supplies, pairs.shape[0], "rows of costs")
    require_length("b", demands, pairs.shape[1], "columns of costs")
    if is_single(supplies, demands):
        given = given._replace(is_single=True)

    def pose(pairs: Costs) -> _native.Problem:
        return _native.transport(supplies, demands, pairs, given.decimals)

    if (entries := _in_place(pairs, given)) is None:
        return _as_network(pose(pairs), pairs, given)
    start = None if pairs.pattern else start
    fields = _native.matrix_transport((supplies, demands), entries, pairs.pattern, given, start)
    return _result(fields, pairs, _later(pose, costs, pairs))


def assignment(
    costs: Matrix,
    *,
    maximize: bool = False,
    partial: bool = False,
    tolerance: float | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    rule: str = "auto",
    check_invariants: bool = False,
    warm_start: Result | None = None,
) -> Result:
    """The best matching that covers all rows, or all columns if they are fewer.

    With `partial`, it is the best of the matchings with the most pairs. The costs are as in `transport`; with
    `maximize`, -inf forbids a pair too. The other options are those of `min_cost_flow`.

    >>> assignment([[4, 1, 7], [2, 0, 5]]).matching.tolist()
    [[0, 1], [1, 0]]
    >>> inf = float("inf")
    >>> assignment([[4, inf], [2, inf]], partial=True).matching.tolist()
    [[1, 0]]
    """
    given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start)
    pairs, maximize, partial = matrix("costs", costs), flag("maximize", maximize), flag("partial", partial)

    def pose(pairs: Costs) -> _native.Problem:
        return _native.assignment(pairs, maximize, partial, given.decimals)

    if (entries := _in_place(pairs, given)) is None:
        return _as_network(pose(pairs), pairs, given)
    start = warm_start._start if warm_start and not pairs.pattern else None
    fields = _native.matrix_assignment(entries, pairs.pattern, maximize, partial, given, start)
    return _result(fields, pairs, _later(pose, costs, pairs))


def _in_place(costs: Costs, given: Options) -> Array | None:
    """The entries in one block of machine numbers, or None if the pairs have to become a network."""
    entries = costs.entries
    is_machine = entries.dtype.kind in ("iu" if given.decimals else "iuf")
    # A named rule pivots on all pairs, and a basis is one of all pairs.
    needs_every_pair = given.rule != "auto" or given.basis is not None
    if not is_machine or (needs_every_pair and not costs.pattern):
        return None
    return entries if entries.flags.forc else np.ascontiguousarray(entries)


def _as_network(problem: _native.Problem, costs: Costs, given: Options) -> Result:
    return _result(problem.solve(given), costs, problem)


def _later(pose: Callable[[Costs], _native.Problem], given: Matrix, costs: Costs) -> Callable[[], _native.Problem]:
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
