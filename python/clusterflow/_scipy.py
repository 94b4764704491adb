"""What stands in for scipy."""

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._assignment import assignment
from ._result import Indices


def linear_sum_assignment(cost_matrix: ArrayLike, maximize: bool = False) -> tuple[Indices, Indices]:
    """The rows, in order, and the columns of a best assignment, as `scipy.optimize.linear_sum_assignment` gives them.

    Integers are not rounded to floats first.

    >>> linear_sum_assignment([[4, 1, 3], [2, 0, 5], [3, 2, 2]])
    (array([0, 1, 2]), array([1, 0, 2]))
    """
    # To maximize, the entries are looked at first: the library takes inf as forbidden, and scipy refuses it.
    if not maximize and (found := _native.matching(cost_matrix, False)):
        return found
    costs = np.asarray(cost_matrix) if hasattr(cost_matrix, "__array__") else np.asarray(cost_matrix, float)
    if costs.ndim == 2 and not costs.flags.forc:
        return linear_sum_assignment(np.ascontiguousarray(costs), maximize)
    if not np.can_cast(costs.dtype, float):
        raise TypeError(f"cost_matrix holds {costs.dtype}, which cannot be cast safely to float64")
    if costs.ndim != 2:
        raise ValueError(f"expected a matrix (2-D array), and cost_matrix has the shape {costs.shape}")
    if costs.dtype.kind == "f":
        is_valid = costs < np.inf if maximize else costs > -np.inf
        if not is_valid.all():
            row, column = np.argwhere(~is_valid)[0]
            entry = f"cost_matrix[{row}, {column}] is {costs[row, column]}"
            raise ValueError(f"matrix contains invalid numeric entries: {entry}")
    if maximize and (found := _native.matching(costs, True)):
        return found
    result = assignment(costs, maximize=bool(maximize))
    if result.matching is None:
        raise ValueError(f"cost matrix is infeasible: {'; '.join(result.explanation.splitlines())}")
    rows, columns = result.matching.T.copy()
    return rows, columns
