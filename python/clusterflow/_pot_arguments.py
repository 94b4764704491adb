"""Reads arguments as POT understands them."""

from numbers import Real
from typing import Any, cast

import numpy as np

from ._arrays import Array
from ._duals import Floats
from ._options import mistyped
from ._points import Points
from ._result import Start


def most_threads(threads: object) -> int | None:
    """None stands for all that there are."""
    if isinstance(threads, int | Real) and not threads < 1:
        return int(float(threads))
    if threads is None or (isinstance(threads, str) and threads.lower() == "max"):
        return None
    raise ValueError(f'numThreads is {threads!r}, not "max" or a positive number')


def cost_matrix(costs: Any) -> Any:
    """An array, points, or a sparse matrix that stores no pair twice."""
    if isinstance(costs, Points):
        return costs
    is_sparse = hasattr(costs, "tocsr")
    if not is_sparse and not isinstance(costs, np.ndarray):
        costs = np.asarray(costs) if hasattr(costs, "dtype") else floats("M", costs)
    require_matrix(costs)
    return _cheapest_of_each_pair(costs) if is_sparse else costs


def require_matrix(costs: Any) -> None:
    if len(costs.shape) != 2:
        raise ValueError(f"M must be 2-dimensional, and has the shape {tuple(costs.shape)}")


def _cheapest_of_each_pair(costs: Any) -> Any:
    """To POT a pair that is stored twice is two arcs, where scipy would add their costs."""
    by_rows = costs.tocsr()
    if by_rows.has_canonical_format and by_rows.nnz == costs.nnz:
        return by_rows
    stored = costs.tocoo()
    order = np.lexsort((stored.col, stored.row))
    rows, columns = stored.row[order], stored.col[order]
    firsts = np.flatnonzero(np.diff(rows, prepend=-1) | np.diff(columns, prepend=-1))
    with np.errstate(invalid="ignore"):
        cheapest = np.minimum.reduceat(stored.data[order], firsts)
    return type(by_rows)((cheapest, (rows[firsts], columns[firsts])), shape=costs.shape)


def histogram(name: str, masses: Array, length: int) -> Floats:
    if masses.ndim and len(masses) == 0:
        return np.ones(length) / max(length, 1)
    if masses.ndim != 1:
        raise ValueError(f"{name} must be 1-dimensional, and has the shape {masses.shape}")
    if len(masses) != length:
        raise AssertionError(f"Dimension mismatch: {name} has length {len(masses)}, and M has {length} on that side")
    return masses.astype(np.float64, copy=False)


def two_duals(potentials_init: Any) -> tuple[Any, Any] | None:
    if potentials_init is None:
        return None
    if not hasattr(potentials_init, "__len__"):
        raise mistyped("potentials_init", potentials_init, "a pair of arrays or None")
    if len(potentials_init) != 2:
        raise ValueError(f"potentials_init must be a pair of arrays, and has length {len(potentials_init)}")
    u, v = potentials_init
    return u, v


def start_at(duals: tuple[Any, Any], shape: tuple[int, int]) -> Start:
    sides = [floats(f"potentials_init[{side}]", dual) for side, dual in enumerate(duals)]
    for side, (dual, length) in enumerate(zip(sides, shape)):
        if dual.shape != (length,):
            raise ValueError(f"potentials_init[{side}] has the shape {dual.shape}, and M has {length} on that side")
    u, v = sides
    return np.empty((0, 2), np.int64), np.concatenate([-u, v])


def type_of_plan(a: Any, b: Any, costs: Any) -> np.dtype[Any]:
    """That of the first histogram that is not empty. A list takes on that of the first array that is not."""
    leading = b if _is_empty(a) and (a is None or not _is_empty(b)) else a
    if isinstance(leading, np.ndarray):
        return cast("np.dtype[Any]", leading.dtype)
    for given in (a, b, costs):
        if given is None:
            break
        if hasattr(given, "tocsr") or (isinstance(given, np.ndarray) and given.size):
            return cast("np.dtype[Any]", given.dtype)
    return np.dtype(float)


def _is_empty(histogram: Any) -> bool:
    return histogram is None or np.size(histogram) == 0


def floats(name: str, values: object) -> Floats:
    return as_array(name, values).astype(np.float64, copy=False)


def as_array(name: str, values: object) -> Array:
    """An array of real machine numbers."""
    if isinstance(values, list | tuple):
        try:
            array = np.asarray(values)
        except ValueError:
            _require_numbers(name, np.asarray(values, object))
            raise
    else:
        array = np.asarray(values)
    if array.dtype.kind == "c":
        raise TypeError(f"{name} holds complex numbers")
    if array.dtype.kind in "biuf":
        return array
    try:
        return array.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        _require_numbers(name, array)
        raise


def _require_numbers(name: str, entries: Array) -> None:
    """Names the first entry that is no float, which numpy's errors do not."""
    for index, entry in np.ndenumerate(entries):
        place = f"{name}{list(index) if index else ''}"
        if np.ndim(entry) > 0:
            raise ValueError(f"{name} is ragged at {place}")
        if not isinstance(entry, str) and not hasattr(entry, "__float__"):
            raise mistyped(place, entry, "a real number")
        try:
            float(entry)
        except (ValueError, OverflowError) as error:
            raise ValueError(f"{place} cannot be read as a float: {error}") from error
