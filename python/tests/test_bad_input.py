"""Each fault raises, and the message starts with its argument and its index."""

import math
import re
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from clusterflow import assignment, max_flow, min_cost_flow, shortest_paths, transport

INF, NAN = math.inf, math.nan
ENDS = {"tails": [0, 1], "heads": [1, 2]}
VALID = {
    min_cost_flow: ENDS | {"costs": [1, 1], "supplies": [1, 0, -1]},
    max_flow: ENDS | {"capacities": [1, 1], "source": 0, "sink": 2},
    shortest_paths: ENDS | {"lengths": [1, 1], "source": 0},
    transport: {"a": [1, 1], "b": [1, 1], "costs": [[1, 2], [3, 4]]},
    assignment: {"costs": [[1, 2], [3, 4]]},
}
FAULTS = [
    (min_cost_flow, {"heads": [1]}, ValueError, "heads[1] is missing"),
    (min_cost_flow, {"lower": [0, 0, 0]}, ValueError, "lower[2] is one too many"),
    (min_cost_flow, {"heads": [1, 3]}, ValueError, "heads[1] is 3"),
    (min_cost_flow, {"tails": [0, -1]}, ValueError, "tails[1] is -1"),
    (min_cost_flow, {"tails": [0, 2**32]}, ValueError, "tails[1] is 4294967296"),
    (min_cost_flow, {"tails": [0, 2**64 + 1]}, ValueError, "tails[1] is 18446744073709551617"),
    (min_cost_flow, {"tails": np.array([0, 1.5])}, ValueError, "tails[1] is 1.5"),
    (min_cost_flow, {"costs": np.array([1, NAN])}, ValueError, "costs[1] is NaN"),
    (min_cost_flow, {"costs": [1, Decimal("NaN")]}, ValueError, "costs[1] is NaN"),
    (min_cost_flow, {"costs": [1, Decimal("1e999999")]}, ValueError, "costs[1] has more than"),
    (min_cost_flow, {"costs": [INF, 1]}, ValueError, "costs[0] is inf"),
    (min_cost_flow, {"costs": [1, "2"]}, TypeError, "costs[1] is of type str"),
    (min_cost_flow, {"costs": [1, None]}, TypeError, "costs[1] is of type NoneType"),
    (min_cost_flow, {"costs": [1, [2, 3]]}, ValueError, "costs[1] is a list"),
    (min_cost_flow, {"costs": np.array([1, 2j])}, TypeError, "costs holds complex128"),
    (min_cost_flow, {"costs": np.array([1, 2], "m8[s]")}, TypeError, "costs holds timedelta64"),
    (min_cost_flow, {"costs": np.ma.masked_array([1, 2], [False, True])}, ValueError, "costs[1] is masked"),
    (min_cost_flow, {"costs": pd.Series([1, None], dtype="Int64")}, ValueError, "costs[1] is missing (NA)"),
    (min_cost_flow, {"lower": pd.array([None, 0.5], dtype="Float64")}, ValueError, "lower[0] is missing (NA)"),
    (min_cost_flow, {"tails": pd.Categorical([0, None])}, ValueError, "tails[1] is missing (NA)"),
    (min_cost_flow, {"supplies": pd.Series([1, pd.NA, -1])}, ValueError, "supplies[1] is missing (NA)"),
    (min_cost_flow, {"capacities": pd.Series([1, NAN])}, ValueError, "capacities[1] is NaN"),
    (min_cost_flow, {"capacities": pd.Series(["1", None], dtype="string")}, TypeError, "capacities[0] is of type str"),
    (min_cost_flow, {"costs": [[1, 1]]}, ValueError, "costs must be 1-dimensional"),
    (min_cost_flow, {"costs": None}, TypeError, "costs must be an array"),
    (min_cost_flow, {"costs": "1"}, TypeError, "costs must be an array"),
    (min_cost_flow, {"costs": 1j}, TypeError, "costs holds complex128"),
    (min_cost_flow, {"costs": NAN}, ValueError, "costs[0] is NaN"),
    (min_cost_flow, {"costs": np.ma.masked}, ValueError, "costs is masked"),
    (min_cost_flow, {"supplies": 1}, TypeError, "supplies must be an array"),
    (min_cost_flow, {"node_capacities": [1, 1]}, ValueError, "node_capacities[2] is missing"),
    (min_cost_flow, {"node_capacities": [1, 1, 1, 1]}, ValueError, "node_capacities[3] is one too many"),
    (min_cost_flow, {"node_capacities": [1, -1, 1]}, ValueError, "node_capacities[1] is -1, which is negative"),
    (min_cost_flow, {"node_capacities": NAN}, ValueError, "node_capacities is NaN"),
    (min_cost_flow, {"node_capacities": {2: NAN}}, ValueError, "node_capacities[2] is NaN"),
    (min_cost_flow, {"node_capacities": {3: 1}}, ValueError, "node_capacities[3] is for no node"),
    (min_cost_flow, {"node_capacities": {"mill": 1}}, TypeError, "list(node_capacities)[0] is of type str"),
    (min_cost_flow, {"node_capacities": {2: 1}, "lower": 2}, ValueError, "node_capacities[2] is 1, but the lower"),
    (min_cost_flow, {"costs": iter([1, 1])}, TypeError, "costs must be an array"),
    (min_cost_flow, {"supplies": [1, NAN, -1]}, ValueError, "supplies[1] is NaN"),
    (min_cost_flow, {"supplies": range(10**30)}, ValueError, "supplies has"),
    (min_cost_flow, {"supplies": np.broadcast_to(0, 2**29)}, ValueError, "supplies has 536870912 entries"),
    (min_cost_flow, {"tails": np.broadcast_to(0, 2**40)}, ValueError, "tails has"),
    (min_cost_flow, {"capacities": [1, -INF]}, ValueError, "capacities[1] is -inf"),
    (min_cost_flow, {"capacities": np.array([INF, NAN])}, ValueError, "capacities[1] is NaN"),
    (min_cost_flow, {"capacities": [1, 1], "lower": [0, 2]}, ValueError, "capacities[1] is 1, below the lower bound 2"),
    (min_cost_flow, {"gains": [1, 0]}, ValueError, "gains[1] is 0"),
    (min_cost_flow, {"balance": "most"}, ValueError, 'balance is "most"'),
    (min_cost_flow, {"rule": "best"}, ValueError, 'no rule is called "best"'),
    (min_cost_flow, {"tolerance": NAN}, ValueError, "the tolerance must be"),
    (min_cost_flow, {"tolerance": -1e-9}, ValueError, "the tolerance must be"),
    (min_cost_flow, {"tolerance": "tight"}, TypeError, "tolerance must be"),
    (min_cost_flow, {"time_limit": -1}, ValueError, "time_limit is -1"),
    (min_cost_flow, {"progress": print}, TypeError, "progress must be"),
    (min_cost_flow, {"warm_start": [1, 1]}, TypeError, "warm_start must be"),
    (min_cost_flow, {"warm_start": min_cost_flow([0], [1], [1], [1, -1])}, ValueError, "warm_start: the basis"),
    (max_flow, {"capacities": [1, -1]}, ValueError, "capacities[1] is -1"),
    (max_flow, {"heads": [1, 10**12]}, ValueError, "heads[1] is 1000000000000"),
    (max_flow, {"source": -1}, ValueError, "source is -1"),
    (max_flow, {"sink": 1.5}, ValueError, "sink is 1.5"),
    (max_flow, {"sink": [1, -2]}, ValueError, "sink[1] is -2"),
    (max_flow, {"sink": [[1, 2]]}, ValueError, "sink must be 1-dimensional"),
    (max_flow, {"sink": []}, ValueError, "sink is empty"),
    (max_flow, {"sink": None}, TypeError, "sink is of type NoneType"),
    (max_flow, {"source": [0, 1], "sink": [2, 1]}, ValueError, "the source is also the sink: node 1"),
    (max_flow, {"node_capacities": [1, 1]}, ValueError, "node_capacities[2] is missing"),
    (shortest_paths, {"source": np.array([False, True, False])}, TypeError, "source holds truth values"),
    (shortest_paths, {"source": [False, True, False]}, TypeError, "source holds truth values"),
    (max_flow, {"sink": 0}, ValueError, "the source is also the sink"),
    (shortest_paths, {"lengths": [1]}, ValueError, "lengths[1] is missing"),
    (shortest_paths, {"lengths": [1, NAN]}, ValueError, "lengths[1] is NaN"),
    (shortest_paths, {"source": "mill"}, TypeError, "source holds"),
    (transport, {"a": [1, 1, 0]}, ValueError, "a[2] is one too many"),
    (transport, {"b": [3, -1]}, ValueError, "b[1] is negative"),
    (transport, {"costs": [[1, 2], [3]]}, ValueError, "costs is ragged: costs[1]"),
    (transport, {"costs": np.array([[1, 2], [NAN, 4]]).T}, ValueError, "costs[0, 1] is NaN"),
    (transport, {"costs": sparse.csr_array([[0, 2], [NAN, 0]])}, ValueError, "costs[1, 0] is NaN"),
    (assignment, {"costs": [[1, 2], [3, -INF]]}, ValueError, "costs[1, 1] is -inf"),
    (assignment, {"costs": pd.DataFrame([[1, None], [3, 4]], dtype="Int64")}, ValueError, "costs[0, 1] is missing"),
    (assignment, {"costs": pd.DataFrame({"a": [1], "b": pd.to_timedelta([1])})}, TypeError, "costs[:, 1] holds"),
    (assignment, {"costs": [np.ones((2, 2)), np.ones((2, 3))]}, ValueError, "costs is ragged"),
    (assignment, {"costs": [1, 2]}, ValueError, "costs must be 2-dimensional"),
    (assignment, {"costs": np.broadcast_to(1.0, (10**6, 10**6))}, ValueError, "costs has"),
    (assignment, {"costs": [[0] * 10**5] * 10**5}, ValueError, "costs has"),
    (assignment, {"costs": np.empty((0, 10**12))}, ValueError, "costs has"),
    (assignment, {"costs": sparse.coo_array((10**12, 10**12))}, ValueError, "costs has"),
]


@pytest.mark.parametrize(("call", "fault", "kind", "message"), FAULTS, ids=[fault[3] for fault in FAULTS])
def test_a_fault_is_named(call, fault, kind, message):
    assert call(**VALID[call]).status == "optimal"
    with pytest.raises(kind, match="^" + re.escape(message)):
        call(**VALID[call] | fault)


@pytest.mark.parametrize("kind", [ValueError, TypeError, RuntimeError])
def test_the_error_of_another_library_comes_through(kind):
    error = kind("the array is on another device")

    class Remote:
        def __array__(self, dtype=None, copy=None):
            raise error

    for costs in (Remote(), [Remote(), Remote()]):
        with pytest.raises(kind) as caught:
            assignment(costs)
        assert caught.value is error
