"""The options that the native module takes, and the checks of their types."""

import sys
from numbers import Real
from typing import NamedTuple

import numpy as np

from ._native import Basis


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


def flag(name: str, value: object) -> bool:
    if not isinstance(value, int | np.bool_):
        raise mistyped(name, value, "True or False")
    return bool(value)


def word(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise mistyped(name, value, "a string")
    return value


def number(name: str, value: object) -> float | None:
    if value is None:
        return None
    if not isinstance(value, Real):
        raise mistyped(name, value, "a number or None")
    return float(value)


def count(name: str, value: object) -> int | None:
    if value is None:
        return None
    if not isinstance(value, int | np.integer) or isinstance(value, bool):
        raise mistyped(name, value, "a whole number")
    if value < 1:
        raise ValueError(f"{name} is {value}, and must be at least 1")
    return min(int(value), sys.maxsize)


def mistyped(name: str, value: object, expected: str) -> TypeError:
    return TypeError(f"{name} must be {expected}, not of type {type(value).__name__}")
