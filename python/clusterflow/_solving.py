"""The options that every solve takes."""

from numbers import Real
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ._native import Basis
from ._result import Result

Balance: TypeAlias = Literal["exact", "at-most", "max-flow"]


class Options(NamedTuple):
    tolerance: float | None = None
    time_limit: float | None = None
    progress: bool = False
    rule: str = "auto"
    check_invariants: bool = False
    basis: Basis | None = None
    threads: int | None = None
    is_single: bool = False
    """Whether supplies came as float32, and so may move farther."""

    @property
    def decimals(self) -> bool:
        """Whether a float is read as the decimal that it prints as."""
        return self.tolerance == 0


def options(
    tolerance: float | None,
    time_limit: float | None,
    progress: bool,
    rule: str,
    check_invariants: bool,
    warm_start: Result | None,
) -> Options:
    return Options(
        _number("tolerance", tolerance),
        _number("time_limit", time_limit),
        flag("progress", progress),
        word("rule", rule),
        flag("check_invariants", check_invariants),
        _basis(warm_start),
    )


def flag(name: str, value: object) -> bool:
    if not isinstance(value, int | np.bool_):
        raise _mistyped(name, value, "True or False")
    return bool(value)


def word(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise _mistyped(name, value, "a string")
    return value


def _number(name: str, value: object) -> float | None:
    if value is None:
        return None
    if not isinstance(value, Real):
        raise _mistyped(name, value, "a number or None")
    return float(value)


def _basis(warm_start: object) -> Basis | None:
    if warm_start is None:
        return None
    if not isinstance(warm_start, Result):
        raise _mistyped("warm_start", warm_start, "an earlier Result")
    return warm_start._basis


def _mistyped(name: str, value: object, expected: str) -> TypeError:
    return TypeError(f"{name} must be {expected}, not of type {type(value).__name__}")
