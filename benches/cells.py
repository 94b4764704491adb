"""The cells of the sweep: each kind of problem, on each shape of graph, in each kind of numbers."""

import contextlib
import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import lapcpp
import maxflow
import numpy as np
import ot
from network_peers import Array, max_flow_by_or_tools, min_cost_by_or_tools
from networks import both_ways, neighbours, table
from numpy.random import Generator
from ortools.graph.python.linear_sum_assignment import SimpleLinearSumAssignment
from scipy import optimize, sparse

import clusterflow

# A peer that cannot take wider numbers gets their ranks in their place.
PEER_BITS = 30


class Graph(NamedTuple):
    tails: Array
    heads: Array
    # If so, the problem on it is given no answer.
    is_infeasible: bool = False

    @property
    def nodes(self) -> int:
        return int(self.tails.max()) + 1


class Cell(NamedTuple):
    ours: Callable[[], clusterflow.Result]
    peers: list[Callable[[], Any]]


Numbers: TypeAlias = Callable[[Generator, int], Array]


def grid(nodes: int) -> Array:
    return both_ways(neighbours(*[math.isqrt(nodes)] * 2))


def band(nodes: int) -> Array:
    return both_ways(table(*((np.arange(nodes - gap), np.arange(gap, nodes)) for gap in range(1, 5))))


def components(nodes: int) -> Array:
    return np.hstack([grid(25) + first for first in range(0, max(25, nodes - 24), 25)])


# Each has a few arcs for each of so many nodes, but the dense one has just as many arcs on fewer nodes.
SHAPES: dict[str, Callable[[int], Graph]] = {
    "path": lambda nodes: Graph(*both_ways(neighbours(nodes))),
    "star": lambda nodes: Graph(*both_ways(table((1, np.r_[0, 2:nodes])))),
    "grid": lambda nodes: Graph(*grid(nodes)),
    "band": lambda nodes: Graph(*band(nodes)),
    "dense": lambda nodes: Graph(*np.argwhere(1 - np.eye(math.isqrt(8 * nodes))).T.copy()),
    "components": lambda nodes: Graph(*components(nodes)),
    "infeasible": lambda nodes: Graph(*grid(nodes))._replace(is_infeasible=True),
}

NUMBERS: dict[str, Numbers] = {
    "small integers": lambda rng, count: rng.integers(1, 100, count),
    "50 bits": lambda rng, count: rng.integers(1, 2**50, count),
    "float32": lambda rng, count: 1 - rng.random(count, np.float32),
    "16 orders": lambda rng, count: 10 ** rng.uniform(-8, 8, count),
    "100 orders": lambda rng, count: 10 ** rng.uniform(-50, 50, count),
    "penalties": lambda rng, count: np.where(rng.random(count) < 0.1, 1e18, 1 - rng.random(count)),
}


def ranked(numbers: Array) -> Array:
    if numbers.dtype.kind == "i" and numbers.max() < 2**PEER_BITS:
        return numbers
    return 1 + numbers.argsort().argsort()


def shortest_paths(rng: Generator, graph: Graph, numbers: Numbers) -> Cell | None:
    tails, heads, lengths = graph.tails, graph.heads, numbers(rng, len(graph.tails))
    if graph.is_infeasible:
        return None
    return Cell(
        lambda: clusterflow.shortest_paths(tails, heads, lengths, 0),
        [lambda: sparse.csgraph.dijkstra(sparse.csr_array((lengths, (tails, heads))), indices=0)],
    )


def max_flow(rng: Generator, graph: Graph, numbers: Numbers) -> Cell | None:
    """A node in twenty has an arc from the source, and as many have one to the sink."""
    if graph.is_infeasible:
        return None
    source, sink = graph.nodes, graph.nodes + 1
    fed, drained = rng.integers(graph.nodes, size=(2, 1 + graph.nodes // 20))
    tails, heads = table((graph.tails, graph.heads), (source, fed), (drained, sink))
    capacities = numbers(rng, len(tails))
    whole = ranked(capacities)

    def by_pymaxflow() -> Any:
        peer = maxflow.GraphFloat(sink + 1, len(tails))
        peer.add_nodes(sink + 1)
        peer.add_edges(tails, heads, capacities, 0 * capacities)
        peer.add_tedge(source, math.inf, 0)
        peer.add_tedge(sink, 0, math.inf)
        return peer.maxflow()

    return Cell(
        lambda: clusterflow.max_flow(tails, heads, capacities, source, sink),
        [lambda: max_flow_by_or_tools(tails, heads, whole, source, sink), by_pymaxflow],
    )


def with_supplies(tails: Array, heads: Array, costs: Array, supplies: Array, capacities: Array) -> Cell:
    whole = np.sign(costs).astype(int) * ranked(abs(costs))
    return Cell(
        lambda: clusterflow.min_cost_flow(tails, heads, costs, supplies, capacities=capacities),
        [lambda: min_cost_by_or_tools(tails, heads, capacities, whole, supplies)],
    )


def min_cost_flow(rng: Generator, graph: Graph, numbers: Numbers) -> Cell:
    """The supplies are those of some flow within the capacities."""
    tails, heads, nodes = graph.tails, graph.heads, graph.nodes
    capacities = rng.integers(1, 20, len(tails))
    flow = rng.integers(capacities + 1)
    supplies = (np.bincount(tails, flow, nodes) - np.bincount(heads, flow, nodes)).astype(int)
    if graph.is_infeasible:
        supplies[: nodes // 4] += 1
        supplies[-(nodes // 4) :] -= 1
    return with_supplies(tails, heads, numbers(rng, len(tails)), supplies, capacities)


def isotonic_regression(rng: Generator, nodes: int, numbers: Numbers) -> Cell:
    """The dual of the rising fit with the least absolute error: a free path, and a hub that trades with it."""
    points, hub, walk = np.arange(nodes), nodes, rng.normal(size=nodes).cumsum()
    values = np.sort(numbers(rng, nodes))[walk.argsort().argsort()]
    tails, heads, capacities = table((points[:-1], points[1:], nodes), (hub, points, 1), (points, hub, 1))
    return with_supplies(tails, heads, np.r_[0 * values[1:], -values, values], np.zeros(nodes + 1, int), capacities)


def with_gains(rng: Generator, graph: Graph, numbers: Numbers) -> Cell:
    """Each arc loses up to a thousandth. A loop at one node in twenty-five generates."""
    nodes, arcs = graph.nodes, len(graph.tails)
    plants = np.arange(0, nodes, 25)
    tails, heads = np.r_[graph.tails, plants], np.r_[graph.heads, plants]
    gains, costs = np.r_[1 - rng.random(arcs) / 1000, np.full(len(plants), 2)], numbers(rng, len(tails))
    capacities = np.r_[np.full(arcs, 60.0), np.full(len(plants), 5 if graph.is_infeasible else 40)]
    supplies, each = -rng.uniform(0.1, 1, nodes), np.arange(len(tails))

    def by_highs() -> Any:
        net = sparse.csr_array((np.r_[np.ones(len(each)), -gains], (np.r_[tails, heads], np.r_[each, each])))
        return optimize.linprog(whole, A_eq=net, b_eq=supplies, bounds=np.c_[0 * capacities, capacities])

    whole = ranked(costs)
    return Cell(
        lambda: clusterflow.min_cost_flow(tails, heads, costs, supplies, capacities=capacities, gains=gains), [by_highs]
    )


def sparse_assignment(rng: Generator, graph: Graph, numbers: Numbers) -> Cell:
    """Each node may keep its place or take a neighbour's. If it is infeasible, there is a place for nobody."""
    rows, columns = table((graph.tails, graph.heads), (np.arange(graph.nodes),) * 2)
    is_kept = columns != (graph.nodes - 2 if graph.is_infeasible else -1)
    costs = sparse.csr_array((numbers(rng, is_kept.sum()), (rows[is_kept], columns[is_kept])))
    pairs, whole = costs.tocoo(), ranked(costs.data)

    def by_scipy() -> None:
        with contextlib.suppress(ValueError):
            sparse.csgraph.min_weight_full_bipartite_matching(costs)

    def by_or_tools() -> None:
        peer = SimpleLinearSumAssignment()
        peer.add_arcs_with_cost(pairs.row, pairs.col, whole)
        peer.solve()

    return Cell(lambda: clusterflow.assignment(costs), [by_scipy, by_or_tools])


def square(rng: Generator, nodes: int, numbers: Numbers) -> Array:
    side = math.isqrt(32 * nodes)
    return numbers(rng, side * side).reshape(side, side)


def dense_assignment(rng: Generator, nodes: int, numbers: Numbers) -> Cell:
    costs = square(rng, nodes, numbers)
    return Cell(
        lambda: clusterflow.assignment(costs),
        [lambda: optimize.linear_sum_assignment(costs), lambda: lapcpp.lapjv(costs)],
    )


def transport(rng: Generator, nodes: int, numbers: Numbers) -> Cell:
    costs = square(rng, nodes, numbers)
    a, b = rng.dirichlet(np.ones(len(costs)), 2)
    whole = ranked(costs.ravel()).reshape(costs.shape).astype(float)
    return Cell(lambda: clusterflow.transport(a, b, costs), [lambda: ot.emd2(a, b, whole, numItermax=2**31 - 1)])


Maker: TypeAlias = Callable[[Generator, int, Numbers], Cell | None]


def on_each_shape(kind: Callable[[Generator, Graph, Numbers], Cell | None], share: float = 1) -> dict[str, Maker]:
    def on(shape: Callable[[int], Graph]) -> Maker:
        return lambda rng, nodes, numbers: kind(rng, shape(max(25, int(share * nodes))), numbers)

    return {name: on(shape) for name, shape in SHAPES.items()}


# By kind, and by shape.
KINDS: dict[str, dict[str, Maker]] = {
    "Shortest paths": on_each_shape(shortest_paths),
    "Maximum flow": on_each_shape(max_flow),
    "Minimum cost flow": on_each_shape(min_cost_flow) | {"isotonic regression": isotonic_regression},
    "Flow with gains": on_each_shape(with_gains, 1 / 4),
    "Sparse assignment": on_each_shape(sparse_assignment),
    "Dense assignment": {"dense": dense_assignment},
    "Transport": {"dense": transport},
}
