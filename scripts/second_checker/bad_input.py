"""Bad input must be told by its file and line."""

import gzip

from commands import ACCEPTED, BAD_INPUT, REFUSED, Commands, Run, expect, run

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
BAD_OPTIONS = [
    *(["--source", "1"], ["--cost-limit", "1"], ["--cost-limit", "some"], ["--cost-limit"], ["--partial"]),
    *(["--supplies", "some"], ["--tolerance"], ["third"]),
]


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
    expect(judge("p sp 2 0", ANSWER, "--maximize"), BAD_INPUT, "--maximize", "the longest paths")
    expect(judge("p asn 2 0", ANSWER, "--partial", "--cost-limit", "1"), BAD_INPUT, "not both", "two sizes")
    expect(run(commands.check_answer, commands.scratch / "absent", "answer"), BAD_INPUT, "absent", "no file")
    print(f"bad input: told {len(BAD_PROBLEMS)} problems and {len(BAD_ANSWERS)} answers")
