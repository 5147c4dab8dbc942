"""Time limits and interruptions. How well they are kept is for bench/clock.py to measure."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from harness import CURRENT, ROUNDS, TOWN, command, refusal, result_of, run

import routesim


def catches(process, number):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(status.split("SigCgt:")[1].split()[0], 16) & 1 << number - 1


def endless_search(**options):
    process = subprocess.Popen(
        command("solve", TOWN, "--time-limit", 100_000, "-o", "plan.json", "--quiet"), **options
    )
    while not catches(process, signal.SIGTERM):
        time.sleep(0.01)
    return process


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_ends_the_search_and_the_result_is_still_written(number):
    process = endless_search(preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL))
    while not catches(process, number):
        time.sleep(0.01)
    process.send_signal(number)
    assert process.wait(timeout=60) in (0, 3)
    result = json.loads(Path("plan.json").read_text())
    assert result["run"]["cancelled"]
    assert sum(len(route["stops"]) for route in result["plans"][0]["routes"]) == 60


def test_a_hang_up_stays_ignored_under_nohup():
    process = endless_search(preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
    assert not catches(process, signal.SIGHUP)
    process.terminate()
    assert process.wait(timeout=60) in (0, 3)


@pytest.mark.filterwarnings("ignore:interrupted")
def test_a_long_run_that_is_stopped_early_has_a_plan_as_good_as_a_short_runs():
    steps, stopped_at = 100_000_000, 40_000

    def interrupt(_stage, done):
        if done * steps > stopped_at:
            raise KeyboardInterrupt

    result = routesim.solve(ROUNDS, iterations=steps, on_progress=interrupt, replications=2000)
    short = routesim.solve(ROUNDS, iterations=stopped_at, replications=2000)
    assert result.run.cancelled
    assert result.plans[0].meets_target
    assert result.plans[0].cost.exact < 1.02 * short.plans[0].cost.exact


@pytest.mark.filterwarnings("ignore:interrupted")
def test_a_handler_that_stops_the_run_is_not_called_again():
    heard = []

    def interrupt(stage, _done):
        heard.append(stage)
        raise KeyboardInterrupt

    result = routesim.solve(ROUNDS, iterations=10**9, on_progress=interrupt, route_cv=0.1)
    assert result.run.cancelled
    assert len(heard) == 1


def test_a_limit_that_is_too_short_is_said_to_be_and_still_gives_a_plan():
    result = result_of("solve", ROUNDS, "--route-cv", 0.1, "--time-limit", 1e-6, exits=(0, 3))
    notes = " ".join(result["notes"])
    assert "The time limit is too short for this problem" in notes
    assert "left time for 0 steps of the search" in notes
    assert sum(len(route["stops"]) for route in result["plans"][0]["routes"]) == 50


def test_days_that_are_asked_for_are_simulated_whatever_the_limit():
    result = result_of(
        "solve", ROUNDS, "--time-limit", 1e-6, "--replications", 54_321, exits=(0, 3)
    )
    assert result["replications"] == 54_321


def test_sampled_scores_under_a_short_limit_hold_for_the_exact_method():
    factors = ["--route-cv", 0.15, "--day-cv", 0.07, "--travel-cv", 0.1]
    run("solve", ROUNDS, *factors, "--time-limit", 0.3, "-o", "plan.json", exits=(0, 3))
    claimed = json.loads(Path("plan.json").read_text())["plans"][0]["on_time"]
    exact = result_of("evaluate", ROUNDS, "plan.json", *factors, "--method", "exact")["plans"][0]
    error = claimed.get("exact_error", 0)  # there is none where the machine had time not to sample
    assert abs(claimed["exact"] - exact["on_time"]["exact"]) <= 2 * error + 1e-4


@pytest.mark.parametrize(("iterations", "is_priced"), [(20_000, False), (120_000, True)])
def test_reliability_gets_a_price_only_from_a_baseline_that_was_searched(iterations, is_priced):
    result = result_of("solve", TOWN, "--iterations", iterations, "--replications", 2000)
    said = {one["topic"]: one["text"] for one in result["plans"][0]["conclusion"]["sentences"]}
    assert (result["settings"]["mean_time_iterations"] >= 100 * 60) == is_priced
    assert ("Reliability thus costs" in said["price_of_reliability"]) == is_priced
    assert ("too short to put a price" in said["price_of_reliability"]) != is_priced


def test_narrower_vectors_can_be_asked_for():
    def with_vectors(name):
        return {"env": {**os.environ, "ROUTESIM_VECTORS": name}}

    if "AVX" not in run("--version").stdout:
        pytest.skip("this processor has no AVX2")
    assert "vector target SSE4" in run("--version", **with_vectors("SSE4")).stdout
    assert "vector target AVX2" in run("--version", **with_vectors("AVX2")).stdout
    message = refusal("check", TOWN, CURRENT, **with_vectors("MMX"))
    assert 'ROUTESIM_VECTORS is "MMX"; it must be AVX2 or SSE4' in message
