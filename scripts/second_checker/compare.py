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
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from agreement import fuzz
from bad_input import judge_bad_input
from commands import (
    Commands,
    Failure,
)
from shipped import judge_shipped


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
