"""`transport`, on tensors."""

from collections.abc import Callable
from functools import partial
from numbers import Integral
from typing import Any

import numpy as np

from .._duals import Duals, nearest_floats
from .._result import Result
from .job import Found, Job, Library
from .result import TensorResult


class NoOptimum(ValueError):
    """Ends a job that has no tensors to give. Only under jit or vmap does it reach the caller."""

    def __init__(self, result: Result) -> None:
        super().__init__(f"under jit or vmap, transport must find an optimum, and found {result!r}")
        self.result = result


def transport_tensors(
    library: Library, solve: Callable[..., Result], arguments: dict[str, Any], shape: tuple[int, int], is_exact: bool
) -> Result:
    job = Job(library, partial(_found, solve), arguments, shape)
    job.is_whole = is_exact and not job.typed_like and all(map(partial(_is_whole, library), arguments.values()))
    try:
        return TensorResult.of(job, library.run(job))
    except NoOptimum as ending:
        if job.is_traced:
            raise
        return ending.result


def _is_whole(library: Library, numbers: Any) -> bool:
    if library.holds(numbers):
        return not library.is_float(numbers)
    if hasattr(numbers, "dtype") and numbers.dtype != object:
        return numbers.dtype.kind in "biu"
    return all(isinstance(number, Integral) for number in np.asarray(numbers, object).flat)


def _found(solve: Callable[..., Result], **arguments: Any) -> Found:
    result = solve(**arguments)
    if result.status != "optimal":
        raise NoOptimum(result)
    (rows, columns), pairs, amounts = result._shape, np.asarray(result.pairs), nearest_floats(result.amounts)
    if "mass" in arguments:
        return _found_for_part(result)
    sent = np.bincount(pairs[:, 0], amounts, rows).astype(float)
    received = np.bincount(pairs[:, 1], amounts, columns).astype(float)
    # Both sides have one shift, unlike the slopes of `emd2`, so that these hold too when both totals grow.
    return Found(result, result.potentials, Duals.of(result.potentials, rows).centred(sent, received))


def _found_for_part(result: Result) -> Found:
    """A row with mass left has the least potential of any, and a column with room has 0. Neither limit has a slope."""
    u, v = Duals.of(result.potentials, result._shape[0])
    by_mass = u.max() if len(u) else 0.0
    return Found(result, result.potentials, Duals(u - by_mass, v), by_mass)
