"""The answers to many problems."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, SupportsIndex, overload

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .._duals import Floats, nearest_floats
from .._result import Indices, Result
from .._tensors import library_of

# By the numbers that the native module gives them.
STATUSES = np.array(["optimal", "infeasible", "stopped"])
OPTIMAL, INFEASIBLE, STOPPED = range(3)


class Listed(NamedTuple):
    """The optima, one after another."""

    counts: Indices
    """Per problem: how many pairs it has."""
    pairs: Indices
    amounts: Array
    potentials: Floats


class Batch(Sequence[Result]):
    """The answers to many problems, in their order. `batch[k]` is the `Result` of problem k.

    >>> import clusterflow
    >>> batch = clusterflow.assignment_batch([[[4, 1], [2, 0]], [[float("inf")]]])
    >>> batch.status.tolist(), batch.objective, batch[0].matching.tolist()
    (['optimal', 'infeasible'], array([ 3., nan]), [[0, 1], [1, 0]])
    """

    def __init__(
        self,
        _endings: NDArray[np.uint8],
        _objective: Any,
        _result: Callable[[int], Result],
        _list: Callable[[], Listed],
    ) -> None:
        self._endings, self._objective, self._result, self._list = _endings, _objective, _result, _list

    @cached_property
    def status(self) -> NDArray[np.str_]:
        """Per problem: "optimal", "infeasible", or "stopped" by the time limit."""
        return STATUSES[self._endings]

    @property
    def objective(self) -> Any:
        """Per problem: its total cost, or NaN if it has no optimum."""
        return self._objective

    @cached_property
    def pairs(self) -> Indices:
        """A line for each pair in use, with its problem, its row and its column. No `Result` is made for this."""
        return np.column_stack([np.repeat(np.arange(len(self)), self._listed.counts), self._listed.pairs])

    @property
    def amounts(self) -> Array:
        """What each of the `pairs` carries."""
        return self._listed.amounts

    @cached_property
    def _listed(self) -> Listed:
        return self._list()

    def __len__(self) -> int:
        return len(self._objective)

    @overload
    def __getitem__(self, index: SupportsIndex) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> list[Result]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> Result | list[Result]:
        problems = range(len(self))
        return list(map(self._result, problems[index])) if isinstance(index, slice) else self._result(problems[index])

    def __reduce__(self) -> tuple[Any, ...]:
        return of_results, (list(self),)

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {status}" for status, count in zip(*np.unique(self.status, return_counts=True)))
        return f"<Batch of {len(self)} problems: {counts}>"


def of_results(results: list[Result]) -> Batch:
    """Stored batches are opened by this name."""
    endings = np.array([STATUSES.tolist().index(result.status) for result in results], np.uint8)

    def listed() -> Listed:
        counts = [len(result.pairs) if result.status == "optimal" else 0 for result in results]  # type: ignore[arg-type]
        optima = [result for result in results if result.status == "optimal"]
        pairs = [np.empty((0, 2), np.int64)] + [np.asarray(result.pairs) for result in optima]
        amounts = narrowest([amount for result in optima for amount in np.asarray(result.amounts).tolist()])
        potentials = [np.empty(0)] + [nearest_floats(result.potentials) for result in optima]
        return Listed(np.array(counts, np.int64), np.concatenate(pairs), amounts, np.concatenate(potentials))

    return Batch(endings, _joined([result.objective for result in results], endings), results.__getitem__, listed)


def _joined(objectives: list[Any], endings: NDArray[np.uint8]) -> Any:
    """A tensor, if any of them is one of floats."""
    if library := library_of(*objectives):
        floats = [each for each in objectives if library.holds(each) and library.is_float(each)]
        if floats:
            return library.joined([np.nan if each is None else each for each in objectives], floats[0])
    return with_gaps(narrowest(list(map(_plain, objectives))), endings, np.nan)


def _plain(objective: Any) -> Any:
    return 0 if objective is None else objective.item() if hasattr(objective, "item") else objective


def narrowest(numbers: list[Any]) -> Array:
    """Integers if all are those and fit, floats if those hold them all, and otherwise the numbers themselves."""
    if all(isinstance(number, int) and abs(number) < 2**63 for number in numbers):
        return np.array(numbers, np.int64)
    are_floats = all(
        isinstance(number, float) or (isinstance(number, int) and abs(number) <= 2**53) for number in numbers
    )
    return np.array(numbers, float if are_floats else object)


def with_gaps(objectives: Array, endings: NDArray[np.uint8], if_infeasible: float) -> Array:
    """NaN stands for a solve that was stopped. No objective is rounded to make room for that."""
    if not endings.any():
        return objectives
    is_held = objectives.dtype.kind == "f" or (objectives.dtype.kind == "i" and abs(objectives).max() <= 2**53)
    wider = objectives.astype(float if is_held else object)
    wider[endings == INFEASIBLE], wider[endings == STOPPED] = if_infeasible, np.nan
    return wider
