"""What networkx learns of our backend while it is being imported.

This is a package of its own, and imports nothing, so that `import networkx` loads neither numpy nor the solver.
"""

_MAX_FLOW = (
    "Multigraphs are accepted. networkx's own choices of `flow_func` all give the same answer,\n"
    "and a `flow_func` of your own is left to networkx."
)
_MIN_COST = "Floats, Fractions and Decimals are accepted. Among several optimal flows it may give another."

FUNCTIONS = {
    "capacity_scaling": _MIN_COST,
    "max_flow_min_cost": _MIN_COST,
    "maximum_flow": _MAX_FLOW,
    "maximum_flow_value": _MAX_FLOW,
    "min_cost_flow": _MIN_COST,
    "min_cost_flow_cost": _MIN_COST,
    "minimum_cut": _MAX_FLOW,
    "minimum_cut_value": _MAX_FLOW,
    "network_simplex": _MIN_COST,
}


def backend_info() -> dict[str, object]:
    return {
        "backend_name": "clusterflow",
        "project": "clusterflow",
        "package": "clusterflow",
        "short_summary": "Network flow with checked answers.",
        "functions": {name: {"additional_docs": notes} for name, notes in FUNCTIONS.items()},
    }
