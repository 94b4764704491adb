"""What a solve gives back."""

from dataclasses import MISSING, dataclass, fields
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from ._analysis import Number, Path, Sensitivity
from ._arrays import Numbers, per_node, single
from ._checking import Answer, Judge, Stated
from ._help import Record
from ._native import Basis, Problem
from ._options import Options, flag, number
from ._verdict import Verdict

Indices: TypeAlias = NDArray[np.int64]
# What a dense matrix starts from, in place of a basis: pairs, and prices.
Start: TypeAlias = tuple[Indices, NDArray[np.float64]]

# The limits on what is printed of an array, and of an exact number.
_SHOWN_ENTRIES = 12
_SHOWN_BITS = 200


@dataclass(frozen=True, eq=False, repr=False)
class Result(metaclass=Record):
    """How a solve ended, with the evidence. A field that does not apply is None.

    Pass it as `warm_start` to solve again after a change. In a matrix, the nodes are the rows and then the columns.
    The answer itself is in `flow`, and for a matrix also in `pairs`, `amounts` and `plan`.

    Attributes:
        status: "optimal", "infeasible", "unbounded", or "stopped" by the time limit.
        objective: The total cost, the value of a maximum flow, or the sum of the finite distances.
        potentials: Per node, the prices that prove the flow optimal. An arc's reduced cost is
            cost + potentials[tail] - gain * potentials[head], so prices rise along the flow. Up to a constant, POT's
            u is -potentials[:rows], and its v is potentials[rows:]. With `maximize` they are those of minus the costs.
        explanation: Why the problem is infeasible or unbounded, in words; otherwise empty.
        multipliers: If infeasible, a Farkas vector. With no gains, the nodes where it is not 0 cannot be served.
        shortfall: By how much they cannot.
        ray: If unbounded, per arc, what can be added to the flow in any multiple.
        shipped: The total that the sources ship, unless the balance is exact.
        cut: The nodes on the source's side of the minimum cut that is nearest the sink.
        cut_arcs: The arcs of that cut.
        distances: Per node, the length of its shortest path; inf where there is none.
        parents: Per node, the one before it on its path, or -1.
        parent_arcs: Per node, the arc from that one, or -1.
        negative_cycle: The arcs, in order, of a cycle that leaves no path shortest.
        matching: A line for each pair of an assignment, with its row and its column.
        crowded: If there is no assignment, nodes that must all be matched.
        partners: All that those can be matched with, which are too few.
        tolerance: That of an answer in floats; None if the answer is exact.
        moved: In floats, the most that a supply, a bound or a cost was moved, as a share of itself.
        rule: The pivot rule.
        guess: The method that proposed the first basis, such as "pseudoflow" or "dijkstra".
        pivots: How many pivots were made.
        degenerate_pivots: How many of those moved no flow.
        refusals: How many guesses the proof refused, and were then mended.
        solve_seconds: How long the solve took.

    >>> import clusterflow
    >>> print(clusterflow.min_cost_flow([0], [1], [2], [7, -7], capacities=[5]))
    status: infeasible
      these nodes must ship a net 7: 0
      these arcs can take out at most 5: arc 0 (0 -> 1)
      the shortfall is 2
    multipliers: [1 0]
    shortfall: 2
    """

    status: Literal["optimal", "infeasible", "unbounded", "stopped"]
    explanation: str
    rule: str
    guess: str
    pivots: int
    degenerate_pivots: int
    solve_seconds: float
    objective: Number | None = None
    potentials: NDArray[Any] | None = None
    multipliers: NDArray[Any] | None = None
    shortfall: Number | None = None
    ray: NDArray[Any] | None = None
    shipped: Number | None = None
    cut: Indices | None = None
    cut_arcs: Indices | None = None
    distances: NDArray[Any] | None = None
    parents: Indices | None = None
    parent_arcs: Indices | None = None
    negative_cycle: Indices | None = None
    matching: Indices | None = None
    crowded: Indices | None = None
    partners: Indices | None = None
    tolerance: float | None = None
    _basis: Basis | None = None
    _start: Start | None = None
    # The flow of each arc; or of a matrix, that of each pair that has any.
    _amounts: NDArray[Any] | None = None
    _pairs: Indices | None = None
    _shape: tuple[int, int] = (0, 0)
    _is_sparse: bool = False
    moved: float | None = None
    refusals: int = 0

    @cached_property
    def flow(self) -> Any:
        """An array with the flow of each arc, or None. For a matrix it is a matrix, sparse if the costs were."""
        if self._amounts is None or self._pairs is None:
            return self._amounts
        rows, columns = self._pairs.T
        return self._as_matrix(self._amounts, rows, columns, 0)

    @cached_property
    def pairs(self) -> Indices | None:
        """Of a matrix: a line for each pair that carries something, with its row and its column, in that order.

        >>> import clusterflow
        >>> result = clusterflow.transport([3, 1], [2, 2], [[1, 4], [2, 9]])
        >>> result.pairs.tolist(), result.amounts.tolist()
        ([[0, 0], [0, 1], [1, 0]], [1, 2, 1])
        """
        return None if self._pairs is None else self._pairs[_by_rows(self._pairs)]

    @cached_property
    def amounts(self) -> NDArray[Any] | None:
        """Of a matrix: what each of the `pairs` carries."""
        return None if self._pairs is None or self._amounts is None else self._amounts[_by_rows(self._pairs)]

    @cached_property
    def plan(self) -> Any:
        """Of a matrix: the `pairs` and their `amounts` as a `scipy.sparse.csr_array`. Nothing dense is made.

        scipy holds no fractions and no integers beyond 64 bits. If `amounts` has any, this has the nearest floats.
        """
        if self._pairs is None or self._amounts is None:
            return None
        from scipy.sparse import csr_array

        rows, columns = self._pairs.T
        return csr_array((_as_machine_numbers(self._amounts), (rows, columns)), shape=self._shape)

    def sensitivity(self, *, time_limit: float | None = None, progress: bool = False) -> Sensitivity:
        """What more or less demand costs, what more capacity saves, and how far each cost may move.

        A matrix that was solved in place is read again, so it must not have changed. Past the `time_limit`, this raises
        TimeoutError.

        >>> import clusterflow
        >>> found = clusterflow.min_cost_flow([0, 0], [1, 1], [1.0, 4.0], [5, -5], capacities=[5, 9]).sensitivity()
        >>> found.price_up, found.price_down, found.cost_max, found.unique
        (array([0., 4.]), array([0., 1.]), array([ 4., inf]), True)
        """
        problem, flow = self._problem(), self._optimal_flow()
        values = problem.sensitivity(flow, self._options(time_limit, progress))
        if self._pairs is not None:
            rows, heads = problem.ends()
            for name in ("cost_min", "cost_max", "capacity_value"):
                values[name] = self._as_matrix(values[name], rows, heads - self._shape[0], np.nan)
        return Sensitivity(**values)

    def paths(self, *, time_limit: float | None = None, progress: bool = False) -> list[Path]:
        """The flow as paths from where it starts to where it ends, and then any cycles. `cost` is that of a unit.

        >>> import clusterflow
        >>> clusterflow.min_cost_flow([0, 1], [1, 2], [2, 3], [7, 0, -7]).paths()
        [{'from': 0, 'to': 2, 'flow': 7, 'cost': 5, 'path': [0, 1, 2], 'arcs': [0, 1], 'arrives': 7}]
        """
        return self._problem().paths(self._optimal_flow(), self._options(time_limit, progress))

    def diagnosis(self, *, time_limit: float | None = None, progress: bool = False) -> str:
        """Each shortage of an infeasible problem, and the least change that would mend it; otherwise empty.

        >>> import clusterflow
        >>> print(clusterflow.min_cost_flow([0], [1], [2], [7, -7], capacities=[5]).diagnosis())
        shortage: 7 is needed and at most 5 can be had, so 2 is lacking
          needed: demand 7 at 1
          to be had: capacity 5 on arc 0 (0 -> 1)
        the least change that would mend it:
          raise the capacity of arc 0 (0 -> 1) by 2, to 7
        """
        if self.status != "infeasible":
            return ""
        return "\n".join(self._problem().diagnosis(self._options(time_limit, progress)))

    def check(
        self,
        answer: Answer,
        *,
        objective: Number | None = None,
        potentials: Numbers | None = None,
        tolerance: float | None = None,
    ) -> Verdict:
        """Whether another answer to the same problem is right. The arguments are those of `clusterflow.check`.

        A matrix that was solved in place is read again, so it must not have changed.
        """
        judge = Judge(self._problem(), self._matrix_shape(), is_binary=self.tolerance is not None)
        return judge.check(answer, objective, potentials, tolerance)

    def _stated(self) -> tuple[Stated, tuple[int, int] | None]:
        """What it claims, and the shape of its matrix."""
        objective = None if self.objective is None else single("objective", self.objective)
        potentials = None if self.potentials is None else per_node("potentials", self.potentials)
        stated = Stated(self._amounts, self._pairs, objective, potentials, self.multipliers, self.ray)
        return stated, self._matrix_shape()

    def _matrix_shape(self) -> tuple[int, int] | None:
        return None if self._pairs is None and self._shape == (0, 0) else self._shape

    def _problem(self) -> Problem:
        """It is no field, so that a result can be copied and pickled."""
        posed = vars(self).get("_posed")
        if posed is None:
            raise ValueError("a copy of a result has no problem with it; solve that again, with this as warm_start")
        return posed if isinstance(posed, Problem) else cast(Problem, posed())

    def _optimal_flow(self) -> tuple[NDArray[Any], Indices | None]:
        if self.status != "optimal" or self._amounts is None:
            raise ValueError(f"the status is {self.status}, so there is no optimal flow")
        return self._amounts, self._pairs

    def _options(self, time_limit: float | None, progress: bool) -> Options:
        tolerance = max(self.tolerance or 0.0, self.moved or 0.0)
        return Options(tolerance, number("time_limit", time_limit), flag("progress", progress), basis=self._basis)

    def _as_matrix(self, values: NDArray[Any], rows: Indices, columns: Indices, elsewhere: float) -> Any:
        if self._is_sparse and values.dtype != object:
            from scipy.sparse import csr_array

            return csr_array((values, (rows, columns)), shape=self._shape)
        # Whole numbers stay exact beside a NaN only as objects.
        needs_objects = np.isnan(elsewhere) and values.dtype.kind == "i" and len(values) < np.prod(self._shape)
        whole = np.zeros(self._shape, object if needs_objects else values.dtype)
        if elsewhere != 0 and whole.dtype.kind != "i":
            whole.fill(elsewhere)
        whole[rows, columns] = values
        return whole

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_posed"}

    def __repr__(self) -> str:
        if self.objective is not None:
            return f"<Result {self.status}: objective {_shown(self.objective)}>"
        return f"<Result {self.status}: {'; '.join(self._words())}>"

    def __str__(self) -> str:
        values: dict[str, object] = {"objective": self.objective, "flow": self._amounts}
        if self._pairs is not None:
            values["flow"] = "{} by {}, with {} pairs in use".format(*self._shape, len(self._pairs))
        values |= {field.name: getattr(self, field.name) for field in fields(self) if field.default is None}
        lines = [f"{name}: {_shown(value)}" for name, value in values.items() if value is not None and name[0] != "_"]
        return "\n".join([f"status: {self.status}", *(f"  {line}" for line in self._words()), *lines])

    def _words(self) -> list[str]:
        if self.status == "stopped":
            return [f"time ran out after {self.pivots} pivots; pass this as warm_start to go on"]
        return self.explanation.splitlines()


def result_of(given: dict[str, Any]) -> Result:
    """The same as `Result(**given)`, which sets the fields one by one and takes as long as a tiny solve."""
    result = object.__new__(Result)
    vars(result).update(_DEFAULTS | given)
    return result


_DEFAULTS = {field.name: field.default for field in fields(Result) if field.default is not MISSING}


def _by_rows(pairs: Indices) -> NDArray[np.intp]:
    rows, columns = pairs.T
    return np.lexsort((columns, rows))


def _as_machine_numbers(amounts: NDArray[Any]) -> NDArray[Any]:
    try:
        return amounts.astype(float) if amounts.dtype == object else amounts
    except OverflowError as error:
        raise OverflowError("an amount is too large for a scipy array; `pairs` and `amounts` have the plan") from error


def _shown(value: object) -> str:
    if isinstance(value, np.ndarray):
        text = np.array2string(value, threshold=_SHOWN_ENTRIES, formatter={"all": _shown})
        return " ".join(text.split())
    if isinstance(value, int | Fraction):
        above, below = value.numerator.bit_length(), value.denominator.bit_length()
        if max(above, below) > _SHOWN_BITS:
            tens = int((above - below) * np.log10(2))
            return f"~{float(value / Fraction(10) ** tens):.15g}e{tens}"
    return str(value)
