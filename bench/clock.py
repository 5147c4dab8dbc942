"""How `solve` keeps its time, on one thread: python bench/clock.py [PART ...]"""

import json
import signal
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from common import PROGRAM, ROOT, Run, public_data, routesim, rows_of

FACTORS = ["--cv", 0.5, "--route-cv", 0.15, "--day-cv", 0.1, "--travel-cv", 0.2]
SEEDS = (1, 2, 3)
TWO_AT_A_TIME = ThreadPoolExecutor(2)


def solve(problem: Path, seconds: float, *flags: object) -> Run:
    return routesim("solve", problem, "--time-limit", seconds, "--threads", 1, "--json", *flags)


def workloads() -> dict[str, list[Any]]:
    cases = public_data() / "cases"
    city = ["--traffic", cases / "city/traffic.csv", "--model", cases / "city/model.toml"]
    plain = sorted([*cases.glob("road*"), *cases.glob("windows*")])
    rounds = public_data() / "faults/load/long-rounds"
    return {
        **{case.name: [case] for case in plain},
        **{f"{case.name} in the city": [case, *city] for case in plain},
        "week": [cases / "week/tuesday.toml", "--model", cases / "week/model.toml"],
        "long-rounds": [rounds, "--model", rounds / "model.toml"],
        "long-rounds, three factors": [rounds, *FACTORS],
    }


def limits(*seconds: float) -> None:
    """A `*` marks a run that ends over 10% and 0.3 s from its limit, and a `!` a missed target."""

    def cell(arguments: list[Any], limit: float) -> str:
        result = solve(arguments[0], limit, *arguments[1:]).result
        taken = result["run"]["seconds"]
        marks = "*" * (abs(taken - limit) > 0.1 * limit + 0.3)
        return f"{taken:6.2f}{marks + '!' * (not result['plans'][0]['meets_target']):2}"

    jobs = {
        name: [TWO_AT_A_TIME.submit(cell, arguments, limit) for limit in seconds or (1, 3, 10, 60)]
        for name, arguments in workloads().items()
    }
    for name, cells in jobs.items():
        print(f"{name:30}", *(one.result() for one in cells), flush=True)


def interrupted(seconds: float, seed: int) -> Any:
    command = [PROGRAM, "solve", ROOT / "data/rounds", "--time-limit", 600, "--seed", seed]
    with subprocess.Popen(
        [*map(str, command), "--threads", "1", "--json"], stdout=subprocess.PIPE
    ) as process:
        time.sleep(seconds)
        process.send_signal(signal.SIGINT)
        return json.loads(process.communicate()[0])["plans"][0]


def interruptions(*moments: float) -> None:
    for seconds in moments or (1, 3, 10, 60):
        for seed in SEEDS:
            early = TWO_AT_A_TIME.submit(interrupted, seconds, seed)
            planned = solve(ROOT / "data/rounds", seconds, "--seed", seed).result["plans"][0]
            plan = early.result()
            print(
                f"after {seconds:g} s of 600: {plan['conclusion']['verdict']}, "
                f"{plan['cost']['mean'] / planned['cost']['mean'] - 1:+.2%} on a run of that length"
            )


def optima(*seeds: float) -> None:
    folder = public_data() / "benchmarks/chance"

    def gaps(row: dict[str, str]) -> list[float]:
        with tempfile.TemporaryDirectory() as scratch:
            case = Path(scratch) / "case"
            maker = [sys.executable, public_data() / "tools/make_chance_case.py"]
            sizes = [row["customers"], row["half_width"]]
            subprocess.run(
                [*map(str, [*maker, folder / f"{row['instance']}.txt", *sizes, case])], check=True
            )
            plans = [
                solve(case, 1, "--model", case / "model.toml", "--seed", int(seed)).result["plans"][
                    0
                ]
                for seed in seeds or SEEDS
            ]
        return [
            plan["cost"]["mean"] / float(row["optimum"]) - 1 if plan["meets_target"] else 1
            for plan in plans
        ]

    rows = rows_of(folder / "optima.csv")
    found = []
    for row, own in zip(rows, TWO_AT_A_TIME.map(gaps, rows), strict=True):
        found += [gap < 1e-6 for gap in own]
        if max(own) >= 1e-6:
            print(*list(row.values())[:3], *(f"{gap:+.2%}" for gap in own))
    print(f"{sum(found)} of {len(found)} runs of 1 s find the optimum")


def long_routes(*seeds: float) -> None:
    depot = public_data() / "faults/load/parcel-depot"
    for name, flags in (("independent", FACTORS[:2]), ("three factors", FACTORS)):
        runs = [
            TWO_AT_A_TIME.submit(solve, depot, 3, *flags, "--seed", int(seed))
            for seed in seeds or SEEDS
        ]
        for run in (one.result() for one in runs):
            plan = run.result["plans"][0]
            print(
                f"parcel-depot, {name}: {len(plan['unserved'])} left out, "
                f"{len(plan['routes'])} routes, on time {plan['on_time']['probability']:.3f}, "
                f"cost {plan['cost']['mean']:.0f}, in {run.seconds:.2f} s"
            )


def main() -> None:
    """Numbers after a part's name replace its limits, moments or seeds: `limits:1,3`."""
    parts = {part.__name__: part for part in (limits, interruptions, optima, long_routes)}
    for word in sys.argv[1:] or parts:
        name, _, numbers = word.partition(":")
        parts[name](*(float(number) for number in numbers.split(",") if number))


if __name__ == "__main__":
    main()
