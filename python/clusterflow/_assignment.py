"""Assignment of the rows of a matrix to its columns."""

import math
from numbers import Real

from ._arrays import Matrix, NumberOrNumbers, limits, single, spread
from ._matrices import Scalar, Terms, pairs_of, solve_assignment
from ._options import flag
from ._points import Points
from ._result import Result
from ._solving import options


def assignment(
    costs: Matrix | Points,
    *,
    maximize: bool = False,
    partial: bool = False,
    cost_limit: Scalar | None = None,
    capacities: NumberOrNumbers | None = None,
    tolerance: float | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    rule: str = "auto",
    check_invariants: bool = False,
    warm_start: Result | None = None,
    threads: int | None = None,
) -> Result:
    """The best matching that covers all rows, or all columns if they are fewer.

    Args:
        costs: As in `transport`.
        maximize: The greatest total is best. Then -inf forbids a pair too.
        partial: It is the best of the matchings with the most pairs, so there always is one.
        cost_limit: It has any number of pairs: those that minimize the sum of cost - cost_limit, as in lap. With
            `maximize` they maximize it, so 0 gives the heaviest matching. The objective is still the sum of the costs.
        capacities: Per column, or one for all, the most rows that it may have; inf is any number. The side with the
            smaller total is filled, unless there is `partial` or a `cost_limit`.

    The other options are those of `min_cost_flow`.

    >>> assignment([[4, 1, 7], [2, 0, 5]]).matching.tolist()
    [[0, 1], [1, 0]]
    >>> inf = float("inf")
    >>> assignment([[4, inf], [2, inf]], partial=True).matching.tolist()
    [[1, 0]]
    >>> assignment([[0.1, 0.9], [0.8, 0.7]], cost_limit=0.5).matching.tolist()
    [[0, 0]]
    >>> assignment([[1, 5], [1, 7], [1, 2]], capacities=2).matching.tolist()
    [[0, 0], [1, 0], [2, 1]]
    """
    given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start, threads)
    pairs = pairs_of(costs)
    terms = terms_of(pairs.shape[1], cost_limit, capacities, maximize, partial)
    return solve_assignment(costs, pairs, terms, given, warm_start._start if warm_start else None)


def terms_of(
    columns: int, cost_limit: Scalar | None, capacities: NumberOrNumbers | None, maximize: bool, partial: bool
) -> Terms:
    maximize, partial = flag("maximize", maximize), flag("partial", partial)
    if isinstance(cost_limit, Real) and cost_limit == (-math.inf if maximize else math.inf):
        # It is lap's default. Every pair is then worth any rearrangement of the others.
        cost_limit, partial = None, True
    if partial and cost_limit is not None:
        raise ValueError("partial takes the most pairs, and cost_limit only those that pay; give one of the two")
    limit = None if cost_limit is None else single("cost_limit", cost_limit)
    if capacities is not None:
        capacities = spread("capacities", limits("capacities", capacities), columns, "columns of costs")
    return Terms(maximize, partial, limit, capacities)
