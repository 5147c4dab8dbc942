"""Usage, exit codes, and what happens when the world does not cooperate."""

import json
import os
import resource
import subprocess
from pathlib import Path

import pytest
from harness import (
    CURRENT,
    DATA,
    QUICK,
    ROUNDS,
    TOWN,
    command,
    problem_named,
    refusal,
    result_of,
    run,
    write,
)

COMMANDS = ["solve", "evaluate", "study", "fit", "report", "check", "generate"]


@pytest.mark.parametrize("name", COMMANDS)
def test_help_ends_with_an_example(name):
    assert run(name, "--help").stdout.rstrip().splitlines()[-1].startswith(f"  routesim {name} ")


def test_the_version_names_the_vector_target():
    assert "vector target" in run("--version").stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "name a command"),
        (["slove", TOWN], 'did you mean "solve"?'),
        (["solve", TOWN, "--time-limt", 1], "did you mean --time-limit?"),
        (["solve", TOWN, "--reliability", 95], "from 0 to 1"),
        (["solve", TOWN, "--cv", "nan"], "--cv"),
        (["solve", TOWN, "--cv=-1"], "0 or more"),
        (["solve", TOWN, "--time-limit", 0], "above 0"),
        (["solve", TOWN, "--time-limit", "1e300"], "at most 1e+08"),
        (["evaluate", TOWN, CURRENT, "--stops", "--no-explain"], "one or the other"),
        (["evaluate", TOWN, CURRENT, "--method", "exact", "--precision", 0.1], "--method simulate"),
        (["solve", TOWN, "--family", "uniform"], "0.577"),
        (["solve", TOWN, "-o", "plan.txt"], "must end in"),
        (["solve", "nowhere"], "nowhere: cannot be read"),
        (["evaluate", TOWN], "PLAN is required"),
        (["evaluate", TOWN, CURRENT, "--replications", "1e15"], "limit of 2,000,000,000"),
    ],
)
def test_bad_usage_is_exit_2(arguments, words):
    assert words in refusal(*arguments)


def test_evaluate_has_a_target_only_when_given_one():
    assert result_of("evaluate", TOWN, CURRENT)["plans"][0]["source"] == "current.csv"
    assert "NOT met" in run("evaluate", TOWN, CURRENT, "--reliability", "95%", exits=(3,)).stdout


def test_a_faulty_plan_is_evaluated_and_an_unknown_stop_is_not():
    plan = write("plan.csv", "vehicle,stop\nvan,c1\nvan,c1\n")
    violations = result_of("evaluate", TOWN, plan, exits=(3,))["plans"][0]["violations"]
    assert violations[:2] == ['"c1" is visited 2 times', '"c2" is not visited']
    assert "is not visited" in run("check", TOWN, plan, exits=(3,)).stdout
    assert '"c999"' in refusal("evaluate", TOWN, write("plan.csv", "vehicle,stop\nvan,c999\n"))


def test_an_impossible_problem_ends_at_once_with_a_plan_for_the_rest(town):
    stops = town / "stops.csv"
    lines = stops.read_text().splitlines()
    cells = lines[2].split(",")
    stops.write_text("\n".join([*lines[:2], ",".join([*cells[:3], "999", *cells[4:]]), *lines[3:]]))
    result = result_of("solve", town, "--time-limit", 100_000, exits=(3,))
    assert result["plans"][0]["unserved"] == ["c1"]
    assert '"c1" has a demand of 999' in result["obstacles"][0]


def test_check_finds_obstacles_in_a_problem_with_windows():
    write("timed/stops.csv", "id,x,y,demand,service,close\ndepot,0,0,0,0,\na,1,1,12,5,30\n")
    write("timed/fleet.csv", "type,count,capacity,max_duration\nvan,1,10,60\n")
    found = result_of("check", "timed", exits=(3,))
    assert '"a" has a demand of 12' in found["obstacles"][0]
    assert found["why_not_plannable"] is None


def test_departures_survive_every_file_that_can_hold_them():
    run("solve", ROUNDS, *QUICK, "-o", "plan.json", "-o", "plan.csv", "-o", "plan.h5")
    first = json.loads(Path("plan.json").read_text())["plans"][0]
    departures = [route["departure"] for route in first["routes"]]
    assert min(departures) > 7 * 3600
    for file in ("plan.json", "plan.csv"):
        again = result_of("evaluate", ROUNDS, file, "--method", "exact")["plans"][0]
        assert [route["departure"] for route in again["routes"]] == departures
        assert again["on_time"]["exact"] == first["on_time"]["exact"] >= 0.95
    assert result_of("report", "plan.h5")["plans"][0] == first
    assert "no departure times" in run("evaluate", ROUNDS, "plan.json", "-o", "plan.sol").stderr

    early = run("evaluate", ROUNDS, "plan.sol").stdout
    assert "--departure best chooses the times" in " ".join(early.split())
    best = result_of("evaluate", ROUNDS, "plan.sol", "--departure", "best", "--method", "exact")
    assert best["plans"][0]["cost"]["mean"] == pytest.approx(first["cost"]["exact"], rel=1e-3)


def test_a_target_for_each_stop_stands_alone_unless_another_is_given():
    alone = result_of("solve", ROUNDS, *QUICK, "--stop-reliability", 0.9)
    assert {name: p for name, p in alone["target"].items() if p} == {"stop_reliability": 0.9}
    routes = alone["plans"][0]["routes"]
    weakest = min(route["weakest_stop"]["on_time"]["probability"] for route in routes)
    assert 0.9 <= weakest < 0.97
    write("plan.json", json.dumps(alone))
    run("evaluate", ROUNDS, "plan.json", "--stop-reliability", weakest - 1e-6)
    run("evaluate", ROUNDS, "plan.json", "--stop-reliability", weakest + 1e-6, exits=(3,))
    both = result_of("solve", ROUNDS, *QUICK, "--stop-reliability", 0.999, "--reliability", 0.5)
    assert (both["target"]["reliability"], both["target"]["stop_reliability"]) == (0.5, 0.999)


def test_the_room_to_grow_can_be_tried_with_a_flag():
    scale = result_of("evaluate", TOWN, CURRENT)["plans"][0]["headroom"]["mean_scale"]
    tried = result_of("evaluate", TOWN, CURRENT, "--mean-scale", scale, "--method", "exact")
    assert tried["plans"][0]["on_time"]["probability"] == pytest.approx(0.95, abs=0.005)


def test_a_replaced_output_keeps_its_permissions():
    write("private.json", "").chmod(0o600)
    settings = result_of("solve", TOWN, *QUICK, "--time-limit", 1234, "-o", "private.json")[
        "settings"
    ]
    assert Path("private.json").stat().st_mode & 0o777 == 0o600
    assert (settings["time_limit"], settings["iterations"], settings["frontier"]) == (
        1234,
        3000,
        False,
    )


def test_times_in_flags_may_name_their_unit():
    write("geo/stops.csv", "id,lat,lon,service (min)\ndepot,50,4,0\na,50.1,4,5\n")
    write("geo/fleet.csv", "type,count,max_duration (h)\nvan,1,8\n")
    evaluate = ["evaluate", "geo", write("plan.csv", "vehicle,stop\nvan,a\n"), "--speed", 30]
    for limit in ("1.5h", "5400 s", "1:30:00", "90"):
        result = result_of(*evaluate, "--max-duration", limit, "--mean-service", "30s")
        (route,) = result["plans"][0]["routes"]
        assert (result["problem"]["time_unit"], route["limit"], route["service"]) == (
            "min",
            90,
            0.5,
        )
    assert "as 90min" in run(*evaluate, "--max-duration", 90).stderr
    assert "such as" in refusal(*evaluate, "--max-duration", "1:30")


def test_a_sol_file_that_loses_departures_draws_a_warning():
    problem = problem_named(["a"], "van")
    for departure, warns in ((0, False), (5, True)):
        plan = write("plan.csv", f"vehicle,stop,departure\nvan,a,{departure}\n")
        assert (
            "no departure times" in run("evaluate", problem, plan, "-o", "plan.sol").stderr
        ) == warns


def test_solve_says_whether_it_bettered_the_initial_plan():
    notes = result_of("solve", TOWN, *QUICK, "--initial", CURRENT)["notes"]
    assert "initial plan misses the target: it is on time on 22.67% of days" in notes[0]


def test_check_says_what_it_understood():
    shown = run("check", TOWN, CURRENT).stdout
    for words in (
        "60 customers",
        "asymmetric",
        "of a capacity of 1000",
        "gamma and lognormal",
        "No faults",
    ):
        assert words in shown


def test_replay_and_the_list_of_stops():
    shown = run("evaluate", TOWN, CURRENT, "--replay", 7, "--stops").stdout
    assert "Day 7 of plan 1" in shown
    assert shown.count(" c33 ") >= 2


def test_the_shipped_problems_are_what_generate_makes():
    run("generate", "--customers", 60, "--seed", 3, "-o", "town")
    for name in ("stops.csv", "fleet.csv", "durations.csv"):
        assert (Path("town") / name).read_text() == (TOWN / name).read_text()
    run("generate", "--customers", 50, "--seed", 4, "--windows", "--depots", 2, "-o", "rounds")
    for file in ("stops.csv", "fleet.csv", "durations.csv"):
        assert (Path("rounds") / file).read_text() == (ROUNDS / file).read_text()
    assert "--force" in refusal("generate", "-o", "town")


@pytest.mark.parametrize(
    "model", sorted((DATA / "models").glob("*.toml")), ids=lambda path: path.name
)
def test_the_shipped_models_are_read(model):
    assert run("evaluate", TOWN, CURRENT, "--model", model).stderr == ""


def test_outputs_are_checked_before_the_run_and_never_replace_an_input(town):
    endless = ["--time-limit", 100_000]
    assert "cannot write" in refusal("solve", town, *endless, "-o", "no/such/plan.json")
    os.symlink(town / "stops.csv", "link.csv")
    for output in (town / "stops.csv", "link.csv"):
        assert "is an input" in refusal("solve", town, *endless, "-o", output)


@pytest.mark.parametrize("name", ["plan.json", "plan.h5", "plan.html"])
def test_a_full_disk_leaves_the_earlier_file(name):
    write(name, "earlier")
    done = run(
        "solve",
        TOWN,
        *QUICK,
        "-o",
        name,
        exits=(1,),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000)),
    )
    assert f"cannot write {name}" in done.stderr
    assert {path.name: path.read_text() for path in Path().iterdir()} == {name: "earlier"}


def test_a_closed_pipe_is_a_message():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        command("check", TOWN), check=False, stdout=writer, stderr=subprocess.PIPE, text=True
    )
    os.close(writer)
    assert (done.returncode, "Broken pipe" in done.stderr) == (1, True)


def test_oversized_inputs_are_refused_within_a_gigabyte():
    def capped():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

    with open("huge.vrp", "wb") as file:
        file.truncate(3 << 30)
    write("many/fleet.csv", "type,count\nvan,1\n")
    write("many/stops.csv", "id\n" + "".join(f"s{i}\n" for i in range(9000)))
    write("many/durations.csv", "0,1\n1,0\n")
    for problem in (
        "huge.vrp",
        "many",
        write("wide.vrp", "DIMENSION : 2000000000\n"),
        write("deep.json", "[" * 100_000),
        write("jobs.json", '{"jobs": [' + '{"id": 1},' * 10_000_000),
        write("rows.json", '{"durations": [' + "[0]," * 9000),
    ):
        assert "limit" in refusal("check", problem, preexec_fn=capped)
