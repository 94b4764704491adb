"""Problems on sparse networks, each with our call and its peers'."""

from typing import Any

import numpy as np
from network_peers import (
    Array,
    cut_calls,
    matching_calls,
    max_flow_calls,
    min_cost_calls,
    path_calls,
    sparse_assignment_calls,
)
from numpy.random import Generator
from scipy import ndimage, sparse
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist
from timing import Calls, Problems

# A capacity that is never reached.
WIDE = 10**8


def table(*parts: tuple[Any, ...]) -> Array:
    """Each part has the columns of some arcs, of which any may be a single number."""
    return np.hstack([np.stack(np.broadcast_arrays(*part)) for part in parts]).astype(np.int64)


def neighbours(*shape: int) -> Array:
    """Each pair of cells that share a side, once."""
    cells = np.arange(np.prod(shape)).reshape(shape)
    turned = (np.moveaxis(cells, axis, 0) for axis in range(len(shape)))
    return table(*((np.sort(each[:-1].ravel()), np.sort(each[1:].ravel())) for each in turned))


def both_ways(pairs: Array, *columns: Any) -> Array:
    return table((*pairs, *columns), (*pairs[::-1], *columns))


def smooth(rng: Generator, blur: float, *shape: int) -> Any:
    field = ndimage.gaussian_filter(rng.normal(size=shape), blur).ravel()
    return field / field.std()


def cut(pairs: Array, weights: Array, pulls: Array) -> Calls:
    (bright,), (dark,), source = (pulls > 0).nonzero(), (pulls < 0).nonzero(), len(pulls)
    terminals = table((source, bright, pulls[bright]), (dark, source + 1, -pulls[dark]))
    return max_flow_calls(np.hstack([both_ways(pairs, weights), terminals]), source, source + 1)


def denoising(rng: Generator, *shape: int) -> tuple[Array, Array, Array]:
    """The pairs, weights and pulls of a cut that smooths a noisy picture."""
    pairs = neighbours(*shape)
    pulls = 20 * smooth(rng, shape[0] / 20, *shape) + rng.normal(0, 60, np.prod(shape))
    return pairs, np.full(pairs.shape[1], 70 // len(shape)), pulls.astype(int)


def gaussian_weights(rng: Generator, side: int) -> Calls:
    """The weight between two pixels falls as a Gaussian of their difference, over many orders of magnitude."""
    pairs = neighbours(side, side)
    shades = np.sign(smooth(rng, side / 20, side, side)) + rng.normal(0, 0.6, side * side)
    return cut_calls(pairs, np.exp(-18 * np.diff(shades[pairs], axis=0)[0] ** 2), 0.6 * shades)


def seeded(rng: Generator, side: int) -> Calls:
    """Only two brush strokes are tied to the terminals, and an edge in the picture is cheap to cut."""
    pairs, picture = neighbours(side, side), smooth(rng, 6, side, side) + rng.normal(0, 0.1, side * side)
    pulls = np.zeros((side, side), int)
    pulls[9 * side // 20 : 11 * side // 20, side // 4 : -side // 4] = 10**4
    pulls[:3] = pulls[-3:] = -(10**4)
    return cut(pairs, 1 + (100 * np.exp(-20 * np.diff(picture[pairs], axis=0)[0] ** 2)).astype(int), pulls.ravel())


def voxels(rng: Generator, side: int) -> Calls:
    pairs = neighbours(side, side, side)
    pulls = np.sign(smooth(rng, 4, side, side, side) + rng.normal(0, 1, side**3)).astype(int)
    return cut(pairs, np.ones_like(pairs[0]), pulls)


def layers(rng: Generator, width: int, depth: int) -> Calls:
    inner, source = np.arange(width * (depth - 1)).repeat(3), width * depth
    onward = (inner, (inner // width + 1) * width + rng.integers(width, size=len(inner)))
    ends = [(source, np.arange(width), WIDE), (source - 1 - np.arange(width), source + 1, WIDE)]
    return max_flow_calls(table((*onward, rng.integers(1, 10**4, len(inner))), *ends), source, source + 1)


def bipartite(rng: Generator, each: int) -> Calls:
    left, right = np.arange(2, 2 * each + 2).reshape(2, each)
    return max_flow_calls(table((0, left, 1), (left.repeat(4), rng.choice(right, 4 * each), 1), (right, 1, 1)), 0, 1)


def path(rng: Generator, nodes: int) -> Calls:
    return max_flow_calls(both_ways(neighbours(nodes), rng.integers(5, 1000, nodes - 1)), 0, nodes - 1)


def particles(rng: Generator, count: int) -> Calls:
    """Each has moved far less than its distance from the next, and may match itself or a near one."""
    before = rng.random((count, 2)) * np.sqrt(count)
    after = before + rng.normal(0, 0.1, before.shape)
    distances, nearest = KDTree(after).query(before, 8)
    rows = np.arange(count).repeat(8)
    return sparse_assignment_calls(sparse.csr_array((0.01 + distances.ravel() ** 2, (rows, nearest.ravel()))))


def acquaintances(rng: Generator, each: int) -> Calls:
    rows, columns = np.arange(each).repeat(4), rng.integers(each, size=4 * each)
    return matching_calls(sparse.csr_array((np.ones_like(rows), (rows, columns)), shape=(each, each)).sign())


def tracks(rng: Generator, frames: int, objects: int) -> Calls:
    """Each detection is an arc that earns, linked to the nearest of the next frames. Node 0 closes the tracks."""
    places = rng.random((objects, 2)) + rng.normal(0, 0.01, (frames, objects, 2)).cumsum(0)
    enter, leave = 1 + np.arange(2 * frames * objects).reshape(2, frames, objects)
    parts: list[tuple[Any, ...]] = [(0, enter.ravel(), 1, 500), (leave.ravel(), 0, 1, 500)]
    parts += [(enter.ravel(), leave.ravel(), 1, rng.integers(-300, 60, enter.size))]
    for frame, later in ((frame, frame + gap) for gap in (1, 2) for frame in range(frames - gap)):
        apart = cdist(places[frame], places[later])
        nearest = apart.argsort()[:, :3]
        costs = 2000 * np.take_along_axis(apart, nearest, 1).ravel() + 60 * (later - frame - 1)
        parts += [(leave[frame].repeat(3), enter[later][nearest.ravel()], 1, costs)]
    return min_cost_calls(table(*parts), np.zeros(1 + 2 * enter.size, int))


def fleet(rng: Generator, cities: int, hours: int) -> Calls:
    """Vehicles wait, drive empty to a near city, or take a paid load. The last node is the end of time."""
    apart, end = cdist(*[rng.random((cities, 2))] * 2), cities * hours
    starts = np.arange(end)

    def drives(start: Array, to: Array, capacity: Any, rate: Any) -> tuple[Any, ...]:
        way = apart[start % cities, to]
        return start, np.minimum((start // cities + 1 + (8 * way).astype(int)) * cities + to, end), capacity, rate * way

    empty = [drives(starts, near[starts % cities], 10**4, 300) for near in apart.argsort()[:, :5].T]
    pickups, goals = rng.integers(end, size=2 * end), rng.integers(cities, size=2 * end)
    loads = drives(pickups, goals, rng.integers(1, 4, 2 * end), -rng.uniform(500, 1500, 2 * end))
    return min_cost_calls(table(*empty, loads), np.r_[np.full(cities, 5), np.zeros(end - cities, int), -5 * cities])


def balanced_clusters(rng: Generator, points: int, centres: int) -> Calls:
    costs = 1000 * cdist(rng.normal(size=(points, 4)), rng.normal(size=(centres, 4)), "sqeuclidean")
    point, centre = np.indices(costs.shape).reshape(2, -1)
    supplies = np.r_[np.ones(points, int), -np.bincount(np.arange(points) % centres, minlength=centres)]
    return min_cost_calls(table((point, points + centre, 1, costs.ravel())), supplies)


def residues(rng: Generator, side: int) -> Calls:
    pairs, count = neighbours(side, side), side * side // 20
    supplies = rng.permutation(np.repeat([1, -1, 0], [count, count, side * side - 2 * count]))
    return min_cost_calls(both_ways(pairs, WIDE, rng.integers(1, 100, pairs.shape[1])), supplies)


def moving_earth(rng: Generator, side: int) -> Calls:
    def picture() -> Any:
        shades = np.exp(smooth(rng, 1, side, side)) * rng.uniform(0, 2, side * side)
        return rng.multinomial(WIDE, shades / shades.sum())

    calls = min_cost_calls(both_ways(neighbours(side, side), WIDE, 1), picture() - picture())
    # It takes ten times as long as LEMON here, and cannot be given up.
    del calls["OR-Tools"]
    return calls


def isotonic_regression(rng: Generator, count: int) -> Calls:
    """The dual of the rising fit to a random walk, with the least absolute error."""
    points, values = np.arange(count), rng.integers(-100, 101, count).cumsum()
    arcs = table((points[:-1], points[1:], count, 0), (count, points, 1, -values), (points, count, 1, values))
    return min_cost_calls(arcs, np.zeros(count + 1, int))


def far_pairs(rng: Generator, count: int) -> Calls:
    rows, columns = np.arange(count).repeat(8), rng.integers(count, size=8 * count)
    columns[::8] = rng.permutation(count)
    return sparse_assignment_calls(sparse.csr_array((rng.integers(1, 10**6, len(rows)) / 1, (rows, columns))))


def tilted(rng: Generator, pairs: Array, tilt: int) -> Calls:
    """Each cost has a difference of potentials added, which are up to `tilt` times as large."""
    nodes, count = pairs.max() + 1, pairs.shape[1]
    tail_heights, head_heights = rng.integers(1 + tilt * 10**4, size=nodes)[pairs]
    costs = rng.integers(1, 10**4, count) + tail_heights - head_heights
    supplies = rng.permutation(np.repeat([700, -700, 0], [nodes // 160, nodes // 160, nodes - 2 * (nodes // 160)]))
    return min_cost_calls(table((*pairs, rng.integers(500, 2000, count), costs)), supplies)


def shuffles(rng: Generator, nodes: int) -> Array:
    """Eight arcs leave each node, and eight enter it."""
    return table(*((np.arange(nodes), rng.permutation(nodes)) for _ in range(8)))


def streets(rng: Generator, *shape: int) -> Calls:
    tails, heads = both_ways(neighbours(*shape))
    return path_calls(tails, heads, rng.uniform(1, 1000, len(tails)))


USUAL: dict[str, Problems] = {
    "Flows of least cost in applications": {
        "tracks in a video": lambda rng: tracks(rng, rng.count(1000), 60),
        "a fleet's schedule": lambda rng: fleet(rng, 100, rng.count(300)),
        "clusters of equal size": lambda rng: balanced_clusters(rng, rng.count(30_000), 20),
        "residues on a grid": lambda rng: residues(rng, rng.side(300)),
        "moving a noisy picture": lambda rng: moving_earth(rng, rng.side(200)),
        "isotonic regression": lambda rng: isotonic_regression(rng, rng.count(20_000)),
    },
    "Maximum flow": {
        "a noisy picture": lambda rng: cut(*denoising(rng, *[rng.side(400)] * 2)),
        "a picture with brush strokes": lambda rng: seeded(rng, rng.side(400)),
        "unit voxels": lambda rng: voxels(rng, rng.side(48, 3)),
        "many thin layers": lambda rng: layers(rng, 100, rng.count(1000)),
        "a matching": lambda rng: bipartite(rng, rng.count(100_000)),
    },
    "Shortest paths": {
        "a square of streets": lambda rng: streets(rng, *[rng.side(700)] * 2),
        "a cube of streets": lambda rng: streets(rng, *[rng.side(60, 3)] * 3),
    },
    "Sparse assignment": {
        "pairs at random": lambda rng: far_pairs(rng, rng.count(10_000)),
        "particles that barely moved": lambda rng: particles(rng, rng.count(30_000)),
        "a largest matching": lambda rng: acquaintances(rng, rng.count(100_000)),
    },
}

SLOW: Problems = {
    "Maximum flow along one path": lambda rng: path(rng, rng.count(100_000)),
    "Shortest paths along one long road": lambda rng: streets(rng, rng.count(50_000)),
    "A cut in a picture, with equal weights": lambda rng: cut_calls(*denoising(rng, *[rng.side(400)] * 2)),
    "A cut in a picture, with Gaussian weights": lambda rng: gaussian_weights(rng, rng.side(200)),
}

TILTED: Problems = {
    "A random graph, with no tilt": lambda rng: tilted(rng, shuffles(rng, rng.count(2**15)), 0),
    "A random graph, tilted": lambda rng: tilted(rng, shuffles(rng, rng.count(2**15)), 1000),
    "A grid, with no tilt": lambda rng: tilted(rng, both_ways(neighbours(*[rng.side(200)] * 2)), 0),
    "A grid, tilted": lambda rng: tilted(rng, both_ways(neighbours(*[rng.side(200)] * 2)), 1000),
}
