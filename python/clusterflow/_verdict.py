"""What a check gives back."""

from dataclasses import dataclass

from ._analysis import Number
from ._help import Record


@dataclass(frozen=True)
class Verdict(metaclass=Record):
    """What `check` makes of an answer. It is true only if the answer is accepted.

    Attributes:
        accepted: Whether the answer is right, and so is all that it states.
        explanation: What has been shown; or why the answer is refused, with the node or the arc.
        objective: That of the answer's flow, feasible or not. None if it claims no optimal flow.
        gap: How far that is from the optimum. None if either is lacking.
        tolerance: That which the answer was allowed; 0 if it had to be exact.

    >>> import clusterflow
    >>> verdict = clusterflow.assignment([[1, 5], [4, 2]]).check([[0, 1], [1, 0]])
    >>> bool(verdict), verdict.objective, verdict.gap
    (False, 9, 6)
    """

    accepted: bool
    explanation: str
    objective: Number | None
    gap: Number | None
    tolerance: float

    def __bool__(self) -> bool:
        return self.accepted

    def __str__(self) -> str:
        return f"{'accepted' if self.accepted else 'refused'}: {self.explanation}"
