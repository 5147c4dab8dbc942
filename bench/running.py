"""Forecasts and new plans during the day: python bench/running.py [--days N] [PART ...]"""

import argparse
import copy
import os
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from changes import week
from common import public_data, routesim
from lateness import PRICES
from numpy.typing import NDArray
from real_day import City, Day
from traffic import ALONE, city_flags

HOUR = 3600
DAYS_TO_A_BREAKDOWN = 5
BANDS = ((0.05, 0.15), (0.4, 0.6), (0.85, 0.95))
Figures = NDArray[np.float64]


def folder_of(case: str) -> Path:
    return public_data() / "cases" / case


@cache
def city_of(case: str) -> City:
    return City(folder_of(case), folder_of("city"))


def visits_in(result: Any) -> dict[str, Any]:
    routes = result["plans"][0]["routes"]
    return {visit["stop"]: visit for route in routes for visit in route["visits"]}


@cache
def morning_of(case: str, plan: Path) -> dict[str, Any]:
    return visits_in(routesim("evaluate", folder_of(case), plan, *city_flags(), *ALONE).result)


def forecasts_on(case: str, plan: Path, seed: int) -> Figures:
    """For each customer still to come: late or not, and the chance by each of three ways."""
    day = Day(city_of(case), plan, seed)
    now = np.random.default_rng([1, seed]).uniform(0, max(v.calls[-1].arrival for v in day.vans))
    with tempfile.TemporaryDirectory() as folder:
        day.write_log(Path(folder, "log.csv"), now)
        day.write_plan(Path(folder, "plan.csv"))
        state = ("--progress", Path(folder, "log.csv"), "--now", now, "--replications", 4000)
        command = ("evaluate", folder_of(case), Path(folder, "plan.csv"), *city_flags(), *state)
        ahead = visits_in(routesim(*command, "--seed", seed + 1, *ALONE).result)
    morning, lateness, rows = morning_of(case, plan), day.lateness(), []
    for van in day.vans:
        delay = 0.0
        for call in van.calls[:-1]:
            planned = morning[call.stop]
            if call.arrival <= now:
                delay = max(call.arrival - planned["arrival"] - planned["waiting"], 0)
                usual = (
                    planned["arrival"]
                    + planned["waiting"]
                    + float(day.city.stops[call.stop]["service"])
                )
                delay = call.departure - usual if call.departure <= now else max(delay, now - usual)
                continue
            closes = call.arrival - lateness[call.stop]
            chances = (ahead[call.stop]["late"]["probability"], planned["late"]["probability"])
            rows.append(
                (lateness[call.stop] > 0, *chances, planned["arrival"] + delay > closes, seed)
            )
            delay = max(0.0, delay - planned["waiting"]) if planned["waiting"] else delay
    return np.array(rows, dtype=float).reshape(-1, 5)


def calibration(days: int) -> None:
    """With a plan that was made for mean times, so that many chances are neither 0 nor 1."""
    case, days = "windows200", days or 2000
    plan = folder_of(case) / "plans/pyvrp-unpadded.csv"
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        rows = np.vstack(list(pool.map(forecasts_on, [case] * days, [plan] * days, range(days))))
    late, forecast, seeds = rows[:, 0], rows[:, 1], rows[:, 4].astype(int)
    print("| Chances given | Customers | Their mean | Were late | Standard error, by days |")
    for low, high in BANDS:
        band = (forecast >= low) & (forecast <= high)
        error = np.sqrt(np.sum(np.bincount(seeds[band], (late - forecast)[band]) ** 2)) / band.sum()
        print(
            f"| {low:.0%} to {high:.0%} | {band.sum()} | {forecast[band].mean():.1%} "
            f"| {late[band].mean():.1%} | {error:.1%} |"
        )
    scores = ((rows[:, 1:4] - rows[:, :1]) ** 2).mean(axis=0)
    print(
        "Brier scores: forecast {:.4f}, morning plan {:.4f}, present delay {:.4f}".format(*scores)
    )


def plan_again(day: Day, case: str, now: float, *flags: object) -> None:
    broken = [
        f"v{n}"
        for n, van in enumerate(day.vans)
        if van.broke_at is not None and van.broke_at <= now
    ]
    with tempfile.TemporaryDirectory() as name:
        log, kept, new = (Path(name, file) for file in ("log.csv", "kept.csv", "new.csv"))
        day.write_log(log, now)
        day.write_plan(kept)
        state = ["--keep", kept, "--progress", log, "--now", now]
        state += ["--out-of-service", ",".join(broken)] if broken else []
        quick = ("--iterations", 2000, "--replications", 1000, "-o", new)
        routesim("solve", folder_of(case), *city_flags(), *PRICES, *state, *quick, *flags, *ALONE)
        day.follow(new, now)


def send_a_spare_van(day: Day, number: int, now: float) -> None:
    """What is done without planning: it fetches the goods, and takes over the rest of the route."""
    broken = day.vans[number]
    left = broken.stops[len(broken.calls) :]
    spare = copy.copy(broken)
    spare.stops = [f"{left[0]} from {broken.calls[-1].stop}", *left]
    spare.departure, spare.calls, spare.broke_at = now, [], None
    day.vans.append(spare)
    day.drive_on(len(day.vans) - 1, now)


def both_ways(case: str, seed: int) -> tuple[float, ...]:
    """Late drops and cost without planning again, and with; and whether a van broke down."""
    plan = folder_of(case) / "plans/pyvrp-priced.csv"
    left_alone, run = Day(city_of(case), plan, seed), Day(city_of(case), plan, seed)
    random = np.random.default_rng([2, seed])
    times = [HOUR * hour for hour in range(1, 13)]
    victim, time = -1, 0.0
    if seed % DAYS_TO_A_BREAKDOWN == 0:
        victim = int(random.choice([n for n, van in enumerate(run.vans) if len(van.stops) > 3]))
        time = (
            run.vans[victim].calls[int(random.integers(len(run.vans[victim].stops) // 2))].arrival
        )
        left_alone.break_down(victim, time)
        send_a_spare_van(left_alone, victim, left_alone.vans[victim].broke_at or 0)
    now = 0.0
    while times:
        van = run.vans[victim]
        if victim >= 0 and van.broke_at is None and time <= times[0]:
            made = [
                call for call in van.calls if call.arrival >= time and call.stop in run.city.stops
            ]
            if len(made) > 1 and made[0].departure <= times[0]:
                run.break_down(victim, max(now, made[0].arrival))
                times.insert(0, van.broke_at or 0)
        now = times.pop(0)
        if (
            any(call.arrival > now for van in run.vans for call in van.calls[:-1])
            or now == van.broke_at
        ):
            plan_again(run, case, now)
    figures = []
    for day in (left_alone, run):
        lateness = day.lateness()
        missed = len(day.city.stops) - 1 - len(lateness)
        late = sum(value > 1e-6 for value in lateness.values())
        figures += [late + missed, day.cost(float(PRICES[1]), float(PRICES[3])), missed]
    return (*figures, victim >= 0)


def replanning(days: int) -> None:
    days = days or 200
    print("| Case | Days | Late drops without | With | Cost without | Change | Left out |")
    for case in ("windows200", "windows224-mixed"):
        with ProcessPoolExecutor(os.cpu_count()) as pool:
            rows = np.array(list(pool.map(both_ways, [case] * days, range(days))), dtype=float)
        broke = rows[:, 6] > 0
        for name, own in (("all", rows), ("a breakdown", rows[broke]), ("none", rows[~broke])):
            change = own[:, 4] - own[:, 1]
            print(
                f"| {case}, {name} | {len(own)} | {own[:, 0].mean():.2f} | {own[:, 3].mean():.2f} "
                f"| {own[:, 1].mean():.0f} | {change.mean():+.0f} ± {1.96 * change.std() / np.sqrt(len(own)):.0f} "
                f"| {own[:, 5].sum():.0f} |",
                flush=True,
            )


def speed(_: int) -> None:
    folder = folder_of("week")
    problem, _flag, model = week()[:3]
    state = ("--model", model, "--progress", folder / "actual.csv", "--now", "11:00", "--json")
    replan = ("solve", problem, "--keep", folder / "plan.csv", *state)
    print("| The week at 11:00, on every core | Seconds, the most of three |")
    for name, command in {
        "forecast": ("evaluate", problem, folder / "plan.csv", *state),
        "new plan": replan,
        "new plan, with a van out of service": (*replan, "--out-of-service", "Femi"),
    }.items():
        print(f"| {name} | {max(routesim(*command).seconds for _ in range(3)):.2f} |")


def main() -> None:
    usual: list[Callable[[int], None]] = [speed, calibration, replanning]
    parts = {part.__name__: part for part in usual}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    parser.add_argument("--days", type=int, default=0)
    arguments = parser.parse_args()
    for name in arguments.parts or parts:
        print(f"\n{name}")
        parts[name](arguments.days)


if __name__ == "__main__":
    main()
