"""Many solves: batches, and problems that are edited."""

import os
from itertools import cycle
from typing import Any

import lapcpp
import laprust
import maxflow
import numpy as np
import ot
from network_peers import min_cost_by_or_tools
from networks import both_ways, denoising, neighbours
from numpy.random import Generator
from scipy.spatial.distance import cdist
from timing import Calls, Problems

import clusterflow


def matchings(rng: Generator, count: int, rows: int, columns: int) -> Calls:
    costs = rng.random((count, rows, columns))
    return {
        "ours": lambda: clusterflow.assignment_batch(costs).objective.sum(),
        "lapcpp": lambda: lapcpp.lapjv_batch(costs, extend_cost=True, n_threads=1)[0].sum(),
        "laprust": lambda: laprust.lapjv_batch(costs, extend_cost=True, n_threads=1)[0].sum(),
    }


def on_all_cores(rng: Generator, count: int, size: int) -> Calls:
    costs, one_core = rng.random((count, size, size)), os.sched_getaffinity(0)

    def ours() -> Any:
        os.sched_setaffinity(0, range(os.cpu_count() or 1))
        total = clusterflow.assignment_batch(costs).objective.sum()
        os.sched_setaffinity(0, one_core)
        return total

    return {"ours": ours, "our one thread": lambda: clusterflow.assignment_batch(costs, threads=1).objective.sum()}


def histograms(rng: Generator, count: int, bins: int) -> Calls:
    masses, places = rng.dirichlet(np.ones(bins), count), rng.random((bins, 3))
    costs = cdist(places, places)
    return {
        "ours": lambda: clusterflow.pairwise_transport(masses, masses, costs).sum(),
        "POT": lambda: sum(ot.emd2(a, b, costs) for a in masses for b in masses),
    }


def brush(rng: Generator, side: int) -> Calls:
    """Each call ties a patch of a picture to the source and lets it go again, with a cut after each."""
    pairs, weights, pulls = denoising(rng, side, side)
    pixels, source = np.arange(side * side), side * side
    bright, dark, strong = np.maximum(pulls, 0), np.maximum(-pulls, 0), 1000
    patch = pixels.reshape(side, side)[side // 3 :, side // 3 :][:20, :20].ravel()
    ties = [[np.full(source, source), pixels, bright], [pixels, np.full(source, source + 1), dark]]
    tails, heads, capacities = np.hstack([*ties, both_ways(pairs, weights)])
    solver = clusterflow.Solver.max_flow(tails, heads, capacities, source, source + 1)
    solver.solve()
    graph = maxflow.GraphInt(source, len(weights))
    graph.add_grid_tedges(graph.add_nodes(source), bright, dark)
    graph.add_edges(*pairs, weights, weights)
    graph.maxflow()

    def ours(more: int) -> Any:
        solver.update_arcs(patch, capacities=bright[patch] + max(more, 0))
        return solver.solve().objective

    def by_pymaxflow(more: int) -> Any:
        graph.add_grid_tedges(patch, more, 0)
        graph.mark_grid_nodes(patch)
        return graph.maxflow(reuse_trees=True)

    return {
        "ours": lambda: ours(strong) + ours(-strong),
        "PyMaxflow": lambda: by_pymaxflow(strong) + by_pymaxflow(-strong),
    }


def tolls(rng: Generator, side: int) -> Calls:
    """Each call changes the costs of ten streets. The peer has to start afresh."""
    tails, heads = both_ways(neighbours(side, side))
    capacities, costs = rng.integers(20, 60, len(tails)), rng.integers(1, 100, len(tails))
    supplies = rng.permutation(np.resize([3, -3], side * side) * (np.arange(side * side) < side * side // 2 * 2))
    solver = clusterflow.Solver.min_cost_flow(tails, heads, costs, supplies, capacities=capacities)
    solver.solve()
    edits = [(rng.choice(len(tails), 10, replace=False), rng.integers(1, 100, 10)) for _ in range(10_000)]
    our_edits, its_edits = cycle(edits), cycle(edits)

    def ours() -> Any:
        streets, prices = next(our_edits)
        solver.update_arcs(streets, costs=prices)
        return solver.solve().objective

    def by_or_tools() -> Any:
        streets, prices = next(its_edits)
        costs[streets] = prices
        return min_cost_by_or_tools(tails, heads, capacities, costs, supplies)

    return {"ours": ours, "OR-Tools": by_or_tools}


PROBLEMS: Problems = {
    "10,000 assignments of 10 by 10": lambda rng: matchings(rng, rng.count(10_000), 10, 10),
    "1,000 assignments of 50 by 50": lambda rng: matchings(rng, rng.count(1000), 50, 50),
    "The same, on all cores": lambda rng: on_all_cores(rng, rng.count(1000), 50),
    "500 assignments of 20 by 300": lambda rng: matchings(rng, rng.count(500), 20, 300),
    "All pairs of 50 histograms of 40 bins": lambda rng: histograms(rng, rng.side(50), 40),
    "A stroke and its undoing, in a picture of 400 by 400": lambda rng: brush(rng, rng.side(400)),
    "Ten new costs, in a grid of 100 by 100": lambda rng: tolls(rng, rng.side(100)),
}
