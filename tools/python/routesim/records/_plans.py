"""The parts of what `solve`, `evaluate` and `check` give."""

from routesim._record import Record
from routesim.records._common import Chance, Estimate, Histogram, Sentence, Target


class Quantiles(Record):
    """The values below which 5%, 50%… of days fall."""

    p5: float
    p50: float
    p90: float
    p95: float
    p99: float


class Spread(Estimate):
    """An estimate, and how its quantity varies from day to day, which needs a simulation."""

    std_dev: float | None
    min: float | None
    max: float | None
    quantiles: Quantiles | None
    worst_5_percent_mean: float | None
    histogram: Histogram | None


class Visit(Record):
    """A call at a customer. `arrival` and `waiting` are with mean times."""

    stop: str
    arrival: float
    waiting: float
    arrival_quantiles: Quantiles
    risk_share: float
    late: Chance | None
    promise: list[float] | None


class Pause(Record):
    """A reload at `depot`, or the break `break_`, after `before` visits."""

    before: int
    start: float
    duration: float
    waiting: float
    depot: str | None
    travel: float | None
    break_: str | None
    windows: list[list[float | None]] | None
    late: Chance | bool | None


class WeakestStop(Record):
    """The customer of a route who is least often reached in time."""

    stop: str
    on_time: Chance


class BindingWindow(Record):
    """The window that holds a route back more than its limit does."""

    stop: str
    slack: float
    extension_needed: float | None
    extends_all: bool


class OtherCauses(Record):
    """The shares of the time lost on late days that are not any one stop's."""

    driving: float
    waiting: float
    shared_factors: float


class Route(Record):
    """One vehicle's day. Plain numbers are with mean times."""

    vehicle_type: str
    stops: list[str]
    departure: float
    arrivals: list[float]
    streets: list[list[float]] | None
    load: list[float]
    distance: float | None
    travel: float
    service: float
    waiting: float
    limit: float | None
    slack: float | None
    cost: Estimate
    duration: Spread
    overtime: Estimate
    on_time: Chance
    risk_share: float
    limit_needed: float | None
    pauses: list[Pause] | None
    weakest_stop: WeakestStop | None
    binding_window: BindingWindow | None
    other_causes: OtherCauses | None
    visits: list[Visit] | None


class Difference(Record):
    """One plan less another, measured on the same days."""

    cost: Estimate
    on_time: Estimate


class Headroom(Record):
    """The factor on all means, or on all CVs, at which the plan just meets `target`."""

    target: Target
    mean_scale: float | None
    cv_scale: float | None


class Conclusion(Record):
    """What a plan's figures come to."""

    verdict: str
    standing: str
    sentences: list[Sentence]


class Plan(Record):
    """A plan with its figures. `on_time` is the chance that every route is, on the same day."""

    rank: int | None
    source: str | None
    meets_target: bool
    violations: list[str]
    unserved: list[str]
    cost: Spread
    on_time: Chance
    duration: Spread
    overtime: Estimate
    late_routes: list[float]
    late_customers: Estimate
    lost_prizes: float
    versus_first: Difference
    tied_with: list[int]
    beaten_by: list[int]
    route_goal: float
    headroom: Headroom | None
    conclusion: Conclusion
    routes: list[Route]


class Run(Record):
    """All that varies between equal runs. `cancelled` is true after Ctrl-C."""

    seconds: float
    iterations: int
    cancelled: bool


class ReplayedVisit(Record):
    """A call at a customer on one day."""

    stop: str
    travel: float
    arrival: float
    waiting: float
    setup: float
    service: float
    late: bool


class ReplayedRoute(Record):
    """A route on one day."""

    duration: float
    on_time: bool
    cost: float
    visits: list[ReplayedVisit]
    pauses: list[Pause] | None


class Replay(Record):
    """One of the simulated days, stop by stop."""

    day: int
    routes: list[ReplayedRoute]


class CheckedPlan(Record):
    """A plan on a day when every service takes its mean."""

    routes: int
    cost: float
    routes_late: int
    violations: list[str]
