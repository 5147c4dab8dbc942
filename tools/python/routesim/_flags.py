# Generated from the flags in tools/cli; do not edit. To renew it:
#   cmake --build --preset release --target manual
"""The keywords that are flags of the program."""

import datetime
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, TypeAlias, TypedDict

PathLike: TypeAlias = str | os.PathLike[str]
Time: TypeAlias = float | str | datetime.timedelta
TimeUnit: TypeAlias = Literal["s", "min", "h"]

# Given a list, these flags are given once for each item.
REPEATED = frozenset(["ignore", "lock", "osrm", "out_of_service", "trust"])


class Roads(TypedDict, total=False):
    """Where the stops are, and how far apart."""

    time_unit: TimeUnit | None
    """The unit of times that name none: s, min or h."""
    speed: float | None
    """Where there is no matrix: km/h for lat,lon, or x,y units per unit of time."""
    depot: Sequence[float] | None
    """Where the depot is, if the stops have no row for it; X,Y beside x and y."""
    osrm: str | list[str] | Mapping[str, str] | None
    """Ask your own OSRM server for travel and streets; PROFILE=URL for each profile of a VROOM
    problem.
    """
    osrm_timeout: float | None
    """Seconds to wait for each of its answers (default: 60)."""


class Reading(TypedDict, total=False):
    """How a problem is read."""

    round: Literal["none", "nearest", "down", "up", "dimacs", "exact"] | None
    """Round travel: none, nearest, down, up, dimacs (down to 0.1) or exact (to 0.001) (default:
    as the format says).
    """
    max_duration: Time | None
    """The duration limit for every vehicle, such as 8h."""
    time_unit: TimeUnit | None
    """The unit of times that name none: s, min or h."""
    time_zone: str | None
    """Show timestamps in this zone, such as Europe/London or +02:00 (default: UTC, or the zone
    that they name).
    """
    date: str | None
    """The day that the plan is for, as the drivers' sheets are to show it."""
    traffic: PathLike | Iterable[object] | None
    """A table of factors or matrices by the time of day, in place of the problem's own."""
    late_cost: float | None
    """The price of each unit of time past due, for stops that state none; the unit is the
    problem's.
    """
    late_fee: float | None
    """The price of each late drop, for stops that state none."""
    usual_driver_cost: float | None
    """What it costs when a stop that states no price gets another than its usual driver
    (default: 10 minutes' driving).
    """
    flexible_breaks: bool
    """Drivers take their breaks at whichever stop suits the day."""
    speed: float | None
    """Where there is no matrix: km/h for lat,lon, or x,y units per unit of time."""
    depot: Sequence[float] | None
    """Where the depot is, if the stops have no row for it; X,Y beside x and y."""
    osrm: str | list[str] | Mapping[str, str] | None
    """Ask your own OSRM server for travel and streets; PROFILE=URL for each profile of a VROOM
    problem.
    """
    osrm_timeout: float | None
    """Seconds to wait for each of its answers (default: 60)."""
    ignore: Literal["time-windows"] | list[Literal["time-windows"]] | None
    """Time-windows: drop the customers' windows."""


class Spread(TypedDict, total=False):
    """These override the model, which overrides the problem."""

    family: str | None
    """Fixed, lognormal, gamma, log-logistic, weibull, exponential, normal, uniform, triangular
    or pert (default: lognormal).
    """
    cv: float | None
    """Standard deviation over mean (default: as the problem says, else 0)."""
    mean_service: Time | None
    """The mean for every customer, such as 5min."""
    typical: bool
    """Fill whatever is stated nowhere with values from measured stops and roads."""
    mean_scale: float | None
    """A factor on every service time (default: 1)."""
    route_cv: float | None
    """CV of a factor on all of a route's service times (default: 0)."""
    day_cv: float | None
    """CV of a factor on all of a day's service times (default: 0)."""
    travel_cv: float | None
    """CV of each trip's travel time (default: 0)."""
    travel_variance_per_mean: Time | None
    """A trip's variance grows by this times its time, such as 25s (default: 0)."""
    travel_day_cv: float | None
    """CV of a factor on all of a day's travel times (default: 0)."""
    stop_incident_chance: float | None
    """The chance of an incident at each stop (default: 0)."""
    stop_incident_length: Time | None
    """What an incident at a stop adds, such as 30min."""
    leg_incident_chance: float | None
    """The chance of an incident on each trip (default: 0)."""
    leg_incident_length: Time | None
    """What an incident on a trip adds, such as 20min."""
    start_delay: Time | None
    """How late each vehicle leaves on average, such as 10min (default: 0)."""
    start_delay_cv: float | None
    """CV of that delay, which is a gamma (default: 1)."""


class Method(TypedDict, total=False):
    """How `evaluate` works."""

    method: Literal["simulate", "exact"] | None
    """Simulate, or exact: by convolution alone, with no spreads or blame (default: simulate)."""
    departure: Literal["planned", "best", "earliest"] | None
    """When vehicles leave: planned; best, the cheapest times that meet the target (95% if there
    is none, and no price on lateness); or earliest, as their shifts start (default: planned).
    """
    now: Time | None
    """The time that the day has reached, such as 11:00 (default: the latest in the log)."""
    out_of_service: str | list[str] | None
    """These can go no further: vehicles, drivers or routes' numbers, with commas between."""
    reliability: float | None
    """Least chance that every route is on time on the same day; 0 asks for none (default: 0)."""
    route_reliability: float | None
    """Least chance for each route (default: 0)."""
    stop_reliability: float | None
    """Least chance that each customer is reached within its window; given without `reliability`,
    it replaces that one's default (default: 0).
    """
    on_time_share: float | None
    """Least share of the customers who are reached by when they are due, on average; given
    without `reliability`, it replaces that one's default (default: 0).
    """
    replications: int | None
    """Days to simulate (default: 100000); with `precision`, the most (default: 1e8)."""
    precision: float | None
    """Simulate until the plan's probability is known to ± X."""
    seed: int | None
    """The same seed gives the same days (default: 1)."""
    threads: int | None
    """Threads to use (default: all cores, within a container's CPU quota)."""
    levers: bool
    """Say what is gained by changing each stop, group and kind of randomness; solve also tries a
    vehicle more and fewer, which takes as long again.
    """
    no_explain: bool
    """Skip arrival times, the stops to blame and the room to grow."""


class Search(TypedDict, total=False):
    """How `solve` works."""

    algorithm: Literal["auto", "sr-gcws", "cws"] | None
    """Auto: savings, then annealing; sr-gcws: randomized savings; cws: one plain pass (default:
    auto).
    """
    time_limit: float | None
    """Seconds for the whole run."""
    iterations: int | None
    """Steps of the search, or constructions for sr-gcws; the result is then reproducible
    (default: to suit the size).
    """
    top: int | None
    """The most plans to rank; 1 spends the whole search on the cheapest (default: 3)."""
    frontier: bool
    """The cheapest plan for each reliability from 0.5 to 0.999; with `on_time_share` alone, for
    each share; with prices and no target, for multiples of the prices.
    """
    departure: Literal["best", "earliest"] | None
    """With windows, when vehicles leave: best, weighing waiting against risk, or earliest, as
    their shifts start (default: best).
    """
    beta_min: float | None
    """Least chance that savings takes the best join (default: 0.05)."""
    beta_max: float | None
    """Greatest such chance (default: 0.25)."""
    now: Time | None
    """The time that the day has reached, such as 11:00 (default: the latest in the log)."""
    out_of_service: str | list[str] | None
    """These can go no further: vehicles, drivers or routes' numbers, with commas between."""
    reliability: float | None
    """Least chance that every route is on time on the same day; 0 asks for none (default: 0.95)."""
    route_reliability: float | None
    """Least chance for each route (default: 0)."""
    stop_reliability: float | None
    """Least chance that each customer is reached within its window; given without `reliability`,
    it replaces that one's default (default: 0).
    """
    on_time_share: float | None
    """Least share of the customers who are reached by when they are due, on average; given
    without `reliability`, it replaces that one's default (default: 0).
    """
    replications: int | None
    """Days to simulate (default: 100000); with `precision`, the most (default: 1e8)."""
    precision: float | None
    """Simulate until the plan's probability is known to ± X."""
    seed: int | None
    """The same seed gives the same days (default: 1)."""
    threads: int | None
    """Threads to use (default: all cores, within a container's CPU quota)."""
    levers: bool
    """Say what is gained by changing each stop, group and kind of randomness; solve also tries a
    vehicle more and fewer, which takes as long again.
    """
    no_explain: bool
    """Skip arrival times, the stops to blame and the room to grow."""
    move_cost: float | None
    """With `keep`, a stop may also move where that saves more than X."""
    lock: int | str | Sequence[int | str] | None
    """With `keep`, these routes hold their stops, order and departure: numbers, vehicles or
    drivers, with commas between.
    """
    balance: Time | None
    """The most by which the working vehicles' driving and service may differ, such as 1h."""
    min_vehicles: int | Literal["all"] | None
    """So many vehicles are to work."""


class Fitting(TypedDict, total=False):
    """How a log is read and fitted."""

    column: str | None
    """The column of durations (default: found by its heading)."""
    by: str | None
    """Fit each value of this stop or group column on its own, or none (default: a group column,
    found by its heading).
    """
    date_column: str | None
    """The column of dates, or none (default: found by its heading)."""
    driver_column: str | None
    """The column of drivers, or none (default: found by its heading)."""
    vehicle_column: str | None
    """The column of vehicles, or none (default: found by its heading)."""
    route_column: str | None
    """The column of routes, or none (default: found by its heading)."""
    stop_column: str | None
    """The column of customers or stops' ids, or none (default: found by its heading)."""
    size_column: str | None
    """The column of the orders' sizes, or none (default: found by its heading)."""
    family: str | None
    """Lognormal, gamma, log-logistic, weibull, exponential, normal or empirical (default: the
    one that suits the upper tail of sums).
    """
    min_observations: int | None
    """A smaller group uses the fit to all, and a smaller stop its shape (default: 30)."""
    by_kind: Literal["groups", "stops"] | None
    """Whether `by` names groups or stops (default: stops if it is stop, id or customer)."""
    spread_only: bool
    """Write family and CV alone, so that stops keep their own means."""
    plain: bool
    """Do not widen the model for the error of the fit."""
    trust: (
        Literal["cap", "near-zero", "clock-outs", "blanks", "drift", "lunches", "all"]
        | list[Literal["cap", "near-zero", "clock-outs", "blanks", "drift", "lunches", "all"]]
        | None
    )
    """Take this flaw of the log as it is: cap, near-zero, clock-outs, blanks, drift, lunches or
    all.
    """


class StudyFlags(TypedDict, total=False):
    """The flags of `solve` that a study has too."""

    family: str | None
    """Fixed, lognormal, gamma, log-logistic, weibull, exponential, normal, uniform, triangular
    or pert (default: lognormal).
    """
    cv: float | None
    """Standard deviation over mean (default: as the problem says, else 0)."""
    mean_service: Time | None
    """The mean for every customer, such as 5min."""
    typical: bool
    """Fill whatever is stated nowhere with values from measured stops and roads."""
    mean_scale: float | None
    """A factor on every service time (default: 1)."""
    route_cv: float | None
    """CV of a factor on all of a route's service times (default: 0)."""
    day_cv: float | None
    """CV of a factor on all of a day's service times (default: 0)."""
    travel_cv: float | None
    """CV of each trip's travel time (default: 0)."""
    travel_variance_per_mean: Time | None
    """A trip's variance grows by this times its time, such as 25s (default: 0)."""
    travel_day_cv: float | None
    """CV of a factor on all of a day's travel times (default: 0)."""
    stop_incident_chance: float | None
    """The chance of an incident at each stop (default: 0)."""
    stop_incident_length: Time | None
    """What an incident at a stop adds, such as 30min."""
    leg_incident_chance: float | None
    """The chance of an incident on each trip (default: 0)."""
    leg_incident_length: Time | None
    """What an incident on a trip adds, such as 20min."""
    start_delay: Time | None
    """How late each vehicle leaves on average, such as 10min (default: 0)."""
    start_delay_cv: float | None
    """CV of that delay, which is a gamma (default: 1)."""
    algorithm: Literal["auto", "sr-gcws", "cws"] | None
    """Auto: savings, then annealing; sr-gcws: randomized savings; cws: one plain pass (default:
    auto).
    """
    time_limit: float | None
    """Seconds for the whole run."""
    iterations: int | None
    """Steps of the search, or constructions for sr-gcws; the result is then reproducible
    (default: to suit the size).
    """
    departure: Literal["best", "earliest"] | None
    """With windows, when vehicles leave: best, weighing waiting against risk, or earliest, as
    their shifts start (default: best).
    """
    reliability: float | None
    """Least chance that every route is on time on the same day; 0 asks for none (default: 0.95)."""
    route_reliability: float | None
    """Least chance for each route (default: 0)."""
    stop_reliability: float | None
    """Least chance that each customer is reached within its window; given without `reliability`,
    it replaces that one's default (default: 0).
    """
    on_time_share: float | None
    """Least share of the customers who are reached by when they are due, on average; given
    without `reliability`, it replaces that one's default (default: 0).
    """
    replications: int | None
    """Days to simulate (default: 100000); with `precision`, the most (default: 1e8)."""
    seed: int | None
    """The same seed gives the same days (default: 1)."""
    threads: int | None
    """Threads to use (default: all cores, within a container's CPU quota)."""
