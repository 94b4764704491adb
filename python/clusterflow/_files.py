"""Problems from the files that the command reads."""

import warnings
from os import PathLike, fspath
from typing import Literal

from . import _native
from ._result import Indices, Result
from ._solving import Balance, flag, options, word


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
    balance: Balance = "exact",
    source: int | str | None = None,
    maximize: bool = False,
    partial: bool = False,
    format: Literal["dimacs", "csv", "calvin"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
) -> Problem:
    """Reads a DIMACS file or a table of arcs. The arguments are the command's options; `balance` is `--supplies`.

    >>> problem = read("examples/routes.csv", nodes="examples/stock.csv")
    >>> problem.solve().status
    'optimal'
    """
    reading = {
        "nodes": None if nodes is None else fspath(nodes),
        "balance": word("balance", balance),
        "source": None if source is None else str(source),
        "maximize": flag("maximize", maximize),
        "partial": flag("partial", partial),
        "format": None if format is None else word("format", format),
        "decimal": None if decimal is None else word("decimal", decimal),
    }
    posed = _native.read(path, reading)
    for warning in posed.warnings():
        warnings.warn(warning, stacklevel=2)
    return Problem(posed)
