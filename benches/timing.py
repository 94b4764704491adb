"""Times our call beside its peers', and prints the tables."""

import argparse
import math
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.random import Generator

# By side. Each gives the objective.
Calls: TypeAlias = dict[str, Callable[[], float]]
# By group, and then by name.
Groups: TypeAlias = dict[str, dict[str, Callable[[Generator], Calls]]]

# A quick call is repeated for this long.
LEAST_SECONDS = 0.05


@dataclass(frozen=True)
class SelfTimed:
    """A peer in another process, which says how long its solve took. Beyond its time limit that is infinite."""

    run: Callable[[], tuple[float, float]]

    def __call__(self) -> float:
        return self.run()[0]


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


def compare(name: str, calls: Calls, runs: int) -> float:
    """Prints a row of the table, and returns its ratio. Only the fastest peer is run more than once."""
    objectives, seconds = {}, {}
    for side, call in calls.items():
        objectives[side], seconds[side] = measure(call)
    finished = [objectives[side] for side in calls if math.isfinite(seconds[side])]
    if not all(math.isclose(other, objectives["ours"], rel_tol=1e-6) for other in finished):
        raise SystemExit(f"the objectives of {name} differ: {objectives}")
    peer = min((side for side in calls if side != "ours"), key=seconds.__getitem__)
    for side in ["ours", peer] * (runs - 1):
        seconds[side] = min(seconds[side], measure(calls[side])[1])
    ratio = seconds["ours"] / seconds[peer]
    print(f"| {name} | {1000 * seconds['ours']:.4g} | {peer} | {1000 * seconds[peer]:.4g} | {ratio:.2f} |", flush=True)
    return ratio


def parser_for(groups: list[str], description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("names", nargs="*", default=groups, help=f"of {', '.join(groups)}, or of single problems")
    parser.add_argument("--runs", type=int, default=3, help="the least time counts")
    parser.add_argument("--seed", type=int, default=1)
    return parser


def print_tables(groups: Groups, given: argparse.Namespace) -> None:
    for group, problems in groups.items():
        if chosen := [name for name in problems if group in given.names or name in given.names]:
            print(f"\n| `{group}` | Ours ms | Fastest peer | Its ms | Ratio |\n|---|--:|---|--:|--:|")
            ratios = [compare(name, problems[name](np.random.default_rng(given.seed)), given.runs) for name in chosen]
            print(f"\nGeometric mean {statistics.geometric_mean(ratios):.2f}, worst {max(ratios):.2f}.\n")
