"""Prices on lateness, soft deadlines and the share of drops, against answers worked out by hand."""

import json
from pathlib import Path

import h5py
import pytest
from harness import QUICK, ROUNDS, refusal, result_of, rows_of, run, write

import routesim

FLEET = "type,count,shift\nvan,1,8:00-17:00\n"
ROADS = "from (min),depot,A,B\ndepot,0,20,40\nA,20,0,20\nB,40,20,0\n"


def line(headings, a, b, fleet=FLEET):
    """The van is at A by 8:20, and after A's 10 minutes on average, at B by 8:50."""
    blank = "," * headings.count(",")
    write("line/stops.csv", f"id,service (min),{headings}\ndepot,0,{blank}\nA,10,{a}\nB,10,{b}\n")
    write("line/fleet.csv", fleet)
    write("line/durations.csv", ROADS)
    return "line", write("plan.csv", "vehicle,stop\nvan,A\nvan,B\n")


def uniform_at_a():
    text = 'time_unit = "min"\n[stops.A]\nfamily = "uniform"\nmin = 0\nmax = 20\n'
    return "--model", write("model.toml", text)


def first_plan(*arguments, exits=(0,)):
    return result_of(*arguments, exits=exits)["plans"][0]


@pytest.mark.parametrize(("method", "within"), [("exact", 2e-3), ("simulate", 0.13)])
def test_lateness_is_priced_on_the_days_and_not_on_their_mean(method, within):
    files = line("due,close,late_cost (min),late_fee", ",,,", "8:50,8:55,2,10")
    plan = first_plan("evaluate", *files, *uniform_at_a(), "--method", method)
    assert plan["lateness_cost"]["mean"] == pytest.approx(2 * 2.5 + 10 * 0.5, abs=within)
    assert plan["cost"]["mean"] == pytest.approx(110, abs=2 * within)
    assert plan["late_customers"]["mean"] == pytest.approx(0.5, abs=within / 15)
    assert plan["on_time_share"]["mean"] == pytest.approx(0.75, abs=within / 30)
    assert plan["on_time"]["probability"] == pytest.approx(0.75, abs=within / 15)


def test_a_stops_own_price_comes_before_the_flags():
    files = line("close,late_fee", "8:13,", "8:43,3.5")
    plan = first_plan("evaluate", *files, "--late-fee", 11, "--late-cost", 0.25)
    assert plan["lateness_cost"]["mean"] == pytest.approx(11 + 3.5 + 2 * 7 * 0.25)


def test_a_rate_by_the_hour_is_converted():
    files = line("close,Late cost per hour", ",", "8:43,90")
    assert first_plan("evaluate", *files)["lateness_cost"]["mean"] == pytest.approx(10.5)


@pytest.mark.parametrize(
    ("leaves", "lateness", "waiting"),
    [("8:20", 20, 0), ("9:49", 198, 0), ("9:51", 0, 199), ("13:00", 0, 10)],
)
def test_between_two_windows_the_driver_does_what_is_cheaper(leaves, lateness, waiting):
    problem, _ = line("window,late_cost (min)", ",", "8:00-9:00; 14:00-15:00,2")
    plan = write("at.csv", f"vehicle,stop,route_departure\nvan,A,{leaves}\nvan,B,{leaves}\n")
    figures = first_plan("evaluate", problem, plan)
    assert figures["lateness_cost"]["mean"] == pytest.approx(lateness)
    assert figures["routes"][0]["waiting"] == pytest.approx(waiting)


def test_a_customer_who_turns_the_van_away_takes_no_time_but_the_fee():
    files = line("close,late_fee,when_late", "8:15,7.5,skip", "8:45,100,skip")
    document = result_of("evaluate", *files, "--replay", 1)
    assert document["plans"][0]["cost"]["mean"] == pytest.approx(80 + 10 + 7.5)
    visits = document["replay"]["routes"][0]["visits"]
    assert [(v["turned_away"], v["service"], v["past_due"]) for v in visits] == [
        (True, 0, 5),
        (False, 10, 0),
    ]


@pytest.mark.parametrize(("rate", "stops", "cost"), [(0.7, ["A", "B"], 107), (9, ["B", "A"], 150)])
def test_a_due_is_passed_on_paper_where_that_is_cheaper(rate, stops, cost):
    problem, _ = line("due,late_cost (min)", "8:20,1", f"8:40,{rate}")
    plan = first_plan("solve", problem, *QUICK)
    assert (plan["routes"][0]["stops"], plan["meets_target"]) == (stops, True)
    assert plan["cost"]["mean"] == pytest.approx(cost)


def test_a_priced_customer_is_served_late_and_not_left_out():
    problem, _ = line("open,close,Late penalty per min", "8:00,8:20,2", "8:00,8:40,1")
    document = result_of("solve", problem, *QUICK, exits=(3,))
    plan = document["plans"][0]
    assert (plan["routes"][0]["stops"], plan["on_time"]["probability"]) == (["A", "B"], 0)
    assert plan["cost"]["mean"] == pytest.approx(110)
    assert '"B" may be served late' in document["obstacles"][0]


def test_a_due_with_no_close_and_no_price_is_the_close():
    files = line("due", "", "8:45")
    assert first_plan("evaluate", *files)["on_time"]["probability"] == 0
    assert first_plan("evaluate", *files, "--late-fee", 1)["on_time"]["probability"] == 1


def test_with_fixed_times_a_share_of_drops_still_counts():
    problem, _ = line("soft_due", "9:30", "8:40")
    plan = first_plan("solve", problem, "--on-time-share", 1, *QUICK)
    assert (plan["routes"][0]["stops"], plan["late_customers"]["mean"]) == (["B", "A"], 0)


@pytest.mark.parametrize(
    ("headings", "cell", "flags", "words"),
    [
        ("close,late_fee", "9:00,-3", [], ["stops.csv:4", "-3"]),
        ("close,late_cost (min)", "9:00,-0.5", [], ["stops.csv:4", "-0.5"]),
        ("close,due", "9:00,9:30", [], ["stops.csv:4", "9:30", "9:00"]),
        ("close,when_late", "9:00,shout", [], ["stops.csv:4", "shout", "serve or skip"]),
        ("close,due", "9:00,", ["--late-fee=-2"], ["--late-fee", "-2"]),
        ("close,due", ",", ["--late-cost", 2], ["--late-cost", "no stop has a deadline"]),
        ("close,due", "9:00,", ["--on-time-share", 99], ["on_time_share", "99"]),
    ],
)
def test_bad_terms_are_refused_by_name(headings, cell, flags, words):
    message = refusal("evaluate", *line(headings, ",", cell), *flags)
    assert all(word in message for word in words), message


def test_a_price_with_no_deadline_draws_a_warning():
    warning = run("evaluate", *line("close,late_fee", ",4", "9:00,4")).stderr
    assert 'no deadline at "A"' in warning


def test_a_share_replaces_the_usual_target_and_leads_the_answer():
    done = run("solve", ROUNDS, "--on-time-share", 0.98, *QUICK, "-o", "a.json", "-o", "a.h5")
    document = json.loads(Path("a.json").read_text())
    plan = document["plans"][0]
    assert (document["target"]["reliability"], document["target"]["on_time_share"]) == (0, 0.98)
    assert 0.98 <= plan["on_time_share"]["exact"] < 0.99
    assert plan["on_time_share"]["exact"] == pytest.approx(1 - plan["late_customers"]["exact"] / 50)
    assert plan["on_time"]["exact"] < 0.9
    assert f"makes {100 * plan['on_time_share']['exact']:.3f}% of its drops in time" in done.stdout
    with h5py.File("a.h5") as file:
        assert file["plans/late_customers"][0] == plan["late_customers"]["mean"]
    again = ["evaluate", ROUNDS, "a.json", "--method", "exact", "--on-time-share"]
    run(*again, 0.98)
    run(*again, 0.995, exits=(3,))


def test_two_targets_are_both_met():
    for reliability, share in [(0.9, 0.98), (0.3, 0.997)]:
        flags = ["--reliability", reliability, "--on-time-share", share]
        plan = first_plan("solve", ROUNDS, *flags, *QUICK)
        assert plan["on_time"]["exact"] >= reliability
        assert plan["on_time_share"]["exact"] >= share


def test_without_a_price_a_plan_with_fewer_late_drops_is_offered():
    plans = result_of("solve", ROUNDS, "--stop-reliability", 0.9, "--iterations", 20000)["plans"]
    first = plans[0]
    (other,) = [p for p in plans if "fewest late drops" in p["conclusion"]["standing"]]
    extra = other["cost"]["exact"] - first["cost"]["exact"]
    saved = first["late_customers"]["exact"] - other["late_customers"]["exact"]
    assert extra <= 0.01 * first["cost"]["exact"]
    assert saved >= 0.15 * first["late_customers"]["exact"]
    assert 0 <= first["implied_late_fee"] <= other["versus_first"]["cost"]["mean"] / saved + 1e-9


def test_the_frontier_sweeps_the_share_and_the_prices():
    plans = result_of("solve", ROUNDS, "--frontier", "--on-time-share", 0.99, *QUICK)["plans"]
    points = sorted((p["on_time_share"]["exact"], p["cost"]["exact"]) for p in plans)
    assert points[0][0] < 0.985
    assert points[-1][0] > 0.999
    assert [cost for _, cost in points] == sorted(cost for _, cost in points)

    flags = ["--frontier", "--late-fee", 20, "--reliability", 0, "--iterations", 30000]
    plans = {p["source"]: p for p in result_of("solve", ROUNDS, *flags)["plans"]}
    late = [plans[f"prices × {times}"]["late_customers"]["exact"] for times in (0.1, 10)]
    assert late[0] > plans["the prices given"]["late_customers"]["exact"] > late[1]


def test_a_study_sweeps_the_prices_and_the_share():
    line("close", "", "8:50")
    uniform_at_a()
    text = 'problem = "line"\nplans = ["plan.csv"]\nmodel = "model.toml"\nlate_cost = 2\n'
    study = write("s.toml", text + "[sweep]\nlate_fee = [0, 13]\non_time_share = [0.7, 0.8]\n")
    run("study", study, "-o", "s.csv")
    rows = rows_of("s.csv")
    assert [row["meets_target"] for row in rows] == ["1", "0", "1", "0"]
    costs = [float(row["lateness_cost"]) for row in rows]
    assert costs == pytest.approx([5, 5, 11.5, 11.5], rel=0.02)
    assert float(rows[0]["share_in_time"]) == pytest.approx(0.75, abs=0.005)


def test_python_takes_the_same_terms():
    problem, _ = line("close", "", "8:43")
    result = routesim.evaluate(problem, [["A", "B"]], late_fee=3, on_time_share=0.5)
    assert (result.plans[0].lateness_cost.mean, result.plans[0].meets_target) == (3, True)
