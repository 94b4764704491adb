"""Runs the tests that reach each mutant's function, likeliest first, until one fails."""

import json
import os
import resource
import subprocess
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Test:
    program: str
    package: Path
    name: str

    def seconds_to_pass(self, variables: dict[str, str], limit: int = resource.RLIM_INFINITY) -> float | None:
        """None if it fails. Time is the processor's, so that a busy machine catches no mutant."""
        with subprocess.Popen(
            [self.program, "--exact", self.name],
            cwd=self.package,
            env=os.environ | variables | {"PROPTEST_MAX_SHRINK_ITERS": "0", "RUST_BACKTRACE": "0"},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ) as process:
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (limit, limit))
            _, status, usage = os.wait4(process.pid, 0)
        return usage.ru_utime + usage.ru_stime if status == 0 else None


@dataclass(frozen=True)
class Baseline:
    """A test's run with no mutant."""

    test: Test
    seconds: float
    functions: frozenset[int]


def built_tests(tree: Path, options: list[str]) -> list[Test]:
    command = ["cargo", "test", "--no-run", "--message-format=json", *options]
    messages = subprocess.run(command, cwd=tree, check=True, stdout=subprocess.PIPE, text=True).stdout
    tests = []
    for artifact in map(json.loads, messages.splitlines()):
        if artifact.get("executable") and artifact["profile"]["test"]:
            program, package = artifact["executable"], Path(artifact["manifest_path"]).parent
            listing = subprocess.run([program, "--list"], check=True, stdout=subprocess.PIPE, text=True).stdout
            names = [line.removesuffix(": test") for line in listing.splitlines() if line.endswith(": test")]
            tests += [Test(program, package, name) for name in names]
    return tests


def baseline(test: Test) -> Baseline:
    with tempfile.NamedTemporaryFile("r") as reach:
        seconds = test.seconds_to_pass({"MUTANT_REACH": reach.name})
        if seconds is None:
            raise SystemExit(f"{test.name} fails with no mutant")
        return Baseline(test, seconds, frozenset(map(int, reach)))


class Trials:
    def __init__(self, baselines: list[Baseline], patience: float) -> None:
        self.baselines = baselines
        # The seconds of tests after which a mutant counts as missed.
        self.patience = patience
        # How often each test has met a mutant of each function, and has caught it.
        self.tries: dict[int, Counter[Test]] = defaultdict(Counter)
        self.catches: dict[int, Counter[Test]] = defaultdict(Counter)

    def verdict(self, mutant: int, function: int) -> str:
        tries, catches = self.tries[function], self.catches[function]
        reaching = [run for run in self.baselines if function in run.functions]
        reaching.sort(key=lambda run: run.seconds * (tries[run.test] + 1) / (catches[run.test] + 0.1))
        spent = 0.0
        for run in reaching:
            if spent + run.seconds > self.patience:
                continue
            spent += run.seconds
            tries[run.test] += 1
            if run.test.seconds_to_pass({"MUTANT": str(mutant)}, limit=round(2 + 4 * run.seconds)) is None:
                catches[run.test] += 1
                return f"caught by {run.test.name}"
        return "missed" if reaching else "unreached"
