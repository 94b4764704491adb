"""Tests the tests: lists each small break of the code that no test notices."""

import argparse
import math
import os
import re
import shutil
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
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
AREAS = {
    "invariants": Area("clusterflow-invariants", "invariants/src/lib.rs", ["**"], ["-pclusterflow-invariants"]),
    "cluster": Area("clusterflow", "src/lib.rs", ["src/cluster/**"], HARNESS),
    "rules": Area("clusterflow", "src/lib.rs", RULES, HARNESS),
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


def woven(area: Area, mutants: list[Mutant]) -> Weaver:
    copy = WORK / "source"
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(PROJECT, copy, ignore=shutil.ignore_patterns("target", ".git", "corpus", "artifacts"))
    os.environ |= {"CARGO_TARGET_DIR": str(WORK / "build"), "RUSTFLAGS": "-Awarnings", "CARGO_PROFILE_DEV_DEBUG": "0"}
    weaver = Weaver(PROJECT, copy, area.root, mutants)
    weaver.weave_those_that_compile(["cargo", "build", "--quiet", *area.tests])
    return weaver


def main() -> None:
    given = arguments()
    area, log = AREAS[given.area], WORK / f"{given.area}.tsv"
    earlier = log.read_text().splitlines() if given.resume and log.exists() else []
    caught = {name for verdict, name in (line.split("\t") for line in earlier) if verdict.startswith("caught")}

    mutants = listed(PROJECT, [f"--package={area.package}", *(f"--file={glob}" for glob in area.files)])
    mutants = [mutant for mutant in mutants if re.search(given.only, mutant.name)]
    left = [mutant for mutant in mutants if mutant.name not in caught]
    weaver = woven(area, left)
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
