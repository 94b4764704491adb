"""Cost limits, capacities of columns, and a mass to move."""

import itertools
import tracemalloc
from fractions import Fraction

import numpy as np
import ot
import pytest
from scipy import optimize, sparse

from clusterflow import assignment, transport

INF = np.inf


def stored(costs):
    rows, columns = np.nonzero(np.isfinite(costs))
    return sparse.coo_array((costs[rows, columns], (rows, columns)), shape=costs.shape)


# Each takes another way to its answer.
FORMS = {"rows": np.array, "columns": np.asfortranarray, "lists": np.ndarray.tolist, "sparse": stored}


def drawn(seed, most):
    rng = np.random.default_rng(seed)
    costs = rng.integers(-9, 30, rng.integers(1, most + 1, 2)) / 4
    costs[rng.random(costs.shape) < rng.choice([0, 0.4])] = INF
    return rng, costs


def matchings(costs, capacities):
    for partners in itertools.product(range(-1, costs.shape[1]), repeat=len(costs)):
        paid = [costs[row, column] for row, column in enumerate(partners) if column >= 0]
        if np.isfinite(paid).all() and all(partners.count(column) <= most for column, most in enumerate(capacities)):
            yield paid


@pytest.mark.parametrize("form", FORMS)
def test_a_gated_assignment_is_the_best_of_all_matchings(form):
    statuses = set()
    for seed in range(150):
        rng, costs = drawn(seed, 4)
        capacities = rng.choice([0, 1, 2, INF], costs.shape[1]) if seed % 3 else None
        room = np.ones(costs.shape[1]) if capacities is None else capacities
        sign, limit, size = rng.choice([1, -1]), rng.integers(-4, 30) / 4, rng.choice(["limit", "most", "filled"])
        asked = {"limit": {"cost_limit": limit}, "most": {"partial": True}, "filled": {}}[size]
        result = assignment(FORMS[form](costs), maximize=bool(sign < 0), capacities=capacities, **asked)

        def rank(paid, size=size, sign=sign, limit=limit):
            return sign * (sum(paid) - limit * len(paid)) if size == "limit" else (-len(paid), sign * sum(paid))

        best = min(matchings(costs, room), key=rank)
        statuses.add(result.status)
        if size == "filled" and len(best) < min(len(costs), room.sum()):
            assert result.status == "infeasible" and len(result.crowded), seed
            continue
        paid = costs[tuple(result.matching.T)]
        assert (rank(paid), result.objective) == (rank(best), paid.sum()), seed
        assert (np.bincount(result.matching[:, 1], minlength=len(room)) <= room).all()
    assert statuses == {"optimal", "infeasible"}


@pytest.mark.parametrize("limit", [0.001, 0.01, 0.3, 1e5])
@pytest.mark.parametrize("shape", [(150, 150), (120, 190), (190, 120)])
def test_a_cost_limit_gives_what_a_padded_matrix_does(shape, limit):
    costs, (rows, columns) = np.random.default_rng(1).random(shape), shape
    padded = np.full((rows + columns,) * 2, limit / 2)
    padded[:rows, :columns], padded[rows:, columns:] = costs, 0
    pairs = np.transpose(optimize.linear_sum_assignment(padded))
    result = assignment(costs, cost_limit=limit)
    assert result.matching.tolist() == [pair for pair in pairs.tolist() if pair[0] < rows and pair[1] < columns]
    of_rows, of_columns = np.split(result.potentials, [rows])
    assert (costs - limit + of_rows[:, None] - of_columns > -1e-9).all()
    assert of_rows.min() >= 0 >= of_columns.max()


def test_limits_that_are_infinite_or_no_floats():
    costs = np.array([[1, 4], [2, 9]])
    assert assignment(np.array([[1, INF], [2, INF]]), cost_limit=INF).matching.tolist() == [[0, 0]]
    assert assignment(costs, maximize=True, cost_limit=-INF).objective == 10
    # The second pair adds 5 to the cost.
    for limit, objective in [(5 - Fraction(1, 3**40), 1), (5 + Fraction(1, 3**40), 6), (10**400, 6)]:
        assert repr(assignment(costs, cost_limit=limit).objective) == repr(objective)
    assert assignment(np.array([[2**60]]), cost_limit=2**60 + 1).objective == 2**60


def least_cost_of_part(a, b, costs, mass):
    (rows, columns), allowed = costs.shape, np.isfinite(costs).ravel()
    sums = np.vstack([np.kron(np.eye(rows), np.ones(columns)), np.kron(np.ones(rows), np.eye(columns))])
    bounds = [(0, None if each else 0) for each in allowed]
    return optimize.linprog(np.where(allowed, costs.ravel(), 0), sums, [*a, *b], [allowed], [mass], bounds).fun


@pytest.mark.parametrize("form", FORMS)
def test_just_the_mass_moves_and_the_potentials_prove_it(form):
    statuses = set()
    for seed in range(60):
        rng, costs = drawn(seed, 6)
        (a, b), mass = (rng.integers(0, 5, count) for count in costs.shape), rng.integers(0, 9)
        result, least = transport(a, b, FORMS[form](costs), mass=mass), least_cost_of_part(a, b, costs, mass)
        statuses.add(result.status)
        if least is None:
            of_rows, of_columns = np.split(result.multipliers, [len(a)])
            assert np.isinf(costs[of_rows == 1][:, of_columns == 0]).all()
            assert result.shortfall == mass - a[of_rows == 0].sum() - b[of_columns == 1].sum() > 0
            assert f"a mass of {mass} must move, and at most {mass - result.shortfall:g} can" in result.explanation
            continue
        plan, (of_rows, of_columns) = result.plan.toarray(), np.split(result.potentials, [len(a)])
        assert (result.objective, plan.sum()) == (pytest.approx(least), mass)
        assert (plan.sum(1) <= a).all() and (plan.sum(0) <= b).all()
        assert (costs + of_rows[:, None] - of_columns >= 0).all() and of_columns.max() <= 0
        assert (of_rows.min() - of_rows) @ a + of_columns @ b - of_rows.min() * mass == result.objective
    assert statuses == {"optimal", "infeasible"}


@pytest.mark.parametrize("mass", [0.01, 0.5, 0.97])
def test_a_mass_costs_what_it_does_in_pot(mass):
    rng = np.random.default_rng(2)
    a, b, costs = rng.dirichlet(np.ones(130)), rng.dirichlet(np.ones(170)), rng.random((130, 170))
    expected = ot.partial.partial_wasserstein2(a, b, costs, m=mass)
    assert transport(a, b, costs, mass=mass).objective == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("dtype", "most"), [(np.float64, 1e-15), (np.float32, 1e-6)])
def test_masses_that_are_short_by_their_rounding_move(form, dtype, most):
    a, b = np.full(3, 1 / 3, dtype), np.array([0.1, 0.2, 0.7], dtype)
    a[0] = np.nextafter(a[0], dtype(0)) - np.finfo(dtype).eps
    result = transport(a, b, FORMS[form](np.arange(9.0).reshape(3, 3)), mass=1)
    assert result.objective == pytest.approx(4.6) and 0 < result.moved < most
    assert transport(a, b, FORMS[form](np.ones((3, 3))), mass=1.001).status == "infeasible"


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("gate", [1e18, INF])
def test_rounding_error_in_a_mass_pays_no_gate(form, gate):
    costs = np.array([[1.0, gate], [gate, gate]])
    result = transport([0.3, 0.5], [0.4, 0.5], FORMS[form](costs), mass=0.1 + 0.2)
    assert result.objective == pytest.approx(0.3) and result.pairs.tolist() == [[0, 0]]


def test_gates_make_no_copy_in_python_and_start_warm():
    costs, masses = np.random.default_rng(3).random((400, 400)), np.ones(400)
    for solve, guess in [
        (lambda **more: assignment(costs, cost_limit=0.01, capacities=2, **more), "augmenting-paths"),
        (lambda **more: transport(masses, masses, costs, mass=390, **more), "cheapest-pairs"),
    ]:
        tracemalloc.start()
        cold = solve()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        warm = solve(warm_start=cold)
        assert peak < costs.nbytes / 10 and cold.guess == guess
        assert warm.objective == cold.objective and warm.pivots < max(cold.pivots, 1)


@pytest.mark.parametrize("form", ["rows", "lists"])
@pytest.mark.parametrize(
    ("given", "error", "words"),
    [
        ({"cost_limit": np.nan}, ValueError, "cost_limit is NaN"),
        ({"cost_limit": -INF}, ValueError, "cost_limit is -inf"),
        ({"cost_limit": "1"}, TypeError, "cost_limit must be a number"),
        ({"cost_limit": 1, "partial": True}, ValueError, "one of the two"),
        ({"capacities": [1, 1.5]}, ValueError, r"capacities\[1\] counts partners"),
        ({"capacities": [-1, 1]}, ValueError, r"capacities\[0\] counts partners"),
        ({"capacities": [1]}, ValueError, r"capacities\[1\] is missing"),
        ({"mass": -1}, ValueError, "mass is negative"),
        ({"mass": INF}, ValueError, "mass is inf"),
        ({"mass": [1]}, TypeError, "mass must be a number"),
    ],
)
def test_a_bad_gate_is_refused_by_its_name(form, given, error, words):
    costs = FORMS[form](np.ones((2, 2)))
    with pytest.raises(error, match=words):
        transport([1, 1], [1, 1], costs, **given) if "mass" in given else assignment(costs, **given)


def test_a_limit_hides_no_nan():
    with pytest.raises(ValueError, match=r"costs\[1, 0\] is NaN"):
        assignment(np.array([[0.0, 9.0], [np.nan, 9.0]]), cost_limit=1)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("unit", [1, 0.1])
def test_a_partial_plan_can_be_asked_about_and_checked(form, unit):
    a, b, costs = np.array([3, 2]) * unit, np.array([2, 4]) * unit, np.array([[1, 4], [2, 9]])
    result = transport(a, b, FORMS[form](costs), mass=4 * unit)
    assert result.objective == pytest.approx(11 * unit)
    assert [path["path"] for path in result.paths()] == (result.pairs + [0, 2]).tolist()
    assert [path["arcs"] for path in result.paths()] == [[2 * row + column] for row, column in result.pairs]

    found, step = result.sensitivity(), unit / 64
    for node, more in enumerate(np.eye(4) * step):
        saved = result.objective - transport(a + more[:2], b + more[2:], costs, mass=4 * unit).objective
        assert float(found.node_capacity_value[node]) == pytest.approx(saved / step, abs=1e-9)
    assert found.cost_max.shape == (2, 2) and len(found.price_up) == 4 and max(found.node_capacity_value) > 0

    assert result.check(result) and result.check(result.flow, potentials=result.potentials + 5)
    assert not result.check(result.flow, potentials=np.zeros(4))
    assert result.check(np.array([[2, 0], [0, 2]]) * unit).gap == pytest.approx(20 * unit - result.objective)
    assert not result.check(np.array([[2, 0], [0, 0]]) * unit)
    short = transport(a, b, FORMS[form](costs), mass=6 * unit)
    assert short.check(short) and not result.check(short) and "lacking" in short.diagnosis()


@pytest.mark.parametrize("form", FORMS)
def test_a_gated_assignment_can_be_asked_about_and_checked(form):
    costs = np.array([[1, 8], [2, 9], [7, 4]])
    result = assignment(FORMS[form](costs), cost_limit=5, capacities=[2, 0])
    assert result.matching.tolist() == [[0, 0], [1, 0]] and len(result.paths()) == 2
    assert result.sensitivity().node_capacity_value[3:].tolist() == [0, 1]
    assert result.check(result) and result.check((np.array([0, 1]), np.array([0, 0])))
    assert not result.check((np.array([0]), np.array([0])))
