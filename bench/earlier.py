"""Speed and exact figures beside an earlier build, on one thread, taking turns in one run.

usage: earlier.py EARLIER_PROGRAM [CASE ...]
"""

import argparse
from pathlib import Path
from typing import Any

from common import PROGRAM, public_data, timed

TURNS = 3
DAYS = 4_000_000
STEPS = 100_000


def result_of(program: Path, *arguments: object) -> Any:
    return timed(program, *arguments, "--threads", 1, "--json").result


def speed_ratio(earlier: Path, *arguments: object) -> float:
    """This build's speed over the earlier one's, each by the quickest of its turns."""
    turns = [
        [result_of(program, *arguments)["run"]["seconds"] for program in (earlier, PROGRAM)]
        for _ in range(TURNS)
    ]
    before, now = (min(seconds) for seconds in zip(*turns, strict=True))
    return float(before / now)


def largest_change(earlier: Path, case: Path, plan: Path) -> float:
    """Of the exact chance, and of the exact cost relative to itself."""
    changes = []
    for flags in ([], ["--travel-cv", 0.2], ["--route-cv", 0.1, "--day-cv", 0.05]):
        before, now = (
            result_of(program, "evaluate", case, plan, "--method", "exact", *flags)["plans"][0]
            for program in (earlier, PROGRAM)
        )
        changes.append(abs(now["on_time"]["probability"] - before["on_time"]["probability"]))
        changes.append(abs(now["cost"]["mean"] / before["cost"]["mean"] - 1))
    return float(max(changes))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", type=Path)
    parser.add_argument("cases", nargs="*")
    arguments = parser.parse_args()
    folder = public_data() / "cases"
    names = arguments.cases or sorted(
        case.name for pattern in ("road*", "windows*") for case in folder.glob(pattern)
    )
    print("| Case | Simulation | Search | Largest change in an exact figure |\n|---|---|---|---|")
    for name in names:
        case = folder / name
        plan = next(case.glob("plans/pyvrp-padded.*"))
        quiet = ("--no-explain", "--replications")
        days = speed_ratio(arguments.earlier, "evaluate", case, plan, *quiet, DAYS)
        steps = speed_ratio(
            arguments.earlier, "solve", case, "--iterations", STEPS, "--top", 1, *quiet, 100
        )
        change = largest_change(arguments.earlier, case, plan)
        print(f"| {name} | {days:.2f} | {steps:.2f} | {change:.0e} |", flush=True)


if __name__ == "__main__":
    main()
