"""The keywords of each call. They go to the program's own flags as text, so both mean the same."""

import datetime
import numbers
from collections.abc import Iterator, Mapping
from typing import Any, TypedDict

from routesim import _core
from routesim._flags import REPEATED, Fitting, Method, Reading, Roads, Search, Spread, StudyFlags
from routesim._running import ProgressHandler


class Progress(TypedDict, total=False):
    """How a long call shows that it is alive."""

    quiet: bool
    on_progress: ProgressHandler | None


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


class StudyKeywords(StudyFlags, Progress, total=False):
    """Those of `study`; all but `threads` and the progress are keys of a study file."""

    replan: bool | None
    max_duration: float | None
    window_widening: float | None
    late_cost: float | None
    late_fee: float | None
    vehicles: Mapping[str, int] | None
    group_mean: Mapping[str, float] | None
    group_cv: Mapping[str, float] | None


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
    flags: list[tuple[str, str]] = []
    for name, value in among(keywords, kind).items():
        items = value if name in REPEATED and isinstance(value, list | tuple) else [value]
        flags += [(name, text) for item in items for text in _texts(item)]
    return flags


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
