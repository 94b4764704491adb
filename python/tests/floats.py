"""What the tests of answers in floats share: seeded problems, and their exact solves as the oracle.

Each test prints its input before it solves, so pytest shows it with a failure. `CLUSTERFLOW_CASES=50` runs fifty times
as many cases.
"""

import graphlib
import os
import sys
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf

import numpy as np
import pytest

import clusterflow

TOLERANCE = Fraction(1, 10**12)
LARGEST = sys.float_info.max
LEAST = 5e-324
# Twice the relative error of rounding to the nearest float.
ROUNDING = Fraction(1, 2**52)


def seeds(cases):
    return pytest.mark.parametrize("seed", range(cases * int(os.environ.get("CLUSTERFLOW_CASES", "1"))))


def converted(values, convert):
    """Converts each finite number in nested lists or an array. Anything else stays as it is."""
    if isinstance(values, np.ndarray | np.generic):
        values = values.tolist()
    if isinstance(values, list):
        return [converted(value, convert) for value in values]
    return values if values is None or abs(values) == inf else convert(values)


def exact(values):
    """The binary values, as fractions."""
    return converted(values, Fraction)


def rounded(values):
    return converted(values, float)


def oracle(solve, *arguments, **options):
    result = solve(*arguments, **options)
    assert result.tolerance is None, "the oracle must be given no float"
    return result


def is_near(value, truth, relative):
    """Whether the two differ by at most that part of the truth, or by the spacing of subnormals."""
    return abs(exact(value) - exact(truth)) <= max(exact(relative) * abs(exact(truth)), exact(LEAST))


def has_cycle(arcs):
    order = graphlib.TopologicalSorter()
    for tail, head in arcs:
        order.add(head, tail)
    try:
        order.prepare()
    except graphlib.CycleError:
        return True
    return False


def random_ends(rng, nodes, arcs):
    """Tails and heads, with self-loops and parallel arcs. The last node has an arc, so that it counts."""
    tails = [rng.randrange(nodes) for _ in range(arcs)]
    heads = [rng.randrange(nodes) for _ in range(arcs - 1)] + [nodes - 1]
    return tails, heads


@dataclass
class Network:
    """The arguments of `min_cost_flow`."""

    tails: list
    heads: list
    costs: list
    supplies: list
    capacities: list
    lower: list
    gains: list | None = None
    balance: str = "exact"

    @classmethod
    def empty(cls, nodes, has_gains=False):
        return cls([], [], [], [0] * nodes, [], [], [] if has_gains else None)

    def add_node(self):
        self.supplies.append(0)
        return len(self.supplies) - 1

    def add_arc(self, tail, head, cost, capacity=inf, lower=0, gain=1, carrying=0):
        """Adds an arc, and to its ends the supplies that make up for what it is `carrying`."""
        self.tails.append(tail)
        self.heads.append(head)
        self.costs.append(cost)
        self.capacities.append(capacity)
        self.lower.append(lower)
        if self.gains is not None:
            self.gains.append(gain)
        self.supplies[tail] += exact(carrying)
        self.supplies[head] -= exact(gain) * exact(carrying)

    def converted(self, convert):
        names = ["costs", "supplies", "capacities", "lower", "gains"]
        return replace(self, **{name: convert(getattr(self, name)) for name in names})

    def solve_in_floats(self, **options):
        given = vars(self.converted(rounded)) | options
        print(f"min_cost_flow(**{given})")
        return clusterflow.min_cost_flow(**given)

    def solve_exactly(self):
        return oracle(clusterflow.min_cost_flow, **vars(self.converted(exact)))

    def paid(self, flow):
        """What each arc's flow costs."""
        return [cost * amount for cost, amount in zip(exact(self.costs), exact(flow))]

    def turnover(self, flow):
        return sum(map(abs, self.paid(flow)))

    def keeps_bounds(self, flow):
        return all(low <= amount <= high for low, amount, high in zip(self.lower, exact(flow), self.capacities))

    def at_nodes(self, flow):
        """For each node, its outflow minus its inflow; and the two added, without their signs."""
        net, through = [0] * len(self.supplies), [0] * len(self.supplies)
        gains = exact(self.gains or [1] * len(self.tails))
        for tail, head, gain, amount in zip(self.tails, self.heads, gains, exact(flow)):
            net[tail] += amount
            net[head] -= gain * amount
            through[tail] += abs(amount)
            through[head] += abs(gain * amount)
        return net, through

    def allowed_net(self, supply):
        """The least and the most that a node with this supply may send out."""
        if self.balance == "max-flow" or (self.balance == "at-most" and supply > 0):
            return min(supply, 0), max(supply, 0)
        return supply, supply

    def errors_at_nodes(self, flow):
        """For each node, by how much it fails to balance."""
        ranges = map(self.allowed_net, exact(self.supplies))
        return [max(least - net, net - most, 0) for net, (least, most) in zip(self.at_nodes(flow)[0], ranges)]

    def overpaid(self, flow):
        """How much the flow costs beyond the cheapest one with the same balances."""
        best = replace(self, supplies=self.at_nodes(flow)[0], balance="exact").solve_exactly()
        assert best.status == "optimal"
        return sum(self.paid(flow)) - best.objective


def eighths(rng, least, most):
    """A number whose sums floats hold exactly."""
    return rng.randint(8 * least, 8 * most) / 8


def spread(rng, least, most):
    """A number from 10^least to 10^most, with all its digits."""
    return 10 ** rng.uniform(least, most)


def awkward_cost(rng, kind):
    """No sum of a few of these is near 0 without being 0, so rounding spoils no cycle."""
    ordinary = rng.uniform(-3, 10)
    if kind == "penalties":
        return rng.choice([ordinary, ordinary, ordinary, 1e6, 1e12, 1e18, 1e300])
    if kind == "rewards":
        return rng.choice([ordinary, ordinary, ordinary, 1e18, -0.6180339887e18])
    if kind == "600 orders":
        return rng.choice([1, 1, 1, -1]) * spread(rng, -300, 300)
    if kind == "subnormals":
        return rng.randint(-3, 10) * LEAST
    if kind == "decimal ties":
        return rng.randint(0, 6) / 10
    return rng.choice([0, 0, 1, -1, eighths(rng, -2, 5)])


COST_KINDS = ["penalties", "rewards", "600 orders", "subnormals", "decimal ties", "ties"]


def unspoiled_network(rng, kind):
    """Any status, with supplies and bounds that floats hold exactly, and so need not move."""
    nodes = rng.randint(2, 8)
    network = Network.empty(nodes)
    for tail, head in zip(*random_ends(rng, nodes, rng.randint(nodes, 3 * nodes))):
        lower = rng.choice([0, 0, 0, eighths(rng, -4, 4)])
        flow = lower + rng.choice([0, eighths(rng, 0, 5)])
        capacity = rng.choice([flow, flow + eighths(rng, 0, 5), flow + 1, 1e14, 1e18, inf])
        network.add_arc(tail, head, awkward_cost(rng, kind), capacity, lower, carrying=flow)
    if rng.random() < 0.25:
        anchor, other = rng.randrange(nodes), network.add_node()
        network.add_arc(anchor, other, awkward_cost(rng, kind), lower=1e13)
        network.add_arc(other, anchor, 0, capacity=2e13)
    if rng.random() < 0.25:
        extra = eighths(rng, 0, 6)
        network.supplies[rng.randrange(nodes)] += exact(extra)
        network.supplies[rng.randrange(nodes)] -= exact(rng.choice([extra, extra, 1]))
    return network


def decimal_network(rng):
    """A problem in tenths, thirds or sevenths that has an optimum, and that rounding is likely to spoil.

    Many arcs must be at a bound, and many cycles without a real limit cost exactly nothing.
    """
    nodes, below = rng.randint(2, 8), rng.choice([10, 10, 3, 7])
    prices = [Fraction(rng.randint(0, 30), below) for _ in range(nodes)]
    network = Network.empty(nodes)
    for tail, head in zip(*random_ends(rng, nodes, rng.randint(nodes, 3 * nodes))):
        flow = Fraction(rng.randint(0, 20), below)
        capacity = rng.choice([flow, flow, flow + 1, 10**18, inf])
        surcharge = rng.choice([0, 0, 1] if capacity >= 10**18 else [0, 1, -1])
        cost = prices[head] - prices[tail] + surcharge
        network.add_arc(tail, head, cost, capacity, rng.choice([0, 0, flow]), carrying=flow)
    return network


def network_with_gains(rng):
    """Any status, and none by a hair: the gains are either exact in floats or have all their digits."""
    nodes, are_exact = rng.randint(2, 7), rng.random() < 0.5
    network = Network.empty(nodes, has_gains=True)
    for tail, head in zip(*random_ends(rng, nodes, rng.randint(nodes, 3 * nodes))):
        gain = rng.choice([0.25, 0.5, 0.75, 1, 1, 1.5, 2]) if are_exact else rng.uniform(0.5, 1.5)
        flow = rng.randint(0, 6) if are_exact else 0
        capacity = rng.choice([flow, flow + 3, flow + 20, 1e15, inf])
        cost = rng.choice([rng.uniform(-3, 10)] * 5 + [1e12])
        network.add_arc(tail, head, cost, capacity, rng.choice([0, 0, flow]), gain, carrying=flow)
    for node in range(nodes):
        if rng.random() < (0.1 if are_exact else 0.7):
            network.supplies[node] += rng.randint(-5, 5)
        for gain in [0.5, 2]:
            if rng.random() < 0.5:
                network.add_arc(node, node, rng.choice([20, 1e12]), gain=gain)
    if rng.random() < 0.2:
        anchor, other = rng.randrange(nodes), network.add_node()
        network.add_arc(anchor, other, 0, lower=1e15)
        network.add_arc(other, anchor, 0, lower=1e15)
    network.add_arc(0, 0, 1, capacity=1, gain=0.5)
    return network


def awkward_size(rng, kind):
    """A capacity or a length."""
    ordinary = rng.uniform(0, 10)
    if kind == "no limit":
        return rng.choice([ordinary, 1e18])
    if kind == "several limits":
        return rng.choice([ordinary, ordinary, 0.0, 1e9, 1e18, 1e30, 1e300])
    if kind == "600 orders":
        return spread(rng, -300, 300)
    if kind == "gaussian":
        return float(np.exp(-(rng.uniform(0, 15) ** 2)))
    if kind == "subnormals":
        return rng.choice([rng.randint(0, 50) * LEAST, spread(rng, -322, -305)])
    return rng.randint(0, 9) / 10


SIZE_KINDS = ["no limit", "several limits", "600 orders", "gaussian", "subnormals", "tenths"]
