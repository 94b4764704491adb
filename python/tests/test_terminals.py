"""Several sources and sinks, and capacities on nodes, against networks that spell them out."""

from math import inf

import numpy as np
import pytest

from clusterflow import max_flow, min_cost_flow, shortest_paths

NODES, ARCS = 9, 30


def network(seed):
    rng = np.random.default_rng(seed)
    tails, heads = rng.integers(0, NODES, (2, ARCS))
    tails[0] = NODES - 1
    return rng, tails, heads, rng.integers(0, 9, ARCS)


def split(tails, heads, capacities, limits):
    """Arcs arrive at a node's twin, from which one arc with its limit leads on."""
    nodes = np.arange(NODES)
    return np.r_[tails, nodes + NODES], np.r_[heads + NODES, nodes], np.r_[capacities, limits]


def some_limits(rng):
    return np.where(rng.random(NODES) < 0.6, rng.integers(0, 9, NODES), inf)


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("unit", [1, 0.25])
def test_a_distance_is_that_from_the_nearest_source(seed, unit):
    _, tails, heads, lengths = network(seed)
    tails, heads, lengths = tails[:14], heads[:14], lengths[:14] * unit
    result = shortest_paths(tails, heads, lengths, [3, 0, 3])
    each = [shortest_paths(tails, heads, lengths, source).distances for source in (0, 3)]
    assert result.distances.tolist() == np.minimum(*each).tolist()
    for node, arc in enumerate(result.parent_arcs):
        if arc < 0:
            assert node in (0, 3) or result.distances[node] == inf
        else:
            assert result.distances[node] == result.distances[result.parents[node]] + lengths[arc]


@pytest.mark.parametrize("sources", [{0, 1}, range(2), (0, 1), np.array([0, 1], np.uint8), {0: "a", 1: "b"}.keys()])
def test_terminals_come_in_any_collection(sources):
    assert max_flow([0, 1], [2, 2], [3, 4], sources, [2]).objective == 7


@pytest.mark.parametrize("seed", range(25))
def test_a_maximum_flow_is_that_of_the_network_spelled_out(seed):
    rng, tails, heads, capacities = network(seed)
    limits, sources, sinks = some_limits(rng), [0, 1], [2, 3, 4]
    result = max_flow(tails, heads, capacities, sources, sinks, node_capacities=limits)

    wide_tails, wide_heads, wide_capacities = split(tails, heads, capacities, limits)
    feed, drain = 2 * NODES, 2 * NODES + 1
    ends = np.r_[wide_tails, feed, feed, sinks], np.r_[wide_heads, sources, drain, drain, drain]
    assert result.objective == max_flow(*ends, np.r_[wide_capacities, [inf] * 5], feed, drain).objective
    assert result.tolerance is None and (np.bincount(heads, result.flow, NODES) <= limits).all()

    leaving = set(np.flatnonzero(np.isin(tails, result.cut) & ~np.isin(heads, result.cut)))
    full_nodes = list({heads[arc] for arc in leaving - set(result.cut_arcs)})
    assert capacities[result.cut_arcs].sum() + limits[full_nodes].sum() == result.objective


@pytest.mark.parametrize("seed", range(25))
def test_a_cheapest_flow_is_that_of_the_network_spelled_out(seed):
    rng, tails, heads, capacities = network(seed)
    limits, costs, supplies = some_limits(rng), rng.integers(-3, 9, ARCS), np.r_[3, -3, [0] * (NODES - 2)]
    *ends, wide_capacities = split(tails, heads, capacities, limits)
    nothing = np.zeros(NODES, int)
    right = min_cost_flow(*ends, np.r_[costs, nothing], np.r_[supplies, nothing], capacities=wide_capacities)
    for given in (limits, {node: int(limit) for node, limit in enumerate(limits) if limit < inf}):
        result = min_cost_flow(tails, heads, costs, supplies, capacities=capacities, node_capacities=given)
        assert (result.status, result.objective) == (right.status, right.objective)


def test_a_node_capacity_has_a_value_and_may_change_before_a_warm_start():
    problem = [0, 1, 0], [1, 2, 2], [1, 1, 5], [10, 0, -10]
    first = min_cost_flow(*problem, node_capacities={1: 6})
    assert (first.objective, first.sensitivity().node_capacity_value[1]) == (32, 3)
    again = min_cost_flow(*problem, node_capacities={1: 6.5}, warm_start=first)
    assert (again.objective, again.guess, again.flow.dtype) == (30.5, "warm-start", float)


def test_a_list_of_capacities_may_have_nodes_that_no_arc_touches():
    assert len(max_flow([0], [1], 5, 0, 1, node_capacities=[inf, 3, 1]).potentials) == 3
