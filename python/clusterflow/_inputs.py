"""The files and the pandas tables that a problem is read from."""

import os
from collections.abc import Iterable
from typing import Any, NamedTuple, Protocol, TypeAlias

from ._frames import frame_text, series_as_frame
from ._options import mistyped
from ._pandas import is_frame, is_series


class Labelled(Protocol):
    """One of pandas' frames or series."""

    def isna(self) -> Any: ...


Table: TypeAlias = str | os.PathLike[str] | Labelled
Tables: TypeAlias = Table | Iterable[Table]


class Input(NamedTuple):
    name: str
    """A file's path, or for a frame its argument."""
    content: bytes | None
    """None for a file that has not been read."""
    is_frame: bool


def inputs(argument: str, given: Tables | None, series_title: str, *, is_matrix: bool = False) -> list[Input]:
    """A series with no name holds what `series_title` says."""
    found, frames_seen = [], set()
    for name, table in _named(argument, given).items():
        if is_path(table):
            found.append(Input(_apart_from_frames(os.fsdecode(table)), None, is_frame=False))
            continue
        if not (is_frame(table) or is_series(table)):
            raise mistyped(name, table, "a path, or a DataFrame or Series of pandas")
        if id(table) in frames_seen:
            raise ValueError(f"{name}: the frame is given twice, and its rows would count twice")
        frames_seen.add(id(table))
        frame = series_as_frame(table, series_title) if is_series(table) else table
        found.append(Input(name, frame_text(frame, is_matrix=is_matrix), is_frame=True))
    return found


def is_path(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike)


def _named(argument: str, given: object) -> dict[str, Any]:
    if is_path(given) or is_frame(given) or is_series(given) or not isinstance(given, Iterable):
        return {} if given is None else {argument: given}
    return {f"{argument}[{index}]": table for index, table in enumerate(given)}


def _apart_from_frames(path: str) -> str:
    """The reader tells frames from files by their names."""
    return os.path.join(os.curdir, path) if path.partition("[")[0] in ("path", "nodes") else path
