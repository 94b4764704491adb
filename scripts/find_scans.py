#!/usr/bin/env python3
"""Fails if a clustered pivot hides a scan, by counting instructions with callgrind.

Usage: scripts/find_scans.py CLUSTERFLOW

The command must have line tables, as a dev build does. A pivot's cost on each source line is the
difference between two runs that stop after different numbers of pivots. A line is a scan if that
cost is about the same multiple of the number of arcs at every size. The whole pivot must keep to
its bound too. Our own step counters play no part.
"""

import math
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SIZES = (1 << 10, 1 << 13, 1 << 16)
FEW, MANY = 20, 120

# Over these sizes, m^(2/3) log m for each arc varies by a factor of 2.5.
EVEN = 1.3

# Even a vector loop over one byte for each arc takes more instructions than this for each.
LEAST_PER_ARC = 1 / 16

# The watch looks at the memory by the clock, and not for each pivot. How often would differ between two equal runs.
UNTIMED = ["--toggle-collect=*Watch*::beat", "--collect-atstart=yes"]

# A family, a rule, and the greatest exponent of m that its pivots may have.
CLUSTERED = [
    ("netgen", "dantzig", 0.55),
    ("netgen", "dual", 0.55),
    ("netgen", "greedy", 0.8),
    ("netgen-gains", "dantzig", 0.8),
    ("netgen-gains", "dantzig-planar", 0.8),
]

# A function, a file and a line number.
Line = tuple[str, str, str]


def instructions(command: list[str]) -> Counter[Line]:
    with tempfile.NamedTemporaryFile("r") as profile:
        options = ["--compress-strings=no", "--compress-pos=no", f"--callgrind-out-file={profile.name}"]
        valgrind = ["valgrind", "--tool=callgrind", *UNTIMED, *options]
        ran = subprocess.run([*valgrind, *command], capture_output=True, check=False)
        if ran.returncode != 5:
            sys.exit(f"{command} was not stopped by its limit:\n{ran.stderr.decode()}")
        return self_costs(profile.read().splitlines())


def self_costs(profile: list[str]) -> Counter[Line]:
    costs: Counter[Line] = Counter()
    function = file = ""
    is_call = False
    for text in profile:
        key, _, value = text.partition("=")
        if key == "fn":
            function = value
        elif key in ("fl", "fi", "fe"):
            file = value
        elif text[:1].isdigit() and not is_call:
            number, cost = text.split()[:2]
            costs[function, file, number] += int(cost)
        # The line after a call has the cost of the callee.
        is_call = key == "calls"
    return costs


def per_pivot(clusterflow: str, family: str, arcs: int, options: list[str]) -> dict[Line, float]:
    with tempfile.TemporaryDirectory() as folder:
        problem = str(Path(folder, "problem"))
        subprocess.run([clusterflow, "generate", family, "--nodes", str(arcs // 8), "-o", problem], check=True)
        commands = [[clusterflow, "solve", problem, *options, f"--max-pivots={count}"] for count in (FEW, MANY)]
        with ThreadPoolExecutor() as pool:
            few, many = pool.map(instructions, commands)
    return {line: cost / (MANY - FEW) for line, cost in (many - few).items()}


def scans(clusterflow: str, family: str, options: list[str], steepest: float) -> list[str]:
    costs = [per_pivot(clusterflow, family, arcs, options) for arcs in SIZES]
    first, last = sum(costs[0].values()), sum(costs[-1].values())
    exponent = math.log(last / first, SIZES[-1] / SIZES[0])
    print(family, *options, f"{last:.0f} instructions a pivot, m^{exponent:.2f}")
    found = [f"{options} grows as m^{exponent:.2f}"] if exponent > steepest else []
    for line in costs[-1]:
        per_arc = [cost.get(line, 0) / arcs for cost, arcs in zip(costs, SIZES)]
        if min(per_arc) >= LEAST_PER_ARC and max(per_arc) <= EVEN * min(per_arc):
            function, file, number = line
            found.append(f"{file}:{number} in {function}: {per_arc[-1]:.2f} instructions an arc")
    return found


def main() -> None:
    (clusterflow,) = sys.argv[1:]
    if not scans(clusterflow, "netgen", ["--rule=dantzig", "--reference"], math.inf):
        sys.exit("the scan of a twin was not found")
    found = []
    for family, rule, steepest in CLUSTERED:
        found += scans(clusterflow, family, [f"--rule={rule}"], steepest)
    if found:
        sys.exit("these grow as a scan does:\n" + "\n".join(found))


if __name__ == "__main__":
    main()
