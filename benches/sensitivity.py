"""Problems of about 10,000 arcs, solved with their sensitivity. The peer's ranging is that of one basis."""

from typing import Any

import highspy
import numpy as np
from network_peers import Array
from networks import both_ways, neighbours, table
from scipy import sparse
from timing import Calls, Problems, Source

import clusterflow

GAINS = [0.85, 0.9, 0.95, 0.98, 1.0]


def calls(arcs: Array, supplies: Array, gains: Array | None = None) -> Calls:
    """`arcs` has a row each of tails, heads, costs and capacities. A source may ship less than its supply."""
    tails, heads, costs, capacities = arcs
    count = len(tails)

    def ours() -> Any:
        result = clusterflow.min_cost_flow(
            tails, heads, costs, supplies, capacities=capacities, gains=gains, balance="at-most"
        )
        result.sensitivity()
        return result.objective

    def by_highs() -> Any:
        entries = np.hstack([np.ones(count), -np.ones(count) if gains is None else -gains])
        places = np.hstack([tails, heads]), np.tile(np.arange(count), 2)
        rows = sparse.csr_array((entries, places), shape=(len(supplies), count))
        peer = highspy.Highs()
        peer.setOptionValue("output_flag", False)
        peer.addVars(count, np.zeros(count), capacities)
        peer.changeColsCost(count, np.arange(count), costs)
        peer.addRows(len(supplies), np.minimum(supplies, 0), supplies, rows.nnz, rows.indptr, rows.indices, rows.data)
        peer.run()
        peer.getRanging()
        return peer.getObjectiveValue()

    return {"ours": ours, "HiGHS": by_highs}


def depots(rng: Source, with_gains: bool = False) -> Calls:
    """Plants serve depots, and each customer can be served from five of those."""
    plants, stores, customers = 20, rng.count(100), rng.count(1800)
    inward, outward = 10 * stores, 5 * customers
    arcs = table(
        (rng.integers(plants, size=inward), plants + np.arange(inward) // 10, rng.integers(1, 50, inward), 400),
        (
            plants + rng.integers(stores, size=outward),
            plants + stores + np.arange(outward) // 5,
            rng.integers(1, 60, outward),
            rng.choice([10, 20], outward),
        ),
    )
    supplies = np.hstack([np.full(plants, 2000), np.zeros(stores, int), -rng.choice([5, 10, 20], customers)])
    return calls(arcs, supplies, rng.choice(GAINS, inward + outward) if with_gains else None)


def streets(rng: Source, with_gains: bool = False) -> Calls:
    """Most crossings have no flow, so most of the basis is degenerate."""
    side = rng.side(50)
    pairs = neighbours(side, side)
    arcs = both_ways(pairs, rng.integers(1, 100, pairs.shape[1]), 100)
    supplies = np.zeros(side * side, int)
    supplies[rng.choice(side * side, 30, replace=False)] = [200] * 10 + [-10] * 20
    return calls(arcs, supplies, rng.choice(GAINS[3:], arcs.shape[1]) if with_gains else None)


def pairs(rng: Source) -> Calls:
    """Each of the workers can do five of the jobs."""
    size = rng.count(2000)
    jobs = np.hstack([np.arange(size), rng.integers(size, size=4 * size)])
    arcs = table((np.tile(np.arange(size), 5), size + jobs, rng.integers(1, 1000, 5 * size), 1))
    return calls(arcs, np.repeat([1, -1], size))


PROBLEMS: Problems = {
    "Plants, depots and customers": depots,
    "The same, with losses": lambda rng: depots(rng, with_gains=True),
    "Streets that are mostly unused": streets,
    "The same streets, with losses": lambda rng: streets(rng, with_gains=True),
    "A sparse assignment": pairs,
}
