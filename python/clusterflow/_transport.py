"""Transport between the rows and the columns of a matrix."""

from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from ._arrays import Array, Matrix, Numbers, matrix
from ._matrices import Scalar, solve_transport
from ._options import Options
from ._points import Points
from ._result import Result, Start
from ._solving import options
from ._tensors import library_of
from ._tensors.transport import transport_tensors


def transport(
    a: Numbers | None,
    b: Numbers | None,
    costs: Matrix | Points,
    *,
    mass: Scalar | None = None,
    tolerance: float | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    rule: str = "auto",
    check_invariants: bool = False,
    warm_start: Result | None = None,
    threads: int | None = None,
) -> Result:
    """The cheapest plan whose rows sum to a, and whose columns sum to b. The options are those of `min_cost_flow`.

    None for a or b is uniform, with the total 1. The duals of POT are u = -potentials[:rows] and v = potentials[rows:].

    With `mass`, just that much moves, and a and b are the most that each row and column may have.

    The costs are dense, scipy-sparse or `Points`. A pair is forbidden if it costs inf, or is not stored. A dense
    matrix is read where it lies while other threads run, so it must not change until the call returns.

    Tensors of torch or JAX give tensors. The gradient of the objective is the plan for the costs, and u and v for a
    and b. With `mass` it is that of each limit, and the mass has one too. Under `jit` or `vmap`, any status but
    "optimal" is an error when the solve runs.

    >>> result = transport([3, 1], [2, 2], [[1, 4], [2, 9]])
    >>> result.objective, result.flow.tolist()
    (11, [[1, 2], [1, 0]])
    >>> transport([3, 1], [2, 2], [[1, 4], [2, 9]], mass=3).flow.tolist()
    [[2, 1], [0, 0]]
    """
    given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start, threads)
    start = warm_start._start if warm_start else None
    if library := library_of(a, b, costs, mass):
        arguments = {"a": a, "b": b, "costs": costs} | ({} if mass is None else {"mass": mass})
        return transport_tensors(library, partial(_solve, given, start), arguments, _shape(costs), not given.tolerance)
    return _solve(given, start, a, b, costs, mass)


def _solve(
    given: Options,
    start: Start | None,
    a: Numbers | None,
    b: Numbers | None,
    costs: Matrix | Points,
    mass: Scalar | None = None,
) -> Result:
    if a is None or b is None:
        rows, columns = _shape(costs)
        # Fractions are never wrong, and floats are quicker.
        in_floats = given.tolerance is None and any(map(_is_array_of_floats, (a, b, costs, mass)))
        a = _uniform(rows, in_floats) if a is None else a
        b = _uniform(columns, in_floats) if b is None else b
    return solve_transport(a, b, costs, given, start, mass)


def _shape(costs: Any) -> tuple[int, int]:
    shape = costs.shape if hasattr(costs, "shape") else matrix("costs", costs).shape
    if len(shape) != 2:
        raise ValueError(f"costs must be 2-dimensional, and has the shape {tuple(shape)}")
    return shape[0], shape[1]


def _is_array_of_floats(numbers: Any) -> bool:
    return hasattr(numbers, "dtype") and numbers.dtype.kind == "f"


def _uniform(length: int, in_floats: bool) -> Array:
    share = Fraction(1, max(length, 1))
    return np.full(length, float(share) if in_floats else share)
