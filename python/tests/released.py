"""What a release leaves in `stored`: its signatures, and pickled results with their fields in plain form.

`python python/tests/released.py FOLDER` writes them from the package that is installed. Run it once for a release,
from the top of the checkout, with the oldest numpy that the package supports: newer ones read its pickles, but not
the reverse. What is stored is never written again, and so no call below may change.
"""

import inspect
import json
import pickle
import sys
from dataclasses import fields
from fractions import Fraction
from functools import partial
from importlib import metadata
from math import inf
from pathlib import Path

import numpy as np
from scipy import sparse

import clusterflow
from clusterflow import assignment, max_flow, min_cost_flow, shortest_paths, transport

TAILS, HEADS = [0, 0, 1, 1, 2], [1, 2, 2, 3, 3]
COSTS, CAPACITIES, SUPPLIES = [2, 5, 1, 7, 3], [4, 3, 2, 3, 5], [6, 0, 0, -6]
MATRIX = [[4, 1, 7], [2, 9, 5], [6, 3, 8]]
# Each turns a list of integers into numbers of its kind.
NUMBERS = {
    "integers": lambda whole: np.array(whole),
    "huge": lambda whole: np.array(whole, object) * 10**30,
    "fractions": lambda whole: np.array(whole, object) * Fraction(1, 3),
    "floats": lambda whole: np.array(whole) / 10,
}


def network_calls(numbers):
    costs, capacities, supplies = numbers(COSTS), numbers(CAPACITIES), numbers(SUPPLIES)
    flow = partial(min_cost_flow, TAILS, HEADS, costs, capacities=capacities)
    cycle = [0, 1], [1, 0], numbers([1, -2])
    return {
        "min-cost": partial(flow, supplies),
        "min-cost infeasible": partial(flow, 2 * supplies),
        "min-cost unbounded": partial(min_cost_flow, *cycle, [0, 0]),
        "at-most": partial(flow, numbers([9, 0, 0, -6]), balance="at-most"),
        "most shipped": partial(flow, 2 * supplies, balance="max-flow"),
        "gains": partial(flow, numbers([6, 0, 0, -7]), gains=[1, 1, 1, 2, 1]),
        "gains infeasible": partial(flow, numbers([6, 0, 0, -20]), gains=[1, 1, 1, 2, 1]),
        "max-flow": partial(max_flow, TAILS, HEADS, capacities, 0, 3),
        "paths": partial(shortest_paths, TAILS, HEADS, costs, 1),
        "paths unbounded": partial(shortest_paths, *cycle, 0),
    }


def matrix_calls(numbers):
    costs, rows, columns = numbers(MATRIX), numbers([3, 1, 2]), numbers([2, 2, 2])
    return {
        "transport": partial(transport, rows, columns, costs),
        "transport infeasible": partial(transport, rows, 2 * columns, costs),
        "assignment": partial(assignment, costs),
    }


def sparse_calls(numbers):
    costs = sparse.csr_array(numbers([[4, 1, 0], [2, 0, 5], [0, 3, 8]]))
    crowded = sparse.csr_array(numbers([[4, 0], [2, 0]]))
    return {
        "sparse transport": partial(transport, numbers([3, 1, 2]), numbers([2, 2, 2]), costs),
        "sparse transport infeasible": partial(transport, [1, 1], [1, 1], crowded),
        "sparse assignment": partial(assignment, costs),
        "sparse assignment infeasible": partial(assignment, crowded),
        "sparse assignment partial": partial(assignment, crowded, partial=True),
    }


def solve_file(**options):
    return clusterflow.read("tests/stored/v1-problem.min").solve(**options)


def calls():
    """Each solve that is stored, by name."""
    found = {
        "file": solve_file,
        "max-flow unbounded": partial(max_flow, [0], [1], [inf], 0, 1),
        "larger assignment in floats": partial(assignment, np.outer(np.arange(40), np.arange(40)) / 10),
        "assignment maximized": partial(assignment, np.array(MATRIX), maximize=True),
        "assignment infeasible": partial(assignment, np.array([[4, inf], [2, inf]])),
        "assignment partial": partial(assignment, np.array([[4, inf], [2, inf]]), partial=True),
    }
    for kind, numbers in NUMBERS.items():
        of_kind = network_calls(numbers) | matrix_calls(numbers)
        if kind in ("integers", "floats"):
            of_kind |= sparse_calls(numbers)
        found |= {f"{name} in {kind}": call for name, call in of_kind.items()}
    for name in ("min-cost in integers", "max-flow in integers", "paths in floats", "assignment in floats"):
        found[f"dantzig's {name}"] = partial(found[name], rule="dantzig")
    found["decimals"] = partial(found["min-cost in floats"], tolerance=0)
    return found


def plain(value):
    """A form that JSON holds, and that is equal only for values of equal type."""
    if sparse.issparse(value):
        return f"sparse {plain(value.toarray())}"
    if isinstance(value, np.ndarray):
        return f"{value.dtype} {value.shape} {value.tolist()!r}"
    return repr(value)


def public_fields():
    return [field.name for field in fields(clusterflow.Result) if not field.name.startswith("_")] + ["flow"]


def public_calls():
    """Everything that a user calls, by name. `Problem` is made only by `read`."""
    backend = metadata.entry_points(group="networkx.backends")["clusterflow"].load()
    found = {name: getattr(clusterflow, name) for name in clusterflow.__all__ if name != "Problem"}
    found["Problem.solve"] = clusterflow.Problem.solve
    return found | {f"networkx.{name}": getattr(backend, name) for name in backend.__all__}


def parameters(function):
    """The kind and the default of each parameter, in order. The default is None if there is none."""
    found = {}
    for name, parameter in inspect.signature(function).parameters.items():
        if function is not clusterflow.Result or not name.startswith("_"):
            default = None if parameter.default is parameter.empty else repr(parameter.default)
            found[name] = [parameter.kind.name, default]
    return found


def write_lines(path, entries):
    lines = [f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in entries.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def store(folder):
    results = {name: call() for name, call in calls().items()}
    for name, call in calls().items():
        if (hurried := call(time_limit=0)).status == "stopped" and name.endswith(("integers", "floats")):
            results[f"{name}, stopped"] = hurried
    # A result keeps its `flow` once it has been read, and so this pickle holds a dense plan.
    assert results["transport in floats"].flow is not None
    pickled = pickle.dumps(results, protocol=4)

    described = {}
    for name, result in results.items():
        values = {field: getattr(result, field) for field in public_fields()}
        given = {field: plain(value) for field, value in values.items() if value is not None}
        described[name] = {"fields": given, "repr": repr(result), "str": str(result)}

    folder.mkdir(parents=True)
    (folder / "results.pickle").write_bytes(pickled)
    write_lines(folder / "results.json", described)
    write_lines(folder / "signatures.json", {name: parameters(call) for name, call in public_calls().items()})


if __name__ == "__main__":
    store(Path(sys.argv[1]))
