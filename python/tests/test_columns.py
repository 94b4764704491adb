"""pandas columns, and single numbers, where an array is expected."""

import subprocess
import sys
import tracemalloc
from decimal import Decimal
from fractions import Fraction
from math import inf

import numpy as np
import pandas as pd
import pytest

from clusterflow import assignment, max_flow, min_cost_flow, shortest_paths, transport
from clusterflow._arrays import matrix, per_arc, spread

BEYOND_FLOATS = 2**53 + 1
INTEGERS = ["Int64", "UInt64", "category", "object", "Sparse[int64]", "int64[pyarrow]"]


def column(values, dtype):
    if "pyarrow" in dtype:
        pytest.importorskip("pyarrow")
    return pd.Series(values, index=range(len(values), 0, -1), dtype=dtype)


@pytest.mark.parametrize("dtype", INTEGERS)
@pytest.mark.parametrize("form", [pd.Series, pd.Index, lambda series: series.array])
def test_a_column_of_integers_is_exact(dtype, form):
    tails, heads, costs = (form(column(values, dtype)) for values in ([0, 0], [1, 1], [1, BEYOND_FLOATS]))
    result = min_cost_flow(tails, heads, costs, [3, -3], capacities=form(column([2, 5], dtype)))
    assert (result.objective, result.tolerance) == (BEYOND_FLOATS + 2, None)


@pytest.mark.parametrize(
    ("dtype", "stored"),
    [
        ("Int64", "i8"),
        ("Int8", "i1"),
        ("Float64", "f8"),
        ("Float32", "f4"),
        ("boolean", "u1"),
        ("double[pyarrow]", "f8"),
    ],
)
def test_nullable_numbers_do_not_become_objects(dtype, stored):
    values = column([0, 1], dtype)
    entries = matrix("costs", pd.DataFrame({"a": values, "b": values})).entries
    assert per_arc("costs", values).dtype == entries.dtype == stored
    assert entries.tolist() == [[0, 0], [1, 1]] and entries.flags.forc


@pytest.mark.parametrize("dtype", ["Int64", "category", "object", "int64[pyarrow]"])
@pytest.mark.parametrize("limit", [2**24 + 1, BEYOND_FLOATS])
def test_a_missing_capacity_is_no_limit(dtype, limit):
    capacities = column([limit, 0], dtype).where([True, False], pd.NA)
    result = min_cost_flow([0, 0], [1, 1], [1, 2], [limit + 9, -limit - 9], capacities=capacities)
    assert (result.flow.tolist(), result.tolerance) == ([limit, 9], None)
    assert max_flow([0, 1], [1, 2], capacities, 0, 2).objective == limit
    assert max_flow([1], [0], inf, 1, 0, node_capacities=capacities).objective == limit


@pytest.mark.parametrize("other", ["float64", "Float64", "uint64", "bool"])
def test_a_frame_of_mixed_types_rounds_nothing(other):
    costs = pd.DataFrame({"a": [BEYOND_FLOATS, BEYOND_FLOATS - 1], "b": pd.Series([1, 1], dtype=other)})
    for frame, best in ((costs, [[0, 1], [1, 0]]), (costs[::-1], [[0, 0], [1, 1]])):
        result = assignment(frame)
        assert result.matching.tolist() == best
        assert (result.tolerance is None) == ("loat" not in other)


def test_a_nullable_frame_and_its_masses_are_transported():
    masses, costs = pd.Series([3, 1], dtype="Int64"), pd.DataFrame([[1, 4], [2, 9]]).convert_dtypes()
    assert transport(masses, masses[::-1], costs).flow.tolist() == [[0, 3], [1, 0]]


@pytest.mark.parametrize("number", [3, 2.5, np.float32(2.5), np.array(3), Fraction(7, 3), Decimal("2.1"), 10**30])
def test_one_number_stands_for_all(number):
    ends, each = ([0, 0, 1], [1, 2, 2]), [number[()] if isinstance(number, np.ndarray) else number] * 3
    calls = [
        lambda given: min_cost_flow(*ends, given, [2, 0, -2], capacities=given),
        lambda given: min_cost_flow([0, 1, 2], [1, 2, 0], 1, [0, 0, 0], lower=given),
        lambda given: min_cost_flow(*ends, 1, [9, 0, -1], gains=given, balance="at-most"),
        lambda given: max_flow(*ends, given, 0, 2),
        lambda given: max_flow(*ends, inf, 0, 2, node_capacities=given),
        lambda given: shortest_paths(*ends, given, 0),
    ]
    for call in calls:
        one, listed = call(number), call(each)
        assert one.status == "optimal" and repr(one.objective) == repr(listed.objective)
        assert one.flow.tolist() == listed.flow.tolist()


def test_one_number_is_not_copied():
    tracemalloc.start()
    costs = spread("costs", 2, 10**7, "tails")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (len(costs), costs[-1]) == (10**7, 2) and peak < 10**5


def test_a_supply_of_zero_is_a_circulation():
    result = min_cost_flow([0, 1, 2], [1, 2, 0], [1, 1, -3], 0, capacities=4)
    assert (result.objective, len(result.potentials)) == (-4, 3)
    assert len(min_cost_flow([], [], 1, 0).potentials) == 0


def test_pandas_is_not_imported():
    code = "import sys, clusterflow; clusterflow.assignment([[1]]); print('pandas' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True, timeout=60).strip() == "False"
