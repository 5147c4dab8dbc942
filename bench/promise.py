"""Whether plans with windows keep their promise on fresh days: python bench/promise.py"""

import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from common import public_data, routesim

MODEL = ["--route-cv", 0.15, "--day-cv", 0.05, "--travel-cv", 0.1, "--threads", 1]


def measure(case: Path, seed: int) -> str:
    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder) / "plan.json"
        routesim("solve", case, *MODEL, "--time-limit", 10, "--seed", seed, "--quiet", "-o", plan)
        fresh = ["--replications", 1_000_000, "--seed", 1000 + seed, "--no-explain", "--json"]
        figures = routesim("evaluate", case, plan, *MODEL, *fresh).result["plans"][0]
    chance = figures["on_time"]
    return (
        f"{case.name:18} seed {seed}: cost {figures['cost']['mean']:9.0f}, "
        f"{len(figures['violations'])} violations, "
        f"on time {chance['probability']:.4f} ({chance['low']:.4f} to {chance['high']:.4f})"
    )


def main() -> None:
    cases = sorted((public_data() / "cases").glob("windows*"))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for run in [pool.submit(measure, case, seed) for case in cases for seed in (1, 2, 3)]:
            print(run.result(), flush=True)


if __name__ == "__main__":
    main()
