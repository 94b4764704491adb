"""Transport between the rows and the columns of a matrix."""

from ._arrays import Matrix, Numbers
from ._matrices import solve_transport
from ._result import Result
from ._solving import options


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

    The costs are dense or scipy-sparse. A pair is forbidden if it costs inf, or is not stored. A dense matrix is
    read where it lies while other threads run, so it must not change until the call returns.

    >>> result = transport([3, 1], [2, 2], [[1, 4], [2, 9]])
    >>> result.objective, result.flow.tolist()
    (11, [[1, 2], [1, 0]])
    """
    given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start)
    return solve_transport(a, b, costs, given, warm_start._start if warm_start else None)
