"""One day of a windows case in the made-up city, which can be stopped and given a new plan.

It shares no code with routesim. Its luck is drawn beforehand, so two ways of running it are paired.
"""

import csv
import math
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from common import rows_of

COLLECTION = " from "


class City:
    """A case's files, with the city's traffic and noise. Times are seconds."""

    def __init__(self, case: Path, city: Path) -> None:
        self.stops = {row["id"]: row for row in rows_of(case / "stops.csv")}
        self.places = {name: place for place, name in enumerate(self.stops)}
        self.fleet = {row["type"]: row for row in rows_of(case / "fleet.csv")}
        lines = list(csv.reader((case / "durations.csv").read_text().splitlines()))
        self.durations = np.array([line[1:] for line in lines[1:]], dtype=float)
        periods = rows_of(city / "traffic.csv")
        self.factors = [float(row["factor"]) for row in periods]
        self.ends = [float(row["from"]) for row in periods[1:]] + [math.inf]
        self.model = tomllib.loads((city / "model.toml").read_text())

    def trip(self, start: str, end: str) -> float:
        start, end = (name.rpartition(COLLECTION)[2] for name in (start, end))
        return float(self.durations[self.places[start], self.places[end]])

    def arrival(self, leave: float, length: float) -> float:
        for end, factor in zip(self.ends, self.factors, strict=True):
            covered = min(length, max(0.0, end - leave) / factor)
            leave, length = leave + covered * factor, length - covered
        return leave


def lognormal(deviate: float, cv: float) -> float:
    variance = math.log1p(cv * cv)
    return math.exp(math.sqrt(variance) * deviate - variance / 2)


@dataclass
class Call:
    stop: str
    arrival: float
    departure: float
    driving: float


@dataclass
class Van:
    kind: str
    departure: float
    stops: list[str]
    calls: list[Call] = field(default_factory=list)
    """Those at the depot too. The last is the way home, unless it broke down."""
    broke_at: float | None = None


def vans_in(plan: Path) -> list[Van]:
    vans: dict[str, Van] = {}
    for row in rows_of(plan):
        departure = float(row.get("departure") or row["route_departure"])
        vans.setdefault(row["vehicle"], Van(row["vehicle_type"], departure, []))
        vans[row["vehicle"]].stops.append(row["stop"])
    return list(vans.values())


class Day:
    def __init__(self, city: City, plan: Path, seed: int) -> None:
        random = np.random.default_rng(seed)
        self.city = city
        self.travel = lognormal(random.standard_normal(), city.model.get("travel_day_cv", 0))
        self.paces = [lognormal(z, city.model["route_cv"]) for z in random.standard_normal(200)]
        self.trips = dict(zip(city.stops, random.standard_normal(len(city.stops)), strict=True))
        self.homeward = random.standard_normal(200)
        self.services = {}
        for name, stop in city.stops.items():
            cv = float(stop["service_cv"] or 0)
            is_gamma = stop["service_family"] == "gamma"
            own = random.gamma(cv**-2, cv**2) if is_gamma else lognormal(random.normal(), cv)
            self.services[name] = float(stop["service"]) * own
        self.vans = vans_in(plan)
        for number in range(len(self.vans)):
            self.drive_on(number, 0)

    def drive_on(self, number: int, now: float) -> None:
        """From its last call, or from now if it is at the depot, to the end of its list."""
        van, model = self.vans[number], self.city.model
        done = {call.stop for call in van.calls}
        for stop in [stop for stop in van.stops if stop not in done] + ["depot"]:
            place = van.calls[-1].stop if van.calls else "depot"
            leave = van.calls[-1].departure if van.calls else van.departure
            leave = max(leave, now) if place == "depot" else leave
            if van.calls:
                van.calls[-1].departure = leave
            usual = self.city.trip(place, stop)
            cv = math.sqrt(
                model["travel_cv"] ** 2 + model["travel_variance_per_mean"] / (usual or 1)
            )
            luck = (
                self.homeward[number] if stop == "depot" else self.trips[stop.split(COLLECTION)[0]]
            )
            arrival = self.city.arrival(leave, usual * self.travel * lognormal(luck, cv))
            opens = float(self.city.stops[stop]["open"]) if stop in self.city.stops else 0
            service = self.paces[number] * self.services.get(stop, 0)
            van.calls.append(Call(stop, arrival, max(arrival, opens) + service, arrival - leave))

    def break_down(self, number: int, time: float) -> None:
        """It gets no further than the stop that it is at, or is driving to."""
        van = self.vans[number]
        van.calls = van.calls[: self.calls_begun(van, time)]
        van.broke_at = van.calls[-1].departure

    @staticmethod
    def calls_begun(van: Van, now: float) -> int:
        leaves = [van.departure, *(call.departure for call in van.calls)]
        return sum(leave < now for leave in leaves[: len(van.calls)])

    def follow(self, plan: Path, now: float) -> None:
        """Each van that has left takes the route that has what it has done, or is about to do."""
        routes = vans_in(plan)
        for van in self.vans:
            if van.broke_at is None:
                van.calls = van.calls[: self.calls_begun(van, now)]
            own = [r for r in routes if van.calls and van.calls[0].stop == r.stops[0]]
            if van.calls:
                van.stops = own[0].stops
                routes.remove(own[0])
            else:
                van.stops = []
        for route in routes:
            waiting = [v for v in self.vans if not v.calls and not v.stops and v.kind == route.kind]
            if waiting:
                waiting[0].departure, waiting[0].stops = route.departure, route.stops
            else:
                self.vans.append(route)
        for number, van in enumerate(self.vans):
            is_done = van.calls and van.calls[-1].stop == "depot"
            is_done = is_done and {call.stop for call in van.calls} >= set(van.stops)
            if van.broke_at is None and van.stops and not is_done:
                self.drive_on(number, now)

    def write_log(self, path: Path, now: float) -> None:
        rows = ["vehicle,stop,arrival,departure"]
        for number, van in enumerate(self.vans):
            if van.calls and van.departure < now:
                rows.append(f"v{number},depot,,{van.departure}")
            for call in (call for call in van.calls if call.arrival <= now):
                is_home = call is van.calls[-1] and call.stop == "depot"
                left = "" if call.departure > now or is_home else call.departure
                rows.append(f"v{number},{call.stop},{call.arrival},{left}")
        path.write_text("\n".join(rows))

    def write_plan(self, path: Path) -> None:
        rows = [
            f"v{number},{van.kind},{stop},{van.departure}"
            for number, van in enumerate(self.vans)
            for stop in van.stops
        ]
        path.write_text("\n".join(["vehicle,vehicle_type,stop,departure", *rows]))

    def lateness(self) -> dict[str, float]:
        """For each customer reached, how long after closing; below 0 if it was in time."""
        return {
            call.stop: call.arrival - float(self.city.stops[call.stop]["close"])
            for van in self.vans
            for call in van.calls
            if call.stop in self.city.stops and call.stop != "depot"
        }

    def cost(self, late_fee: float, late_cost: float) -> float:
        cost = sum(late_fee + late_cost * late for late in self.lateness().values() if late > 1e-6)
        for van in (van for van in self.vans if van.calls):
            rates = {
                key: float(value)
                for key, value in self.city.fleet[van.kind].items()
                if key != "type"
            }
            duration = van.calls[-1].departure - van.departure
            closes = float(self.city.stops["depot"]["close"])
            limit = min(rates.get("max_duration", math.inf), closes - van.departure)
            cost += rates.get("fixed_cost", 0) + rates["cost_per_time"] * duration
            cost += rates.get("cost_per_travel_time", 0) * sum(call.driving for call in van.calls)
            cost += rates.get("overtime_cost", 0) * max(0.0, duration - limit)
        return cost
