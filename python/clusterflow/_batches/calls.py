"""Batches of assignments and of transports."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from .. import _native
from .._arrays import Costs, is_single, single
from .._assignment import assignment, terms_of
from .._matrices import Masses
from .._options import Options
from .._result import Result, result_of
from .._solving import options
from .._transport import transport
from .batch import Batch, Listed, of_results, with_gaps
from .one_by_one import one_by_one
from .stacks import Repeated, Stack, aligned, blaming, depth, masses_of, numbers_of, stack_of, starts_of
from .tensors import on_tensors


def assignment_batch(
    costs: Any,
    *,
    maximize: bool = False,
    partial: bool = False,
    cost_limit: Any = None,
    capacities: Any = None,
    tolerance: float | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    threads: int | None = None,
) -> Batch:
    """The `assignment` of each of many matrices, with the arguments of that function.

    Args:
        costs: An array of 3 dimensions, with the problems first; or a list of matrices of any shapes. With tensors of
            torch or JAX, the objective is a tensor, and its gradient is the matching.
        cost_limit, capacities: For all problems; or with one more dimension, for each.
        time_limit: For the whole batch. A problem that was not reached is "stopped".
        threads: The most that are used; by default, one for each core. The answers are the same with any number.

    >>> batch = assignment_batch(np.array([[[4, 1], [2, 0]], [[1, 5], [7, 2]]]))
    >>> batch.objective, batch.pairs.tolist()
    (array([3, 3]), [[0, 0, 1], [0, 1, 0], [1, 0, 0], [1, 1, 1]])
    """
    given = options(tolerance, time_limit, progress, threads=threads)
    gates = {"cost_limit": (cost_limit, 0), "capacities": (capacities, min(depth(capacities), 1))}
    flags = {"maximize": maximize, "partial": partial}
    return on_tensors(lambda **each: _assignments(flags, given, **each), aligned({"costs": (costs, 2)} | gates))


def transport_batch(
    a: Any,
    b: Any,
    costs: Any,
    *,
    mass: Any = None,
    tolerance: float | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    threads: int | None = None,
) -> Batch:
    """The `transport` of each of many problems. The options are those of `assignment_batch`.

    Each of a, b, costs and mass is what `transport` takes, for all problems; or an array or a list of those, for each.
    With tensors, the objective is a tensor with the gradients that `transport` gives.

    >>> transport_batch(np.array([[3, 1], [2, 2]]), np.array([2, 2]), np.array([[1, 4], [2, 9]])).objective
    array([11, 12])
    """
    given = options(tolerance, time_limit, progress, threads=threads)
    return on_tensors(
        partial(transports, given), aligned({"costs": (costs, 2), "a": (a, 1), "b": (b, 1), "mass": (mass, 0)})
    )


def _assignments(
    flags: dict[str, bool], given: Options, costs: Sequence[Any], cost_limit: Sequence[Any], capacities: Sequence[Any]
) -> Batch:
    def alone(index: int, time_limit: float | None) -> Result:
        gates = {"cost_limit": cost_limit[index], "capacities": capacities[index]}
        return assignment(costs[index], **flags, **gates, **_of_each(given, time_limit))  # type: ignore[arg-type]

    stack = stack_of(costs)
    if stack is not None and not (given.decimals and stack.entries.dtype.kind == "f"):
        widths = stack.shapes[:, 1]
        is_shared = isinstance(cost_limit, Repeated) and isinstance(capacities, Repeated)
        is_shared = is_shared and (not len(costs) or capacities[0] is None or bool((widths == widths[0]).all()))
        terms = []
        for index in range(min(len(costs), 1) if is_shared else len(costs)):
            with blaming(index):
                terms.append(terms_of(int(widths[index]), cost_limit[index], capacities[index], **flags))
        if plans := _native.assignment_batch(stack, terms, given):
            return _batch(
                plans, stack, lambda index, pairs: _native.assignment(pairs, terms[index % len(terms)], False)
            )
    return of_results(list(one_by_one(len(costs), alone, given)))


def transports(given: Options, costs: Sequence[Any], a: Sequence[Any], b: Sequence[Any], mass: Sequence[Any]) -> Batch:
    def alone(index: int, time_limit: float | None) -> Result:
        return transport(a[index], b[index], costs[index], mass=mass[index], **_of_each(given, time_limit))

    stack = stack_of(costs)
    masses = stack and _masses(stack, a, b, mass, given)
    if stack is None or masses is None:
        return of_results(list(one_by_one(len(costs), alone, given)))
    starts = [starts_of(lengths) for lengths in stack.shapes.T]

    def pose(index: int, pairs: Costs) -> _native.Problem:
        own_a, own_b = (side[first[index] :][:length] for side, first, length in zip(masses, starts, pairs.shape))  # type: ignore[index]
        moved = None if masses.mass is None else single("mass", masses.mass[index])
        return _native.transport(Masses(own_a, own_b, moved), pairs, False)

    has_singles = is_single(*(each for each in masses if each is not None))
    return _batch(_native.transport_batch(masses, stack, given._replace(is_single=has_singles)), stack, pose)


def _masses(stack: Stack, a: Sequence[Any], b: Sequence[Any], mass: Sequence[Any], given: Options) -> Masses | None:
    """None if the problems have to be solved one by one."""
    (rows, columns), is_whole = stack.shapes.T, _is_absent(mass)
    of_a, of_b = masses_of("a", a, rows, "rows"), masses_of("b", b, columns, "columns")
    moved = None if is_whole else numbers_of(mass)
    if of_a is None or of_b is None or (moved is None and not is_whole):
        return None
    # As in `transport`, a uniform side is in fractions unless the answer is in floats anyway.
    arrays = [stack.entries, None if _is_absent(a) else of_a, None if _is_absent(b) else of_b, moved]
    has_floats = any(each is not None and each.dtype.kind == "f" for each in arrays)
    needs_fractions = (_is_absent(a) or _is_absent(b)) and (given.tolerance is not None or not has_floats)
    return None if needs_fractions or (has_floats and given.decimals) else Masses(of_a, of_b, moved)


def _is_absent(argument: Sequence[Any]) -> bool:
    return isinstance(argument, Repeated) and argument.shared is None


def _of_each(given: Options, time_limit: float | None) -> dict[str, Any]:
    return {"tolerance": given.tolerance, "time_limit": time_limit, "threads": given.threads}


def _batch(plans: _native.Plans, stack: Stack, pose: Callable[[int, Costs], _native.Problem]) -> Batch:
    def result(index: int) -> Result:
        (rows, columns), start = stack.shapes[index].tolist(), stack.starts[index]
        pairs = Costs((rows, columns), stack.entries[start:][: rows * columns].reshape(rows, columns))
        return result_of(plans.fields(index) | {"_shape": pairs.shape, "_posed": partial(pose, index, pairs)})

    endings = plans.endings()
    return Batch(endings, with_gaps(plans.objectives(), endings, np.nan), result, lambda: Listed(*plans.listed()))
