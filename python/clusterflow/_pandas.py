"""The numbers in pandas' columns and frames, as numpy arrays. Whoever has one has imported pandas, so we never do."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

# A float holds every whole number up to this.
WHOLE_FLOATS = 2**53


def is_frame(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def is_series(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("pandas"), "Series", ()))


def is_column(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.Series | pandas.Index | pandas.api.extensions.ExtensionArray)


def column_numbers(name: str, column: Any, *, gaps_are_unlimited: bool) -> NDArray[Any]:
    """Left to itself, numpy would get floats or objects from a nullable column."""
    gaps = _gaps(column)
    if gaps is None:
        return present_values(column)
    if not gaps_are_unlimited:
        raise ValueError(f"{name}[{gaps.argmax()}] is missing (NA)")
    limits = present_values(column[~gaps])
    whole = np.full(len(gaps), np.inf, _type_for([limits, np.array([np.inf], np.float32)]))
    whole[~gaps] = limits
    return whole


def frame_numbers(name: str, frame: Any) -> NDArray[Any]:
    """Left to itself, pandas would round large integers beside a column of floats."""
    types = set(frame.dtypes)
    if len(types) <= 1 and all(map(_is_plain, types)):
        return np.asarray(frame)
    columns = []
    for place, (_, column) in enumerate(frame.items()):
        if (gaps := _gaps(column)) is not None:
            raise ValueError(f"{name}[{gaps.argmax()}, {place}] is missing (NA); to forbid a pair, give inf")
        columns.append(present_values(column))
        if columns[-1].dtype.kind not in "biufO":
            raise TypeError(f"{name}[:, {place}] holds {column.dtype}, not real numbers")
    whole = np.empty(frame.shape, _type_for(columns), order="F")
    for place, column in enumerate(columns):
        whole[:, place] = column
    return whole


def present_values(column: Any) -> NDArray[Any]:
    """Those of a column with no gaps, in the type that it stores them in."""
    stored = getattr(column.dtype, "numpy_dtype", None)
    return np.asarray(column.to_numpy(stored) if stored is not None and stored.kind in "biuf" else column)


def _is_plain(dtype: object) -> bool:
    return isinstance(dtype, np.dtype) and not dtype.hasobject


def _gaps(column: Any) -> NDArray[np.bool_] | None:
    """None if there are none. A NaN among plain floats is none: it is refused later, as in any array."""
    if _is_plain(column.dtype) or getattr(column, "nlevels", 1) > 1:
        return None
    gaps = np.asarray(column.isna())
    return gaps if gaps.any() else None


def _type_for(columns: list[NDArray[Any]]) -> np.dtype[Any]:
    """One that holds all of them exactly, and makes no floats of integers alone."""
    kinds = {column.dtype.kind for column in columns}
    if not kinds <= set("biuf"):
        return np.dtype(object)
    common = np.result_type(*{column.dtype for column in columns})
    integers = [column for column in columns if column.dtype.kind != "f" and column.size]
    if common.kind == "f" and ("f" not in kinds or any(map(_is_beyond_floats, integers))):
        return np.dtype(object)
    return common


def _is_beyond_floats(integers: NDArray[Any]) -> bool:
    return max(-int(integers.min()), int(integers.max())) > WHOLE_FLOATS
