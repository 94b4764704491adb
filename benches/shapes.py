"""The problems of `floats.py`, each with our call and its peers'."""

from collections.abc import Callable
from typing import Any, TypeAlias

import lap
import numpy as np
import ot
from numpy.random import Generator
from numpy.typing import DTypeLike, NDArray
from scipy import ndimage, optimize, sparse
from scipy.spatial.distance import cdist
from timing import Calls, Groups

import clusterflow

Array: TypeAlias = NDArray[Any]


def transport_calls(costs: Array, a: Array | None = None, b: Array | None = None, threads: int = 1) -> Calls:
    rows, columns = costs.shape
    supplies = np.ones(rows) / rows if a is None else a / a.sum()
    demands = np.ones(columns) / columns if b is None else b / b.sum()
    return {
        "ours": lambda: clusterflow.emd2(supplies, demands, costs, numThreads=threads),
        "POT": lambda: ot.emd2(supplies, demands, costs, numItermax=2**31 - 1),
    }


def assignment_calls(costs: Array) -> Calls:
    def total(solver: Callable[[Array], Any]) -> Callable[[], float]:
        return lambda: costs[solver(costs)].sum()

    calls = {"ours": total(clusterflow.linear_sum_assignment), "scipy": total(optimize.linear_sum_assignment)}
    if len(costs) == len(costs.T):
        calls["lap"] = lambda: lap.lapjv(costs)[0]
    return calls


def gains_calls(arcs: list[tuple[Any, ...]], supplies: Array) -> Calls:
    """Each item of `arcs` has tails, heads, costs, capacities and gains. A loop of gain 2 is a source."""
    table = np.hstack([np.stack(np.broadcast_arrays(*item)) for item in arcs])
    (tails, heads), (costs, capacities, gains) = table[:2].astype(int), table[2:]

    def ours() -> Any:
        return clusterflow.min_cost_flow(tails, heads, costs, supplies, capacities=capacities, gains=gains).objective

    def highs() -> Any:
        shape, arc = (len(supplies), len(costs)), np.arange(len(costs))
        leaving = sparse.csr_array((np.ones(len(arc)), (tails, arc)), shape)
        net = leaving - sparse.csr_array((gains, (heads, arc)), shape)
        return optimize.linprog(costs, A_eq=net, b_eq=supplies, bounds=np.c_[0 * capacities, capacities]).fun

    return {"ours": ours, "HiGHS": highs}


def gaussian_clouds(rng: Generator, size: int, dimensions: int, dtype: DTypeLike = float) -> Array:
    """Squared distances between two clouds, made a band at a time so that no larger array is."""
    sources, targets = rng.normal(0, 1, (size, dimensions)), rng.normal(1, 1, (size, dimensions))
    costs = np.empty((size, size), dtype)
    for first in range(0, size, 50):
        costs[first : first + 50] = cdist(sources[first : first + 50], targets, "sqeuclidean")
    return costs


def plane(rng: Generator, rows: int, columns: int) -> Any:
    return cdist(rng.random((rows, 2)), rng.random((columns, 2)))


def pictures(rng: Generator, side: int, blur: float, floor: float) -> Calls:
    """Blurred noise, in which all below the floor is black."""
    noise = ndimage.gaussian_filter(rng.normal(size=(2, side, side)), (0, blur, blur))
    a, b = np.maximum(noise / noise.std() - floor, 0).reshape(2, -1)
    pixels = np.argwhere(np.ones((side, side)))
    return transport_calls(cdist(pixels, pixels, "sqeuclidean"), a, b)


def repeated_points(rng: Generator) -> Calls:
    sources, targets = rng.random((2, 30, 2))
    return transport_calls(cdist(rng.choice(sources, 2000), rng.choice(targets, 1800), "sqeuclidean"))


def bells(_: Generator) -> Calls:
    """Two histograms on a line, whose tails are many orders below their peaks."""
    x = np.linspace(0, 1, 1000)
    return transport_calls(np.subtract.outer(x, x) ** 2, np.exp(-200 * (x - 0.2) ** 2), np.exp(-50 * (x - 0.6) ** 2))


def gated(rng: Generator) -> Calls:
    """Objects that have moved a little, one in twenty of them too far."""
    before = rng.random((2000, 2))
    after = before + rng.normal(0, 0.01, before.shape) + (rng.random((2000, 1)) < 0.05) * rng.normal(size=before.shape)
    distances = cdist(before, rng.permutation(after))
    return assignment_calls(np.where(distances < 0.04, distances, 1e6))


def reservoir(rng: Generator, hours: int) -> Calls:
    """Power is bought at each hour's price, and may be kept in a store that leaks."""
    grid, store = np.arange(2 * hours).reshape(2, hours)
    price = 50 - 30 * np.cos(2 * np.pi * grid / hours) + 10 * np.cos(np.pi * grid / 12) + rng.normal(0, 3, hours)
    kept = (store[:-1], store[1:], 0, 1e5, rng.uniform(0.99998, 0.99999, hours - 1))
    arcs = [(grid, grid, price, 500, 2), (grid, store, 0.1, 50, 0.9), (store, grid, 0.1, 50, 0.9), kept]
    return gains_calls(arcs, np.r_[rng.uniform(-100, -60, hours), np.zeros(hours)])


def power_lines(rng: Generator, side: int) -> Calls:
    nodes = np.arange(side * side).reshape(side, side)
    near, far = np.r_[nodes[:-1].flat, nodes[:, :-1].flat], np.r_[nodes[1:].flat, nodes[:, 1:].flat]
    lines = [
        (*ends, *rng.uniform([0.1, 100, 0.97], [1, 400, 1], (len(near), 3)).T) for ends in [(near, far), (far, near)]
    ]
    plants = rng.permutation(nodes.size)[: nodes.size // 50]
    return gains_calls(
        [*lines, (plants, plants, rng.uniform(20, 80, len(plants)), 400, 2)], -2 * rng.random(nodes.size)
    )


GROUPS: Groups = {
    "transport": {
        "clouds, 2 dimensions": lambda rng: transport_calls(gaussian_clouds(rng, 2000, 2)),
        "clouds, 64 dimensions": lambda rng: transport_calls(gaussian_clouds(rng, 2000, 64)),
        "smooth pictures": lambda rng: pictures(rng, 44, 5, -3),
        "noisy, half-black pictures": lambda rng: pictures(rng, 64, 1, 0),
        "repeated points": repeated_points,
        "no geometry": lambda rng: transport_calls(rng.random((2000, 2000)), *rng.random((2, 2000))),
        "30,000 by 50": lambda rng: transport_calls(plane(rng, 30_000, 50)),
        "bells on a line": bells,
    },
    "assignment": {
        "uniform floats": lambda rng: assignment_calls(rng.random((2000, 2000))),
        "uniform integers": lambda rng: assignment_calls(rng.integers(10**6, size=(2000, 2000))),
        "distances": lambda rng: assignment_calls(plane(rng, 2000, 2000)),
        "distances, 2,000 by 2,200": lambda rng: assignment_calls(plane(rng, 2000, 2200)),
        "ten values": lambda rng: assignment_calls(rng.integers(10, size=(2000, 2000))),
        "400 by 8,000": lambda rng: assignment_calls(rng.normal(size=(400, 8000))),
        "8,000 by 400": lambda rng: assignment_calls(rng.normal(size=(8000, 400))),
        "products": lambda rng: assignment_calls(np.multiply.outer(rng.permutation(700), rng.permutation(700))),
        "gated": gated,
        "negative, 30 orders": lambda rng: assignment_calls(-(10 ** rng.uniform(-15, 15, (2000, 2000)))),
    },
    "small": {
        "assignment, 10 by 10": lambda rng: assignment_calls(rng.random((10, 10))),
        "assignment, 30 by 30": lambda rng: assignment_calls(rng.random((30, 30))),
        "assignment, 200 by 200": lambda rng: assignment_calls(plane(rng, 200, 200)),
        "clouds of 50": lambda rng: transport_calls(gaussian_clouds(rng, 50, 2)),
        "weighted clouds of 50": lambda rng: transport_calls(gaussian_clouds(rng, 50, 2), *rng.random((2, 50))),
        "weighted clouds of 300": lambda rng: transport_calls(gaussian_clouds(rng, 300, 2), *rng.random((2, 300))),
    },
    "gains": {
        "a store, 8,760 hours": lambda rng: reservoir(rng, 8760),
        "power lines, 100 by 100": lambda rng: power_lines(rng, 100),
    },
}
