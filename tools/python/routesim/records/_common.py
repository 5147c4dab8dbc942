"""What several kinds of result have."""

from routesim._record import Record


class Estimate(Record):
    """A mean with its interval. `exact` is there where it was worked out."""

    mean: float
    std_error: float
    low: float
    high: float
    exact: float | None


class Chance(Record):
    """A probability with its interval. `plain_fit` is what it would be if a fit had no error."""

    probability: float
    low: float
    high: float
    exact: float | None
    exact_error: float | None
    plain_fit: float | None
    with_windows: float | None


class Histogram(Record):
    """The share of days, or of observations, in each of a row of equal bins."""

    start: float
    bin_width: float
    shares: list[float]


class Sentence(Record):
    """A finding or an assumption. Its wording may change between releases, its topic not."""

    topic: str
    text: str


class Column(Record):
    """What a column of a table was taken for; None if it was not read."""

    file: str
    heading: str
    taken_for: str | None


class Target(Record):
    """The least acceptable chances; 0 asks for nothing. In a study, None where one is swept."""

    reliability: float | None
    route_reliability: float | None
    stop_reliability: float | None


class Stop(Record):
    """A customer or a depot. It has the keys of the rules that it uses."""

    id: str
    x: float | None
    y: float | None
    is_depot: bool | None
    service: float | None
    service_family: str | None
    service_cv: float | None
    windows: list[list[float | None]] | None
    ignored_windows: list[list[float | None]] | None
    details: dict[str, str] | None
    demand: list[float] | None
    skills: list[str] | None
    pickup: list[float] | None
    backhaul: bool | None
    prize: float | None
    priority: float | None
    release: float | None
    pickup_from: str | None
    shipped: list[float] | None


class VehicleType(Record):
    """A row of the fleet. A limit or a capacity of None is unlimited."""

    type: str
    count: int
    capacity: list[float | None]
    limit: float | None
    start: str | None
    end: str | None
    driver: str | None
    service_factor: float
    speed_factor: float
    route_cv: float


class Problem(Record):
    """The problem as it was understood, without its matrices."""

    name: str
    time_unit: str | None
    geographic: bool
    customers: int
    fleet: list[VehicleType]
    stops: list[Stop]


class Model(Record):
    """What was random, with any uncertainty of a fit included."""

    description: str
    fixed: bool
    route_cv: float
    day_cv: float
    travel_cv: float


class Axis(Record):
    """A key that a study sweeps."""

    name: str
    values: list[float | str]


class ScenarioError(Record):
    """Why a scenario of a study, counted from 1, failed."""

    scenario: int
    error: str
