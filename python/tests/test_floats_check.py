"""`clusterflow check --tolerance` refuses wrong claims however they are padded, and accepts honest ones.

`CLUSTERFLOW` names the command. By default it is the one that `cargo test` builds.
"""

import json
import os
import random
import subprocess
from dataclasses import replace
from fractions import Fraction
from math import inf
from pathlib import Path

import numpy as np
import pytest
from floats import (
    COST_KINDS,
    SIZE_KINDS,
    Network,
    awkward_cost,
    awkward_size,
    decimal_network,
    exact,
    network_with_gains,
    oracle,
    random_ends,
    rounded,
    seeds,
    unspoiled_network,
)
from scipy.optimize import linprog

from clusterflow import max_flow

PROJECT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("CLUSTERFLOW", PROJECT / "target/debug/clusterflow")
# Exit statuses.
ACCEPTED, REFUSED, INFEASIBLE, UNBOUNDED = 0, 1, 3, 4

pytestmark = pytest.mark.skipif(
    "CLUSTERFLOW" not in os.environ and not Path(PROGRAM).exists(),
    reason="the command is not built: run `cargo build`, or name it in CLUSTERFLOW",
)


def run(*arguments, text=""):
    words = [str(word) for word in arguments]
    done = subprocess.run([PROGRAM, *words], input=text, capture_output=True, text=True, timeout=60, check=False)
    print(f"$ clusterflow {' '.join(words)}\n{text}\n--- exit status {done.returncode}\n{done.stdout}{done.stderr}")
    return done


@pytest.fixture
def check(tmp_path):
    def judge(problem, claim, tolerance, *options):
        print(f"--- problem\n{problem}")
        (tmp_path / "problem").write_text(problem)
        return run("check", tmp_path / "problem", "-", "--tolerance", tolerance, *options, text=claim)

    return judge


def lines(*rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def dimacs(network):
    columns = [network.lower, network.capacities, network.costs, *([network.gains] if network.gains else [])]
    return lines(
        ("p", "gmin" if network.gains else "min", len(network.supplies), len(network.tails)),
        *(("n", node + 1, supply) for node, supply in enumerate(network.supplies)),
        *(("a", tail + 1, head + 1, *rest) for tail, head, *rest in zip(network.tails, network.heads, *columns)),
    )


def dimacs_of_sizes(kind, nodes, tails, heads, sizes, node_lines=()):
    arcs = (("a", tail + 1, head + 1, size) for tail, head, size in zip(tails, heads, sizes))
    return lines(("p", kind, nodes, len(tails)), *node_lines, *arcs)


def dimacs_of_max_flow(nodes, tails, heads, capacities):
    return dimacs_of_sizes("max", nodes, tails, heads, capacities, [("n", 1, "s"), ("n", 2, "t")])


def read_dimacs(text):
    rows = [line.split() for line in text.splitlines()]
    _, kind, nodes, _ = next(row for row in rows if row[0] == "p")
    network = Network.empty(int(nodes), has_gains=kind == "gmin")
    for letter, *fields in rows:
        if letter == "n":
            network.supplies[int(fields[0]) - 1] = Fraction(fields[1])
        if letter == "a":
            tail, head, lower, capacity, cost, *gain = (inf if field == "inf" else Fraction(field) for field in fields)
            network.add_arc(int(tail) - 1, int(head) - 1, cost, capacity, lower, *gain)
    return network


def text_claim(tails, heads, flow, objective):
    return lines(("s", objective), *(("f", tail + 1, head + 1, x) for tail, head, x in zip(tails, heads, flow)))


def json_claim(flow, objective, **fields):
    claim = {"format_version": 1, "status": "optimal", "objective": str(objective), "flow": list(map(str, flow))}
    return json.dumps(claim | fields)


WRONG_CLAIMS = {
    "ships nothing, where the optimum is 700": (
        "p min 4 5;n 1 100;n 2 -100;a 1 2 0 100 7;a 1 3 0 1e9 0;a 3 1 0 1e9 0;a 2 4 0 1e9 0;a 4 2 0 1e9 0",
        "s 0;f 1 3 1e9;f 3 1 1e9;f 2 4 1e9;f 4 2 1e9",
        1e-6,
    ),
    "ships nothing, on arcs that carry 1e15": (
        "p min 2 2;n 1 100;n 2 -100;a 1 2 0 inf 7;a 2 1 0 inf -7",
        "s 0;f 1 2 1e15;f 2 1 1e15",
        1e-12,
    ),
    "an optimum of an infeasible problem": (
        "p min 2 2;n 1 100;a 1 2 0 inf 0;a 2 1 0 inf 0",
        "s 0;f 1 2 1e15;f 2 1 1e15",
        1e-12,
    ),
    "an optimum of an unbounded problem": (
        "p min 2 2;n 1 1;n 2 -1;a 1 2 0 1 1e15;a 2 2 0 inf -1",
        "s 1e15;f 1 2 1;f 2 2 0",
        1e-12,
    ),
    "1000 through a cut of 5": (
        "p max 4 4;n 1 s;n 4 t;a 1 2 inf;a 2 3 inf;a 3 2 inf;a 3 4 5",
        "s 1000;f 1 2 1000;f 2 3 1e16;f 3 2 1e16;f 3 4 5",
        1e-12,
    ),
    "1000, where the optimum is 1": (
        "p min 4 4;n 1 1;n 2 -1;a 1 2 0 1 1;a 1 2 0 1 1000;a 3 4 0 inf 1;a 4 3 0 inf -1",
        "s 1000;f 1 2 0;f 1 2 1;f 3 4 1e15;f 4 3 1e15",
        1e-12,
    ),
    "1e12, where the optimum is -9.99e14": (
        "p min 4 3;n 1 1;n 2 -1;a 1 2 0 1 1e12;a 3 4 0 inf -1;a 4 3 0 1e15 0",
        json_claim([1, 0, 0], "1e12", potentials=["0", "1e12", "0", "0"]),
        1e-12,
    ),
}
HONEST_CLAIMS = {
    "the float nearest to a bound": (
        "p min 2 2;n 1 3;n 2 -3;a 1 2 0 5/3 1;a 1 2 0 9 2",
        "f 1 2 1.6666666666666667;f 1 2 1.3333333333333333",
        1e-6,
    ),
    "a hair above a bound": (
        "p min 2 2;n 1 7;n 2 -7;a 1 2 0 5 2;a 1 2 0 9 3",
        "s 16;f 1 2 5.0000000001;f 1 2 1.9999999999",
        1e-6,
    ),
    "a hair below nothing": (
        "p min 2 2;n 1 7;n 2 -7;a 1 2 0 9 2;a 1 2 0 9 3",
        "s 14;f 1 2 7;f 1 2 -1e-15",
        1e-9,
    ),
    "a hair of cost, where the optimum pays nothing": (
        "p min 2 2;n 1 7;n 2 -7;a 1 2 0 9 0;a 1 2 0 9 3",
        "s 3e-15;f 1 2 7;f 1 2 1e-15",
        1e-9,
    ),
}


@pytest.mark.parametrize("name", WRONG_CLAIMS)
def test_a_wrong_claim_is_refused(check, name):
    problem, claim, tolerance = WRONG_CLAIMS[name]
    assert check(problem.replace(";", "\n"), claim.replace(";", "\n"), tolerance).returncode == REFUSED


@pytest.mark.parametrize("name", HONEST_CLAIMS)
def test_an_honest_claim_is_accepted_with_its_gap(check, name):
    problem, claim, tolerance = HONEST_CLAIMS[name]
    done = check(problem.replace(";", "\n"), claim.replace(";", "\n"), tolerance)
    assert done.returncode == ACCEPTED
    assert done.stdout.startswith("accepted:") and "\ngap: " in done.stdout


class Adversary:
    """A small problem in whole numbers, with a right flow, and one that is wrong by at least a unit.

    Padding adds arcs to the problem, and flow on them to both claims. It never changes the optimum.
    """

    def __init__(self, rng, fault, has_gains):
        self.rng = rng
        self.wrong = None
        while self.wrong is None:
            self.network = self.small_network(has_gains)
            best = self.network.solve_exactly()
            self.right, self.optimum = exact(best.flow), best.objective
            self.wrong = getattr(self, fault)()
        self.nodes = len(self.network.supplies)

    def small_network(self, has_gains):
        rng, nodes = self.rng, self.rng.randint(2, 6)
        network = Network.empty(nodes, has_gains)
        for tail, head in zip(*random_ends(rng, nodes, 3 * nodes)):
            flow, gain = rng.randint(0, 5), rng.choice([Fraction(1, 2), 1, 2]) if has_gains else 1
            network.add_arc(tail, head, rng.randint(1, 9), flow + rng.randint(0, 5), gain=gain, carrying=flow)
        return network

    def too_dear(self):
        flow = exact(replace(self.network, costs=[-cost for cost in self.network.costs]).solve_exactly().flow)
        return flow if sum(self.network.paid(flow)) >= self.optimum + 1 else None

    def short(self):
        flow, arc = list(self.right), self.rng.randrange(len(self.right))
        flow[arc] = 0
        return flow if max(self.network.errors_at_nodes(flow)) >= 1 else None

    def over_capacity(self):
        flow = exact(replace(self.network, capacities=[inf] * len(self.right)).solve_exactly().flow)
        return flow if any(amount >= limit + 1 for amount, limit in zip(flow, self.network.capacities)) else None

    def add_cycles(self, cost, is_forced=False):
        """Hangs a cycle that costs nothing in all on each node."""
        for node in range(self.nodes):
            other, amount = self.network.add_node(), 10 ** self.rng.choice([9, 15, 18, 30])
            capacity, lower = self.rng.choice([amount, inf]), amount if is_forced else 0
            self.network.add_arc(node, other, cost, capacity, lower)
            self.network.add_arc(other, node, -cost, capacity, lower)
            self.right += [amount, amount]
            self.wrong += [amount, amount]

    def free_cycles(self):
        self.add_cycles(0)

    def forced_cycles(self):
        self.add_cycles(0, is_forced=True)

    def cancelling_costs(self):
        self.add_cycles(10 ** self.rng.choice([0, 6, 18]))

    def unpaid_cost(self):
        self.network.add_arc(self.rng.randrange(self.nodes), self.rng.randrange(self.nodes), 10**30)
        self.right.append(0)
        self.wrong.append(0)

    def offsetting_hair(self):
        """A flow far too small to break a bound or a balance brings the wrong cost to the optimum."""
        loss = sum(self.network.paid(self.wrong)) - self.optimum
        self.unpaid_cost()
        self.wrong[-1] = -Fraction(loss, self.network.costs[-1])

    def claims(self):
        """The wrong flow with its own cost and with the optimum, in text and with whatever JSON can add."""
        cost = sum(self.network.paid(self.wrong))
        objective = self.rng.choice([cost, self.optimum])
        yield text_claim(self.network.tails, self.network.heads, self.wrong, objective)
        shift = self.rng.choice([0, 10**18, -(10**30)])
        potentials = [str(shift + price) for price in exact(self.network.solve_exactly().potentials)]
        stated = self.rng.choice([{}, {"tolerance": "0.9"}, {"tolerance": "0.9", "moved": "0.9"}])
        yield json_claim(self.wrong, cost, potentials=potentials, **stated)


PADDINGS = ["free_cycles", "forced_cycles", "cancelling_costs", "unpaid_cost", "offsetting_hair"]


@pytest.mark.parametrize("padding", PADDINGS)
@pytest.mark.parametrize("fault", ["too_dear", "short", "over_capacity"])
@seeds(5)
def test_no_padding_gets_a_wrong_flow_accepted(check, fault, padding, seed):
    rng = random.Random(f"{fault} {padding} {seed}")
    adversary, tolerance = Adversary(rng, fault, has_gains=seed % 3 == 2), rng.choice([1e-12, 1e-9, 1e-6])
    for name in [*rng.sample(PADDINGS, rng.choice([0, 0, 2])), padding]:
        getattr(adversary, name)()
    network = adversary.network
    for claim in adversary.claims():
        assert check(dimacs(network), claim, tolerance).returncode == REFUSED
    misstated = text_claim(network.tails, network.heads, adversary.right, adversary.optimum + rng.choice([1, -1]))
    assert check(dimacs(network), misstated, tolerance).returncode == REFUSED
    right = text_claim(network.tails, network.heads, adversary.right, adversary.optimum)
    assert check(dimacs(network), right, tolerance).returncode == ACCEPTED


@seeds(15)
def test_no_circulation_gets_a_wrong_maximum_flow_accepted(check, seed):
    rng = random.Random(seed)
    nodes = rng.randint(3, 7)
    tails, heads = random_ends(rng, nodes, 3 * nodes)
    tails, heads = [0, 2, *tails, 0, nodes + 1], [2, 1, *heads, nodes, 1]
    nodes += 2
    capacities = [rng.randint(1, 9) for _ in tails]
    best = oracle(max_flow, tails, heads, capacities, 0, 1)
    right, circling = best.flow.tolist(), [10 ** rng.choice([15, 18, 30])] * (2 * nodes)
    for node in range(nodes):
        tails += [node, nodes + node]
        heads += [nodes + node, node]
    problem = dimacs_of_max_flow(2 * nodes, tails, heads, capacities + [inf] * len(circling))
    nothing, value = [0] * len(right), best.objective
    # One more unit leaves the source and reaches the sink, by two arcs that nothing joins.
    leaking = [*right[:-2], 1, 1]
    for flow, stated in [(nothing, 0), (nothing, value), (right, value + 1), (leaking, value + 1)]:
        assert check(problem, text_claim(tails, heads, flow + circling, stated), 1e-9).returncode == REFUSED
    assert check(problem, text_claim(tails, heads, right + circling, value), 1e-9).returncode == ACCEPTED


def solved_by_highs(network):
    given = network.converted(rounded)
    balances = np.zeros((len(given.supplies), len(given.tails)))
    for arc, (tail, head) in enumerate(zip(given.tails, given.heads)):
        balances[tail, arc] += 1
        balances[head, arc] -= given.gains[arc] if given.gains else 1
    bounds = list(zip(given.lower, given.capacities))
    return linprog(given.costs, A_eq=balances, b_eq=given.supplies, bounds=bounds, method="highs")


def assert_highs_is_accepted(check, family, seed):
    """Takes the first of the seed's own problems that has an optimum."""
    for attempt in range(100 * seed + 1, 100 * seed + 101):
        problem = run("generate", family, "--nodes", 16 + seed % 20, "--seed", attempt).stdout
        network = read_dimacs(problem)
        if (answer := solved_by_highs(network)).success:
            claim = text_claim(network.tails, network.heads, answer.x.tolist(), answer.fun)
            assert check(problem, claim, 1e-9).returncode == ACCEPTED
            return
    pytest.fail("no problem had an optimum")


@seeds(20)
def test_highs_is_accepted_on_fractions(check, seed):
    assert_highs_is_accepted(check, "fractions", seed)


@pytest.mark.parametrize("family", ["random", "ties", "degenerate", "netgen", "grid", "gains", "netgen-gains"])
@seeds(3)
def test_highs_is_accepted_on_other_families(check, family, seed):
    assert_highs_is_accepted(check, family, seed)


def random_file(rng, kind):
    """A problem as a program would print it from floats, and the options that pose it."""
    if kind in ("min", "decimals"):
        network = unspoiled_network(rng, rng.choice(COST_KINDS)) if kind == "min" else decimal_network(rng)
        return dimacs(network.converted(rounded)), ["--supplies", rng.choice(["exact", "at-most", "max-flow"])]
    if kind == "gains":
        return dimacs(network_with_gains(rng).converted(rounded)), ["--supplies", rng.choice(["exact", "at-most"])]
    nodes = rng.randint(3, 8)
    tails, heads = random_ends(rng, nodes, 4 * nodes)
    if kind == "asn":
        cost_kind, pairs = rng.choice(COST_KINDS), sorted(set(zip(tails, heads)))
        rows, columns = [row for row, _ in pairs], [nodes + column for _, column in pairs]
        costs, left = [awkward_cost(rng, cost_kind) for _ in pairs], [("n", row + 1) for row in range(nodes)]
        options = rng.sample(["--maximize", "--partial"], rng.randint(0, 2))
        return dimacs_of_sizes("asn", 2 * nodes, rows, columns, costs, left), options
    size_kind = rng.choice(SIZE_KINDS)
    sizes = [awkward_size(rng, size_kind) for _ in tails]
    if kind == "max":
        return dimacs_of_max_flow(nodes, tails, heads, sizes), []
    if rng.random() < 0.5:
        heights = [rng.randint(0, 30) for _ in range(nodes)]
        sizes = [(heights[head] - heights[tail]) / 3 + rng.choice([0, 0, 1]) for tail, head in zip(tails, heads)]
    return dimacs_of_sizes("sp", nodes, tails, heads, sizes), []


@pytest.mark.parametrize("kind", ["min", "decimals", "gains", "max", "sp", "asn"])
@seeds(12)
def test_our_own_answers_are_accepted(check, kind, seed):
    rng = random.Random(f"{kind} {seed}")
    (problem, options), tolerance = random_file(rng, kind), rng.choice([1e-12, 1e-12, 1e-9, 1e-6])
    solve = ["solve", "-", "--tolerance", tolerance, *options]
    solved = run(*solve, "--json", text=problem)
    assert solved.returncode in (ACCEPTED, INFEASIBLE, UNBOUNDED)
    assert check(problem, solved.stdout, tolerance, *options).returncode == ACCEPTED
    if solved.returncode == ACCEPTED:
        assert check(problem, run(*solve, text=problem).stdout, tolerance, *options).returncode == ACCEPTED
        assert 0 <= float(Fraction(json.loads(solved.stdout)["moved"])) <= tolerance


STORED = ["thirds.min", "unpaid.min", "gains.gmin", "pipes.max", "zero-cycle.sp", "gate.asn"]


def stored(name):
    problem = Path(f"tests/stored/v1-tolerance-{name}")
    return problem, problem.with_suffix(".json")


@pytest.mark.parametrize("name", STORED)
def test_a_stored_answer_is_still_accepted(name):
    assert run("check", *stored(name), "--tolerance", 1e-12).returncode == ACCEPTED


@pytest.mark.parametrize("name", STORED)
def test_a_stored_answer_still_starts_a_solve(name):
    problem, answer = stored(name)
    solved = run("solve", problem, "--tolerance", 1e-12, "--json", "--warm-start", answer)
    assert solved.returncode == ACCEPTED
    old, new = json.loads(answer.read_text()), json.loads(solved.stdout)
    assert new["objective_approx"] == pytest.approx(old["objective_approx"], rel=1e-11)
