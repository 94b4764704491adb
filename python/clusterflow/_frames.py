"""Writes a pandas table as the text that the library's reader takes for a data frame. That reader judges it."""

import csv
import io
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ._pandas import WHOLE_FLOATS, present_values

# Beside a cell of text with a decimal comma, the reader would take this point to set off thousands.
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def frame_text(frame: Any, *, is_matrix: bool = False) -> bytes:
    """A CSV whose first column has the labels. In a list, each named level of the index is a column too."""
    index = frame.index
    titles = [cell_text(title) if is_matrix else _title(title) for title in frame.columns]
    columns = [_cells(column) for _, column in frame.items()]
    corner = ""
    for level, name in enumerate(index.names):
        if name is None or (_title(name) in titles and not is_matrix):
            continue
        if index.nlevels == 1:
            corner = _title(name)
        elif not is_matrix:
            titles.append(_title(name))
            columns.append(_cells(index.get_level_values(level)))

    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(re.sub("[\r\n]", " ", title) for title in [corner, *titles])
    writer.writerows(zip(_cells(index.to_flat_index()), *columns, strict=True))
    return text.getvalue().encode()


def series_as_frame(series: Any, title: str) -> Any:
    """What has no name gets the usual one: the values this title, and an index of pairs `from` and `to`."""
    frame = series.to_frame(title if series.name is None else series.name)
    return frame.rename_axis(["from", "to"]) if list(frame.index.names) == [None, None] else frame


def cell_text(value: object) -> str:
    """A number loses no digit. A whole float is written as an integer, since it may well be the name of a node."""
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, float | np.floating):
        if value.is_integer() and abs(float(value)) <= WHOLE_FLOATS:
            return str(int(value))
        return _unmistakable(float.__repr__(value) if isinstance(value, float) else str(value))
    if isinstance(value, Decimal):
        return _unmistakable(str(value))
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        # Python refuses to print an integer of thousands of digits, but not a Decimal.
        above, below = Decimal(int(value.numerator)), Decimal(int(value.denominator))
        return str(above) if below == 1 else f"{above}/{below}"
    if isinstance(value, tuple):
        return f"({', '.join(map(cell_text, value))})"
    return str(value)


def _unmistakable(numeral: str) -> str:
    return numeral + "0" if numeral[-4:-3] == "." and _LIKE_THOUSANDS.fullmatch(numeral) else numeral


def _title(label: object) -> str:
    return " ".join(map(cell_text, label)).strip() if isinstance(label, tuple) else cell_text(label)


def _cells(column: Any) -> list[Any]:
    """Strings, and integers that print as they should. NA is an empty cell."""
    is_present = ~np.asarray(column.isna())
    if is_present.all():
        return _filled_cells(column)
    cells = np.full(len(column), "", object)
    cells[is_present] = _filled_cells(column[is_present])
    return list(cells)


def _filled_cells(column: Any) -> list[Any]:
    values = present_values(column)
    if values.dtype.kind in "iu":
        return list(values.tolist())
    if values.dtype.kind == "f":
        # A narrower float has a shorter decimal of its own.
        return list(map(cell_text, values.tolist() if values.dtype == float else values))
    return [value if type(value) is str else cell_text(value) for value in column.tolist()]
