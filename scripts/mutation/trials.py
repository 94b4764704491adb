"""Runs the tests that reach each mutant's function, likeliest first, until one fails."""

import contextlib
import json
import os
import signal
import subprocess
import tempfile
import time
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Test:
    program: str
    package: Path
    name: str

    def passes(self, variables: dict[str, str], seconds: float | None) -> bool:
        with subprocess.Popen(
            [self.program, "--exact", self.name],
            cwd=self.package,
            env=os.environ | variables | {"PROPTEST_MAX_SHRINK_ITERS": "0"},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        ) as process:
            try:
                return process.wait(seconds) == 0
            except subprocess.TimeoutExpired:
                return False
            finally:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)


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
        start = time.monotonic()
        if not test.passes({"MUTANT_REACH": reach.name}, None):
            raise SystemExit(f"{test.name} fails with no mutant")
        return Baseline(test, time.monotonic() - start, frozenset(map(int, reach)))


class Trials:
    def __init__(self, baselines: list[Baseline]) -> None:
        self.baselines = baselines
        # How often each test has met a mutant of each function, and has caught it.
        self.tries: dict[int, Counter[Test]] = defaultdict(Counter)
        self.catches: dict[int, Counter[Test]] = defaultdict(Counter)

    def verdict(self, mutant: int, function: int) -> str:
        tries, catches = self.tries[function], self.catches[function]
        reaching = [run for run in self.baselines if function in run.functions]
        reaching.sort(key=lambda run: run.seconds * (tries[run.test] + 1) / (catches[run.test] + 0.1))
        for run in reaching:
            tries[run.test] += 1
            if not run.test.passes({"MUTANT": str(mutant)}, seconds=2 + 4 * run.seconds):
                catches[run.test] += 1
                return f"caught by {run.test.name}"
        return "missed" if reaching else "unreached"
