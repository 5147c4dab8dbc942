"""Plan quality beside PyVRP's, one thread each: python bench/search.py [--seeds N] [SET ...]"""

import argparse
import itertools
import json
import math
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Any

from common import public_data, routesim, rows_of


@dataclass(frozen=True)
class Group:
    seconds: float
    folder: str = "public"
    beside_pyvrp: bool = False
    algorithm: str = "auto"


GROUPS = {
    "road-cases": Group(10, "cases"),
    "windows-cases": Group(10, "cases"),
    "x": Group(10, beside_pyvrp=True),
    "mixed-fleet": Group(10, beside_pyvrp=True),
    "asymmetric": Group(2),
    "cmt": Group(2),
    "classic": Group(2, algorithm="sr-gcws"),
    "windows": Group(10, "benchmarks", beside_pyvrp=True),
    "depots": Group(10, "benchmarks", beside_pyvrp=True),
    "road-windows": Group(10, beside_pyvrp=True),
    "skills": Group(10, "benchmarks", beside_pyvrp=True),
    "prizes": Group(10, "benchmarks", beside_pyvrp=True),
    "backhauls": Group(10, "benchmarks", beside_pyvrp=True),
    "shipments": Group(10, "benchmarks", beside_pyvrp=True),
    "trips": Group(10, "benchmarks", beside_pyvrp=True),
    "french-roads": Group(5, "benchmarks"),
}

# PyVRP works in whole numbers: its name for each rounding, and by how much it scales lengths.
PYVRP_ROUNDINGS = {"nearest": ("round", 1), "dimacs": ("dimacs", 10)}


@dataclass(frozen=True)
class Job:
    group: str
    instance: str
    rounding: str
    reference: float
    solver: str
    seed: int

    @property
    def path(self) -> Path:
        return public_data() / GROUPS[self.group].folder / self.instance


def li_and_lim_for_pyvrp(path: Path, scale: int) -> Any:
    """PyVRP has shipments, but no reader for these files."""
    import pyvrp

    (vehicles, capacity, _), *rows = [
        [int(word) for word in line.split()]
        for line in path.read_text().splitlines()
        if line.strip()
    ]
    model = pyvrp.Model()
    places = [model.add_location(row[1], row[2]) for row in rows]
    model.add_depot(places[0])
    model.add_vehicle_type(
        vehicles, capacity, tw_early=scale * rows[0][4], tw_late=scale * rows[0][5]
    )
    for pickup in (row for row in rows if row[8] > 0):
        delivery = rows[pickup[8]]
        times: dict[str, Any] = {
            f"{end}_{name}": scale * row[column]
            for end, row in [("pickup", pickup), ("delivery", delivery)]
            for column, name in enumerate(["tw_early", "tw_late", "service_duration"], start=4)
        }
        model.add_shipment(places[pickup[0]], places[delivery[0]], amount=pickup[3], **times)
    for a, b in itertools.product(rows, rows):
        length = round(scale * math.dist(a[1:3], b[1:3]))
        model.add_edge(places[a[0]], places[b[0]], length, length)
    return model.data()


def pyvrp_cost(job: Job) -> float:
    import pyvrp

    rounding, scale = PYVRP_ROUNDINGS.get(job.rounding, ("exact", 1000))
    if job.group == "shipments":
        data = li_and_lim_for_pyvrp(job.path, scale)
    else:
        data = pyvrp.read(job.path, round_func=rounding)
    if job.group == "skills":
        # With its own length for a forbidden trip, its first local search never ends on these.
        data = data.replace(
            distance_matrices=[lengths.clip(max=10**8) for lengths in data.distance_matrices()],
            duration_matrices=[lengths.clip(max=10**8) for lengths in data.duration_matrices()],
        )
    stop = pyvrp.stop.MaxRuntime(GROUPS[job.group].seconds)
    return float(pyvrp.solve(data, stop, seed=job.seed, collect_stats=False).cost()) / scale


def routesim_cost(job: Job) -> float:
    group = GROUPS[job.group]
    options = ["--time-limit", group.seconds, "--seed", job.seed, "--threads", 1, "--json"]
    run = routesim(
        "solve", job.path, "--round", job.rounding, "--algorithm", group.algorithm, *options
    )
    if group.folder == "cases":
        return checked_cost(job, run.output)
    plan = run.result["plans"][0]
    return float(plan["cost"]["mean"] if plan["meets_target"] else "inf")


def checked_cost(job: Job, result: bytes) -> float:
    """The cost by the scorer that comes with the cases; infinite unless it finds the target met."""
    with tempfile.NamedTemporaryFile(suffix=".json") as file:
        file.write(result)
        file.flush()
        name = "exact_windows.py" if job.group == "windows-cases" else "exact.py"
        scorer = public_data() / "tools" / name
        score = json.loads(subprocess.check_output([sys.executable, scorer, job.path, file.name]))
    return float(score["cost"] if score["on_time"] >= 0.95 and not score["faults"] else "inf")


def gap(job: Job) -> float:
    cost = pyvrp_cost(job) if job.solver == "pyvrp" else routesim_cost(job)
    return 100 * (cost / job.reference - 1)


def instances(group: str) -> list[tuple[str, str, float]]:
    """The cases are measured against PyVRP's padded plans, the others against the best known."""
    folder = public_data() / GROUPS[group].folder
    if group.endswith("cases"):
        rows = rows_of(
            folder / ("expected.csv" if group == "road-cases" else "expected-windows.csv")
        )
        return [(r["case"], "none", float(r["cost"])) for r in rows if r["plan"] == "pyvrp-padded"]
    if group == "road-windows":
        return [
            (
                f"windows/{plan.stem}.txt",
                "nearest",
                float(plan.read_text().split("Cost")[1].split()[0]),
            )
            for plan in sorted(folder.glob("windows/*.sol"))
        ]
    rows = rows_of(folder / "best-known.csv")
    return [
        (r["file"], r["round"], float(r["best_known"]))
        for r in rows
        if r["file"].startswith(group + "/")
    ]


def measure(group: str, seeds: int, alone: bool, pool: ProcessPoolExecutor) -> None:
    solvers = ["routesim", "pyvrp"] if GROUPS[group].beside_pyvrp and not alone else ["routesim"]
    jobs = [
        Job(group, *instance, solver, seed)
        for instance in instances(group)
        for seed in range(1, seeds + 1)
        for solver in solvers
    ]
    gaps = dict(zip(jobs, pool.map(gap, jobs), strict=True))
    print(f"\n{group}, {GROUPS[group].seconds} s: gap in %, mean of {seeds} seeds (worst)")
    for name in [instance[0] for instance in instances(group)] + ["all"]:
        cells = []
        for solver in solvers:
            own = [
                g
                for job, g in gaps.items()
                if job.solver == solver and name in (job.instance, "all")
            ]
            cells.append(f"{solver} {mean(own):7.3f} ({max(own):6.2f})")
        print(f"  {name:30}", "   ".join(cells), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", default=list(GROUPS), help=", ".join(GROUPS))
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--alone", action="store_true", help="without PyVRP")
    arguments = parser.parse_args()
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        for group in arguments.sets:
            measure(group, arguments.seeds, arguments.alone, pool)


if __name__ == "__main__":
    main()
