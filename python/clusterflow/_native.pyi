from typing import Any, final

import numpy as np
from numpy.typing import NDArray

from ._analysis import Path
from ._arrays import Array, Costs, Pattern
from ._checking import Stated
from ._inputs import Input
from ._matrices import Masses, Terms
from ._options import Options
from ._result import Indices, Start

__all__ = [
    "MAX_ARCS",
    "MAX_NODES",
    "VERSION",
    "Basis",
    "Points",
    "Problem",
    "assignment",
    "matching",
    "matrix_assignment",
    "matrix_transport",
    "max_flow",
    "min_cost_flow",
    "read",
    "shortest_paths",
    "transport",
]

MAX_ARCS: int
MAX_NODES: int
VERSION: str

@final
class Basis:
    def __new__(cls, json: bytes) -> Basis: ...
    def __reduce__(self) -> tuple[type[Basis], tuple[bytes]]: ...

@final
class Points:
    def __new__(cls, x: NDArray[np.float64], y: NDArray[np.float64], metric: str, is_whole: bool) -> Points: ...
    def matrix(self) -> NDArray[np.float64]: ...

@final
class Problem:
    def solve(self, given: Options) -> dict[str, Any]: ...
    def sensitivity(self, flow: tuple[Array, Indices | None], given: Options) -> dict[str, Any]: ...
    def paths(self, flow: tuple[Array, Indices | None], given: Options) -> list[Path]: ...
    def diagnosis(self, given: Options) -> list[str]: ...
    def check(self, answer: Stated | str | bytes, tolerance: float, decimals: bool) -> dict[str, Any]: ...
    def has_floats(self) -> bool: ...
    def size(self) -> tuple[int, int]: ...
    def warnings(self) -> list[str]: ...
    def reading(self) -> list[str]: ...
    def names(self) -> list[str]: ...
    def ends(self) -> list[NDArray[np.int64]]: ...

def min_cost_flow(
    ends: tuple[Array, Array],
    costs: Array,
    supplies: Array | None,
    optional: tuple[Array | None, Array | None, Array | None],
    node_limits: tuple[Array | None, Array] | None,
    balance: str,
    decimals: bool,
) -> Problem: ...
def max_flow(
    ends: tuple[Array, Array],
    capacities: Array,
    source: Array,
    sink: Array,
    node_limits: tuple[Array | None, Array] | None,
    decimals: bool,
) -> Problem: ...
def shortest_paths(ends: tuple[Array, Array], lengths: Array, source: Array, decimals: bool) -> Problem: ...
def transport(masses: Masses, costs: Costs, decimals: bool) -> Problem: ...
def assignment(costs: Costs, terms: Terms, decimals: bool) -> Problem: ...
def matrix_transport(
    masses: Masses, costs: Array | Points, pattern: Pattern | None, given: Options, start: Start | None
) -> dict[str, Any]: ...
def matrix_assignment(
    costs: Array | Points, pattern: Pattern | None, terms: Terms, given: Options, start: Start | None
) -> dict[str, Any] | None: ...
def matching(costs: object, maximize: bool) -> tuple[Indices, Indices] | None: ...
def read(files: list[Input], nodes: list[Input], reading: dict[str, Any]) -> tuple[Problem, list[bytes]]: ...
