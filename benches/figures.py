"""Measures clusterflow. With no suite named, it writes every figure of docs/performance.md and the README."""

import argparse
import os
import platform
import re
import subprocess
import textwrap
import time
from importlib import metadata
from pathlib import Path
from statistics import geometric_mean

import suites
from programs import lemon_version
from report import figure, fill, plot, table
from suites import Bench

ROOT = Path(__file__).resolve().parent.parent
PAGES = ["README.md", "docs/performance.md"]
PLOT = "docs/growth.svg"
PEERS = ["ortools", "scipy", "pot", "lap", "lapcpp", "laprust", "pymaxflow", "highspy"]
TINY_SCALE = 1 / 64


def arguments() -> argparse.Namespace:
    listed = "\n".join(f"  {name:13}{suite.__doc__}" for name, suite in suites.ALL.items())
    parser = argparse.ArgumentParser(
        "benches/run",
        description=__doc__,
        epilog=f"suites:\n{listed}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("suites", nargs="*", metavar="SUITE", help="print these, and change no page")
    parser.add_argument("--tiny", action="store_true", help="tiny sizes and debug builds; writes copies of the pages")
    parser.add_argument("--scale", type=float, default=1, help="make the problems this many times as large")
    parser.add_argument("--runs", type=int, default=3, help="the least time of this many counts (default 3)")
    parser.add_argument("--seed", type=int, default=13502460)
    parser.add_argument("--file", type=Path, action="append", default=[], help="a `p min` file of integers")
    # These two come from `benches/run`.
    parser.add_argument("--solver", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--folder", type=Path, required=True, help=argparse.SUPPRESS)
    given = parser.parse_args()
    if unknown := set(given.suites) - set(suites.ALL):
        parser.error(f"there is no suite {min(unknown)}")
    if not given.suites and (given.file or given.scale != 1):
        parser.error("the pages keep to the usual problems, so name a suite for --scale or --file")
    if given.tiny:
        given.scale, given.runs = given.scale * TINY_SCALE, 1
    return given


def output_of(*command: str) -> str:
    return subprocess.check_output(command, cwd=ROOT, text=True).strip()


def machine(bench: Bench) -> str:
    """What was measured, and on what."""
    commit = output_of("git", "rev-parse", "--short", "HEAD")
    # What this command wrote last time is no change to what it measures.
    if output_of("git", "status", "--porcelain", "--", ".", *(f":!{path}" for path in [*PAGES, PLOT])):
        commit += ", with uncommitted changes"
    processor = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", processor)
    vectors = ", with AVX-512" if "avx512f" in processor else ", with AVX2" if "avx2" in processor else ""
    versions = [
        f"Rust {output_of('rustc', '--version').split()[1]}",
        f"g++ {output_of('g++', '-dumpfullversion')}",
        f"Python {platform.python_version()}",
        f"LEMON {lemon_version()}",
        *(f"{peer} {metadata.version(peer)}" for peer in PEERS),
    ]
    text = (
        f"The figures are of commit {commit}. The machine has {os.cpu_count()} cores "
        f"({model[1] if model else platform.machine()}{vectors}). The versions are {', '.join(versions)}. "
        f"Unless a table says otherwise, a time is the least of {bench.runs}."
    )
    return textwrap.fill(text, 120)


def headline(bench: Bench) -> str:
    rows = ([kind, figure(geometric_mean(ratios)), figure(max(ratios))] for kind, ratios in bench.ratios.items())
    return table(["Our time over the fastest peer's, on large problems", "Geometric mean", "Worst"], rows)


def write_pages(bench: Bench, blocks: dict[str, str], folder: Path) -> None:
    (folder / "docs").mkdir(parents=True, exist_ok=True)
    for page in PAGES:
        (folder / page).write_text(fill(ROOT / page, blocks), encoding="utf-8")
    plot(folder / PLOT, bench.arcs, bench.curves)
    print(f"Wrote {', '.join(PAGES)} and {PLOT} in {folder}.")


def main() -> None:
    given, started = arguments(), time.monotonic()
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    bench = Bench(given.solver, given.seed, given.scale, given.runs, given.file)
    blocks = {"machine": machine(bench)}
    print(blocks["machine"])
    for name in given.suites or [suite.__name__ for suite in suites.ON_THE_PAGE]:
        blocks[name] = suites.ALL[name](bench)
        print(f"\n## {name}, done after {time.monotonic() - started:.0f} s\n\n{blocks[name]}\n", flush=True)
    if not given.suites:
        write_pages(bench, blocks | {"headline": headline(bench)}, given.folder / "tiny" if given.tiny else ROOT)


if __name__ == "__main__":
    main()
