"""SciPy's distributions and arrays of observed times as service times."""

import math
import warnings
from collections.abc import Mapping
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from routesim import _core
from routesim._running import warn
from routesim._tables import text_of


class Distribution(Protocol):
    """A frozen distribution of scipy.stats."""

    def support(self) -> Any:
        """Its least and greatest value."""


ServiceTime: TypeAlias = Distribution | ArrayLike
ServiceLike: TypeAlias = ServiceTime | Mapping[Any, ServiceTime]

# Whose it is, its family, that family's numbers, and a shift.
Service: TypeAlias = tuple[str | None, str, list[float], float]

# The normal scores at which any other continuous family's quantiles are tabulated. The library
# takes them to be evenly spaced and symmetric, the first number being the greatest.
_SCORES = np.linspace(-8, 8, 4001)
_MOST_POINTS = 1000


def services_of(given: Any) -> list[Service]:
    """One service time for all stops, or one for each of some stops and groups."""
    if given is None:
        return []
    holds_objects = hasattr(given, "items") and getattr(given, "dtype", None) == np.dtype(object)
    has_names = getattr(getattr(given, "index", None), "inferred_type", "") == "string"
    if isinstance(given, Mapping) or holds_objects or has_names:
        return [_service(text_of(key), value) for key, value in given.items()]
    return [_service(None, given)]


def _service(owner: str | None, given: Any) -> Service:
    where = "`service`" if owner is None else f'`service` of "{owner}"'
    try:
        if hasattr(given, "support"):
            return owner, *_from_scipy(where, given)
        times = np.asarray(given)
        if times.dtype.kind not in "fiu" or times.ndim > 1:
            raise ValueError("give a frozen scipy.stats distribution, or a list of plain numbers")
        return owner, "empirical", times.astype(float).ravel().tolist(), 0
    except (TypeError, ValueError) as error:
        raise _core.InputError(f"{where}: {error}") from None


def _from_scipy(where: str, frozen: Any) -> tuple[str, list[float], float]:
    if callable(frozen):
        raise TypeError("freeze the distribution, as in scipy.stats.gamma(2, scale=3)")
    low, high = frozen.support()
    if np.ndim(low) > 0 or math.isnan(low):
        raise ValueError("the distribution's parameters must be single, possible numbers")
    name = frozen.dist.name if hasattr(frozen, "dist") else ""
    if name == "norm" or type(frozen).__name__ in ("Normal", "StandardNormal"):
        if frozen.cdf(0) > 0.001:
            warn(f"{where}: {frozen.cdf(0):.1%} of the normal lies below 0, and is cut off")
        deviation = frozen.std() if name else frozen.standard_deviation()
        return "normal", [frozen.mean(), deviation], 0
    if low < 0:
        raise ValueError(f"the distribution reaches down to {low:g}; a time must be 0 or more")
    if not math.isfinite(frozen.mean()):
        raise ValueError("the distribution has no finite mean")
    if known := _known_family(name, frozen, low, high):
        return known
    if _is_discrete(frozen):
        return "points", _points(frozen, low, high), 0
    return "custom", [float(_SCORES[-1]), *_table(frozen).tolist()], 0


def _is_discrete(frozen: Any) -> bool:
    """By its class, since SciPy's newer continuous variables have a `pmf` that may never return."""
    return any("discrete" in kind.__name__.lower() for kind in type(frozen).__mro__)


def _inverse(rising: Any, goals: NDArray[np.float64], frozen: Any) -> NDArray[np.float64]:
    """Where a rising function reaches each goal, by bisection over the distribution's support."""
    least, most = frozen.support()
    low, high = np.full_like(goals, least), np.full_like(goals, min(most, 1e12))
    for _ in range(100):
        middle = (low + high) / 2
        is_short = rising(middle) < goals
        low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
    return high


def _quantiles(frozen: Any, lower: NDArray[np.float64], upper: NDArray[np.float64]) -> Any:
    if hasattr(frozen, "ppf"):
        return frozen.ppf(lower), frozen.isf(upper)
    try:
        return frozen.icdf(lower), frozen.iccdf(upper)
    except TypeError:  # SciPy 1.17 fails so far out in the tail of a family that has only `icdf`
        above = _inverse(lambda x: -frozen.ccdf(x), -upper, frozen)
        return _inverse(frozen.cdf, lower, frozen), above


def _table(frozen: Any) -> NDArray[np.float64]:
    """SciPy's far quantiles can be wild. One counts only if the tail beyond it is about right."""
    tails = np.array([math.erfc(abs(score) / math.sqrt(2)) / 2 for score in _SCORES])
    survival = frozen.sf if hasattr(frozen, "sf") else frozen.ccdf
    with warnings.catch_warnings(action="ignore"):
        below, above = _quantiles(frozen, tails[_SCORES < 0], tails[_SCORES >= 0])
        found = np.concatenate([frozen.cdf(below), survival(above)])
    is_sound = np.isclose(found, tails, rtol=0.01, atol=0)
    values = np.interp(_SCORES, _SCORES[is_sound], np.concatenate([below, above])[is_sound])
    return np.maximum.accumulate(values)


def _known_family(
    name: str, frozen: Any, low: float, high: float
) -> tuple[str, list[float], float] | None:
    """The library's own family, which needs no table."""
    if not name:
        return None
    names = [*(frozen.dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = {"scale": 1, **dict(zip(names, frozen.args, strict=False)), **frozen.kwds}
    shape, scale = given.get(names[0], 0), given["scale"]
    return {
        "lognorm": ("lognormal", [math.log(scale), shape], low),
        "gamma": ("gamma", [shape, scale], low),
        "erlang": ("gamma", [shape, scale], low),
        "fisk": ("log-logistic", [shape, scale], low),
        "weibull_min": ("weibull", [shape, scale], low),
        "expon": ("exponential", [scale], low),
        "uniform": ("uniform", [low, high], 0),
        "triang": ("triangular", [low, low + shape * scale, high], 0),
    }.get(name)


def _points(frozen: Any, low: float, high: float) -> list[float]:
    """Each value of a discrete distribution, followed by its probability."""
    listed = getattr(getattr(frozen, "dist", frozen), "xk", None)
    if listed is not None:
        values, chances = listed - listed[0] + low, getattr(frozen, "dist", frozen).pk
    else:
        values = np.arange(low, min(high, low + _MOST_POINTS - 1) + 1)
        chances = frozen.pmf(values)
        if chances.sum() < 1 - 1e-9:
            raise ValueError(
                f"the distribution takes over {_MOST_POINTS:,} values; give samples of it"
            )
    pairs = zip(values.tolist(), chances.tolist(), strict=True)
    return [number for pair in pairs if pair[1] > 1e-13 for number in pair]
