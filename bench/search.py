"""Plan quality beside PyVRP's, one thread each: python bench/search.py [--seeds N] [SET ...]"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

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


def pyvrp_cost(job: Job) -> float:
    import pyvrp

    rounding, scale = PYVRP_ROUNDINGS.get(job.rounding, ("exact", 1000))
    data = pyvrp.read(job.path, round_func=rounding)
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


def measure(group: str, seeds: int, pool: ProcessPoolExecutor) -> None:
    solvers = ["routesim", "pyvrp"] if GROUPS[group].beside_pyvrp else ["routesim"]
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
    arguments = parser.parse_args()
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        for group in arguments.sets:
            measure(group, arguments.seeds, pool)


if __name__ == "__main__":
    main()
