"""The kinds of number that a graph may hold, and that its answer has."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from math import inf
from typing import Any

import numpy as np

_KNOWN = (int, float, Fraction, Decimal, np.integer, np.floating, np.bool_)


def require_known(what: str, values: list[Any], owner: Callable[[int], str]) -> None:
    """networkx computes with anything that acts as a number, so it is left the kinds that we cannot read."""
    if all(issubclass(each, _KNOWN) for each in set(map(type, values))):
        return
    for index, value in enumerate(values):
        if isinstance(value, _KNOWN):
            continue
        fault = f"the {what} of {owner(index)} is of type {type(value).__name__}"
        if _acts_as_number(value):
            raise NotImplementedError(f"{fault}, which clusterflow does not read")
        raise TypeError(f"{fault}, not a real number")


def _acts_as_number(value: object) -> bool:
    return hasattr(value, "__float__") and not isinstance(value, str | bytes | np.complexfloating)


def kind_of(*lists: list[Any]) -> type:
    """The type that arithmetic on these numbers would give. Infinity does not count."""
    types = {type(value) for values in lists for value in values if type(value) is not int and value != inf}
    if not types:
        return int
    for kind, members in [(float, (float, np.floating)), (Decimal, Decimal), (Fraction, Fraction)]:
        if any(issubclass(each, members) for each in types):  # type: ignore[arg-type]
            return kind
    return int


def as_kind(kind: type, number: Any) -> Any:
    if kind is Decimal:
        exact = Fraction(number)
        return Decimal(exact.numerator) / exact.denominator
    return number if kind is Fraction and not isinstance(number, float) else kind(number)


def all_as_kind(kind: type, numbers: Any) -> list[Any]:
    listed: list[Any] = numbers.tolist()
    is_so_already = numbers.dtype == {int: np.int64, float: np.float64}.get(kind, np.void)
    return listed if is_so_already else [as_kind(kind, number) for number in listed]


def is_nan(value: Any) -> bool:
    """`math.isnan` would overflow on a large integer."""
    return bool(value != value)  # noqa: PLR0124


def is_finite(value: Any) -> bool:
    return not is_nan(value) and abs(value) != inf


def negated(value: Any) -> Any:
    """A minus sign would wrap numpy's integers, and round a Decimal."""
    if isinstance(value, Decimal):
        return value.copy_negate()
    return -int(value) if isinstance(value, np.integer | np.bool_) else -value
