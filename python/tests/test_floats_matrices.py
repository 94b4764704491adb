"""Assignment and transport in floats, against the exact solve of the same numbers or of the intended ones."""

import random
from fractions import Fraction
from itertools import pairwise
from math import inf

import numpy as np
import pytest
from floats import LEAST, ROUNDING, exact, is_near, oracle, seeds, spread
from scipy import sparse

from clusterflow import assignment, emd, emd2, linear_sum_assignment, transport

KINDS = [
    "unpaid gate",
    "paid gate",
    "negative gate",
    "several gates",
    "gate plus cost",
    "decimal ties",
    "last digits",
    "subnormals",
    "all orders",
]
# How far a mass may move by default.
MOST_MOVE = {np.float64: Fraction(1, 10**9), np.float32: Fraction(1, 10**5)}

each_kind = pytest.mark.parametrize("kind", KINDS)
each_dtype = pytest.mark.parametrize("dtype", [np.float64, np.float32])


def filled(shape, entry, dtype=float):
    return np.array([[entry() for _ in range(shape[1])] for _ in range(shape[0])], dtype)


def random_shape(rng):
    most = rng.choice([3, 5, 5, 8, 8, 8, 8, 24])
    rows = rng.randint(2, most)
    return rows, rng.choice([rows, rng.randint(1, most)])


def random_dtype(rng):
    return rng.choice([np.float64, np.float64, np.float32])


def random_gate(rng, dtype):
    largest = float(np.finfo(dtype).max)
    return rng.choice([1e3, 1e6, 1e9, 1e12, 1e15, 1e18, 1e30, largest / 1e8, largest])


def random_costs(rng, kind, shape, dtype):
    limits, gate = np.finfo(dtype), random_gate(rng, dtype)
    orders = 300 if dtype == np.float64 else 37
    entries = {
        "unpaid gate": lambda: rng.choice([rng.random(), gate]),
        "paid gate": lambda: rng.choice([rng.random(), gate, gate]),
        "negative gate": lambda: rng.choice([rng.random(), rng.random(), -gate, gate]),
        "several gates": lambda: rng.choice([rng.random(), random_gate(rng, dtype), random_gate(rng, dtype)]),
        "gate plus cost": lambda: rng.choice([0, min(gate, 1e15), min(gate, 1e15)]) + rng.random(),
        "decimal ties": lambda: rng.randint(0, 9) / 10,
        "last digits": lambda: 1 + rng.randint(0, 9) * float(limits.eps),
        "subnormals": lambda: rng.choice([rng.randint(-9, 30) * float(limits.smallest_subnormal)] * 3 + [1.0]),
        "all orders": lambda: rng.choice([1, 1, -1]) * spread(rng, -orders, orders),
    }
    costs = filled(shape, entries[kind], dtype)
    if kind == "unpaid gate":
        np.fill_diagonal(costs, [rng.random() for _ in range(min(shape))])
    if kind == "paid gate":
        costs[rng.randrange(shape[0])] = gate
    return costs


def with_pairs_forbidden(rng, costs):
    share = rng.choice([0, 0, 0.2, 0.6])
    return np.where(filled(costs.shape, rng.random) < share, costs.dtype.type(inf), costs)


def layouts(costs):
    allowed = np.nonzero(costs < inf)
    yield "by rows", costs
    yield "by columns", np.asfortranarray(costs)
    yield "sparse", sparse.coo_array((costs[allowed], allowed), shape=costs.shape)


def show(**arguments):
    for name, value in arguments.items():
        print(name, "=", f"np.array({value.tolist()}, np.{value.dtype})" if isinstance(value, np.ndarray) else value)


def dense(plan):
    return plan.toarray() if sparse.issparse(plan) else plan


def cost_of_pairs(costs, rows, columns):
    assert len(set(rows)) == len(set(columns)) == len(rows)
    return sum(exact(costs[rows, columns]))


def cost_of_plan(costs, plan):
    used = np.nonzero(plan)
    return sum(cost * amount for cost, amount in zip(exact(costs[used]), exact(plan[used])))


def margins(plan):
    return [sum(row) for row in exact(plan)], [sum(column) for column in exact(plan.T)]


def assert_serves(plan, a, b, most_move):
    """Each mass is shipped within that part of itself, however small it is."""
    assert (plan >= 0).all()
    rows, columns = margins(plan)
    for shipped, mass in zip(rows + columns, exact(a) + exact(b)):
        assert abs(shipped - mass) <= (exact(most_move) + 2 * ROUNDING) * mass


def assert_is_a_rounded_optimum(result, a, b, costs):
    """Rounding keeps the pairs in use, so the plan is exactly the cheapest for its own margins."""
    assert result.status == "optimal", result.explanation
    plan = dense(result.flow)
    assert_serves(plan, a, b, MOST_MOVE[a.dtype.type])
    assert cost_of_plan(costs, plan) == oracle(transport, *margins(plan), exact(costs)).objective
    rounding = 2 * ROUNDING * cost_of_plan(abs(costs), plan) + exact(LEAST)
    assert abs(exact(result.objective) - cost_of_plan(costs, plan)) <= rounding
    assert result.moved <= float(MOST_MOVE[a.dtype.type])
    assert_serves(plan, a, b, result.moved)


def split(rng, total, parts):
    """Positive whole numbers with that sum."""
    cuts = [0, *sorted(rng.sample(range(1, total), parts - 1)), total]
    return [end - start for start, end in pairwise(cuts)]


def normalized(weights, dtype):
    masses = np.array(weights, dtype)
    return masses / masses.sum()


@each_kind
@seeds(24)
def test_a_matching_costs_exactly_the_least(kind, seed):
    rng = random.Random(f"{kind} {seed}")
    costs = with_pairs_forbidden(rng, random_costs(rng, kind, random_shape(rng), random_dtype(rng)))
    options = {"maximize": rng.random() < 0.3, "partial": rng.random() < 0.4}
    if options["maximize"]:
        costs = np.where(costs < inf, -costs, costs)
    show(costs=costs, options=options)
    best = oracle(assignment, exact(costs), **options)
    for layout, given in layouts(costs):
        result = assignment(given, **options)
        assert result.status == best.status, layout
        if best.status == "optimal":
            assert len(result.matching) == len(best.matching), layout
            assert cost_of_pairs(costs, *result.matching.T) == best.objective, layout
            assert is_near(result.objective, best.objective, ROUNDING), layout


@each_kind
@seeds(16)
def test_the_stand_in_for_scipy_costs_exactly_the_least(kind, seed):
    rng = random.Random(f"scipy {kind} {seed}")
    costs = random_costs(rng, kind, random_shape(rng), random_dtype(rng))
    show(costs=costs)
    least = oracle(assignment, exact(costs)).objective
    for given in [costs, np.asfortranarray(costs), np.repeat(costs, 2, axis=1)[:, ::2], costs.tolist()]:
        assert cost_of_pairs(costs, *linear_sum_assignment(given)) == least
    assert cost_of_pairs(costs, *linear_sum_assignment(-costs, maximize=True)) == least


@seeds(4)
def test_a_large_frame_of_a_tracker_is_matched_as_with_a_modest_gate(seed):
    rng = np.random.default_rng(seed)
    tracks, detections = rng.random((150, 1, 2)), rng.random((1, rng.integers(130, 170), 2))
    # On this grid, sums of costs are exact in integers and in floats.
    steps = np.rint(2**40 * np.linalg.norm(tracks - detections, axis=2)).astype(np.int64)
    is_gated = steps > 2**40 // 14
    show(steps=np.where(is_gated, -1, steps))
    best = tuple(oracle(assignment, np.where(is_gated, 2**50, steps)).matching.T)
    assert is_gated[best].any()
    for gate in [1e3, 1e18, np.finfo(float).max]:
        costs = np.where(is_gated, gate, steps / 2**40)
        assert cost_of_pairs(costs, *linear_sum_assignment(costs)) == cost_of_pairs(costs, *best), gate


@each_kind
@seeds(6)
def test_a_warm_start_hides_no_small_cost(kind, seed):
    rng = random.Random(f"warm {kind} {seed}")
    shape = random_shape(rng)
    before, costs = (random_costs(rng, each, shape, np.float64) for each in [rng.choice(KINDS), kind])
    show(before=before, costs=costs)
    result = assignment(costs, warm_start=assignment(before))
    assert cost_of_pairs(costs, *result.matching.T) == oracle(assignment, exact(costs)).objective


@each_kind
@seeds(12)
def test_masses_that_floats_hold_are_shipped_at_exactly_the_least_cost(kind, seed):
    rng = random.Random(f"held {kind} {seed}")
    shape, dtype, unit = random_shape(rng), random_dtype(rng), rng.choice([1, 1 / 64])
    costs = with_pairs_forbidden(rng, random_costs(rng, kind, shape, dtype))
    a, b = (np.array(split(rng, 64, length), dtype) * dtype(unit) for length in shape)
    show(a=a, b=b, costs=costs)
    best = oracle(transport, exact(a), exact(b), exact(costs))
    for layout, given in layouts(costs):
        result = transport(a, b, given)
        assert result.status == best.status, layout
        if best.status == "optimal":
            plan = dense(result.flow)
            assert margins(plan) == (exact(a), exact(b)), layout
            assert cost_of_plan(costs, plan) == best.objective == cost_of_plan(costs, dense(emd(a, b, given))), layout
            assert is_near(result.objective, best.objective, ROUNDING) and result.moved == 0, layout


@each_kind
@seeds(12)
def test_normalized_masses_are_shipped_at_the_least_cost(kind, seed):
    rng = random.Random(f"normalized {kind} {seed}")
    shape, dtype = random_shape(rng), random_dtype(rng)
    costs = random_costs(rng, kind, shape, random_dtype(rng))
    orders = 40 if dtype == np.float64 else 30
    weight = rng.choice([rng.random, lambda: 1, lambda: rng.choice([0, 1, 2]), lambda: spread(rng, -orders, 0)])
    # Two rows weigh the same, so that some mass is not whole, and may move.
    a = normalized([1, 1, *(weight() for _ in range(shape[0] - 2))], dtype)
    b = normalized([1, *(weight() for _ in range(shape[1] - 1))], dtype)
    show(a=a, b=b, costs=costs)
    for layout, given in layouts(costs):
        print(layout)
        assert_is_a_rounded_optimum(transport(a, b, given), a, b, costs)


class Blocks:
    """Groups of rows and columns with equal totals, in any order. Within a group a pair costs from 1 to 10."""

    def __init__(self, rng):
        rows, columns = [], []
        for group in range(rng.randint(2, 4)):
            total = rng.randint(5, 40)
            for side in [rows, columns]:
                side += [(group, weight) for weight in split(rng, total, rng.randint(1, 4))]
                side += [(group, 0)] * (rng.random() < 0.2)
        rng.shuffle(rows)
        rng.shuffle(columns)
        self.row_groups, self.row_weights = np.array(rows).T
        self.column_groups, self.column_weights = np.array(columns).T
        self.is_across = self.row_groups[:, None] != self.column_groups
        self.within = filled(self.is_across.shape, lambda: rng.uniform(1, 10))

    def costs(self, gate):
        return np.where(self.is_across, gate, self.within)

    def masses(self, dtype):
        return normalized(self.row_weights, dtype), normalized(self.column_weights, dtype)

    def intended_cost(self):
        weights = self.row_weights.tolist(), self.column_weights.tolist()
        return Fraction(oracle(transport, *weights, exact(self.costs(inf))).objective, sum(weights[0]))


@each_dtype
@seeds(40)
def test_the_rounding_of_masses_pays_no_gate(dtype, seed):
    rng = random.Random(seed)
    blocks = Blocks(rng)
    (a, b), costs = blocks.masses(dtype), blocks.costs(rng.choice([inf, *[random_gate(rng, np.float64)] * 3]))
    show(a=a, b=b, costs=costs)
    intended, accuracy = blocks.intended_cost(), 1e-12 if dtype == np.float64 else 1e-5
    for layout, given in layouts(costs):
        print(layout)
        result = transport(a, b, given)
        assert result.status == "optimal" and not dense(result.flow)[blocks.is_across].any()
        assert is_near(result.objective, intended, accuracy)
        assert_is_a_rounded_optimum(result, a, b, costs)
        assert result.moved <= accuracy


@each_dtype
@seeds(20)
def test_the_rounding_of_masses_pays_no_gate_in_the_stand_in_for_pot(dtype, seed):
    rng = random.Random(seed)
    blocks = Blocks(rng)
    (a, b), costs = blocks.masses(dtype), blocks.costs(rng.choice([inf, random_gate(rng, np.float64)]))
    show(a=a, b=b, costs=costs)
    assert not emd(a, b, costs)[blocks.is_across].any()
    assert is_near(emd2(a, b, costs), blocks.intended_cost(), 1e-12 if dtype == np.float64 else 1e-5)


@seeds(20)
def test_a_real_surplus_pays_the_gate_however_small_it_is(seed):
    rng = random.Random(seed)
    blocks, surplus, gate = Blocks(rng), spread(rng, -7, -3), random_gate(rng, np.float64)
    a, b = blocks.masses(np.float64)
    a[np.argmax(a * (blocks.row_groups == 0))] += surplus
    b[np.argmax(b * (blocks.column_groups == 1))] += surplus
    show(a=a, b=b, costs=blocks.costs(gate))
    for layout, given in layouts(blocks.costs(gate)):
        assert dense(transport(a, b, given).flow)[blocks.is_across].sum() == pytest.approx(surplus, abs=4e-9), layout
    for layout, given in layouts(blocks.costs(inf)):
        assert transport(a, b, given).status == "infeasible", layout


@pytest.mark.parametrize("mass", [1e-15, 1e-40, 1e-300])
def test_a_tiny_mass_is_no_rounding_error(mass):
    a, b = np.array([0.3, 0.7, mass]), np.array([0.7, 0.3])
    for layout, given in layouts(np.array([[1.0, 2.0], [2.0, 1.0], [1e18, 1e300]])):
        assert dense(transport(a, b, given).flow)[2].tolist() == pytest.approx([mass, 0], rel=1e-9, abs=0), layout
    for layout, given in layouts(np.array([[1.0, 2.0], [2.0, 1.0], [inf, inf]])):
        assert transport(a, b, given).status == "infeasible", layout


def assert_shows_the_small_costs(result, costs):
    """The potentials, as they are, prove the optimum to nine decimals."""
    rows, potentials, plan = len(costs), exact(result.potentials), dense(result.flow)
    for (row, column), cost in np.ndenumerate(costs):
        reduced = exact(cost) + potentials[row] - potentials[rows + column]
        assert reduced <= 1e-9 if plan[row, column] else reduced >= -1e-9 * max(1, cost), (row, column)


@seeds(30)
def test_an_unpaid_gate_stays_out_of_the_potentials_of_a_plan(seed):
    rng = random.Random(seed)
    blocks = Blocks(rng)
    a, b = blocks.masses(np.float64) if seed % 2 else (blocks.row_weights, blocks.column_weights)
    costs = blocks.costs(random_gate(rng, np.float64))
    show(a=a, b=b, costs=costs)
    for layout, given in layouts(costs):
        print(layout)
        assert_shows_the_small_costs(transport(a, b, given), costs)


@seeds(30)
def test_an_unpaid_gate_stays_out_of_the_potentials_of_a_matching(seed):
    rng = random.Random(seed)
    costs = random_costs(rng, "unpaid gate", random_shape(rng), np.float64)
    show(costs=costs)
    for layout, given in layouts(costs):
        print(layout)
        assert_shows_the_small_costs(assignment(given), costs)
