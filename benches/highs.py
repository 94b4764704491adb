"""Times HiGHS's dual simplex, through scipy, on a CALVIN file. Prints the objective and the seconds."""

import csv
import sys
import time

from scipy.optimize import linprog
from scipy.sparse import csr_matrix


def main(path: str) -> None:
    with open(path, newline="") as file:
        links = list(csv.DictReader(file))
    nodes: dict[str, int] = {}
    entries: list[tuple[float, int, int]] = []
    for column, link in enumerate(links):
        for node, value in ((link["i"], 1 / float(link["amplitude"])), (link["j"], -1.0)):
            if node not in ("SOURCE", "SINK"):
                entries.append((value, nodes.setdefault(node, len(nodes)), column))
    values, rows, columns = zip(*entries)
    matrix = csr_matrix((values, (rows, columns)), shape=(len(nodes), len(links)))
    costs = [float(link["cost"]) for link in links]
    bounds = [(float(link["lower_bound"]), float(link["upper_bound"])) for link in links]
    started = time.perf_counter()
    result = linprog(costs, A_eq=matrix, b_eq=[0.0] * len(nodes), bounds=bounds, method="highs-ds")
    print(result.fun, time.perf_counter() - started)


if __name__ == "__main__":
    main(sys.argv[1])
