"""How the cost of a plan changes as its points move."""

import numpy as np

from .._arrays import Array
from .._duals import Floats
from .._points import Points


def slopes_by_points(points: Points, pairs: Array, amounts: Floats) -> tuple[Floats, Floats]:
    """They have the shapes of x and of y. Where a distance has a kink, its slope is taken as 0."""
    (rows, columns), sides = pairs.T, []
    x, y = (np.asarray(side, float).reshape(len(side), -1 if len(side) else 1) for side in (points.x, points.y))
    for given, side, own, others in ((points.x, x, rows, y[columns]), (points.y, y, columns, x[rows])):
        slopes = np.zeros(side.shape)
        np.add.at(slopes, own, amounts[:, None] * _by_first(points.metric, side[own], others))
        sides.append(slopes.reshape(given.shape))
    return sides[0], sides[1]


def _by_first(metric: str, first: Floats, second: Floats) -> Floats:
    """Per pair of points: the slope of its cost by the first."""
    if metric == "cosine":
        (own, length), (other, _) = _directions(first), _directions(second)
        return np.asarray((own * (own * other).sum(1, keepdims=True) - other) / length)
    if metric == "euclidean":
        return _directions(first - second)[0]
    return np.sign(first - second) if metric == "cityblock" else 2 * (first - second)


def _directions(vectors: Floats) -> tuple[Floats, Floats]:
    """And their lengths. A vector that is zero has no direction."""
    lengths = np.hypot.reduce(abs(vectors), axis=1, keepdims=True)
    return np.divide(vectors, lengths, out=np.zeros(vectors.shape), where=lengths > 0), lengths
