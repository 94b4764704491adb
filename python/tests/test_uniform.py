"""None as the masses of `transport`."""

from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

from clusterflow import transport

COSTS = np.array([[1, 4, 2], [2, 9, 3]])


@pytest.mark.parametrize("costs", [COSTS, COSTS.tolist(), sparse.csr_array(COSTS)], ids=["array", "list", "sparse"])
def test_uniform_masses_are_exact_if_all_else_is(costs):
    assert transport(None, None, costs).objective == Fraction(17, 6)
    assert transport([1, 0], None, costs).objective == Fraction(7, 3)
    assert transport(None, [0, 1, 0], costs).objective == Fraction(13, 2)


@pytest.mark.parametrize("costs", [COSTS * 1.0, (COSTS * 1.0).tolist()], ids=["array", "list"])
def test_uniform_masses_are_floats_among_floats(costs):
    result = transport(None, None, costs)
    assert result.flow.dtype == float and result.objective == pytest.approx(17 / 6)
    assert transport(None, None, costs, tolerance=0).objective == Fraction(17, 6)


def test_the_total_is_one():
    assert transport(None, [1, 1, 1], COSTS).status == "infeasible"
    with pytest.raises(ValueError, match="costs must be 2-dimensional"):
        transport(None, None, COSTS[0])
