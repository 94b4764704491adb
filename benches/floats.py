"""Times the Python package on matrices and on floats with gains, beside POT, scipy, lap and HiGHS.

It needs those packages, and Linux. Each side gets the same arrays, and is timed from its call to its answer.
"""

import math
import os
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
from shapes import GROUPS, gaussian_clouds, transport_calls
from timing import measure, parser_for, print_tables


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
    parser = parser_for([*GROUPS, "large"], __doc__)
    parser.add_argument("--largest-for-pot", type=int, default=10_000, help="it needs about 40 bytes an entry")
    given = parser.parse_args()
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    print_tables(GROUPS, given)
    if "large" in given.names:
        large(cores, given.largest_for_pot)


if __name__ == "__main__":
    main()
