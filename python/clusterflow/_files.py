"""Problems from the files that the command reads."""

import warnings
from collections.abc import Iterable, Mapping
from os import PathLike, fspath
from typing import Literal, TypeAlias

from . import _native
from ._result import Indices, Result
from ._solving import Balance, flag, options, word

Terminals: TypeAlias = int | str | Iterable[int | str] | None


class Problem:
    """A problem that `read` has read.

    Attributes:
        names: What the file calls each node. In a result, as here, nodes and arcs count from 0.
        tails, heads: The ends of each arc, in file order.
    """

    def __init__(self, posed: _native.Problem) -> None:
        self._posed = posed
        self.names: list[str] = posed.names()
        tails, heads = posed.ends()
        self.tails: Indices = tails
        self.heads: Indices = heads

    def __repr__(self) -> str:
        return f"<Problem of {len(self.names)} nodes and {len(self.tails)} arcs>"

    def solve(
        self,
        *,
        tolerance: float | None = None,
        time_limit: float | None = None,
        progress: bool = False,
        rule: str = "auto",
        check_invariants: bool = False,
        warm_start: Result | None = None,
    ) -> Result:
        """Solves it, exactly unless a tolerance is given. The options are those of `min_cost_flow`."""
        given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start)
        return Result(**self._posed.solve(given))


def read(
    path: str | PathLike[str],
    *,
    nodes: str | PathLike[str] | None = None,
    problem: Literal["min-cost", "max-flow", "shortest-paths", "assignment"] | None = None,
    columns: Mapping[str, str] | None = None,
    undirected: bool = False,
    balance: Balance = "exact",
    source: Terminals = None,
    sink: Terminals = None,
    maximize: bool = False,
    partial: bool = False,
    format: Literal["dimacs", "csv", "calvin", "matrix"] | None = None,
    sheet: str | None = None,
    nodes_sheet: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
) -> Problem:
    """Reads a DIMACS file, a table of arcs, a matrix or a workbook.

    The arguments are the command's options. `balance` is `--supplies`, and `columns` gives a title for each role.

    >>> problem = read("examples/routes.csv", nodes="examples/stock.csv")
    >>> problem.solve().status
    'optimal'
    """
    reading = {
        "nodes": None if nodes is None else fspath(nodes),
        "balance": word("balance", balance),
        "problem": None if problem is None else word("problem", problem),
        "columns": [(word("columns", role), str(title)) for role, title in dict(columns or {}).items()],
        "undirected": flag("undirected", undirected),
        "source": _names(source),
        "sink": _names(sink),
        "sheet": None if sheet is None else word("sheet", sheet),
        "nodes_sheet": None if nodes_sheet is None else word("nodes_sheet", nodes_sheet),
        "maximize": flag("maximize", maximize),
        "partial": flag("partial", partial),
        "format": None if format is None else word("format", format),
        "decimal": None if decimal is None else word("decimal", decimal),
    }
    posed = _native.read(path, reading)
    for warning in posed.warnings():
        warnings.warn(warning, stacklevel=2)
    return Problem(posed)


def _names(given: Terminals) -> list[str]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return [str(name) for name in given]
    return [] if given is None else [str(given)]
