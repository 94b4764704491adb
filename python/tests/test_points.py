"""Points as costs, against their matrix, scipy's distances and POT."""

import pickle
import runpy

import numpy as np
import ot
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

from clusterflow import Points, assignment, emd2_lazy, transport

METRICS = ["sqeuclidean", "euclidean", "cityblock", "cosine"]


def clouds(dimensions=2, shape=(180, 150)):
    rng = np.random.default_rng(1)
    a, b = (rng.random(count) * (rng.random(count) < 0.9) for count in shape)
    return a / a.sum(), b / b.sum(), rng.normal(size=(shape[0], dimensions)), 2 * rng.random((shape[1], dimensions))


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("dimensions", [2, 3, 20])
def test_each_question_has_the_answer_of_the_matrix(metric, dimensions):
    a, b, x, y = clouds(dimensions)
    points = Points(x, y, metric)
    costs = points.matrix()
    np.testing.assert_allclose(costs, cdist(x, y, metric), rtol=1e-13, atol=1e-15)
    for mass in (None, 0.4):
        assert transport(a, b, points, mass=mass).objective == pytest.approx(
            transport(a, b, costs, mass=mass).objective, rel=1e-14
        )
    for terms in ({}, {"maximize": True}, {"cost_limit": np.quantile(costs, 0.01)}, {"capacities": 2}):
        assert assignment(points, **terms).objective == assignment(costs, **terms).objective


def test_integers_give_an_exact_answer_even_near_1e8():
    x, y = 10**8 + np.arange(300), 10**8 + 1 + np.arange(300)[::-1]
    result = assignment(Points(x, y))
    assert (result.objective, result.tolerance, type(result.objective)) == (300, None, int)
    assert assignment(Points(x.astype(float), y, "euclidean")).objective == 300.0


def test_coordinates_come_in_any_type_and_layout_and_are_copied():
    _, _, x, y = clouds(shape=(6, 6))
    x, y = x.astype(np.float32), y.astype(np.float32)
    expected = cdist(x, y, "sqeuclidean")
    for given in (x, np.asfortranarray(x), x.tolist(), pd.DataFrame(x), x.astype(">f8")):
        np.testing.assert_allclose(Points(given, y).matrix(), expected, rtol=1e-7)
    points = Points(x, y)
    x += 1
    assert (pickle.loads(pickle.dumps(points)).matrix() == points.matrix()).all()
    np.testing.assert_allclose(points.matrix(), expected, rtol=1e-15)


def test_a_result_starts_the_next_solve_and_can_be_asked_more():
    a, b, x, y = clouds()
    first, moved = transport(a, b, Points(x, y)), Points(x + 1e-6 * y[0], y)
    warm, cold = transport(a, b, moved, warm_start=first), transport(a, b, moved)
    assert warm.objective == pytest.approx(cold.objective, rel=1e-14) and 5 * warm.pivots < cold.pivots
    assert first.check(first).accepted and len(first.paths()) == first.plan.nnz
    stopped = transport(a, b, moved, time_limit=0)
    assert stopped.status == "stopped" and transport(a, b, moved, warm_start=stopped).status == "optimal"
    assert "the totals differ" in transport(a, 2 * b, moved).explanation


def test_what_needs_every_pair_is_refused_for_many_points():
    result = assignment(Points(np.arange(6000), np.arange(6000)))
    with pytest.raises(ValueError, match="6000 by 6000 are too many"):
        result.sensitivity()


@pytest.mark.parametrize(
    ("x", "metric", "error", "words"),
    [
        ([[0, 1], [np.nan, 1]], "euclidean", ValueError, r"x\[1, 0\] is NaN"),
        ([[0, np.inf]], "cityblock", ValueError, r"x\[0, 1\] is inf"),
        ([[1, 2], [0, 0]], "cosine", ValueError, r"x\[1\] is zero"),
        ([[1, 2, 3]], "cosine", ValueError, r"x\[0\] has 3 coordinates, and y\[0\] has 2"),
        ([[1, 2], [3]], "cosine", ValueError, r"x\[1\] is not as long"),
        ([[1, "2"]], "cosine", TypeError, r"x\[0, 1\]"),
        ([[1, 2**60 + 1]], "cityblock", ValueError, r"x\[0, 1\] is an integer with more digits"),
        (np.array([[1, 2**60 + 1]]), "cityblock", ValueError, r"x\[0, 1\] is an integer with more digits"),
        ([[1, 2]], "chebyshev", ValueError, "must be one of sqeuclidean"),
        ([[1, 2]], len, TypeError, "metric"),
    ],
)
def test_bad_points_are_named(x, metric, error, words):
    with pytest.raises(error, match=words):
        Points(x, [[1, 2]], metric)


@pytest.mark.parametrize("metric", METRICS[:3])
def test_emd2_lazy_gives_what_pot_gives(metric):
    a, b, x, y = clouds(shape=(30, 20))
    for masses in ([], [a, b]):
        (cost, log), (expected, theirs) = (f(x, y, *masses, metric=metric) for f in (emd2_lazy, ot.lp.emd2_lazy))
        assert cost == pytest.approx(expected, rel=1e-12) and log.keys() == theirs.keys()
        assert (log["G"].format, log["G"].shape) == (theirs["G"].format, theirs["G"].shape)
        assert (log["G"].toarray() * cdist(x, y, metric)).sum() == pytest.approx(cost)
        assert (cdist(x, y, metric) - log["u"][:, None] - log["v"]).min() > -1e-12
    assert emd2_lazy(x, y, a, b, metric, return_matrix=False, potentials_init=(log["u"], log["v"])) == pytest.approx(
        cost
    )


def test_the_example_gives_a_picture_just_the_colours_of_another():
    example = runpy.run_path("examples/colours.py")
    noon, dusk = (example["landscape"]([60, 130, k], [k, 230, 40], [90, k, 70], k, side=30) for k in (20, 200))
    result = example["recoloured"](noon, dusk)
    assert sorted(result.reshape(-1, 3).tolist()) == sorted(dusk.reshape(-1, 3).tolist())
    assert ((result - noon.astype(int)) ** 2).sum() < ((dusk - noon.astype(int)) ** 2).sum()
