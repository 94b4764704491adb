"""Times the Python package on matrices and on floats with gains, beside POT, scipy, lap and HiGHS.

It needs those packages, and Linux. Each side gets the same arrays, and is timed from its call to its answer.
"""

import argparse
import math
import os
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from shapes import GROUPS, Calls, gaussian_clouds, transport_calls

# A quick call is repeated for this long.
LEAST_SECONDS = 0.05


def measure(call: Callable[[], float]) -> tuple[float, float]:
    """The objective, and the seconds that a call takes."""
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
    if not all(math.isclose(other, objectives["ours"], rel_tol=1e-6) for other in objectives.values()):
        raise SystemExit(f"the objectives of {name} differ: {objectives}")
    peer = min((side for side in calls if side != "ours"), key=seconds.__getitem__)
    for side in ["ours", peer] * (runs - 1):
        seconds[side] = min(seconds[side], measure(calls[side])[1])
    ratio = seconds["ours"] / seconds[peer]
    print(f"| {name} | {1000 * seconds['ours']:.3g} | {peer} | {1000 * seconds[peer]:.4g} | {ratio:.2f} |", flush=True)
    return ratio


def large_run(side: str, size: int, dtype: str, cores: set[int]) -> tuple[float, float, int]:
    """The objective, the seconds, and the megabytes that the call adds to the peak."""
    os.sched_setaffinity(0, cores)
    costs = gaussian_clouds(np.random.default_rng(1), size, 2, np.dtype(dtype))
    call = transport_calls(costs, threads=len(cores))[side]
    # This sets the peak back to what is in use.
    Path("/proc/self/clear_refs").write_text("5")
    before = peak_megabytes()
    objective, seconds = measure(call)
    return objective, seconds, peak_megabytes() - before


def peak_megabytes() -> int:
    return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) // 1024


def large(cores: set[int], most_for_peer: int) -> None:
    """Each run has a process of its own, for the sake of its peak."""
    print("| Clouds in the plane | Ours s | On all cores s | Ours MB | POT s | POT MB |\n|---|--:|--:|--:|--:|--:|")
    for size, dtype in [(2500, "float64"), (5000, "float64"), (10_000, "float64"), (20_000, "float32")]:
        runs = []
        for side, allowed in [("ours", {max(cores)}), ("ours", cores), ("POT", {max(cores)})]:
            if side == "ours" or size <= most_for_peer:
                with ProcessPoolExecutor(1, get_context("spawn")) as process:
                    runs.append(process.submit(large_run, side, size, dtype, allowed).result())
        (objective, seconds, peak), (_, on_all, _), *peers = runs
        if not all(math.isclose(other, objective, rel_tol=1e-6) for other, _, _ in peers):
            raise SystemExit(f"the objectives at {size} differ: {runs}")
        theirs = "".join(f"{seconds:.1f} | {peak}" for _, seconds, peak in peers) or "– | –"
        print(f"| {size:,}, {dtype} | {seconds:.2f} | {on_all:.2f} | {peak} | {theirs} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"of {', '.join(GROUPS)}, `large`, or of single problems")
    parser.add_argument("--runs", type=int, default=3, help="the least time counts")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--largest-for-pot", type=int, default=10_000, help="it needs about 40 bytes an entry")
    given = parser.parse_args()
    cores, names = os.sched_getaffinity(0), given.names or [*GROUPS, "large"]
    os.sched_setaffinity(0, {max(cores)})
    for group, problems in GROUPS.items():
        if chosen := [name for name in problems if group in names or name in names]:
            print(f"\n| `{group}` | Ours ms | Fastest peer | Its ms | Ratio |\n|---|--:|---|--:|--:|")
            ratios = [compare(name, problems[name](np.random.default_rng(given.seed)), given.runs) for name in chosen]
            print(f"\nGeometric mean {statistics.geometric_mean(ratios):.2f}, worst {max(ratios):.2f}.\n")
    if "large" in names:
        large(cores, given.largest_for_pot)


if __name__ == "__main__":
    main()
