"""The suites. Each measures something, and returns it as Markdown.

Those that need the Python package import it themselves, so that `--help` works before it is built.
"""

import math
import subprocess
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from statistics import geometric_mean, linear_regression

from programs import GIVEN_UP, SCRATCH, Run, run, run_lemon
from report import figure, table
from timing import Problems, Race, SelfTimed, Source, race, require_agreement

# A solve of a file is given up after this many seconds, or longer at a larger scale.
PATIENCE = 60

# Time per pivot is taken over this many pivots from the start.
FIRST_PIVOTS = 2000

# Objectives in integers must be equal, as far as floats can tell.
EXACT = 0.0


@dataclass(frozen=True)
class Instance:
    name: str
    path: Path

    def arcs(self) -> int:
        with self.path.open() as file:
            return next(int(line.split()[3]) for line in file if line.startswith("p"))


@dataclass
class Bench:
    """The settings of a run, and what it has found for the README and the plot."""

    solver: Path
    seed: int
    scale: float
    runs: int
    files: list[Path]
    ratios: dict[str, list[float]] = field(default_factory=dict)
    arcs: list[int] = field(default_factory=list)
    curves: dict[str, list[float]] = field(default_factory=dict)

    @property
    def patience(self) -> float:
        return PATIENCE * max(1, self.scale) ** 2

    def instance(self, family: str, log_nodes: int) -> Instance:
        nodes = max(64, round(2**log_nodes * self.scale))
        path = Path(SCRATCH.name) / f"{family}-{nodes}.min"
        if not path.exists():
            with path.open("w") as file:
                subprocess.run([self.solver, "generate", family, str(nodes), str(self.seed)], stdout=file, check=True)
        return Instance(f"`{family}`, {nodes:,} nodes", path)

    def solve(self, instance: Instance, *options: str) -> Run:
        return run([self.solver, "solve", instance.path, *options], self.patience)

    def lemon(self, instance: Instance, method: str) -> Run:
        return run_lemon(method, instance.path, self.patience)

    def races(self, problems: Problems) -> dict[str, Race]:
        return {name: race(name, make(Source(self.seed, self.scale)), self.runs) for name, make in problems.items()}

    def growth(self, family: str, sizes: range, *options: str) -> tuple[list[int], list[float]]:
        """The arcs of each size, and the microseconds per pivot there."""
        instances = [self.instance(family, log_nodes) for log_nodes in sizes]
        times = []
        for instance in instances:
            runs = [self.solve(instance, f"--max-pivots={FIRST_PIVOTS}", *options) for _ in range(self.runs)]
            times.append(min(1e6 * each.pivot_seconds / each.pivots if each.pivots else math.inf for each in runs))
        return [instance.arcs() for instance in instances], times


def lemon(bench: Bench) -> str:
    """the default rule beside LEMON, on the standard families and each --file"""
    families = {"netgen": 16, "netgen-lo": 16, "netgen-sr": 14, "grid-long": 16, "grid": 16, "grid-wide": 16}
    instances = [bench.instance(*family) for family in families.items()]
    instances += [Instance(path.name, path) for path in bench.files]
    rows, ratios = [], []
    for instance in instances:
        result, ours, theirs = race_on_file(bench, instance)
        ratios.append(result.ratio)
        seconds = [figure(result.ours), figure(result.theirs), figure(result.ratio)]
        megabytes = [f"{each.peak_kilobytes * 1024 / 1e6:,.0f}" for each in (ours, theirs)]
        rows.append([instance.name, result.peer, f"{instance.arcs():,}", *seconds, *megabytes])
    bench.ratios["Minimum cost flow, beside LEMON"] = ratios
    head = ["Family", "Faster peer", "Arcs", "Ours s", "Its s", "Ratio", "Our MB", "Its MB"]
    return table(head, rows, words=2)


def race_on_file(bench: Bench, instance: Instance) -> tuple[Race, Run, Run]:
    """The race, and a run of ours and of the faster peer."""
    latest: dict[str, Run] = {}

    def timed(side: str) -> tuple[float, float]:
        latest[side] = bench.solve(instance) if side == "ours" else bench.lemon(instance, side)
        return latest[side].objective, latest[side].seconds

    sides = ["ours", "simplex", "scaling"]
    result = race(instance.name, {side: SelfTimed(partial(timed, side)) for side in sides}, bench.runs, EXACT)
    return result, latest["ours"], latest[result.peer]


def python(bench: Bench) -> str:
    """the Python package beside its peers, on networks and matrices"""
    import matrices
    import networks

    rows = []
    for kind, problems in (networks.USUAL | matrices.USUAL).items():
        races = bench.races(problems)
        ratios = [result.ratio for result in races.values()]
        peers = ", ".join(sorted({result.peer.split()[0] for result in races.values()}, key=str.lower))
        worst = max(races, key=lambda name: races[name].ratio)
        rows.append([kind, peers, worst, str(len(races)), figure(geometric_mean(ratios)), figure(max(ratios))])
        bench.ratios[f"{kind}, beside {peers}"] = ratios
    head = ["Kind", "Fastest peers", "Our worst problem", "Problems", "Ratio, geometric mean", "Worst ratio"]
    return table(head, rows, words=3)


def each_race(bench: Bench, problems: Problems) -> str:
    return of_races(bench.races(problems))


def of_races(races: dict[str, Race]) -> str:
    rows = (
        [name, result.peer, figure(1000 * result.ours), figure(1000 * result.theirs), figure(result.ratio)]
        for name, result in races.items()
    )
    return table(["Problem", "Fastest peer", "Ours ms", "Its ms", "Ratio"], rows, words=2)


def points(bench: Bench) -> str:
    """transport between points, beside POT with no matrix, and in many dimensions beside our own solve of the matrix"""
    import points

    races = bench.races(points.BESIDE_POT)
    bench.ratios["Transport between points, beside POT with no matrix"] = [each.ratio for each in races.values()]
    return of_races(races | bench.races(points.BESIDE_MATRIX))


def clouds(bench: Bench) -> str:
    """transport between more points than any peer solves, with its memory, and on all cores"""
    import points

    rows = [
        [name, *points.sized_up(make, Source(bench.seed, bench.scale), is_twice)]
        for name, make, is_twice in points.LARGE
    ]
    return table(["One run each", "Points a side", "Seconds", "KB a point", "Seconds on all cores"], rows)


def loops(bench: Bench) -> str:
    """batches and live solvers, beside their peers"""
    from loops import PROBLEMS

    return each_race(bench, PROBLEMS)


def slow(bench: Bench) -> str:
    """the same, on the shapes where we are known to be slow"""
    import matrices
    import networks

    return each_race(bench, matrices.SLOW | networks.SLOW)


def sweep(bench: Bench) -> str:
    """each kind of problem in many shapes and numbers: the cells that are slow, grow fast or are refused"""
    import sweep

    return sweep.report(list(sweep.measured(bench.seed, bench.scale)))


def sensitivity(bench: Bench) -> str:
    """a solve with its sensitivity, beside one with the ranging of a linear programming solver"""
    from sensitivity import PROBLEMS

    return each_race(bench, PROBLEMS)


def tilted(bench: Bench) -> str:
    """the Python package on costs that are mostly differences of potentials"""
    import networks

    return each_race(bench, networks.TILTED)


def exponent(arcs: list[int], times: list[float]) -> str:
    """The slope on logarithmic axes, over the sizes that were not given up."""
    points = [(math.log(count), math.log(time)) for count, time in zip(arcs, times) if math.isfinite(time)]
    sizes, logs = [size for size, _ in points], [log for _, log in points]
    return f"{linear_regression(sizes, logs).slope:.2f}" if len(set(sizes)) > 1 else "–"


def pivots(bench: Bench) -> str:
    """time per pivot against the number of arcs, for the plot"""
    sides = {
        "Dantzig's rule by a scan": ["--rule=dantzig", "--twin"],
        "Dantzig's rule with clusters": ["--rule=dantzig"],
        "Block search": ["--rule=block"],
    }
    rows = []
    for name, options in sides.items():
        bench.arcs, times = bench.growth("netgen", range(12, 18), *options)
        bench.curves[name] = times
        rows.append([name, figure(times[0]), figure(times[-1]), exponent(bench.arcs, times)])
    ends = [f"µs at {count:,} arcs" for count in (bench.arcs[0], bench.arcs[-1])]
    return table([f"The first {FIRST_PIVOTS:,} pivots on `netgen`", *ends, "Exponent of m"], rows)


def twins(bench: Bench) -> str:
    """time per pivot of every clustered rule, beside its twin"""
    cases = [("netgen", rule, range(12, 18)) for rule in ["dantzig", "dual", "candidate-list", "multilevel"]]
    cases += [("netgen", "greedy", range(10, 14))]
    cases += [("netgen-gains", rule, range(11, 17)) for rule in ["dantzig", "dantzig-planar", "greedy"]]
    rows = []
    for family, rule, sizes in cases:
        for twin in [[], ["--twin"]]:
            arcs, times = bench.growth(family, sizes, f"--rule={rule}", *twin)
            name = " ".join([rule, *twin])
            rows.append([family, name, f"{arcs[-1]:,}", figure(times[-1]), exponent(arcs, times)])
    return table(["Family", "Rule", "Most arcs", "µs per pivot there", "Exponent of m"], rows, words=2)


def whole_solves(bench: Bench, families: list[tuple[str, int]], sides: dict[str, Callable[[Instance], Run]]) -> str:
    """One run of each side, since these are slow."""

    def cell(each: Run) -> str:
        if each is GIVEN_UP:
            return f"over {bench.patience:.0f} s"
        return f"{figure(each.seconds)} s" + (f", {each.pivots:,.0f} pivots" if each.pivots else "")

    rows = []
    for family in families:
        instance = bench.instance(*family)
        runs = [solve(instance) for solve in sides.values()]
        if objectives := [each.objective for each in runs if each is not GIVEN_UP]:
            require_agreement(instance.name, objectives, EXACT)
        rows.append([instance.name, *map(cell, runs)])
    return table(["One run each", *sides], rows)


def with_options(bench: Bench, *options: str) -> Callable[[Instance], Run]:
    return lambda instance: bench.solve(instance, *options)


def dantzig(bench: Bench) -> str:
    """whole solves by Dantzig's rule, with clusters and in LEMON, and by block search"""
    sides = {f"`{rule}`": with_options(bench, f"--rule={rule}") for rule in ["block", "dantzig"]}
    sides["LEMON, best eligible"] = partial(bench.lemon, method="best-eligible")
    return whole_solves(bench, [("netgen", 14), ("netgen-sr", 12), ("grid", 16)], sides)


def rules(bench: Bench) -> str:
    """whole solves by every rule"""
    names = ["block", "dantzig", "candidate-list", "multilevel", "dual", "dual-scaling", "greedy"]
    sides = {f"`{rule}`": with_options(bench, f"--rule={rule}") for rule in names}
    return whole_solves(bench, [("netgen", 12), ("netgen-sr", 12), ("grid", 14), ("grid-long", 14)], sides)


def partition(bench: Bench) -> str:
    """whole solves by block search, with clusters and without"""
    ways = {"Never": ["--partitions=false"], "Always": ["--partitions=true"], "Where they pay": []}
    sides = {name: with_options(bench, "--rule=block", *options) for name, options in ways.items()}
    return whole_solves(bench, [("grid", 16), ("grid", 18), ("grid-wide", 16), ("netgen", 16)], sides)


# Each of these fills the block of its name in docs/performance.md.
ON_THE_PAGE = [lemon, python, points, clouds, loops, slow, sweep, sensitivity, pivots, dantzig]
ALL = {suite.__name__: suite for suite in [*ON_THE_PAGE, twins, rules, partition, tilted]}
