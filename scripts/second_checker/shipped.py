"""The answers to the files that we ship must be accepted."""

from commands import ACCEPTED, BAD_INPUT, ROOT, Commands, expect, kind_of, run

SUFFIXES = {".min", ".gmin", ".max", ".asn", ".sp", ".gr"}
GOALS: list[list[str]] = [[], ["--maximize"]]
OPTIONS: dict[str, list[list[str]]] = {
    "min": [[*goal, "--supplies", rule] for goal in GOALS for rule in ["exact", "at-most", "max-flow"]],
    "gmin": [[*goal, "--supplies", rule] for goal in GOALS for rule in ["exact", "at-most"]],
    "max": [[]],
    "asn": [[*goal, *size] for goal in GOALS for size in [[], ["--partial"], ["--cost-limit", "1"]]],
    "sp": [[], ["--source", "2"], ["--source", "1", "--source", "2"]],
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
