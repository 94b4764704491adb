"""What a result can tell beyond its flow."""

from collections.abc import KeysView
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias, TypedDict

from numpy.typing import NDArray

from ._help import Record

Number: TypeAlias = int | float | Fraction

# The keys are the columns of the command's `--paths`. `path` has the nodes, and `arcs` the arcs between them.
Path = TypedDict(
    "Path",
    {"from": int, "to": int, "flow": Number, "cost": Number, "path": list[int], "arcs": list[int], "arrives": Number},
)


@dataclass(frozen=True, eq=False)
class Sensitivity(metaclass=Record):
    """What small changes to a problem would do to its optimum. Each is the rate at the start of the change.

    The values are true of the problem, whichever optimal basis was found. For a matrix, those of the arcs are matrices
    too. A field can also be had by its name, as from a dict.

    Attributes:
        cost_min: Per arc, the least cost at which this flow stays optimal, or -inf.
        cost_max: Per arc, the greatest such cost, or inf.
        capacity_value: Per arc, by how much a unit more of capacity improves the objective.
        node_capacity_value: Per node, the same for its capacity; nan if it has none.
        price_up: Per node, by how much a unit more of demand raises the objective; nan if there is no way to meet it.
        price_down: Per node, by how much a unit less of demand lowers the objective; nan if there is no way.
        unique: Whether no other flow is optimal.

    >>> import clusterflow
    >>> clusterflow.assignment([[1.0, 5.0], [4.0, 2.0]]).sensitivity()["cost_max"].tolist()
    [[7.0, inf], [inf, 8.0]]
    """

    cost_min: Any
    cost_max: Any
    capacity_value: Any
    node_capacity_value: NDArray[Any]
    price_up: NDArray[Any]
    price_down: NDArray[Any]
    unique: bool

    def keys(self) -> KeysView[str]:
        """The names of the fields."""
        return vars(self).keys()

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]
