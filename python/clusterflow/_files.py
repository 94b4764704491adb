"""Problems from the files that the command reads, and from pandas tables."""

import re
import warnings
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from . import _native
from ._analysis import Number
from ._arrays import Numbers
from ._checking import Answer, Judge
from ._frames import cell_text
from ._help import Record
from ._inputs import Input, Tables, inputs
from ._options import flag, word
from ._result import Indices, Result, result_of
from ._solving import Balance, options
from ._verdict import Verdict

Terminals: TypeAlias = int | str | Iterable[int | str] | None
Words: TypeAlias = str | Iterable[str]

_OPTION = re.compile(
    r"`--(nodes-sheet|nodes|sheet|problem|column|undirected|supplies|source|sink|maximize|partial|cost-limit|format|decimal)"
    r"(?: ([^`]*))?`"
)
_RENAMED = {"column": "columns", "supplies": "balance"}

# That of a pickled problem. Every release opens all earlier ones, so an option that is added needs a default there.
_PICKLE_VERSION = 1


class Problem(metaclass=Record):
    """A problem that `read` has read.

    It keeps a copy of what it was read from. So it can be pickled, and a pickle needs none of the files.

    Attributes:
        names: What the table calls each node, as a string. In a result, as here, nodes and arcs count from 0.
        tails, heads: The ends of each arc, in the order of the rows.
        reading: A few lines that say how a table was read. There are none for a DIMACS file.
    """

    def __init__(self, _files: list[Input], _nodes: list[Input], _options: dict[str, Any]) -> None:
        try:
            posed, contents = _native.read(_files, _nodes, _options)
        except ValueError as error:
            raise ValueError(_with_arguments(str(error))) from None
        self._posed = posed
        self._options = _options
        self._files = _with_contents(_files, contents[: len(_files)])
        self._nodes = _with_contents(_nodes, contents[len(_files) :])
        self.names: list[str] = posed.names()
        self.reading: list[str] = posed.reading()
        tails, heads = posed.ends()
        self.tails: Indices = tails
        self.heads: Indices = heads

    def __getstate__(self) -> dict[str, Any]:
        """Only plain values, so that no class has to stay as it is."""
        files, nodes = [tuple(each) for each in self._files], [tuple(each) for each in self._nodes]
        return {"version": _PICKLE_VERSION, "files": files, "nodes": nodes, "options": self._options}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > _PICKLE_VERSION:
            raise ValueError("this problem was pickled by a later clusterflow; upgrade to open it")
        files, nodes = [Input(*each) for each in state["files"]], [Input(*each) for each in state["nodes"]]
        Problem.__init__(self, files, nodes, state["options"])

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
        threads: int | None = None,
    ) -> Result:
        """Solves it, exactly unless a tolerance is given. The options are those of `min_cost_flow`."""
        given = options(tolerance, time_limit, progress, rule, check_invariants, warm_start, threads)
        fields = self._posed.solve(given)
        return result_of(fields | {"explanation": _with_arguments(fields["explanation"]), "_posed": self._posed})

    def check(
        self,
        answer: Answer,
        *,
        objective: Number | None = None,
        potentials: Numbers | None = None,
        tolerance: float | None = None,
    ) -> Verdict:
        """Whether an answer is right, whoever made it. The arguments are those of `clusterflow.check`."""
        return Judge(self._posed).check(answer, objective, potentials, tolerance)


def read(
    path: Tables,
    *,
    nodes: Tables | None = None,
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
    """Reads a DIMACS file, a table of arcs, a matrix or a workbook; or pandas tables, by the same rules.

    The arguments are the command's options. `balance` is `--supplies`, and `columns` gives a title for each role.
    Several paths, sheets or tables of nodes are joined, and a role may then have several titles.

    In a DataFrame, NA is an empty cell, a float is the decimal that it prints as, and a named index is a column. Any
    index names the rows of a matrix, and the nodes in a table that has no column for them. A Series of nodes has their
    supplies, unless its name says otherwise.

    >>> problem = read("examples/routes.csv", nodes="examples/stock.csv")
    >>> problem.solve().status
    'optimal'
    """
    reading = {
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
    files = inputs("path", path, "capacity" if problem == "max-flow" else "cost", is_matrix=format == "matrix")
    of_nodes = inputs("nodes", nodes, "capacity" if problem in ("max-flow", "assignment") else "supply")
    found = Problem(files, of_nodes, reading)
    for warning in found._posed.warnings():
        warnings.warn(_with_arguments(warning), stacklevel=2)
    return found


def _with_contents(given: list[Input], contents: list[bytes]) -> list[Input]:
    """The same, with what has been read of each file."""
    both = zip(given, contents, strict=True)
    return [each._replace(content=content) if each.content is None else each for each, content in both]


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


def _words(argument: str, given: Words | None) -> list[str]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return [word(argument, each) for each in given]
    return [] if given is None else [word(argument, given)]


def _names(given: Terminals) -> list[str]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return [cell_text(name) for name in given]
    return [] if given is None else [cell_text(given)]
