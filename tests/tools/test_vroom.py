"""VROOM's own arrival times and costs, on random problems that it has solved."""

import json
from pathlib import Path

import numpy as np
import pytest
import vroom
from harness import result_of, write


def random_problem(seed):
    generator = np.random.default_rng(seed)

    def between(low, high):
        return int(generator.integers(low, high + 1))

    def matrix(low, high):
        return (generator.integers(low, high, (12, 12)) * (1 - np.eye(12, dtype=int))).tolist()

    day = between(0, 1) * 1_700_000_000  # windows may be timestamps
    vehicles = []
    for number in range(1, 5):
        ends = {"start_index": between(0, 2), "end_index": between(0, 2)}
        ends.pop(["start_index", "end_index", ""][between(0, 2)], None)
        opens = day + between(0, 2000)
        costs = {
            "fixed": between(0, 900),
            "per_hour": between(1000, 5000),
            "per_km": between(0, 90),
        }
        vehicles.append(
            {
                "id": number,
                **ends,
                "capacity": [between(25, 40), 30],
                "time_window": [opens, opens + between(18_000, 30_000)],
                "costs": costs,
                "speed_factor": [1, 0.5, 1.25, 2][between(0, 3)],
                "max_travel_time": between(5000, 9000),
            }
        )
    jobs = []
    for number in range(1, 15):
        opens = day + between(0, 9000)
        windows = [[opens, opens + between(300, 2500)], [opens + 6000, opens + 9000]][
            : between(0, 2)
        ]
        jobs.append(
            {
                "id": number,
                "location_index": between(2, 11),
                "service": between(0, 600),
                "setup": between(0, 1) * 120,
                "delivery": [between(0, 5), between(0, 5)],
                **({"time_windows": windows} if windows else {}),
            }
        )
    return {
        "vehicles": vehicles,
        "jobs": jobs,
        "matrices": {"car": {"durations": matrix(60, 1200), "distances": matrix(500, 9000)}},
    }


@pytest.mark.parametrize("seed", range(50))
def test_arrivals_and_costs_are_vrooms(seed):
    problem = write("problem.json", json.dumps(random_problem(seed)))
    vroom.Input.from_json(problem, geometry=False).solve(exploration_level=1, nb_threads=1).to_json(
        "solution.json"
    )
    theirs = json.loads(Path("solution.json").read_text())
    ours = result_of(
        "evaluate", problem, "solution.json", exits=(3,) if theirs["unassigned"] else (0,)
    )["plans"][0]

    assert sorted(ours["unserved"]) == sorted(str(job["id"]) for job in theirs["unassigned"])
    assert len(ours["violations"]) == len(ours["unserved"])
    for mine, route in zip(ours["routes"], theirs["routes"], strict=True):
        # VROOM rounds a time, prices that at up to 5000 an hour, and cuts the cost to a whole number.
        arrivals = [step["arrival"] for step in route["steps"] if step["type"] == "job"]
        assert [visit["arrival"] for visit in mine["visits"]] == pytest.approx(
            arrivals, abs=1.01, rel=0
        )
        assert mine["cost"]["mean"] == pytest.approx(route["cost"], abs=1 + 0.5 * 5000 / 3600)
