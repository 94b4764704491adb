"""The backend of networkx: `nx.min_cost_flow(G, backend="clusterflow")`.

>>> import networkx as nx
>>> G = nx.DiGraph([("mill", "shop", {"weight": 2, "capacity": 9})])
>>> G.add_nodes_from([("mill", {"demand": -7}), ("shop", {"demand": 7})])
>>> nx.network_simplex(G, backend="clusterflow")
(14, {'mill': {'shop': 7}, 'shop': {}})
"""

from typing import Any

from .declining import can_run, should_run
from .graphs import convert_from_nx, convert_to_nx
from .max_flow import maximum_flow, maximum_flow_value, minimum_cut, minimum_cut_value
from .min_cost import capacity_scaling, max_flow_min_cost, min_cost_flow, min_cost_flow_cost, network_simplex

__all__ = [
    "can_run",
    "capacity_scaling",
    "convert_from_nx",
    "convert_to_nx",
    "max_flow_min_cost",
    "maximum_flow",
    "maximum_flow_value",
    "min_cost_flow",
    "min_cost_flow_cost",
    "minimum_cut",
    "minimum_cut_value",
    "network_simplex",
    "should_run",
]


def on_start_tests(items: list[Any]) -> None:
    """networkx calls this before it runs its own tests on this backend."""
    import pytest

    for item in items:
        if item.name == "test_digraph1" and item.path.name in ("test_mincost.py", "test_networksimplex.py"):
            item.add_marker(pytest.mark.xfail(reason="it asks for one of several optimal flows"))
