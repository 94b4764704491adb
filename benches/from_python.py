"""Times one way of solving a `p min` file of integers from Python. Prints the objective and the seconds.

The file has no lower bounds. The ways are `arrays`, and networkx's `network_simplex` under the backend
`clusterflow` or `networkx`.
"""

import sys
import time
from pathlib import Path

import networkx as nx
import numpy as np

import clusterflow


def main(way: str, path: str) -> None:
    lines = [words for words in map(str.split, Path(path).read_text().splitlines()) if words]
    tails, heads, _, capacities, costs = np.array([words[1:] for words in lines if words[0] == "a"], int).T.copy()
    tails, heads = tails - 1, heads - 1
    supplies = np.zeros(next(int(words[2]) for words in lines if words[0] == "p"), int)
    for _, node, supply in (words for words in lines if words[0] == "n"):
        supplies[int(node) - 1] = int(supply)
    del lines

    if way == "arrays":
        started = time.perf_counter()
        objective = clusterflow.min_cost_flow(tails, heads, costs, supplies, capacities=capacities).objective
    else:
        graph = nx.DiGraph()
        graph.add_nodes_from((node, {"demand": -supply}) for node, supply in enumerate(supplies.tolist()))
        for tail, head, capacity, weight in np.c_[tails, heads, capacities, costs].tolist():
            graph.add_edge(tail, head, capacity=capacity, weight=weight)
        started = time.perf_counter()
        objective, _ = nx.network_simplex(graph, backend=way)
    print(objective, time.perf_counter() - started)


if __name__ == "__main__":
    main(*sys.argv[1:])
