"""Hands someone else's answer, in whatever form it has, to the library's judge."""

import os
from typing import Any, NamedTuple, Protocol, TypeAlias, runtime_checkable

import numpy as np

from ._arrays import Array, Matrix, Numbers, is_single, matrix, per_arc, per_node, require_length, single
from ._frames import frame_text
from ._inputs import Table, is_path
from ._native import Problem
from ._options import number
from ._pandas import is_frame
from ._verdict import Verdict

# The default tolerances: what a solver in floats can be expected to reach.
_FOR_DOUBLES = 1e-9
_FOR_SINGLES = 1e-5


class Stated(NamedTuple):
    """What an answer states. With `pairs`, the flow is what those carry."""

    flow: Array | None = None
    pairs: Array | None = None
    objective: Array | None = None
    potentials: Array | None = None
    multipliers: Array | None = None
    ray: Array | None = None


@runtime_checkable
class Solved(Protocol):
    """A `Result`."""

    def _stated(self) -> tuple[Stated, tuple[int, int] | None]: ...


Answer: TypeAlias = Solved | Table | Numbers | Matrix


class Judge(NamedTuple):
    """A problem, with what it takes to read an answer to it."""

    posed: Problem
    shape: tuple[int, int] | None = None
    """If it came as a matrix."""
    is_binary: bool = False
    """Whether its floats stand for their binary values. Those of an answer then do so too, even with no tolerance."""

    def check(self, answer: Answer, objective: object, potentials: Numbers | None, tolerance: float | None) -> Verdict:
        offered = self._offered(answer, objective, potentials)
        allowed = number("tolerance", tolerance)
        if allowed is None:
            allowed = self._default_tolerance(offered)
        decimals = allowed == 0 and not self.is_binary
        return Verdict(**self.posed.check(offered, allowed, decimals), tolerance=allowed)

    def _offered(self, answer: Any, objective: object, potentials: Numbers | None) -> Stated | str | bytes:
        is_table = is_frame(answer) and self.shape is None
        if not (is_table or is_path(answer) or isinstance(answer, Solved)):
            stated = self._of_flow(answer)._replace(
                objective=None if objective is None else single("objective", objective),
                potentials=None if potentials is None else per_node("potentials", potentials),
            )
            return self._fitting(stated)
        if objective is not None or potentials is not None:
            raise TypeError("objective and potentials go only with an answer that is an array")
        if isinstance(answer, Solved):
            stated, shape = answer._stated()
            self._require_shape(shape)
            return self._fitting(stated)
        return frame_text(answer) if is_table else os.fsdecode(answer)

    def _of_flow(self, answer: Any) -> Stated:
        if self.shape is None:
            return Stated(per_arc("answer", answer))
        if isinstance(answer, tuple) and len(answer) == 2 and all(isinstance(side, np.ndarray) for side in answer):
            return _of_matching(answer, self.shape)
        plan = matrix("answer", answer)
        self._require_shape(plan.shape)
        if (places := plan.places) is not None:
            return Stated(plan.entries, _pairs(*places))
        rows, columns = np.nonzero(plan.entries != 0)
        return Stated(plan.entries[rows, columns], _pairs(rows, columns))

    def _require_shape(self, shape: tuple[int, int] | None) -> None:
        def described(shape: tuple[int, int] | None) -> str:
            return "a list of arcs" if shape is None else f"a matrix of {shape[0]} by {shape[1]}"

        if shape != self.shape:
            raise ValueError(f"answer is for {described(shape)}, and the problem is {described(self.shape)}")

    def _fitting(self, stated: Stated) -> Stated:
        nodes, arcs = self.posed.size()
        if stated.flow is not None and stated.pairs is None:
            require_length("answer", stated.flow, arcs, "arcs")
        for name, values in (("potentials", stated.potentials), ("multipliers", stated.multipliers)):
            if values is not None:
                require_length(name, values, nodes, "nodes")
        return stated

    def _default_tolerance(self, offered: Stated | str | bytes) -> float:
        arrays = []
        if isinstance(offered, Stated):
            arrays = [array for array in (offered.flow, offered.objective, offered.potentials) if array is not None]
        if is_single(*arrays):
            return _FOR_SINGLES
        return _FOR_DOUBLES if self.posed.has_floats() or any(map(_has_floats, arrays)) else 0.0


def _of_matching(sides: tuple[Array, Array], shape: tuple[int, int]) -> Stated:
    """The rows and the columns that are matched, as scipy gives them."""
    for place, (side, count, what) in enumerate(zip(sides, shape, ("rows", "columns"), strict=True)):
        if side.ndim != 1 or side.dtype.kind not in "iu":
            raise TypeError(f"answer[{place}] must list the {what} of a matching, as integers")
        if len(outside := np.flatnonzero((side < 0) | (side >= count))):
            raise ValueError(f"answer[{place}][{outside[0]}] is {side[outside[0]]}, and there are {count} {what}")
    rows, columns = sides
    require_length("answer[1]", columns, len(rows), "rows in answer[0]")
    return Stated(np.ones(len(rows), np.int64), _pairs(rows, columns))


def _pairs(rows: Array, columns: Array) -> Array:
    return np.column_stack([rows.astype(np.int64), columns.astype(np.int64)])


def _has_floats(array: Array) -> bool:
    if array.dtype.hasobject:
        return any(isinstance(entry, float | np.floating) for entry in array.flat)
    return array.dtype.kind == "f"
