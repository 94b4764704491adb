"""networkx's functions for maximum flow and minimum cut."""

from collections import defaultdict
from collections.abc import Hashable
from math import ceil, inf
from typing import Any

import networkx as nx
import numpy as np

from .. import _networks
from .._arrays import Array
from . import capacities, methods
from .graphs import Arcs, FlowDict, Graph
from .kinds import all_as_kind, as_kind, kind_of


def maximum_flow(
    flowG: Graph, _s: Hashable, _t: Hashable, capacity: Hashable = "capacity", flow_func: Any = None, **kwargs: Any
) -> tuple[Any, FlowDict]:
    methods.require_valid(flow_func, kwargs)
    residual = kwargs.get("residual")
    solved = _solve(flowG, _s, _t, capacity, residual, kwargs.get("cutoff"))
    return solved.value, solved.flow_dict() if residual is None else nx.flow.build_flow_dict(flowG, residual)


def maximum_flow_value(
    flowG: Graph, _s: Hashable, _t: Hashable, capacity: Hashable = "capacity", flow_func: Any = None, **kwargs: Any
) -> Any:
    methods.require_valid(flow_func, kwargs)
    return _solve(flowG, _s, _t, capacity, kwargs.get("residual"), kwargs.get("cutoff")).value


def minimum_cut(
    flowG: Graph, _s: Hashable, _t: Hashable, capacity: Hashable = "capacity", flow_func: Any = None, **kwargs: Any
) -> tuple[Any, tuple[set[Hashable], set[Hashable]]]:
    """A cutoff allows a method to stop at any value that reaches it. Only the greatest has a cut, so we go on."""
    methods.require_valid_for_cut(flow_func, kwargs)
    solved = _solve(flowG, _s, _t, capacity, kwargs.get("residual"), cutoff=None)
    sink_side = solved.sink_side()
    return solved.value, (set(flowG) - sink_side, sink_side)


def minimum_cut_value(
    flowG: Graph, _s: Hashable, _t: Hashable, capacity: Hashable = "capacity", flow_func: Any = None, **kwargs: Any
) -> Any:
    methods.require_valid_for_cut(flow_func, kwargs)
    return _solve(flowG, _s, _t, capacity, kwargs.get("residual"), cutoff=None).value


def _solve(
    graph: Graph, source: Hashable, sink: Hashable, capacity: Hashable, residual: Graph | None, cutoff: Any
) -> "_MaximumFlow":
    """A residual network is solved in the graph's place, and is given the flow."""
    for node in (source, sink):
        if node not in graph:
            raise nx.NetworkXError(f"node {node} not in graph")
    if source == sink:
        raise nx.NetworkXError("source and sink are the same node")
    if residual is None:
        arcs = Arcs(graph)
        return _MaximumFlow(arcs, capacities.of_graph(arcs, capacity), source, sink, cutoff)
    arcs = Arcs(residual)
    solved = _MaximumFlow(arcs, capacities.of_residual(arcs), source, sink, cutoff)
    _record(solved, residual)
    return solved


def _record(solved: "_MaximumFlow", residual: Graph) -> None:
    flows = solved.flow_dict()
    for tail, head, data in residual.edges(data=True):
        data["flow"] = flows[tail][head] - flows[head].get(tail, 0)
    residual.graph["flow_value"] = solved.value


class _MaximumFlow:
    def __init__(self, arcs: Arcs, limits: list[Any], source: Hashable, sink: Hashable, cutoff: Any) -> None:
        self.arcs, self.kind = arcs, kind_of(limits)
        first, last = arcs.index[source], arcs.index[sink]
        # Nothing enters the source or leaves the sink, so that the flow at either is the value.
        opened = [
            0 if head == first or tail == last else limit for tail, head, limit in zip(arcs.tails, arcs.heads, limits)
        ]
        # The flow enters by one more arc, as wide as the cutoff.
        inlet = len(arcs.nodes)
        tails, heads = [*arcs.tails, inlet], [*arcs.heads, first]
        self.result = _networks.max_flow(tails, heads, [*opened, _width(cutoff, self.kind)], inlet, last)
        if self.result.objective is None:
            raise nx.NetworkXUnbounded("a path of infinite capacity leads from the source to the sink")
        self.value = as_kind(self.kind, self.result.objective)

    def flow_dict(self) -> FlowDict:
        flows = np.array(self.result.flow)[:-1]
        _cancel_opposites(self.arcs, flows)
        return self.arcs.flow_dict(all_as_kind(self.kind, flows))

    def sink_side(self) -> set[Hashable]:
        source_side = set(np.asarray(self.result.cut).tolist())
        return {node for index, node in enumerate(self.arcs.nodes) if index not in source_side}


def _width(cutoff: Any, kind: type) -> Any:
    """The flow may exceed a cutoff, which is rounded up if it would bring in another kind of number."""
    if cutoff is None or cutoff == inf:
        return inf
    if not cutoff > 0:
        return 0
    return cutoff if kind is float or isinstance(cutoff, kind | np.integer) else ceil(cutoff)


def _cancel_opposites(arcs: Arcs, flows: Array) -> None:
    """Leaves flow between two nodes in one direction only."""
    carrying: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for arc in np.flatnonzero(flows).tolist():
        tail, head = arcs.tails[arc], arcs.heads[arc]
        opposites = carrying.get((head, tail))
        while opposites and flows[arc]:
            both = min(flows[arc], flows[opposites[-1]])
            flows[arc] -= both
            flows[opposites[-1]] -= both
            if not flows[opposites[-1]]:
                opposites.pop()
        carrying[tail, head].append(arc)
