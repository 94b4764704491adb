"""The backend under networkx's own tests, and beside networkx."""

import os
import random
import re
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from networkx_spy import OURS

OUR = {"backend": "clusterflow"}
CASES = Path(__file__).resolve().parents[2] / "tests/cases"


def test_the_flow_tests_of_networkx_pass_on_our_functions(tmp_path):
    modules = ["test_mincost", "test_networksimplex", "test_maxflow", "test_maxflow_large_graph", "test_gomory_hu"]
    folder = Path(nx.__file__).parent / "algorithms/flow/tests"
    settings = {"NETWORKX_TEST_BACKEND": "clusterflow", "NETWORKX_FALLBACK_TO_NX": "True"}
    ran = subprocess.run(
        [sys.executable, "-m", "pytest", "-p", "networkx_spy", "-p", "no:cacheprovider"]
        + [folder / f"{module}.py" for module in modules],
        env=os.environ | settings | {"PYTHONPATH": str(Path(__file__).parent)},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=False,
    )
    assert ran.returncode == 0 and len(OURS) == 9 and f"called: {sorted(OURS)}" in ran.stdout, ran.stdout + ran.stderr
    assert re.findall(r"(\d+) xfailed", ran.stdout) in ([], ["1"], ["2"])


def random_graph(seed, kind):
    rng, graph = random.Random(seed), kind()
    names = ["mill", 7, (1, 2), frozenset(), 2.5, "shop"]
    graph.add_nodes_from(names)
    # With no edge, networkx's capacity scaling takes any demands as met.
    graph.add_edge(7, 2.5, weight=3, capacity=1)
    for _ in range(rng.randrange(25)):
        data = {"weight": rng.randint(-1, 30), "capacity": rng.randint(0, 9)}
        graph.add_edge(*rng.choices(names, k=2), **{key: value for key, value in data.items() if rng.random() < 0.85})
    amount = rng.randrange(5)
    graph.add_nodes_from([("mill", {"demand": -amount}), ("shop", {"demand": amount})])
    return graph


def outcome(call, *arguments, **options):
    try:
        return call(*arguments, **options)
    except nx.NetworkXException as error:
        return type(error)


def layout(flows):
    return {key: layout(value) for key, value in flows.items()} if isinstance(flows, dict) else type(flows)


@pytest.mark.parametrize("seed", range(150))
def test_minimum_cost_flow_is_that_of_networkx(seed):
    graph = random_graph(seed, [nx.DiGraph, nx.MultiDiGraph][seed % 2])
    for call in [nx.network_simplex, nx.capacity_scaling]:
        ours, theirs = outcome(call, graph, **OUR), outcome(call, graph)
        if isinstance(theirs, type):
            assert ours is theirs
        else:
            assert (ours[0], type(ours[0])) == (theirs[0], int)
            assert layout(ours[1]) == layout(theirs[1])


@pytest.mark.parametrize("seed", range(150))
def test_maximum_flow_and_its_cut_are_those_of_networkx(seed):
    graph = random_graph(seed, [nx.DiGraph, nx.Graph][seed % 2])
    theirs = outcome(nx.minimum_cut, graph, "mill", "shop")
    assert outcome(nx.minimum_cut, graph, "mill", "shop", **OUR) == theirs
    if isinstance(theirs, type):
        return
    value, flows = nx.maximum_flow(graph, "mill", "shop", **OUR)
    assert value == theirs[0] == sum(flows["mill"].values())
    assert {node: set(onward) for node, onward in flows.items()} == {node: set(graph[node]) for node in graph}
    assert not any(flows[tail][head] and flows[head].get(tail) for tail, head in graph.edges)
    if graph.is_directed():
        ours, theirs = (outcome(nx.max_flow_min_cost, graph, "mill", "shop", **side) for side in (OUR, {}))
        assert (
            ours is theirs
            if isinstance(theirs, type)
            else nx.cost_of_flow(graph, ours) == nx.cost_of_flow(graph, theirs)
        )


def pipe(amount, weight):
    graph = nx.DiGraph([(0, 1, {"weight": weight})])
    graph.add_nodes_from([(0, {"demand": -amount}), (1, {"demand": amount})])
    return graph


@pytest.mark.parametrize(
    ("amount", "weight", "cost", "flow"),
    [
        (np.int32(3), np.uint8(200), 600, 3),
        (3, 0.5, 1.5, 3),
        (2**60 + 1, 0.5, 2.0**59, 2**60 + 1),
        (np.float32(0.5), 3, 1.5, 0.5),
        (Fraction(1, 3), 2, Fraction(2, 3), Fraction(1, 3)),
        (Decimal("0.1"), Decimal("0.3"), Decimal("0.03"), Decimal("0.1")),
    ],
)
def test_results_have_the_types_that_arithmetic_would_give(amount, weight, cost, flow):
    found, flows = nx.network_simplex(pipe(amount, weight), **OUR)
    assert [(number, type(number)) for number in (found, flows[0][1])] == [(cost, type(cost)), (flow, type(flow))]


def test_an_attribute_that_is_edited_in_place_counts():
    graph = pipe(3, 1)
    assert nx.min_cost_flow_cost(graph, **OUR) == 3
    graph[0][1]["weight"] = 2
    assert nx.min_cost_flow_cost(graph, **OUR) == 6
    graph[0][1]["weight"] = float("nan")
    with pytest.raises(nx.NetworkXError, match=r"edge \(0, 1\)"):
        nx.min_cost_flow_cost(graph, **OUR)


def test_a_method_of_the_users_own_is_refused():
    with pytest.raises(NotImplementedError):
        nx.maximum_flow(pipe(1, 1), 0, 1, flow_func=lambda *arguments, **options: None, **OUR)
    with pytest.raises(TypeError, match="two_phase"):
        nx.maximum_flow(pipe(1, 1), 0, 1, flow_func=nx.flow.dinitz, two_phase=True, **OUR)


def cases_without_lower_bounds():
    for name, status, objective, *_ in (line.split("\t") for line in (CASES / "expected.tsv").read_text().splitlines()):
        lines = (
            [line.split() for line in (CASES / name).read_text().splitlines()] if name[-4:] in (".min", ".max") else []
        )
        arcs = [line[1:] for line in lines if line[:1] == ["a"]]
        if arcs and (name.endswith(".max") or all(arc[2] == "0" for arc in arcs)):
            yield pytest.param([line[1:] for line in lines if line[:1] == ["n"]], arcs, status, objective, id=name)


@pytest.mark.parametrize(("nodes", "arcs", "status", "objective"), list(cases_without_lower_bounds()))
def test_the_hard_cases_are_right_as_ints_and_floats(nodes, arcs, status, objective):
    def number(text):
        return int(text) if text.lstrip("-").isdigit() else float(text)

    if len(arcs[0]) == 3:
        graph = nx.DiGraph([(tail, head, {"capacity": number(limit)}) for tail, head, limit in arcs])
        ends = {role: node for node, role in nodes}
        found, (side, _) = nx.minimum_cut(graph, ends["s"], ends["t"], **OUR)
        assert sum(graph.edges[edge]["capacity"] for edge in nx.edge_boundary(graph, side)) == pytest.approx(found)
    else:
        graph = nx.MultiDiGraph()
        graph.add_nodes_from((node, {"demand": -number(supply)}) for node, supply in nodes)
        graph.add_edges_from((arc[0], arc[1], {"capacity": number(arc[3]), "weight": number(arc[4])}) for arc in arcs)
        found = outcome(nx.min_cost_flow_cost, graph, **OUR)
    errors = {"infeasible": nx.NetworkXUnfeasible, "unbounded": nx.NetworkXUnbounded}
    assert found == (errors.get(status) or pytest.approx(float(Fraction(objective)), rel=1e-12))
