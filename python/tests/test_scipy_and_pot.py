"""The stand-ins beside their originals."""

import warnings

import numpy as np
import ot
import pytest
from scipy import optimize, sparse

from clusterflow import emd, emd2, linear_sum_assignment

INF, NAN = np.inf, np.nan


def random_matrix(rng, least=0):
    shape = rng.integers(least, 9, 2)
    matrix = [
        lambda: rng.random(shape),
        lambda: rng.normal(size=shape) * 10.0 ** rng.integers(-3, 4, shape),
        lambda: rng.random(shape, np.float32),
        lambda: rng.random(shape) < 0.5,
        lambda: rng.integers(0, 3, shape, np.uint8),
        lambda: rng.integers(-1000, 1000, shape),
    ][rng.integers(6)]()
    return [matrix, matrix.T, np.repeat(matrix, 2, 1)[::-1, ::2]][rng.integers(3)]


def outcome(call, *arguments, **options):
    """What a call returns, or the type of what it raises."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return call(*arguments, **options)
    except Exception as error:
        return type(error)


@pytest.mark.parametrize("seed", range(400))
def test_an_assignment_is_as_good_as_scipys(seed):
    rng = np.random.default_rng(seed)
    costs, maximize = random_matrix(rng), bool(rng.integers(2))
    if seed % 3 == 0:
        costs = np.where(rng.random(costs.shape) < 0.6, -INF if maximize else INF, costs)
    ours, theirs = (outcome(call, costs, maximize) for call in (linear_sum_assignment, optimize.linear_sum_assignment))
    if isinstance(theirs, type):
        assert ours is theirs
        return
    assert [(side.dtype, side.shape) for side in ours] == [(side.dtype, side.shape) for side in theirs]
    assert np.all(np.diff(ours[0]) > 0) and len(set(ours[1])) == len(ours[1])
    assert costs[ours].sum(dtype=float) == pytest.approx(costs[theirs].sum(dtype=float), rel=1e-11, abs=1e-11)


@pytest.mark.parametrize(
    "costs",
    [
        *[5, [], [1, 2], [[[1]]], [[1, 2], [3]], [["a"]], [[1j]], [[None]], [[10**400]]],
        *[[[NAN]], [[INF, -INF]], [[INF]], [[-INF]], sparse.eye(2)],
        *(np.ones((1, 1), dtype) for dtype in [complex, str, object]),
    ],
    ids=lambda costs: str(costs)[:20],
)
@pytest.mark.parametrize("maximize", [False, True])
def test_an_assignment_raises_what_scipy_raises(costs, maximize):
    with pytest.raises(outcome(optimize.linear_sum_assignment, costs, maximize)):
        linear_sum_assignment(costs, maximize)


def random_histogram(rng, length):
    masses = rng.random(length) * (rng.random(length) < 0.7) + (np.arange(length) == 0)
    masses /= masses.sum()
    return [masses, masses.astype(np.float32), masses.tolist(), np.array([]), np.c_[masses, masses][:, 0]][
        rng.integers(5)
    ]


@pytest.mark.parametrize("seed", range(400))
def test_a_plan_is_as_good_as_pots(seed):
    rng = np.random.default_rng(seed)
    costs = abs(random_matrix(rng, least=1))
    a, b = (random_histogram(rng, length) for length in costs.shape)
    # POT casts a list to the type of the first array, even to bool.
    if costs.dtype.kind != "f":
        a, b = (np.array(side) for side in (a, b))
    plan, log = emd(a, b, costs, log=True)
    their_plan, their_log = outcome(ot.emd, a.copy(), b.copy(), costs, log=True)
    assert log.keys() == their_log.keys() and (log["warning"], log["result_code"]) == (None, 1)
    assert log["cost"] == emd2(a, b, costs) == pytest.approx(their_log["cost"], rel=1e-6, abs=1e-12)
    assert (plan.dtype, plan.shape, log["u"].dtype) == (their_plan.dtype, their_plan.shape, their_log["u"].dtype)
    a, b, near = their_plan.sum(1), their_plan.sum(0), 1e-5 * (1 + float(costs.max()))
    assert np.r_[plan.sum(1), plan.sum(0)] == pytest.approx(np.r_[a, b], abs=1e-6) and plan.min() >= 0
    assert [a @ log["u"], b @ log["v"]] == pytest.approx([log["cost"] / 2] * 2, abs=near)
    assert np.all(log["u"][:, None] + log["v"] <= costs + near)


HALVES, COSTS = np.array([0.5, 0.5]), np.array([[0.0, 1.0], [2.0, 0.5]])


def test_the_forms_of_the_answer_are_pots():
    several = np.array([[0.5, 0.25], [0.5, 0.75]])
    assert emd2(HALVES, several, COSTS) == ot.emd2(HALVES, several, COSTS)
    for options in [{"log": True}, {"return_matrix": True}]:
        ours, theirs = emd2(HALVES, several, COSTS, **options), ot.emd2(HALVES, several, COSTS, **options)
        assert [(cost, log.keys()) for cost, log in ours] == [(cost, log.keys()) for cost, log in theirs]
    assert emd2(HALVES, 2 * HALVES, COSTS, check_marginals=False) == 0.25
    assert emd2(HALVES, HALVES + 5e-7, COSTS, 1, 10**9, numThreads="max") == pytest.approx(0.25)
    stored = sparse.csr_matrix(COSTS)
    ours, theirs = emd(HALVES, HALVES, stored), ot.emd(HALVES, HALVES, stored)
    assert type(ours) is type(theirs) and np.array_equal(ours.toarray(), theirs.toarray())
    whole = emd(np.array([2, 1]), np.array([1, 2]), COSTS)
    assert whole.dtype == int and whole.tolist() == [[1, 1], [0, 1]]


@pytest.mark.parametrize(
    "arguments",
    [
        (HALVES, 2 * HALVES, COSTS),
        (HALVES, np.array([NAN, 1]), COSTS),
        (np.ones(3) / 3, HALVES, COSTS),
        (HALVES, HALVES, COSTS[0]),
        (HALVES, np.c_[HALVES, HALVES], COSTS),
    ],
)
def test_a_plan_raises_what_pot_raises(arguments):
    with pytest.raises(outcome(ot.emd, *arguments)):
        emd(*arguments)


def test_where_pot_is_wrong_we_are_right_or_refuse():
    assert emd2([], [], [[1e15, 0.1, 0.9], [0.1, 0.9, 0.9], [0.9, 0.9, 0.1]]) == pytest.approx(0.1)
    assert emd2([], [], [[INF, 1], [2, 0]]) == 1.5
    assert emd2([], [], [[-3, -1], [-2, -5]]) == -4
    assert emd([], [], np.array([[0, 1], [1, 0]])).tolist() == [[0.5, 0], [0, 0.5]]
    for a, costs, words in [
        ([], [[INF, INF], [1, 1]], "infeasible"),
        ([2, -1], COSTS, r"a\[1\]"),
        ([], COSTS * NAN, r"M\[0, 0\]"),
    ]:
        with pytest.raises(ValueError, match=words):
            emd2(a, [], costs)


def test_no_argument_is_ignored():
    with pytest.raises(NotImplementedError, match="potentials_init"):
        emd(HALVES, HALVES, COSTS, potentials_init=(HALVES, HALVES))
    with pytest.raises(ValueError, match="numThreads"):
        emd(HALVES, HALVES, COSTS, numThreads="all")
    costs = np.random.default_rng(0).random((30, 31))
    with pytest.warns(UserWarning, match="numItermax"):
        assert emd2([], [], costs, numItermax=1) == pytest.approx(ot.emd2([], [], costs))
