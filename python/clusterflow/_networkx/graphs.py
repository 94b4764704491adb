"""From a graph to lists, and from an answer to networkx's numbers and dicts."""

from collections.abc import Hashable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

Graph: TypeAlias = Any
FlowDict: TypeAlias = dict[Hashable, dict[Hashable, Any]]


def convert_from_nx(graph: Graph, *args: object, **kwargs: object) -> Graph:
    """Each function reads the graph afresh. A copy that networkx kept would miss an attribute edited in place."""
    return graph


def convert_to_nx(result: object, *, name: str | None = None) -> object:
    return result


class Arcs:
    """The edges of a graph in its own order. An undirected edge is an arc each way."""

    def __init__(self, graph: Graph) -> None:
        # networkx would warn at the next call that what it kept may be stale.
        (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("clusterflow", None)
        self.graph = graph
        self.nodes: list[Hashable] = list(graph)
        self.index = {node: index for index, node in enumerate(self.nodes)}
        self.tails: list[int] = []
        self.heads: list[int] = []
        self.attributes: list[dict[Hashable, Any]] = []
        is_multigraph, index = graph.is_multigraph(), self.index
        for node, neighbours in graph.adjacency():
            if is_multigraph:
                self.heads += [index[head] for head, parallel in neighbours.items() for _ in parallel]
                self.attributes += [data for parallel in neighbours.values() for data in parallel.values()]
            else:
                self.heads += [index[head] for head in neighbours]
                self.attributes += neighbours.values()
            self.tails += [index[node]] * (len(self.heads) - len(self.tails))

    def values(self, attribute: Hashable, default: float) -> list[Any]:
        return [data.get(attribute, default) for data in self.attributes]

    def name(self, arc: int) -> str:
        return f"edge {(self.nodes[self.tails[arc]], self.nodes[self.heads[arc]])!r}"

    def flow_dict(self, flows: Iterable[Any]) -> FlowDict:
        remaining, adjacency = iter(flows), self.graph.adjacency()
        if self.graph.is_multigraph():
            return {
                node: {head: dict(zip(keys, remaining, strict=False)) for head, keys in neighbours.items()}
                for node, neighbours in adjacency
            }
        return {node: dict(zip(neighbours, remaining, strict=False)) for node, neighbours in adjacency}


def kind_of(*lists: list[Any]) -> type:
    """The type that arithmetic on these numbers would give. Infinity does not count."""
    types = {type(value) for values in lists for value in values if value != np.inf}
    for kind, members in [(float, (float, np.floating)), (Decimal, Decimal), (Fraction, Fraction)]:
        if any(issubclass(each, members) for each in types):  # type: ignore[arg-type]
            return kind
    return int


def as_kind(kind: type, number: Any) -> Any:
    if kind is Decimal:
        exact = Fraction(number)
        return Decimal(exact.numerator) / exact.denominator
    return number if kind is Fraction and not isinstance(number, float) else kind(number)


def all_as_kind(kind: type, numbers: Any) -> list[Any]:
    listed: list[Any] = numbers.tolist()
    is_so_already = numbers.dtype == {int: np.int64, float: np.float64}.get(kind, np.void)
    return listed if is_so_already else [as_kind(kind, number) for number in listed]


def is_nan(value: Any) -> bool:
    """`math.isnan` would overflow on a large integer."""
    return bool(value != value)  # noqa: PLR0124


def is_finite(value: Any) -> bool:
    return not is_nan(value) and abs(value) != np.inf


def negated(value: Any) -> Any:
    """A minus sign would wrap numpy's integers, and round a Decimal."""
    if isinstance(value, Decimal):
        return value.copy_negate()
    return -int(value) if isinstance(value, np.integer | np.bool_) else -value
