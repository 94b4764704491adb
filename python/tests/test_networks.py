"""The native calls on lists of arcs."""

import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, sparse

from clusterflow import max_flow, min_cost_flow, shortest_paths

INF = math.inf


def random_network(rng, nodes=12, arcs=60):
    """Tails, heads, costs, supplies and capacities, with a feasible flow."""
    tails, heads = rng.integers(0, nodes, (2, arcs))
    flow = rng.integers(0, 4, arcs)
    supplies = np.bincount(tails, flow, nodes).astype(int) - np.bincount(heads, flow, nodes).astype(int)
    return tails, heads, rng.integers(-3, 20, arcs), supplies, flow + rng.integers(0, 3, arcs)


@pytest.mark.parametrize("seed", range(60))
def test_floats_agree_with_a_linear_program(seed):
    rng = np.random.default_rng(seed)
    tails, heads, costs, _, capacities = random_network(rng)
    costs, capacities, lower = costs / 7, capacities / 3 + 1, -rng.random(60)
    gains = rng.uniform(0.8, 1.2, 60) if seed % 2 else np.ones(60)
    balance = np.zeros((12, 60))
    np.add.at(balance, (tails, np.arange(60)), 1)
    np.add.at(balance, (heads, np.arange(60)), -gains)
    supplies = balance @ rng.random(60)

    result = min_cost_flow(tails, heads, costs, supplies, capacities=capacities, lower=lower, gains=gains)
    expected = optimize.linprog(costs, A_eq=balance, b_eq=supplies, bounds=np.c_[lower, capacities]).fun
    assert (result.tolerance, type(result.objective)) == (1e-9 if seed % 2 else 1e-12, float)
    assert result.objective == pytest.approx(expected, rel=1e-7) == costs @ result.flow
    assert result.flow.dtype == result.potentials.dtype == float
    assert np.all((lower <= result.flow) & (result.flow <= capacities))
    assert balance @ result.flow == pytest.approx(supplies, abs=1e-9)
    reduced = costs + result.potentials @ balance
    assert np.all((reduced < 1e-9) | (result.flow == lower)) and np.all((reduced > -1e-9) | (result.flow == capacities))


def unaligned(array):
    packed = np.zeros(len(array), [("pad", "u1"), ("value", array.dtype)])
    packed["value"] = array
    return packed["value"]


@pytest.mark.parametrize(
    "layout",
    [
        list,
        tuple,
        np.ndarray.tolist,
        unaligned,
        pd.Series,
        lambda array: pd.Series(array, dtype="Int64", index=np.arange(len(array))[::-1]),
        lambda array: array[::-1].copy()[::-1],
        lambda array: np.c_[array, array][:, 1],
        lambda array: np.ma.masked_array(array, False),
        *(lambda array, dtype=dtype: array.astype(dtype) for dtype in ["i1", "i2", "i4", ">i8", object]),
        *(lambda array, dtype=dtype: array.astype(dtype) for dtype in ["f2", "f4", ">f8", np.longdouble]),
    ],
)
def test_any_layout_gives_the_same_flow(layout):
    *lists, capacities = random_network(np.random.default_rng(1))
    expected = min_cost_flow(*lists, capacities=capacities)
    found = min_cost_flow(*map(layout, lists), capacities=layout(capacities))
    assert found.objective == expected.objective and np.array_equal(found.flow, expected.flow)
    assert found.flow.dtype == (float if np.asarray(layout(capacities)).dtype.kind == "f" else np.int64)


@pytest.mark.parametrize(
    ("cost", "amount", "objective", "dtype"),
    [
        (3, 2**62, 3 * 2**62, np.int64),
        (-(2**63), 2**63, -(2**126), object),
        (10**500, 10**400, 10**900, object),
        (np.uint64(2**64 - 1), 1, 2**64 - 1, np.int64),
        (True, 2, 2, np.int64),
        (np.True_, 2, 2, np.int64),
        (Fraction(1, 3), Fraction(3, 7), Fraction(1, 7), object),
        (Decimal("0.1"), Decimal("3E+1"), 3, np.int64),
    ],
    ids=lambda value: type(value).__name__,
)
def test_exact_numbers_stay_exact(cost, amount, objective, dtype):
    for unlimited in [[INF], np.array([INF]), [Decimal("Infinity")], None]:
        result = min_cost_flow([0], [1], [cost], [amount, -amount], capacities=unlimited)
        assert (result.objective, type(result.objective), result.tolerance) == (objective, type(objective), None)
        assert result.flow.dtype == dtype and result.flow.tolist() == [amount]


def test_infinity_does_not_round_the_integers_beside_it():
    large = 2**60 + 1
    assert min_cost_flow([0, 0], [1, 1], [1, 2], [2**61, -(2**61)], capacities=[large, INF]).flow[0] == large
    for capacities, dtype in [(np.array([5, INF]), np.int64), (np.array([5.5, INF]), float), ([5.0, INF], float)]:
        assert min_cost_flow([0, 0], [1, 1], [1, 2], [7, -7], capacities=capacities).flow.dtype == dtype


def test_the_tolerance_decides_what_a_float_means():
    thirds = ([0, 1, 2], [3, 3, 3], [1, 1, 1], [1 / 3, 1 / 3, 1 / 3, -1])
    assert min_cost_flow(*thirds).objective == pytest.approx(1, rel=1e-15)
    assert min_cost_flow(*thirds, tolerance=0).shortfall == Fraction(1, 10**16)
    for tenths in [[0.1, 0.2, -0.3], np.float32([0.1, 0.2, -0.3]), list(np.float32([0.1, 0.2, -0.3]))]:
        assert min_cost_flow([0, 1], [2, 2], [1, 1], tenths, tolerance=0).objective == Fraction(3, 10)
    assert min_cost_flow([0], [1], [1], [1, -1], tolerance=1e-6).flow.dtype == float
    assert min_cost_flow([0], [1], [1], [1.0, -1.000001]).status == "infeasible"


def test_an_objective_beyond_floats_is_not_infinite():
    assert min_cost_flow([0], [1], [1e308], [4.0, -4.0]).objective == 4 * int(1e308)


def test_infeasible_and_unbounded_are_statuses_with_their_evidence():
    short = min_cost_flow([0], [1], [1], [2, -3])
    assert (short.status, short.objective, short.flow, short.potentials, short.ray) == ("infeasible", *[None] * 4)
    assert "demand exceeds supply by 1" in short.explanation and "`max-flow`" in repr(short)
    assert short.multipliers.tolist() == [-1, -1]
    assert min_cost_flow([0], [1], [1], [2, -3], balance="max-flow").shipped == 2
    assert min_cost_flow([0], [1], [1], [3, -2], balance="at-most").objective == 2
    assert "by about 0.19999999999999998" in min_cost_flow([0], [1], [1], [0.1, -0.3]).explanation

    endless = min_cost_flow([0, 1, 0], [1, 0, 1], [1.0, -2, 5], [0, 0])
    assert (endless.status, endless.ray.tolist(), endless.multipliers) == ("unbounded", [1.0, 1.0, 0.0], None)
    assert "arc 0 (0 -> 1), 1 on arc 1 (1 -> 0)" in str(endless)


def test_a_result_pickles_prints_and_starts_the_next_solve():
    tails, heads, costs, supplies, capacities = random_network(np.random.default_rng(2), 300, 3000)
    first = min_cost_flow(tails, heads, costs, supplies, capacities=capacities)
    assert repr(first) == f"<Result optimal: objective {first.objective}>" and len(str(first)) < 200
    costs[:5] += 9
    cold = min_cost_flow(tails, heads, costs, supplies, capacities=capacities)
    for kept in [first, copy.deepcopy(first), *(pickle.loads(pickle.dumps(first, protocol)) for protocol in (0, 2, 5))]:
        assert np.array_equal(kept.flow, first.flow)
        warm = min_cost_flow(tails, heads, costs, supplies, capacities=capacities, warm_start=kept)
        assert warm.objective == cold.objective and warm.pivots < cold.pivots / 10
    infeasible = min_cost_flow([], [], [], [1])
    assert min_cost_flow([0], [1], [1], [1, -1], warm_start=infeasible).objective == 1
    assert "e5000" in repr(min_cost_flow([0], [1], [3 * 10**5000], [1, -1]))


def test_the_rule_and_the_time_limit_are_passed_on():
    *lists, capacities = random_network(np.random.default_rng(3))
    results = [
        min_cost_flow(*lists, capacities=capacities, rule=rule, check_invariants=True) for rule in ["dual", "greedy"]
    ]
    assert [result.rule for result in results] == ["dual", "greedy"]
    stopped = min_cost_flow(*lists, capacities=capacities, time_limit=0)
    assert (stopped.status, stopped.flow) == ("stopped", None) and "warm_start" in str(stopped)
    resumed = min_cost_flow(*lists, capacities=capacities, warm_start=stopped, time_limit=INF)
    assert resumed.objective == results[0].objective == results[1].objective


@pytest.mark.parametrize("seed", range(40))
def test_maximum_flow_and_shortest_paths_agree_with_scipy(seed):
    rng = np.random.default_rng(seed)
    graph = sparse.csr_array(rng.integers(1, 9, (10, 10)) * (rng.random((10, 10)) < 0.25), dtype=np.int32)
    graph = (graph + sparse.csr_array(([1], ([9], [9])), dtype=np.int32)).tocoo()
    value = sparse.csgraph.maximum_flow(graph.tocsr(), 0, 1).flow_value
    distances = sparse.csgraph.dijkstra(graph, indices=0)
    for unit in [1, 1 / 3]:
        most = max_flow(graph.row, graph.col, graph.data * unit, 0, 1)
        crosses = np.isin(graph.row, most.cut) & ~np.isin(graph.col, most.cut)
        assert most.objective == pytest.approx(value * unit) and graph.data[crosses].sum() == value
        assert np.array_equal(most.cut_arcs, np.flatnonzero(crosses))

        paths = shortest_paths(graph.row, graph.col, graph.data * unit, 0)
        assert paths.distances.astype(float) == pytest.approx(distances * unit)
        reached = np.flatnonzero(paths.parents >= 0)
        assert np.array_equal(reached, np.flatnonzero(np.isfinite(distances))[1:])
        assert np.array_equal(graph.row[paths.parent_arcs[reached]], paths.parents[reached])


def test_edge_cases_of_maximum_flow_and_shortest_paths():
    assert min_cost_flow([], [], [], []).objective == max_flow([], [], [], 0, 1).objective == 0
    assert max_flow([0], [1], [INF], 0, 1).status == "unbounded"
    assert shortest_paths([0, 1, 2], [1, 2, 1], [1, -3, 2], 0).negative_cycle.tolist() == [1, 2]
    assert shortest_paths([0], [2], [2**70], 0).distances.tolist() == [0, INF, 2**70]
    assert shortest_paths([0], [1], [4], np.int8(0)).distances.dtype == np.int64
