"""Runs the two checkers on a case."""

import json
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
ACCEPTED, REFUSED, BAD_INPUT = 0, 1, 2
SOLVED = {0, 3, 4}
SECONDS_PER_COMMAND = 60

Answer = dict[str, Any]
Run = subprocess.CompletedProcess[str]


class Failure(Exception):
    pass


@dataclass
class Case:
    problem: str
    options: list[str]
    answer: Answer

    def __str__(self) -> str:
        return f"options: {shlex.join(self.options)}\nproblem:\n{self.problem}\nanswer:\n{json.dumps(self.answer)}"


def run(*command: str | Path) -> Run:
    return subprocess.run(command, capture_output=True, text=True, timeout=SECONDS_PER_COMMAND, check=False)


def expect(ran: Run, status: int, words: str, about: object) -> None:
    said = ran.stdout + ran.stderr
    if ran.returncode != status or words not in said:
        raise Failure(f"expected status {status} and {words!r}, but got {ran.returncode}: {said}{about}")


@dataclass
class Commands:
    clusterflow: Path
    check_answer: Path
    scratch: Path

    def write(self, name: str, content: str | bytes) -> Path:
        path = self.scratch / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def solve(self, problem: str, options: list[str], rule: str = "auto") -> Case:
        ran = run(self.clusterflow, "solve", self.write("problem", problem), "--json", "--rule", rule, *options)
        if ran.returncode not in SOLVED:
            raise Failure(f"solving with {options} failed: {ran.stderr}{problem}")
        return Case(problem, options, json.loads(ran.stdout))

    def arguments(self, case: Case) -> list[str | Path]:
        return [self.write("problem", case.problem), self.write("answer", json.dumps(case.answer)), *case.options]

    def expect_accepted(self, case: Case) -> None:
        expect(run(self.check_answer, *self.arguments(case)), ACCEPTED, case.answer["status"], case)

    def agreed_status(self, case: Case) -> int:
        arguments = self.arguments(case)
        lean, rust = run(self.check_answer, *arguments), run(self.clusterflow, "check", *arguments)
        if lean.returncode != rust.returncode or lean.returncode not in (ACCEPTED, REFUSED, BAD_INPUT):
            raise Failure(
                f"check-answer gave {lean.returncode}: {lean.stdout}{lean.stderr}"
                f"clusterflow check gave {rust.returncode}: {rust.stdout}{rust.stderr}{case}"
            )
        return lean.returncode


def kind_of(problem: str) -> str:
    return next(line.split()[1] for line in problem.splitlines() if line.startswith("p"))
