"""From a graph to lists, and from a list of flows to networkx's dicts."""

from collections.abc import Hashable, Iterable
from typing import Any, TypeAlias

Graph: TypeAlias = Any
FlowDict: TypeAlias = dict[Hashable, dict[Hashable, Any]]


def convert_from_nx(graph: Graph, *args: object, **kwargs: object) -> Graph:
    """Each function reads the graph afresh. A copy that networkx kept would miss an attribute edited in place."""
    # networkx has just made a cache for what we return, and would warn at the next call that it may be stale.
    caches = getattr(graph, "__networkx_cache__", None) or {}
    caches.get("backends", {}).pop("clusterflow", None)
    return graph


def convert_to_nx(result: object, *, name: str | None = None) -> object:
    return result


class Arcs:
    """The edges of a graph in its own order. An undirected edge is an arc each way."""

    def __init__(self, graph: Graph) -> None:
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

    def node_name(self, node: int) -> str:
        return f"node {self.nodes[node]!r}"

    def flow_dict(self, flows: Iterable[Any]) -> FlowDict:
        remaining, adjacency = iter(flows), self.graph.adjacency()
        if self.graph.is_multigraph():
            return {
                node: {head: dict(zip(keys, remaining, strict=False)) for head, keys in neighbours.items()}
                for node, neighbours in adjacency
            }
        return {node: dict(zip(neighbours, remaining, strict=False)) for node, neighbours in adjacency}
