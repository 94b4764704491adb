"""Sensitivity, paths and diagnosis."""

import copy
import gc
import pickle
import weakref
from fractions import Fraction

import numpy as np
import pytest
from scipy.sparse import csr_array

import clusterflow
from clusterflow import assignment, max_flow, min_cost_flow, transport

INF = float("inf")


@pytest.mark.parametrize("unit", [1, Fraction(1, 3), 0.1])
def test_prices_are_what_solving_again_gives(unit):
    rng = np.random.default_rng(5)
    for _ in range(20):
        tails, heads = np.repeat([0, 1, 2], 3), np.tile([3, 4, 5], 3)
        costs = [unit * int(cost) for cost in rng.integers(1, 5, 9)]
        supplies = np.array([4, 4, 4, -2, -4, -3])

        def solve(supplies, tails=tails, heads=heads, costs=costs):
            return min_cost_flow(tails, heads, costs, supplies, capacities=[2] * 9, balance="at-most")

        result = solve(supplies)
        found = result.sensitivity()
        for node, step in enumerate(np.eye(6, dtype=int)):
            assert found.price_up[node] == pytest.approx(solve(supplies - step).objective - result.objective)
            assert found["price_down"][node] == pytest.approx(result.objective - solve(supplies + step).objective)


def test_exact_values_stay_exact_and_gaps_are_floats():
    found = min_cost_flow([0, 0], [1, 1], [1, Fraction(10, 3)], [5, -5], capacities=[5, 9]).sensitivity()
    assert found.cost_min.tolist() == [-INF, 1] and found.cost_max.tolist() == [Fraction(10, 3), INF]
    assert np.isnan(found.node_capacity_value.astype(float)).all() and dict(found)["unique"] is True
    assert max_flow([0, 1], [1, 2], [3, 5], 0, 2).sensitivity().capacity_value.tolist() == [1, 0]


@pytest.mark.parametrize("kind", [list, np.array, lambda rows: np.array(rows, float), csr_array])
def test_a_matrix_has_matrices_of_values(kind):
    for result in assignment(kind([[1, 5], [4, 2]])), transport([1, 1], [1, 1], kind([[1, 5], [4, 2]])):
        limits = result.sensitivity().cost_max
        limits = limits.toarray() if hasattr(limits, "toarray") else limits
        assert limits.tolist() == [[7, INF], [INF, 8]]
        assert [(path["from"], path["to"], path["cost"]) for path in result.paths()] == [(0, 2, 1), (1, 3, 2)]
    assert np.isnan(assignment([[1.0, INF], [4.0, 2.0]]).sensitivity().cost_min[0, 1])


def test_a_result_does_not_keep_a_large_matrix():
    costs = np.random.default_rng(1).random((2, 70_000))
    result, reference = assignment(costs), weakref.ref(costs)
    assert len(result.paths()) == 2
    del costs
    gc.collect()
    assert reference() is None
    with pytest.raises(ValueError, match="keep it in a variable"):
        result.paths()


def test_a_matrix_that_has_changed_is_noticed():
    costs = np.array([[1.0, 5.0], [4.0, 2.0]])
    result = assignment(costs)
    costs[0, 0] = 99
    with pytest.raises(ValueError, match="not optimal"):
        result.sensitivity()


def test_what_cannot_be_asked_says_why():
    result = min_cost_flow([0], [1], [2], [7, -7])
    for other in pickle.loads(pickle.dumps(result)), copy.deepcopy(result):
        with pytest.raises(ValueError, match="solve that again"):
            other.sensitivity()
    with pytest.raises(ValueError, match="the status is infeasible"):
        min_cost_flow([0], [1], [2], [7, -8]).paths()
    assert result.diagnosis() == ""


def test_time_runs_out():
    rng = np.random.default_rng(2)
    tails, heads = rng.integers(0, 50_000, (2, 200_000))
    result = min_cost_flow(tails, heads, rng.integers(1, 999, 200_000), np.zeros(50_000, int))
    with pytest.raises(TimeoutError):
        result.sensitivity(time_limit=0)


def test_a_table_has_them_too(tmp_path):
    problem = clusterflow.read("examples/routes.csv", nodes="examples/stock.csv")
    result = problem.solve()
    assert sum(path["flow"] * path["cost"] for path in result.paths()) == result.objective
    assert len(result.sensitivity().price_up) == len(problem.names)
    (tmp_path / "stock.csv").write_text("node,supply\nMill,30\nShop,-30\n")
    (tmp_path / "routes.csv").write_text("from,to,cost,capacity\nMill,Shop,1,23\n")
    short = clusterflow.read(tmp_path / "routes.csv", nodes=tmp_path / "stock.csv").solve()
    assert "so 7 is lacking" in short.explanation and "raise the capacity of row" in short.explanation
    assert '`balance="max-flow"`' in short.explanation
