"""The stand-ins beside their originals."""

import re
import warnings

import numpy as np
import ot
import pandas as pd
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
        (HALVES, 1.0, COSTS),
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
    with pytest.raises(ValueError, match="numThreads"):
        emd(HALVES, HALVES, COSTS, numThreads="all")
    costs = np.random.default_rng(0).random((30, 31))
    with pytest.warns(UserWarning, match="numItermax"):
        assert emd2([], [], costs, numItermax=1) == pytest.approx(ot.emd2([], [], costs))
    assert emd2([], [], costs, numItermax=0) == pytest.approx(ot.emd2([], [], costs, numItermax=0))


@pytest.mark.parametrize(
    "option", [{"numThreads": None}, {"numThreads": "Max"}, {"processes": 0}, {"processes": None}], ids=str
)
def test_an_option_that_pot_takes_is_taken(option):
    assert emd2(HALVES, HALVES, COSTS, **option) == outcome(ot.emd2, HALVES, HALVES, COSTS, **option)


SINGLE = np.float32([0.25, 0.75])


@pytest.mark.parametrize("form", [np.array, np.float32, lambda costs: sparse.csc_array(costs.astype(np.float32) + 1)])
@pytest.mark.parametrize("a, b", [(None, SINGLE), (SINGLE, None), (None, [0.25, 0.75]), ([], []), ([0.25, 0.75], None)])
def test_a_missing_histogram_is_uniform_and_the_plan_has_pots_type(a, b, form):
    ours, theirs = emd(a, b, form(COSTS)), ot.emd(a, b, form(COSTS))
    assert (type(ours), ours.dtype) == (type(theirs), theirs.dtype) and abs(ours - theirs).max() == 0


def test_earlier_duals_save_pivots_and_change_no_cost():
    """A smaller problem is solved on all of its pairs, whose pivots are not comparable."""
    rng = np.random.default_rng(0)
    x, y = rng.random((2, 150, 2))
    a, costs = rng.dirichlet(np.ones(150)), ot.dist(x, y)
    cost, log = emd2(a, None, costs, log=True)
    with pytest.warns(UserWarning, match="numItermax") as warned:
        emd(a, None, costs, numItermax=1)
    half = int(re.search(r"\d+", str(warned[0].message))[0]) // 2
    assert emd2(a, None, costs, numItermax=half, potentials_init=(log["u"], log["v"])) == cost
    for poor in [rng.normal(size=(2, 150)), np.full((2, 150), NAN), np.full((2, 150), INF)]:
        assert emd2(a, None, costs, potentials_init=poor) == pytest.approx(cost, rel=1e-14)
        assert emd2(a, None, sparse.coo_array(costs), potentials_init=poor) == pytest.approx(cost, rel=1e-14)


@pytest.mark.parametrize("form", [np.array, sparse.coo_array])
@pytest.mark.parametrize("unread", [NAN, -INF, INF])
def test_the_costs_of_empty_bins_may_be_anything(unread, form):
    costs = np.full((3, 3), unread)
    costs[1:, :2] = COSTS + 1
    given = form(costs)
    plan, log = emd([0, 0.5, 0.5], [0.25, 0.75, 0], given, log=True)
    assert log["cost"] == 1.5 and plan.sum(1).tolist() == [0, 0.5, 0.5] and np.isfinite([log["u"], log["v"]]).all()
    assert np.array_equal(sparse.coo_array(given).toarray(), costs, equal_nan=True)
    costs[2, 1] = NAN
    with pytest.raises(ValueError, match=r"M\[2, 1\]"):
        emd([0, 0.5, 0.5], [0.25, 0.75, 0], form(costs))


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
@pytest.mark.parametrize("seed", range(10))
def test_the_dual_of_an_empty_bin_is_as_high_as_it_can_be(seed, form):
    rng = np.random.default_rng(seed)
    a, b = np.r_[0, 0, rng.dirichlet(np.ones(4))], np.r_[rng.dirichlet(np.ones(3)), 0, 0]
    costs = rng.normal(size=(6, 5))
    log = emd(a, b, form(costs), log=True)[1]
    reduced = costs - log["u"][:, None] - log["v"]
    assert np.r_[reduced[:, :3].min(1), reduced.min(0)] == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_of_a_pair_that_is_stored_twice_the_cheaper_counts(seed):
    rng = np.random.default_rng(seed)
    rows, columns, costs = np.repeat(np.arange(4), 12), rng.permutation(np.arange(48) % 3), rng.random(48)
    by_places = sparse.coo_array((costs, (rows, columns)))
    by_rows = sparse.csr_matrix((costs, columns, np.arange(0, 49, 12)))
    theirs = ot.emd2([], [], by_places)
    assert [emd2([], [], by_places), emd2([], [], by_rows)] == pytest.approx([theirs, theirs])
    assert by_places.nnz == by_rows.nnz == 48


def test_pandas_holds_histograms_and_costs():
    costs = pd.DataFrame([[4, 1], [2, 5]]).convert_dtypes()
    assert emd2(pd.Series(HALVES, dtype="Float64"), pd.DataFrame({"x": HALVES, "y": [1, 0]}), costs) == [1.5, 3]
    costs.iloc[1, 0] = pd.NA
    with pytest.raises((TypeError, ValueError), match=r"M\[1, 0\]"):
        emd2(None, None, costs)


@pytest.mark.parametrize(
    "given, error, words",
    [
        ({"a": [0.5, "half"]}, ValueError, r"a\[1\] cannot be read"),
        ({"a": [10**400, 1]}, ValueError, r"a\[0\] cannot be read"),
        ({"b": [0.5, {}]}, TypeError, r"b\[1\] must be a real number"),
        ({"b": [0.5, [0.5]]}, ValueError, r"b is ragged at b\[1\]"),
        ({"b": [0.5j, 0.5]}, TypeError, "b holds complex"),
        ({"M": [[1, 2], [3, "x"]]}, ValueError, r"M\[1, 1\]"),
        ({"M": COSTS * 1j}, TypeError, "M holds complex"),
        ({"numThreads": 0}, ValueError, "numThreads"),
        ({"numItermax": "many"}, TypeError, "numItermax"),
        ({"potentials_init": 1}, TypeError, "potentials_init"),
        ({"potentials_init": [HALVES]}, ValueError, "potentials_init"),
        ({"potentials_init": (HALVES, [1, 2, 3])}, ValueError, r"potentials_init\[1\]"),
    ],
)
@pytest.mark.parametrize("call", [emd, emd2])
def test_bad_input_is_named(call, given, error, words):
    with pytest.raises(error, match=words):
        call(**{"a": HALVES, "b": HALVES, "M": COSTS} | given)


@pytest.mark.parametrize("name", ["a", "b", "M"])
def test_the_error_of_another_library_comes_through(name):
    error = UnicodeDecodeError("ascii", b"costs", 0, 1, "the costs are unreadable")

    class Unreadable:
        shape, dtype = (2, 2), float

        def __array__(self, *arguments, **options):
            raise error

    with pytest.raises(UnicodeDecodeError) as raised:
        emd2(**{"a": HALVES, "b": HALVES, "M": COSTS, name: Unreadable()})
    assert raised.value is error
