#!/usr/bin/env python3
"""Tests `check-answer`, the checker that is compiled from Lean, against clusterflow.

1. It must accept clusterflow's answer to every DIMACS file that we ship, and the stored exact answers.
2. It must give the exit status of `clusterflow check` when an answer, its problem or its options are spoiled.
3. It must tell bad input by status 2, with the file and the line.

In 2, both get the same bytes and options. `basis` is taken out first, since only `clusterflow check` judges it.
No spoiling takes out `objective`, `potentials`, or just a part of a cut, of paths or of a crowded set:
`clusterflow check` works those out, and `check-answer` refuses an answer that lacks them.
"""

import argparse
import copy
import gzip
import json
import shlex
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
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


# The files that we ship.

SUFFIXES = {".min", ".gmin", ".max", ".asn", ".sp", ".gr"}
OPTIONS: dict[str, list[list[str]]] = {
    "min": [[], ["--supplies", "at-most"], ["--supplies", "max-flow"]],
    "gmin": [[], ["--supplies", "at-most"]],
    "max": [[]],
    "asn": [[], ["--maximize"], ["--partial"], ["--partial", "--maximize"]],
    "sp": [[], ["--source", "2"]],
}
STORED_EXACT = {
    "v1-optimal.json": "tests/stored/v1-problem.min",
    "v1-infeasible.json": "tests/cases/infeasible-with-negative-cycle.min",
    "v1-unbounded.json": "tests/cases/uncapacitated-negative-cycle.min",
}


def judge_shipped(commands: Commands) -> None:
    folders = [ROOT / "tests/cases", ROOT / "tests/stored", ROOT / "examples"]
    paths = sorted(path for folder in folders for path in folder.iterdir() if path.suffix in SUFFIXES)
    answers = 0
    for path in paths:
        problem = path.read_text()
        for options in OPTIONS[kind_of(problem)]:
            commands.expect_accepted(commands.solve(problem, options))
            answers += 1
    for stored in sorted((ROOT / "tests/stored").glob("*.json")):
        ran = run(commands.check_answer, ROOT / STORED_EXACT.get(stored.name, "tests/stored/v1-problem.min"), stored)
        if stored.name in STORED_EXACT:
            expect(ran, ACCEPTED, "accepted", stored)
        else:
            expect(ran, BAD_INPUT, "cannot be judged", stored)
    print(f"shipped: accepted {answers} answers to {len(paths)} problems, and {len(STORED_EXACT)} stored answers")


# Random problems.

FAMILIES = [
    *("random", "ties", "degenerate", "path", "star", "dense", "disconnected"),
    *("infeasible", "unbounded", "fractions", "wide", "gains", "gain-chains"),
]


def dimacs(kind: str, nodes: int, node_lines: list[str], arc_lines: list[str]) -> str:
    return "\n".join([f"p {kind} {nodes} {len(arc_lines)}", *node_lines, *arc_lines, ""])


def random_ids(random: Random) -> list[int]:
    """From 0 or from 1. The first must be mentioned, since that is how a reader tells."""
    first = random.randrange(2)
    return list(range(first, first + random.randint(3, 7)))


def random_ends(random: Random, ids: list[int]) -> list[str]:
    pairs = [(ids[0], ids[1]), *(random.choices(ids, k=2) for _ in range(random.randint(2, 3 * len(ids))))]
    return [f"{tail} {head}" for tail, head in pairs]


def random_max(random: Random) -> str:
    ids = random_ids(random)
    source, sink = random.sample(ids, 2)
    capacities = ["0", "1", "2", "5", "2/3", "1.5", "inf", *random.choice([[], ["inf", "-1"] * 4])]
    arcs = [f"a {ends} {random.choice(capacities)}" for ends in random_ends(random, ids)]
    return dimacs("max", len(ids), [f"n {source} s", f"n {sink} t"], arcs)


def random_sp(random: Random) -> str:
    ids = random_ids(random)
    lengths = ["0", "0", "1", "2", "3", "1/3", "25E-1", *random.choice([[], ["-1", "-2.5"] * 2])]
    return dimacs("sp", len(ids), [], [f"a {ends} {random.choice(lengths)}" for ends in random_ends(random, ids)])


def random_asn(random: Random) -> str:
    ids = random_ids(random)
    left = [ids[0], *random.sample(ids[1:], len(ids) // 2 - random.randrange(2))]
    right = [node for node in ids if node not in left]
    costs = ["-2", "0", "1", "1", "4", "0.5"]
    count = random.randint(1, 2 * len(ids))
    arcs = [f"a {random.choice(left)} {random.choice(right)} {random.choice(costs)}" for _ in range(count)]
    return dimacs("asn", len(ids), [f"n {node}" for node in left], arcs)


def problems_of_a_round(commands: Commands, random: Random) -> Iterator[str]:
    for family in FAMILIES:
        size = ["--nodes", str(random.randint(3, 9)), "--seed", str(random.randrange(2**32))]
        ran = run(commands.clusterflow, "generate", family, *size)
        expect(ran, 0, "p ", family)
        yield ran.stdout
    for make in [random_max, random_sp, random_asn, random_asn] * 3:
        yield make(random)


# Spoilings. Each changes a case in place, or leaves it if it does not apply. Many leave the answer true.

LISTS_OF_NUMBERS = ["flow", "potentials", "multipliers", "ray", "distances"]
LISTS_OF_IDS = ["cut", "cut_arcs", "parents", "parent_arcs", "negative_cycle", "matching", "crowded", "partners"]
TOTALS = ["objective", "objective_approx", "shortfall", "shipped"]
STEPS = [Fraction(1), Fraction(-1), Fraction(1, 2), Fraction(-7), Fraction(1, 10**30), Fraction(-1, 10**30)]


def some_field(answer: Answer, fields: list[str], random: Random) -> str | None:
    stated = [field for field in fields if answer.get(field)]
    return random.choice(stated) if stated else None


def lines_of(problem: str, letter: str) -> list[list[str]]:
    return [line.split() for line in problem.splitlines() if line.startswith(letter)]


def drop_totals(answer: Answer) -> None:
    """So that the certificate is what decides."""
    for field in ["objective_approx", "shortfall", "shipped"]:
        answer.pop(field, None)


def nudge_entry(case: Case, random: Random) -> None:
    if field := some_field(case.answer, LISTS_OF_NUMBERS, random):
        values = case.answer[field]
        place = random.randrange(len(values))
        values[place] = str(Fraction(values[place] or 0) + random.choice(STEPS))
        drop_totals(case.answer)


def shift_or_scale(case: Case, random: Random) -> None:
    if field := some_field(case.answer, LISTS_OF_NUMBERS, random):
        factor, shift = map(Fraction, random.choice([(1, 3), (1, -1), (2, 0), (0.5, 0), (0, 0), (-1, 0)]))
        case.answer[field] = [value and str(factor * Fraction(value) + shift) for value in case.answer[field]]
        drop_totals(case.answer)


def nudge_total(case: Case, random: Random) -> None:
    field = some_field(case.answer, TOTALS, random)
    if field == "objective_approx":
        case.answer[field] *= random.choice([-1, 1 + 1e-9, 1 - 1e-15])
    elif field:
        case.answer[field] = str(Fraction(case.answer[field]) + random.choice(STEPS))


def change_id(case: Case, random: Random) -> None:
    if field := some_field(case.answer, LISTS_OF_IDS, random):
        values = case.answer[field]
        place, other = random.randrange(len(values)), random.randrange(9)
        if field == "matching":
            values[place][random.randrange(2)] = other
        else:
            values[place] = random.choice([other, None]) if field.startswith("parent") else other


def change_length(case: Case, random: Random) -> None:
    if field := some_field(case.answer, LISTS_OF_NUMBERS + LISTS_OF_IDS, random):
        values = case.answer[field]
        padding = "0" if field in LISTS_OF_NUMBERS else values[-1]
        case.answer[field] = random.choice([values[:-1], values[1:], [*values, padding]])


def reorder(case: Case, random: Random) -> None:
    if field := some_field(case.answer, LISTS_OF_NUMBERS + LISTS_OF_IDS, random):
        values = case.answer[field]
        case.answer[field] = random.choice([values[::-1], values[1:] + values[:1]])


def some_node(case: Case, random: Random) -> int:
    return int(random.choice(random.choice(lines_of(case.problem, "a"))[1:3]))


def move_across_cut(case: Case, random: Random) -> None:
    """The arcs of the cut are put right."""
    if "cut" in case.answer:
        side = set(case.answer["cut"]) ^ {some_node(case, random)}
        arcs = enumerate(lines_of(case.problem, "a"), 1)
        leaving = [number for number, arc in arcs if int(arc[1]) in side and int(arc[2]) not in side]
        case.answer.update(cut=sorted(side), cut_arcs=leaving)


def change_parent(case: Case, random: Random) -> None:
    """The new parent arc does end at the node, and start at its parent."""
    if "parents" in case.answer:
        arcs = lines_of(case.problem, "a")
        first = min(int(end) for arc in arcs for end in arc[1:3])
        index = random.randrange(len(arcs))
        node = int(arcs[index][2]) - first
        case.answer["parents"][node], case.answer["parent_arcs"][node] = int(arcs[index][1]), index + 1


def change_crowd(case: Case, random: Random) -> None:
    """The partners are put right."""
    if "crowded" in case.answer:
        crowded = set(case.answer["crowded"]) ^ {some_node(case, random)}
        ends = [(int(arc[1]), int(arc[2])) for arc in lines_of(case.problem, "a")]
        partners = {other for pair in ends for one, other in (pair, pair[::-1]) if one in crowded}
        case.answer.update(crowded=sorted(crowded), partners=sorted(partners))


def change_status(case: Case, random: Random) -> None:
    """The old lists serve in the fields of the new status, or only the word changes."""
    answer, [header] = case.answer, lines_of(case.problem, "p")
    flow = answer.get("flow", ["0"] * int(header[3]))
    duals = answer.get("potentials") or answer.get("multipliers") or ["0"] * int(header[2])
    others: list[Answer] = [
        {"status": "optimal", "flow": flow, "potentials": duals, "objective": "0"},
        {"status": "infeasible", "multipliers": duals},
        {"status": "unbounded", "flow": flow, "ray": flow},
    ]
    other = random.choice([other for other in others if other["status"] != answer["status"]])
    case.answer = random.choice([other, {**answer, "status": other["status"]}])


def add_stray_field(case: Case, random: Random) -> None:
    strays: list[Answer] = [
        *({"ray": ["1"]}, {"multipliers": ["1"]}, {"shortfall": "1"}, {"objective": "1"}, {"matching": [[1, 2]]}),
        *({"negative_cycle": [1]}, {"cut": [1], "cut_arcs": [1]}, {"crowded": [1, 2], "partners": [3]}),
    ]
    case.answer.update(random.choice(strays))


def change_problem(case: Case, random: Random) -> None:
    lines = [line.split() for line in case.problem.splitlines()]
    fields = random.choice([fields for fields in lines if fields and fields[0] in ("n", "a")])
    fields[random.randrange(1, len(fields))] = random.choice(["0", "1", "2", "3", "-1", "1/2", "inf"])
    case.problem = "\n".join(map(" ".join, lines))


def change_options(case: Case, random: Random) -> None:
    case.options = random.choice(OPTIONS[kind_of(case.problem)])


def respelled(number: str, random: Random) -> str:
    value = Fraction(number)
    above, below = value.numerator, value.denominator
    return random.choice(
        [f"{3 * above}/{3 * below}", f"{above}00E-2/{below}.0", f"{above:+}./.{below}e{len(str(below))}"]
    )


def respell_answer(case: Case, random: Random) -> None:
    if field := some_field(case.answer, LISTS_OF_NUMBERS, random):
        case.answer[field] = [value and respelled(value, random) for value in case.answer[field]]


def respell_problem(case: Case, random: Random) -> None:
    lines = ["\ufeffc A comment", ""]
    for fields in map(str.split, case.problem.splitlines()):
        if fields[:1] == ["a"]:
            fields[3:] = [field if field == "inf" else respelled(field, random) for field in fields[3:]]
        line = random.choice([" ", "\t", "  "]).join(fields)
        lines.append(random.choice([line, line.upper(), f" {line} c 1 2", f"{line}# 3"]))
    case.problem = random.choice(["\n", "\r\n", "\r"]).join(lines)


SPOILINGS: list[Callable[[Case, Random], None]] = [
    *(nudge_entry, nudge_entry, shift_or_scale, nudge_total, change_id, change_id, change_length, reorder),
    *(move_across_cut, move_across_cut, change_parent, change_parent, change_crowd, change_crowd),
    *(change_status, add_stray_field, change_problem, change_options, respell_answer, respell_problem),
]


def with_another_flow(commands: Commands, case: Case, random: Random) -> Case:
    """A flow that is the best for other costs, with what it truly costs. Only the potentials can refuse it."""
    cost_field = {"min": 5, "gmin": 5, "asn": 3, "sp": 3}.get(kind_of(case.problem))
    if cost_field is None or case.answer["status"] != "optimal":
        return case
    lines = [line.split() for line in case.problem.splitlines()]
    arcs = [fields for fields in lines if fields[:1] == ["a"]]
    costs = [Fraction(arc[cost_field]) for arc in arcs]
    for arc in arcs:
        arc[cost_field] = str(random.randrange(5))
    flow = commands.solve("\n".join(map(" ".join, lines)), case.options).answer["flow"]
    objective = sum(cost * Fraction(amount) for cost, amount in zip(costs, flow, strict=True))
    potentials = case.answer["potentials"]
    return replace(
        case, answer={"status": "optimal", "objective": str(objective), "flow": flow, "potentials": potentials}
    )


def spoiled_cases(commands: Commands, case: Case, random: Random) -> Iterator[Case]:
    yield with_another_flow(commands, case, random)
    for spoil in SPOILINGS:
        spoiled = copy.deepcopy(case)
        spoil(spoiled, random)
        yield spoiled


# The run means something only if spoiled answers of each of these sorts are both accepted and refused.
SORTS = [
    *("min optimal", "min infeasible", "min unbounded", "gmin optimal", "max optimal", "max unbounded"),
    *("sp optimal", "sp unbounded", "asn optimal", "asn infeasible"),
]
LEAST_OF_EACH = 3


def fuzz(commands: Commands, rounds: int, seed: int) -> None:
    random = Random(seed)
    verdicts: Counter[tuple[str, int]] = Counter()
    for _ in range(rounds):
        for problem in problems_of_a_round(commands, random):
            kind = kind_of(problem)
            case = commands.solve(problem, random.choice([[], *OPTIONS[kind]]), random.choice(["auto", "dantzig"]))
            commands.expect_accepted(case)
            case.answer.pop("basis", None)
            for spoiled in spoiled_cases(commands, case, random):
                if spoiled != case:
                    verdicts[f"{kind} {case.answer['status']}", commands.agreed_status(spoiled)] += 1
    for sort in sorted({sort for sort, _ in verdicts}):
        accepted, refused, bad = (verdicts[sort, status] for status in (ACCEPTED, REFUSED, BAD_INPUT))
        print(f"  {sort:16} {accepted:5} accepted {refused:5} refused {bad:5} bad input")
    print(f"spoiled: the checkers agree on {verdicts.total()} cases")
    if rare := [sort for sort in SORTS if min(verdicts[sort, ACCEPTED], verdicts[sort, REFUSED]) < LEAST_OF_EACH]:
        raise Failure(f"too few were accepted or refused of: {', '.join(rare)}; give more --rounds")


# Bad input.

PROBLEM = "p min 2 1\nn 1 7\nn 2 -7\na 1 2 0 9 3\n"
ANSWER = '{"status": "optimal",\n"objective": "21",\n"flow": ["7"],\n"potentials": ["0", "3"]}'
COPRIME_COSTS = "".join(f"a 1 1 0 1 1/{10**999 + step}\n" for step in range(60))

# A file, the line of its fault, and words of the message.
BAD_PROBLEMS: list[tuple[str | bytes, int, str]] = [
    ("", 1, "missing `p` line"),
    ("c\r\n\ra 1 2 0 9 3", 3, "missing `p` line"),
    (PROBLEM + PROBLEM, 5, "a second `p` line"),
    (PROBLEM + "x 1", 5, "unknown line"),
    (PROBLEM + "and 1 2 0 9 3", 5, "unknown line"),
    (PROBLEM + "a 1 2 0 9 3", 1, "declares 1 arcs, but the file has 2"),
    (PROBLEM + "n 1 7", 5, "a second `n` line"),
    (PROBLEM + "c" * (2**20 + 1), 5, "longer than"),
    (PROBLEM.replace("min", "mix"), 1, "none of min"),
    (PROBLEM.replace("2 1", "2 2"), 1, "declares 2 arcs, but the file has 1"),
    (PROBLEM.replace("9 3", "9"), 4, "wrong number of fields"),
    (PROBLEM.replace("9 3", "9 3 1"), 4, "wrong number of fields"),
    (PROBLEM.replace("a 1", "a 3"), 4, "out of range"),
    (PROBLEM.replace("a 1", "a 0"), 3, "out of range"),
    (PROBLEM.replace("a 1", "a -1"), 4, "not a whole number"),
    (PROBLEM.replace("0 9", "10 9"), 4, "below the lower bound"),
    *((PROBLEM.replace("9 3", f"9 {cost}"), 4, "not a number") for cost in ["inf", ".", "1e", "1.2.3", "1,5", "1/2/3"]),
    (PROBLEM.replace("9 3", "9 1/0"), 4, "divides by zero"),
    (PROBLEM.replace("9 3", "9 1e10001"), 4, "limit"),
    (PROBLEM.replace("9 3", "9 " + "1" * 10001), 4, "limit"),
    ("p min 268435457 0", 1, "limit"),
    ("p min 268435456 0", 1, "no line mentions"),
    ("p min 1 60\n" + COPRIME_COSTS, 1, "common denominator"),
    ("p gmin 1 1\na 1 1 0 1 1 0", 2, "not positive"),
    ("p max 2 0\nn 1 s", 1, "no sink"),
    ("p max 3 0\nn 1 s\nn 2 s\nn 3 t", 3, "two sources"),
    ("p max 2 0\nn 1 s\nn 1 t", 3, "a second `n` line"),
    ("p asn 2 1\nn 1\na 2 1 5", 3, "left node"),
    ("p sp 2 0\nn 1", 2, "--source"),
    (gzip.compress(PROBLEM.encode()), 1, "gzip"),
]
BAD_ANSWERS: list[tuple[str | bytes, int, str]] = [
    ("", 1, "not JSON"),
    ("s 21\nf 1 2 7", 1, "not JSON"),
    ("[]", 1, "object"),
    ("{}", 1, "no `status`"),
    ("[" * 10**6, 1, "nested"),
    (ANSWER[:-1], 4, "not JSON"),
    (ANSWER[:-3], 4, "not JSON"),
    (ANSWER + "\n{}", 5, "not JSON"),
    (ANSWER.replace("optimal", "best"), 1, "none of optimal"),
    (ANSWER.replace("optimal", "stopped"), 1, "cannot be judged"),
    (ANSWER.replace("{", '{"tolerance": "1e-9",'), 1, "cannot be judged"),
    (ANSWER.replace("{", '{"format_version": 2,'), 1, "format_version"),
    (ANSWER.replace("{", '{"flow": ["7"],'), 3, "a second `flow`"),
    (ANSWER.replace('["7"]', '"7"'), 3, "expected a list"),
    (ANSWER.replace('"7"', "null"), 3, "not a number"),
    (ANSWER.replace("7", "1e999999999999999999999"), 3, "limit"),
    (ANSWER.replace("7", "7" * 400001), 3, "limit"),
]
BAD_OPTIONS = [["--source", "1"], ["--maximize"], ["--partial"], ["--supplies", "some"], ["--tolerance"], ["third"]]


def judge_bad_input(commands: Commands) -> None:
    def judge(problem: str | bytes, answer: str | bytes, *options: str) -> Run:
        return run(
            commands.check_answer, commands.write("problem", problem), commands.write("answer", answer), *options
        )

    # What is spoiled below is good as it stands, and a refusal names its place.
    for encoding in ["utf-8", "utf-16-le", "utf-16-be"]:
        marked = [f"\ufeff{text}".encode(encoding) for text in (PROBLEM, ANSWER)]
        expect(judge(marked[0], marked[1]), ACCEPTED, "objective is 21", encoding)
    expect(judge(PROBLEM, ANSWER.replace("{", '{"note": "\\"",')), ACCEPTED, "not judged: `note`", "a note")
    expect(judge(PROBLEM, ANSWER.replace("7", "10")), REFUSED, "arc 1: its flow 10 is above", "too much flow")
    expect(judge(PROBLEM, ANSWER.replace("7", "6")), REFUSED, "node 1: its net outflow 6", "too little flow")
    for name, files in [("problem", BAD_PROBLEMS), ("answer", BAD_ANSWERS)]:
        for content, line, words in files:
            ran = judge(content, ANSWER) if name == "problem" else judge(PROBLEM, content)
            expect(ran, BAD_INPUT, f"{name}: line {line}: ", content[:200])
            expect(ran, BAD_INPUT, words, content[:200])
    for options in BAD_OPTIONS:
        expect(judge(PROBLEM, ANSWER, *options), BAD_INPUT, "error", options)
    expect(judge("p sp 2 0", ANSWER, "--source", "3"), BAD_INPUT, "no node 3", "a source out of range")
    expect(run(commands.check_answer, commands.scratch / "absent", "answer"), BAD_INPUT, "absent", "no file")
    print(f"bad input: told {len(BAD_PROBLEMS)} problems and {len(BAD_ANSWERS)} answers")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("clusterflow", type=Path, help="the command")
    parser.add_argument("check_answer", type=Path, help="the checker that is compiled from Lean")
    parser.add_argument("--rounds", type=int, default=5, help="each spoils the answers to 25 problems (default: 5)")
    parser.add_argument("--seed", type=int, default=1, help="equal seeds give equal runs (default: 1)")
    arguments = parser.parse_args()
    with TemporaryDirectory() as scratch:
        commands = Commands(arguments.clusterflow.resolve(), arguments.check_answer.resolve(), Path(scratch))
        try:
            judge_shipped(commands)
            judge_bad_input(commands)
            fuzz(commands, arguments.rounds, arguments.seed)
        except Failure as failure:
            print(f"FAILED: {failure}", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
