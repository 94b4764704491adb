"""Problems on a matrix of costs. A pair is forbidden if it costs inf, or if a sparse matrix does not store it."""

from . import _native
from ._arrays import Costs, Matrix, Numbers, matrix, per_node, require_length
from ._result import Result
from ._solving import Options, flag, options


def transport(
    a: Numbers,
    b: Numbers,
    costs: Matrix,
    *,
    tolerance: float | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    rule: str = "auto",
    check_invariants: bool = False,
    warm_start: Result | None = None,
) -> Result:
    """The cheapest plan whose rows sum to a, and whose columns sum to b. The options are those of `min_cost_flow`.

    The costs are dense or scipy-sparse. A pair is forbidden if it costs inf, or is not stored.

    >>> result = transport([3, 1], [2, 2], [[1, 4], [2, 9]])
    >>> result.objective, result.flow.tolist()
    (11, [[1, 2], [1, 0]])
    """
    given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start)
    pairs, supplies, demands = matrix("costs", costs), per_node("a", a), per_node("b", b)
    require_length("a", supplies, pairs.shape[0], "rows of costs")
    require_length("b", demands, pairs.shape[1], "columns of costs")
    return _solved(_native.transport(supplies, demands, pairs, given.decimals), pairs, given)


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
    pairs = matrix("costs", costs)
    problem = _native.assignment(pairs, flag("maximize", maximize), flag("partial", partial), given.decimals)
    return _solved(problem, pairs, given)


def _solved(problem: _native.Problem, costs: Costs, given: Options) -> Result:
    return Result(**problem.solve(given), _shape=costs.shape, _is_sparse=costs.places is not None)
