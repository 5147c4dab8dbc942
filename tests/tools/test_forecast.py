"""Who will be late from now. Places lie on one road."""

import json
import math

import pytest
from harness import run, write
from road import cost_in, plan, road, routes_in, said
from scipy import integrate, stats
from underway import (
    TEN,
    VAN,
    breakdown,
    forecast,
    home_of,
    log,
    minutes,
    replanned,
    visit_to,
)


@pytest.mark.parametrize("command", [forecast, replanned])
def test_a_stop_that_is_already_late_is_still_delivered(command):
    goods = TEN | {"demand": 1}
    stops = {
        "A": 30,
        "B": (20, goods | {"window": "9:00-9:50"}),
        "C": (10, goods | {"window": "10:00-12:00"}),
    }
    problem = road(stops, [VAN | {"capacity": 9}])
    plan({"V1": "ABC"}, departure={"V1": "8:00"})
    log(("V1", "A", "8:30", "10:00"))
    result = command(problem, "--reliability", 0.95)
    assert [visit_to(stop, result)["arrival"] for stop in "BC"] == [610, 630]
    assert home_of(result) == minutes("10:50")
    assert result["plans"][0]["on_time"]["probability"] == 1
    assert result["progress"]["lost"] == [{"stop": "B", "reason": "will_be_late", "arrival": 610}]


@pytest.mark.parametrize("lunch", [[("V1", "break", "12:00", "12:30")], []])
def test_the_morning_counts(lunch):
    rules = {
        "max_duration (min)": 480,
        "fixed_cost": 77,
        "overtime_cost (min)": 2,
        "cost_per_time (min)": 1,
    }
    rest = {"break (min)": 30, "break_window": "11:30-15:00"}
    stops = {
        "A": (20, {"service (min)": 220}),
        "B": (30, {"service (min)": 80}),
        "C": (40, {"service (min)": 100}),
    }
    problem = road(stops, [VAN | rules | rest])
    plan({"V1": "ABC"})
    log(
        ("V1", "depot", "", "8:00"),
        ("V1", "A", "8:20", "12:00"),
        *lunch,
        ("V1", "B", "12:40", "14:00"),
    )
    result = forecast(problem)
    route = result["plans"][0]["routes"][0]
    assert (home_of(result), route["overtime"]["mean"]) == (minutes("16:30"), 30)
    assert [pause["start"] for pause in route["pauses"]] == [720]
    assert cost_in(result) == pytest.approx(77 + 510 + 2 * 30)


def test_a_break_that_is_earned_counts_the_driving_so_far():
    rest = {"break (min)": 45, "break_after_driving (min)": 270}
    problem = road({"A": 130, "B": 150}, [VAN | rest])
    plan({"V1": "AB"}, departure={"V1": "8:00"})
    log(("V1", "A", "10:10", "10:10"))
    assert home_of(forecast(problem)) == minutes("8:00") + 300 + 45


@pytest.mark.parametrize("now", ["8:20", "9:07", "10:00", "11:20", "11:41", "12:30", "14:59"])
@pytest.mark.parametrize(("heading", "after"), [("break_after", 190), ("break_after_driving", 160)])
def test_a_day_that_goes_to_plan_earns_the_same_breaks_whenever_it_is_cut(heading, after, now):
    """Driving takes 2 x 180 min and the stops 3 x 30. The first break falls due at 11:10."""
    half = {"service (min)": 30}
    stops = {"A": (60, half), "B": (170, half), "C": (180, half)}
    problem = road(stops, [VAN | {"break (min)": 30, f"{heading} (min)": after}])
    plan({"V1": "ABC"}, departure={"V1": "8:00"})
    log(
        ("V1", "depot", "", "8:00"),
        ("V1", "A", "9:00", "9:30"),
        ("V1", "break", "11:10", "11:40"),
        ("V1", "B", "11:50", "12:20"),
        ("V1", "C", "12:30", "13:00"),
        ("V1", "depot", "16:30", ""),
    )
    assert home_of(forecast(problem, "--now", now)) == pytest.approx(minutes("16:30"))


def test_a_limit_that_is_lost_is_paid_for_and_spoils_no_chance():
    rules = {"max_duration (min)": 100, "overtime_cost (min)": 3, "cost_per_time (min)": 1}
    problem = road({"A": 20, "B": (30, {"window": "8:00-13:00"})}, [VAN | rules])
    plan({"V1": "AB"}, departure={"V1": "8:00"})
    log(("V1", "A", "8:20", "9:33"))
    result = forecast(problem)
    assert result["progress"]["vehicles"][0]["limit_is_lost"]
    assert result["plans"][0]["on_time"]["probability"] == 1
    assert cost_in(result) == pytest.approx(133 + 3 * 33)


@pytest.mark.parametrize(("now", "late"), [("8:50", 0.5), ("8:53", 5 / 7), ("8:35", 0.25)])
def test_a_stop_in_hand_is_conditioned_on_the_time_spent(now, late):
    problem = road({"A": 30, "B": (40, {"window": "8:00-9:05"})}, [VAN])
    write("model.toml", 'time_unit = "min"\n[stops.A]\nfamily = "uniform"\nmin = 10\nmax = 30\n')
    plan({"V1": "AB"}, departure={"V1": "8:00"})
    log(("V1", "A", "8:30"))
    result = forecast(problem, "--now", now, "--model", "model.toml", "--method", "exact")
    assert result["plans"][0]["on_time"]["exact"] == pytest.approx(1 - late, abs=2e-3)
    assert result["progress"]["calls"][0]["late"] == pytest.approx(late, abs=6e-3)


def lognormal(mean, cv):
    variance = math.log1p(cv**2)
    return stats.lognorm(math.sqrt(variance), scale=mean * math.exp(-variance / 2))


def test_a_leg_in_hand_is_conditioned_too_and_its_stop_stays_next():
    problem = road({"A": 10, "B": (47, {"window": "8:00-9:01"}), "N": 12}, [VAN])
    plan({"V1": "AB"}, departure={"V1": "8:00"})
    log(("V1", "A", "8:10", "8:10"))
    trip = lognormal(37, 0.35)
    flags = ("--now", "8:51", "--travel-cv", 0.35)
    late = visit_to("B", forecast(problem, *flags, exits=(3,)))["late"]["probability"]
    assert late == pytest.approx(trip.sf(51) / trip.sf(41), abs=6e-3)
    assert routes_in(replanned(problem, "--now", "8:11", "--move-cost", 0)) == {
        "V1": ["A", "B", "N"]
    }


@pytest.mark.parametrize("flag", ["--route-cv", "--day-cv"])
def test_a_slow_morning_is_expected_to_go_on(flag):
    took = [31, 24, 37]
    stops = {name: (5, {"service (min)": 20}) for name in "ABCD"}
    problem = road(stops | {"E": (5, {"window": "8:00-10:09"})}, [VAN])
    plan({"V1": "ABCDE"}, departure={"V1": "8:00"})
    log(("V1", "A", "8:05", "8:36"), ("V1", "B", "8:36", "9:00"), ("V1", "C", "9:00", "9:37"))
    result = forecast(problem, "--cv", 0.3, flag, 0.2)

    own, shared = math.log1p(0.3**2), math.log1p(0.2**2)
    variance = 1 / (1 / shared + len(took) / own)
    mean = variance * (-0.5 + sum(math.log(time / 20) + own / 2 for time in took) / own)
    assert result["progress"]["vehicles"][0]["pace"] == pytest.approx(
        math.exp(mean + variance / 2), rel=2e-3
    )
    late = stats.norm(mean + math.log(20) - own / 2, math.sqrt(variance + own)).sf(math.log(32))
    assert visit_to("E", result)["late"]["probability"] == pytest.approx(late, abs=6e-3)


def test_one_vans_slow_roads_are_expected_for_the_others():
    problem = road({"A": 40, "B": (50, {"window": "8:00-12:02"})}, [VAN, VAN | {"vehicle": "V2"}])
    plan({"V1": "A", "V2": "B"}, departure={"V1": "8:00", "V2": "11:00"})
    log(("V1", "depot", "", "8:00"), ("V1", "A", "8:57"))
    result = forecast(problem, "--travel-cv", 0.1, "--travel-day-cv", 0.15)
    day, leg = lognormal(1, 0.15), lognormal(1, 0.1)

    def over_days(figure):
        return integrate.quad(lambda f: day.pdf(f) * leg.pdf(57 / 40 / f) / f * figure(f), 0.5, 3)[
            0
        ]

    late = over_days(lambda factor: leg.sf(62 / 50 / factor)) / over_days(lambda _: 1)
    assert visit_to("B", result)["late"]["probability"] == pytest.approx(late, abs=7e-3)
    assert "trips to take" in said(result, "pace")


def test_a_wait_in_hand_is_not_stretched_by_a_slow_driver():
    stops = {
        "A": (10, {"window": "11:00-12:00", "service (min)": 2}),
        "B": (20, {"window": "8:00-11:17"}),
    }
    problem = road(stops, [VAN])
    plan({"V1": "AB"}, departure={"V1": "8:00"})
    log(("V1", "A", "8:10"))
    assert visit_to("B", forecast(problem, "--route-cv", 0.15))["late"]["probability"] == 0


def test_a_van_that_is_out_does_not_start_late_again():
    problem = road({"A": 10, "B": (20, {"window": "8:00-8:31"})}, [VAN])
    plan({"V1": "AB"}, departure={"V1": "8:00"})
    log(("V1", "A", "8:20", "8:20"))
    assert forecast(problem, "--start-delay", "15min")["plans"][0]["on_time"]["probability"] == 1


def test_a_van_that_is_out_of_service_costs_no_more_as_the_day_goes_on():
    problem = breakdown()
    for now in ("9:00", "9:47"):
        result = forecast(problem, "--out-of-service", "V1", "--now", now, exits=(3,))
        assert result["plans"][0]["routes"][0]["cost"]["mean"] == pytest.approx(60)
        assert not result["progress"].get("review")


def test_the_answer_leads_with_whom_to_phone():
    problem = breakdown()
    printed = run(
        "evaluate",
        problem,
        "plan.csv",
        "--progress",
        "log.csv",
        "--now",
        "11:58",
        "--cv",
        0.5,
        "-o",
        "a.json",
    )
    assert printed.stdout.splitlines()[:3] == [
        "road. At 11:58, 2 customers to phone.",
        "",
        "To phone:",
    ]
    with open("a.json") as file:
        assert {call["stop"] for call in json.load(file)["progress"]["calls"]} == {"B", "D"}
