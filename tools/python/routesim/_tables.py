"""Data frames and arrays as the library's readers take them."""

import csv
import datetime
import io
import math
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from routesim import _core
from routesim._flags import PathLike


class Frame(Protocol):
    """A data frame, of pandas or Polars."""

    @property
    def columns(self) -> Any:
        """Its headings."""


TableLike: TypeAlias = (
    Frame | Mapping[str, Iterable[Any]] | Iterable[Mapping[str, Any]] | np.ndarray | PathLike
)
MatrixLike: TypeAlias = Frame | ArrayLike | PathLike
MatrixSource: TypeAlias = tuple[_core.Table | _core.Array | Path, str]
_Columns: TypeAlias = list[tuple[Any, list[Any]]]


def is_path(value: object) -> bool:
    """Whether the value names a file."""
    return isinstance(value, str | os.PathLike)


def table_of(name: str, given: Any, index_heading: str = "") -> _core.Table | Path:
    """The table as CSV text, so that it is read as a file is. A path stays one.

    A frame's index counts as columns if it is named, or else if it holds text and
    `index_heading` gives it a name.
    """
    if is_path(given):
        return Path(given)
    return table_of_columns(name, columns_of(name, given, index_heading))


def columns_of(name: str, given: Any, index_heading: str) -> _Columns:
    """Each heading with its cells, those of the index first."""
    return _index_of(given, index_heading) + _columns_of(name, given)


def table_of_columns(name: str, columns: _Columns) -> _core.Table:
    """The columns as CSV text."""
    if len({len(cells) for _, cells in columns}) > 1:
        lengths = ", ".join(f'"{heading}" has {len(cells)}' for heading, cells in columns)
        raise _core.InputError(f"{name}: the columns must have as many values each, but {lengths}")
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(text_of(heading) for heading, _ in columns)
    writer.writerows(zip(*(_texts(name, *column) for column in columns), strict=True))
    return _core.Table(name, text.getvalue())


def matrix_of(name: str, given: Any, unit: str | None) -> MatrixSource | None:
    """A matrix with its unit: as numbers where it holds nothing else, and otherwise as a table."""
    if given is None:
        return None
    if is_path(given):
        return Path(given), unit or ""
    is_frame = hasattr(given, "columns")
    try:
        cells = np.asarray(given)
        if is_frame and not _is_square_of_numbers(given, cells):
            return table_of(name, given, "from"), unit or ""
        if cells.dtype.kind == "m":
            cells, unit = cells / np.timedelta64(1, "s"), "s"
        cells = np.ascontiguousarray(cells, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise _core.InputError(f"{name}: this is no matrix of numbers: {error}") from None
    if cells.ndim != 2:
        raise _core.InputError(f"{name}: the shape is {cells.shape}; it must have two dimensions")
    if np.ma.is_masked(given):
        cells = np.where(np.ma.getmaskarray(given), np.inf, cells)
    rows, columns = (_labels(getattr(given, side, None)) for side in ("index", "columns"))
    if rows != columns and getattr(getattr(given, "index", None), "step", None) == 1:
        rows = []  # the index that a frame has by default
    return _core.Array(cells, rows if is_frame else [], columns), unit or ""


def text_of(value: Any) -> str:
    """A value as a spreadsheet would show it in full. Raises TypeError for one that has no text."""
    if isinstance(value, str):
        return value
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = value.astype(f"{value.dtype.char}8[us]").item()
    elif isinstance(value, np.floating):
        value = float(str(value))  # so that a float32's 0.1 stays 0.1
    elif isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(value).removesuffix(".0")
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime.timedelta):
        return _span(value.total_seconds())
    if isinstance(value, list | tuple | set) and all(isinstance(item, str | int) for item in value):
        return ";".join(sorted(map(str, value)) if isinstance(value, set) else map(str, value))
    if isinstance(value, Iterable) or hasattr(value, "ppf"):
        raise TypeError(type(value).__name__)
    return str(value)


def _span(seconds: float) -> str:
    minutes, rest = divmod(abs(seconds), 60)
    clock = f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{rest:09.6f}".rstrip("0").removesuffix(".")
    return f"-{clock}" if seconds < 0 else clock


def _texts(name: str, heading: Any, cells: list[Any]) -> list[str]:
    texts: list[str] = []
    try:
        for cell in cells:
            texts.append(text_of(cell))
    except TypeError as kind:
        raise _core.InputError(
            f'{name}:{len(texts) + 2}: "{heading}" is a {kind}; a cell must be a number, a time, '
            "text or a list of names. Give distributions and observed times as `service`"
        ) from None
    return texts


def _columns_of(name: str, given: Any) -> _Columns:
    try:
        if isinstance(given, np.ndarray) and given.dtype.names:
            return [(heading, list(given[heading])) for heading in given.dtype.names]
        if hasattr(given, "items"):
            return [(heading, _cells(cells)) for heading, cells in given.items()]
        if hasattr(given, "columns"):
            return [(heading, list(given[heading])) for heading in given.columns]
        rows = list(given)
        headings = dict.fromkeys(heading for row in rows for heading in row.keys())  # noqa: SIM118
        return [(heading, [row.get(heading) for row in rows]) for heading in headings]
    except (AttributeError, TypeError):
        raise _core.InputError(
            f"{name}: this {type(given).__name__} is no table; give a data frame, a dict of "
            "columns, a list of dicts or a path"
        ) from None


def _cells(column: Any) -> list[Any]:
    if isinstance(column, str):
        raise TypeError
    is_short_float = getattr(column, "dtype", None) == np.float32
    return list(np.asarray(column) if is_short_float else column)


def _index_of(given: Any, heading: str) -> _Columns:
    index = getattr(given, "index", None)
    if index is None or not hasattr(index, "names"):
        return []
    taken = {str(column).casefold() for column in getattr(given, "columns", [])}
    if index.names == [None] and index.inferred_type == "string" and heading not in taken | {""}:
        return [(heading, list(index))]
    return [
        (name, list(index.get_level_values(level)))
        for level, name in enumerate(index.names)
        if name is not None and str(name).casefold() not in taken
    ]


def _labels(axis: Any) -> list[str]:
    return [] if axis is None or callable(axis) else [text_of(label) for label in axis]


def _is_square_of_numbers(frame: Any, cells: np.ndarray) -> bool:
    has_levels = getattr(getattr(frame, "index", None), "nlevels", 1) > 1
    return cells.dtype.kind in "fium" and cells.shape[0] == cells.shape[1] and not has_levels
