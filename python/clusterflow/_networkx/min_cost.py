"""networkx's functions for minimum cost flow."""

from collections.abc import Hashable
from math import inf
from typing import Any

import networkx as nx
import numpy as np

from .. import _networks
from .._result import Result
from .graphs import Arcs, FlowDict, Graph
from .kinds import all_as_kind, as_kind, is_finite, is_nan, kind_of, negated, require_known
from .max_flow import maximum_flow_value

# A message names at most this many nodes or edges.
_LISTED = 10


def network_simplex(
    G: Graph, demand: Hashable = "demand", capacity: Hashable = "capacity", weight: Hashable = "weight"
) -> tuple[Any, FlowDict]:
    return _Network(_directed(G), demand, capacity, weight).solve()


def min_cost_flow(
    G: Graph, demand: Hashable = "demand", capacity: Hashable = "capacity", weight: Hashable = "weight"
) -> FlowDict:
    return network_simplex(G, demand, capacity, weight)[1]


def min_cost_flow_cost(
    G: Graph, demand: Hashable = "demand", capacity: Hashable = "capacity", weight: Hashable = "weight"
) -> Any:
    return network_simplex(G, demand, capacity, weight)[0]


def capacity_scaling(
    G: Graph,
    demand: Hashable = "demand",
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
    heap: object = None,
) -> tuple[Any, FlowDict]:
    """The heap only tunes networkx's own method, which refuses in another way and order than its simplex."""
    network = _Network(_directed(G), demand, capacity, weight)
    if not network.demands:
        return 0, {}
    network.require_known_numbers()
    # This method never uses an edge of infinite weight, or one whose capacity is negative or NaN.
    for arc, (limit, cost) in enumerate(zip(network.capacities, network.weights, strict=True)):
        if not limit > 0 or cost == inf:
            network.capacities[arc] = network.weights[arc] = 0
    if any(abs(amount) == inf for amount in network.demands + network.weights):
        raise nx.NetworkXUnfeasible("a demand or a weight is infinite")
    try:
        return network.solve()
    except nx.NetworkXUnfeasible:
        # A negative cycle outranks a cut.
        if sum(network.demands) == 0:
            network.demands = [0] * len(network.demands)
            network.solve()
        raise


def max_flow_min_cost(
    G: Graph, s: Hashable, t: Hashable, capacity: Hashable = "capacity", weight: Hashable = "weight"
) -> FlowDict:
    value = maximum_flow_value(G, s, t, capacity)
    network = _Network(G, "demand", capacity, weight)
    network.demands[network.arcs.index[s]], network.demands[network.arcs.index[t]] = negated(value), value
    return network.solve()[1]


def _directed(graph: Graph) -> Graph:
    if not graph.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for undirected type")
    return graph


class _Network:
    def __init__(self, graph: Graph, demand: Hashable, capacity: Hashable, weight: Hashable) -> None:
        self.arcs = Arcs(graph)
        self.demands = [data.get(demand, 0) for _, data in graph.nodes(data=True)]
        self.capacities, self.weights = self.arcs.values(capacity, inf), self.arcs.values(weight, 0)
        # networkx does not read the weight of an edge with no capacity, unless it is a loop.
        for arc, limit in enumerate(self.capacities):
            if limit == 0 and self.arcs.tails[arc] != self.arcs.heads[arc]:
                self.weights[arc] = 0

    def require_known_numbers(self) -> None:
        require_known("demand", self.demands, self.arcs.node_name)
        require_known("capacity", self.capacities, self.arcs.name)
        require_known("weight", self.weights, self.arcs.name)

    def solve(self) -> tuple[Any, FlowDict]:
        if not self.demands:
            raise nx.NetworkXError("graph has no nodes")
        result = self._result(None)
        if result.multipliers is not None:
            names = _listed([repr(self.arcs.nodes[node]) for node in np.flatnonzero(result.multipliers)])
            raise nx.NetworkXUnfeasible(self._why_unfeasible(result, names))
        if result.ray is not None:
            names = _listed([self.arcs.name(int(arc)) for arc in np.flatnonzero(result.ray)])
            raise nx.NetworkXUnbounded(f"negative cycle with infinite capacity found: {names}")

        amounts = kind_of(self.demands, self.capacities)
        costs = kind_of([amounts(0)], self.weights)
        # Weights that are floats must not round flows that are not.
        if costs is float and amounts is not float and (amounts is not int or abs(result.flow).max(initial=0) >= 2**53):
            exact = self._result(0)
            result = result if exact.objective is None else exact
        return as_kind(costs, result.objective), self.arcs.flow_dict(all_as_kind(amounts, result.flow))

    def _result(self, tolerance: float | None) -> Result:
        arcs = self.arcs
        try:
            supplies = [negated(demand) for demand in self.demands]
            return _networks.min_cost_flow(
                arcs.tails, arcs.heads, self.weights, supplies, capacities=self.capacities, tolerance=tolerance
            )
        except (TypeError, ValueError) as error:
            self.require_known_numbers()
            raise self._refusal() or error from None

    def _refusal(self) -> Any:
        """What networkx raises for the first number that cannot be used."""
        for node, demand in zip(self.arcs.nodes, self.demands, strict=True):
            if not is_finite(demand):
                return nx.NetworkXError(f"node {node!r} has {_not_finite(demand)} demand")
        for arc, (weight, limit) in enumerate(zip(self.weights, self.capacities, strict=True)):
            if not is_finite(weight):
                return nx.NetworkXError(f"{self.arcs.name(arc)} has {_not_finite(weight)} weight")
            if is_nan(limit):
                return nx.NetworkXError(f"{self.arcs.name(arc)} has NaN capacity")
        for arc, limit in enumerate(self.capacities):
            if limit < 0:
                return nx.NetworkXUnfeasible(f"{self.arcs.name(arc)} has negative capacity")
        return None

    def _why_unfeasible(self, result: Result, names: str) -> str:
        if np.all(result.multipliers):
            return f"total node demand is not zero: it is off by {result.shortfall}"
        return f"no flow satisfies all node demands: the edges into or out of {names} are short by {result.shortfall}"


def _not_finite(value: Any) -> str:
    return "NaN" if is_nan(value) else "infinite"


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return ", ".join(names[:_LISTED]) + more
