"""`check`, on answers of every form."""

import numpy as np
import ot
import pandas as pd
import pytest
from scipy import optimize, sparse

import clusterflow
from clusterflow import check

ARCS = pd.DataFrame({"from": ["a", "a", "b"], "to": ["c", "b", "c"], "cost": [5, 1, 2], "capacity": [9, 3, 9]})
NODES = pd.Series({"a": 7, "c": -7})


@pytest.mark.parametrize(
    ("flow", "gap", "words"),
    [([4, 3, 3], 0, "optimal"), ([7, 0, 0], 6, "b"), ([3, 4, 4], 2, "a -> b"), ([4, 3, 2], 2, "node c")],
)
def test_a_flow_is_judged_in_an_array_a_frame_or_a_file(flow, gap, words, tmp_path):
    table = ARCS.assign(flow=flow)
    table.to_csv(tmp_path / "plan.csv", index=False)
    for answer in (flow, table["flow"], table, table[::-1], tmp_path / "plan.csv"):
        verdict = check(ARCS, answer, nodes=NODES)
        assert (bool(verdict), verdict.gap, verdict.tolerance) == (gap == 0, gap, 0) and words in verdict.explanation


def test_all_that_an_answer_states_is_judged():
    problem = clusterflow.read(ARCS, nodes=NODES)
    ours = problem.solve()
    assert check(problem, ours) and check(problem, ours.flow, objective=29, potentials=ours.potentials)
    assert not check(problem, ours.flow, objective=28) and not check(problem, ours.flow, potentials=[0, 0, 0])


@pytest.mark.parametrize("options", [{"capacities": [1, 1], "costs": [1, 1]}, {"costs": [-2, 1]}])
def test_a_certificate_is_judged(options):
    ours = clusterflow.min_cost_flow([0, 1], [1, 0], supplies=[2, -2], **options)
    feasible = clusterflow.min_cost_flow([0, 1], [1, 0], [1, 1], [2, -2])
    assert ours.status in check(ours, ours).explanation and check(ours, ours) and not check(feasible, ours)


def test_the_answers_of_pot_and_scipy_are_accepted_and_spoiled_ones_are_not():
    rng = np.random.default_rng(0)
    a, b, costs = rng.dirichlet(np.ones(20)), rng.dirichlet(np.ones(30)), rng.random((20, 30))
    ours, plan = clusterflow.transport(a, b, costs), ot.emd(a, b, costs)
    assert check(ours, plan) and check(ours, sparse.csr_array(plan)) and check(ours, plan.astype(np.float32))
    assert not check(ours, 0.999 * plan + 0.001 * np.outer(a, b))
    ours, (rows, columns) = clusterflow.assignment(costs), optimize.linear_sum_assignment(costs)
    assert check(ours, (rows, columns)) and not check(ours, (rows, columns[::-1]))


def test_a_forbidden_pair_may_carry_nothing():
    verdict = check(clusterflow.assignment([[np.inf, 1], [1, 1]]), np.eye(2))
    assert not verdict and "row 0, column 0" in verdict.explanation


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (np.eye(3), "3 by 3"),
        (np.array([[1, 0], [np.nan, 1]]), r"answer\[1, 0\] is NaN"),
        ((np.array([0, 1]), np.array([1, 2])), r"answer\[1\]\[1\] is 2"),
    ],
)
def test_an_answer_that_does_not_fit_is_an_error(answer, words):
    with pytest.raises(ValueError, match=words):
        check(clusterflow.assignment([[1, 2], [3, 4]]), answer)
