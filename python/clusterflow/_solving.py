"""The options that every solve takes."""

from typing import Literal, TypeAlias

from ._native import Basis, Problem
from ._options import Options, count, flag, mistyped, number, word
from ._result import Result, result_of

Balance: TypeAlias = Literal["exact", "at-most", "max-flow"]


def options(
    tolerance: float | None,
    time_limit: float | None,
    progress: bool,
    rule: str = "auto",
    check_invariants: bool = False,
    warm_start: Result | None = None,
    threads: int | None = None,
) -> Options:
    return Options(
        number("tolerance", tolerance),
        number("time_limit", time_limit),
        flag("progress", progress),
        word("rule", rule),
        flag("check_invariants", check_invariants),
        _basis(warm_start),
        count("threads", threads),
    )


def solved(problem: Problem, given: Options) -> Result:
    """The result keeps its problem, for what may be asked of it later."""
    return result_of(problem.solve(given) | {"_posed": problem})


def _basis(warm_start: object) -> Basis | None:
    if warm_start is None:
        return None
    if not isinstance(warm_start, Result):
        raise mistyped("warm_start", warm_start, "an earlier Result")
    return warm_start._basis
