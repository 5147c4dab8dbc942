# Generated from the tables of docs/json.md; do not edit. To renew it:
#   cmake --build --preset release --target manual
"""The parts of results, named and shaped as the JSON in the manual's "Result files".

Times are in the problem's unit, and intervals are 95%.
"""

from __future__ import annotations

from routesim._record import Record


class Estimate(Record):
    """A mean with its interval."""

    mean: float
    """The mean, and its standard error."""
    std_error: float
    """The mean, and its standard error."""
    low: float
    """The 95% interval."""
    high: float
    """The 95% interval."""
    exact: float | None
    """The exact mean, where that was worked out."""
    exact_error: float | None
    """For `on_time_share`: the error of `exact`, where that is more than usual."""


class Chance(Record):
    """A probability with its interval."""

    probability: float
    """From 0 to 1."""
    low: float
    """The 95% interval."""
    high: float
    """The 95% interval."""
    exact: float | None
    """The exact chance, where that was worked out."""
    exact_error: float | None
    """For a plan: the error of `exact`, where that is more than usual."""
    plain_fit: float | None
    """For the first plan under a fitted model: the chance if the fit had no error."""
    planned: float | None
    """For a plan from `solve --days`: its chance on the days that chose it. The other keys are
    from those held out.
    """
    with_windows: float | None
    """For a plan under `--ignore time-windows`: the exact chance with them."""


class Spread(Estimate):
    """An `Estimate`, and how its quantity varies from day to day. With `--method exact` it has
    none of these keys.
    """

    std_dev: float | None
    """Over the simulated days."""
    min: float | None
    """Over the simulated days."""
    max: float | None
    """Over the simulated days."""
    quantiles: Quantiles | None
    """Of the simulated days."""
    worst_5_percent_mean: float | None
    """The mean of the highest 5% of days."""
    histogram: Histogram | None
    """Of the simulated days."""


class Quantiles(Record):
    """Points of a distribution."""

    p5: float
    """The value below which that percentage of days fall."""
    p50: float
    """The value below which that percentage of days fall."""
    p90: float
    """The value below which that percentage of days fall."""
    p95: float
    """The value below which that percentage of days fall."""
    p99: float
    """The value below which that percentage of days fall."""


class Histogram(Record):
    """A row of equal bins."""

    start: float
    """Where the first bin begins, and the width of each."""
    bin_width: float
    """Where the first bin begins, and the width of each."""
    shares: list[float]
    """The share of days, or of observations, in each bin."""


class Sentence(Record):
    """A finding or an assumption."""

    topic: str
    """What it is about; this stays the same between releases."""
    text: str
    """The wording, which may change."""


class Target(Record):
    """The least acceptable chances. 0 asks for nothing, and in a study a swept one is None."""

    reliability: float | None
    """That every route is on time on the same day."""
    route_reliability: float | None
    """That each route is on time."""
    stop_reliability: float | None
    """That each customer is reached by when it is due."""
    on_time_share: float | None
    """The least share of the customers who are, on average."""


class Problem(Record):
    """The problem as it was understood, without its matrices."""

    name: str
    """The problem's name."""
    date: str | None
    """The day that it is for, where that is known."""
    currency: str | None
    """What goes before an amount, such as `£`, where the headings of the costs name one."""
    load_units: list[str] | None
    """For each capacity, the unit that its heading names; empty where it names none."""
    time_unit: str | None
    """`s`, `min` or `h`, where that is known."""
    first_midnight: float | None
    """Where times are seconds since 1970: when the first day begins, in the zone that they are
    shown in.
    """
    geographic: bool
    """Whether `x` and `y` are longitude and latitude."""
    customers: int
    """How many stops are not depots."""
    fleet: list[VehicleType]
    """The vehicle types."""
    stops: list[Stop]
    """The depots and the customers."""
    traffic: Traffic | None
    """Travel by the time of day, where the problem has it."""


class Traffic(Record):
    """The periods of traffic. The first also covers earlier times, and the last later ones."""

    periods: list[TrafficPeriod]
    """In ascending order."""
    repeats_after: float | None
    """The length of a day, if the periods go by the clock."""


class TrafficPeriod(Record):
    """A part of the day, which lasts until the next begins."""

    from_: float
    """When it begins."""
    factor: float
    """On travel times. For a matrix, the sum of its trips over that of the problem's own; above
    200 places, of evenly spread rows.
    """
    has_matrix: bool
    """Whether it has a matrix of its own."""


class Stop(Record):
    """A customer or a depot. It has the keys of the rules that it uses."""

    id: str
    """As in the problem."""
    name: str | None
    """The customer's name, from its own columns."""
    x: float | None
    """Its position."""
    y: float | None
    """Its position."""
    is_depot: bool | None
    """True for a depot."""
    service: float | None
    """A customer's mean service time."""
    service_family: str | None
    """The distribution of that time, or `recorded`."""
    service_cv: float | None
    """Its standard deviation over its mean."""
    windows: list[list[float | None]] | None
    """Pairs of an opening and a closing time."""
    ignored_windows: list[list[float | None]] | None
    """Those that were dropped."""
    details: dict[str, str] | None
    """Its own columns, such as an address, by heading."""
    demand: list[float] | None
    """What is delivered, and what is collected: an amount for each capacity."""
    pickup: list[float] | None
    """What is delivered, and what is collected: an amount for each capacity."""
    skills: list[str] | None
    """What its vehicle must have."""
    backhaul: bool | None
    """True if its demand is fetched, after every delivery of its trip."""
    prize: float | None
    """What it costs to leave this optional stop out."""
    priority: float | None
    """Higher is more important."""
    release: float | None
    """When its goods are ready at the depot."""
    due: float | None
    """From when lateness counts, if not from the close."""
    late_cost: float | None
    """Its price for each unit of time, and once."""
    late_fee: float | None
    """Its price for each unit of time, and once."""
    when_late: str | None
    """`skip`, for a customer who turns a late vehicle away."""
    required_driver: str | None
    """The only driver who may serve it, and the one who usually does."""
    usual_driver: str | None
    """The only driver who may serve it, and the one who usually does."""
    usual_driver_cost: float | None
    """What any other than the usual driver costs."""
    pickup_from: str | None
    """For the delivery of a shipment: the stop where that is collected."""
    shipped: list[float] | None
    """The amounts of that shipment."""


class VehicleType(Record):
    """A row of the fleet."""

    type: str
    """Its name."""
    count: int
    """How many vehicles there are."""
    capacity: list[float | None]
    """For each kind of load; None is unlimited."""
    limit: float | None
    """The longest that a route may take; None is unlimited."""
    start: str | None
    """The ids of its depots."""
    end: str | None
    """The ids of its depots."""
    driver: str | None
    """The driver's name."""
    service_factor: float
    """Its own factors on service times and on speed."""
    speed_factor: float
    """Its own factors on service times and on speed."""
    route_cv: float
    """The CV of the factor that its stops share."""


class Model(Record):
    """What was random, with any uncertainty of a fit included."""

    description: str
    """In words."""
    fixed: bool
    """True if nothing varies and no vehicle leaves late."""
    route_cv: float
    """The CV of a factor on all of a route's, or a day's, service times."""
    day_cv: float
    """The CV of a factor on all of a route's, or a day's, service times."""
    travel_cv: float
    """The CV of each trip's travel time."""
    travel_variance_per_mean: float | None
    """A trip's variance grows by this times its time."""
    travel_day_cv: float | None
    """The CV of a factor on all of a day's travel times."""
    stop_incident_chance: float | None
    """The chance of an incident at each stop, or on each trip."""
    leg_incident_chance: float | None
    """The chance of an incident at each stop, or on each trip."""
    stop_incident_length: float | None
    """The time that it adds."""
    leg_incident_length: float | None
    """The time that it adds."""
    start_delay: float | None
    """The mean and the CV of each vehicle's delay in leaving."""
    start_delay_cv: float | None
    """The mean and the CV of each vehicle's delay in leaving."""
    days: RecordedDays | None
    """With `--days`."""


class RecordedDays(Record):
    """Days of your own."""

    source: str
    """Their file."""
    count: int
    """How many there are."""
    held_out: int
    """From `solve`: how many took no part in the planning; otherwise 0."""
    weighted: bool
    """Whether their weights differ."""
    missing_stops: list[str]
    """The customers whose times come from the model."""


class Column(Record):
    """What a column of a table was taken for."""

    file: str
    """Where it is."""
    heading: str
    """Where it is."""
    taken_for: str | None
    """None if it was not read."""


class Run(Record):
    """All that varies between equal runs."""

    seconds: float
    """How long it took."""
    iterations: int
    """The steps of the search."""
    cancelled: bool
    """True after Ctrl-C."""


class Plan(Record):
    """A plan with its figures."""

    rank: int | None
    """From 1; None for `fewer_vehicles_plan` and `mean_time_plan`."""
    source: str | None
    """From `evaluate`: the file's name. On a frontier of prices: those that it was made for."""
    meets_target: bool
    """Never true for a plan with violations."""
    violations: list[str]
    """The constraints that it breaks."""
    unserved: list[str]
    """The ids of the customers on no route."""
    cost: Spread
    """Of all routes together."""
    duration: Spread
    """Of all routes together."""
    on_time: Chance
    """That every route is on time on the same day."""
    overtime: Estimate
    """Of all routes together."""
    late_customers: Estimate
    """The late drops of a day: customers who are reached after they are due."""
    on_time_share: Estimate | None
    """The share of the customers served who are not."""
    lateness_cost: Estimate | None
    """What the late drops cost; part of `cost`."""
    implied_late_fee: float | None
    """For the first plan, where lateness has no price: what it costs to save one late drop."""
    lost_prizes: float
    """Of the optional stops among `unserved`; part of `cost`."""
    usual_driver_cost: float | None
    """Of the stops that do not get their usual driver; part of `cost`."""
    late_routes: list[float]
    """The share of days with 0, 1, 2… routes late."""
    versus_first: Difference
    """This plan less the first."""
    tied_with: list[int]
    """The ranks of the plans that cannot be told from it."""
    beaten_by: list[int]
    """The ranks of those that are clearly cheaper and more reliable."""
    route_goal: float
    """The chance behind a route's `limit_needed`."""
    headroom: Headroom | None
    """From `evaluate`, for the first plan if it is explained."""
    sturdiness: Sturdiness | None
    """For the first plan, if it is explained."""
    levers: Levers | None
    """With `--levers`, for the first plan."""
    conclusion: Conclusion
    """What these figures come to; see a plan's conclusion."""
    routes: list[Route]
    """One for each vehicle that is used."""


class Changes(Record):
    """What `--keep` did. Routes are numbered from 1: `before` in the kept plan, and `after` in
    the new one.
    """

    before: Totals
    """Of the kept plan, without its cancelled stops."""
    cancelled: list[str]
    """The kept plan's stops that the problem no longer has."""
    stops: list[StopChange]
    """Those that are new, have moved or are left out."""
    routes: list[RouteChange]
    """Those whose sheets are out of date."""
    promises: list[PromiseChange]
    """Those that no longer hold."""
    places: list[PlaceForOrder]
    """For one new order: up to three, the best first."""
    freedom: Freedom | None
    """Absent with `--no-explain`."""
    tables: list[WordTable]
    """All of this as the terminal shows it."""


class Totals(Record):
    """A whole plan's figures, by the method that decides verdicts."""

    cost: float
    """The expected cost, the chance, and the late drops a day."""
    on_time: float
    """The expected cost, the chance, and the late drops a day."""
    late_customers: float
    """The expected cost, the chance, and the late drops a day."""


class StopChange(Record):
    """A stop that is not where the kept plan has it."""

    stop: str
    """Its id."""
    change: str
    """`new`, `moved` to another route, `reordered` in its own, or `left_out`."""
    before: int | None
    """Its route."""
    after: int | None
    """Its route."""


class RouteChange(Record):
    """A route whose sheet has to be printed again, or withdrawn."""

    before: int | None
    """Its number; one is None if it is new or stays at home."""
    after: int | None
    """Its number; one is None if it is new or stays at home."""
    name: str
    """Its vehicle and driver."""
    reason: str
    """For people: the wording may change."""


class PromiseChange(Record):
    """A promised window that no longer holds on 9 days in 10."""

    stop: str
    """Its id."""
    before: list[float]
    """From and to."""
    after: list[float] | None
    """The new promise, if any would hold."""


class PlaceForOrder(Record):
    """Where the new order could go, with nothing else moved."""

    route: int | None
    """Of the kept plan; None for a further vehicle."""
    vehicle_type: str
    """The vehicle's name."""
    follows: str | None
    """The stop before it; None at the start."""
    totals: Totals
    """Of the whole plan with the order there."""
    meets_target: bool
    """Whether that plan would."""


class Freedom(Record):
    """What a search found that was free to move every stop."""

    saving: float
    """0 if it found nothing cheaper."""
    moved: int
    """The stops that it put on another route."""


class WordTable(Record):
    """A table for people. Its wording may change between releases."""

    title: str
    """What it lists."""
    headings: list[str]
    """One for each column."""
    rows: list[list[str]]
    """A cell may be empty."""


class Pin(Record):
    """What a stop was held to."""

    stop: str
    """Its id."""
    pin: str
    """`vehicle`, `order` or `next`."""


class Balance(Record):
    """How evenly the first plan shares out its work."""

    limit: float | None
    """What `--balance` asked for."""
    min_vehicles: int
    """How many were to work."""
    kept: bool
    """Whether both hold."""
    spread: float
    """The most work less the least."""
    spread_without: float
    """That of the plan found when neither was asked for."""
    price: float
    """What the first plan costs more than that one."""


class DayState(Record):
    """A day under way. The first plan then has the whole day: its cost and times include what
    has happened, and its chances are for what can still be saved.
    """

    now: float
    """The time that the day has reached."""
    headline: str
    """The answer in a line."""
    calls: list[StopAtRisk]
    """Whom to phone, the likeliest to be late first."""
    lost: list[LostStop]
    """The drops that can no longer be made in time."""
    vehicles: list[VehicleNow]
    """One for each route of the plan."""
    collections: list[Collection]
    """The goods that are still to be fetched."""
    cost_so_far: float
    """The part of the plan's cost that is spent."""
    service_factor: float
    """What is now expected of the day's factors on stops and on trips."""
    travel_factor: float
    """What is now expected of the day's factors on stops and on trips."""
    readings: list[str]
    """How the untidy parts of the log were taken."""
    review: Review | None
    """Once every route has passed its last stop, on any day of the log."""
    tables: list[WordTable]
    """The lists above as the terminal shows them."""


class StopAtRisk(Record):
    """A customer who has not been reached, and should be told."""

    stop: str
    """Its id."""
    promise: list[float] | None
    """The window that was promised."""
    expected: list[float] | None
    """The arrival on 9 days in 10; None if no vehicle is coming."""
    late: float
    """The chances of a late drop, and that work begins outside the promise."""
    outside_promise: float
    """The chances of a late drop, and that work begins outside the promise."""


class LostStop(Record):
    """A drop that can no longer be made in time."""

    stop: str
    """Its id."""
    reason: str
    """`was_late`, `failed`, `will_be_late`, or `closed` for one who would turn the vehicle away."""
    arrival: float | None
    """As it was, or with mean times."""


class VehicleNow(Record):
    """Where a route's vehicle is."""

    state: str
    """`not_left`, `driving`, `at_stop`, `on_break`, `home` or `out_of_service`."""
    place: str | None
    """The stop that it is at, or is driving to."""
    done: int
    """So many of the route's stops have been reached."""
    behind: float
    """Its next or last arrival, less that of the plan with mean times."""
    pace: float
    """The factor now expected on its service times."""
    limit_is_lost: bool
    """It can no longer end within its limit, so its chance leaves that out."""


class Collection(Record):
    """One order's goods, to be fetched."""

    stop: str
    """The order, and the depot or stop where its goods are."""
    place: str
    """The order, and the depot or stop where its goods are."""
    route: int
    """Who fetches them, from 1."""


class Review(Record):
    """How the logged days went."""

    days: int
    """What the log has."""
    drops: int
    """What the log has."""
    failed: int
    """What the log has."""
    late_drops: int
    """What the log has."""
    expected_late_drops: float
    """Of those drops, as the plan expected in the morning."""
    promises: int
    """The drops that had a promise, and those where work began within it."""
    promises_kept: int
    """The drops that had a promise, and those where work began within it."""
    drivers: list[TimeLost]
    """The most time lost first."""
    customers: list[TimeLost]
    """The most time lost first."""
    service_ratio: float | None
    """The time logged over the model's mean."""
    driving_ratio: float | None
    """The time logged over the model's mean."""
    model_holds: bool
    """True if there are no doubts."""
    doubts: list[str]
    """Where the log and the model differ by more than chance."""
    tables: list[WordTable]
    """The time lost as the terminal shows it."""


class TimeLost(Record):
    """Time beyond the model's means, which may be below 0."""

    name: str
    """A driver or vehicle, or a stop's id."""
    drops: int
    """Over all the days."""
    late_drops: int
    """Over all the days."""
    service: float
    """At stops, on trips, and in leaving the depot. A customer has only the first."""
    driving: float
    """At stops, on trips, and in leaving the depot. A customer has only the first."""
    late_start: float
    """At stops, on trips, and in leaving the depot. A customer has only the first."""


class Difference(Record):
    """One plan less another."""

    cost: Estimate
    """Paired: both plans see the same days."""
    on_time: Estimate
    """Paired: both plans see the same days."""


class Sturdiness(Record):
    """How the plan fares under what the model leaves out."""

    days: int
    """How many were simulated for each stress."""
    stresses: list[Stress]
    """Each alone, then all together."""


class Stress(Record):
    """One supposition."""

    name: str
    """`driving`, `drivers`, `longer`, `incidents`, `late_start` or `all`."""
    options: dict[str, float]
    """The flags that make it so, in the problem's unit."""
    on_time: Chance
    """That every route is then on time."""
    late_customers: Estimate
    """The late drops of a day."""


class Levers(Record):
    """What each change would gain."""

    days: int
    """Those on which they were measured; 0 if they are exact."""
    widening: float
    """How much later a wider window closes."""
    stops: list[StopLevers]
    """Each stop of the plan, in its order; each group."""
    groups: list[StopLevers]
    """Each stop of the plan, in its order; each group."""
    randomness: list[RandomnessLever]
    """Each kind that the model has."""
    fleet: list[FleetLever] | None
    """From `solve`."""
    search_noise: float | None
    """The standard deviation of the cost between those searches."""


class Effect(Record):
    """The plan's figures after a change, less those before it."""

    on_time: Estimate
    """The change is the `mean`."""
    late_customers: Estimate
    """The change is the `mean`."""
    cost: Estimate
    """The change is the `mean`."""


class StopLevers(Record):
    """The levers of one stop, or of all the stops of a group at once."""

    stop: str | None
    """Which it is."""
    group: str | None
    """Which it is."""
    without_variance: Effect
    """If its own time did not vary."""
    shorter: Effect
    """If its time were a fifth shorter."""
    wider_window: Effect
    """If it closed, and were due, later by `widening`."""


class RandomnessLever(Record):
    """What is due to one kind of randomness."""

    kind: str
    """`stops`, `route_factor`, `day_factor`, `trips`, `travel_factor`, `stop_incidents`,
    `leg_incidents`, `start_delay` or `recorded_driving`.
    """
    without: Effect
    """If there were none of it."""


class FleetLever(Record):
    """What one vehicle is worth."""

    vehicle_type: str
    """Its type."""
    vehicles: int
    """1 for one more than the fleet has, −1 for one fewer than the plan uses."""
    count: int
    """Of that type, in the fleet that was tried."""
    effect: Effect | None
    """None if no plan was found that serves as many and meets the target."""


class Headroom(Record):
    """How much longer, or more variable, all stops could become before the plan misses a target."""

    target: Target
    """That target."""
    mean_scale: float | None
    """The factor on all means, or on all CVs, at which it is just met."""
    cv_scale: float | None
    """The factor on all means, or on all CVs, at which it is just met."""


class Route(Record):
    """One vehicle's day. `vehicle_type`, `stops` and `departure` are what is needed to read it
    back as a plan.
    """

    vehicle_type: str
    """The name of a row of the fleet."""
    stops: list[str]
    """The customers' ids, in order."""
    departure: float
    """From the depot."""
    arrivals: list[float]
    """At each stop, with mean times."""
    departures: list[float] | None
    """From each stop, with mean times."""
    streets: list[list[float]] | None
    """With `--osrm`: the way driven, as pairs of longitude and latitude."""
    load: list[float]
    """An amount for each capacity."""
    distance: float | None
    """None if the problem has no distances."""
    travel: float
    """The time spent so, with mean times."""
    service: float
    """The time spent so, with mean times."""
    waiting: float
    """The time spent so, with mean times."""
    traffic_delay: float | None
    """Where the problem has traffic: the part of `travel` that the time of day adds, which may
    be below 0.
    """
    driver: str | None
    """The plan's own, or else the vehicle's."""
    locked: bool | None
    """`--lock` held it."""
    pins: list[Pin] | None
    """Its stops that the kept plan pinned."""
    limit: float | None
    """The longest that it may take, and what is left of that with mean times."""
    slack: float | None
    """The longest that it may take, and what is left of that with mean times."""
    cost: Estimate
    """Of this route."""
    overtime: Estimate
    """Of this route."""
    duration: Spread
    """From its departure to its end."""
    on_time: Chance
    """That this route is on time."""
    risk_share: float
    """Its share of the plan's risk."""
    limit_needed: float | None
    """For the route to reach `route_goal`; None where missed windows alone lose that."""
    pauses: list[Pause] | None
    """Its reloads and breaks, if there are any, in order."""
    weakest_stop: WeakestStop | None
    """Where a stop has a window."""
    binding_window: BindingWindow | None
    """Where a window holds the route back more than its limit."""
    binding_break: BindingBreak | None
    """In place of that, where it is a break's window."""
    drives_too_long: Chance | None
    """Where the vehicle has a `max_travel_time`: that the route passes it."""
    other_causes: OtherCauses | None
    """Given with `visits`."""
    visits: list[Visit] | None
    """For the first 12 plans, unless `--no-explain` or `--method exact` is given."""


class Visit(Record):
    """A call at a customer."""

    stop: str
    """The customer's id."""
    arrival: float
    """With mean times."""
    waiting: float
    """With mean times."""
    arrival_quantiles: Quantiles
    """Of the simulated days."""
    risk_share: float
    """Its share of the time lost on the route's late days."""
    late: Chance | None
    """With a window or a `due`: that it is a late drop."""
    promisable: bool | None
    """False where no window would hold."""
    promise: list[float] | None
    """The start and the end of the window to promise."""


class Pause(Record):
    """A reload or a break."""

    before: int
    """How many visits come before it."""
    start: float
    """With mean times, or on the day that is replayed."""
    duration: float
    """With mean times, or on the day that is replayed."""
    waiting: float
    """With mean times, or on the day that is replayed."""
    depot: str | None
    """For a reload: where it is."""
    travel: float | None
    """For a reload: the time to drive there."""
    break_: str | None
    """For a break: its id."""
    windows: list[list[float | None]] | None
    """For a break: when it may begin."""
    late: Chance | bool | None
    """For a break: the chance that it begins too late; in a replay, whether it did."""
    lapsed: bool | None
    """For a break: the vehicle is home before its window opens, so it takes no time."""


class WeakestStop(Record):
    """The customer of a route who is least often reached in time."""

    stop: str
    """The customer's id."""
    on_time: Chance
    """That it is reached in time; exact where the route's is."""


class BindingWindow(Record):
    """The window that holds a route back more than its limit does."""

    stop: str
    """The customer's id."""
    slack: float
    """To the window's close, with mean times."""
    extension_needed: float | None
    """How much later it must close for the route to reach its goal; given for the five riskiest
    routes of a first plan that falls short.
    """
    extends_all: bool
    """Whether the route's other windows, its breaks' and its limit must move as far."""


class BindingBreak(Record):
    """The break whose window holds a route back more than its limit does."""

    break_: str
    """Its id."""
    slack: float
    """From when the driver is free to rest to the window's close, with mean times."""
    extension_needed: float | None
    """As of a `BindingWindow`."""
    extends_all: bool
    """As of a `BindingWindow`."""


class OtherCauses(Record):
    """What else loses time on late days. The visits' `risk_share` have the rest."""

    driving: float
    """Its share of the time lost; `driving` is what chance adds to the trips."""
    waiting: float
    """Its share of the time lost; `driving` is what chance adds to the trips."""
    shared_factors: float
    """Its share of the time lost; `driving` is what chance adds to the trips."""
    traffic: float | None
    """Likewise; `traffic` is lost by meeting slower hours than on a day of mean times."""
    incidents: float | None
    """Likewise; `traffic` is lost by meeting slower hours than on a day of mean times."""
    late_start: float | None
    """Likewise; `traffic` is lost by meeting slower hours than on a day of mean times."""


class Replay(Record):
    """One of the simulated days, stop by stop."""

    day: int
    """Counted from 1."""
    routes: list[ReplayedRoute]
    """Those of the first plan."""


class ReplayedRoute(Record):
    """A route on one day."""

    duration: float
    """On that day."""
    cost: float
    """On that day."""
    on_time: bool
    """Whether it was on time."""
    start_delay: float | None
    """How late it left; `duration` includes this."""
    lateness_cost: float | None
    """The part of `cost` that late drops make."""
    visits: list[ReplayedVisit]
    """In order."""
    pauses: list[Pause] | None
    """Its reloads and breaks, if there are any."""


class ReplayedVisit(Record):
    """A call at a customer on one day."""

    stop: str
    """The customer's id."""
    arrival: float
    """When it was reached."""
    travel: float
    """The time spent so, on the way there and at the stop; `travel` and `service` include any
    incident.
    """
    waiting: float
    """The time spent so, on the way there and at the stop; `travel` and `service` include any
    incident.
    """
    setup: float
    """The time spent so, on the way there and at the stop; `travel` and `service` include any
    incident.
    """
    service: float
    """The time spent so, on the way there and at the stop; `travel` and `service` include any
    incident.
    """
    late: bool
    """Whether it was reached after its last window closed."""
    past_due: float | None
    """By how much it was a late drop."""
    turned_away: bool | None
    """Whether it was skipped for that."""


class Conclusion(Record):
    """What a plan's figures come to."""

    verdict: str
    """Where the plan stands against the target."""
    standing: str
    """A few words for its row in the ranking, such as `one vehicle fewer; misses the target`;
    may be empty.
    """
    answer: list[str] | None
    """The verdict, the cost and the late drops, in a few short sentences."""
    actions: list[Sentence] | None
    """Up to three things to do, the most pressing first."""
    sentences: list[Sentence]
    """The detail, in reading order; a topic with nothing to say is left out."""


class Group(Record):
    """The observations of a group, and their fits."""

    name: str | None
    """None for all rows."""
    count: int
    """How many observations there are, and how many of them are 0."""
    zeros: int
    """How many observations there are, and how many of them are 0."""
    mean: float
    """Of the observations."""
    cv: float
    """Of the observations."""
    max: float
    """Of the observations."""
    pooled: bool
    """Whether it uses the fit to all rows."""
    chosen: str | None
    """The family that was chosen."""
    fits: list[FamilyFit]
    """In order of AIC."""
    tail_quantiles: list[float] | None
    """As observed, at `tail_levels`."""
    histogram: Histogram | None
    """Of the observations."""
    tail: list[list[float]] | None
    """Pairs of a time and the share at least as long."""


class FamilyFit(Record):
    """One family, fitted by maximum likelihood."""

    family: str
    """Its name."""
    parameters: dict[str, float]
    """By name."""
    mean: float
    """Of the fitted distribution."""
    cv: float | None
    """Of the fitted distribution; None if it is infinite."""
    log_likelihood: float
    """How well it fits."""
    aic: float
    """How well it fits."""
    ks_distance: float
    """How well it fits."""
    tail_quantiles: list[float]
    """At `tail_levels`."""
    shares: list[float]
    """Of the bins of the group's `histogram`."""
    survival: list[float]
    """The share that is longer, at even steps from 0 to the group's `max`."""


class FittedMean(Record):
    """What the model says of a group or a customer."""

    name: str | None
    """The group or the customer; None for any other stop."""
    count: int
    """Its observations."""
    observed: float
    """Their mean."""
    base: float
    """The model's mean is `base` + `rate` × the order's size."""
    rate: float
    """The model's mean is `base` + `rate` × the order's size."""
    cv: float
    """The model's CV, net of the shared factors."""
    group: str | None
    """A customer's group."""


class Shared(Record):
    """What stops share. A CV is None if the log cannot show it, and 0 if its interval includes
    0.
    """

    mean: Estimate
    """The mean service time."""
    own_cv: Estimate
    """The variation that a stop shares with no other."""
    route_cv: Estimate | None
    """Of the factor that a route's, or a day's, stops share."""
    day_cv: Estimate | None
    """Of the factor that a route's, or a day's, stops share."""
    driver_cv: Estimate | None
    """The part of `route_cv` that is due to the driver."""
    drivers: list[Factor]
    """The factor of each."""
    vehicles: list[Factor]
    """The factor of each."""


class Factor(Record):
    """How long a driver's or a vehicle's stops take."""

    name: str
    """The driver or the vehicle."""
    count: int
    """Its observations."""
    factor: Estimate
    """Its times over the usual."""


class Uncertainty(Record):
    """Further factors that stand for the error of the fit."""

    mean_cv: float
    """The CV of one on all stops, and of one on each route's."""
    route_cv: float
    """The CV of one on all stops, and of one on each route's."""
    travel_cv: float | None
    """The CV of one on all of a day's driving."""


class Travel(Record):
    """How fast and how variable driving is, against planned times. A part that the log cannot
    confirm has a mean of 0.
    """

    trips: int
    """How many trips were used, and how many were far too long to be driving alone."""
    left_out: int
    """How many trips were used, and how many were far too long to be driving alone."""
    speed_factor: Estimate
    """The speed driven, over the problem's."""
    travel_cv: Estimate
    """The part of a trip's noise that all lengths have."""
    variance_per_mean: Estimate | None
    """The part that makes short trips vary more."""
    day_cv: Estimate | None
    """Of the factor that a day's trips share."""
    incident_chance: Chance | None
    """On each trip."""
    incident_length: Estimate | None
    """The time that one adds."""
    by_distance: bool | None
    """True if trips were held against their distances, which shows no speed."""
    periods: list[FittedPeriod] | None
    """Empty unless the hours differ."""
    lengths: list[NoiseByLength] | None
    """For trips planned under 5, 10 and 20 minutes, and longer ones."""


class FittedPeriod(Record):
    """The trips that start from one hour until the next period's."""

    hour: int
    """That hour, and how many they are."""
    trips: int
    """That hour, and how many they are."""
    factor: Estimate
    """Their time over the planned."""


class NoiseByLength(Record):
    """How much the trips of some length vary, net of the hour and the day."""

    shortest: float
    """Their planned times."""
    longest: float
    """Their planned times."""
    trips: int
    """How many they are."""
    log_deviation: Estimate
    """The standard deviation of the logarithm of their times."""


class BackTest(Record):
    """How well held-out routes, or a tested model's, were predicted."""

    model: str | None
    """The model that was tested, or else what was held out."""
    held_out: str | None
    """The model that was tested, or else what was held out."""
    has_routes: bool
    """Whether the log shows its routes; if not, runs of consecutive rows stand for them."""
    fails: bool
    """Whether the model does not fit."""
    forwards: bool | None
    """Whether days were predicted from earlier ones alone."""
    drift_cv: float | None
    """By which later days then differed, beyond chance."""
    mean_ratio: Estimate
    """The observed times over the predicted."""
    levels: list[float]
    """The probabilities of the predicted limits."""
    bands: list[Band]
    """All routes first, then by length."""


class Band(Record):
    """The routes of some length in a back test."""

    least_stops: int
    """That length."""
    most_stops: int
    """That length."""
    routes: int
    """How many there are."""
    within: list[Chance]
    """The share that stayed within the limit for each of `levels`."""


class CheckedPlan(Record):
    """A plan on a day when every service takes its mean."""

    routes: int
    """How many routes it has, and how many of them are late."""
    routes_late: int
    """How many routes it has, and how many of them are late."""
    cost: float
    """On that day."""
    violations: list[str]
    """The constraints that it breaks."""


class Axis(Record):
    """A key that a study sweeps."""

    name: str
    """The key."""
    values: list[float | str]
    """In order."""


class ScenarioError(Record):
    """Why a scenario failed."""

    scenario: int
    """Counted from 1."""
    error: str
    """The message."""
