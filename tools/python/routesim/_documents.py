"""What `check`, `fit` and `study` give, and what they share with a result."""

import functools
import html
import itertools
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from routesim import _core, _keys, _optional, _plots
from routesim._flags import PathLike

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


class Document(_keys.Document):
    """A whole JSON document. Printed, it gives the program's summary."""

    def __init__(self, text: str, summary: str = "") -> None:
        self._text = text
        self._summary = summary

    @functools.cached_property
    def _data(self) -> dict[str, Any]:  # type: ignore[override]
        return dict(json.loads(self._text))

    def to_json(self) -> str:
        """What the program prints with --json."""
        return self._text

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._text, self._summary)

    def __str__(self) -> str:
        return self._summary.rstrip() or repr(self)

    def __repr__(self) -> str:
        return f"<routesim.{type(self).__name__}>"

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(str(self))


class Report(Document, _keys.Report):
    """A document that has a page, which a notebook shows."""

    def to_html(self) -> str:
        """The report: one page that needs no other file and no network."""
        return _core.page_of(self._text)

    def _repr_html_(self) -> str:
        return (
            '<iframe sandbox="allow-scripts allow-downloads allow-modals" title="routesim report" '
            f'style="width:100%;height:48rem;border:0" srcdoc="{html.escape(self.to_html())}">'
            "</iframe>"
        )


class Check(Document, _keys.Check):
    """What was understood of a problem, and of a plan."""


class Fit(Report, _keys.Fit):
    """A model fitted to a log. Give it to another call as `model`."""

    def write(self, path: PathLike) -> None:
        """Write .toml, .json, .html or a .csv of traffic, as the extension says."""
        _core.write_fit(self._text, self.model_file, self.traffic_file, Path(path))


class Study(Report, _keys.Study):
    """Plans scored over a grid of assumptions."""

    def __init__(self, source: _core.Study | str) -> None:
        self._native = None if isinstance(source, str) else source
        if isinstance(source, str):
            super().__init__(source)
        else:
            super().__init__(source.json(), source.summary())

    def __reduce__(self) -> tuple[Any, ...]:
        return Study, (self._native or self._text,)

    def write(self, path: PathLike) -> None:
        """Write .h5, .csv, .json or .html, whole or not at all; a stored study, the last two."""
        if self._native:
            self._native.write(Path(path))
        else:
            _core.write_document(self._text, Path(path))

    def frame(self) -> "DataFrame":
        """A row for each scenario and plan, with the columns of the CSV."""
        return _optional.frame_of(self._rows())

    def plot(self, figure: str = "cost", x: str | None = None, ax: "Axes | None" = None) -> "Axes":
        """Draw a figure against the swept key `x`, by default the last, a line for each plan and
        each value of the other keys.
        """
        return _plots.draw_study(self._rows(), [axis.name for axis in self.axes], figure, x, ax)

    def _rows(self) -> list[dict[str, Any]]:
        names = [axis.name for axis in self.axes]
        errors = {entry.scenario: entry.error for entry in self.errors}
        scenarios = enumerate(itertools.product(*(axis.values for axis in self.axes)), 1)
        return [
            {
                "scenario": number,
                **dict(zip(names, values, strict=True)),
                "plan": plan,
                **{name: column[row] for name, column in self.figures.items()},
                "error": errors.get(number),
            }
            for row, ((number, values), plan) in enumerate(itertools.product(scenarios, self.plans))
        ]
