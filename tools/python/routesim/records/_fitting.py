"""The parts of what `fit` gives."""

from routesim._record import Record
from routesim.records._common import Chance, Estimate, Histogram


class FamilyFit(Record):
    """One family, fitted by maximum likelihood."""

    family: str
    parameters: dict[str, float]
    mean: float
    cv: float | None
    log_likelihood: float
    aic: float
    ks_distance: float
    tail_quantiles: list[float]
    shares: list[float]
    survival: list[float]


class Group(Record):
    """The observations of a group, or of all where `name` is None, and their fits by AIC."""

    name: str | None
    count: int
    zeros: int
    mean: float
    cv: float
    max: float
    pooled: bool
    chosen: str | None
    fits: list[FamilyFit]
    tail_quantiles: list[float] | None
    histogram: Histogram | None
    tail: list[list[float]] | None


class FittedMean(Record):
    """What the model says of a group or a customer: a mean of base + rate × the order's size."""

    name: str | None
    count: int
    observed: float
    base: float
    rate: float
    cv: float
    group: str | None


class Factor(Record):
    """How long a driver's or a vehicle's stops take, over the usual."""

    name: str
    count: int
    factor: Estimate


class Shared(Record):
    """What stops share. A CV is None where the log cannot show it."""

    mean: Estimate
    own_cv: Estimate
    route_cv: Estimate | None
    driver_cv: Estimate | None
    day_cv: Estimate | None
    drivers: list[Factor]
    vehicles: list[Factor]


class Uncertainty(Record):
    """The CVs of further factors that stand for the error of the fit."""

    mean_cv: float
    route_cv: float


class Travel(Record):
    """How fast and how variable driving is, against a problem's travel times."""

    trips: int
    left_out: int
    speed_factor: Estimate
    travel_cv: Estimate


class Band(Record):
    """How often routes of some length stayed within each predicted limit."""

    least_stops: int
    most_stops: int
    routes: int
    within: list[Chance]


class BackTest(Record):
    """How well held-out routes, or a tested model's, were predicted."""

    model: str | None
    held_out: str | None
    has_routes: bool
    fails: bool
    mean_ratio: Estimate
    levels: list[float]
    bands: list[Band]
