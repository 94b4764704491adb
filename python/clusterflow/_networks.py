"""Problems on a list of arcs. Nodes count from 0."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import SupportsIndex, TypeAlias

from . import _native
from ._arrays import (
    Array,
    NumberOrNumbers,
    Numbers,
    is_number,
    is_single,
    limits,
    per_arc,
    per_node,
    single,
    some_nodes,
    spread,
)
from ._options import Options, word
from ._result import Result
from ._solving import Balance, options, solved

Terminals: TypeAlias = SupportsIndex | Collection[SupportsIndex]
NodeCapacities: TypeAlias = NumberOrNumbers | Mapping[int, float | Fraction | Decimal]


def min_cost_flow(
    tails: Numbers,
    heads: Numbers,
    costs: NumberOrNumbers,
    supplies: Numbers,
    *,
    capacities: NumberOrNumbers | None = None,
    lower: NumberOrNumbers | None = None,
    gains: NumberOrNumbers | None = None,
    node_capacities: NodeCapacities | None = None,
    balance: Balance = "exact",
    tolerance: float | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    rule: str = "auto",
    check_invariants: bool = False,
    warm_start: Result | None = None,
    threads: int | None = None,
) -> Result:
    """The cheapest flow for which each node's outflow minus its inflow is its supply.

    For costs, capacities, lower bounds and gains, one number stands for all.

    Args:
        tails, heads, costs: Per arc, the node that it leaves, the node that it reaches, and the cost of a unit.
        supplies: Per node. A demand is negative. A lone 0 asks for a circulation.
        capacities, lower, gains: Per arc, the most flow (default inf), the least (0), and what arrives for each
            unit that leaves (1). In a pandas column of capacities, NA is inf.
        node_capacities: Per node, the most that may enter it over its arcs; or a dict of the nodes that have a limit.
        balance: With "at-most" a source may ship less. With "max-flow" as much as possible is shipped.
        tolerance: If any number is a float, the answer is an exact optimum that has been rounded. A number that its
            own rounding has spoiled may first move by this share of itself. By default that is 1e-12 (with gains
            1e-9), and for supplies 1e-9 (in float32 1e-5), and whole numbers stay. With 0 the answer is exact, and
            a float is what it prints as.
        time_limit: After this many seconds the status is "stopped".
        progress: Shows a bar on standard error.
        rule: The pivot rule, such as "dantzig" or "dual".
        check_invariants: Checks everything after every pivot.
        warm_start: An earlier result. Any numbers may have changed since, and arcs may have been added.
        threads: The most that are used. Only large matrices, points and batches use more than one.

    >>> from fractions import Fraction
    >>> first = min_cost_flow([0, 0], [1, 1], [2, Fraction(10, 3)], [7, -7], capacities=[5, float("inf")])
    >>> first.objective, first.flow
    (Fraction(50, 3), array([5, 2]))
    >>> again = min_cost_flow([0, 0], [1, 1], [2, 3.5], [8, -8], capacities=[5, 9], warm_start=first)
    >>> again.objective, again.pivots
    (20.5, 0)
    """
    given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start, threads)
    bounds = (capacities, lower, gains)
    return solved(*pose_min_cost_flow(tails, heads, costs, supplies, bounds, node_capacities, balance, given))


def pose_min_cost_flow(
    tails: Numbers,
    heads: Numbers,
    costs: NumberOrNumbers,
    supplies: Numbers,
    bounds: tuple[NumberOrNumbers | None, ...],
    node_capacities: NodeCapacities | None,
    balance: Balance,
    given: Options,
) -> tuple[_native.Problem, Options]:
    """`bounds` has the capacities, the lower bounds and the gains."""
    ends, (capacities, lower, gains) = _ends(tails, heads), bounds

    def optional(name: str, values: NumberOrNumbers | None) -> Array | None:
        return None if values is None else spread(name, values, len(ends[0]), "tails")

    unit_costs = spread("costs", costs, len(ends[0]), "tails")
    amounts = None if is_number(supplies) and supplies == 0 else per_node("supplies", supplies)
    upper = None if capacities is None else limits("capacities", capacities)
    problem = _native.min_cost_flow(
        ends,
        unit_costs,
        amounts,
        (optional("capacities", upper), optional("lower", lower), optional("gains", gains)),
        _node_limits(node_capacities),
        word("balance", balance),
        given.decimals,
    )
    return problem, given._replace(is_single=amounts is not None and is_single(amounts))


def max_flow(
    tails: Numbers,
    heads: Numbers,
    capacities: NumberOrNumbers,
    source: Terminals,
    sink: Terminals,
    *,
    node_capacities: NodeCapacities | None = None,
    tolerance: float | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    rule: str = "auto",
    check_invariants: bool = False,
    warm_start: Result | None = None,
    threads: int | None = None,
) -> Result:
    """The greatest flow from source to sink, and a minimum cut. The options are those of `min_cost_flow`.

    `source` and `sink` are each a node, or a list of nodes. With `node_capacities`, `cut_arcs` has only the arcs that
    limit the flow themselves. Any other that leaves the `cut` leads to a node whose capacity does.

    >>> result = max_flow([0, 1, 0], [1, 2, 2], [5, 3, 1], 0, 2)
    >>> result.objective, result.cut, result.cut_arcs
    (4, array([0, 1]), array([1, 2]))
    >>> max_flow([0, 1, 2], [2, 2, 3], 5, [0, 1], 3, node_capacities={2: 4}).objective
    4
    """
    given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start, threads)
    return solved(pose_max_flow(tails, heads, capacities, source, sink, node_capacities, given), given)


def pose_max_flow(
    tails: Numbers,
    heads: Numbers,
    capacities: NumberOrNumbers,
    source: Terminals,
    sink: Terminals,
    node_capacities: NodeCapacities | None,
    given: Options,
) -> _native.Problem:
    ends = _ends(tails, heads)
    upper = spread("capacities", limits("capacities", capacities), len(ends[0]), "tails")
    sources, sinks = some_nodes("source", source), some_nodes("sink", sink)
    return _native.max_flow(ends, upper, sources, sinks, _node_limits(node_capacities), given.decimals)


def shortest_paths(
    tails: Numbers,
    heads: Numbers,
    lengths: NumberOrNumbers,
    source: Terminals,
    *,
    tolerance: float | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    rule: str = "auto",
    check_invariants: bool = False,
    warm_start: Result | None = None,
    threads: int | None = None,
) -> Result:
    """The shortest paths from source, or from the nearest of a list of nodes. The options are those of `min_cost_flow`.

    The objective is the sum of the finite distances. A negative cycle within reach makes the problem unbounded.

    >>> result = shortest_paths([0, 0, 2, 3], [1, 2, 1, 0], [6.0, 8.0, -5.0, 1.0], 0)
    >>> result.distances, result.parents
    (array([ 0.,  3.,  8., inf]), array([-1,  2,  0, -1]))
    >>> shortest_paths([0, 1, 2, 4], [1, 2, 3, 3], 1, [0, 4]).distances
    array([0, 1, 2, 1, 0])
    """
    given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start, threads)
    ends = _ends(tails, heads)
    of_arcs = spread("lengths", lengths, len(ends[0]), "tails")
    problem = _native.shortest_paths(ends, of_arcs, some_nodes("source", source), given.decimals)
    return solved(problem, given)


def _ends(tails: Numbers, heads: Numbers) -> tuple[Array, Array]:
    first = per_arc("tails", tails)
    return first, per_arc("heads", heads, first)


def _node_limits(given: NodeCapacities | None) -> tuple[Array | None, Array] | None:
    """The nodes, unless it is all of them, and their capacities."""
    name = "node_capacities"
    if given is None:
        return None
    if isinstance(given, Mapping):
        return per_node(name, list(given)), per_node(name, list(given.values()))
    return None, single(name, given) if is_number(given) else per_node(name, limits(name, given))
