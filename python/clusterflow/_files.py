"""Problems from the files that the command reads."""

import re
import warnings
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from os import PathLike, fspath
from typing import Literal, TypeAlias

from . import _native
from ._options import flag, word
from ._result import Indices, Result, result_of
from ._solving import Balance, options

Terminals: TypeAlias = int | str | Iterable[int | str] | None
Paths: TypeAlias = str | PathLike[str] | Iterable[str | PathLike[str]]
Words: TypeAlias = str | Iterable[str]

_OPTION = re.compile(
    r"`--(nodes-sheet|nodes|sheet|problem|column|undirected|supplies|source|sink|maximize|partial|cost-limit|format|decimal)"
    r"(?: ([^`]*))?`"
)
_RENAMED = {"column": "columns", "supplies": "balance"}


class Problem:
    """A problem that `read` has read.

    Attributes:
        names: What the file calls each node. In a result, as here, nodes and arcs count from 0.
        tails, heads: The ends of each arc, in file order.
        reading: A few lines that say how a table was read. There are none for a DIMACS file.
    """

    def __init__(self, posed: _native.Problem) -> None:
        self._posed = posed
        self.names: list[str] = posed.names()
        self.reading: list[str] = posed.reading()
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
        fields = self._posed.solve(given)
        return result_of(fields | {"explanation": _with_arguments(fields["explanation"]), "_posed": self._posed})


def read(
    path: Paths,
    *,
    nodes: Paths | None = None,
    problem: Literal["min-cost", "max-flow", "shortest-paths", "assignment"] | None = None,
    columns: Mapping[str, Words] | None = None,
    undirected: bool = False,
    balance: Balance = "exact",
    source: Terminals = None,
    sink: Terminals = None,
    maximize: bool = False,
    partial: bool = False,
    cost_limit: float | Fraction | Decimal | None = None,
    format: Literal["dimacs", "csv", "calvin", "matrix"] | None = None,
    sheet: Words | None = None,
    nodes_sheet: Words | None = None,
    decimal: Literal["point", "comma"] | None = None,
) -> Problem:
    """Reads a DIMACS file, a table of arcs, a matrix or a workbook.

    The arguments are the command's options. `balance` is `--supplies`, and `columns` gives a title for each role.
    Several paths, sheets or tables of nodes are joined, and a role may then have several titles.

    >>> problem = read("examples/routes.csv", nodes="examples/stock.csv")
    >>> problem.solve().status
    'optimal'
    """
    reading = {
        "nodes": _paths(nodes),
        "balance": word("balance", balance),
        "problem": None if problem is None else word("problem", problem),
        "columns": [
            (word("columns", role), title) for role, titles in dict(columns or {}).items() for title in _names(titles)
        ],
        "undirected": flag("undirected", undirected),
        "source": _names(source),
        "sink": _names(sink),
        "sheet": _words("sheet", sheet),
        "nodes_sheet": _words("nodes_sheet", nodes_sheet),
        "maximize": flag("maximize", maximize),
        "partial": flag("partial", partial),
        "cost_limit": None if cost_limit is None else str(cost_limit),
        "format": None if format is None else word("format", format),
        "decimal": None if decimal is None else word("decimal", decimal),
    }
    try:
        posed = _native.read(_paths(path), reading)
    except ValueError as error:
        raise ValueError(_with_arguments(str(error))) from None
    for warning in posed.warnings():
        warnings.warn(_with_arguments(warning), stacklevel=2)
    return Problem(posed)


def _with_arguments(message: str) -> str:
    """The message, with the arguments of `read` in place of the command's options."""

    def argument(match: re.Match[str]) -> str:
        option, value = match.groups()
        name = _RENAMED.get(option, option.replace("-", "_"))
        if option in ("undirected", "maximize", "partial"):
            return f"`{name}=True`"
        if value is None:
            return f"`{name}`"
        if option == "column":
            role, _, title = value.partition("=")
            return f'`{name}={{"{role}": "{title}"}}`'
        return f'`{name}="{value}"`'

    return _OPTION.sub(argument, message)


def _paths(given: Paths | None) -> list[str]:
    if isinstance(given, Iterable) and not isinstance(given, str | bytes | PathLike):
        return [fspath(path) for path in given]
    return [] if given is None else [fspath(given)]


def _words(argument: str, given: Words | None) -> list[str]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return [word(argument, each) for each in given]
    return [] if given is None else [word(argument, given)]


def _names(given: Terminals) -> list[str]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return [str(name) for name in given]
    return [] if given is None else [str(given)]
