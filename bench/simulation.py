"""Simulation speed as ratios to Boost.Random and NumPy in the same run: python bench/simulation.py"""

import json
import subprocess
import time
from pathlib import Path
from typing import Any

import numpy as np
from common import PROGRAM, public_data, routesim


def google_benchmark(problem: Path, plan: Path) -> dict[str, float]:
    command = [
        PROGRAM.with_name("routesim_bench"),
        problem,
        plan,
        "--benchmark_format=json",
        "--benchmark_repetitions=9",
        "--benchmark_min_time=0.2",
        "--benchmark_enable_random_interleaving=true",
    ]
    report = json.loads(subprocess.check_output([str(word) for word in command]))
    print("vector target:", report["context"]["vector_target"])
    medians = [run for run in report["benchmarks"] if run.get("aggregate_name") == "median"]
    return {run["run_name"].removesuffix("/real_time"): run["days_per_second"] for run in medians}


def numpy_rate(result: Any, cv: float, days: int = 8192) -> float:
    """Days a second for the same plan in float32, route by route, with means, errors and quantiles."""
    stops = {stop["id"]: stop for stop in result["problem"]["stops"]}
    generator = np.random.Generator(np.random.SFC64(1))
    sigma = np.float32(np.sqrt(np.log1p(cv**2)))
    start = time.perf_counter()
    all_on_time = np.ones(days, dtype=bool)
    for route in result["plans"][0]["routes"]:
        means = np.array([stops[stop]["service"] for stop in route["stops"]], dtype=np.float32)
        factors = np.exp(
            sigma * generator.standard_normal((len(means), days), dtype=np.float32) - sigma**2 / 2
        )
        if any("windows" in stops[stop] for stop in route["stops"]):
            duration, on_time = walk(route, stops, means[:, None] * factors)
        else:
            duration, on_time = route["travel"] + means @ factors, True
        all_on_time &= on_time & (duration <= route["limit"])
        duration.mean(), duration.std(), np.quantile(duration, [0.5, 0.9, 0.95, 0.99])
    rate = days / (time.perf_counter() - start)
    if abs(all_on_time.mean() - result["plans"][0]["on_time"]["probability"]) > 0.02:
        raise SystemExit("NumPy and routesim do not simulate the same thing")
    return rate


def walk(route: Any, stops: Any, services: Any) -> tuple[Any, Any]:
    """Follows a route through its windows. Legs come from its schedule with mean times."""
    clock = np.full(services.shape[1], route["departure"], dtype=np.float32)
    on_time = np.ones(services.shape[1], dtype=bool)
    left, driven = route["departure"], 0.0
    for visit, service in zip(route["visits"], services, strict=True):
        stop = stops[visit["stop"]]
        ((opens, closes),) = stop["windows"]
        clock += visit["arrival"] - left
        driven += visit["arrival"] - left
        on_time &= clock <= closes
        clock = np.maximum(clock, np.float32(opens)) + service
        left = visit["arrival"] + visit["waiting"] + stop["service"]
    return clock + (route["travel"] - driven - route["departure"]), on_time


def beside_numpy(problem: Path, plan: Path, cv: float) -> float:
    """Returns the days a second of the whole command."""
    days = 2_000_000
    flags = ["--cv", cv, "--replications", days, "--threads", 1, "--json"]
    runs = [routesim("evaluate", problem, plan, *flags) for _ in range(3)]
    run = sorted(runs, key=lambda one: one.seconds)[1]
    theirs = max(numpy_rate(run.result, cv) for _ in range(3))
    print(
        f"{problem.name}: the whole command runs at {days / run.seconds / theirs:.1f} times NumPy's {theirs:,.0f} days a second"
    )
    return days / run.seconds


def time_to_a_precise_chance(problem: Path, plan: Path, cv: float) -> None:
    """NumPy's time is its measured rate over the days that ±0.01 points take at 95% confidence."""
    arguments = ["evaluate", problem, plan, "--cv", cv, "--threads", 1, "--json"]
    runs = [routesim(*arguments, "--method", "exact") for _ in range(3)]
    chance = runs[0].result["plans"][0]["on_time"]["probability"]
    days = (1.96 / 1e-4) ** 2 * chance * (1 - chance)
    theirs = days / max(numpy_rate(routesim(*arguments).result, cv) for _ in range(3))
    ours = min(run.seconds for run in runs)
    print(
        f"{problem.name}: a chance of {chance:.2%} to ±0.01 points in {ours:.2f} s; "
        f"NumPy needs {days:,.0f} days, or {theirs / ours:,.0f} times as long"
    )


def main() -> None:
    problem = public_data() / "cases/road696"
    plan = problem / "plans/pyvrp-padded.sol"
    rates = google_benchmark(problem, plan)
    ours = rates["evaluate/lognormal"]
    for name, rate in sorted(rates.items()):
        print(f"{name:24} {rate:12,.0f} days a second, {rate / ours:6.3f} of lognormal")
    for family in ("lognormal", "gamma"):
        print(f"{family}: {rates['evaluate/' + family] / rates['boost/' + family]:.1f} times Boost")
    print(f"100 plans cost {rates['score/1'] / rates['score/100']:.1f} times one")
    print(f"share of the generator's bare rate: {ours / rates['generator']:.0%}")

    whole = beside_numpy(problem, plan, 0.5)
    print(f"the whole command: {whole / rates['boost/lognormal']:.1f} times Boost")
    for instance in sorted((public_data() / "public/windows").glob("*.txt")):
        beside_numpy(instance, instance.with_suffix(".sol"), 0.3)
    time_to_a_precise_chance(problem, plan, 0.5)
    for case in (problem, problem.with_name("windows487")):
        factors = ["--route-cv", 0.15, "--day-cv", 0.05, "--method", "exact", "--threads", 1]
        run = routesim("evaluate", case, next(case.glob("plans/pyvrp-padded.*")), *factors)
        print(f"{case.name}: exact under both factors in {run.seconds:.2f} s")
    for days in (10**6, 10**7):
        print(
            f"peak memory at {days:,} days: {routesim('evaluate', problem, plan, '--replications', days).megabytes:.1f} MB"
        )


if __name__ == "__main__":
    main()
