"""What the backend takes, and what it leaves to networkx."""

import subprocess
import sys
import warnings
from fractions import Fraction

import networkx as nx
import pytest

from _clusterflow_networkx import FUNCTIONS
from clusterflow import _networks
from clusterflow import _networkx as backend

OUR = {"backend": "clusterflow"}


@pytest.fixture
def pipes():
    return nx.DiGraph([("s", "a", {"capacity": 3}), ("a", "t", {"capacity": 2}), ("s", "t", {"capacity": 4})])


@pytest.fixture
def wide():
    graph = nx.complete_graph(20, nx.DiGraph)
    nx.set_edge_attributes(graph, 2, "capacity")
    return graph


@pytest.fixture
def our_solves(monkeypatch):
    """Puts us first among the backends, and lists what we then solve."""
    solves = []
    for name in ("max_flow", "min_cost_flow"):

        def spy(*arguments, name=name, solve=getattr(_networks, name), **options):  # noqa: B008
            solves.append(name)
            return solve(*arguments, **options)

        monkeypatch.setattr(_networks, name, spy)
    with nx.config.backend_priority(algos=["clusterflow"]):
        yield solves


def test_networkx_lists_our_functions_and_loads_nothing_for_it():
    assert all("clusterflow" in getattr(nx, name).backends and name in backend.__all__ for name in FUNCTIONS)
    code = "import sys, networkx; print('clusterflow' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph])
def test_a_capacity_may_be_a_function_which_is_asked_once_for_each_edge(pipes, kind):
    graph, asked = kind(pipes), []

    def capacity(tail, head, data):
        asked.append((tail, head))
        return None if head == "a" else Fraction(data["capacity"], 3)

    assert nx.maximum_flow_value(graph, "s", "t", capacity, **OUR) == Fraction(4, 3)
    assert asked == list(graph.edges)


def test_the_error_of_a_capacity_function_comes_through(pipes):
    with pytest.raises(KeyError, match="width"):
        nx.maximum_flow(pipes, "s", "t", lambda tail, head, data: data["width"], **OUR)


@pytest.mark.parametrize("cutoff", [-1, 0, 3, 2.5, 6, 100, float("inf")])
def test_a_cutoff_stops_a_flow_and_never_a_cut(pipes, cutoff):
    options = {"flow_func": nx.flow.edmonds_karp, "cutoff": cutoff}
    value, flows = nx.maximum_flow(pipes, "s", "t", **options, **OUR)
    assert min(cutoff, 6) <= value == sum(flows["s"].values()) < max(cutoff, 0) + 1 and type(value) is int
    assert nx.minimum_cut(pipes, "s", "t", **options, **OUR) == nx.minimum_cut(pipes, "s", "t")


def test_a_residual_network_is_solved_in_the_place_of_the_graph(pipes):
    residual = nx.flow.build_residual_network(pipes, "capacity")
    residual["s"]["t"]["capacity"] = 0
    options = {"flow_func": nx.flow.edmonds_karp, "residual": residual}
    assert nx.maximum_flow(pipes, "s", "t", **options, **OUR) == (2, {"s": {"a": 2, "t": 0}, "a": {"t": 2}, "t": {}})
    assert (residual.graph["flow_value"], residual["t"]["a"]["flow"]) == (2, -2)


@pytest.mark.parametrize("kind", [nx.MultiDiGraph, nx.MultiGraph])
def test_a_multigraph_has_a_maximum_flow_however_small_it_is(kind, our_solves):
    graph = kind([(0, 1, {"capacity": 2}), (0, 1, {"capacity": 3}), (1, 2, {"capacity": 9})])
    value, flows = nx.maximum_flow(graph, 0, 2)
    assert (value, flows[0][1], flows[1][2]) == (5, {0: 2, 1: 3}, {0: 5})
    assert nx.minimum_cut(graph, 0, 2) == (5, ({0}, {1, 2})) and len(our_solves) == 2


def test_a_refused_call_leaves_no_cache_to_warn_about(pipes):
    with pytest.raises(nx.NetworkXError):
        nx.maximum_flow_value(pipes, "s", "nowhere", **OUR)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert nx.maximum_flow_value(pipes, "s", "t", **OUR) == 6


def test_what_we_do_not_implement_is_left_to_networkx(wide, our_solves):
    def method(*arguments, **options):
        return nx.flow.dinitz(*arguments, **options)

    assert nx.maximum_flow_value(wide, 0, 1, flow_func=method) == 38 and not our_solves
    assert backend.can_run("network_simplex", (wide,), {"weight": method}) is not True
    assert "pivot" in backend.can_run("network_simplex", (wide,), {"pivot": "best"})
    assert backend.can_run("min_cost_flow", (wide, "a", "b", "c", "d"), {}) is not True


def test_an_option_that_a_method_gains_is_left_to_networkx(wide, our_solves, monkeypatch):
    monkeypatch.setitem(backend.methods.OPTIONS, nx.flow.dinitz, {"residual"})
    assert nx.maximum_flow_value(wide, 0, 1, flow_func=nx.flow.dinitz, cutoff=100) == 38 and not our_solves


def test_what_we_would_do_more_slowly_is_left_to_networkx(pipes, wide, our_solves):
    assert nx.maximum_flow_value(pipes, "s", "t") == 6
    assert nx.node_connectivity(nx.circulant_graph(30, [1, 2, 3])) == 6
    assert not our_solves
    assert (nx.maximum_flow_value(wide, 0, 1), nx.min_cost_flow_cost(wide)) == (38, 0)
    assert our_solves == ["max_flow", "min_cost_flow"]


def test_a_value_that_is_no_number_is_named(pipes):
    pipes["a"]["t"]["capacity"] = "2"
    for call in [lambda: nx.maximum_flow(pipes, "s", "t", **OUR), lambda: nx.min_cost_flow(pipes, **OUR)]:
        with pytest.raises(TypeError, match=r"capacity of edge \('a', 't'\)"):
            call()
