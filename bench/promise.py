"""Whether plans keep their promise under shared factors: python bench/promise.py [CHECK ...]"""

import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from common import public_data, routesim

SEEDS = (1, 2, 3)


def solve_and_judge(case: Path, flags: list[Any], budget: list[Any], seed: int, days: int) -> Any:
    """The first plan as `solve` reports it, and as `evaluate` does on fresh days."""
    flags = [*flags, "--threads", 1, "--json"]
    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder) / "plan.json"
        solved = routesim("solve", case, *flags, *budget, "--seed", seed, "-o", plan)
        fresh = ["--replications", days, "--seed", 1000 + seed, "--no-explain"]
        judged = routesim("evaluate", case, plan, *flags, *fresh)
    return solved.result["plans"][0], judged.result["plans"][0]


def on_fresh_days(case: Path, flags: list[Any], seed: int) -> str:
    solved, judged = solve_and_judge(case, flags, ["--time-limit", 10], seed, 1_000_000)
    chance = judged["on_time"]
    return (
        f"{case.name:18} seed {seed}: cost {judged['cost']['mean']:9.0f}, "
        f"{len(judged['violations'])} violations, on time {solved['on_time'].get('exact')}, "
        f"simulated {chance['probability']:.4f} ({chance['low']:.4f} to {chance['high']:.4f})"
    )


def one_verdict(case: Path, reliability: float) -> str:
    """With the case's own spreads its fleet is too small for the rarest target."""
    flags = ["--cv", 0.2, "--route-cv", 0.1, "--reliability", reliability]
    budget = ["--iterations", 20_000, "--replications", 1000]
    pairs = [solve_and_judge(case, flags, budget, seed, 1000) for seed in range(1, 11)]
    met = [judged["meets_target"] for solved, judged in pairs if solved["meets_target"]]
    return (
        f"{case.name} at {reliability}: solve met it {len(met)} times; evaluate accepts {sum(met)}"
    )


def main() -> None:
    cases = public_data() / "cases"
    everything = ["--route-cv", 0.15, "--day-cv", 0.05, "--travel-cv", 0.1]
    checks: dict[str, list[Any]] = {
        "windows": [
            (on_fresh_days, case, everything, seed)
            for case in sorted(cases.glob("windows*"))
            for seed in SEEDS
        ],
        "roads": [
            (on_fresh_days, case, ["--route-cv", 0.15], 1) for case in sorted(cases.glob("road*"))
        ],
        "verdicts": [(one_verdict, cases / "road200", goal) for goal in (0.95, 0.999, 0.999999)],
    }
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for name in sys.argv[1:] or checks:
            for run in [pool.submit(*job) for job in checks[name]]:
                print(run.result(), flush=True)


if __name__ == "__main__":
    main()
