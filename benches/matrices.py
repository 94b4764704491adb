"""Problems on dense matrices and with gains, each with our call and its peers'."""

from collections.abc import Callable
from typing import Any, TypeAlias

import lap
import lapcpp
import laprust
import numpy as np
import ot
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import ndimage, optimize, sparse
from scipy.spatial.distance import cdist
from timing import Calls, Problems

import clusterflow

Array: TypeAlias = NDArray[Any]


def transport_calls(costs: Array, a: Array | None = None, b: Array | None = None) -> Calls:
    rows, columns = costs.shape
    supplies = np.ones(rows) / rows if a is None else a / a.sum()
    demands = np.ones(columns) / columns if b is None else b / b.sum()
    return {
        "ours": lambda: clusterflow.emd2(supplies, demands, costs),
        "POT": lambda: ot.emd2(supplies, demands, costs, numItermax=2**31 - 1),
    }


def assignment_calls(costs: Array) -> Calls:
    def total(solver: Callable[[Array], Any]) -> Callable[[], float]:
        return lambda: costs[solver(costs)].sum()

    calls = {"ours": total(clusterflow.linear_sum_assignment), "scipy": total(optimize.linear_sum_assignment)}
    calls["lapcpp"] = lambda: lapcpp.lapjv(costs, extend_cost=True)[0]
    calls["laprust"] = lambda: laprust.lapjv(costs, extend_cost=True)[0]
    if len(costs) == len(costs.T):
        calls["lap"] = lambda: lap.lapjv(costs)[0]
    return calls


def gains_calls(arcs: list[tuple[Any, ...]], supplies: Array, tolerance: float | None = None) -> Calls:
    """Each item of `arcs` has tails, heads, costs, capacities and gains. A loop of gain 2 is a source."""
    table = np.hstack([np.stack(np.broadcast_arrays(*item)) for item in arcs])
    (tails, heads), (costs, capacities, gains) = table[:2].astype(int), table[2:]

    def ours() -> Any:
        result = clusterflow.min_cost_flow(
            tails, heads, costs, supplies, capacities=capacities, gains=gains, tolerance=tolerance
        )
        return result.objective

    def highs() -> Any:
        shape, arc = (len(supplies), len(costs)), np.arange(len(costs))
        leaving = sparse.csr_array((np.ones(len(arc)), (tails, arc)), shape)
        net = leaving - sparse.csr_array((gains, (heads, arc)), shape)
        return optimize.linprog(costs, A_eq=net, b_eq=supplies, bounds=np.c_[np.zeros(len(arc)), capacities]).fun

    return {"ours": ours, "HiGHS": highs}


def clouds(rng: Generator, size: int, dimensions: int) -> Calls:
    sources, targets = rng.normal(0, 1, (size, dimensions)), rng.normal(1, 1, (size, dimensions))
    return transport_calls(cdist(sources, targets, "sqeuclidean"))


def plane(rng: Generator, rows: int, columns: int) -> Any:
    return cdist(rng.random((rows, 2)), rng.random((columns, 2)))


def pictures(rng: Generator, side: int, blur: float, floor: float) -> Calls:
    """Blurred noise, in which all below the floor is black."""
    noise = ndimage.gaussian_filter(rng.normal(size=(2, side, side)), (0, blur, blur))
    a, b = np.maximum(noise / noise.std() - floor, 0).reshape(2, -1)
    pixels = np.argwhere(np.ones((side, side)))
    return transport_calls(cdist(pixels, pixels, "sqeuclidean"), a, b)


def repeated_points(rng: Generator, size: int) -> Calls:
    sources, targets = rng.random((2, 30, 2))
    return transport_calls(cdist(rng.choice(sources, size), rng.choice(targets, 9 * size // 10), "sqeuclidean"))


def bells(size: int) -> Calls:
    """Two histograms on a line, whose tails are many orders below their peaks."""
    x = np.linspace(0, 1, size)
    return transport_calls(np.subtract.outer(x, x) ** 2, np.exp(-200 * (x - 0.2) ** 2), np.exp(-50 * (x - 0.6) ** 2))


def gated(rng: Generator, size: int) -> Calls:
    """Objects that have moved a little, one in twenty of them too far."""
    before = rng.random((size, 2))
    after = before + rng.normal(0, 0.01, before.shape) + (rng.random((size, 1)) < 0.05) * rng.normal(size=before.shape)
    distances = cdist(before, rng.permutation(after))
    return assignment_calls(np.where(distances < 0.04, distances, 1e6))


def reservoir(rng: Generator, hours: int, tolerance: float | None = None) -> Calls:
    """Power is bought at each hour's price, and may be kept in a store that leaks."""
    grid, store = np.arange(2 * hours).reshape(2, hours)
    price = 50 - 30 * np.cos(2 * np.pi * grid / hours) + 10 * np.cos(np.pi * grid / 12) + rng.normal(0, 3, hours)
    kept = (store[:-1], store[1:], 0, 1e5, rng.uniform(0.99998, 0.99999, hours - 1))
    arcs = [(grid, grid, price, 500, 2), (grid, store, 0.1, 50, 0.9), (store, grid, 0.1, 50, 0.9), kept]
    return gains_calls(arcs, np.r_[rng.uniform(-100, -60, hours), np.zeros(hours)], tolerance)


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


def canal(rng: Generator, fields: int) -> Calls:
    """Water is pumped in at one end, and a little seeps away between each field and the next."""
    nodes = np.arange(fields)
    reaches = (nodes[:-1], nodes[1:], rng.random(fields - 1), np.inf, rng.uniform(0.9999, 1, fields - 1))
    return gains_calls([reaches, (nodes[:1], 0, 1, np.inf, 2)], -rng.random(fields))


USUAL: dict[str, Problems] = {
    "Optimal transport": {
        "clouds in the plane": lambda rng: clouds(rng, rng.side(2000), 2),
        "clouds in many dimensions": lambda rng: clouds(rng, rng.side(2000), 64),
        "smooth pictures": lambda rng: pictures(rng, rng.side(44, 4), 5, -3),
        "repeated points": lambda rng: repeated_points(rng, rng.side(2000)),
        "many sources and few sinks": lambda rng: transport_calls(plane(rng, rng.count(30_000), 50)),
        "bells on a line": lambda rng: bells(rng.side(1000)),
    },
    "Dense assignment": {
        "uniform floats": lambda rng: assignment_calls(rng.random([rng.side(2000)] * 2)),
        "uniform integers": lambda rng: assignment_calls(rng.integers(10**6, size=[rng.side(2000)] * 2)),
        "distances": lambda rng: assignment_calls(plane(rng, rng.side(2000), rng.side(2000))),
        "many ties": lambda rng: assignment_calls(rng.integers(10, size=[rng.side(2000)] * 2)),
        "a wide matrix": lambda rng: assignment_calls(rng.normal(size=(rng.side(400), rng.side(8000)))),
        "products": lambda rng: assignment_calls(np.outer(*(rng.permutation(rng.side(700)) for _ in range(2)))),
        "gated distances": lambda rng: gated(rng, rng.side(2000)),
    },
    "Flow with gains": {
        "a store through a year": lambda rng: reservoir(rng, rng.count(8760)),
        "power lines": lambda rng: power_lines(rng, rng.side(100)),
    },
}

SLOW: Problems = {
    "An assignment of 10 by 10": lambda rng: assignment_calls(rng.random((10, 10))),
    "Gains along a canal that leaks": lambda rng: canal(rng, rng.count(5000)),
    "Gains in a store that leaks, solved exactly": lambda rng: reservoir(rng, rng.count(2000), tolerance=0),
}
