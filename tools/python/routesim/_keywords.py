"""The keywords of each call. They go to the program's own flags as text, so both mean the same."""

import datetime
import numbers
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict

from routesim import _core
from routesim._running import ProgressHandler

PathLike: TypeAlias = str | os.PathLike[str]
Time: TypeAlias = float | str | datetime.timedelta
TimeUnit: TypeAlias = Literal["s", "min", "h"]


class Progress(TypedDict, total=False):
    """How a long call shows that it is alive."""

    quiet: bool
    on_progress: ProgressHandler | None


class Roads(TypedDict, total=False):
    """Where the stops are, and how far apart."""

    time_unit: TimeUnit | None
    speed: float | None
    depot: Sequence[float] | None
    osrm: str | Mapping[str, str] | None
    osrm_timeout: float | None


class Reading(Roads, total=False):
    """How a problem is read."""

    round: Literal["none", "nearest", "down", "up", "dimacs", "exact"] | None
    max_duration: Time | None
    ignore: Literal["time-windows"] | None


class Spread(TypedDict, total=False):
    """These override the model, which overrides the problem."""

    family: str | None
    cv: float | None
    mean_service: Time | None
    mean_scale: float | None
    route_cv: float | None
    day_cv: float | None
    travel_cv: float | None


class Simulation(TypedDict, total=False):
    """The target, and the days that are simulated."""

    reliability: float | None
    route_reliability: float | None
    stop_reliability: float | None
    replications: int | None
    seed: int | None
    threads: int | None


class Run(Simulation, total=False):
    """What `evaluate` and `solve` share."""

    precision: float | None
    no_explain: bool


class Method(Run, total=False):
    """How `evaluate` works."""

    method: Literal["simulate", "exact"] | None
    departure: Literal["planned", "best", "earliest"] | None


class Budget(TypedDict, total=False):
    """How each search works, and for how long."""

    algorithm: Literal["auto", "sr-gcws", "cws"] | None
    time_limit: float | None
    iterations: int | None
    departure: Literal["best", "earliest"] | None


class Search(Run, Budget, total=False):
    """How `solve` works."""

    top: int | None
    frontier: bool
    beta_min: float | None
    beta_max: float | None


class Fitting(TypedDict, total=False):
    """How a log is read and fitted."""

    column: str | None
    by: str | None
    by_kind: Literal["groups", "stops"] | None
    date_column: str | None
    driver_column: str | None
    vehicle_column: str | None
    route_column: str | None
    stop_column: str | None
    size_column: str | None
    family: str | None
    min_observations: int | None
    spread_only: bool
    plain: bool


class ReadKeywords(Reading, Progress):
    """Those of `read` and `Problem`."""


class CheckKeywords(ReadKeywords, Spread):
    """Those of `check`."""


class EvaluateKeywords(CheckKeywords, Method):
    """Those of `evaluate`."""


class SolveKeywords(CheckKeywords, Search):
    """Those of `solve`."""


class FitKeywords(Fitting, Roads, Progress):
    """Those of `fit`."""


class StudyKeywords(Spread, Simulation, Budget, Progress, total=False):
    """Those of `study`; all but `threads` and the progress are keys of a study file."""

    replan: bool | None
    max_duration: float | None
    window_widening: float | None
    vehicles: Mapping[str, int] | None


def require_known(keywords: Mapping[str, object], kind: type, *others: str) -> None:
    """Raise InputError for a keyword that is neither one of `kind` nor among the others."""
    for name in keywords:
        if name not in kind.__annotations__:
            raise _core.InputError(_core.unknown_keyword(name, [*kind.__annotations__, *others]))


def among(keywords: Mapping[str, object], kind: type) -> dict[str, Any]:
    """Those of `kind` that are given."""
    return {
        name: value
        for name, value in keywords.items()
        if name in kind.__annotations__ and value is not None
    }


def as_flags(keywords: Mapping[str, object], kind: type) -> list[tuple[str, str]]:
    """Those of `kind` that are given, each with the text that its flag would get."""
    return [(name, text) for name, value in among(keywords, kind).items() for text in _texts(value)]


def _texts(value: Any) -> Iterator[str]:
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        value = value.tolist()
    if isinstance(value, Mapping):
        yield from (f"{key}={item}" for key, item in value.items())
    elif isinstance(value, list | tuple):
        yield ",".join(text for item in value for text in _texts(item))
    elif isinstance(value, datetime.timedelta):
        yield f"{value.total_seconds()!r}s"
    elif isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        yield repr(float(value))
    else:
        yield str(value)
