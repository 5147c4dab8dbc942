"""Days of the user's own, and every day's outcome, against NumPy."""

import itertools
import json
import pickle
import subprocess
import sys

import h5py
import numpy as np
import pandas as pd
import pytest
from harness import CURRENT, PYTHON_PATH, ROOT, ROUNDS, TOWN, refusal, result_of, run, write
from scipy import stats

import routesim

STOPS = pd.read_csv(TOWN / "stops.csv", index_col="id").drop("depot")
DURATIONS = pd.read_csv(TOWN / "durations.csv", index_col=0)
LIMITS = pd.read_csv(TOWN / "fleet.csv", index_col="type")["max_duration (s)"]
CITY = {"travel_variance_per_mean": 23, "travel_day_cv": 0.07, "route_cv": 0.13, "start_delay": 70}
CITY |= {"stop_incident_chance": 0.02, "stop_incident_length": 410}


def town_days(count, seed=1, pace=0.7):
    """A factor for the day and one for each half of the town, on top of each stop's own spread."""
    random = np.random.default_rng(seed)
    shared = random.normal(0, 0.15, (count, 1))
    shared = shared + random.normal(0, 0.2, (count, 2))[:, (STOPS.x > 3000).astype(int)]
    own = random.normal(0, 0.3, (count, len(STOPS)))
    times = pace * STOPS["service (s)"].to_numpy() * np.exp(shared + own)
    return pd.DataFrame(times.round(1), columns=STOPS.index.tolist())


def days_on_time(plan, days, travel_factor=1):
    on_time = True
    for route in plan["routes"]:
        way = ["depot", *route["stops"], "depot"]
        travel = sum(DURATIONS.loc[a, b] for a, b in itertools.pairwise(way))
        duration = travel * travel_factor + days[route["stops"]].sum(axis=1).to_numpy()
        on_time = on_time & (duration <= LIMITS[route["vehicle_type"]])
    return on_time


def as_log(days):
    dates = pd.date_range("2026-01-05", periods=len(days)).strftime("%Y-%m-%d")
    return days.assign(date=dates).melt("date", var_name="stop", value_name="service (s)")


def as_hdf5(days, layout):
    with h5py.File("days.h5", "w") as file:
        if layout == "by stop":
            file.update({name: days[name] for name in days})
        else:
            file["times"] = days.to_numpy()
        if layout == "with headings":
            file["columns"] = np.array(days.columns, dtype="S")
    return "days.h5"


def saved(save, name):
    save(name)
    return name


FORMS = {
    "csv": lambda d: saved(d.to_csv, "d.csv"),
    "semicolons": lambda d: saved(
        lambda n: d.to_csv(n, sep=";", decimal=",", index=False), "d.csv"
    ),
    "minutes": lambda d: saved((d / 60).add_suffix(" (min)").to_csv, "d.csv"),
    "workbook": lambda d: saved(d.to_excel, "d.xlsx"),
    "log": lambda d: saved(lambda n: as_log(d).to_csv(n, index=False), "d.csv"),
    "hdf5": lambda d: as_hdf5(d, "plain"),
    "hdf5 with headings": lambda d: as_hdf5(d[d.columns[::-1]], "with headings"),
    "hdf5 by stop": lambda d: as_hdf5(d, "by stop"),
    "frame": lambda d: d[d.columns[::-1]],
    "frame of a log": as_log,
    "array": lambda d: d.to_numpy(),
    "dict": lambda d: d.to_dict("list"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_day_is_replayed_once_from_any_form(form):
    days = town_days(251)
    result = routesim.evaluate(TOWN, CURRENT, days=FORMS[form](days))
    plan = result.to_dict()["plans"][0]
    truth = days_on_time(plan, days)
    assert 0.5 < truth.mean() < 0.9
    assert result.replications == 251
    assert plan["on_time"]["probability"] == pytest.approx(truth.mean())
    interval = stats.binomtest(truth.sum(), 251).proportion_ci()
    assert [plan["on_time"]["low"], plan["on_time"]["high"]] == pytest.approx(interval)
    assert (result.outcomes().on_time == truth).all()


@pytest.mark.parametrize("is_log", [False, True])
def test_days_have_weights_and_a_factor_on_travel(is_log):
    days = town_days(300)
    weights, factors = np.random.default_rng(3).uniform([0, 0.9], [2.7, 1.31], (300, 2)).T
    table = days.assign(weight=weights, travel_factor=factors)
    if is_log:
        table = as_log(days).assign(
            day_weight=np.tile(weights, 60), travel_factor=np.tile(factors, 60)
        )
    table.to_csv("days.csv", index=False)
    plan = result_of("evaluate", TOWN, CURRENT, "--days", "days.csv")["plans"][0]
    truth = np.average(days_on_time(plan, days, factors), weights=weights)
    assert plan["on_time"]["exact"] == pytest.approx(truth, abs=1e-6)
    assert plan["on_time"]["probability"] == pytest.approx(truth, abs=1e-4)
    effective = weights.sum() ** 2 / (weights**2).sum()
    width = 2 * 1.96 * np.sqrt(truth * (1 - truth) / effective)
    assert plan["on_time"]["high"] - plan["on_time"]["low"] == pytest.approx(width, rel=0.06)


def test_a_log_with_gaps_keeps_the_stops_slow_together():
    days = town_days(1500)
    log = as_log(days).sample(frac=0.5, random_state=1)
    with pytest.warns(routesim.InputWarning, match="45,000 of 90,000 times are blank"):
        plan = routesim.evaluate(TOWN, CURRENT, days=log).to_dict()["plans"][0]
    truth = days_on_time(plan, days).mean()
    shuffled = days.apply(
        lambda column: column.sample(frac=1, random_state=int(column.name[1:])).to_numpy()
    )
    error_if_independent = abs(days_on_time(plan, shuffled).mean() - truth)
    assert abs(plan["on_time"]["probability"] - truth) < min(0.03, error_if_independent / 2)


def test_a_plan_made_on_some_days_holds_on_others():
    days, fresh, truths = town_days(2000), town_days(100_000, seed=2), []
    for seed in (1, 2, 3):
        result = routesim.solve(TOWN, days=days, iterations=20_000, top=1, seed=seed)
        plan = result.to_dict()["plans"][0]
        assert plan["meets_target"]
        truths.append(days_on_time(plan, fresh).mean())
    # The cheapest plan of one search may happen to be safer than was asked.
    assert min(truths) > 0.94
    assert np.mean(truths) < 0.97
    assert (result.replications, result.model.days.held_out) == (500, 500)
    assert "of the 500 days held out" in " ".join(str(result).split())
    again = pickle.loads(pickle.dumps(result)).outcomes()
    assert again.on_time.mean() == plan["on_time"]["probability"]


def test_the_interval_from_the_days_held_out_covers_the_truth():
    """A sound 95% interval misses more than three times in twenty for one set of seeds in sixty."""
    fresh = town_days(50_000, seed=99)
    misses = 0
    for seed in range(20):
        result = routesim.solve(TOWN, days=town_days(1200, seed), iterations=2000, top=1)
        plan = result.to_dict()["plans"][0]
        truth = days_on_time(plan, fresh).mean()
        misses += not plan["on_time"]["low"] < truth < plan["on_time"]["high"]
    assert misses <= 3


def test_the_days_held_out_take_no_part_in_the_choice():
    days = town_days(200)
    first = routesim.solve(TOWN, days=days, iterations=3000, top=1)
    held_out = pd.DataFrame(first.outcomes().times, columns=first.outcomes().columns)
    key = ["c1", "c2", "c3"]
    is_held_out = days.set_index(key).index.isin(
        held_out.astype(float).round(1).set_index(key).index
    )
    assert is_held_out.sum() == 50
    days[is_held_out] *= 2.1
    second = routesim.solve(TOWN, days=days, iterations=3000, top=1)
    assert [r.stops for r in second.plans[0].routes] == [r.stops for r in first.plans[0].routes]
    assert first.plans[0].conclusion.verdict == "met"
    assert second.plans[0].conclusion.verdict == "missed"


def test_a_study_plans_on_some_days_and_reports_on_the_others():
    town_days(400).to_csv("days.csv")
    keys = f'problem = "{TOWN}"\nplans = ["{CURRENT}"]\ndays = "days.csv"\n'
    sweep = "[sweep]\nmean_scale = [1, 1.17]\n"
    fixed = result_of("study", write("fixed.toml", keys + sweep))
    plan = result_of("evaluate", TOWN, CURRENT)["plans"][0]
    truth = [days_on_time(plan, town_days(400) * scale).mean() for scale in (1, 1.17)]
    assert (fixed["replications"], fixed["figures"]["on_time"]) == (400, pytest.approx(truth))
    planned = result_of(
        "study", write("planned.toml", keys + "replan = true\niterations = 3000\n" + sweep)
    )
    assert planned["replications"] == 100
    assert planned["figures"]["meets_target"] == [1, 0, 0] * 2
    assert min(planned["figures"]["on_time"][::3]) > 0.88


def test_the_times_drawn_give_the_same_days_again():
    traffic = ROOT / "data/traffic/weekday.csv"
    problem = routesim.read(ROUNDS, traffic=traffic, late_fee=7.5)
    plan = routesim.solve(ROUNDS, iterations=2000, top=1)
    result = routesim.evaluate(problem, plan, replications=9001, **CITY)
    first = result.outcomes()
    assert first.cost.mean() == pytest.approx(result.plans[0].cost.mean, rel=1e-6)
    assert first.on_time.mean() == pytest.approx(result.plans[0].on_time.probability, abs=3e-4)
    assert (first.lateness > 0).sum(axis=1).mean() == pytest.approx(
        result.plans[0].late_customers.mean, abs=1e-3
    )
    assert (result.outcomes(days=slice(4090, 4100)).arrival == first.arrival[4090:4100]).all()

    result.write("result.h5", keep_days=True)
    with h5py.File("result.h5") as file:
        for name in (
            "cost",
            "on_time",
            "route_on_time",
            "route_cost",
            "arrival",
            "lateness",
            "times",
        ):
            assert (file["days"][name][:] == getattr(first, name)).all()
    for days in (first, "result.h5"):
        second = routesim.evaluate(problem, plan, days=days, seed=99).outcomes()
        assert second.columns == first.columns
        np.testing.assert_allclose(second.times, first.times, rtol=1e-6)
        np.testing.assert_allclose(second.arrival, first.arrival, rtol=1e-6)
        assert (second.on_time != first.on_time).sum() <= 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("c1,c2\n310,205\n290,-4.5\n", 'days.csv:3: "c2" is -4.5; it must be 0 or more'),
        ("c1,c2\n310,\n290,\n", '"c2" is blank on every day'),
        ("c1,c2\n310,205\n290,soon\n", 'days.csv:3: "c2" is "soon"'),
        ("c1,c2\n310,205\n290,5:00\n", "write it as h:mm:ss"),
        ("c1,c2\n310,205\n290,1,7\n", "days.csv:3: the row has 3 cells, but the header has 2"),
        ("c1,C1\n310,205\n290,200\n", '"C1" is the second column'),
        ("s1,s2\n310,205\n290,200\n", 'no column is headed by a customer\'s id, such as "c1"'),
        ("c1,weight\n310,1\n290,\n", 'days.csv:3: "weight" is blank'),
        ("c1,weight\n310,0\n290,0\n", "every day has a weight of 0"),
        ("c1,travel_factor\n310,110\n290,95\n", "it must be a factor on travel times"),
        ("c1,c2\n310,205\n", "it has 1 day; at least 2 are needed"),
        ("stop,service\nc1,310\nc2,205\n", "needs a column of dates"),
    ],
)
def test_bad_days_are_refused_with_the_place_and_the_value(text, message):
    assert message in " ".join(
        refusal("evaluate", TOWN, CURRENT, "--days", write("days.csv", text)).split()
    )


def test_misnamed_and_missing_stops_and_a_wrong_unit_are_told():
    (town_days(30) / 60).rename(columns={"c17": "c17x"}).to_csv("days.csv")
    done = run("evaluate", TOWN, CURRENT, "--days", "days.csv", "--json")
    assert (
        '"c17x" names no stop of the problem, and is not read; is "c17x" meant for "c17"?'
        in done.stderr
    )
    assert "times as long as the problem says" in done.stderr
    assert json.loads(done.stdout)["model"]["days"]["missing_stops"] == ["c17"]


def test_a_row_with_no_times_is_no_day():
    write("days.csv", "date,c1,c2\n2026-03-02,310,205\nclosed,,\n2026-03-04,290,nan\n")
    done = run("evaluate", TOWN, CURRENT, "--days", "days.csv", "--json")
    assert "days.csv:3: 1 row with no times at all" in done.stderr
    assert json.loads(done.stdout)["replications"] == 2


def test_salib_finds_each_stops_share_of_the_variance():
    example = [sys.executable, ROOT / "examples/sensitivity.py", TOWN, CURRENT]
    lines = subprocess.check_output(example, env=PYTHON_PATH, text=True).splitlines()
    found = pd.Series({name: float(index) for name, index in map(str.split, lines)})
    variances = (STOPS["service (s)"] * STOPS.service_cv)[found.index] ** 2
    np.testing.assert_allclose(found, variances / variances.sum(), atol=0.03)


def test_more_days_than_the_limit_are_refused_unread():
    with h5py.File("days.h5", "w") as file:
        file.create_dataset("times", (50_000_001, len(STOPS)), "f4", chunks=(1000, len(STOPS)))
    message = refusal("evaluate", TOWN, CURRENT, "--days", "days.h5")
    assert "days.h5: it has more days than the limit of 50000000" in message
