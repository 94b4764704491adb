"""What stands in for POT."""

import warnings
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._analysis import Number
from ._arrays import Matrix, is_single
from ._matrices import solve_transport
from ._options import Options

# POT takes two totals as the same if they differ by less.
_SAME_TOTAL = 1.5e-6
# Histograms in float32 whose totals differ by no greater share are left for the solve to balance.
_SINGLE_ROUNDING = 1e-6
# It lets even whole masses move by what scaling them has rounded.
_SCALING_TOLERANCE = 1e-12


def emd(
    a: ArrayLike,
    b: ArrayLike,
    M: Matrix,
    numItermax: int | None = None,
    log: bool = False,
    center_dual: bool = True,
    numThreads: int | Literal["max"] = 1,
    check_marginals: bool = True,
    potentials_init: None = None,
) -> Any:
    """The optimal plan between the histograms a and b under the costs M, as `ot.emd` gives it.

    An empty histogram is uniform, and b is scaled to the total of a. With `log`, a dict follows, with the `cost`
    and the duals `u` and `v`. Where no plan exists, the error is a ValueError.

    >>> emd([0.5, 0.5], [], [[0.0, 1.0], [1.0, 0.0]]).tolist()
    [[0.5, 0.0], [0.0, 0.5]]
    """
    _require_supported(numThreads, potentials_init)
    problem = _Transport(a, b, M, check_marginals, numThreads)
    if problem.b.ndim != 1:
        raise ValueError(f"b must be 1-dimensional, and has the shape {problem.b.shape}")
    solved = _Solved(problem, problem.b, numItermax)
    return (solved.plan(), solved.log(center_dual)) if log else solved.plan()


def emd2(
    a: ArrayLike,
    b: ArrayLike,
    M: Matrix,
    processes: int = 1,
    numItermax: int | None = None,
    log: bool = False,
    return_matrix: bool = False,
    center_dual: bool = True,
    numThreads: int | Literal["max"] = 1,
    check_marginals: bool = True,
    potentials_init: None = None,
) -> Any:
    """The cost of that plan, as `ot.emd2` gives it. If b has a histogram in each column, it is a list.

    With `log` or `return_matrix`, each cost is followed by the dict of `emd`, and with the second that has the
    plan `G`.

    >>> emd2([0.5, 0.5], [0.25, 0.75], [[0.0, 1.0], [1.0, 0.0]])
    0.25
    """
    _require_supported(numThreads, potentials_init)
    if processes < 1:
        raise ValueError(f"processes is {processes}, not 1 or more")
    problem = _Transport(a, b, M, check_marginals, numThreads)
    answers: list[Any] = []
    for column in problem.b.T if problem.b.ndim == 2 else [problem.b]:
        solved = _Solved(problem, column, numItermax)
        if log or return_matrix:
            answers.append([solved.cost, solved.log(center_dual) | ({"G": solved.plan()} if return_matrix else {})])
        else:
            answers.append(solved.cost)
    return answers if problem.b.ndim == 2 else answers[0]


def _require_supported(threads: int | str, potentials_init: object) -> None:
    if threads != "max" and (isinstance(threads, str) or threads < 1):
        raise ValueError(f'numThreads is {threads!r}, not "max" or a positive number')
    if potentials_init is not None:
        raise NotImplementedError("potentials_init is not supported; clusterflow.transport takes a warm_start")


class _Transport:
    """The arguments, as POT understands them."""

    def __init__(self, a: ArrayLike, b: ArrayLike, costs: Any, check_marginals: bool, threads: int | str) -> None:
        single = is_single(np.asarray(a), np.asarray(b))
        self.options = Options(threads=None if isinstance(threads, str) else int(threads), is_single=single)
        self.is_sparse = hasattr(costs, "tocsr")
        self.costs = costs if self.is_sparse or hasattr(costs, "dtype") else np.asarray(costs, float)
        if len(self.costs.shape) != 2:
            raise ValueError(f"M must be 2-dimensional, and has the shape {self.costs.shape}")
        self.a, self.b = _histogram("a", a, self.costs.shape[0], 1), _histogram("b", b, self.costs.shape[1], 2)
        self.dtype = _type_of_plan(a, b, self.costs)
        totals = self.b.sum(0)
        if check_marginals and not (abs(totals - self.a.sum()) < _SAME_TOTAL).all():
            raise AssertionError(f"a and b vector must have the same sum, and have {self.a.sum()} and {totals}")


def _histogram(name: str, values: ArrayLike, length: int, most_dimensions: int) -> NDArray[np.float64]:
    if np.iscomplexobj(values):
        raise TypeError(f"{name} holds complex numbers")
    masses = np.asarray(values, np.float64)
    if not 1 <= masses.ndim <= most_dimensions:
        raise ValueError(f"{name} must be 1-dimensional, and has the shape {masses.shape}")
    if len(masses) == 0:
        return np.ones(length) / max(length, 1)
    if len(masses) != length:
        raise AssertionError(f"Dimension mismatch: {name} has length {len(masses)}, and M has {length} on that side")
    return masses


def _type_of_plan(a: ArrayLike, b: ArrayLike, costs: object) -> np.dtype[Any]:
    """That of the first histogram that is not empty. A list takes on that of the first such array."""
    arrays = [array for array in (a, b, costs) if isinstance(array, np.ndarray) and array.size]
    given = a if np.size(a) or not np.size(b) else b
    return given.dtype if isinstance(given, np.ndarray) else arrays[0].dtype if arrays else np.dtype(float)


def _nearest(number: Number) -> float:
    try:
        return float(number)
    except OverflowError:
        return np.inf if number > 0 else -np.inf


class _Solved:
    def __init__(self, problem: _Transport, b: NDArray[np.float64], most_pivots: int | None) -> None:
        supply, demand = problem.a.sum(), b.sum()
        self.problem, self.b = problem, b * (supply / demand) if 0 < demand < np.inf and 0 <= supply < np.inf else b
        try:
            is_near = problem.options.is_single and abs(supply - demand) <= _SINGLE_ROUNDING * demand
            self.result = solve_transport(problem.a, b if is_near else self.b, problem.costs, problem.options)
            if self.result.objective is None:
                options = problem.options._replace(tolerance=_SCALING_TOLERANCE)
                self.result = solve_transport(problem.a, self.b, problem.costs, options)
        except (TypeError, ValueError) as error:
            raise type(error)(str(error).replace("costs", "M")) from None
        if self.result.objective is None:
            raise ValueError(f"the problem is infeasible: {'; '.join(self.result.explanation.splitlines())}")
        self.cost = _nearest(self.result.objective)
        if most_pivots is not None and self.result.pivots > most_pivots:
            warnings.warn(
                f"numItermax reached before optimality, which took {self.result.pivots} pivots; "
                "the solve went on, since only an optimum can be checked",
                stacklevel=3,
            )

    def plan(self) -> Any:
        plan = self.result.flow.tocoo() if self.problem.is_sparse else self.result.flow
        typed = plan.astype(self.problem.dtype, copy=False)
        # POT would round a plan down to the integers that it was given.
        return typed if self.problem.dtype.kind == "f" or (typed != plan).sum() == 0 else plan

    def log(self, center_dual: bool) -> dict[str, Any]:
        a, given = self.problem.a, np.asarray(self.result.potentials)
        potentials = np.array([_nearest(each) for each in given]) if given.dtype == object else given.astype(float)
        u, v = -potentials[: len(a)], potentials[len(a) :]
        if center_dual and a.any():
            shift = (self.b @ v - a @ u) / (a.sum() + self.b.sum())
            u, v = u + shift, v - shift
        if self.problem.dtype.kind == "f":
            u, v = u.astype(self.problem.dtype), v.astype(self.problem.dtype)
        return {"cost": self.cost, "u": u, "v": v, "warning": None, "result_code": 1}
