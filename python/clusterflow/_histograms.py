"""Transport between two histograms, as POT poses it."""

from typing import Any, NamedTuple

import numpy as np

from ._arrays import is_single
from ._duals import Duals, Floats, nearest_float
from ._matrices import solve_transport
from ._options import Options
from ._points import Points
from ._pot_arguments import as_array, cost_matrix, histogram, start_at
from ._result import Result

# POT takes two totals as the same if they differ by less.
_SAME_TOTAL = 1.5e-6
# Histograms in float32 whose totals differ by no greater share are left for the solve to balance.
_SINGLE_ROUNDING = 1e-6
# It lets even whole masses move by what scaling them has rounded.
_SCALING_TOLERANCE = 1e-12


class Settings(NamedTuple):
    threads: int | None
    check_marginals: bool
    center_dual: bool


class Solved:
    """An optimal plan from a to b, which is scaled to the total of a. The hint is the duals to start from."""

    def __init__(self, settings: Settings, a: Any, b: Any, costs: Any, hint: tuple[Any, Any] | None) -> None:
        self.settings, self.costs = settings, cost_matrix(costs)
        rows, columns = self.costs.shape
        a = np.empty(0) if a is None else as_array("a", a)
        b = np.empty(0) if b is None else as_array("b", b)
        self._options = Options(threads=settings.threads, is_single=is_single(a, b))
        self._start = None if hint is None else start_at(hint, (rows, columns))
        self.a, given_b = histogram("a", a, rows), histogram("b", b, columns)

        supply, demand = float(self.a.sum()), float(given_b.sum())
        if settings.check_marginals and not abs(supply - demand) < _SAME_TOTAL:
            raise AssertionError(f"a and b vector must have the same sum, and have {supply} and {demand}")
        self.scale = supply / demand if 0 < demand < np.inf and 0 <= supply < np.inf else 1.0
        self.b = given_b * self.scale

        is_near = self._options.is_single and abs(supply - demand) <= _SINGLE_ROUNDING * demand
        self.result = self._solve(given_b if is_near else self.b, self._options)
        if self.result.objective is None:
            self.result = self._solve(self.b, self._options._replace(tolerance=_SCALING_TOLERANCE))
        if self.result.objective is None:
            raise ValueError(f"the problem is infeasible: {'; '.join(self.result.explanation.splitlines())}")
        self.cost = nearest_float(self.result.objective)

    def duals(self) -> Duals:
        duals = Duals.of(self.result.potentials, len(self.a))
        if self._has_empty_bins() and not isinstance(self.costs, Points):
            return duals.with_empty_bins_priced(self.a, self.b, self.costs).centred(self.a, self.b)
        return duals.centred(self.a, self.b) if self.settings.center_dual else duals

    def _has_empty_bins(self) -> bool:
        return not (self.a.all() and self.b.all())

    def _solve(self, b: Floats, options: Options) -> Result:
        """The costs of empty bins may be anything. They are blanked, in a copy, only once a cost has been refused."""
        try:
            return self._solve_on(self.costs, b, options)
        except (TypeError, ValueError) as error:
            if not (str(error).startswith("M[") and self._has_empty_bins()):
                raise
        return self._solve_on(_blanked(self.costs, self.a == 0, b == 0), b, options)

    def _solve_on(self, costs: Any, b: Floats, options: Options) -> Result:
        try:
            return solve_transport(self.a, b, costs, options, self._start)
        except (TypeError, ValueError) as error:
            if str(error).startswith(("costs[", "costs ")):
                error.args = ("M" + str(error).removeprefix("costs"),)
            raise


def _blanked(costs: Any, rows: Any, columns: Any) -> Any:
    if hasattr(costs, "tocsr"):
        stored = costs.tocoo(copy=True)
        stored.data[rows[stored.row] | columns[stored.col]] = 0
        return stored
    blanked = costs.copy()
    blanked[rows] = 0
    blanked[:, columns] = 0
    return blanked
