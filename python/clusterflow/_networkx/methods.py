"""networkx's methods for maximum flow, which a call names as its `flow_func`, and their options."""

import inspect
from typing import Any

import networkx as nx
from networkx.algorithms import flow

# Each gives a maximum flow, so which one is named changes no answer. Nor do `two_phase` and `global_relabel_freq`.
OPTIONS = {
    flow.boykov_kolmogorov: {"residual", "cutoff"},
    flow.dinitz: {"residual", "cutoff"},
    flow.edmonds_karp: {"residual", "cutoff"},
    flow.preflow_push: {"residual", "global_relabel_freq"},
    flow.shortest_augmenting_path: {"residual", "cutoff", "two_phase"},
}


def is_foreign(flow_func: object) -> bool:
    return callable(flow_func) and not any(flow_func is method for method in OPTIONS)


def unknown_options(flow_func: Any, names: list[str]) -> list[str]:
    """Those that one of networkx's methods takes, and we do not know. networkx sets `value_only` itself."""
    if not callable(flow_func):
        return []
    unknown = [name for name in names if name not in OPTIONS[flow_func] and name != "value_only"]
    return [name for name in unknown if name in inspect.signature(flow_func).parameters]


def require_valid(flow_func: Any, options: dict[str, Any]) -> None:
    """Raises what networkx raises for a method that does not take these options."""
    if flow_func is None:
        if options:
            raise nx.NetworkXError(f"a flow_func must be set for it to be passed {', '.join(options)}")
        return
    if not callable(flow_func):
        raise nx.NetworkXError("flow_func has to be callable.")
    for name in options:
        if name not in OPTIONS[flow_func]:
            raise TypeError(f"{flow_func.__name__}() got an unexpected keyword argument {name!r}")
    if (options.get("global_relabel_freq") or 0) < 0:
        raise nx.NetworkXError("global_relabel_freq must be nonnegative.")


def require_valid_for_cut(flow_func: Any, options: dict[str, Any]) -> None:
    if options.get("cutoff") is not None and flow_func is flow.preflow_push:
        raise nx.NetworkXError("cutoff should not be specified.")
    require_valid(flow_func, options)
