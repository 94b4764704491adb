"""Times our call beside its peers'."""

import math
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

# By side. Each gives the objective.
Calls: TypeAlias = dict[str, Callable[[], float]]

# A quick call is repeated for this long.
LEAST_SECONDS = 0.05


class Source(np.random.Generator):
    """What a problem is made from: random numbers, and sizes that are `scale` times the usual ones."""

    def __init__(self, seed: int, scale: float) -> None:
        super().__init__(np.random.PCG64(seed))
        self.scale = scale

    def count(self, usual: int) -> int:
        return max(8, round(usual * self.scale))

    def side(self, usual: int, dimensions: int = 2) -> int:
        """The side of a square or a cube whose number of cells is scaled."""
        return max(8, round(usual * math.pow(self.scale, 1 / dimensions)))


# By name.
Problems: TypeAlias = dict[str, Callable[[Source], Calls]]


@dataclass(frozen=True)
class SelfTimed:
    """A side in another process, which gives its objective and its seconds. If it is given up, those are infinite."""

    run: Callable[[], tuple[float, float]]

    def __call__(self) -> float:
        return self.run()[0]


@dataclass(frozen=True)
class Race:
    """Our seconds on one problem, and those of the fastest peer."""

    ours: float
    peer: str
    theirs: float

    @property
    def ratio(self) -> float:
        return self.ours / self.theirs


def measure(call: Callable[[], float]) -> tuple[float, float]:
    """The objective, and the seconds that a call takes."""
    if isinstance(call, SelfTimed):
        return call.run()
    started, repeats = time.perf_counter(), 1
    objective = call()
    while (spent := time.perf_counter() - started) < LEAST_SECONDS:
        call()
        repeats += 1
    return objective, spent / repeats


def require_agreement(name: str, objectives: Iterable[float], tolerance: float) -> None:
    first, *others = objectives
    if not all(math.isclose(first, other, rel_tol=tolerance) for other in others):
        raise SystemExit(f"the objectives of {name} differ: {first} against {others}")


def race(name: str, calls: Calls, runs: int, tolerance: float = 1e-6) -> Race:
    """The least times of `runs` runs in turn. Of the peers, only the fastest is run more than once."""
    objectives, seconds = {}, {}
    for side, call in calls.items():
        objectives[side], seconds[side] = measure(call)
    peer = min((side for side in calls if side != "ours"), key=seconds.__getitem__)
    if math.isinf(seconds["ours"] + seconds[peer]):
        raise SystemExit(f"{name} was given up on one side: {seconds}")
    require_agreement(name, (objectives[side] for side in calls if math.isfinite(seconds[side])), tolerance)
    for side in ["ours", peer] * (runs - 1):
        seconds[side] = min(seconds[side], measure(calls[side])[1])
    print(f"{name}:", ", ".join(f"{side} {spent:.3g} s" for side, spent in seconds.items()), file=sys.stderr)
    return Race(seconds["ours"], peer, seconds[peer])
