"""Problems on a list of arcs. Nodes count from 0."""

from typing import SupportsIndex

from . import _native
from ._arrays import Array, Numbers, is_single, per_arc, per_node, single
from ._options import word
from ._result import Result
from ._solving import Balance, options, solved


def min_cost_flow(
    tails: Numbers,
    heads: Numbers,
    costs: Numbers,
    supplies: Numbers,
    *,
    capacities: Numbers | None = None,
    lower: Numbers | None = None,
    gains: Numbers | None = None,
    balance: Balance = "exact",
    tolerance: float | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    rule: str = "auto",
    check_invariants: bool = False,
    warm_start: Result | None = None,
) -> Result:
    """The cheapest flow for which each node's outflow minus its inflow is its supply.

    Args:
        tails, heads, costs: Per arc, the node that it leaves, the node that it reaches, and the cost of a unit.
        supplies: Per node. A demand is negative.
        capacities, lower, gains: Per arc, the most flow (default inf), the least (0), and what arrives for each
            unit that leaves (1).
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

    >>> from fractions import Fraction
    >>> first = min_cost_flow([0, 0], [1, 1], [2, Fraction(10, 3)], [7, -7], capacities=[5, float("inf")])
    >>> first.objective, first.flow
    (Fraction(50, 3), array([5, 2]))
    >>> again = min_cost_flow([0, 0], [1, 1], [2, 3.5], [8, -8], capacities=[5, 9], warm_start=first)
    >>> again.objective, again.pivots
    (20.5, 0)
    """
    given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start)
    ends = _ends(tails, heads)

    def optional(name: str, values: Numbers | None) -> Array | None:
        return None if values is None else per_arc(name, values, ends[0])

    unit_costs, amounts = per_arc("costs", costs, ends[0]), per_node("supplies", supplies)
    problem = _native.min_cost_flow(
        ends,
        unit_costs,
        amounts,
        (optional("capacities", capacities), optional("lower", lower), optional("gains", gains)),
        word("balance", balance),
        given.decimals,
    )
    return solved(problem, given._replace(is_single=is_single(amounts)))


def max_flow(
    tails: Numbers,
    heads: Numbers,
    capacities: Numbers,
    source: SupportsIndex,
    sink: SupportsIndex,
    *,
    tolerance: float | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    rule: str = "auto",
    check_invariants: bool = False,
    warm_start: Result | None = None,
) -> Result:
    """The greatest flow from source to sink, and a minimum cut. The options are those of `min_cost_flow`.

    >>> result = max_flow([0, 1, 0], [1, 2, 2], [5, 3, 1], 0, 2)
    >>> result.objective, result.cut, result.cut_arcs
    (4, array([0, 1]), array([1, 2]))
    """
    given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start)
    ends = _ends(tails, heads)
    limits = per_arc("capacities", capacities, ends[0])
    problem = _native.max_flow(ends, limits, single("source", source), single("sink", sink), given.decimals)
    return solved(problem, given)


def shortest_paths(
    tails: Numbers,
    heads: Numbers,
    lengths: Numbers,
    source: SupportsIndex,
    *,
    tolerance: float | None = None,
    time_limit: float | None = None,
    progress: bool = False,
    rule: str = "auto",
    check_invariants: bool = False,
    warm_start: Result | None = None,
) -> Result:
    """The shortest paths from source. The options are those of `min_cost_flow`.

    The objective is the sum of the finite distances. A negative cycle within reach makes the problem unbounded.

    >>> result = shortest_paths([0, 0, 2, 3], [1, 2, 1, 0], [6.0, 8.0, -5.0, 1.0], 0)
    >>> result.distances, result.parents
    (array([ 0.,  3.,  8., inf]), array([-1,  2,  0, -1]))
    """
    given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start)
    ends = _ends(tails, heads)
    problem = _native.shortest_paths(
        ends, per_arc("lengths", lengths, ends[0]), single("source", source), given.decimals
    )
    return solved(problem, given)


def _ends(tails: Numbers, heads: Numbers) -> tuple[Array, Array]:
    first = per_arc("tails", tails)
    return first, per_arc("heads", heads, first)
