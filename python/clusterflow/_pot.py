"""What stands in for POT."""

import warnings
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Matrix
from ._histograms import Settings, Solved
from ._options import number
from ._points import Points
from ._pot_arguments import as_array, cost_matrix, most_threads, two_duals, type_of_plan
from ._tensors import library_of
from ._tensors.histograms import InTensors


def emd(
    a: ArrayLike | None,
    b: ArrayLike | None,
    M: Matrix,
    numItermax: int | None = None,
    log: bool = False,
    center_dual: bool = True,
    numThreads: int | Literal["max"] | None = 1,
    check_marginals: bool = True,
    potentials_init: tuple[ArrayLike, ArrayLike] | None = None,
) -> Any:
    """The optimal plan between the histograms a and b under the costs M, as `ot.emd` gives it.

    A histogram that is empty or None is uniform, and b is scaled to the total of a. With `log`, a dict follows, with
    the `cost` and the duals `u` and `v`. Such a pair (u, v) as `potentials_init` speeds up a similar dense problem.
    Where no plan exists, the error is a ValueError.

    Tensors of torch or JAX give tensors. The cost has gradients as in `emd2`; the plan and the duals have none.

    >>> emd([0.5, 0.5], [], [[0.0, 1.0], [1.0, 0.0]]).tolist()
    [[0.5, 0.0], [0.0, 0.5]]
    """
    settings = Settings(most_threads(numThreads), check_marginals, center_dual)
    answer = _answer(settings, a, b, M, two_duals(potentials_init))
    _warn_if_past(numItermax, answer.pivots)
    return (answer.plan(), _log(answer)) if log else answer.plan()


def emd2(
    a: ArrayLike | None,
    b: ArrayLike | None,
    M: Matrix,
    processes: int | None = 1,
    numItermax: int | None = None,
    log: bool = False,
    return_matrix: bool = False,
    center_dual: bool = True,
    numThreads: int | Literal["max"] | None = 1,
    check_marginals: bool = True,
    potentials_init: tuple[ArrayLike, ArrayLike] | None = None,
) -> Any:
    """The cost of that plan, as `ot.emd2` gives it. If b has a histogram in each column, it is a list.

    With `log` or `return_matrix`, each cost is followed by the dict of `emd`, and with the second that has the
    plan `G`. As in POT, one process does the work, whatever `processes` is.

    Tensors of torch or JAX give a tensor. Its gradient is the plan for M, and for a and b their duals less the mean.

    >>> emd2([0.5, 0.5], [0.25, 0.75], [[0.0, 1.0], [1.0, 0.0]])
    0.25
    """
    settings = Settings(most_threads(numThreads), check_marginals, center_dual)
    hint, columns = two_duals(potentials_init), _columns(b)
    costs = M if columns is None or library_of(M) else cost_matrix(M)
    answers: list[Any] = []
    for histogram in [b] if columns is None else columns:
        answer = _answer(settings, a, histogram, costs, hint)
        _warn_if_past(numItermax, answer.pivots)
        if return_matrix:
            answers.append([answer.cost, _log(answer) | {"G": answer.plan()}])
        else:
            answers.append([answer.cost, _log(answer)] if log else answer.cost)
    return answers[0] if columns is None else answers


def emd2_lazy(
    X_a: ArrayLike,
    X_b: ArrayLike,
    a: ArrayLike | None = None,
    b: ArrayLike | None = None,
    metric: str = "sqeuclidean",
    numItermax: int | None = None,
    log: bool = False,
    return_matrix: bool = True,
    center_dual: bool = True,
    check_marginals: bool = True,
    potentials_init: tuple[ArrayLike, ArrayLike] | None = None,
) -> Any:
    """The cost of the optimal plan between two sets of `Points`, as `ot.lp.emd2_lazy` gives it.

    Unless `log` and `return_matrix` are both off, the dict of `emd` follows. The second adds the sparse plan `G`.

    >>> emd2_lazy([[0.0], [1.0]], [[2.0], [0.0]], return_matrix=False)
    0.5
    """
    settings = Settings(None, check_marginals, center_dual)
    answer = _answer(settings, a, b, Points(X_a, X_b, metric), two_duals(potentials_init))
    _warn_if_past(numItermax, answer.pivots)
    if return_matrix:
        return answer.cost, _log(answer) | {"G": answer.sparse_plan()}
    return (answer.cost, _log(answer)) if log else answer.cost


def _answer(settings: Settings, a: Any, b: Any, costs: Any, hint: tuple[Any, Any] | None) -> "_InArrays | InTensors":
    if library := library_of(a, b, costs, *hint or ()):
        return InTensors(library, settings, a, b, costs, hint)
    return _InArrays(settings, a, b, costs, hint)


def _columns(b: Any) -> list[Any] | None:
    """The histograms that b holds side by side, or None if it is one."""
    if b is None:
        return None
    table = b if library_of(b) else as_array("b", b)
    if table.ndim != 2 or len(table) == 0:
        return None
    # The columns of a list stay lists, which have no say in the type of the plan.
    return list(table.T) if table is b else [list(column) for column in table.T]


def _warn_if_past(numItermax: object, pivots: int) -> None:
    """To POT, 0 is no limit."""
    most = number("numItermax", numItermax)
    if most and pivots > most:
        warnings.warn(
            f"numItermax reached before optimality, which took {pivots} pivots; "
            "the solve went on, since only an optimum can be checked",
            stacklevel=3,
        )


def _log(answer: "_InArrays | InTensors") -> dict[str, Any]:
    u, v = answer.duals()
    return {"cost": answer.cost, "u": u, "v": v, "warning": None, "result_code": 1}


class _InArrays:
    """An answer in the types that POT gives for numpy's arrays and scipy's."""

    def __init__(self, settings: Settings, a: Any, b: Any, costs: Any, hint: tuple[Any, Any] | None) -> None:
        self._histograms, self._solved = (a, b), Solved(settings, a, b, costs, hint)
        self.cost, self.pivots = self._solved.cost, self._solved.result.pivots

    def plan(self) -> Any:
        flow = self._solved.result.flow
        return self._typed(flow if isinstance(flow, np.ndarray) else flow.tocoo())

    def sparse_plan(self) -> Any:
        return self._typed(self._solved.result.plan.tocoo())

    def _typed(self, plan: Any) -> Any:
        dtype = self._dtype()
        typed = plan.astype(dtype, copy=False)
        # POT would round a plan down to the integers that it was given.
        return typed if dtype.kind == "f" or (typed != plan).sum() == 0 else plan

    def duals(self) -> tuple[Any, Any]:
        (u, v), dtype = self._solved.duals(), self._dtype()
        return (u.astype(dtype), v.astype(dtype)) if dtype.kind == "f" else (u, v)

    def _dtype(self) -> np.dtype[Any]:
        return type_of_plan(*self._histograms, self._solved.costs)
