"""A batch whose arguments are tensors.

It is solved on their numbers, and each objective is then tied to them by slopes, as that of one transport is. The
answers are padded to one shape, so that it works under `jit` too.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Array
from .._duals import nearest_floats
from .._points import Points
from .._result import Result
from .._tensors import library_of
from .._tensors.job import Library, Tensor
from .._tensors.result import TensorResult
from .batch import OPTIMAL, Batch, Listed
from .stacks import Repeated, starts_of

Arguments = dict[str, Sequence[Any]]


class Padded(NamedTuple):
    """Each has a line for each problem. They are arrays, and then tensors."""

    objective: Tensor
    # In the list of all costs.
    places: Tensor
    pairs: Tensor
    amounts: Tensor
    potentials: Tensor
    by_a: Tensor
    by_b: Tensor
    by_mass: Tensor


def on_tensors(solve: Callable[..., Batch], arguments: Arguments) -> Batch:
    """Calls `solve` with the arguments, or with arrays in the place of their tensors."""
    parts = {name: _parts(values) for name, values in arguments.items()}
    library = library_of(*(part for each in parts.values() for part in each))
    if library is None:
        return solve(**arguments)
    if any(isinstance(part, Points) or (library.holds(part) and library.is_sparse(part)) for part in parts["costs"]):
        # Each problem is solved alone, and has its own gradients.
        return solve(**arguments)
    places = [(name, index) for name, each in parts.items() for index, part in enumerate(each) if library.holds(part)]
    tensors = [parts[name][index] for name, index in places]
    solved: list[Batch] = []
    shapes = _shapes(arguments["costs"])
    starts = {name: _starts(arguments[name], sizes) for name, sizes in _sizes(shapes).items() if name in arguments}

    def answer(*arrays: Array) -> Padded:
        plain = {name: list(each) for name, each in parts.items()}
        for (name, index), array in zip(places, arrays):
            plain[name][index] = array
        solved[:] = [solve(**{name: _whole(arguments[name], each) for name, each in plain.items()})]
        return _padded(solved[0], shapes, starts["costs"], _is_part(arguments))

    found = Padded(*library.computed(answer, tensors, _blank(shapes)))
    slopes = {"costs": found.amounts, "a": found.by_a, "b": found.by_b, "mass": found.by_mass[:, None]}
    objective = found.objective
    for name in starts:
        floats = [part for part in parts[name] if library.holds(part) and library.is_float(part)]
        if floats and len(joined := library.joined(parts[name], floats[0])):
            lines = np.minimum(starts[name][:, None] + np.arange(slopes[name].shape[1]), len(joined) - 1)
            objective = objective + library.zeros_with_slopes(
                joined, found.places if name == "costs" else lines, slopes[name]
            )
    return _batch(library, objective, found, solved)


def _parts(values: Sequence[Any]) -> list[Any]:
    """The arrays that an argument is made of."""
    return (
        [values.shared]
        if isinstance(values, Repeated)
        else list(values)
        if isinstance(values, list | tuple)
        else [values]
    )


def _whole(like: Sequence[Any], parts: list[Any]) -> Any:
    return (
        Repeated(parts[0], len(like))
        if isinstance(like, Repeated)
        else parts
        if isinstance(like, list | tuple)
        else parts[0]
    )


def _is_part(arguments: Arguments) -> bool:
    return any(part is not None for part in _parts(arguments.get("mass", [])))


def _shapes(costs: Sequence[Any]) -> Array:
    shapes = [tuple(np.shape(part))[-2:] for part in _parts(costs)]
    for index, shape in enumerate(shapes):
        if len(shape) != 2:
            raise ValueError(f"problem {index}: costs must be 2-dimensional, and has the shape {shape}")
    return np.broadcast_to(np.array(shapes, np.intp).reshape(-1, 2), (len(costs), 2))


def _sizes(shapes: Array) -> dict[str, Array]:
    return {"costs": shapes.prod(1), "a": shapes[:, 0], "b": shapes[:, 1], "mass": np.ones(len(shapes), np.intp)}


def _starts(values: Sequence[Any], sizes: Array) -> Array:
    """Per problem: where its numbers start, among all that the argument has."""
    return np.zeros_like(sizes) if isinstance(values, Repeated) else starts_of(sizes)


def _blank(shapes: Array) -> Padded:
    count, (rows, columns) = len(shapes), shapes.max(0, initial=0)
    lines = {"amounts": rows + columns, "potentials": rows + columns, "by_a": rows, "by_b": columns}
    return Padded(
        objective=np.full(count, np.nan),
        places=np.zeros((count, rows + columns), np.int64),
        pairs=np.zeros((count, rows + columns, 2), np.int64),
        by_mass=np.zeros(count),
        **{name: np.zeros((count, length)) for name, length in lines.items()},
    )


def _padded(batch: Batch, shapes: Array, starts: Array, is_part: bool) -> Padded:
    found, listed, is_optimal = _blank(shapes), batch._listed, batch._endings == OPTIMAL
    found.objective[:] = nearest_floats(batch.objective)
    is_used = np.arange(found.amounts.shape[1]) < listed.counts[:, None]
    problems, (rows, columns) = is_used.nonzero()[0], listed.pairs.T
    found.pairs[is_used], found.amounts[is_used] = listed.pairs, nearest_floats(listed.amounts)
    found.places[is_used] = starts[problems] + rows * shapes[problems, 1] + columns

    nodes, (heights, widths) = np.arange(found.potentials.shape[1]), (shapes * is_optimal[:, None]).T[:, :, None]
    found.potentials[nodes < heights + widths] = listed.potentials
    is_row, is_column = nodes[: found.by_a.shape[1]] < heights, nodes[: found.by_b.shape[1]] < widths
    u, v = found.by_a, found.by_b
    u[is_row], v[is_column] = (
        -found.potentials[nodes < heights],
        found.potentials[(heights <= nodes) & (nodes < heights + widths)],
    )
    # The shifts are those of `transport`.
    if is_part:
        found.by_mass[:] = np.where(is_row.any(1), u.max(1, initial=-np.inf, where=is_row), 0)
        u -= found.by_mass[:, None] * is_row
    else:
        amounts = found.amounts[is_used]
        gaps = np.bincount(problems, amounts * (v[problems, columns] - u[problems, rows]), len(u))
        shifts = (gaps / np.maximum(2 * found.amounts.sum(1), np.finfo(float).tiny))[:, None]
        u += shifts * is_row
        v -= shifts * is_column
    return found


class _TracedBatch(Batch):
    """Its problems have not been solved yet."""

    def __init__(self, objective: Tensor) -> None:
        self._objective = objective

    def __getattr__(self, name: str) -> Any:
        if name in ("_endings", "_result", "_list"):
            raise ValueError(
                "under jit or vmap, a batch has only its objective, which is NaN where there is no optimum"
            )
        raise AttributeError(name)

    def __repr__(self) -> str:
        return f"<Batch of {len(self)} problems, traced>"


def _batch(library: Library, objective: Tensor, found: Padded, solved: list[Batch]) -> Batch:
    if not solved or library.is_deferred(found.objective):
        return _TracedBatch(objective)
    plain = solved[0]

    def result(index: int) -> Result:
        own = plain[index]
        if own.status != "optimal":
            return own
        potentials = found.potentials[index, : sum(own._shape)]
        return TensorResult.beside(own, objective[index], potentials, found.pairs[index], found.amounts[index])

    def listed() -> Listed:
        return plain._listed

    return Batch(plain._endings, objective, result, listed)
