"""Tests the tests: lists each small break of the code that no test notices."""

import argparse
import math
import os
import re
import shutil
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from trials import Trials, baseline, built_tests
from weave import Mutant, Weaver, listed

PROJECT = Path(__file__).resolve().parents[2]
WORK = PROJECT / "target/mutants"


@dataclass(frozen=True)
class Area:
    package: str
    root: str
    files: list[str]
    tests: list[str]


HARNESS = ["--package=clusterflow-harness", "--package=clusterflow", "--lib", "--test=solver", "--test=structures"]
RULES = ["src/solver/block/**", "src/solver/clustered/**", "src/solver/gains/**"]
GLUE = [
    *(f"src/{folder}/**" for folder in ["calls", "driver", "prove", "reduce/to_flow"]),
    *(f"src/reduce/{name}.rs" for name in ["pairs", "reductions", "stack", "widening"]),
    "src/solver/select.rs",
    "src/solver/control/tolerance.rs",
]
AREAS = {
    "invariants": Area("clusterflow-invariants", "invariants/src/lib.rs", ["**"], ["-pclusterflow-invariants"]),
    "cluster": Area("clusterflow", "src/lib.rs", ["src/cluster/**"], HARNESS),
    "rules": Area("clusterflow", "src/lib.rs", RULES, HARNESS),
    "glue": Area("clusterflow", "src/lib.rs", GLUE, [*HARNESS, "--test=command"]),
}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/mutants", description=__doc__)
    parser.add_argument("area", choices=AREAS)
    parser.add_argument("--only", default="", metavar="REGEX", help="try the mutants whose names match")
    parser.add_argument("--skip", default="^$", metavar="REGEX", help="leave out the tests whose names match")
    parser.add_argument("--resume", action="store_true", help="pass over the mutants that earlier runs caught")
    parser.add_argument("--patience", type=float, default=math.inf, metavar="SECONDS", help="of tests, per mutant")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    return parser.parse_args()


def copied(tree: Path, name: str) -> Path:
    shutil.rmtree(WORK / name, ignore_errors=True)
    unwanted = shutil.ignore_patterns("target", ".git", ".lake", "corpus", "artifacts")
    return shutil.copytree(tree, WORK / name, ignore=unwanted)


def with_open_conditions(text: str) -> str:
    """cargo-mutants does not look into macros, so each condition of `require!` is put before it, on the same lines."""
    before, *calls = text.split("require!(")
    for call in calls:
        depths = accumulate((char in "([{") - (char in ")]}") for char in call)
        end = next(place for place, depth in enumerate(depths) if depth == 0 and call[place] == ",")
        before += f"let __holds = {call[:end]}; require!(__holds{call[end:]}"
    return before


def woven(original: Path, area: Area, mutants: list[Mutant]) -> Weaver:
    os.environ |= {"CARGO_TARGET_DIR": str(WORK / "build"), "RUSTFLAGS": "-Awarnings", "CARGO_PROFILE_DEV_DEBUG": "0"}
    weaver = Weaver(original, copied(original, "source"), area.root, mutants)
    weaver.weave_those_that_compile(["cargo", "build", "--quiet", *area.tests])
    return weaver


def main() -> None:
    given = arguments()
    area, log = AREAS[given.area], WORK / f"{given.area}.tsv"
    earlier = log.read_text().splitlines() if given.resume and log.exists() else []
    caught = {name for verdict, name in (line.split("\t") for line in earlier) if verdict.startswith("caught")}

    original = copied(PROJECT, "original")
    for file in (original / "invariants/src").rglob("*.rs"):
        file.write_text(with_open_conditions(file.read_text()))
    mutants = listed(original, [f"--package={area.package}", *(f"--file={glob}" for glob in area.files)])
    mutants = [mutant for mutant in mutants if re.search(given.only, mutant.name)]
    left = [mutant for mutant in mutants if mutant.name not in caught]
    weaver = woven(original, area, left)
    # Weaving makes iterators allocate, so a count of allocations would fail with no mutant.
    skipped = re.compile(f"^allocation::|{given.skip}")
    tests = [test for test in built_tests(weaver.copy, area.tests) if not skipped.search(test.name)]

    counts = Counter(caught=len(mutants) - len(left), constant=sum(not mutant.function for mutant in left))
    with ThreadPoolExecutor(given.jobs) as pool, log.open("a" if given.resume else "w", buffering=1) as record:
        trials = Trials(list(pool.map(baseline, tests)), given.patience)
        verdicts = pool.map(lambda mutant: trials.verdict(mutant.number, weaver.numbers[mutant.function]), weaver.woven)
        for mutant, verdict in zip(weaver.woven, verdicts):
            record.write(f"{verdict}\t{mutant.name}\n")
            counts[verdict.split()[0]] += 1
            if not verdict.startswith("caught"):
                print(f"{verdict}: {mutant.name}", flush=True)
    counts["unviable"] = len(mutants) - counts.total()
    print(", ".join(f"{count} {kind}" for kind, count in counts.items()))


if __name__ == "__main__":
    main()
