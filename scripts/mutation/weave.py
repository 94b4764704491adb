"""Puts all of cargo-mutants' mutants into one copy of the source, each behind a switch.

A function's body is repeated once for each of its mutants. So one build serves them all, where
cargo-mutants would build for each, which takes longer than most tests.
"""

import json
import re
import subprocess
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

CARGO_TOOL = Path(__file__).resolve().parents[1] / "cargo-tool"


@dataclass(frozen=True)
class Function:
    """A body, from its opening brace to just past its closing one, by offsets into its file."""

    file: str
    start: int
    end: int
    result: str


@dataclass(frozen=True)
class Mutant:
    number: int
    name: str
    # None in a constant or a `const fn`, where nothing can be switched.
    function: Function | None
    start: int
    end: int
    replacement: str


def listed(tree: Path, options: list[str]) -> list[Mutant]:
    command = [str(CARGO_TOOL), "mutants", "--list", "--json", *options]
    entries = json.loads(subprocess.run(command, cwd=tree, check=True, stdout=subprocess.PIPE).stdout)
    texts = {file: (tree / file).read_text() for file in {entry["file"] for entry in entries}}
    own = [function_of(entry, texts[entry["file"]]) for entry in entries]
    functions = {function for function in own if function}
    mutants = []
    for number, (entry, function) in enumerate(zip(entries, own)):
        start, end = offsets(entry["span"], texts[entry["file"]])
        outermost = function and min(
            (other for other in functions if other.file == function.file and other.start <= start < other.end),
            key=lambda other: other.start,
        )
        mutants.append(Mutant(number, entry["name"], outermost, start, end, entry["replacement"]))
    return mutants


def offsets(span: dict[str, dict[str, int]], text: str) -> tuple[int, int]:
    lines = text.split("\n")
    start, end = (
        sum(len(line) + 1 for line in lines[: place["line"] - 1]) + place["column"] - 1
        for place in (span["start"], span["end"])
    )
    return start, end


def function_of(entry: dict[str, Any], text: str) -> Function | None:
    if not entry["function"]:
        return None
    start, end = offsets(entry["function"]["span"], text)
    head = re.compile(r"^[^/\n]*?\b(const )?fn [^{]*", re.MULTILINE).search(text, text.rfind("\n", 0, start) + 1)
    if not head or head[1] or head.end() > offsets(entry["span"], text)[0]:
        return None
    return Function(entry["file"], head.end(), end, entry["function"]["return_type"])


class Weaver:
    def __init__(self, original: Path, copy: Path, root: str, mutants: list[Mutant]) -> None:
        self.original, self.copy, self.root = original, copy, root
        self.woven = [mutant for mutant in mutants if mutant.function]
        functions = dict.fromkeys(mutant.function for mutant in self.woven)
        self.numbers = {function: number for number, function in enumerate(functions)}
        self.files = {function.file for function in functions if function}
        # The mutant whose copy of a body is on each line of each file.
        self.owners: dict[tuple[str, int], Mutant] = {}

    def weave_those_that_compile(self, check: list[str]) -> None:
        """The compiler finds errors in stages, so this takes a few rounds."""
        while True:
            self.write()
            command = [*check, "--message-format=json"]
            ran = subprocess.run(command, cwd=self.copy, check=False, capture_output=True, text=True)
            if ran.returncode == 0:
                return
            messages = [json.loads(line).get("message", {}) for line in ran.stdout.splitlines()]
            errors = [message for message in messages if message.get("level") == "error"]
            unviable = {self.blamed(error) for error in errors} - {None}
            if not unviable:
                raise SystemExit("".join(error["rendered"] for error in errors) + ran.stderr)
            self.woven = [mutant for mutant in self.woven if mutant not in unviable]

    def blamed(self, error: dict[str, Any]) -> Mutant | None:
        for span in sorted(error["spans"], key=lambda span: not span["is_primary"]):
            while span["expansion"]:
                span = span["expansion"]["span"]
            if owner := self.owners.get((span["file_name"], span["line_start"])):
                return owner
        return None

    def write(self) -> None:
        self.owners.clear()
        for file in self.files | {self.root}:
            # Forced inlining would copy all of a function's bodies into each body of its caller, and so on up.
            text = self.woven_file(file).replace("#[inline(always)]", "")
            if file == self.root:
                text += Path(__file__).with_name("switch.rs").read_text()
            (self.copy / file).write_text(text)

    def woven_file(self, file: str) -> str:
        by_function: dict[Function, list[Mutant]] = defaultdict(list)
        for mutant in self.woven:
            if mutant.function and mutant.function.file == file:
                by_function[mutant.function].append(mutant)
        text, woven, done = (self.original / file).read_text(), "", 0
        for function in sorted(by_function, key=lambda function: function.start):
            woven += text[done : function.start]
            woven += f"{{ match crate::mutant::chosen({self.numbers[function]}) {{\n"
            # The true body comes first, so that it sets the type, and an error falls on a mutant.
            numbers = " | ".join(str(mutant.number) for mutant in by_function[function])
            true_body = of_one_type(function, text[function.start : function.end])
            woven += f"__mutant if !matches!(__mutant, {numbers}) => return {true_body},\n"
            for mutant in by_function[function]:
                body = text[function.start : mutant.start] + mutant.replacement + text[mutant.end : function.end]
                first_line = woven.count("\n") + 1
                woven += f"{mutant.number} => return {of_one_type(function, body)},\n"
                self.owners |= {(file, line): mutant for line in range(first_line, woven.count("\n") + 1)}
            woven += "_ => unreachable!(),\n} }"
            done = function.end
        return woven + text[done:]


def of_one_type(function: Function, body: str) -> str:
    """Each copy of an iterator's closures has a type of its own, so its items are listed."""
    return f"Vec::from_iter({body}).into_iter()" if re.match(r"-> impl \w*Iterator", function.result) else body
