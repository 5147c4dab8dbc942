"""VROOM's own arrival times and costs, on random problems that it has solved."""

import itertools
import json
from pathlib import Path

import numpy as np
import pytest
import vroom
from harness import dear_cases_of, refusal, result_of, write

TASKS = ("job", "pickup", "delivery")


def random_problem(seed):
    generator = np.random.default_rng(seed)

    def between(low, high):
        return int(generator.integers(low, high + 1))

    def matrix(low, high):
        diagonal = np.where(np.eye(12), seed % 5 == 0, 1)
        return (generator.integers(low, high, (12, 12)) * diagonal).tolist()

    def by_type(most):
        return {kind: between(0, 1) * between(1, most) for kind in ["van", "bike"][: between(0, 2)]}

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
                "profile": ["car", "bike"][between(0, seed % 2)],
                "type": ["van", "bike", "truck"][between(0, 2)],
                **ends,
                "capacity": [between(25, 40), 30],
                "time_window": [opens, opens + between(18_000, 30_000)],
                "costs": costs,
                "speed_factor": [1, 0.9, 1.15, 0.73, 1.2, 2][between(0, 5)],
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
                "service": between(0, 1) * between(0, 600),
                "service_per_type": by_type(700),
                "setup_per_type": by_type(200),
                "setup": between(0, 1) * 120,
                "delivery": [between(0, 5), between(0, 5)],
                **({"time_windows": windows} if windows else {}),
            }
        )
    return {
        "vehicles": vehicles,
        "jobs": jobs,
        "matrices": {
            name: {"durations": matrix(60, 1200), "distances": matrix(500, 9000)}
            for name in ["car", "bike"]
        },
    }


def with_every_rule(seed):
    problem = random_problem(seed)
    generator = np.random.default_rng([seed, 1])

    def between(low, high):
        return int(generator.integers(low, high + 1))

    def terms():
        priority = {"priority": between(0, 1) * between(1, 100)} if seed % 2 else {}
        return {"skills": [skill for skill in (1, 2) if between(0, 4) == 0], **priority}

    for vehicle in problem["vehicles"]:
        vehicle["skills"] = [skill for skill in (1, 2) if between(0, 2) > 0]
        vehicle["capacity"] = [between(8, 30), between(12, 30)]
        if between(0, 1):
            vehicle["max_tasks"] = between(2, 7)
        vehicle["breaks"] = []
        for number in range(between(0, 2)):
            opens = vehicle["time_window"][0] + 5000 * number + between(0, 2500)
            windows = [[opens, opens + between(0, 900)], [opens + 1200, opens + 1700]]
            rest = {"id": number + 1, "service": between(0, 600)}
            rest["time_windows"] = windows[: between(1, 2)]
            if between(0, 3) == 0:
                rest["max_load"] = [between(3, 12), between(3, 12)]
            vehicle["breaks"].append(rest)
    jobs = problem["jobs"]
    problem["shipments"] = []
    for number in range(1, between(2, 4)):
        ends = sorted([jobs.pop(), jobs.pop()], key=lambda job: job.get("time_windows", []))
        amount, _ = (end.pop("delivery") for end in ends)
        for end in ends if seed % 3 == 0 else []:
            end["id"] = number  # a job, a pickup and a delivery may share one
        problem["shipments"].append(
            {"pickup": ends[0], "delivery": ends[1], "amount": amount, **terms()}
        )
    for job in jobs:
        job.update(terms(), pickup=[between(0, 1) * between(1, 7), between(0, 3)])
    return problem


def solved_by_vroom(problem, exploration_level=1):
    path = write("problem.json", json.dumps(problem))
    solution = vroom.Input.from_json(path, geometry=False).solve(
        exploration_level=exploration_level, nb_threads=1
    )
    solution.to_json("solution.json")
    return json.loads(Path("solution.json").read_text())


def expect_vrooms_figures(theirs, problem_file):
    may_leave_out = '"priority"' in Path(problem_file).read_text()
    exits = (3,) if theirs["unassigned"] and not may_leave_out else (0,)
    ours = result_of("evaluate", problem_file, "solution.json", exits=exits)["plans"][0]
    assert sorted(name.split()[-1] for name in ours["unserved"]) == sorted(
        str(job["id"]) for job in theirs["unassigned"]
    )
    assert len(ours["violations"]) == (0 if may_leave_out else len(ours["unserved"]))
    assert ours["on_time"]["probability"] == 1
    vehicles = json.loads(Path(problem_file).read_text())["vehicles"]
    for mine, route in zip(ours["routes"], theirs["routes"], strict=True):
        arrivals = [step["arrival"] for step in route["steps"] if step["type"] in TASKS]
        starts = [
            step["arrival"] + step["waiting_time"]
            for step in route["steps"]
            if step["type"] in TASKS
        ]
        visits = mine["visits"]
        assert [v["arrival"] + v["waiting"] for v in visits] == pytest.approx(
            starts, abs=3.01, rel=0
        )
        # VROOM may put off a break, and so arrive later at a stop where it would wait anyway.
        if "pauses" not in mine:
            assert [v["arrival"] for v in visits] == pytest.approx(arrivals, abs=2.01, rel=0)
        # Under a speed factor VROOM reports its driving in whole seconds, losing a part of one at
        # each wait. It prices what it reports, and cuts that to a whole number.
        vehicle = next(v for v in vehicles if v["id"] == route["vehicle"])
        waits = sum(step["waiting_time"] > 0 for step in route["steps"])
        lost = mine["travel"] - route["duration"]
        assert abs(lost) <= (0 if vehicle.get("speed_factor", 1) == 1 else 1 + waits)
        rate = vehicle.get("costs", {}).get("per_hour", 3600) / 3600
        assert mine["cost"]["mean"] - rate * lost == pytest.approx(route["cost"], abs=1.001)


@pytest.mark.parametrize("seed", range(dear_cases_of(200)))
def test_vrooms_solutions_are_on_time_and_cost_what_it_says(seed):
    expect_vrooms_figures(solved_by_vroom(random_problem(seed)), "problem.json")


@pytest.mark.parametrize("seed", range(dear_cases_of(200)))
def test_so_are_those_that_mix_all_its_rules(seed):
    expect_vrooms_figures(solved_by_vroom(with_every_rule(seed)), "problem.json")


def served_and_cost(problem):
    """For VROOM and for routesim: the priority served, the tasks served, and the cost."""
    theirs = solved_by_vroom(problem, exploration_level=5)["summary"]
    result = result_of(
        "solve", "problem.json", "--iterations", 20_000, "--threads", 1, exits=(0, 3)
    )
    plan = result["plans"][0]
    assert all(fault.endswith("is not visited") for fault in plan["violations"])
    assert plan["on_time"]["probability"] == 1
    stops = result["problem"]["stops"]
    priority = sum(stop.get("priority", 0) for stop in stops if stop["id"] not in plan["unserved"])
    return (
        (theirs["priority"], -theirs["unassigned"], theirs["cost"]),
        (priority, -len(plan["unserved"]), plan["cost"]["mean"]),
    )


@pytest.mark.parametrize("first", range(0, dear_cases_of(200), 50))
def test_solve_serves_as_much_as_vroom_and_is_cheaper_on_average(first):
    pairs = [served_and_cost(with_every_rule(seed)) for seed in range(first, first + 50)]
    assert [seed for seed, (theirs, ours) in enumerate(pairs, first) if ours[:2] < theirs[:2]] == []
    ratios = [ours[2] / theirs[2] for theirs, ours in pairs if ours[:2] == theirs[:2] and theirs[2]]
    print(f"served more in {50 - len(ratios)}; elsewhere {np.mean(ratios):.4f} of the cost")
    assert len(ratios) > 25
    assert np.mean(ratios) < 1


@pytest.mark.parametrize("seed", range(20))
def test_a_solution_gives_the_travel_times_that_its_problem_lacks(seed):
    problem = random_problem(seed)
    theirs = solved_by_vroom(problem)
    matrices = problem.pop("matrices")
    write("bare.json", json.dumps(problem))
    assert "run VROOM with -g" in refusal("evaluate", "bare.json", "solution.json")
    # With -g, which needs a routing server, VROOM adds these running totals.
    for route in theirs["routes"]:
        metres = matrices[problem["vehicles"][route["vehicle"] - 1]["profile"]]["distances"]
        steps = [step for step in route["steps"] if "location_index" in step]
        steps[0]["distance"] = 0
        for before, step in itertools.pairwise(steps):
            leg = metres[before["location_index"]][step["location_index"]]
            route["distance"] = step["distance"] = before["distance"] + leg
    write("solution.json", json.dumps(theirs))
    expect_vrooms_figures(theirs, "bare.json")


@pytest.mark.parametrize("seed", range(1, 20, 2))
def test_solve_is_no_dearer_with_several_profiles_and_types(seed):
    theirs = solved_by_vroom(random_problem(seed))
    if theirs["unassigned"]:
        pytest.skip("VROOM does not serve everyone")
    ours = result_of("solve", "problem.json", "--iterations", 20_000)["plans"][0]
    assert ours["cost"]["mean"] <= theirs["summary"]["cost"] + 2 * len(theirs["routes"])


def test_the_two_halves_of_a_split_shift_may_share_an_id():
    shifts = [[28_800, 31_000], [57_600, 60_200]]
    problem = {
        "vehicles": [{"id": 7, "start_index": 0, "end_index": 0, "time_window": s} for s in shifts],
        "jobs": [{"id": i, "location_index": 1, "time_windows": [s]} for i, s in enumerate(shifts)],
        "matrices": {"car": {"durations": [[0, 613], [650, 0]]}},
    }
    theirs = solved_by_vroom(problem)
    assert len(theirs["routes"]) == 2
    expect_vrooms_figures(theirs, "problem.json")
