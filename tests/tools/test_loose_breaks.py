"""Breaks that lapse, are earned or suit the day, against answers worked out by hand."""

import pytest
from harness import QUICK, refusal, result_of, run, write

import routesim


def errand(headings, cells, travel=20, window=","):
    write("errand/stops.csv", f"id,service (min),open,close\ndepot,0,,\nA,10,{window}\n")
    write(
        "errand/fleet.csv",
        f"type,count,shift,break (min),{headings}\nvan,1,8:00-23:00,30,{cells}\n",
    )
    write("errand/durations.csv", f"from (min),depot,A\ndepot,0,{travel}\nA,{travel},0\n")
    return "errand"


def route_of(*arguments):
    return result_of(*arguments)["plans"][0]["routes"][0]


@pytest.mark.parametrize(("compulsory", "duration"), [("", 50), ("no", 50), ("yes", 230)])
def test_a_short_route_is_not_kept_out_for_lunch(compulsory, duration):
    headings = "break_window,compulsory_breaks"
    problem = errand(headings, f"12:00-13:00,{compulsory}", window="8:00,9:00")
    files = ["plan.csv", "plan.xlsx", "plan.json"]
    route = route_of("solve", problem, *QUICK, *(f"-o{name}" for name in files))
    assert route["duration"]["mean"] == pytest.approx(duration)
    for name in files:
        assert route_of("evaluate", problem, name)["duration"]["mean"] == pytest.approx(duration)
    result = routesim.solve(problem, iterations=500)
    again = routesim.evaluate(problem, result.visits_frame())
    assert again.plans[0].routes[0].duration.mean == pytest.approx(duration)
    (lunch,) = route["pauses"]
    assert (lunch["duration"], "lapsed" in lunch) == ((0, True) if duration == 50 else (30, False))


@pytest.mark.parametrize(("compulsory", "duration"), [("", 267), ("no", 50), ("yes", 267)])
def test_a_plan_that_places_no_break_takes_them_all_unless_the_fleet_says_not(compulsory, duration):
    problem = errand("break_window,compulsory_breaks", f"11:57-13:00,{compulsory}")
    result = result_of("evaluate", problem, write("plan.csv", "vehicle,stop\nvan,A\n"))
    assert result["plans"][0]["routes"][0]["duration"]["mean"] == pytest.approx(duration)
    is_said = "keeps 1 route of plan 1 out for 3 h 37 min longer" in " ".join(result["notes"])
    assert is_said == (compulsory == "")
    study = write("s.toml", f'problem = "{problem}"\nplans = ["plan.csv"]\nreplan = false\n')
    assert result_of("study", study)["figures"]["cost"][0] == pytest.approx(duration)


@pytest.mark.parametrize("method", ["simulate", "exact"])
def test_lunch_is_owed_only_on_the_days_that_run_into_it(method):
    problem = errand("break_window,compulsory_breaks", "8:53-10:00,no")
    model = write("m.toml", 'time_unit = "min"\n[default]\nfamily = "uniform"\nmin = 0\nmax = 20\n')
    plan = write("plan.csv", "vehicle,stop\nvan,A\n")
    route = route_of("evaluate", problem, plan, "--model", model, "--method", method)
    assert route["duration"]["mean"] == pytest.approx(50 + 30 * 7 / 20, abs=0.3)


@pytest.mark.parametrize(
    ("heading", "after", "starts"),
    [
        ("break_after_driving", "4:30", [8 * 60 + 280]),
        ("break_after_driving", "2:20", [8 * 60 + 140, 8 * 60 + 320]),
        ("break_after_driving", "5:00", []),
        ("break_after", "5:00", [8 * 60 + 300]),
        ("break_after", "6:00", []),
    ],
)
def test_a_break_is_earned_by_work_or_by_driving(heading, after, starts):
    route = route_of("solve", errand(heading, after, travel=147), *QUICK)
    assert [pause["start"] for pause in route.get("pauses", [])] == pytest.approx(starts)
    assert route["duration"]["mean"] == pytest.approx(304 + 30 * len(starts))


def test_a_flexible_break_is_taken_in_a_wait_whatever_the_plan_says():
    problem = errand("break_window", "8:00-12:00", window="9:07,11:00")
    plan = write("plan.csv", "vehicle,stop\nvan,A\nvan,break\n")
    assert route_of("evaluate", problem, plan)["duration"]["mean"] == pytest.approx(67 + 60)
    route = route_of("evaluate", problem, plan, "--flexible-breaks")
    assert route["duration"]["mean"] == pytest.approx(67 + 30)
    assert route["pauses"][0]["start"] == pytest.approx(8 * 60 + 20)


def test_the_rules_are_shown_and_bad_ones_are_refused():
    shown = run("check", errand("break_after,flexible_breaks", "6h,yes")).stdout
    assert "0h30 after 6h00 of work (flexible)" in shown
    assert "break_after" in refusal("check", errand("break_after", "1 min"))
    assert "fleet.csv:2" in refusal("check", errand("flexible_breaks", "perhaps"))
