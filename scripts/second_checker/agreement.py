"""The two checkers must agree on spoiled answers."""

from collections import Counter
from random import Random

from commands import ACCEPTED, BAD_INPUT, REFUSED, Commands, Failure, kind_of
from problems import problems_of_a_round
from shipped import OPTIONS
from spoilings import spoiled_cases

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
