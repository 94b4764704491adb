"""Random problems."""

from collections.abc import Iterator
from random import Random

from commands import Commands, expect, run

FAMILIES = [
    *("random", "ties", "degenerate", "path", "star", "dense", "disconnected"),
    *("infeasible", "unbounded", "fractions", "wide", "gains", "gain-chains"),
]


def dimacs(kind: str, nodes: int, node_lines: list[str], arc_lines: list[str]) -> str:
    return "\n".join([f"p {kind} {nodes} {len(arc_lines)}", *node_lines, *arc_lines, ""])


def random_ids(random: Random) -> list[int]:
    """From 0 or from 1. The first must be mentioned, since that is how a reader tells."""
    first = random.randrange(2)
    return list(range(first, first + random.randint(3, 7)))


def random_ends(random: Random, ids: list[int]) -> list[str]:
    pairs = [(ids[0], ids[1]), *(random.choices(ids, k=2) for _ in range(random.randint(2, 3 * len(ids))))]
    return [f"{tail} {head}" for tail, head in pairs]


def random_max(random: Random) -> str:
    ids = random_ids(random)
    source, sink = random.sample(ids, 2)
    capacities = ["0", "1", "2", "5", "2/3", "1.5", "inf", *random.choice([[], ["inf", "-1"] * 4])]
    arcs = [f"a {ends} {random.choice(capacities)}" for ends in random_ends(random, ids)]
    return dimacs("max", len(ids), [f"n {source} s", f"n {sink} t"], arcs)


def random_sp(random: Random) -> str:
    ids = random_ids(random)
    lengths = ["0", "0", "1", "2", "3", "1/3", "25E-1", *random.choice([[], ["-1", "-2.5"] * 2])]
    return dimacs("sp", len(ids), [], [f"a {ends} {random.choice(lengths)}" for ends in random_ends(random, ids)])


def random_asn(random: Random) -> str:
    ids = random_ids(random)
    left = [ids[0], *random.sample(ids[1:], len(ids) // 2 - random.randrange(2))]
    right = [node for node in ids if node not in left]
    costs = ["-2", "0", "1", "1", "4", "0.5"]
    count = random.randint(1, 2 * len(ids))
    arcs = [f"a {random.choice(left)} {random.choice(right)} {random.choice(costs)}" for _ in range(count)]
    return dimacs("asn", len(ids), [f"n {node}" for node in left], arcs)


def problems_of_a_round(commands: Commands, random: Random) -> Iterator[str]:
    for family in FAMILIES:
        size = ["--nodes", str(random.randint(3, 9)), "--seed", str(random.randrange(2**32))]
        ran = run(commands.clusterflow, "generate", family, *size)
        expect(ran, 0, "p ", family)
        yield ran.stdout
    for make in [random_max, random_sp, random_asn, random_asn] * 3:
        yield make(random)
