"""The potentials of a transport problem as POT's duals: u for the rows and v for the columns, with u + v <= cost."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._analysis import Number

Floats = NDArray[np.float64]


def nearest_float(number: Number) -> float:
    try:
        return float(number)
    except OverflowError:
        return np.inf if number > 0 else -np.inf


def nearest_floats(numbers: Any) -> Floats:
    array = np.asarray(numbers)
    return np.vectorize(nearest_float, [float])(array) if array.dtype == object else array.astype(float)


class Duals(NamedTuple):
    u: Floats
    v: Floats

    @classmethod
    def of(cls, potentials: Any, rows: int) -> "Duals":
        prices = nearest_floats(potentials)
        return cls(-prices[:rows], prices[rows:])

    def centred(self, a: Floats, b: Floats) -> "Duals":
        """Shifted so that the rows and the columns each account for half of the cost."""
        total = a.sum() + b.sum()
        shift = (b @ self.v - a @ self.u) / total if total else 0.0
        return Duals(self.u + shift, self.v - shift)

    def with_empty_bins_priced(self, a: Floats, b: Floats, costs: Any) -> "Duals":
        """Any dual that is low enough proves an empty bin optimal. The highest is what mass there would cost.

        The rows come first, so a pair of two empty bins limits only its column.
        """
        u = np.where(a == 0, 0.0, self.u)
        v = self.v.copy()
        u[a == 0] = _highest_duals(costs, a == 0, np.where(b == 0, np.nan, v))
        v[b == 0] = _highest_duals(costs.T, b == 0, u)
        return Duals(u, v)


def _highest_duals(costs: Any, is_wanted: NDArray[np.bool_], opposite: Floats) -> Floats:
    """Per wanted row, the least cost less the opposite dual, of those that are finite; or 0 if none is."""
    if hasattr(costs, "tocsr"):
        stored = costs.tocsr()[is_wanted].tocoo()
        room = stored.data - opposite[stored.col]
        highest = np.full(stored.shape[0], np.inf)
        np.minimum.at(highest, stored.row, np.where(np.isfinite(room), room, np.inf))
    else:
        room = np.asarray(costs)[is_wanted].astype(float, copy=False) - opposite
        highest = room.min(axis=1, initial=np.inf, where=np.isfinite(room))
    return np.where(np.isfinite(highest), highest, 0.0)
