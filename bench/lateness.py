"""Prices on lateness and shares of drops, on one thread: python bench/lateness.py [--seeds N] [PART ...]"""

import argparse
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean
from typing import Any

from common import public_data, routesim
from traffic import ALONE, SECONDS, city_flags, expected, scored

PRICES = ("--late-fee", 1800, "--late-cost", 2)
LADDERS = {
    "--stop-reliability": (0.95, 0.96, 0.97, 0.98, 0.99),
    "--reliability": (0.5, 0.6, 0.7, 0.8),
}


def solve_with_prices(case: Path, seed: int) -> dict[str, float]:
    flags = (*city_flags(), *PRICES)
    budget = ("--time-limit", SECONDS, "--seed", seed)
    run = routesim("solve", case, *flags, "--reliability", 0, *budget, *ALONE)
    cost = scored("days.py", case, run, *flags)["cost"]
    reported = run.result["plans"][0]["cost"]["mean"]
    return {"cost": cost, "error": abs(reported / cost - 1), "seconds": run.seconds}


def priced(seeds: int) -> None:
    print("| Case | Cheaper than PyVRP's, % | Largest error of the cost, % | Seconds |")
    rows = expected("pyvrp-priced")
    jobs = [(public_data() / "cases" / r["case"], s + 1) for r in rows for s in range(seeds)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = pool.map(solve_with_prices, *zip(*jobs, strict=True))
        savings = []
        for row in rows:
            own = [next(runs) for _ in range(seeds)]
            saved = [100 * (1 - run["cost"] / float(row["cost"])) for run in own]
            savings += saved
            print(
                f"| {row['case']} | {mean(saved):.2f} ({min(saved):.2f} to {max(saved):.2f}) "
                f"| {100 * max(run['error'] for run in own):.3f} "
                f"| {max(run['seconds'] for run in own):.1f} |",
                flush=True,
            )
    print(f"| mean | {mean(savings):.2f} |")


def solve_tuesday(flag: str, level: float, seed: int) -> Any:
    week = public_data() / "cases/week"
    files = (week / "tuesday.toml", "--model", week / "model.toml")
    budget = ("--time-limit", SECONDS, "--seed", seed, "--top", 1)
    return routesim("solve", *files, flag, level, *budget, *ALONE).result["plans"][0]


def shares(seeds: int) -> None:
    print("| Target | Met | Late drops | Cost |")
    targets = [("--on-time-share", share) for share in (0.99, 0.995)]
    targets += [(flag, level) for flag, levels in LADDERS.items() for level in levels]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        jobs = [[pool.submit(solve_tuesday, *t, s + 1) for s in range(seeds)] for t in targets]
        for (flag, level), own in zip(targets, jobs, strict=True):
            plans = [job.result() for job in own]
            late = ", ".join(f"{plan['late_customers']['exact']:.3f}" for plan in plans)
            cost = ", ".join(f"{plan['cost']['exact']:.0f}" for plan in plans)
            met = sum(plan["meets_target"] for plan in plans)
            print(f"| {flag} {level} | {met} of {seeds} | {late} | {cost} |", flush=True)


def main() -> None:
    parts: dict[str, Callable[[int], None]] = {"priced": priced, "shares": shares}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    for name in arguments.parts or parts:
        print(f"\n{name}")
        parts[name](arguments.seeds)


if __name__ == "__main__":
    main()
