"""Runs the program as a user would."""

import csv
import json
import os
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "data"
PROGRAM = Path(os.environ.get("ROUTESIM", ROOT / "build/release/bin/routesim"))
TOWN = DATA / "town"
ROUNDS = DATA / "rounds"
CURRENT = TOWN / "plans/current.csv"
PYTHON_PATH = {**os.environ, "PYTHONPATH": str(PROGRAM.parents[1] / "python")}
QUICK = ["--iterations", 3000, "--replications", 5000]


def dear_cases_of(count):
    """A quarter of the random problems, or all of them in the long run."""
    return count if os.environ.get("ROUTESIM_LONG_TESTS") == "1" else count // 4


def command(*arguments):
    return [str(word) for word in (PROGRAM, *arguments)]


def run(*arguments, exits=(0,), **options):
    done = subprocess.run(
        command(*arguments), check=False, capture_output=True, text=True, timeout=300, **options
    )
    assert done.returncode in exits, done.stderr
    assert "{}" not in done.stdout + done.stderr or "--json" in arguments, "an unfilled message"
    return done


def result_of(*arguments, exits=(0,)):
    return json.loads(run(*arguments, "--json", exits=exits).stdout)


def refusal(*arguments, **options):
    done = run(*arguments, exits=(2,), **options)
    assert done.stdout == ""
    return done.stderr


def rows_of(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def write(path, text):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(text)
    return Path(path)


def problem_named(stop_ids, vehicle_type):
    """A small problem with these ids, whose every route is a little at risk."""
    Path("named").mkdir()
    with open("named/stops.csv", "w", newline="") as file:
        rows = [[name, i + 1, i % 3, 1, 9, 0.8] for i, name in enumerate(stop_ids)]
        csv.writer(file).writerows(
            [["id", "x", "y", "demand", "service", "service_cv"], ["depot", 0, 0, 0, 0, 0], *rows]
        )
    with open("named/fleet.csv", "w", newline="") as file:
        csv.writer(file).writerows(
            [["type", "count", "capacity", "max_duration"], [vehicle_type, 9, 9, 70]]
        )
    return "named"


def ruled_town():
    """The town with windows, where drivers also take a break, and stops have names and addresses."""
    folder = Path("ruled")
    if folder.exists():
        return folder
    shutil.copytree(ROUNDS, folder)
    for name, more in {
        "fleet.csv": lambda i: {"break (min)": 20, "break_window": "9:00-15:00"},
        "stops.csv": lambda i: {"Name": f"Shop {i}", "Address": f"{i} High Street, Town"},
    }.items():
        rows = [row | more(i) for i, row in enumerate(rows_of(folder / name))]
        with open(folder / name, "w", newline="") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)
    return folder
