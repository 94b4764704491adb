"""Times the Python package on large networks, beside OR-Tools, LEMON, scipy and PyMaxflow.

It needs those, g++ and Linux. Each side is timed on one core, from its call to its answer.
"""

import os
from typing import Any

import numpy as np
from network_peers import (
    Array,
    matching_calls,
    max_flow_calls,
    min_cost_calls,
    path_calls,
    pymaxflow_call,
    shipping_calls,
)
from numpy.random import Generator
from scipy import ndimage, sparse
from scipy.spatial.distance import cdist
from timing import Calls, Groups, parser_for, print_tables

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


def cut(pairs: Array, weights: Array, pulls: Array, by_pymaxflow: bool = False) -> Calls:
    (bright,), (dark,), source = (pulls > 0).nonzero(), (pulls < 0).nonzero(), len(pulls)
    terminals = table((source, bright, pulls[bright]), (dark, source + 1, -pulls[dark]))
    calls = max_flow_calls(np.hstack([both_ways(pairs, weights), terminals]), source, source + 1)
    return {"ours": calls["ours"]} | pymaxflow_call(pairs, weights, pulls) if by_pymaxflow else calls


def denoising(rng: Generator, *shape: int, by_pymaxflow: bool = False) -> Calls:
    pairs = neighbours(*shape)
    pulls = 20 * smooth(rng, shape[0] / 20, *shape) + rng.normal(0, 60, np.prod(shape))
    return cut(pairs, np.full(pairs.shape[1], 70 // len(shape)), pulls.astype(int), by_pymaxflow)


def seeded(rng: Generator, side: int) -> Calls:
    """Only two brush strokes are tied to the terminals, and an edge in the picture is cheap to cut."""
    pairs, picture = neighbours(side, side), smooth(rng, 6, side, side) + rng.normal(0, 0.1, side * side)
    pulls = np.zeros((side, side), int)
    pulls[side // 2 - 20 : side // 2 + 20, side // 4 : -side // 4], pulls[:3], pulls[-3:] = 10**4, -(10**4), -(10**4)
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


def narrow_grid(rng: Generator, side: int) -> Calls:
    pairs, supplies = neighbours(side, side), (30 * smooth(rng, 8, side, side)).astype(int)
    return shipping_calls(both_ways(pairs, rng.integers(1, 200, pairs.shape[1])), supplies)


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
    supplies = np.r_[np.ones(points, int), np.full(centres, -points // centres)]
    return min_cost_calls(table((point, points + centre, 1, costs.ravel())), supplies)


def residues(rng: Generator, side: int) -> Calls:
    pairs, count = neighbours(side, side), side * side // 20
    supplies = rng.permutation(np.repeat([1, -1, 0], [count, count, side * side - 2 * count]))
    return min_cost_calls(both_ways(pairs, WIDE, rng.integers(1, 100, pairs.shape[1])), supplies)


def moving_earth(rng: Generator, side: int, blur: float, noise: float) -> Calls:
    def picture() -> Any:
        shades = np.exp(smooth(rng, blur, side, side)) * rng.uniform(1 - noise, 1 + noise, side * side)
        return rng.multinomial(WIDE, shades / shades.sum())

    calls = min_cost_calls(both_ways(neighbours(side, side), WIDE, 1), picture() - picture())
    # It takes ten times as long as LEMON here, and cannot be given up.
    del calls["OR-Tools"]
    return calls


def tilted(rng: Generator, pairs: Array, tilt: int) -> Calls:
    """Each cost has a difference of potentials added, which are up to `tilt` times as large."""
    nodes, count = pairs.max() + 1, pairs.shape[1]
    tail_heights, head_heights = rng.integers(1 + tilt * 10**4, size=nodes)[pairs]
    costs = rng.integers(1, 10**4, count) + tail_heights - head_heights
    supplies = rng.permutation(np.repeat([700, -700, 0], [200, 200, nodes - 400]))
    return min_cost_calls(table((*pairs, rng.integers(500, 2000, count), costs)), supplies)


def shuffles(rng: Generator, nodes: int) -> Array:
    """Eight arcs leave each node, and eight enter it."""
    return table(*((np.arange(nodes), rng.permutation(nodes)) for _ in range(8)))


def streets(rng: Generator, side: int) -> Calls:
    tails, heads = both_ways(neighbours(side, side))
    return path_calls(tails, heads, rng.uniform(1, 1000, len(tails)))


GROUPS: Groups = {
    "max-flow": {
        "image, 400 by 400": lambda rng: denoising(rng, 400, 400),
        "volume, 48 cubed": lambda rng: denoising(rng, 48, 48, 48),
        "seeded image": lambda rng: seeded(rng, 400),
        "unit voxels": lambda rng: voxels(rng, 48),
        "1,000 layers of 100": lambda rng: layers(rng, 100, 1000),
        "matching of 100,000": lambda rng: bipartite(rng, 100_000),
        "path of 100,000": lambda rng: path(rng, 100_000),
    },
    "cuts": {
        "image": lambda rng: denoising(rng, 400, 400, by_pymaxflow=True),
        "volume": lambda rng: denoising(rng, 48, 48, 48, by_pymaxflow=True),
    },
    "no-costs": {
        "the most that a grid can ship": lambda rng: narrow_grid(rng, 400),
        "partial matching of 100,000": lambda rng: acquaintances(rng, 100_000),
    },
    "tilted": {
        "32,768 nodes at random, no tilt": lambda rng: tilted(rng, shuffles(rng, 2**15), 0),
        "the same, tilted 1,000 times": lambda rng: tilted(rng, shuffles(rng, 2**15), 1000),
        "a grid, no tilt": lambda rng: tilted(rng, both_ways(neighbours(200, 200)), 0),
        "a grid, tilted 1,000 times": lambda rng: tilted(rng, both_ways(neighbours(200, 200)), 1000),
    },
    "networks": {
        "tracks": lambda rng: tracks(rng, 1000, 60),
        "fleet": lambda rng: fleet(rng, 100, 300),
        "30,000 points in 20 clusters": lambda rng: balanced_clusters(rng, 30_000, 20),
        "residues on a grid": lambda rng: residues(rng, 300),
        "smooth pictures, 200 by 200": lambda rng: moving_earth(rng, 200, 25, 0),
        "noisy pictures, 200 by 200": lambda rng: moving_earth(rng, 200, 1, 1),
        "noisy pictures, 400 by 400": lambda rng: moving_earth(rng, 400, 1, 1),
        "shortest paths, 700 by 700": lambda rng: streets(rng, 700),
    },
}

if __name__ == "__main__":
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    print_tables(GROUPS, parser_for(list(GROUPS), __doc__).parse_args())
