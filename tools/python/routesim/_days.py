"""A caller's own days, and what happened on each day of a result."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from routesim import _core
from routesim._tables import TableLike, columns_of, is_path, table_of_columns, text_of


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Every day of a plan. Each array has a row for each day.

    The `route_` arrays have a column for each route. `arrival` and `lateness` have one for each of
    `stops`. `times` is all that was drawn, with a column for each of `columns`; the first are the
    service times of `stops`. Given as `days`, this gives the same days again.
    """

    stops: list[str]
    columns: list[str]
    cost: NDArray[np.float64]
    on_time: NDArray[np.bool_]
    route_cost: NDArray[np.float64]
    route_duration: NDArray[np.float64]
    route_on_time: NDArray[np.bool_]
    arrival: NDArray[np.float64]
    lateness: NDArray[np.float64]
    times: NDArray[np.float32]

    @classmethod
    def _of(cls, stops: list[str], columns: list[str], flat: Mapping[str, Any]) -> Self:
        days = len(flat["cost"])
        arrays = {}
        for name, cells in flat.items():
            typed = cells.view(np.bool_) if name.endswith("on_time") else cells
            is_table = name not in ("cost", "on_time")
            arrays[name] = typed.reshape(days, len(cells) // max(days, 1)) if is_table else typed
        return cls(stops, columns, **arrays)


DaysLike: TypeAlias = TableLike | ArrayLike | Outcomes
_LABELS = ("date", "day")
_STOP_COLUMNS = {"stop", "stop_id", "id", "customer", "customer_id"}


@dataclass(frozen=True, eq=False)
class Days:
    """Days as plain values, which can be pickled: a path, an array with its headings, or a table."""

    source: Path | tuple[list[str], NDArray[np.float32]] | list[tuple[Any, list[Any]]]

    @classmethod
    def of(cls, given: Any) -> Self:
        """From a call's argument."""
        if is_path(given):
            return cls(Path(given).absolute())
        if isinstance(given, Outcomes):
            return cls((given.columns, given.times))
        if isinstance(given, Mapping) or hasattr(given, "columns"):
            return cls(_numbers_by_heading(given) or columns_of("days", given, ""))
        if getattr(getattr(given, "dtype", None), "names", None) or _has_rows_by_name(given):
            return cls(columns_of("days", given, ""))
        try:
            cells = np.array(given, dtype=np.float32, order="C")
        except (TypeError, ValueError) as error:
            raise _core.InputError(f"days: this is no table of numbers: {error}") from None
        if cells.ndim != 2 or getattr(getattr(given, "dtype", None), "kind", "") == "m":
            raise _core.InputError(
                f"days: the shape is {cells.shape}; it must have a row of plain numbers for each day"
            )
        if np.ma.is_masked(given):
            cells[np.ma.getmaskarray(given)] = np.nan
        return cls(([], cells))

    def applied_to(self, session: _core.Session, problem: _core.Problem) -> _core.Days:
        """Checked against that problem's stops."""
        if isinstance(self.source, tuple):
            return _core.days_of_array(session, problem, *self.source)
        if isinstance(self.source, Path):
            return _core.days_of_table(session, problem, self.source)
        return _core.days_of_table(session, problem, table_of_columns("days", self.source))


def _has_rows_by_name(given: Any) -> bool:
    return isinstance(given, list | tuple) and any(isinstance(row, Mapping) for row in given[:1])


def _numbers_by_heading(table: Any) -> tuple[list[str], NDArray[np.float32]] | None:
    """Nothing for a table that has to be read as text, such as a log."""
    keys = [key for key in getattr(table, "columns", table) if str(key).lower() not in _LABELS]
    columns = [np.asarray(table[key]) for key in keys]
    if (
        not keys
        or _STOP_COLUMNS & {str(key).lower().replace(" ", "_") for key in keys}
        or any(cells.dtype.kind not in "fiu" or cells.ndim != 1 for cells in columns)
        or len({len(cells) for cells in columns}) > 1
    ):
        return None
    cells = np.stack(columns, axis=1, dtype=np.float32, casting="unsafe")
    return [text_of(key) for key in keys], np.ascontiguousarray(cells)
