"""A solver that is edited."""

import copy
import pickle
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import clusterflow
from clusterflow import Solver


def network(rng, nodes=30, arcs=150):
    tails, heads = rng.integers(nodes, size=(2, arcs))
    supplies = rng.integers(4, size=nodes)
    return tails, heads, rng.integers(1, 50, arcs), supplies - rng.permutation(supplies), rng.integers(9, size=arcs)


@pytest.mark.parametrize("scale", [1, 0.1])
@pytest.mark.parametrize("balance", ["exact", "at-most", "max-flow"])
def test_edits_give_what_a_new_solve_gives_and_earlier_results_stay(scale, balance):
    rng = np.random.default_rng(1)
    tails, heads, costs, supplies, capacities = network(rng, arcs=300)
    costs = costs * scale
    solver = Solver.min_cost_flow(tails, heads, costs, supplies, capacities=capacities, balance=balance)
    earlier = []
    for _ in range(40):
        problem = {"tails": tails, "heads": heads, "costs": costs.copy(), "supplies": supplies.copy()}
        earlier.append((solver.solve(), problem | {"capacities": capacities.copy(), "balance": balance}))
        arcs, nodes = rng.choice(len(costs), 3, replace=False), rng.choice(30, 2, replace=False)
        costs[arcs], capacities[arcs] = rng.integers(1, 50, 3) * scale, rng.integers(9, size=3)
        supplies[nodes] += [1, -1]
        solver.update_arcs(arcs, costs=costs[arcs], capacities=capacities[arcs])
        solver.update_nodes(nodes, supplies=supplies[nodes])
        assert solver.add_arcs(nodes[:1], nodes[1:], 7 * scale, capacities=2).tolist() == [len(costs)]
        tails, heads = np.r_[tails, nodes[0]], np.r_[heads, nodes[1]]
        costs, capacities = np.r_[costs, 7 * scale], np.r_[capacities, 2]
    for result, problem in earlier:
        cold = clusterflow.min_cost_flow(**problem)
        assert (result.status, result.objective, result.shipped) == (cold.status, cold.objective, cold.shipped)
        assert result.explanation == cold.explanation or result.status == "infeasible"
        assert result.status != "optimal" or (cold.check(result) and result.flow.dtype == cold.flow.dtype)
    assert (sum(result.guess == "repair" for result, _ in earlier) > 20) == (balance != "max-flow")


def test_a_cut_follows_hard_constraints_and_their_undoing():
    rng = np.random.default_rng(2)
    tails, heads, _, _, capacities = network(rng)
    capacities = capacities.astype(float)
    solver = Solver.max_flow(tails, heads, capacities, [0, 1], 2)
    for _ in range(60):
        result, cold = solver.solve(), clusterflow.max_flow(tails, heads, capacities, [0, 1], 2)
        assert (result.status, result.objective) == (cold.status, cold.objective)
        if result.status == "optimal":
            inside = np.isin(np.arange(30), result.cut)
            assert np.flatnonzero(inside[tails] & ~inside[heads]).tolist() == result.cut_arcs.tolist()
            assert capacities[result.cut_arcs].sum() == result.objective and inside[:3].tolist() == [1, 1, 0]
        arcs = rng.choice(len(tails), 8, replace=False)
        capacities[arcs] = rng.choice([0, 1, 5, 9, np.inf], 8)
        solver.update_arcs(arcs, capacities=capacities[arcs])


def small():
    solver = Solver.min_cost_flow([0, 0], [1, 1], [2, 3], [7, -7], capacities=[5, 9])
    solver.solve()
    return solver


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda solver: solver.update_arcs([0, 2], costs=1), "arcs[1] is 2"),
        (lambda solver: solver.update_arcs([0, -1], costs=1), "arcs[1] is -1"),
        (lambda solver: solver.update_arcs([0, 1], costs=[0.5, np.nan]), "costs[1] is NaN"),
        (lambda solver: solver.update_arcs([0, 1], costs=[1]), "costs[1] is missing"),
        (lambda solver: solver.update_arcs([1, 0], costs=0.5, lower=6), "lower[1] is above"),
        (lambda solver: solver.update_arcs([0, 1], capacities=[1, -1]), "capacities[1] is below"),
        (lambda solver: solver.update_arcs(np.array([True, False]), costs=1), "arcs must be indices"),
        (lambda solver: solver.update_nodes([0, 5], supplies=0), "nodes[1] is 5"),
        (lambda solver: solver.update_nodes([0, 1], supplies=[1, np.inf]), "supplies[1] is inf"),
        (lambda solver: solver.add_arcs([0, 0], [1, 2], 0), "heads[1] is 2"),
        (lambda solver: solver.add_arcs([0], [1], 0, gains=0), "gain 0 is not positive"),
    ],
)
def test_an_edit_that_is_refused_changes_nothing(edit, words):
    solver = small()
    with pytest.raises((ValueError, TypeError), match=re.escape(words)):
        edit(solver)
    result = solver.solve()
    assert (result.objective, result.flow.tolist(), result.flow.dtype, result.guess) == (16, [5, 2], int, "repair")


def test_a_maximum_flow_has_only_capacities():
    solver = Solver.max_flow([0], [1], [4], 0, 1)
    for edit in lambda: solver.update_arcs(0, costs=1), lambda: solver.update_nodes(0, supplies=1):
        with pytest.raises(ValueError, match="a maximum flow has"):
            edit()
    solver.add_arcs([0], [1], [3])
    assert solver.solve().objective == 7


def test_more_edits_may_follow_wider_numbers_gains_and_no_optimum():
    solver = small()
    steps = [
        ({"costs": 10**40}, 10**40 * 2 + 10),
        ({"costs": Fraction(7, 3)}, Fraction(44, 3)),
        ({"capacities": 1}, None),
        ({"capacities": np.inf}, Fraction(44, 3)),
        ({"costs": 2.5}, 15.0),
        ({"gains": 2}, None),
        ({"gains": 1, "costs": 1}, 7.0),
    ]
    for edit, objective in steps:
        solver.update_arcs([1], **edit)
        result = solver.solve()
        assert (result.objective, type(result.objective)) == (objective, type(objective))
        assert bool(result.explanation) == (objective is None)


def test_a_repaired_result_does_all_that_a_result_does():
    solver = small()
    solver.update_arcs(0, capacities=6)
    result = solver.solve()
    solver.update_arcs(0, costs=50)
    solver.solve()
    del solver
    assert result.guess == "repair" and "flow: [6 1]" in str(result) and len(result.paths()) == 2
    assert result.sensitivity().capacity_value.tolist() == [1, 0]
    for copied in pickle.loads(pickle.dumps(result)), copy.deepcopy(result):
        assert type(copied) is clusterflow.Result and str(copied) == str(result)
        assert clusterflow.min_cost_flow([0, 0], [1, 1], [2, 3], [7, -7], warm_start=copied).objective == 14


def test_a_solve_that_is_stopped_can_go_on():
    problem = network(np.random.default_rng(3), 3000, 60_000)
    solver = Solver.min_cost_flow(*problem[:4], capacities=problem[4])
    assert solver.solve(time_limit=0).status == "stopped"
    assert solver.solve().objective == clusterflow.min_cost_flow(*problem[:4], capacities=problem[4]).objective


@pytest.mark.skipif(not Path("/proc/self/statm").exists(), reason="it reads Linux's count")
def test_memory_stays_flat_though_the_first_result_is_kept():
    rng = np.random.default_rng(4)
    tails, heads, costs, supplies, _ = network(rng, 500, 5000)
    solver = Solver.min_cost_flow(tails, heads, costs, supplies)
    first, pages = solver.solve(), []
    for _ in range(4):
        for _ in range(500):
            solver.update_arcs(rng.integers(5000, size=25), costs=rng.integers(1, 50, 25))
            assert solver.solve().guess == "repair"
        pages.append(int(Path("/proc/self/statm").read_text().split()[1]))
    assert pages[-1] - pages[0] < 256 and first.status == "optimal"
