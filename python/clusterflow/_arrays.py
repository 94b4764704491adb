"""Gives arguments the shape and the types that the native module reads. It is that which judges their entries."""

from collections.abc import Iterable, Sequence, Sized
from collections.abc import Set as AbstractSet
from decimal import Decimal
from fractions import Fraction
from numbers import Number
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._native import MAX_ARCS, MAX_NODES
from ._pandas import column_numbers, frame_numbers, is_column, is_frame


class Sparse(Protocol):
    """One of scipy's sparse arrays or matrices."""

    def tocsr(self) -> Any: ...


Array: TypeAlias = NDArray[Any]
Numbers: TypeAlias = ArrayLike | Sequence[float | Fraction | Decimal]
NumberOrNumbers: TypeAlias = Numbers | Fraction | Decimal
Matrix: TypeAlias = ArrayLike | Sequence[Sequence[float | Fraction | Decimal]] | Sparse

# How numpy refuses rows of unequal shapes.
_RAGGED = ("could not broadcast input array", "setting an array element with a sequence")

# Of a sparse matrix in compressed rows: its shape, the column of each entry, and where each row starts.
Pattern: TypeAlias = tuple[tuple[int, int], NDArray[np.uint32], NDArray[np.uintp]]


class Costs(NamedTuple):
    """All entries of a matrix, or those that a sparse one stores."""

    shape: tuple[int, int]
    entries: Array
    pattern: Pattern | None = None

    @property
    def places(self) -> tuple[Array, Array] | None:
        """The row and the column of each stored entry."""
        if self.pattern is None:
            return None
        _, columns, starts = self.pattern
        return np.repeat(np.arange(self.shape[0]), np.diff(starts).astype(np.intp)), columns


def per_node(name: str, values: NumberOrNumbers) -> Array:
    return _of_dimensions(name, values, 1, MAX_NODES)


def per_arc(name: str, values: Numbers, tails: Array | None = None) -> Array:
    array = _of_dimensions(name, values, 1, MAX_ARCS)
    if tails is not None:
        require_length(name, array, len(tails), "tails")
    return array


def is_number(value: object) -> bool:
    """Whether it is one number, and not a list of them."""
    return isinstance(value, Number) or getattr(value, "ndim", None) == 0


def single(name: str, value: object) -> Array:
    if not is_number(value):
        raise TypeError(f"{name} must be a number, not of type {type(value).__name__}")
    return _of_dimensions(name, value, 0, 1)


def spread(name: str, values: NumberOrNumbers, length: int, what: str) -> Array:
    """A number for each of so many things, which are called `what`. One number stands for all, and is not copied."""
    if is_number(values):
        return np.broadcast_to(single(name, values), length)
    array = _of_dimensions(name, values, 1, MAX_ARCS)
    require_length(name, array, length, what)
    return array


def limits(name: str, values: NumberOrNumbers) -> NumberOrNumbers:
    """Capacities, with inf for each NA of pandas. A column of integers has no other way to say that there is none."""
    return column_numbers(name, values, gaps_are_unlimited=True) if is_column(values) else values


def some_nodes(name: str, values: object) -> Array:
    """One node, with no dimension, or a list of them."""
    if is_number(values) or isinstance(values, str) or not isinstance(values, Iterable):
        return _of_dimensions(name, values, 0, 1)
    listed = list(values) if isinstance(values, AbstractSet) else values
    nodes = _of_dimensions(name, listed, 1, MAX_NODES)
    if len(nodes) == 0:
        raise ValueError(f"{name} is empty, and must have a node")
    if as_array(name, listed).dtype == bool or isinstance(nodes[0], bool | np.bool_):
        raise TypeError(f"{name} holds truth values, not nodes; numpy.flatnonzero gives the nodes of a mask")
    return nodes


def matrix(name: str, values: Any) -> Costs:
    if not hasattr(values, "tocsr"):
        # One block of numbers is solved where it lies, and has no arcs.
        is_block = isinstance(values, np.ndarray) and values.flags.forc
        entries = _of_dimensions(name, values, 2, values.size if is_block else MAX_ARCS)
        costs = Costs((entries.shape[0], entries.shape[1]), entries)
    elif len(values.shape) != 2:
        raise ValueError(f"{name} must have 2 dimensions, not {len(values.shape)}")
    else:
        _require_at_most(name, sum(values.shape), MAX_NODES, "rows and columns")
        by_rows = values.tocsr()
        if not by_rows.has_canonical_format:
            by_rows = by_rows.copy()
            by_rows.sum_duplicates()
        # These are copies, so the caller's matrix may change during the solve.
        pattern = by_rows.shape, by_rows.indices[: by_rows.nnz].astype(np.uint32), by_rows.indptr.astype(np.uintp)
        costs = Costs(by_rows.shape, per_arc(name, by_rows.data[: by_rows.nnz].copy()), pattern)
    _require_at_most(name, sum(costs.shape), MAX_NODES, "rows and columns")
    return costs


def is_single(*arrays: Array) -> bool:
    """Whether any of their numbers came as float32."""
    for array in arrays:
        if array.dtype.type is np.float32 or (array.dtype.hasobject and np.float32 in set(map(type, array.flat))):
            return True
    return False


def require_length(name: str, array: Array, length: int, what: str) -> None:
    if len(array) != length:
        fault = "is missing" if len(array) < length else "is one too many"
        index = min(len(array), length)
        raise ValueError(f"{name}[{index}] {fault}: {name} has length {len(array)}, and there are {length} {what}")


def as_array(name: str, values: Any) -> Array:
    """An array of any shape and type, in which no number has been rounded."""
    if type(values) is np.ndarray:
        return values
    if is_frame(values):
        return frame_numbers(name, values)
    if is_column(values):
        return column_numbers(name, values, gaps_are_unlimited=False)
    try:
        # Left to itself, numpy would round large integers among floats, and spell out numbers among strings.
        return np.array(values, dtype=object) if isinstance(values, list | tuple) else np.asarray(values)
    except ValueError as error:
        # Any other error is that of the library whose array this is, and says more than we could.
        if any(words in str(error) for words in _RAGGED):
            raise ValueError(f"{name} is ragged: {error}") from error
        raise


def _of_dimensions(name: str, values: Any, dimensions: int, most: int) -> Array:
    if dimensions and isinstance(values, Sequence):
        _require_at_most(name, _claimed_size(values, dimensions), most, "entries")
    array = as_array(name, values)
    if array.ndim != dimensions:
        raise _misshapen(name, values, array, dimensions)
    _require_at_most(name, array.size, most, "entries")
    if hasattr(values, "recordmask") and np.any(values.mask):
        raise ValueError(f"{name}{np.argwhere(values.mask)[0].tolist() or ''} is masked")
    return _readable(name, array)


def _claimed_size(values: Sequence[Any], dimensions: int) -> int:
    """A range, or a list that repeats one row, can be far larger as an array than it is."""
    try:
        return len(values) * (len(values[0]) if dimensions == 2 and values and isinstance(values[0], Sized) else 1)
    except OverflowError:
        return 2**63


def _require_at_most(name: str, size: int, most: int, what: str) -> None:
    if size > most:
        raise ValueError(f"{name} has {size} {what}, and the limit is {most}")


def _misshapen(name: str, values: object, array: Array, dimensions: int) -> Exception:
    if array.ndim == 0:
        return TypeError(f"{name} must be an array, not of type {type(values).__name__}")
    if array.ndim == 1 and array.dtype == object:
        lengths = [len(row) if isinstance(row, Sized) else None for row in array]
        for index, length in enumerate(lengths):
            if length != lengths[0]:
                return ValueError(f"{name} is ragged: {name}[{index}] is not as long as {name}[0]")
    return ValueError(f"{name} must be {dimensions}-dimensional, and has the shape {array.shape}")


def _readable(name: str, array: Array) -> Array:
    """The array itself if it can be read where it lies, and otherwise a copy that loses nothing."""
    kind, width = array.dtype.kind, array.dtype.itemsize
    if array.size == 0:
        return np.empty(array.shape, np.uint8)
    if kind == "b":
        return array.view(np.uint8)
    if kind not in "iufO":
        raise TypeError(f"{name} holds {array.dtype}, not real numbers")
    if kind == "f" and width not in (4, 8):
        return array.astype(np.float32 if width < 4 else object)
    if array.dtype.isnative and array.flags.aligned and not any(stride % width for stride in array.strides):
        return array
    return array.astype(array.dtype.newbyteorder("="))
