"""Sturdiness, typical values and promises."""

import pytest
from harness import CURRENT, QUICK, ROUNDS, TOWN, result_of, run, write
from playwright.sync_api import expect


def flags_of(options):
    return [
        word for key, value in options.items() for word in ("--" + key.replace("_", "-"), value)
    ]


def test_each_figure_is_what_evaluate_gives_with_its_flags():
    base = ("--day-cv", 0.04, "--replications", 5000)
    plan = result_of("solve", ROUNDS, *QUICK[:2], *base, "-o", "plan.json")["plans"][0]
    stresses = plan["sturdiness"]["stresses"]
    names = ["driving", "drivers", "longer", "incidents", "late_start", "all"]
    assert [stress["name"] for stress in stresses] == names
    for stress in stresses:
        command = ("evaluate", ROUNDS, "plan.json", *base, *flags_of(stress["options"]))
        truth = result_of(*command)["plans"][0]
        assert stress["on_time"]["probability"] == truth["on_time"]["probability"] < 0.95
        assert stress["late_customers"]["mean"] == pytest.approx(truth["late_customers"]["mean"])
    assert [stress["name"] for stress in truth["sturdiness"]["stresses"]] == ["longer"]
    said = {one["topic"]: one["text"] for one in plan["conclusion"]["sentences"]}["sturdiness"]
    assert f"on time on {stresses[-1]['on_time']['probability']:.1%} of days" in said


def test_typical_values_fill_only_what_is_not_stated():
    command = ("evaluate", TOWN, CURRENT, "--replications", 100)
    plain = result_of(*command)
    model = write("model.toml", "route_cv = 0\n")
    typical = result_of(*command, "--typical", "--model", model, "--travel-cv", 0.07)
    filled = typical["model"]
    assert (filled["route_cv"], filled["travel_cv"], filled["travel_variance_per_mean"]) == (
        0,
        0.07,
        0,
    )
    assert filled["travel_day_cv"] * filled["leg_incident_chance"] > 0
    assert typical["problem"]["stops"] == plain["problem"]["stops"]
    topics = [[one["topic"] for one in result["assumptions"]] for result in (plain, typical)]
    assert ["fixed_driving" in own for own in topics] == [True, False]
    assert ["typical" in own for own in topics] == [False, True]


def two_stops(b_columns, b_cells):
    write("p/durations.csv", "from (min),depot,A,B\ndepot,0,31,30\nA,30,0,14\nB,30,15,0\n")
    write("p/fleet.csv", "type,count,shift_start,shift_end\nvan,1,9:00,17:00\n")
    write("p/stops.csv", f"id,service (min),{b_columns}\ndepot,0\nA,20\nB,10,{b_cells}\n")
    return "evaluate", "p", write("plan.csv", "vehicle,stop\nvan,A\nvan,B\n")


def test_a_typical_spread_goes_to_the_stops_that_state_none():
    stops = result_of(*two_stops("service_cv", 0.11), "--typical")["problem"]["stops"]
    assert stops[1]["service_cv"] > 0.4
    assert stops[2]["service_cv"] == pytest.approx(0.11)


# B is reached at 10:05 on average, and between 9:59 and 10:12 on 9 days in 10.
@pytest.mark.parametrize(
    ("windows", "promise"),
    [
        ("9:00-16:00", [595, 625]),
        ("9:00-10:17", [587, 617]),
        ("10:00-10:20", [600, 620]),
        ("10:00-10:10", None),
        ("9:00-10:04; 13:00-14:00", None),
        ("9:00-9:30; 13:00-14:00", [780, 810]),
    ],
)
def test_a_promise_is_wide_enough_and_within_one_window(windows, promise):
    command = (*two_stops("window", windows), "--cv", 0.2)
    visit = result_of(*command)["plans"][0]["routes"][0]["visits"][1]
    assert (visit.get("promise"), visit.get("promisable", True)) == (promise, promise is not None)
    assert ("  none " in run(*command, "--stops").stdout) == (promise is None)


def test_a_margin_is_held_against_the_length_of_the_drive():
    _, problem, _ = two_stops("close", "9:32:30")
    plan = write("plan.csv", "vehicle,stop\nvan,B\nvan,A\n")
    text = " ".join(run("evaluate", problem, plan, "--cv", 0.3).stdout.split())
    assert 'reaches "B" under 3 min before its window closes, after a drive of 30 min' in text


def test_an_incident_in_a_mixture_leaves_the_ordinary_stop_its_spread():
    parts = "[[default.components]]\nweight = 99\n[[default.components]]\nweight = 1\nmean = 50\n"
    model = write("model.toml", f'time_unit = "min"\n[default]\nfamily = "mixture"\n{parts}')
    stop = result_of(*two_stops("service_cv", 0.5), "--model", model)["problem"]["stops"][2]
    ordinary = (10 - 0.5) / 0.99
    square = 0.99 * 1.25 * ordinary**2 + 0.01 * 50**2
    assert stop["service_cv"] == pytest.approx((square / 100 - 1) ** 0.5)


def test_the_page_shows_how_sturdy_the_plan_is(open_page):
    plan = result_of("solve", ROUNDS, *QUICK, "-o", "sturdy.html")["plans"][0]
    together = plan["sturdiness"]["stresses"][-1]["on_time"]["probability"]
    expect(open_page("sturdy.html").locator("#sturdiness tbody tr").last).to_contain_text(
        f"{together:.2%}"
    )
