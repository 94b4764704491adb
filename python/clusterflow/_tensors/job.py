"""A solve as a function of tensors, and what a library must do to run one."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._arrays import Array
from .._duals import Duals, nearest_floats
from .._points import Points
from .._result import Result
from .points import slopes_by_points

Tensor: TypeAlias = Any
Shape: TypeAlias = tuple[int, int]


class Found(NamedTuple):
    """An optimal result, with the potentials to show and the slopes of its cost by a, b, mass and any points."""

    result: Result
    potentials: Any
    slopes: Duals
    by_mass: float = 0.0
    by_points: tuple[Array, Array] = (np.empty(0), np.empty(0))


class Optimum(NamedTuple):
    """The same as arrays, and then as tensors."""

    cost: Tensor
    pairs: Tensor
    amounts: Tensor
    potentials: Tensor
    by_a: Tensor
    by_b: Tensor
    by_mass: Tensor
    by_x: Tensor
    by_y: Tensor


class Library(ABC):
    def __init__(self, module: Any) -> None:
        self.module = module

    @abstractmethod
    def holds(self, value: object) -> bool:
        """Whether this is one of its tensors."""

    @abstractmethod
    def is_float(self, tensor: Tensor) -> bool: ...

    @abstractmethod
    def is_sparse(self, tensor: Tensor) -> bool: ...

    @abstractmethod
    def run(self, job: "Job") -> Optimum:
        """The answer in the job's type and on its device, with a cost that has gradients."""

    @abstractmethod
    def has_gradient(self, tensor: Tensor) -> bool:
        """Whether one may be asked for."""

    @abstractmethod
    def is_deferred(self, tensor: Tensor) -> bool:
        """Whether it stands for numbers that are not there yet."""

    @abstractmethod
    def computed(
        self, function: Callable[..., Sequence[Array]], tensors: list[Tensor], blanks: Sequence[Array]
    ) -> list[Tensor]:
        """What a function makes of their numbers, as constants of their type, with the shapes of the `blanks`."""

    @abstractmethod
    def joined(self, parts: list[Any], like: Tensor) -> Tensor:
        """The entries of tensors, arrays and numbers, in one line."""

    @abstractmethod
    def zeros_with_slopes(self, line: Tensor, places: Any, slopes: Tensor) -> Tensor:
        """A zero for each row of `places`, whose gradient by those entries of the `line` is that row of `slopes`."""

    @abstractmethod
    def dense(self, pairs: Tensor, amounts: Tensor, shape: Shape) -> Tensor: ...

    @abstractmethod
    def sparse(self, pairs: Tensor, amounts: Tensor, shape: Shape) -> Tensor: ...


class Job:
    """A call of `solve` with named `arguments`, some of them tensors. They include a, b and costs."""

    def __init__(self, library: Library, solve: Callable[..., Found], arguments: dict[str, Any], shape: Shape) -> None:
        self._solve, self.shape, costs = solve, shape, arguments["costs"]
        self.point_shapes: list[tuple[int, ...]] = [(0,), (0,)]
        if isinstance(costs, Points):
            self._solve, self.point_shapes = partial(_on_points, solve, costs.metric), [costs.x.shape, costs.y.shape]
            arguments = {name: each for name, each in arguments.items() if name != "costs"} | {
                "x": costs.x,
                "y": costs.y,
            }
        self.tensors = {name: value for name, value in arguments.items() if library.holds(value)}
        self._others = {name: value for name, value in arguments.items() if name not in self.tensors}
        self.is_sparse = library.is_sparse(costs) if "costs" in self.tensors else hasattr(costs, "tocsr")
        # The answer has the common type of these. With none it is in the widest floats, or integers if it `is_whole`.
        self.typed_like = [
            tensor for tensor in self.tensors.values() if library.is_float(tensor) and 0 not in tensor.shape
        ]
        self.is_whole = False
        self.is_traced = False
        # What was read and what was found, once a job that is not traced has run.
        self.arrays: list[Any]
        self.result: Result

    @property
    def placed_like(self) -> str:
        """The name of the tensor on whose device the answer lies."""
        return "costs" if "costs" in self.tensors else next(iter(self.tensors))

    @property
    def most_pairs(self) -> int:
        """The pairs in use form a forest."""
        rows, columns = self.shape
        return min(rows + columns, rows * columns)

    def trace(self) -> None:
        """The tensors stand for later or several values. What else was given is fixed now, as in compiled code."""
        for name, length in zip("ab", self.shape):
            if name in self.tensors and (shape := tuple(self.tensors[name].shape)) not in [(length,), (0,)]:
                raise ValueError(f"{name} has the shape {shape}, and the costs have {length} on that side")
        self.is_traced, self._others = True, copy.deepcopy(self._others)

    def optimum(self, arrays: list[Any]) -> Optimum:
        """Solves with these in place of the tensors."""
        found = self._solve(**self._others, **dict(zip(self.tensors, arrays)))
        result, numbers = found.result, _integers if self.is_whole else nearest_floats
        if not self.is_traced:
            self.result, self.arrays = result, arrays
        return Optimum(
            numbers(result.objective),
            result.pairs,
            numbers(result.amounts),
            numbers(found.potentials),
            *found.slopes,
            np.array(found.by_mass),
            *found.by_points,
        )

    def padded(self, optimum: Optimum) -> Optimum:
        """With shapes that do not depend on the numbers. The first pair fills up, since its cost is finite."""
        lacking = self.most_pairs - len(optimum.pairs)
        filler = optimum.pairs[0] if len(optimum.pairs) else np.zeros(2, np.int64)
        pairs = np.concatenate([optimum.pairs, np.tile(filler, (lacking, 1))])
        return optimum._replace(pairs=pairs, amounts=np.pad(optimum.amounts, (0, lacking)))

    def slopes(self, optimum: Optimum) -> dict[str, Tensor]:
        """For each tensor that the cost depends on. Those of the costs are per pair in use."""
        slopes = {"a": optimum.by_a, "b": optimum.by_b, "costs": optimum.amounts, "mass": optimum.by_mass}
        slopes |= {"x": optimum.by_x, "y": optimum.by_y}
        # An empty tensor may stand for a uniform histogram.
        return {name: slopes[name] for name, each in self.tensors.items() if name in slopes and 0 not in each.shape}


def _on_points(solve: Callable[..., Found], metric: str, x: Array, y: Array, **others: Any) -> Found:
    points = Points(x, y, metric)
    found = solve(costs=points, **others)
    return found._replace(
        by_points=slopes_by_points(points, np.asarray(found.result.pairs), nearest_floats(found.result.amounts))
    )


def _integers(numbers: Any) -> Array:
    try:
        return np.asarray(numbers, np.int64)
    except OverflowError as error:
        raise OverflowError("the answer is too large for a tensor of integers; give the costs as floats") from error
