"""The least costs between all pairs of histograms."""

from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arrays import Array, Costs, is_single, matrix
from .._duals import nearest_floats
from .._matrices import pairs_of
from .._options import Options, count, mistyped
from .._points import Points
from .._solving import options
from .._tensors import library_of
from .._tensors.job import Library, Tensor
from .._transport import transport
from .batch import of_results, with_gaps
from .blocks import Block, by_executor
from .calls import transport_batch
from .one_by_one import one_by_one

# With no more pairs than this, the costs between points are worked out once for all problems.
_MOST_PAIRS_OF_POINTS = 1 << 22


def pairwise_transport(
    A: Any,
    B: Any,
    costs: Any,
    *,
    executor: Executor | None = None,
    in_flight: int = 64,
    tolerance: float | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    threads: int | None = None,
) -> Any:
    """The least cost of a `transport` from each row of A to each row of B, as an array. Every one is proved.

    It is inf where there is no plan, and NaN where the time limit came first. With tensors it is a tensor, with the
    gradients that `transport` gives. The other options are those of `assignment_batch`.

    Args:
        A, B: A histogram in each row. They may be sparse, and a solve takes no time for the bins that are empty.
        costs: As in `transport`, for all pairs.
        executor: Any `concurrent.futures.Executor`, such as Dask's. It is given blocks of the array, each for one
            thread unless `threads` says more.
        in_flight: The most blocks that the executor has at a time. It should be above the number of its workers.

    >>> pairwise_transport([[2, 0], [1, 1]], [[0, 2]], [[0, 5], [5, 0]]).tolist()
    [[10], [5]]
    """
    given, most = options(tolerance, time_limit, progress, threads=threads), count("in_flight", in_flight) or 1
    if not (executor is None or hasattr(executor, "submit")):
        raise mistyped("executor", executor, "a concurrent.futures.Executor")
    solve = partial(_distances, given=given, executor=executor, in_flight=most)
    library = library_of(A, B, costs)
    if library is None:
        return solve(A, B, costs)
    tensors = [each for each in (A, B, *_parts(costs)) if library.holds(each)]
    if not any(map(library.has_gradient, tensors)):
        return _as_tensor(library, solve, [A, B, costs], tensors)
    if executor is not None:
        raise ValueError("an executor gives no gradients; detach the tensors, or leave it out")
    return _with_gradients(library, A, B, costs, given)


def _distances(A: Any, B: Any, costs: Any, given: Options, executor: Executor | None, in_flight: int) -> Array:
    sides, pairs = (_rows("A", A), _rows("B", B)), pairs_of(costs)
    for name, side, bins, lines in zip("AB", sides, pairs.shape, ("rows", "columns")):
        if side.shape[1] != bins:
            raise ValueError(f"each row of {name} has {side.shape[1]} masses, and the costs have {bins} {lines}")
    if isinstance(costs, Points) and np.prod(costs.shape) <= _MOST_PAIRS_OF_POINTS:
        costs = costs.matrix() if costs.matrix().dtype == costs.dtype else costs
    if executor is None:
        endings, objectives = solve_block(*sides, costs, given)
    else:
        # An error then names its place in the whole, and not in a block.
        for checked in (sides[0], sides[1][:0]), (sides[0][:0], sides[1]):
            solve_block(*checked, costs, given._replace(progress=False))
        endings, objectives = by_executor(executor, in_flight, solve_block, sides, costs, given)
    return with_gaps(objectives, endings, np.inf)


def solve_block(A: Any, B: Any, costs: Any, given: Options) -> Block:
    """An executor's workers call it by this name."""
    shape, matrices = (A.shape[0], B.shape[0]), [matrix("A", A), matrix("B", B), pairs_of(costs)]
    kinds = "iu" if given.decimals else "iuf"
    if all(isinstance(each, Points) or each.entries.dtype.kind in kinds for each in matrices):
        has_singles = is_single(*(each.entries for each in matrices[:2] if isinstance(each, Costs)))
        a, b, pairs = map(_borrowed, matrices)
        endings, objectives = _native.pairwise_transport(a, b, pairs, given._replace(is_single=has_singles))
    else:
        endings, objectives = _one_by_one(A, B, costs, given)
    return Block(endings.reshape(shape), objectives.reshape(shape))


def _borrowed(pairs: Costs | Points) -> tuple[Any, Any]:
    if isinstance(pairs, Points):
        return pairs._solvable, None
    return pairs.entries if pairs.entries.flags.forc else np.ascontiguousarray(pairs.entries), pairs.pattern


def _one_by_one(A: Any, B: Any, costs: Any, given: Options) -> tuple[NDArray[np.uint8], Array]:
    def alone(index: int, time_limit: float | None) -> Any:
        a, b = (_dense(side, row) for side, row in zip((A, B), divmod(index, B.shape[0])))
        return transport(a, b, costs, tolerance=given.tolerance, time_limit=time_limit, threads=given.threads)

    batch = of_results(list(one_by_one(A.shape[0] * B.shape[0], alone, given)))
    return batch._endings, batch.objective


def _dense(side: Any, row: int) -> Any:
    return side[[row]].toarray()[0] if hasattr(side, "tocsr") else side[row]


def _rows(name: str, histograms: Any) -> Any:
    """An array, or a sparse matrix that can be sliced by rows."""
    checked = matrix(name, histograms)
    return histograms.tocsr() if checked.pattern else _in_machine_numbers(checked.entries)


def _in_machine_numbers(entries: Array) -> Array:
    """A list of lists comes as objects."""
    kinds = set(map(type, entries.flat)) if entries.dtype == object else set()
    is_short = all(abs(number) < 2**53 for number in entries.flat if isinstance(number, int)) if kinds else False
    return entries.astype(float if float in kinds else np.int64) if is_short and kinds <= {int, float} else entries


def _parts(costs: Any) -> list[Any]:
    return [costs.x, costs.y] if isinstance(costs, Points) else [costs]


def _as_tensor(library: Library, solve: Any, arguments: list[Any], tensors: list[Tensor]) -> Tensor:
    def answer(*arrays: Array) -> list[Array]:
        plain = iter(arrays)
        A, B, *parts = (
            next(plain) if library.holds(each) else each for each in [*arguments[:2], *_parts(arguments[2])]
        )
        costs = Points(parts[0], parts[1], arguments[2].metric) if len(parts) == 2 else parts[0]
        return [nearest_floats(solve(A, B, costs))]

    return library.computed(answer, tensors, [np.empty((np.shape(arguments[0])[0], np.shape(arguments[1])[0]))])[0]


def _with_gradients(library: Library, A: Any, B: Any, costs: Any, given: Options) -> Tensor:
    """Every plan is kept for that. With no plan there is no gradient, and the entry is NaN."""
    A, B = (side if library.holds(side) else matrix(name, side).entries for name, side in zip("AB", (A, B)))
    rows, columns = np.indices((A.shape[0], B.shape[0])).reshape(2, -1)
    limits = {"tolerance": given.tolerance, "time_limit": given.time_limit}
    batch = transport_batch(A[rows], B[columns], costs, progress=given.progress, threads=given.threads, **limits)
    return batch.objective.reshape(A.shape[0], B.shape[0])
