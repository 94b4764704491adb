"""Our call and its peers', for each kind of problem on a network."""

from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import maxflow
import numpy as np
from numpy.typing import NDArray
from ortools.graph.python import max_flow, min_cost_flow
from programs import SCRATCH, run_lemon
from scipy import sparse
from timing import Calls, SelfTimed

import clusterflow

Array: TypeAlias = NDArray[Any]

# LEMON is given up after this many seconds for each million arcs. The fastest peer needs a fraction of that.
PATIENCE = 12


def lemon(methods: list[str], head: str, arcs: list[Array]) -> Calls:
    """`head` and the columns of `arcs` make a DIMACS file. LEMON's time leaves out reading it."""
    path = Path(SCRATCH.name) / "problem"
    np.savetxt(path, np.transpose(arcs), "a" + " %d" * len(arcs), header=head, comments="")

    def timed(method: str) -> tuple[float, float]:
        run = run_lemon(method, path, PATIENCE * max(0.5, len(arcs[0]) / 1e6))
        return run.objective, run.seconds

    return {f"LEMON {method}": SelfTimed(partial(timed, method)) for method in methods}


def max_flow_by_or_tools(tails: Array, heads: Array, capacities: Array, source: int, sink: int) -> Any:
    peer = max_flow.SimpleMaxFlow()
    peer.add_arcs_with_capacity(tails, heads, capacities)
    peer.solve(source, sink)
    return peer.optimal_flow()


def min_cost_by_or_tools(tails: Array, heads: Array, capacities: Array, costs: Array, supplies: Array) -> Any:
    peer = min_cost_flow.SimpleMinCostFlow()
    peer.add_arcs_with_capacity_and_unit_cost(tails, heads, capacities, costs)
    peer.set_nodes_supplies(np.arange(len(supplies)), supplies)
    peer.solve()
    return peer.optimal_cost()


def max_flow_calls(arcs: Array, source: int, sink: int) -> Calls:
    """`arcs` has a row each of tails, heads and capacities."""
    tails, heads, capacities = arcs

    def ours() -> Any:
        return clusterflow.max_flow(tails, heads, capacities, source, sink).objective

    head = f"p max {arcs[:2].max() + 1} {len(tails)}\nn {source + 1} s\nn {sink + 1} t"
    calls: Calls = {"ours": ours, "OR-Tools": partial(max_flow_by_or_tools, tails, heads, capacities, source, sink)}
    return calls | lemon(["preflow"], head, [tails + 1, heads + 1, capacities])


def cut_calls(pairs: Array, weights: Array, pulls: Array) -> Calls:
    """PyMaxflow finds only the cut. A positive pull is an arc from the source, and a negative one to the sink."""
    (bright,), (dark,), source = (pulls > 0).nonzero(), (pulls < 0).nonzero(), len(pulls)
    tails = np.r_[pairs[0], pairs[1], np.full_like(bright, source), dark]
    heads = np.r_[pairs[1], pairs[0], bright, np.full_like(dark, source + 1)]
    capacities = np.r_[weights, weights, pulls[bright], -pulls[dark]]

    def ours() -> Any:
        return clusterflow.max_flow(tails, heads, capacities, source, source + 1).objective

    def by_pymaxflow() -> Any:
        graph = (maxflow.GraphFloat if weights.dtype.kind == "f" else maxflow.GraphInt)(len(pulls), len(weights))
        graph.add_grid_tedges(graph.add_nodes(len(pulls)), np.maximum(pulls, 0), np.maximum(-pulls, 0))
        graph.add_edges(*pairs, weights, weights)
        return graph.maxflow()

    return {"ours": ours, "PyMaxflow": by_pymaxflow}


def min_cost_calls(arcs: Array, supplies: Array) -> Calls:
    """`arcs` has a row each of tails, heads, capacities and costs."""
    tails, heads, capacities, costs = arcs

    def ours() -> Any:
        return clusterflow.min_cost_flow(tails, heads, costs, supplies, capacities=capacities).objective

    lines = [f"p min {len(supplies)} {len(tails)}", *(f"n {v + 1} {supplies[v]}" for v in supplies.nonzero()[0])]
    columns = [tails + 1, heads + 1, 0 * tails, capacities, costs]
    calls: Calls = {"ours": ours, "OR-Tools": partial(min_cost_by_or_tools, tails, heads, capacities, costs, supplies)}
    return calls | lemon(["simplex", "scaling"], "\n".join(lines), columns)


def sparse_assignment_calls(costs: Any) -> Calls:
    def ours() -> Any:
        return clusterflow.assignment(costs).objective

    def by_scipy() -> Any:
        return costs[sparse.csgraph.min_weight_full_bipartite_matching(costs)].sum()

    return {"ours": ours, "scipy": by_scipy}


def matching_calls(pairs: Any) -> Calls:
    """The size of the largest matching in a sparse matrix of ones."""

    def ours() -> Any:
        return clusterflow.assignment(pairs, partial=True).objective

    def by_scipy() -> Any:
        return (sparse.csgraph.maximum_bipartite_matching(pairs) >= 0).sum()

    return {"ours": ours, "scipy": by_scipy}


def path_calls(tails: Array, heads: Array, lengths: Array) -> Calls:
    def ours() -> Any:
        return clusterflow.shortest_paths(tails, heads, lengths, 0).objective

    def by_scipy() -> Any:
        return sparse.csgraph.dijkstra(sparse.csr_array((lengths, (tails, heads))), indices=0).sum()

    return {"ours": ours, "scipy": by_scipy}
