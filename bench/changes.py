"""Kept plans and even hours: python bench/changes.py [--seeds N] [PART ...]"""

import argparse
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from statistics import mean
from typing import Any

from common import public_data, routesim
from traffic import ALONE

SECONDS = 10
HOUR = 3600
RUNGS = 6


def week(problem: str = "tuesday.toml") -> list[object]:
    folder = public_data() / "cases/week"
    return [folder / problem, "--model", folder / "model.toml", "--stop-reliability", 0.95]


def cases() -> dict[str, list[object]]:
    folders = sorted((public_data() / "cases").glob("[rw][oi]*[0-9]*"))
    return {folder.name: [folder, "--time-unit", "s"] for folder in folders} | {"week": week()}


def late_order(seeds: int) -> None:
    print("| Seconds, on every core | Cost of the order | Others moved | Target met |")
    kept = public_data() / "cases/week/plan.csv"
    for seed in range(1, seeds + 1):
        flags = ("--keep", kept, "--seed", seed, "--json")
        run = routesim("solve", *week("tuesday-late-order.toml"), *flags)
        plan, changes = run.result["plans"][0], run.result["changes"]
        added = plan["cost"]["exact"] - changes["before"]["cost"]
        moved = len(changes["stops"]) - 1
        print(f"| {run.seconds:.2f} | {added:.2f} | {moved} | {plan['meets_target']} |")


def solved(case: list[object], seed: int, *flags: object) -> Any:
    options = ("--time-limit", SECONDS, "--seed", seed, "--top", 1)
    return routesim("solve", *case, *options, *flags, *ALONE).result


def spread_of(result: Any, limits: dict[str, float]) -> float:
    """In seconds, by the shifts that the fleet has before any --max-duration."""
    unit = {"s": 1, "min": 60, "h": HOUR}[result["problem"]["time_unit"]]
    longest = max(limits.values())
    works = [
        unit * (route["travel"] + route["service"]) * longest / limits[route["vehicle_type"]]
        for route in result["plans"][0]["routes"]
    ]
    return float(max(works) - min(works))


def cost_if_even(result: Any, limits: dict[str, float]) -> float:
    plan = result["plans"][0]
    is_good = plan["meets_target"] and spread_of(result, limits) <= HOUR + 1e-6
    return float(plan["cost"]["exact"] if is_good else "inf")


def balance_row(name: str, seeds: int, rungs: int) -> str:
    case = cases()[name]
    free = solved(case, 1)
    limits = {type_["type"]: type_["limit"] for type_ in free["problem"]["fleet"]}
    cheapest = free["plans"][0]["cost"]["exact"]
    costs = [
        cost_if_even(solved(case, seed + 1, "--balance", "1h"), limits) for seed in range(seeds)
    ]
    longest = max(route["duration"]["mean"] for route in free["plans"][0]["routes"])
    unit = free["problem"]["time_unit"]
    ladder = [
        solved(case, 1, "--max-duration", f"{longest * (1.05 - 0.07 * rung):.0f}{unit}")
        for rung in range(rungs)
    ]
    met = [result for result in [free, *ladder] if result["plans"][0]["meets_target"]]
    evenest = min(spread_of(result, limits) for result in met)
    rival = min(cost_if_even(result, limits) for result in met)
    kept = [cost for cost in costs if cost < float("inf")] or [float("inf")]
    return (
        f"| {name} | {spread_of(free, limits) / 60:.0f} | {len(costs) - costs.count(float('inf'))} of {seeds} "
        f"| {100 * (mean(kept) / cheapest - 1):.1f} | {evenest / 60:.0f} | {100 * (rival / cheapest - 1):.1f} |"
    )


def balance(seeds: int, rungs: int = RUNGS) -> None:
    print(
        "| Case | Spread, min | Kept | Price, % | Ladder: least spread | Its price for an hour, % |"
    )
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for row in pool.map(lambda name: balance_row(name, seeds, rungs), cases()):
            print(row, flush=True)


def main() -> None:
    usual: list[Callable[[int], None]] = [late_order, balance]
    parts = {part.__name__: part for part in usual}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    for name in arguments.parts or parts:
        print(f"\n{name}")
        parts[name](arguments.seeds)


if __name__ == "__main__":
    main()
