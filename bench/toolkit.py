"""Own days, levers and the evaluator: python bench/toolkit.py [--seeds N] [PART ...]"""

import argparse
import os
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from common import PROGRAM, public_data, routesim, rows_of
from numpy.typing import NDArray
from traffic import ALONE, city_flags

CASES = ("road200", "windows200")
SECONDS = 5


def folder_of(case: str) -> Path:
    return public_data() / "cases" / case


def padded_plan(case: str) -> Path:
    return next(folder_of(case).glob("plans/pyvrp-padded.*"))


def days_of(case: str, count: int, seed: int) -> dict[str, NDArray[np.float64]]:
    """Lognormal factors with CVs of 0.1 for the day, 0.2 for each of nine districts, and each stop's own."""
    stops = rows_of(folder_of(case) / "stops.csv")[1:]
    x, y, means, cvs = (
        np.array([float(stop[key]) for stop in stops])
        for key in ("x", "y", "service", "service_cv")
    )
    across, down = (np.digitize(v, np.quantile(v, [1 / 3, 2 / 3])) for v in (x, y))
    random = np.random.default_rng(seed)

    def factors(cv: Any, width: int) -> Any:
        variance = np.log1p(np.square(cv))
        return random.lognormal(-variance / 2, np.sqrt(variance), (count, width))

    times = means * factors(0.1, 1) * factors(0.2, 9)[:, 3 * across + down] * factors(cvs, len(x))
    return {stop["id"]: times[:, column] for column, stop in enumerate(stops)}


def write_days(path: Path, days: dict[str, NDArray[np.float64]]) -> None:
    header = "" if path.exists() else ",".join(days)
    with path.open("a") as file:
        np.savetxt(file, np.column_stack([*days.values()]), "%.1f", ",", header=header, comments="")


def chance_on(case: str, plan: Any, days: dict[str, NDArray[np.float64]]) -> float:
    """By NumPy. These cases have one depot and at most one window for each stop."""
    stops = {stop["id"]: stop for stop in rows_of(folder_of(case) / "stops.csv")}
    rows = [list(row.values()) for row in rows_of(folder_of(case) / "durations.csv")]
    travel = {row[0]: dict(zip(stops, map(float, row[1:]), strict=True)) for row in rows}
    on_time: Any = True
    for route in plan["routes"]:
        clock, here = route["departure"], "depot"
        for stop in route["stops"]:
            clock = np.maximum(clock + travel[here][stop], float(stops[stop].get("open") or 0))
            on_time = on_time & (clock <= float(stops[stop].get("close") or "inf") + 1e-6)
            clock, here = clock + days[stop], stop
        on_time = on_time & (clock + travel[here]["depot"] - route["departure"] <= route["limit"])
    return float(np.mean(on_time))


def plan_on(case: str, count: int, seed: int) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        write_days(Path(folder, "days.csv"), days_of(case, count, seed))
        flags = ("--days", Path(folder, "days.csv"), "--time-limit", SECONDS, "--top", 1)
        return routesim("solve", folder_of(case), *flags, *ALONE).result["plans"][0]


def planning(seeds: int) -> None:
    print("| Case | Days | On 100,000 others, % | Intervals that cover it |")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for case in CASES:
            others = days_of(case, 100_000, 0)
            for count in (2000, 250):
                plans = list(
                    pool.map(plan_on, [case] * seeds, [count] * seeds, range(1, seeds + 1))
                )
                truths = [chance_on(case, plan, others) for plan in plans]
                covered = sum(
                    plan["on_time"]["low"] <= truth <= plan["on_time"]["high"]
                    for plan, truth in zip(plans, truths, strict=True)
                )
                shown = ", ".join(f"{100 * truth:.1f}" for truth in sorted(truths))
                print(f"| {case} | {count} | {shown} | {covered} of {seeds} |", flush=True)


def levers(_: int) -> None:
    print("| Case | Seconds for the whole command, on one thread |")
    for case in CASES:
        for name, flags in (("independent stops", []), ("city", city_flags())):
            run = routesim(
                "evaluate", folder_of(case), padded_plan(case), "--levers", *flags, *ALONE
            )
            print(f"| {case}, {name} | {run.seconds:.2f} |")


def evaluator(_: int) -> None:
    sys.path.insert(0, str(PROGRAM.parents[1] / "python"))
    import routesim as package

    print("| Case | 100,000 guesses, s | One by one, s | A plan with two new routes, ms |")
    for case in CASES:
        plan = package.evaluate(folder_of(case), padded_plan(case), method="exact").plans[0]
        routes = [list(route.stops) for route in plan.routes]
        types = [route.vehicle_type for route in plan.routes]
        scorer = package.Evaluator(folder_of(case), threads=1)
        random = np.random.default_rng(1)
        plans = []
        for _ in range(300):
            changed = [list(route) for route in routes]
            giver, taker = (changed[i] for i in random.choice(len(routes), 2, replace=False))
            taker.insert(random.integers(len(taker)), giver.pop(random.integers(len(giver))))
            plans.append(changed)
        many = [route for changed in plans for route in changed]
        many = (many * (100_000 // len(many) + 1))[:100_000]

        times = [time.perf_counter()]
        scorer.guess_many(many, types[0])
        times.append(time.perf_counter())
        for route in many:
            scorer.guess(route, types[0])
        times.append(time.perf_counter())
        for changed in plans:
            scorer.exact_plan(changed, types)
        batch, singly, exact = np.diff([*times, time.perf_counter()])
        print(f"| {case} | {batch:.2f} | {singly:.2f} | {1000 * exact / len(plans):.2f} |")


def streaming(_: int) -> None:
    print("| A million days of 200 stops, as CSV | Seconds | MB |")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "days.csv")
        write_days(path, days_of("windows200", 50_000, 1))
        rows = path.read_bytes().partition(b"\n")[2]
        with path.open("ab") as file:
            file.writelines([rows] * 19)
        run = routesim(
            "evaluate", folder_of("windows200"), padded_plan("windows200"), "--days", path, "--json"
        )
        print(f"| {run.result['replications']} days | {run.seconds:.1f} | {run.megabytes:.0f} |")


def main() -> None:
    usual: list[Callable[[int], None]] = [planning, levers, evaluator, streaming]
    parts = {part.__name__: part for part in usual}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    parser.add_argument("--seeds", type=int, default=10)
    arguments = parser.parse_args()
    for name in arguments.parts or parts:
        print(f"\n{name}")
        parts[name](arguments.seeds)


if __name__ == "__main__":
    main()
