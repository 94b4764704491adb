"""Transport between points, with our call and its peer's."""

import multiprocessing
import os
import re
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

import numpy as np
import ot
from network_peers import Array
from networks import smooth
from report import figure
from timing import Calls, Problems, Source

import clusterflow

# The masses of each side, and then the points of each.
Sides: TypeAlias = tuple[Array, Array, Array, Array]
Maker: TypeAlias = Callable[[Source], Sides]


def clouds(rng: Source, count: int, dimensions: int, is_weighted: bool = False) -> Sides:
    """From a bell to a cube beside it."""
    count = rng.count(count)
    a, b = rng.dirichlet(np.full(count, 2), 2) if is_weighted else np.full((2, count), 1 / count)
    return a, b, rng.normal(size=(count, dimensions)), 3 * rng.random((count, dimensions))


def pictures(rng: Source, side: int) -> Sides:
    side = rng.side(side)
    a, b = (np.exp(smooth(rng, side / 10, side, side)) for _ in range(2))
    pixels = np.argwhere(np.ones((side, side))).astype(float)
    return a / a.sum(), b / b.sum(), pixels, pixels


def ours(sides: Sides) -> float:
    a, b, x, y = sides
    return float(clusterflow.transport(a, b, clusterflow.Points(x, y)).objective or 0)


def beside_pot(sides: Sides) -> Calls:
    a, b, x, y = sides
    return {
        "ours": lambda: ours(sides),
        "POT": lambda: ot.lp.emd2_lazy(x, y, a, b, numItermax=10**9, return_matrix=False),
    }


def beside_matrix(sides: Sides) -> Calls:
    a, b, x, y = sides
    return {"ours": lambda: ours(sides), "our matrix": lambda: clusterflow.emd2(a, b, ot.dist(x, y))}


BESIDE_POT: Problems = {
    "3,000 points in the plane": lambda rng: beside_pot(clouds(rng, 3000, 2)),
    "3,000 weighted points in space": lambda rng: beside_pot(clouds(rng, 3000, 3, is_weighted=True)),
    "Pictures of 40 by 40": lambda rng: beside_pot(pictures(rng, 40)),
}

BESIDE_MATRIX: Problems = {
    "10,000 points in 8 dimensions": lambda rng: beside_matrix(clouds(rng, 10_000, 8)),
    "10,000 points in 64 dimensions": lambda rng: beside_matrix(clouds(rng, 10_000, 64)),
}

# With whether each is solved on all cores too.
LARGE: list[tuple[str, Maker, bool]] = [
    ("The plane", lambda rng: clouds(rng, 10**4, 2), True),
    ("The plane", lambda rng: clouds(rng, 10**5, 2), True),
    ("The plane", lambda rng: clouds(rng, 10**6, 2), False),
    ("Space", lambda rng: clouds(rng, 10**5, 3), True),
    ("64 dimensions", lambda rng: clouds(rng, 10**4, 64), True),
    ("Pictures", lambda rng: pictures(rng, 256), True),
    ("Pictures", lambda rng: pictures(rng, 512), False),
]


def kilobytes(field: str) -> int:
    found = re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(found[1]) if found else 0


def timed(sides: Sides, cores: set[int]) -> tuple[float, int]:
    """The seconds, and the kilobytes by which the peak was above the start."""
    os.sched_setaffinity(0, cores)
    # This sets the peak back to what is in use.
    Path("/proc/self/clear_refs").write_text("5")
    before, started = kilobytes("VmRSS"), time.perf_counter()
    ours(sides)
    return time.perf_counter() - started, kilobytes("VmHWM") - before


def sized_up(make: Maker, rng: Source, is_twice: bool) -> list[str]:
    """The cells of a row. Each solve has a fresh process, which has kept no memory."""
    sides, everywhere = make(rng), set(range(os.cpu_count() or 1))
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        seconds, peak = pool.apply(timed, (sides, os.sched_getaffinity(0)))
        on_all = figure(pool.apply(timed, (sides, everywhere))[0]) if is_twice else ""
    count = len(sides[0])
    return [f"{count:,}", figure(seconds), figure(peak * 1.024 / (2 * count)), on_all]
