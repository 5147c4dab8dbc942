"""Noisy driving, incidents and late starts, from the flags to each kind of result."""

import h5py
import pytest
from harness import refusal, result_of, rows_of, run, write

FLAGS = [
    *("--travel-variance-per-mean", "27s", "--travel-day-cv", 0.04),
    *("--stop-incident-chance", "1.3%", "--stop-incident-length", "0.5h"),
    *("--leg-incident-chance", 0.002, "--leg-incident-length", "450s"),
    *("--start-delay", "6.5min", "--start-delay-cv", 0.6),
]
IN_MINUTES = {
    "travel_variance_per_mean": 0.45,
    "travel_day_cv": 0.04,
    "stop_incident_chance": 0.013,
    "stop_incident_length": 30,
    "leg_incident_chance": 0.002,
    "leg_incident_length": 7.5,
    "start_delay": 6.5,
    "start_delay_cv": 0.6,
}


@pytest.fixture
def errand():
    """33 minutes on paper, with a limit of 41."""
    write("errand/stops.csv", "id,service (min)\ndepot,0\na,9\n")
    write("errand/fleet.csv", "type,count,max_duration (min)\nvan,1,41\n")
    write("errand/durations.csv", "from (min),depot,a\ndepot,0,11\na,13,0\n")
    return ["evaluate", "errand", write("plan.csv", "vehicle,stop\n1,a\n")]


def test_the_flags_reach_the_results_in_the_problems_unit(errand):
    model = result_of(*errand, *FLAGS, "-o", "out.h5")["model"]
    assert {key: model[key] for key in IN_MINUTES} == pytest.approx(IN_MINUTES)
    assert model["description"].endswith(
        "travel times vary, variance per mean 0.45 min; a factor on each day's travel, CV 0.04; "
        "1.3% of stops take 30 min longer; 0.2% of trips take 7.5 min longer; "
        "vehicles leave 6.5 min late on average, CV 0.6"
    )
    with h5py.File("out.h5") as file:
        assert {key: file["model"].attrs[key] for key in IN_MINUTES} == pytest.approx(IN_MINUTES)


def test_bad_flags_say_what_to_do(errand):
    assert "give --leg-incident-length" in refusal(*errand, "--leg-incident-chance", 0.1)
    assert "from 0 to 1" in refusal(*errand, "--stop-incident-chance", 5)
    assert "--start-delay" in refusal(*errand, "--start-delay", "soon")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--stop-incident-chance", 0.2, "--stop-incident-length", "17min"], "incidents 100%"),
        (["--start-delay", "7min"], "late start 100%"),
    ],
)
def test_the_cause_of_lost_time_is_named(errand, flags, cause):
    assert cause in run(*errand, *flags).stdout


def test_a_replay_shows_the_late_start(errand):
    replay = [*errand, "--start-delay", "7min", "--start-delay-cv", 0, "--replay", 3]
    route = result_of(*replay)["replay"]["routes"][0]
    assert (route["start_delay"], route["duration"]) == pytest.approx((7, 40))
    assert "late start" in run(*replay).stdout.partition("Day 3 of plan 1")[2]


def test_a_study_sweeps_a_chance_down_to_nothing(errand):
    write("model.toml", 'time_unit = "s"\nstop_incident_length = 1020\n')
    study = 'problem = "errand"\nmodel = "model.toml"\niterations = 50\nstart_delay_cv = 0\n'
    sweep = "[sweep]\nstop_incident_chance = [0, 0.03]\nstart_delay = [0, 5]\n"
    run("study", write("study.toml", study + sweep), "-o", "out.csv")
    rows = rows_of("out.csv")
    assert [row["plan"] for row in rows] == ["best", "mean-times"] * 4
    for row in rows:
        chance, delay = float(row["stop_incident_chance"]), float(row["start_delay"])
        assert float(row["on_time"]) == pytest.approx(1 - chance, abs=0.003)
        assert float(row["cost"]) == pytest.approx(33 + 17 * chance + delay, abs=0.05)
