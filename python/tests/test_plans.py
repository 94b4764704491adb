"""The pairs, the amounts and the sparse plan of a matrix."""

import pickle
import tracemalloc
from fractions import Fraction
from math import inf

import numpy as np
import pytest
from scipy import sparse

from clusterflow import assignment, min_cost_flow, transport

LAYOUTS = {"rows": np.array, "columns": np.asfortranarray, "lists": np.ndarray.tolist, "sparse": sparse.csr_array}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("shape", [(7, 30), (30, 7)])
def test_they_are_the_flow_in_order(layout, shape):
    rng = np.random.default_rng(0)
    costs, some_plan = LAYOUTS[layout](rng.integers(1, 99, shape)), rng.integers(0, 9, shape)
    for result in (transport(some_plan.sum(1), some_plan.sum(0), costs), assignment(costs)):
        flow = result.flow.toarray() if layout == "sparse" else result.flow
        assert result.pairs.tolist() == np.argwhere(flow).tolist()
        assert result.amounts.tolist() == flow[flow != 0].tolist()
        assert isinstance(result.plan, sparse.csr_array) and result.plan.dtype == np.int64
        assert result.plan.toarray().tolist() == flow.tolist()


def test_nothing_dense_is_made():
    result = assignment(np.random.default_rng(1).random((500, 500)))
    tracemalloc.start()
    sizes = len(result.pairs), len(result.amounts), result.plan.nnz
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert sizes == (500, 500, 500) and peak < 500 * 500


@pytest.mark.parametrize("unit", [Fraction(1, 3), 10**30 + 1])
def test_amounts_stay_exact_where_scipy_needs_floats(unit):
    result = transport([3 * unit], [unit, 2 * unit], [[1, 2]])
    assert result.amounts.tolist() == [unit, 2 * unit]
    assert result.plan.toarray().tolist() == [[float(unit), float(2 * unit)]]


def test_an_amount_beyond_floats_is_not_made_infinite():
    result = transport([10**400], [10**400], [[1]])
    assert result.amounts.tolist() == [10**400]
    with pytest.raises(OverflowError, match="`amounts`"):
        _ = result.plan


def test_they_are_none_for_a_network_and_where_there_is_no_plan():
    for result in (min_cost_flow([0], [1], [2], [1, -1]), transport([1], [2], [[1]]), assignment([[inf]])):
        assert (result.pairs, result.amounts, result.plan) == (None, None, None)


def test_an_empty_plan_has_its_shape():
    result = pickle.loads(pickle.dumps(transport([0, 0], [0, 0, 0], np.ones((2, 3)))))
    assert (result.pairs.shape, result.amounts.shape, result.plan.shape) == ((0, 2), (0,), (2, 3))


def test_the_potentials_have_the_sign_that_help_gives():
    costs = np.random.default_rng(2).integers(0, 99, (3, 4))
    result = transport([4, 4, 4], [3, 3, 3, 3], costs)
    u, v = -result.potentials[:3], result.potentials[3:]
    slack = costs - u[:, None] - v
    assert slack.min() == 0 and not slack[tuple(result.pairs.T)].any()
