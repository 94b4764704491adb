"""What stands in for scipy."""

from collections.abc import Sequence
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array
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
    costs = _as_array(cost_matrix)
    if costs.ndim != 2:
        raise ValueError(f"expected a matrix (2-D array), and cost_matrix has the shape {costs.shape}")
    if not costs.flags.forc:
        costs = np.ascontiguousarray(costs)
    if not maximize and costs is not cost_matrix and (found := _native.matching(costs, False)):
        return found
    _require_valid(costs, maximize)
    if maximize and (found := _native.matching(costs, True)):
        return found
    result = assignment(costs, maximize=bool(maximize))
    if result.matching is None:
        raise ValueError(f"cost matrix is infeasible: {'; '.join(result.explanation.splitlines())}")
    rows, columns = result.matching.T.copy()
    return rows, columns


def _as_array(cost_matrix: Any) -> Array:
    """scipy casts a numpy array only if that is safe, and asks anything else for floats."""
    if isinstance(cost_matrix, np.ndarray):
        if not np.can_cast(cost_matrix.dtype, float):
            raise TypeError(f"Cannot cast array data of cost_matrix safely from {cost_matrix.dtype} to float64")
        return np.asarray(cost_matrix)
    if hasattr(cost_matrix, "toarray"):
        raise TypeError("cost_matrix is sparse, which scipy does not take either; `assignment` does")
    if hasattr(cost_matrix, "__array__"):
        costs = np.asarray(cost_matrix)
        if np.can_cast(costs.dtype, float):
            return costs
        return _as_floats(cost_matrix, costs)
    return _as_floats(cost_matrix, cost_matrix)


def _as_floats(cost_matrix: Any, rows: Any) -> Array:
    try:
        return np.asarray(cost_matrix, float)
    except (OverflowError, TypeError, ValueError) as error:
        # Any other type is some library's own error, which its user may want to catch.
        if type(error) not in (OverflowError, TypeError, ValueError):
            raise
        raise type(error)(f"{_first_unreadable(rows)} cannot be read: {error}") from error


def _first_unreadable(rows: object) -> str:
    """Names the first row that has another length, or the first entry that is no number."""
    if not _is_sequence(rows):
        return "cost_matrix"
    for row, entries in enumerate(rows):
        if not _is_sequence(entries) or len(entries) != len(rows[0]):
            return f"cost_matrix[{row}]"
        for column, entry in enumerate(entries):
            try:
                np.empty(1)[0] = entry
            except (OverflowError, TypeError, ValueError):
                return f"cost_matrix[{row}, {column}]"
    return "cost_matrix"


def _is_sequence(value: object) -> TypeGuard[Sequence[Any]]:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _require_valid(costs: Array, maximize: bool) -> None:
    if costs.dtype.kind != "f":
        return
    is_valid = costs < np.inf if maximize else costs > -np.inf
    if not is_valid.all():
        row, column = np.argwhere(~is_valid)[0]
        entry = f"cost_matrix[{row}, {column}] is {costs[row, column]}"
        raise ValueError(f"matrix contains invalid numeric entries: {entry}")
