"""Looks for cliffs. Each cell is solved at two sizes, in a process of its own that can be given up."""

import math
import multiprocessing
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby, product
from multiprocessing.connection import Connection
from typing import Any

import numpy as np
from cells import KINDS, NUMBERS
from report import figure, table

# The larger size, in nodes. The smaller is a tenth of it.
NODES = 20_000

# A cell is a cliff beyond this ratio to its peer, or this growth in time.
MOST_RATIO = 3
MOST_GROWTH = 30

# Our solve is given up after this many seconds, and one that takes under the second number is run again.
PATIENCE = 4
BRIEF = 0.1


@dataclass(frozen=True)
class Measured:
    kind: str
    shape: str
    numbers: str
    ratio: float
    growth: float
    refusals: int
    # If so, the ratio and the growth are only lower bounds.
    is_given_up: bool

    @property
    def is_cliff(self) -> bool:
        return self.ratio > MOST_RATIO or self.growth > MOST_GROWTH or self.refusals > 0 or self.is_given_up


def run(call: Callable[[], Any], pipe: Connection) -> None:
    for _ in range(3):
        started = time.perf_counter()
        answer = call()
        pipe.send((seconds := time.perf_counter() - started, getattr(answer, "refusals", 0)))
        if seconds > BRIEF:
            break
    pipe.send(None)


def timed(call: Callable[[], Any], patience: float) -> tuple[float, int]:
    """The least seconds of a few runs, which are infinite if it is given up; and the guesses that were refused."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=run, args=(call, sender))
    process.start()
    sender.close()
    runs = [(math.inf, 0)]
    while receiver.poll(patience + BRIEF) and (latest := receiver.recv()):
        runs.append(latest)
    process.kill()
    process.join()
    return min(runs)


def measured(seed: int, scale: float) -> Iterator[Measured]:
    patience = PATIENCE * max(1, scale) ** 2
    for kind, shapes in KINDS.items():
        for (shape, make), (name, numbers) in product(shapes.items(), NUMBERS.items()):
            sizes = [max(25, round(NODES * scale / part)) for part in (10, 1)]
            small, large = (make(np.random.default_rng(seed), nodes, numbers) for nodes in sizes)
            if small is None or large is None:
                continue
            (before, refused_before), (seconds, refused) = (timed(cell.ours, patience) for cell in (small, large))
            ours = min(seconds, patience)
            # A peer that is slower than we are need not finish.
            theirs = min(timed(peer, ours)[0] for peer in large.peers)
            cell = Measured(kind, shape, name, ours / theirs, ours / before, refused_before + refused, seconds > ours)
            print(
                f"{kind}, {shape}, {name}: {before:.2g} s, then {seconds:.2g} s; peer {theirs:.2g} s", file=sys.stderr
            )
            yield cell


def report(cells: list[Measured]) -> str:
    """A row for each kind and numbers that has cliffs."""
    cliffs = sorted(
        (cell for cell in cells if cell.is_cliff),
        key=lambda cell: (list(KINDS).index(cell.kind), list(NUMBERS).index(cell.numbers)),
    )
    rows = []
    for (kind, numbers), group in groupby(cliffs, lambda cell: (cell.kind, cell.numbers)):
        alike = list(group)
        over = "over " if any(cell.is_given_up for cell in alike) else ""
        ratio, growth = max(cell.ratio for cell in alike), max(cell.growth for cell in alike)
        shapes, refusals = ", ".join(cell.shape for cell in alike), sum(cell.refusals for cell in alike)
        rows.append(
            [kind, numbers, shapes, over + figure(ratio) if ratio else "under 1", over + figure(growth), str(refusals)]
        )
    head = [f"{len(cliffs)} of {len(cells)} cells", "Numbers", "Shapes", "Worst ratio", "Worst growth", "Refusals"]
    return table(head, rows, words=3)
