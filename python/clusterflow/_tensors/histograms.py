"""The stand-ins for POT, on tensors."""

from functools import partial
from typing import Any

import numpy as np

from .._duals import Duals
from .._histograms import Settings, Solved
from .._pot_arguments import cost_matrix, require_matrix
from .job import Found, Job, Library, Tensor


class InTensors:
    """An answer in the type of the first tensor of floats. POT gives it that of the first histogram."""

    def __init__(
        self, library: Library, settings: Settings, a: Any, b: Any, costs: Any, hint: tuple[Any, Any] | None
    ) -> None:
        if library.holds(costs):
            require_matrix(costs)
        else:
            costs = cost_matrix(costs)
        arguments = {"a": a, "b": b, "costs": costs} | ({} if hint is None else dict(zip("uv", hint)))
        job = Job(library, partial(_solve, settings), arguments, (costs.shape[0], costs.shape[1]))
        job.typed_like = job.typed_like[:1]
        self._library, self._job, self._optimum = library, job, library.run(job)
        self.cost, self.pivots = self._optimum.cost, 0 if job.is_traced else job.result.pivots

    def plan(self) -> Tensor:
        if self._job.is_sparse:
            return self.sparse_plan()
        return self._library.dense(self._optimum.pairs, self._optimum.amounts, self._job.shape)

    def sparse_plan(self) -> Tensor:
        return self._library.sparse(self._optimum.pairs, self._optimum.amounts, self._job.shape)

    def duals(self) -> tuple[Tensor, Tensor]:
        rows, _ = self._job.shape
        return self._optimum.potentials[:rows], self._optimum.potentials[rows:]


def _solve(settings: Settings, a: Any, b: Any, costs: Any, **hint: Any) -> Found:
    """The slopes have a mean of 0, as POT's have, so a step along them keeps the totals."""
    solved = Solved(settings, a, b, costs, (hint["u"], hint["v"]) if hint else None)
    u, v = solved.duals()
    slopes = Duals(_less_mean(u), _less_mean(v) * solved.scale)
    return Found(solved.result, np.concatenate([u, v]), slopes)


def _less_mean(duals: Any) -> Any:
    return duals - duals.sum() / max(len(duals), 1)
