"""The calls that are left to networkx. Each function gives True, or the reason why not."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeAlias

import networkx as nx

from . import max_flow, methods, min_cost
from .graphs import Graph

Decision: TypeAlias = Literal[True] | str

# networkx is as quick on a graph with fewer edges than this, since a solve of ours has a fixed cost.
_FEWEST_EDGES = 50
# Its simplex is quicker than its other methods.
_FEWEST_EDGES_FOR_SIMPLEX = 200
_SIMPLEX = ("network_simplex", "min_cost_flow", "min_cost_flow_cost")

_FUNCTIONS: dict[str, Callable[..., Any]] = vars(max_flow) | vars(min_cost)


def can_run(name: str, args: Sequence[Any], kwargs: dict[str, Any]) -> Decision:
    """Declines what we do not implement, even if the call names us."""
    parameters = _parameters(name)
    if len(args) > len(parameters):
        return "it has more arguments than clusterflow knows"
    given = dict(zip(parameters, args)) | kwargs
    unknown = [argument for argument in kwargs if argument not in parameters]
    if "flow_func" in parameters:
        if methods.is_foreign(given.get("flow_func")):
            return "flow_func is not one of networkx's own"
        unknown = methods.unknown_options(given.get("flow_func"), unknown)
    elif any(callable(given.get(attribute)) for attribute in ("demand", "capacity", "weight")):
        return "for a minimum cost flow, clusterflow reads only attributes, and no functions"
    return f"clusterflow does not know the argument {unknown[0]}" if unknown else True


def should_run(name: str, args: Sequence[Any], kwargs: dict[str, Any]) -> Decision:
    """Declines what networkx does as quickly, unless the call names us."""
    parameters = _parameters(name)
    given = dict(zip(parameters, args)) | kwargs
    graph = given[parameters[0]]
    if graph.is_multigraph() and ("flow_func" in parameters or name == "max_flow_min_cost"):
        # networkx would refuse it.
        return True
    if given.get("residual") is not None:
        return "networkx need not read a residual network that it is given, and clusterflow would"
    if given.get("heap", nx.utils.BinaryHeap) not in (nx.utils.BinaryHeap, nx.utils.PairingHeap):
        return "clusterflow would not use the heap"
    fewest = _FEWEST_EDGES_FOR_SIMPLEX if name in _SIMPLEX else _FEWEST_EDGES
    return True if _has_edges(graph, fewest) else "the graph is tiny"


def _parameters(name: str) -> tuple[str, ...]:
    """`inspect` would take longer than a small solve."""
    code = _FUNCTIONS[name].__code__
    return code.co_varnames[: code.co_argcount]


def _has_edges(graph: Graph, count: int) -> bool:
    """Stops counting at that many."""
    for _, neighbours in graph.adjacency():
        count -= len(neighbours)
        if count <= 0:
            return True
    return False
