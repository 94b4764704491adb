"""networkx's functions for maximum flow and minimum cut."""

import inspect
from collections.abc import Hashable
from math import inf
from typing import Any

import networkx as nx
from networkx.algorithms import flow as methods

from .. import _networks
from .graphs import Arcs, FlowDict, Graph, all_as_kind, as_kind, is_nan, kind_of

# Each gives a maximum flow, so which one is named changes no answer.
_METHODS = (
    methods.boykov_kolmogorov,
    methods.dinitz,
    methods.edmonds_karp,
    methods.preflow_push,
    methods.shortest_augmenting_path,
)


def maximum_flow(
    flowG: Graph, _s: Hashable, _t: Hashable, capacity: Hashable = "capacity", flow_func: Any = None, **kwargs: Any
) -> tuple[Any, FlowDict]:
    solved = _MaximumFlow(flowG, _s, _t, capacity, flow_func, kwargs)
    return solved.value, solved.flow_dict()


def maximum_flow_value(
    flowG: Graph, _s: Hashable, _t: Hashable, capacity: Hashable = "capacity", flow_func: Any = None, **kwargs: Any
) -> Any:
    return _MaximumFlow(flowG, _s, _t, capacity, flow_func, kwargs).value


def minimum_cut(
    flowG: Graph, _s: Hashable, _t: Hashable, capacity: Hashable = "capacity", flow_func: Any = None, **kwargs: Any
) -> tuple[Any, tuple[set[Hashable], set[Hashable]]]:
    _refuse_cutoff(flow_func, kwargs)
    solved = _MaximumFlow(flowG, _s, _t, capacity, flow_func, kwargs)
    source_side = solved.source_side()
    return solved.value, (source_side, set(flowG) - source_side)


def minimum_cut_value(
    flowG: Graph, _s: Hashable, _t: Hashable, capacity: Hashable = "capacity", flow_func: Any = None, **kwargs: Any
) -> Any:
    _refuse_cutoff(flow_func, kwargs)
    return _MaximumFlow(flowG, _s, _t, capacity, flow_func, kwargs).value


def _refuse_cutoff(flow_func: Any, kwargs: dict[str, Any]) -> None:
    if kwargs.get("cutoff") is not None and flow_func is methods.preflow_push:
        raise nx.NetworkXError("cutoff should not be specified.")


def _require_known(flow_func: Any, kwargs: dict[str, Any]) -> None:
    if flow_func is None:
        if kwargs:
            raise nx.NetworkXError(f"a flow_func must be set for it to be passed {', '.join(kwargs)}")
        return
    if not callable(flow_func):
        raise nx.NetworkXError("flow_func has to be callable.")
    if flow_func not in _METHODS:
        raise NotImplementedError("flow_func is not one of networkx's own, and clusterflow would not call it")
    for name in kwargs:
        if name == "value_only" or name not in inspect.signature(flow_func.__wrapped__).parameters:
            raise TypeError(f"{flow_func.__name__}() got an unexpected keyword argument {name!r}")
    if (kwargs.get("global_relabel_freq") or 0) < 0:
        raise nx.NetworkXError("global_relabel_freq must be nonnegative.")


class _MaximumFlow:
    def __init__(
        self, graph: Graph, source: Hashable, sink: Hashable, capacity: Hashable, flow_func: Any, kwargs: dict[str, Any]
    ) -> None:
        _require_known(flow_func, kwargs)
        for node in (source, sink):
            if node not in graph:
                raise nx.NetworkXError(f"node {node} not in graph")
        if source == sink:
            raise nx.NetworkXError("source and sink are the same node")
        if graph.is_multigraph():
            raise nx.NetworkXError("MultiGraph and MultiDiGraph not supported (yet).")
        self.arcs = arcs = Arcs(graph)
        limits = arcs.values(capacity, inf)
        for arc, limit in enumerate(limits):
            if is_nan(limit):
                raise nx.NetworkXError(f"{arcs.name(arc)} has NaN capacity")

        # The flow enters by one more arc, as wide as the cutoff. A negative capacity counts as none.
        inlet, cutoff = len(arcs.nodes), kwargs.get("cutoff")
        limits = [max(limit, 0) for limit in [*limits, inf if cutoff is None else cutoff]]
        tails, heads = [*arcs.tails, inlet], [*arcs.heads, arcs.index[source]]
        # Nothing comes back to the source, so that what leaves it is the value.
        opened = [limit if tail == inlet or head != heads[-1] else 0 for tail, head, limit in zip(tails, heads, limits)]
        self.result = _networks.max_flow(tails, heads, opened, inlet, arcs.index[sink])
        if self.result.objective is None:
            raise nx.NetworkXUnbounded("a path of infinite capacity leads from the source to the sink")
        self.kind = kind_of(limits)
        self.value = as_kind(self.kind, self.result.objective)
        if kwargs.get("residual") is not None:
            self._record_in(kwargs["residual"])

    def flow_dict(self) -> FlowDict:
        """Of two edges between the same nodes, only one has flow."""
        flows = self.arcs.flow_dict(all_as_kind(self.kind, self.result.flow))
        for tail, onward in flows.items():
            for head, amount in onward.items():
                if amount and (back := flows[head].get(tail)):
                    both = min(amount, back)
                    onward[head], flows[head][tail] = amount - both, back - both
        return flows

    def source_side(self) -> set[Hashable]:
        nodes = self.arcs.nodes
        return {nodes[node] for node in ([] if self.result.cut is None else self.result.cut) if node < len(nodes)}

    def _record_in(self, residual: Graph) -> None:
        flows = self.flow_dict()
        for tail, head, data in residual.edges(data=True):
            data["flow"] = flows[tail].get(head, 0) - flows[head].get(tail, 0)
        residual.graph["flow_value"] = self.value
