"""Flows, cuts and paths in floats, against the exact solve of the same numbers or of the intended ones."""

import random
from fractions import Fraction
from math import inf

import pytest
from floats import (
    COST_KINDS,
    LEAST,
    ROUNDING,
    SIZE_KINDS,
    TOLERANCE,
    Network,
    awkward_size,
    decimal_network,
    eighths,
    exact,
    has_cycle,
    is_near,
    network_with_gains,
    oracle,
    random_ends,
    rounded,
    seeds,
    spread,
    unspoiled_network,
)

from clusterflow import max_flow, min_cost_flow, shortest_paths

TOLERANCE_WITH_GAINS = Fraction(1, 10**9)
RULES = ["auto", "auto", "auto", "block", "dantzig", "dual"]

each_size = pytest.mark.parametrize("kind", SIZE_KINDS)


def assert_loses_nothing(network, flow, relative):
    """The bounds hold, and each node balances within that part of the flow through it."""
    assert network.keeps_bounds(flow)
    for node, (error, through) in enumerate(zip(network.errors_at_nodes(flow), network.at_nodes(flow)[1])):
        assert error <= relative * through, f"node {node}"


@pytest.mark.parametrize("balance", ["exact", "at-most", "max-flow"])
@pytest.mark.parametrize("kind", COST_KINDS)
@seeds(25)
def test_a_flow_is_the_exact_optimum_rounded(kind, balance, seed):
    rng = random.Random(f"{kind} {balance} {seed}")
    network = unspoiled_network(rng, kind)
    network.balance = balance
    result, best = network.solve_in_floats(rule=rng.choice(RULES)), network.solve_exactly()
    assert result.status == best.status
    if best.status != "optimal":
        return
    if max(map(abs, exact(result.flow))) < 2**49:
        # Floats hold every such flow in eighths, so nothing at all may be off.
        assert_loses_nothing(network, result.flow, 0)
        assert sum(network.paid(result.flow)) == best.objective
        assert is_near(result.objective, best.objective, ROUNDING) and result.shipped == best.shipped
        assert result.moved == 0
    else:
        assert_loses_nothing(network, result.flow, TOLERANCE)
        allowance = exact(result.moved) * network.turnover(best.flow) + ROUNDING * abs(best.objective) + exact(LEAST)
        assert abs(exact(result.objective) - best.objective) <= allowance and result.moved <= 1e-12


@seeds(60)
def test_no_flow_circles_for_nothing(seed):
    rng = random.Random(seed)
    nodes, limit = rng.randint(3, 9), rng.choice([1e3, 1e18, 1e300])
    prices = [rng.choice([0, eighths(rng, -5, 5)]) for _ in range(nodes)]
    network, is_free = Network.empty(nodes), []
    for tail, head in zip(*random_ends(rng, nodes, 4 * nodes)):
        surcharge, flow = rng.choice([0, 0, 0, 1]), eighths(rng, 0, 3)
        cost = prices[head] - prices[tail] + surcharge
        network.add_arc(tail, head, cost, rng.choice([limit, limit, flow]), rng.choice([0, 0, 0, flow]), carrying=flow)
        is_free.append(surcharge == 0)
    result = network.solve_in_floats(rule=rng.choice(RULES))
    assert_loses_nothing(network, result.flow, 0)
    assert sum(network.paid(result.flow)) == network.solve_exactly().objective
    unforced = [arc for arc, amount in enumerate(result.flow) if is_free[arc] and amount > network.lower[arc]]
    assert not has_cycle((network.tails[arc], network.heads[arc]) for arc in unforced)


@pytest.mark.parametrize("balance", ["exact", "at-most", "max-flow"])
@seeds(50)
def test_a_problem_that_rounding_spoils_gives_the_intended_optimum(balance, seed):
    rng = random.Random(f"{balance} {seed}")
    intended = decimal_network(rng)
    intended.balance = balance
    result, best = intended.solve_in_floats(rule=rng.choice(RULES)), intended.solve_exactly()
    assert result.status == best.status == "optimal"
    assert result.objective == pytest.approx(float(best.objective), abs=1e-9)
    assert result.shipped is None or result.shipped == pytest.approx(float(best.shipped), abs=1e-9)
    given = intended.converted(rounded)
    assert given.keeps_bounds(result.flow) and max(given.errors_at_nodes(result.flow)) < 1e-9
    assert result.moved <= 1e-12


@seeds(40)
def test_the_rounding_of_supplies_and_bounds_pays_no_penalty(seed):
    rng = random.Random(seed)
    nodes, penalty = rng.randint(3, 8), rng.choice([1e6, 1e12, 1e18, 1e300])
    intended = Network.empty(nodes)
    # Arcs that are always in use keep the median cost paid among the ordinary ones.
    for _ in range(3 * nodes):
        intended.add_arc(intended.add_node(), 0, 1, carrying=Fraction(1, 10))
    for tail, head in zip(*random_ends(rng, nodes, nodes)):
        flow = Fraction(rng.randint(1, 20), 10)
        intended.add_arc(tail, head, rng.randint(1, 5), rng.choice([flow, inf]), carrying=flow)
    least = intended.solve_exactly().objective
    for node in range(nodes):
        intended.add_arc(node, (node + 1) % nodes, penalty)
    result = intended.solve_in_floats()
    assert not result.flow[-nodes:].any() and is_near(result.objective, least, TOLERANCE)


@seeds(30)
def test_supplies_that_must_move_hide_no_negative_cycle(seed):
    rng = random.Random(seed)
    intended = decimal_network(rng)
    anchor, other, cost = rng.randrange(len(intended.supplies)), intended.add_node(), rng.choice([0.1, 7.3, 1e-200])
    intended.add_arc(anchor, other, cost)
    intended.add_arc(other, anchor, -cost * (1 + rng.choice([1e-10, 1e-3, 1])))
    assert intended.solve_in_floats().status == "unbounded"


@seeds(20)
def test_supplies_that_must_move_hide_no_real_shortfall(seed):
    rng = random.Random(seed)
    intended, demand = decimal_network(rng), Fraction(rng.randint(1, 9), 10) / 10 ** rng.choice([0, 12, 40])
    tail, head = rng.randrange(len(intended.supplies)), intended.add_node()
    intended.add_arc(tail, head, 1, demand * (1 - Fraction(1, 10 ** rng.randint(1, 7))), carrying=demand)
    assert intended.solve_in_floats().status == "infeasible"


@pytest.mark.parametrize("parts", [3, 6, 7, 10, 49])
@pytest.mark.parametrize("bound", ["capacities", "lower"])
def test_bounds_move_where_a_whole_supply_cannot(bound, parts):
    def solve(share):
        return min_cost_flow([0] * parts, [1] * parts, range(1, parts + 1), [1, -1], **{bound: [share] * parts})

    result = solve(1 / parts)
    assert result.objective == pytest.approx((parts + 1) / 2, rel=1e-12)
    assert all(result.flow <= 1 / parts if bound == "capacities" else result.flow >= 1 / parts)
    assert solve((1 - 1e-10 if bound == "capacities" else 1 + 1e-10) / parts).status == "infeasible"
    assert result.moved <= 1e-14


def test_whole_bounds_and_costs_do_not_move():
    assert min_cost_flow([0], [1], [1.0], [1e15, -1e15], capacities=[1e15 - 1]).status == "infeasible"
    assert min_cost_flow([0], [1], [1.0], [1e15, -1e15], lower=[1e15 + 1]).status == "infeasible"
    assert min_cost_flow([0, 1], [1, 0], [1e15, -1e15 - 1], [0, 0]).status == "unbounded"
    assert min_cost_flow([0, 0], [1, 1], [1.0, 1e18], [1e15, -1e15], capacities=[1e15 - 1, inf]).flow[1] == 1


def test_costs_do_not_move_off_a_directed_cycle():
    # In binary, 0.1 + 0.2 is a little more than 0.3, and 0.1 + 0.7 a little less than 0.8.
    assert min_cost_flow([0, 1, 0], [1, 2, 2], [0.1, 0.2, 0.3], [1, 0, -1]).flow.tolist() == [0, 0, 1]
    assert min_cost_flow([0, 1, 0], [1, 2, 2], [0.1, 0.7, 0.8], [1, 0, -1]).flow.tolist() == [1, 1, 0]


def random_graph(rng, kind):
    nodes = rng.choice([rng.randint(3, 9)] * 4 + [30])
    tails, heads = random_ends(rng, nodes, rng.randint(2 * nodes, 5 * nodes))
    return nodes, tails, heads, [awkward_size(rng, kind) for _ in tails]


def capacity_of_cut(side, tails, heads, capacities):
    side = set(side.tolist())
    return sum(exact(size) for tail, head, size in zip(tails, heads, capacities) if tail in side and head not in side)


@each_size
@seeds(40)
def test_a_maximum_flow_has_the_true_value_and_loses_nothing(kind, seed):
    rng = random.Random(f"{kind} {seed}")
    nodes, tails, heads, capacities = random_graph(rng, kind)
    if seed % 4 == 0:
        capacities[1:] = [rng.choice([size, size, size, inf]) for size in capacities[1:]]
    print(f"max_flow({tails}, {heads}, {capacities}, 0, 1)")
    result = max_flow(tails, heads, capacities, 0, 1)
    best = oracle(max_flow, tails, heads, exact(capacities), 0, 1)
    assert result.status == best.status
    if best.status != "optimal":
        return
    assert is_near(result.objective, best.objective, TOLERANCE)
    assert 0 in result.cut and 1 not in result.cut
    assert is_near(capacity_of_cut(result.cut, tails, heads, capacities), best.objective, 2 * TOLERANCE)
    value, zeros = exact(result.objective), [0] * len(tails)
    network = Network(tails, heads, zeros, [value, -value] + [0] * (nodes - 2), capacities, zeros)
    assert_loses_nothing(network, result.flow, 2 * ROUNDING)
    assert not has_cycle((tail, head) for tail, head, amount in zip(tails, heads, result.flow) if amount)


@pytest.mark.parametrize("kind", ["tenths", "gaussian", "subnormals"])
@seeds(20)
def test_a_huge_arc_that_the_cut_must_cross_leaves_the_rest_of_it_least(kind, seed):
    rng = random.Random(f"{kind} {seed}")
    nodes, tails, heads, capacities = random_graph(rng, kind)
    huge = rng.choice([1e18, 1e30, 1e300])
    arguments = [*tails, 0, nodes], [*heads, nodes, 1], [*capacities, huge, rng.choice([huge, 2 * huge, inf])], 0, 1
    print(f"max_flow{arguments}")
    least = oracle(max_flow, tails, heads, exact(capacities), 0, 1).objective
    assert is_near(capacity_of_cut(max_flow(*arguments).cut, tails, heads, capacities), least, 2 * TOLERANCE)


def assert_has_the_true_distances(tails, heads, lengths):
    print(f"shortest_paths({tails}, {heads}, {lengths}, 0)")
    result, best = shortest_paths(tails, heads, lengths, 0), oracle(shortest_paths, tails, heads, exact(lengths), 0)
    assert result.status == best.status
    if best.status == "unbounded":
        assert sum(exact(lengths[arc]) for arc in result.negative_cycle) < 0
        return
    for node, (distance, truth) in enumerate(zip(exact(result.distances), exact(best.distances))):
        if inf in (distance, truth):
            assert distance == truth, f"node {node}"
            continue
        assert is_near(distance, truth, TOLERANCE), f"node {node}"
        assert is_near(length_of_path(result, node, tails, lengths), truth, 2 * TOLERANCE), f"node {node}"


def length_of_path(result, node, tails, lengths):
    length = 0
    for _ in result.parent_arcs:
        if node != 0:
            arc = result.parent_arcs[node]
            length, node = length + exact(lengths[arc]), tails[arc]
    assert node == 0
    return length


@each_size
@seeds(20)
def test_each_distance_is_near_the_true_one(kind, seed):
    assert_has_the_true_distances(*random_graph(random.Random(f"{kind} {seed}"), kind)[1:])


@each_size
@seeds(20)
def test_lengths_that_cancel_leave_each_distance_near_the_true_one(kind, seed):
    rng = random.Random(f"{kind} {seed}")
    _, tails, heads, sizes = random_graph(rng, kind)
    # The arcs lead to higher nodes, so there is no cycle that could move.
    tails, heads = list(map(min, tails, heads)), [max(ends) + 1 for ends in zip(tails, heads)]
    assert_has_the_true_distances(tails, heads, [rng.choice([size, size, -size]) for size in sizes])


@seeds(40)
def test_a_wall_hides_no_negative_cycle(seed):
    rng = random.Random(seed)
    _, tails, heads, _ = random_graph(rng, "tenths")
    scale, wall = rng.choice([1, 1e-20, 1e-300]), rng.choice([1e12, 1e18, 1e300])
    lengths = [rng.choice([scale * rng.uniform(-3, 10)] * 2 + [wall]) for _ in tails]
    assert_has_the_true_distances(tails, heads, lengths)


@seeds(30)
def test_a_cycle_of_length_zero_in_decimals_is_not_negative(seed):
    rng = random.Random(seed)
    nodes, tails, heads, _ = random_graph(rng, "tenths")
    heights = [Fraction(rng.randint(0, 50), 10) for _ in range(nodes)]
    intended = [heights[head] - heights[tail] + rng.choice([0, 0, 1]) for tail, head in zip(tails, heads)]
    print(f"shortest_paths({tails}, {heads}, {rounded(intended)}, 0)")
    result, best = shortest_paths(tails, heads, rounded(intended), 0), oracle(shortest_paths, tails, heads, intended, 0)
    assert result.status == "optimal"
    assert rounded(result.distances) == pytest.approx(rounded(best.distances), abs=1e-10)


def test_small_steps_after_a_long_one_add_up():
    steps = 20_000
    lengths = [1.0] + [1e-16] * steps
    distances = shortest_paths(range(steps + 1), range(1, steps + 2), lengths, 0).distances
    assert is_near(distances[-1], 1 + steps * exact(1e-16), TOLERANCE)


def assert_stands_with_gains(network, flow):
    assert_loses_nothing(network, flow, TOLERANCE_WITH_GAINS)
    least = min((abs(size) for size in network.supplies + network.lower + network.capacities if size), default=LEAST)
    # An exact optimum is rounded too, and that may lose more.
    rounding = ROUNDING * sum(network.at_nodes(flow)[1])
    assert sum(network.errors_at_nodes(flow)) <= exact(least) / 1000 + rounding
    assert network.overpaid(flow) <= TOLERANCE_WITH_GAINS * network.turnover(flow)


@pytest.mark.parametrize("balance", ["exact", "at-most"])
@seeds(100)
def test_with_gains_floats_give_the_same_status_and_nearly_the_least_cost(balance, seed):
    rng = random.Random(f"{balance} {seed}")
    network = network_with_gains(rng).converted(rounded)
    network.balance = balance
    result, best = network.solve_in_floats(rule=rng.choice(["auto", "dantzig"])), network.solve_exactly()
    assert result.status == best.status
    if best.status == "optimal":
        assert_stands_with_gains(network, result.flow)
        turnover = max(network.turnover(result.flow), network.turnover(best.flow))
        assert abs(exact(result.objective) - best.objective) <= turnover / 10**6


@seeds(30)
def test_with_gains_supplies_that_rounding_spoils_are_met(seed):
    rng = random.Random(seed)
    sources = rng.randint(1, 5)
    intended = Network.empty(sources + 1, has_gains=True)
    for source in range(sources):
        gain, flow = Fraction(rng.randint(1, 9), 10), rng.randint(0, 9) + Fraction(1, 101)
        intended.add_arc(source, sources, rng.randint(1, 9), gain=gain, carrying=flow)
    result = intended.solve_in_floats()
    assert result.status == "optimal" and is_near(result.objective, intended.solve_exactly().objective, 1e-8)
    assert_stands_with_gains(intended.converted(rounded), result.flow)


@seeds(20)
def test_with_gains_an_unlimited_arc_gets_no_allowance(seed):
    rng = random.Random(seed)
    network = Network.empty(3, has_gains=True)
    network.add_arc(0, 1, spread(rng, 0, 18), gain=0.5, carrying=2)
    cost = spread(rng, -30, 3)
    network.add_arc(1, 2, cost, gain=2)
    network.add_arc(2, 1, -cost / 2 * (1 + spread(rng, -15, -1)), gain=0.5)
    assert network.solve_in_floats().status == network.solve_exactly().status == "unbounded"
