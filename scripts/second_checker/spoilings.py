"""Each spoiling changes a case in place, or leaves it if it does not apply. Many leave the answer true."""

import copy
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from random import Random

from commands import Answer, Case, Commands, kind_of
from shipped import OPTIONS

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
