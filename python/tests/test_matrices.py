"""The native calls on matrices."""

import itertools
import math
import pickle
import tracemalloc
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from scipy import sparse

from clusterflow import assignment, transport

INF = math.inf


def best_by_trying_all(costs, sign):
    """The most pairs, and the best total of that many."""
    rows, columns = costs.shape
    choices = itertools.permutations([*range(columns), *[None] * rows], rows)
    totals = [[costs[pair] for pair in enumerate(choice) if pair[1] is not None] for choice in set(choices)]
    fewest, total = min((-len(paid), sign * sum(paid)) for paid in totals if INF not in paid)
    return -fewest, sign * total


@pytest.mark.parametrize("seed", range(100))
def test_an_assignment_is_the_best_of_all(seed):
    rng = np.random.default_rng(seed)
    shape, maximize = rng.integers(1, 5, 2), bool(seed % 2)
    costs = np.where(rng.random(shape) < 0.5, INF, rng.integers(-5, 6, shape) / 4)
    size, total = best_by_trying_all(costs, -1 if maximize else 1)
    allowed = np.nonzero(costs < INF)
    for given in [costs, sparse.coo_array((costs[allowed], allowed), shape=shape)]:
        most = assignment(given, maximize=maximize, partial=True)
        assert (len(most.matching), most.objective) == (size, total)
        assert costs[tuple(most.matching.T)].sum() == total and most.flow.sum() == size
        whole = assignment(given, maximize=maximize)
        assert whole.objective == (total if size == min(shape) else None)
        assert size == min(shape) or len(whole.crowded) > len(whole.partners)


def test_a_plan_has_the_form_of_its_costs():
    costs = np.array([[0, 4], [2, 9]])
    stored = sparse.csc_matrix(([0, 1, 3, 2, 9], [0, 1, 0, 0, 1], [0, 2, 5]), shape=(2, 2))
    stored.data[:] = [0, 2, 1, 3, 9]
    dense, thin = transport([3, 1], [2, 2], costs), transport([3, 1], [2, 2], stored)
    assert dense.flow.dtype == np.int64 and sparse.issparse(thin.flow) and stored.nnz == 5
    assert dense.flow.tolist() == thin.flow.toarray().tolist() == [[1, 2], [1, 0]]
    assert np.all(costs + dense.potentials[:2, None] - dense.potentials[2:] >= 0)
    assert "2 by 2, with 3 pairs in use" in str(pickle.loads(pickle.dumps(dense)))
    assert transport([Fraction(1, 3)], [Fraction(1, 3)], [[6]]).flow.tolist() == [[Fraction(1, 3)]]
    assert transport([3, 1], [2, 2], costs + 0.5, warm_start=dense).pivots == 0


def test_infeasibility_is_told_in_rows_and_columns():
    assert "row 0, row 1" in assignment([[1, INF], [2, INF]]).explanation
    assert "column 1" in transport([1, 1], [1, 1], [[1, INF], [2, INF]]).explanation
    assert transport([1], [3], [[1]]).explanation == "the totals differ: demand exceeds supply by 2"


@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.int64, np.int8, np.uint16])
@pytest.mark.parametrize("order", "CF")
def test_a_matrix_is_solved_where_it_lies_as_its_arcs_are(dtype, order):
    rng = np.random.default_rng(1)
    costs = np.asarray(100 * rng.random((300, 260)), dtype, order)
    a, b = rng.multinomial(900, np.full(300, 1 / 300)), rng.multinomial(900, np.full(260, 1 / 260))
    for solve in [partial(transport, a, b), assignment, partial(assignment, maximize=True)]:
        tracemalloc.start()
        dense = solve(costs)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        arcs = solve(costs, rule="block")
        assert peak < costs.size / 2 and dense.objective == pytest.approx(arcs.objective, rel=1e-12)
        assert dense.potentials.dtype == arcs.potentials.dtype == dense.flow.dtype
        assert (dense.flow * costs.astype(float)).sum() == pytest.approx(dense.objective, rel=1e-12)


def test_a_stopped_matrix_resumes_and_a_start_of_another_shape_is_refused():
    points = np.random.default_rng(1).random((2, 1500))
    costs = abs(np.subtract.outer(*points)) ** 1.5
    stopped = pickle.loads(pickle.dumps(assignment(costs, time_limit=0)))
    assert stopped.status == "stopped" and stopped.flow is None and "warm_start" in str(stopped)
    best = (abs(np.subtract(*np.sort(points))) ** 1.5).sum()
    assert assignment(costs, warm_start=stopped).objective == pytest.approx(best, rel=1e-9)
    with pytest.raises(ValueError, match="warm_start.*2 by 2"):
        assignment(np.eye(2), warm_start=stopped)


@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.int16, object])
def test_a_sparse_matrix_makes_the_same_pivots_in_any_numbers_and_resumes_from_its_basis(dtype):
    rng = np.random.default_rng(1)
    stored = sparse.csr_array(rng.integers(1, 99, (60, 60)) * ((rng.random((60, 60)) < 0.05) | np.eye(60, dtype=bool)))
    given = stored.copy()
    given.data = stored.data.astype(dtype)
    # Objects become a network, which has other guesses.
    for rule in ["block" if dtype is object else "auto", "dantzig"]:
        found, plain = assignment(given, rule=rule), assignment(stored, rule=rule)
        assert (found.objective, found.pivots, found.refusals) == (plain.objective, plain.pivots, 0)
    again = assignment(given, warm_start=pickle.loads(pickle.dumps(found)))
    assert (again.guess, again.pivots, again.objective) == ("warm-start", 0, found.objective) and found.pivots > 0
    with pytest.raises(ValueError, match="warm_start: the basis does not fit"):
        assignment(sparse.eye_array(60), warm_start=found)


def test_a_sparse_matrix_whose_indices_are_broken_is_refused():
    broken = sparse.csr_array(np.eye(2))
    broken.indices[1] = 7
    with pytest.raises(ValueError, match="row 1"):
        assignment(broken)
