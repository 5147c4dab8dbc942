"""Rush hours and noisy driving, on one thread: python bench/traffic.py [--seeds N] [PART ...]"""

import argparse
import os
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np
from common import Run, public_data, routesim, rows_of, timed

SECONDS = 10
ALONE = ("--threads", 1, "--json")


def city_flags() -> list[object]:
    folder = public_data() / "cases/city"
    return ["--traffic", folder / "traffic.csv", "--model", folder / "model.toml"]


def expected(plan: str) -> list[dict[str, str]]:
    return [r for r in rows_of(public_data() / "cases/expected-city.csv") if r["plan"] == plan]


def second_opinion(tool: str, *arguments: object) -> Any:
    """What one of the scripts that come with the instances prints."""
    return timed(sys.executable, public_data() / "tools" / tool, *arguments).result


def scored(tool: str, problem: Path, run: Run, *flags: object) -> Any:
    with tempfile.NamedTemporaryFile(suffix=".json") as file:
        file.write(run.output)
        file.flush()
        return second_opinion(tool, problem, file.name, *flags)


def figures(_: int) -> None:
    print("| Case | On time | Stated error | Expected | Cost | Expected | Seconds |")
    for row in expected("pyvrp-city"):
        case = public_data() / "cases" / row["case"]
        plan = case / "plans/pyvrp-city.csv"
        run = routesim("evaluate", case, plan, *city_flags(), "--method", "exact", *ALONE)
        own = run.result["plans"][0]
        print(
            f"| {row['case']} | {own['on_time']['probability']:.5f} | {own['on_time']['exact_error']:.5f} "
            f"| {row['on_time']} ± {row['on_time_error']} | {own['cost']['mean']:.0f} "
            f"| {row['cost']} ± {row['cost_error']} | {run.seconds:.2f} |"
        )


def simulation(_: int) -> None:
    print("| Case | A city day, in days with service times alone |")
    days = ("--no-explain", "--replications", 4_000_000, *ALONE)
    for row in expected("pyvrp-city"):
        case = public_data() / "cases" / row["case"]
        command = ("evaluate", case, case / "plans/pyvrp-city.csv", *days)
        turns = [
            [routesim(*command, *flags).seconds for flags in ([], city_flags())] for _ in range(3)
        ]
        tidy, real = (min(seconds) for seconds in zip(*turns, strict=True))
        print(f"| {row['case']} | {real / tidy:.2f} |")


def solve_in_the_city(case: Path, seed: int) -> dict[str, float]:
    run = routesim("solve", case, *city_flags(), "--time-limit", SECONDS, "--seed", seed, *ALONE)
    days = scored("days.py", case, run, *city_flags())
    return {"cost": days["cost"], "on_time": days["on_time"], "seconds": run.seconds}


def city(seeds: int) -> None:
    print("| Case | Cheaper than PyVRP's, % | On time | Seconds |")
    rows = expected("pyvrp-city")
    jobs = [(public_data() / "cases" / r["case"], s + 1) for r in rows for s in range(seeds)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = pool.map(solve_in_the_city, *zip(*jobs, strict=True))
        savings = []
        for row in rows:
            own = [next(runs) for _ in range(seeds)]
            saved = [100 * (1 - run["cost"] / float(row["cost"])) for run in own]
            savings += saved
            print(
                f"| {row['case']} | {mean(saved):.2f} ({min(saved):.2f} to {max(saved):.2f}) "
                f"| {min(run['on_time'] for run in own):.4f} to "
                f"{max(run['on_time'] for run in own):.4f} "
                f"| {max(run['seconds'] for run in own):.1f} |",
                flush=True,
            )
    print(f"| mean | {mean(savings):.2f} |")


def solve_with_typical_values(case: Path, seed: int) -> float:
    run = routesim("solve", case, "--typical", "--time-limit", SECONDS, "--seed", seed, *ALONE)
    return float(scored("days.py", case, run, *city_flags())["on_time"])


def typical(seeds: int) -> None:
    print("| Case | On time in the city, planned with --typical alone |")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        jobs = {
            row["case"]: [
                pool.submit(solve_with_typical_values, public_data() / "cases" / row["case"], s + 1)
                for s in range(seeds)
            ]
            for row in expected("pyvrp-city")
        }
        for case, own in jobs.items():
            print(f"| {case} | {', '.join(f'{job.result():.3f}' for job in own)} |", flush=True)


def converted(row: dict[str, str], folder: str) -> Path:
    source = public_data() / "benchmarks/traffic" / row["file"]
    problem = Path(folder) / row["instance"]
    timed(sys.executable, public_data() / "tools/convert_td.py", source, problem)
    return problem


def published(_: int) -> None:
    print("| Instance | On time | Cost | Published |")
    for row in rows_of(public_data() / "benchmarks/traffic/best-known.csv"):
        plan = public_data() / "benchmarks/traffic/plans" / f"{row['instance']}.csv"
        with tempfile.TemporaryDirectory() as folder:
            own = routesim("evaluate", converted(row, folder), plan, *ALONE).result["plans"][0]
        print(
            f"| {row['instance']} | {own['on_time']['probability']:g} "
            f"| {own['cost']['mean']:.6f} | {float(row['value']):.6f} |"
        )


def gap_of(solver: str, row: dict[str, str], problem: Path, seed: int) -> float:
    """Infinite unless the scorer finds the plan feasible: routesim's at its own departures."""
    if solver == "routesim":
        run = routesim("solve", problem, "--time-limit", SECONDS, "--seed", seed, *ALONE)
        score = scored("exact_traffic.py", problem, run, "--departure", "planned")
    else:
        source = public_data() / "benchmarks/traffic" / row["file"]
        plan = problem / f"kayros{seed}.csv"
        second_opinion("peer_kayros.py", source, "--seconds", SECONDS, "--seed", seed, "-o", plan)
        score = second_opinion("exact_traffic.py", problem, plan)
    cost = score["duration"] if score["feasible"] else float("inf")
    return float(100 * (cost / float(row["value"]) - 1))


def fixed_times(seeds: int, solvers: tuple[str, ...] = ("routesim", "kayros")) -> None:
    print("| Gap, % | " + " | ".join(solvers) + " |")
    rows = rows_of(public_data() / "benchmarks/traffic/best-known.csv")
    groups = {"Dabia's R and RC": "R", "Lera's": "Lera"}
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        for group, prefix in groups.items():
            jobs = {}
            for row in (row for row in rows if row["instance"].startswith(prefix)):
                problem = converted(row, folder)
                jobs[row["instance"]] = [
                    [pool.submit(gap_of, solver, row, problem, s + 1) for s in range(seeds)]
                    for solver in solvers
                ]
            gaps = {
                name: [mean(job.result() for job in own) for own in by_solver]
                for name, by_solver in jobs.items()
            }
            gaps[group] = [mean(column) for column in zip(*gaps.values(), strict=True)]
            for name, cells in gaps.items():
                print(f"| {name} | " + " | ".join(f"{cell:.2f}" for cell in cells) + " |")


def fixed_times_alone(seeds: int) -> None:
    fixed_times(seeds, ("routesim",))


def write_large_town(folder: Path) -> None:
    """2,000 customers with windows. In the peaks, trips to or from the east take longer still."""
    routesim("generate", "--customers", 2000, "--windows", "-o", folder)
    heading, *lines = (folder / "durations.csv").read_text().splitlines()
    ids = np.array([line.partition(",")[0] for line in lines])
    usual = np.loadtxt([line.partition(",")[2] for line in lines], delimiter=",")
    x = np.array([float(stop["x"]) for stop in rows_of(folder / "stops.csv")])
    east = np.add.outer(x, x) / (2 * x.max())
    for hour in range(24):
        peak = np.exp(-((hour - 8) ** 2) / 2) + np.exp(-((hour - 17) ** 2) / 2)
        cells = (usual * (0.9 + peak * (0.2 + 0.4 * east))).round().astype(int).tolist()
        rows = (f"{name},{','.join(map(str, row))}" for name, row in zip(ids, cells, strict=True))
        (folder / f"hour{hour}.csv").write_text("\n".join([heading, *rows]))
    periods = "".join(f"{hour}:00,hour{hour}.csv\n" for hour in range(24))
    (folder / "traffic.csv").write_text(f"from,durations\n{periods}")


def large(_: int) -> None:
    print("| 2,000 stops, 24 matrices | Met | Routes | Seconds | MB |")
    with tempfile.TemporaryDirectory() as parent:
        write_large_town(Path(parent, "town"))
        run = routesim("solve", Path(parent, "town"), "--time-limit", 50, *ALONE)
        plan = run.result["plans"][0]
        print(
            f"| | {plan['meets_target']} | {len(plan['routes'])} | {run.seconds:.0f} | {run.megabytes:.0f} |"
        )


def main() -> None:
    usual: list[Callable[[int], None]] = [
        figures,
        simulation,
        city,
        typical,
        published,
        fixed_times,
    ]
    parts = {part.__name__: part for part in [*usual, fixed_times_alone, large]}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    for part in [parts[name] for name in arguments.parts] or usual:
        print(f"\n{part.__name__}")
        part(arguments.seeds)


if __name__ == "__main__":
    main()
