"""Plan quality beside PyVRP's, one thread each: python bench/search.py [--seeds N] [SET ...]"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from statistics import mean

from common import public_data, routesim, rows_of

SECONDS = {"cases": 10, "x": 10, "mixed-fleet": 10, "asymmetric": 2, "cmt": 2, "classic": 2}
BESIDE_PYVRP = ("x", "mixed-fleet")


@dataclass(frozen=True)
class Job:
    group: str
    instance: str
    rounding: str
    reference: float
    solver: str
    seed: int


def pyvrp_cost(job: Job) -> float:
    import pyvrp

    # PyVRP works in whole numbers. Unrounded lengths are scaled by 1000, and so are fixed costs.
    rounding, scale = ("round", 1) if job.rounding == "nearest" else ("exact", 1000)
    data = pyvrp.read(public_data() / "public" / job.instance, round_func=rounding)
    stop = pyvrp.stop.MaxRuntime(SECONDS[job.group])
    return float(pyvrp.solve(data, stop, seed=job.seed, collect_stats=False).cost()) / scale


def routesim_cost(job: Job) -> float:
    options = ["--time-limit", SECONDS[job.group], "--seed", job.seed, "--threads", 1, "--json"]
    if job.group == "cases":
        return checked_cost(
            job, routesim("solve", public_data() / "cases" / job.instance, *options).output
        )
    algorithm = "sr-gcws" if job.group == "classic" else "auto"
    path = public_data() / "public" / job.instance
    plan = routesim(
        "solve", path, "--round", job.rounding, "--algorithm", algorithm, *options
    ).result["plans"][0]
    return float(plan["cost"]["mean"] if plan["meets_target"] else "inf")


def checked_cost(job: Job, result: bytes) -> float:
    """The cost by the scorer that comes with the cases; infinite unless it finds the target met."""
    with tempfile.NamedTemporaryFile(suffix=".json") as file:
        file.write(result)
        file.flush()
        scorer, case = public_data() / "tools/exact.py", public_data() / "cases" / job.instance
        score = json.loads(subprocess.check_output([sys.executable, scorer, case, file.name]))
    return float(score["cost"] if score["on_time"] >= 0.95 and not score["faults"] else "inf")


def gap(job: Job) -> float:
    cost = pyvrp_cost(job) if job.solver == "pyvrp" else routesim_cost(job)
    return 100 * (cost / job.reference - 1)


def instances(group: str) -> list[tuple[str, str, float]]:
    """The road cases are measured against PyVRP's padded plans, the others against the best known."""
    if group == "cases":
        rows = rows_of(public_data() / "cases/expected.csv")
        return [(r["case"], "none", float(r["cost"])) for r in rows if r["plan"] == "pyvrp-padded"]
    rows = rows_of(public_data() / "public/best-known.csv")
    return [
        (r["file"], r["round"], float(r["best_known"]))
        for r in rows
        if r["file"].startswith(group + "/")
    ]


def measure(group: str, seeds: int, pool: ProcessPoolExecutor) -> None:
    solvers = ["routesim", "pyvrp"] if group in BESIDE_PYVRP else ["routesim"]
    jobs = [
        Job(group, *instance, solver, seed)
        for instance in instances(group)
        for seed in range(1, seeds + 1)
        for solver in solvers
    ]
    gaps = dict(zip(jobs, pool.map(gap, jobs), strict=True))
    print(f"\n{group}, {SECONDS[group]} s: gap in %, mean of {seeds} seeds (worst)")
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
    parser.add_argument("sets", nargs="*", default=list(SECONDS), help=", ".join(SECONDS))
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        for group in arguments.sets:
            measure(group, arguments.seeds, pool)


if __name__ == "__main__":
    main()
