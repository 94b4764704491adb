"""Problems whose numbers the native batch does not take, such as fractions, sparse matrices and points."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .._options import Options
from .._result import Result, result_of
from .stacks import blaming


class Clock:
    """A time limit that several solves share."""

    def __init__(self, given: Options) -> None:
        if given.time_limit is not None and not given.time_limit >= 0:
            raise ValueError(f"time_limit is {given.time_limit}, not 0 or more seconds")
        self._end = None if given.time_limit is None else time.monotonic() + given.time_limit

    def left(self) -> float | None:
        return None if self._end is None else max(self._end - time.monotonic(), 0.0)


@contextmanager
def shares_shown(given: Options, total: int) -> Iterator[Callable[[int], None]]:
    """Gives a function that is told how many more are done."""
    done, shown = 0, -1

    def add(count: int) -> None:
        nonlocal done, shown
        done += count
        if given.progress and sys.stderr and (percent := 100 * done // max(total, 1)) != shown:
            shown = percent
            print(f"\rsolving: {percent}%", end="", file=sys.stderr, flush=True)

    add(0)
    try:
        yield add
    finally:
        if given.progress and sys.stderr:
            print(file=sys.stderr)


def one_by_one(count: int, solve: Callable[[int, float | None], Result], given: Options) -> Iterator[Result]:
    """`solve` gets a problem's place, and its time limit."""
    clock = Clock(given)
    with shares_shown(given, count) as add:
        for index in range(count):
            with blaming(index):
                result = _not_begun() if (left := clock.left()) == 0 else solve(index, left)
            add(1)
            yield result


def _not_begun() -> Result:
    words = {"status": "stopped", "explanation": "", "rule": "block", "guess": "none"}
    return result_of(words | {"pivots": 0, "degenerate_pivots": 0, "solve_seconds": 0.0})
