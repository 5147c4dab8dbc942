"""What `solve` and `evaluate` give."""

import functools
import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from routesim import _core, _frames, _keys, _optional, _plots, records
from routesim._days import Outcomes
from routesim._documents import Report
from routesim._flags import PathLike
from routesim._model import Model
from routesim._running import run

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


@dataclass(frozen=True)
class Computed:
    """The library's result, with what it takes to make its days again."""

    figures: _core.Result
    problem: _core.Problem
    model: Model

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpacked, (self.figures.pack(), self.problem, self.model)


def _unpacked(figures: bytes, problem: _core.Problem, model: Model) -> Computed:
    source = model.applied_to(_core.Session(), problem)
    return Computed(_core.Result.unpack(problem, source, figures), problem, model)


class Result(Report, _keys.Result):
    """Ranked plans with their figures. `plans[0]` is the best, and has rank 1."""

    def __init__(self, source: Computed | str) -> None:
        self._source = source

    @functools.cached_property
    def _text(self) -> str:  # type: ignore[override]
        return self._source if isinstance(self._source, str) else self._source.figures.json()

    @functools.cached_property
    def _summary(self) -> str:  # type: ignore[override]
        return "" if isinstance(self._source, str) else self._source.figures.summary()

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self._source,)

    def write(
        self,
        path: PathLike,
        *,
        keep_samples: bool = False,
        keep_days: bool = False,
        sheet_columns: str | Sequence[str] = "",
    ) -> None:
        """Write any kind of file that the program's `--output` does, whole or not at all.

        `keep_samples` adds each day's route durations to a .h5 file, and `keep_days` the first plan's
        outcomes. `sheet_columns` are the headings that the drivers' sheets print. A stored result can
        be written as .json or .html only.
        """
        if not isinstance(sheet_columns, str):
            sheet_columns = ",".join(heading.replace(",", " ") for heading in sheet_columns)
        options = (keep_samples, keep_days, sheet_columns)
        if isinstance(self._source, str) and not any(options):
            _core.write_document(self._text, Path(path))
        else:
            figures = self._figures()
            run(lambda session: figures.write(session, Path(path), *options))

    def samples(self, rank: int = 1) -> NDArray[np.float32]:
        """The routes' durations on the very days that were simulated: days × routes."""
        self._plan(rank)
        return self._figures().samples(rank)

    def outcomes(self, rank: int = 1, days: slice = slice(None)) -> Outcomes:
        """What happened on each of the days that the figures come from, or on a slice of them."""
        self._plan(rank)
        first, end, step = days.indices(self.replications)
        if step != 1:
            raise _core.InputError(f"`days` has a step of {step}; the days must follow one another")
        return Outcomes._of(*_core.outcomes(self._figures(), rank, first, max(0, end - first)))

    def replay(self, day: int) -> records.Replay:
        """The first plan on one of the simulated days, counted from 1."""
        return records.Replay(json.loads(self._figures().replay(day))["replay"])

    def plans_frame(self) -> "DataFrame":
        """A row for each plan."""
        return self._frame(_frames.plan_rows, None)

    def routes_frame(self, rank: int | None = 1) -> "DataFrame":
        """A row for each route of a plan, or with None of every plan."""
        return self._frame(_frames.route_rows, rank)

    def visits_frame(self, rank: int | None = 1) -> "DataFrame":
        """A row for each visit, break and reload in a plan, or with None in every plan."""
        return self._frame(_frames.visit_rows, rank)

    def plot_map(self, rank: int = 1, ax: "Axes | None" = None) -> "Axes":
        """Draw a plan's routes."""
        return _plots.draw_map(self.problem, self._plan(rank), ax)

    def plot_durations(self, rank: int = 1, ax: "Axes | None" = None) -> "Axes":
        """Draw each route's duration against its limit."""
        return _plots.draw_durations(self.problem, self._plan(rank), ax)

    def plot_frontier(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the plans' costs against their chances; most telling after frontier=True."""
        return _plots.draw_frontier(self.plans, self.target.reliability, ax)

    def _plan(self, rank: int) -> records.Plan:
        if rank not in range(1, len(self.plans) + 1):
            raise _core.InputError(f"`rank` is {rank}; it must be from 1 to {len(self.plans)}")
        return self.plans[rank - 1]

    def _frame(
        self,
        rows_of: Callable[[records.Problem, records.Plan], Iterator[dict[str, Any]]],
        rank: int | None,
    ) -> "DataFrame":
        plans = self.plans if rank is None else [self._plan(rank)]
        return _optional.frame_of([row for plan in plans for row in rows_of(self.problem, plan)])

    def _figures(self) -> _core.Result:
        if isinstance(self._source, str):
            raise _core.InputError(
                "a stored result cannot make its days again; give it to evaluate() as a plan"
            )
        return self._source.figures
