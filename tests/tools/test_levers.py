"""Levers, the evaluator and small risks, as a user meets them."""

import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from harness import CURRENT, PROGRAM, QUICK, ROUNDS, TOWN, refusal, result_of, run, write
from playwright.sync_api import expect
from scipy import stats

import routesim

EXACT = ("--method", "exact")


def edited_town(name, edit):
    shutil.copytree(TOWN, "edited", dirs_exist_ok=True)
    table = pd.read_csv(TOWN / name, index_col=0).astype(object)
    edit(table)
    table.to_csv(f"edited/{name}")
    return "edited"


def test_a_groups_levers_and_its_axes_in_a_study_are_those_of_the_edited_input():
    before = result_of("evaluate", TOWN, CURRENT, *EXACT, "--levers")["plans"][0]
    stated = next(group for group in before["levers"]["groups"] if group["group"] == "office")

    def steady(stops):
        stops.loc[stops.group == "office", "service_cv"] = 0

    def brisk(stops):
        stops.loc[stops.group == "office", "service (s)"] = 217.5

    after = result_of("evaluate", edited_town("stops.csv", steady), CURRENT, *EXACT)["plans"][0]
    gain = after["on_time"]["probability"] - before["on_time"]["probability"]
    assert gain < -0.001 or gain > 0.001
    assert stated["without_variance"]["on_time"]["mean"] == pytest.approx(gain, abs=1e-9)

    for key, edit in [("group_cv.office = [0]", steady), ("group_mean.Office = [217.5]", brisk)]:
        text = f'problem = "{TOWN}"\nplans = ["{CURRENT}"]\n[sweep]\n{key}\n'
        plan = result_of("evaluate", edited_town("stops.csv", edit), CURRENT)["plans"][0]
        swept = result_of("study", write("study.toml", text))["figures"]["on_time"]
        assert swept == [pytest.approx(plan["on_time"]["probability"], abs=1e-4)]
    assert "office" in refusal("study", write("study.toml", text.replace("Office", "offise")))


def test_the_summary_names_the_stop_whose_variance_costs_most():
    stops = result_of("evaluate", TOWN, CURRENT, *EXACT, "--levers")["plans"][0]["levers"]["stops"]
    gain, name = max((stop["without_variance"]["on_time"]["mean"], stop["stop"]) for stop in stops)
    text = " ".join(run("evaluate", TOWN, CURRENT, *EXACT, "--levers").stdout.split())
    assert len(stops) == 60
    assert f'costs most is "{name}". If its time did not vary' in text
    assert f"would be {100 * gain:.2f} points higher" in text


def test_a_vehicle_is_worth_what_planning_with_it_saves():
    stops = "id,x,y,demand,service\ndepot,0,0,0,0\na,30,0,1,3\nb,-40,0,1,3\n"
    write("p/stops.csv", stops)
    fleet = "type,count,capacity,fixed_cost\nbike,1,1,2.5\nvan,2,1,19\n"
    result = result_of("solve", write("p/fleet.csv", fleet).parent, "--cv", 0.2, "--levers")
    effects = {
        (lever["vehicle_type"], lever["count"]): lever["effect"] and lever["effect"]["cost"]["mean"]
        for lever in result["plans"][0]["levers"]["fleet"]
    }
    assert effects == {
        ("bike", 2): pytest.approx(-16.5),
        ("bike", 0): pytest.approx(16.5),
        ("van", 3): 0,
        ("van", 0): None,
    }


def test_the_evaluator_gives_the_figures_of_evaluate():
    plan = routesim.solve(ROUNDS, iterations=2000, top=1, day_cv=0.07).plans[0]
    routes = [route.stops for route in plan.routes]
    types = [route.vehicle_type for route in plan.routes]
    departures = [route.departure for route in plan.routes]
    evaluator = routesim.Evaluator(ROUNDS, day_cv=0.07, departure="best")
    for score in (evaluator.exact_plan(plan), evaluator.exact_plan(routes, types, departures)):
        assert (score.cost, score.on_time) == pytest.approx((plan.cost.exact, plan.on_time.exact))
        assert score.is_feasible
    exact = evaluator.exact_many(routes, types)
    guessed = evaluator.guess_many(routes, types)
    np.testing.assert_allclose(guessed.cost, exact.cost, rtol=0.02)
    np.testing.assert_allclose(guessed.on_time, exact.on_time, atol=0.015)
    assert evaluator.guess(["depot", *routes[0]], types[0]).cost == guessed.cost[0]
    for arguments, message in [
        ((["c1", "c999"], types[0]), '"c999", which is no stop'),
        ((["c1"], "tram"), "unknown vehicle type"),
        ((["c1"],), "give `vehicle_type`"),
    ]:
        with pytest.raises(routesim.InputError, match=message):
            evaluator.exact(*arguments)


def test_a_small_risk_is_given_as_one_day_in_so_many():
    write("p/stops.csv", "id,x,y,service\ndepot,0,0,0\na,0,0,4\n")
    write("p/fleet.csv", f"type,count,max_duration\nvan,1,{4 * np.log(260_000)}\n")
    command = ("evaluate", "p", write("plan.csv", "vehicle,stop\n1,a\n"), "--family", "exponential")
    text = " ".join(run(*command, *EXACT).stdout.split())
    assert "on time on all but 1 day in 260,000 (exact)" in text
    assert ">99.9" not in text
    text = " ".join(run(*command, "--no-explain", "--replications", 40_000).stdout.split())
    assert "on time on all but at most 1 day in 10,000" in text


def test_the_example_without_routes_agrees_with_numpy():
    printed = subprocess.check_output(PROGRAM.with_name("routesim_example_launch"), text=True)
    random, days = np.random.default_rng(1), 400_000
    total = (
        stats.beta(1.8, 4.2, 15, 25).rvs(days, random)
        + np.maximum(random.gamma(9, 5, days), random.lognormal(3.7, 0.35, days))
        + random.triangular(10, 15, 35, days)
    )
    mean, late = map(float, re.findall(r": ([\d.]+)", printed)[:2])
    assert mean == pytest.approx(total.mean(), abs=0.1)
    assert late == pytest.approx((total > 120).mean(), abs=0.002)


def test_the_page_lists_the_levers_with_the_dearest_variance_first(open_page):
    result = result_of("solve", ROUNDS, *QUICK, "--levers", "-o", "levers.html")
    levers = result["plans"][0]["levers"]
    gain, name = max((s["without_variance"]["on_time"]["mean"], s["stop"]) for s in levers["stops"])
    page = open_page("levers.html")
    expect(page.locator("#levers tbody tr").first.locator("td").first).to_have_text(name)
    expect(page.locator("#levers tbody tr").first).to_contain_text(f"+{100 * gain:.2f}")
    expect(page.locator("#levers")).to_contain_text("Planned again with another fleet")
