"""How time and memory grow with size, threads and ranks: python bench/scaling.py [PART ...]"""

import json
import random
import statistics
import sys
import tempfile
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

from common import PROGRAM, ROOT, public_data, routesim, rows_of, timed


def large_problems(_: Path) -> None:
    public = public_data() / "public"
    best = {row["file"]: float(row["best_known"]) for row in rows_of(public / "best-known.csv")}
    rates = []
    for name, seconds in (("x/X-n1001-k43.vrp", 5), ("large/Ghent1.vrp", 60)):
        run = routesim("solve", public / name, "--time-limit", seconds, "--threads", 1, "--json")
        rates.append(run.result["run"]["iterations"] / run.seconds)
        gap = run.result["plans"][0]["cost"]["mean"] / best[name] - 1
        print(f"{name}: gap {gap:.2%} in {run.seconds:.1f} s and {run.megabytes:.0f} MB")
    print(f"iterations a second at 10,000 customers: {rates[1] / rates[0]:.2f} of those at 1,000")


def windows(folder: Path) -> None:
    routesim("generate", "--customers", 5000, "--windows", "--depots", 3, "-o", folder / "town")
    run = routesim("solve", folder / "town", "--time-limit", 60, "--threads", 1, "--json")
    plan = run.result["plans"][0]
    print(
        f"5,000 customers with windows: {plan['conclusion']['verdict']}, "
        f"on time {plan['on_time']['exact']:.4f}, {len(plan['routes'])} routes, "
        f"cost {plan['cost']['mean']:.0f}, in {run.seconds:.1f} s and {run.megabytes:.0f} MB"
    )


def threads(_: Path) -> None:
    for case in ("road200", "road696"):
        one, two = (
            routesim(
                "solve",
                public_data() / "cases" / case,
                "--iterations",
                200_000,
                "--threads",
                n,
                "--json",
            )
            for n in (1, 2)
        )
        same = "the same plans" if one.result["plans"] == two.result["plans"] else "OTHER PLANS"
        print(f"{case}: two threads reach {same} {one.seconds / two.seconds:.2f} times as fast")


def steps(count: int, first: float, last: float) -> list[float]:
    return [round(first + (last - first) * i / (count - 1), 6) for i in range(count)]


def studies(folder: Path) -> None:
    case = public_data() / "cases/road200"
    study = folder / "study.toml"
    for scales in (20, 200):
        study.write_text(
            f"problem = {json.dumps(str(case))}\nplans = [{json.dumps(str(case / 'plans/pyvrp-padded.sol'))}]\n"
            f"[sweep]\ncv = {steps(50, 0.1, 1)}\nmean_scale = {steps(scales, 0.8, 1.2)}\n"
        )
        run = routesim(
            "study", study, "-o", folder / "out.h5", "-o", folder / "out.csv", "--threads", 2
        )
        print(
            f"{50 * scales:,} evaluation scenarios: {run.seconds:.1f} s and {run.megabytes:.0f} MB"
        )


def ranks(folder: Path) -> None:
    study = folder / "study.toml"
    study.write_text(
        f"problem = {json.dumps(str(ROOT / 'data/city'))}\niterations = 200000\n"
        f"[sweep]\ncv = {steps(8, 0.1, 0.8)}\nreliability = [0.9, 0.99]\n"
    )
    command = [PROGRAM, "study", study, "--threads", 1, "-o", folder / "out.csv"]
    one, two = (
        timed(
            "mpirun", "--allow-run-as-root", "--mca", "btl", "self,vader", "-n", n, *command
        ).seconds
        for n in (1, 2)
    )
    print(f"two ranks finish a planning study {one / two:.2f} times as fast as one ({one:.1f} s)")


def reading(folder: Path) -> None:
    (folder / "fleet.csv").write_text("type,count,capacity,max_duration\nvan,5000,10,30000\n")
    for size in (2500, 5000):
        (folder / "stops.csv").write_text(
            "id,demand,service\n" + "".join(f"s{i},0,0\n" for i in range(size))
        )
        cells = [str(100 + i * 7919 % 3000) for i in range(size)]
        with (folder / "durations.csv").open("w") as file:
            file.write("from," + ",".join(f"s{i}" for i in range(size)) + "\n")
            file.writelines(f"s{i}," + ",".join(cells[i:] + cells[:i]) + "\n" for i in range(size))
        (folder / "plan.csv").write_text("vehicle,stop\nvan,s1\n")
        run = routesim("evaluate", folder, folder / "plan.csv", "--quiet", "--no-explain")
        print(f"a {size:,} × {size:,} CSV matrix: {run.seconds:.2f} s and {run.megabytes:.0f} MB")


def write_hourly_town(folder: Path, stops: int = 2000, long: bool = False) -> None:
    """A town with windows and a matrix for each hour: 24 files, or one long durations.csv."""
    import numpy as np

    routesim("generate", "--customers", stops - 1, "--windows", "--rush-hours", "-o", folder)
    rush = [
        (row["from"].split(":"), float(row["factor"])) for row in rows_of(folder / "traffic.csv")
    ]
    header, *lines = (folder / "durations.csv").read_text().splitlines()
    ids = header.split(",")[1:]
    usual = np.array([line.split(",")[1:] for line in lines], dtype=float)
    # Some districts feel the rush more than others, so that no hour is a multiple of another.
    x = np.array([float(row["x"]) for row in rows_of(folder / "stops.csv")])
    exposure = 0.5 + (x[:, None] + x[None, :]) / (2 * x.max())
    words = np.array([str(seconds) for seconds in range(int(3 * usual.max()))], dtype=object)
    (folder / "traffic.csv").unlink()
    (folder / "durations.csv").write_text("from,to,hour,duration (s)\n")
    for hour in range(24):
        factor = [value for (h, m), value in rush if 60 * int(h) + int(m) <= 60 * hour + 30][-1]
        rows = zip(
            ids, words[np.rint(usual * (1 + (factor - 1) * exposure)).astype(int)], strict=True
        )
        if long:
            ends = np.array([f",{to},{hour}," for to in ids], dtype=object)
            with (folder / "durations.csv").open("a") as file:
                file.writelines(a + f"\n{a}".join(ends + row) + "\n" for a, row in rows)
        else:
            text = "".join(f"{a},{','.join(row)}\n" for a, row in rows)
            (folder / f"hour{hour}.csv").write_text(f"{header}\n{text}")
    if not long:
        (folder / "durations.csv").unlink()
        periods = "".join(f"{hour}:00,hour{hour}.csv\n" for hour in range(24))
        (folder / "traffic.csv").write_text(f"from,durations\n{periods}")


def traffic(folder: Path) -> None:
    for name, long in (("24 files", False), ("one long file", True)):
        write_hourly_town(folder / name, long=long)
        run = routesim("check", folder / name)
        print(f"2,000 stops by the hour in {name}: {run.seconds:.1f} s and {run.megabytes:.0f} MB")
    run = routesim("solve", folder / "24 files", "--time-limit", 40, "--json")
    plan = run.result["plans"][0]
    print(
        f"planned: {plan['conclusion']['verdict']}, {len(plan['routes'])} routes, "
        f"cost {plan['cost']['mean']:.0f}, in {run.seconds:.1f} s and {run.megabytes:.0f} MB"
    )


def python(_: Path) -> None:
    sys.path.insert(0, str(PROGRAM.parents[1] / "python"))
    import numpy as np

    import routesim as package

    def median_seconds(call: Callable[[], object], times: int) -> float:
        return statistics.median(timeit.repeat(call, number=1, repeat=times))

    matrix = np.random.default_rng(1).uniform(1, 100, (5000, 5000))
    stops, fleet = {"id": range(5000)}, [{"type": "van", "count": 500}]
    seconds = median_seconds(lambda: package.Problem(stops, fleet, matrix), 5)
    print(f"a Problem from a 5,000 × 5,000 array: {seconds:.2f} s")
    for name in ("village", "town"):
        problem = package.read(ROOT / "data" / name)
        plan = package.solve(problem, iterations=2000).plans[0]
        seconds = median_seconds(partial(package.evaluate, problem, plan, method="exact"), 101)
        print(f"{problem}: an exact evaluation in {1000 * seconds:.1f} ms")


def fitting(folder: Path) -> None:
    draws = random.Random(1)
    with (folder / "log.csv").open("w") as file:
        file.write("seconds,driver,route,stop\n")
        file.writelines(
            f"{draws.gammavariate(3, 100):.0f},d{i // 25 % 40},r{i // 25},c{draws.randrange(5000)}\n"
            for i in range(1_000_000)
        )
    run = routesim("fit", folder / "log.csv", "--quiet")
    print(f"a log of a million rows: {run.seconds:.1f} s and {run.megabytes:.0f} MB")


def main() -> None:
    parts = {
        part.__name__: part
        for part in (
            large_problems,
            windows,
            threads,
            studies,
            ranks,
            reading,
            traffic,
            fitting,
            python,
        )
    }
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](Path(folder))


if __name__ == "__main__":
    main()
