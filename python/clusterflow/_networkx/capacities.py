"""The capacities of a maximum flow, as networkx reads them. Each is positive, or else 0."""

from collections.abc import Callable, Hashable
from math import inf
from typing import Any

from .graphs import Arcs
from .kinds import require_known


def of_graph(arcs: Arcs, capacity: Hashable) -> list[Any]:
    """`capacity` names an attribute, or is a function. A loop, None, NaN and a negative number all count as 0."""
    given = _computed(arcs, capacity) if callable(capacity) else arcs.values(capacity, inf)
    limits = [0 if tail == head or limit is None else limit for tail, head, limit in zip(arcs.tails, arcs.heads, given)]
    require_known("capacity", limits, arcs.name)
    return [max(0, limit) for limit in limits]


def of_residual(arcs: Arcs) -> list[Any]:
    """A residual network has a large number in place of infinity."""
    unlimited = arcs.graph.graph["inf"]
    return [inf if limit == unlimited else limit for limit in of_graph(arcs, "capacity")]


def _computed(arcs: Arcs, capacity: Callable[..., Any]) -> list[Any]:
    """The function is asked once for each edge that is no loop, with its ends in the order of `G.edges`."""
    is_directed, nodes = arcs.graph.is_directed(), arcs.nodes
    limits = []
    # The two arcs of an undirected edge share one dict of attributes.
    asked: dict[tuple[int, int, int], Any] = {}
    for tail, head, data in zip(arcs.tails, arcs.heads, arcs.attributes, strict=True):
        if tail == head:
            limit = 0
        elif is_directed:
            limit = capacity(nodes[tail], nodes[head], data)
        elif (head, tail, id(data)) in asked:
            limit = asked[head, tail, id(data)]
        else:
            limit = asked[tail, head, id(data)] = capacity(nodes[tail], nodes[head], data)
        limits.append(limit)
    return limits
