"""Gives the arguments of many problems the form of one list each."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array, as_array, is_number, matrix, per_node, require_length
from .._options import mistyped
from .._points import Points

# The types that the native module reads a stack in. Any narrower one is widened to the first of its kind.
_WIDE = {"f": (np.float32, np.float64), "i": (np.int32, np.int64), "u": (np.int64, np.uint64), "b": (np.int32,)}


class Stack(NamedTuple):
    """Dense matrices of machine numbers, each row by row."""

    entries: Array
    starts: NDArray[np.uintp]
    shapes: NDArray[np.uintp]


class Repeated(Sequence[Any]):
    """One argument that stands for that of each problem."""

    def __init__(self, shared: Any, count: int) -> None:
        self.shared, self._count = shared, count

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        range(self._count)[index]
        return self.shared


@contextmanager
def blaming(problem: int) -> Iterator[None]:
    """Names the problem in an error about its arguments."""
    try:
        yield
    except (ValueError, TypeError) as error:
        if type(error) not in (ValueError, TypeError):
            raise
        raise type(error)(f"problem {problem}: {error}") from error


def depth(values: Any) -> int:
    """The dimensions of an array, or of a list of anything that has some. An empty list has one."""
    if isinstance(values, Points):
        return 2
    if isinstance(values, list | tuple):
        return 1 + (depth(values[0]) if values else 0)
    if isinstance(values, np.ndarray) and values.dtype == object and values.ndim == 1 and len(values):
        return 1 + depth(values[0])
    return len(getattr(values, "shape", ()))


def per_problem(name: str, values: Any, dimensions: int) -> Any:
    """None if it is one argument of so many `dimensions`, which all problems share."""
    found = depth(values)
    is_list = isinstance(values, list | tuple)
    if found == dimensions + 1 or (is_list and not values and dimensions != 1):
        # A pandas table would be indexed by its labels.
        return as_array(name, values) if hasattr(values, "iloc") else values
    if found == dimensions or values is None:
        return None
    if found == 0:
        raise mistyped(name, values, "an array, or a list of arrays")
    raise ValueError(f"{name} must have {dimensions + 1} dimensions, with the problems first, and has {found}")


def aligned(arguments: dict[str, tuple[Any, int]]) -> dict[str, Sequence[Any]]:
    """Each argument for each problem. They come with the dimensions that they have in one."""
    own = {name: per_problem(name, values, dimensions) for name, (values, dimensions) in arguments.items()}
    counts = {name: len(values) for name, values in own.items() if values is not None}
    if not counts:
        raise ValueError("costs must have 3 dimensions, with the problems first, or be a list of matrices")
    (first, count), *others = counts.items()
    for name, other in others:
        if other != count:
            raise ValueError(f"{name} has {other} problems, and {first} has {count}")
    return {name: Repeated(arguments[name][0], count) if values is None else values for name, values in own.items()}


def starts_of(sizes: Array) -> NDArray[np.intp]:
    return np.asarray(np.cumsum(sizes) - sizes, np.intp)


def stack_of(costs: Any) -> Stack | None:
    """None unless all are dense, and all are floats or all are machine integers."""
    if isinstance(costs, Repeated):
        one = stack_of([costs.shared])
        return one and Stack(one.entries, np.zeros(len(costs), np.uintp), one.shapes.repeat(len(costs), 0))
    if type(costs) is np.ndarray and costs.ndim == 3:
        arrays, shapes = [costs], np.tile(np.array(costs.shape[1:], np.uintp), (len(costs), 1))
    elif any(isinstance(each, Points) or hasattr(each, "tocsr") for each in costs):
        return None
    else:
        arrays = [_checked(index, each, 2, "costs") for index, each in enumerate(costs)]
        shapes = np.array([each.shape for each in arrays], np.uintp).reshape(-1, 2)
    entries = _joined(arrays)
    return None if entries is None else Stack(entries, starts_of(shapes.prod(1)).astype(np.uintp), shapes)


def masses_of(name: str, masses: Any, lengths: Array, lines: str) -> Array | None:
    """Those of all problems in one list; None unless they are machine numbers of one kind."""
    lengths = lengths.astype(np.intp)
    if isinstance(masses, Repeated) and masses.shared is None:
        return np.repeat(1 / np.maximum(lengths, 1), lengths)
    if type(masses) is np.ndarray and masses.ndim == 2 and (lengths == masses.shape[1]).all():
        arrays = [masses]
    elif any(each is None for each in masses):
        return None
    else:
        arrays = [_checked(index, each, 1, name) for index, each in enumerate(masses)]
        for index in np.flatnonzero(np.array([len(each) for each in arrays], np.intp) != lengths)[:1]:
            with blaming(index):
                require_length(name, arrays[index], lengths[index], f"{lines} of costs")
    joined = _joined(arrays)
    if joined is not None:
        for place in np.flatnonzero(~(np.isfinite(joined) & (joined >= 0)))[:1]:
            index = np.searchsorted(np.cumsum(lengths), place, side="right")
            fault = "negative" if np.isfinite(joined[place]) else f"{joined[place]}, and must be finite"
            raise ValueError(f"problem {index}: {name}[{place - starts_of(lengths)[index]}] is {fault}")
    return joined


def numbers_of(values: Sequence[Any]) -> Array | None:
    """One for each problem; None unless they are machine numbers that are finite and not negative."""
    if not all(map(is_number, values)):
        return None
    joined = _joined([np.asarray(each) for each in values])
    return joined if joined is not None and (np.isfinite(joined) & (joined >= 0)).all() else None


def _checked(index: int, values: Any, dimensions: int, name: str) -> Array:
    if type(values) is np.ndarray and values.ndim == dimensions:
        return values
    with blaming(index):
        return matrix(name, values).entries if dimensions == 2 else per_node(name, values)


def _joined(arrays: list[Array]) -> Array | None:
    types = {each.dtype for each in arrays if each.size} or {np.dtype(float)}
    common = np.result_type(*types) if all(each.kind in _WIDE for each in types) else None
    if common is None or common.itemsize > 8 or any((each.kind == "f") != (common.kind == "f") for each in types):
        return None
    wide = next(each for each in _WIDE[common.kind] if np.can_cast(common, each))
    if len(arrays) == 1:
        return np.require(arrays[0], wide, ["C", "A"]).reshape(-1)
    return np.concatenate([np.empty(0, wide), *(each.ravel() for each in arrays if each.size)], dtype=wide)
