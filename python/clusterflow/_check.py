"""Judges anyone's answer to a problem."""

from typing import Any

from ._analysis import Number
from ._arrays import Numbers
from ._checking import Answer
from ._files import Problem, read
from ._inputs import Tables
from ._result import Result
from ._verdict import Verdict


def check(
    problem: Problem | Result | Tables,
    answer: Answer,
    *,
    objective: Number | None = None,
    potentials: Numbers | None = None,
    tolerance: float | None = None,
    **reading: Any,
) -> Verdict:
    """Whether an answer is right, whoever made it. A flow alone is enough.

    Args:
        problem: What `read` gives, or what it takes, with its further arguments. For a problem that is posed in
            arrays or as a matrix, give its `Result`.
        answer: The flow of each arc. For a matrix it is the plan, dense or sparse, or a tuple of two numpy arrays
            with the matched rows and columns. It may also be a `Result`, whose objective and certificate are judged
            too; a file, as the command takes it; or for a table, a DataFrame with `from`, `to` and `flow`.
        objective, potentials: What is claimed beside an array. The potentials have the sign of a `Result`'s.
        tolerance: By what share the answer may be off, measured against our own optimum. By default it must be exact,
            unless the problem or the answer has floats in an array: then it is 1e-9, or for an answer in float32 1e-5.

    >>> import clusterflow
    >>> ours = clusterflow.min_cost_flow([0, 0], [1, 1], [2, 3], [7, -7], capacities=[5, 9])
    >>> print(check(ours, [5, 2]))
    accepted: the flow is optimal
    >>> verdict = check(ours, [4, 3])
    >>> bool(verdict), verdict.gap
    (False, 1)
    """
    if not isinstance(problem, Problem | Result):
        problem = read(problem, **reading)
    elif reading:
        raise TypeError(f"check() takes {next(iter(reading))} only for a problem that is yet to be read")
    return problem.check(answer, objective=objective, potentials=potentials, tolerance=tolerance)
