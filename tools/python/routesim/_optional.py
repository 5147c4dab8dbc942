"""pandas and matplotlib, which are imported only when they are needed."""

import importlib
import math
from typing import TYPE_CHECKING, Any, cast

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_TEXT_COLUMNS = ("error", "source")


def _module(name: str, purpose: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        package = name.partition(".")[0]
        raise ImportError(f"{purpose} need {package}: pip install {package}") from error


def frame_of(rows: list[dict[str, Any]]) -> "DataFrame":
    """A missing figure is NaN, so that a column of figures is one of numbers even if all are."""
    filled = [
        {k: math.nan if v is None and k not in _TEXT_COLUMNS else v for k, v in row.items()}
        for row in rows
    ]
    return cast("DataFrame", _module("pandas", "data frames").DataFrame(filled))


def axes_or_new(ax: "Axes | None", height: float = 4.8) -> "Axes":
    """Those given, or a new figure's."""
    if ax is not None:
        return ax
    pyplot = _module("matplotlib.pyplot", "plots")
    return cast("Axes", pyplot.subplots(figsize=(7.2, height), layout="constrained")[1])
