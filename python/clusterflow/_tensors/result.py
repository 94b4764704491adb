"""A result whose answer is in tensors."""

from functools import cached_property
from typing import Any, cast

from .._native import Problem
from .._result import Result, result_of
from . import library_of
from .job import Job, Library, Optimum, Tensor


class TensorResult(Result):
    """Its objective, potentials, flow, pairs, amounts and plan are tensors. All else is as for numpy's arrays."""

    _padded_pairs: Tensor
    _padded_amounts: Tensor

    @classmethod
    def of(cls, job: Job, optimum: Optimum) -> "TensorResult":
        given = _traced(job) if job.is_traced else job.result
        result = cls.beside(given, optimum.cost, optimum.potentials, optimum.pairs, optimum.amounts)
        if not job.is_traced:
            # A large matrix is read again only while its array lives, and no caller holds this one.
            vars(result)["_read"] = job.arrays
        return result

    @classmethod
    def beside(cls, given: Result, cost: Tensor, potentials: Tensor, pairs: Tensor, amounts: Tensor) -> "TensorResult":
        """The `given` result with these tensors, of which the last two may be padded."""
        result = object.__new__(cls)
        vars(result).update({name: value for name, value in vars(given).items() if name not in ("pairs", "amounts")})
        vars(result).update(objective=cost, potentials=potentials, _padded_pairs=pairs, _padded_amounts=amounts)
        return result

    @cached_property
    def pairs(self) -> Tensor:
        return self._unpadded(self._padded_pairs)

    @cached_property
    def amounts(self) -> Tensor:
        return self._unpadded(self._padded_amounts)

    @cached_property
    def plan(self) -> Tensor:
        return self._library().sparse(self.pairs, self.amounts, self._shape)

    @cached_property
    def flow(self) -> Tensor:
        if self._is_sparse:
            return self.plan
        return self._library().dense(self._padded_pairs, self._padded_amounts, self._shape)

    def _unpadded(self, padded: Tensor) -> Tensor:
        return padded if self._pairs is None else padded[: len(self._pairs)]

    def _library(self) -> Library:
        return cast(Library, library_of(self._padded_amounts))

    def _problem(self) -> Problem:
        if self._pairs is None:
            raise ValueError("under jit or vmap, a result has only its tensors")
        return super()._problem()

    def __getstate__(self) -> dict[str, Any]:
        """A copy has no gradients, since torch's graph cannot be copied."""
        state = {name: value for name, value in super().__getstate__().items() if name not in ("plan", "flow", "_read")}
        cost = state["objective"]
        return state | {"objective": cost.detach() if hasattr(cost, "detach") else cost}


def _traced(job: Job) -> Result:
    """What is known before the solve. Any other status is an error when the solve runs."""
    words = {"status": "optimal", "explanation": "", "rule": "", "guess": ""}
    counts = {"pivots": 0, "degenerate_pivots": 0, "solve_seconds": 0.0}
    return result_of(words | counts | {"_shape": job.shape, "_is_sparse": job.is_sparse})
