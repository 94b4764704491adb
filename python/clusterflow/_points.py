"""Costs that follow from two sets of points."""

import sys
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Array, as_array, matrix, per_node
from ._options import mistyped

# Under these, whole coordinates have whole costs.
_WHOLE_METRICS = ("sqeuclidean", "cityblock")


class Points:
    """The costs from each point of x to each of y, for `transport` and `assignment`. They are never stored.

    Args:
        x, y: A line for each point, with its coordinates; or one number for each. Arrays are copied. Tensors of torch
            or JAX are kept, and get the gradient of a transport's objective.
        metric: With t for the differences of the coordinates, "sqeuclidean" is the sum of t * t, "euclidean" its root,
            and "cityblock" the sum of abs(t). Sums are made in float64, from the first coordinate to the last. "cosine"
            is one less the cosine of the angle.

    >>> from clusterflow import transport
    >>> result = transport([1, 1], [1, 1], Points([[0, 0], [4, 0]], [[4, 3], [0, 1]]))
    >>> result.objective, result.pairs.tolist()
    (10, [[0, 1], [1, 0]])
    """

    def __init__(self, x: ArrayLike, y: ArrayLike, metric: str = "sqeuclidean") -> None:
        if not isinstance(metric, str):
            raise mistyped("metric", metric, "a name")
        self._x, self._y, self._metric = _kept("x", x), _kept("y", y), metric
        of_x, of_y = (_dimensions(name, side) for name, side in (("x", self._x), ("y", self._y)))
        if of_x != of_y:
            raise ValueError(f"x[0] has {of_x} coordinates, and y[0] has {of_y}")
        if not (_is_tensor(x) or _is_tensor(y)):
            _ = self._solvable

    @property
    def x(self) -> Any:
        """The points of the rows."""
        return self._x

    @property
    def y(self) -> Any:
        """The points of the columns."""
        return self._y

    @property
    def metric(self) -> str:
        """The name of the formula."""
        return self._metric

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self._x.shape[0], self._y.shape[0]

    @property
    def dtype(self) -> np.dtype[Any]:
        """That of the costs. Integers give an exact answer, as they do in a matrix."""
        are_whole = all(isinstance(side, np.ndarray) and side.dtype.kind in "iu" for side in (self._x, self._y))
        return np.dtype(np.int64 if are_whole and self._metric in _WHOLE_METRICS else np.float64)

    def matrix(self) -> NDArray[Any]:
        """All the costs, just as a solve takes them.

        >>> Points([0.0, 1.5], [2.0], "euclidean").matrix().tolist()
        [[2.0], [0.5]]
        """
        costs = self._solvable.matrix()
        return costs.astype(self.dtype, copy=False) if costs.max(initial=0) < 2**63 else costs

    @cached_property
    def _solvable(self) -> _native.Points:
        x, y = _floats("x", self._x), _floats("y", self._y)
        return _native.Points(x, y, self._metric, self.dtype.kind == "i")

    def __reduce__(self) -> tuple[type["Points"], tuple[Any, Any, str]]:
        return Points, (self._x, self._y, self._metric)

    def __repr__(self) -> str:
        rows, columns = self.shape
        return f"<Points: {rows} by {columns} in {_dimensions('x', self._x)} dimensions, {self._metric}>"


def _is_tensor(values: object) -> bool:
    types = (getattr(sys.modules.get(library), name, None) for library, name in (("torch", "Tensor"), ("jax", "Array")))
    return any(isinstance(each, type) and isinstance(values, each) for each in types)


def _kept(name: str, values: Any) -> Any:
    """A tensor as it is, and anything else as machine numbers that cannot change."""
    if _is_tensor(values):
        return values
    if hasattr(values, "tocsr"):
        raise TypeError(f"{name} is sparse, and points must be dense")
    given = as_array(name, values)
    is_flat = given.ndim == 1 and not (given.dtype == object and any(map(np.ndim, given)))
    array = per_node(name, values) if is_flat else matrix(name, values).entries
    kept = _of_objects(name, array) if array.dtype == object else array.copy()
    kept.flags.writeable = False
    return kept


def _of_objects(name: str, entries: Array) -> Array:
    floats = np.empty(entries.shape)
    for index, entry in np.ndenumerate(entries):
        if isinstance(entry, str | bytes | complex) or not hasattr(entry, "__float__"):
            raise mistyped(f"{name}{list(index)}", entry, "a real number")
        if isinstance(entry, int | np.integer):
            _require_float(name, index, int(entry))
        floats[index] = entry
    are_whole = all(isinstance(entry, int | np.integer) for entry in entries.flat)
    return floats.astype(np.int64) if are_whole and abs(floats).max(initial=0) < 2**63 else floats


def _require_float(name: str, index: tuple[int, ...], whole: int) -> None:
    if whole.bit_length() > 1000 or float(whole) != whole:
        raise ValueError(f"{name}{list(index)} is an integer with more digits than a float has")


def _dimensions(name: str, side: Any) -> int:
    if len(side.shape) not in (1, 2):
        raise ValueError(f"{name} must be 2-dimensional, and has the shape {tuple(side.shape)}")
    return int(side.shape[1]) if len(side.shape) == 2 else 1


def _floats(name: str, side: Any) -> NDArray[np.float64]:
    array = np.asarray(side)
    floats = np.ascontiguousarray(array, np.float64)
    if array.dtype.kind in "iu":
        for index in map(tuple, np.argwhere(abs(floats) >= 2**53).tolist()):
            _require_float(name, index, int(array[index]))
    return floats.reshape(len(floats), _dimensions(name, floats))
