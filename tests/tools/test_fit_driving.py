"""Driving learnt from logs of legs, of stops and of a tracker's trips."""

import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from harness import TOWN, refusal, result_of, run, write
from playwright.sync_api import expect

import routesim

HOURS = {6: 0.87, 7: 1.09, 8: 1.31, 9: 1.12} | dict.fromkeys(range(10, 16), 1.03) | {16: 1.24}


def legs(days, seed, each=600):
    random = np.random.default_rng(seed)
    count = days * each
    day, start = np.arange(count) // each, random.uniform(6, 17, count)
    planned = random.uniform(150, 1700, count).round()
    variance = np.log1p(0.13**2 + 27 / planned)
    duration = planned * np.array([HOURS[int(hour)] for hour in start])
    duration *= random.lognormal(0, 0.05, days)[day] * random.lognormal(
        -variance / 2, variance**0.5
    )
    duration += 2900 * (random.random(count) < 0.007)
    when = pd.Timestamp("2026-02-02") + pd.to_timedelta(24 * day + start, "h").round("s")
    columns = {
        "start": when,
        "from": "a",
        "to": "b",
        "duration": duration.round(),
        "planned": planned,
    }
    return pd.DataFrame(columns)


def covers(estimate, truth, slack=0):
    return estimate["low"] - slack <= truth <= estimate["high"] + slack


def test_a_log_of_legs_gives_hours_noise_days_and_incidents():
    legs(24, 1).to_csv("legs.csv", index=False)
    outputs = ("-o", "model.toml", "-o", "traffic.csv", "-o", "fit.html")
    fit = result_of("fit", "legs.csv", "--time-unit", "s", *outputs)
    travel = fit["travel"]
    assert sum(covers(period["factor"], HOURS[period["hour"]]) for period in travel["periods"]) >= 9
    assert covers(travel["day_cv"], 0.05)
    assert covers(travel["variance_per_mean"], 27)
    assert covers(travel["travel_cv"], 0.13, 0.005)
    assert covers(travel["incident_chance"], 0.007)
    assert covers(travel["incident_length"], 2900)
    assert fit["uncertainty"]["travel_cv"] > 0.01
    table = pd.read_csv("traffic.csv", index_col="from").factor
    assert table["8:00"] / table["0:00"] == pytest.approx(1.31 / 0.87, rel=0.03)

    # The level of the times counts once, with the table or without it.
    write("p/durations.csv", "from (s),depot,a\ndepot,0,600\na,600,0\n")
    write("p/stops.csv", "id\ndepot\na\n")
    write("p/fleet.csv", "type,count,shift_start\nvan,1,8:00\n")
    command = ("evaluate", "p", write("plan.csv", "vehicle,stop\n1,a\n"), "--model", "model.toml")
    with_hours, without = (
        result_of(*command, *more) for more in (["--traffic", "traffic.csv"], [])
    )
    assert with_hours["plans"][0]["routes"][0]["travel"] == pytest.approx(1200 * table["8:00"])
    level = 1 / travel["speed_factor"]["mean"]
    assert without["plans"][0]["routes"][0]["travel"] == pytest.approx(1200 * level, rel=1e-3)
    assert without["model"]["travel_day_cv"] > travel["day_cv"]["mean"]
    assert "no_rush_hours" in [one["topic"] for one in without["assumptions"]]


def test_hours_with_few_trips_are_pooled():
    log = legs(8, 2)
    log = log[(log.start.dt.hour < 10) | (log.index % 40 == 0)]
    periods = routesim.fit(log, time_unit="s").travel.periods
    assert [period.hour for period in periods][:5] == [6, 7, 8, 9, 10]
    assert len(periods) < 8
    assert min(period.trips for period in periods) >= 30


@pytest.mark.parametrize("declares_the_break", [False, True])
def test_a_lunch_between_two_stops_is_not_driving(declares_the_break):
    random = np.random.default_rng(3)
    durations = pd.read_csv(TOWN / "durations.csv", index_col=0)
    rows = []
    for day in range(1, 29):
        clock, here = 7 * 3600, "depot"
        for i, stop in enumerate(random.permutation(durations.index[1:])[:25]):
            clock += 1.08 * durations.loc[here, stop] * random.gamma(44, 1 / 44) + 1800 * (i == 13)
            rows.append((f"2026-02-{day:02}", "Ann", stop, clock, clock + random.gamma(4, 90)))
            clock, here = rows[-1][-1], stop
    log = pd.DataFrame(rows, columns=["date", "driver", "stop", "arrival (s)", "departure (s)"])
    fleet = [{"type": "van", "count": 3} | ({"break (min)": 30} if declares_the_break else {})]
    stops = pd.DataFrame({"id": durations.index})
    problem = routesim.Problem(stops=stops, fleet=fleet, durations=durations, duration_unit="s")
    travel = routesim.fit(log, problem=problem).to_dict()["travel"]
    assert travel["left_out"] == 28
    assert covers(travel["speed_factor"], 1 / 1.08)
    assert covers(travel["travel_cv"], 44**-0.5)
    assert (travel["incident_chance"]["probability"], travel["periods"]) == (0, [])


@pytest.mark.parametrize(
    "columns", [["Trip Time"], ["Distance (km)"], ["Trip Time", "Time At Location"]]
)
def test_a_trackers_stops_are_the_gaps_between_trips_but_for_lunches_and_nights(columns):
    random = np.random.default_rng(4)
    rows, stops = [], []
    for day in range(12):
        for van in "AB":
            clock = pd.Timestamp("2026-06-01 08:00") + pd.Timedelta(days=day)
            for trip in range(16):
                km = random.uniform(2, 14)
                drive = pd.Timedelta(seconds=round((90 + 95 * km) * random.gamma(25, 0.04)))
                stay = {9: 2400, 15: 60_000}.get(trip) or round(random.gamma(3, 110))
                stops += [stay] * (trip not in (9, 15))
                stayed = str(pd.Timedelta(seconds=stay))[-8:]
                rows.append((van, clock, clock + drive, str(drive)[-8:], km, stayed))
                clock += drive + pd.Timedelta(seconds=stay)
    names = ["Vehicle", "Start Time", "End Time", "Trip Time", "Distance (km)", "Time At Location"]
    pd.DataFrame(rows, columns=names)[names[:3] + columns].to_csv("trips.csv", index=False)
    fit = result_of("fit", "trips.csv", "--time-unit", "s")
    assert (fit["groups"][0]["count"], fit["flaws"]) == (len(stops), ["lunches"])
    assert fit["groups"][0]["mean"] == pytest.approx(np.mean(stops))
    if "Distance (km)" in columns:
        assert covers(fit["travel"]["travel_cv"], 0.2)
        assert "speed_factor" not in tomllib.loads(fit["model_file"])
    else:
        assert "table of traffic" in refusal("fit", "trips.csv", "-o", "traffic.csv")


def test_a_bad_leg_is_refused_with_its_line():
    text = "from,to,start,duration,planned\na,b,8:00,310,290\na,b,8:10,-5,290\n"
    assert "legs.csv:3" in refusal("fit", write("legs.csv", text))
    text = text.replace("-5", "305")
    assert "2 trips with a planned time" in " ".join(
        refusal("fit", write("legs.csv", text)).split()
    )


def test_measured_legs_give_limits_that_hold_on_later_days(public):
    table = pd.read_csv(public / "public/legs/legs-nyc.csv")
    is_early = table.date <= sorted(set(table.date))[9]
    table[is_early].to_csv("early.csv", index=False)
    run("fit", "early.csv", "--time-unit", "s", "-o", "model.toml", "-o", "traffic.csv")
    with open("model.toml", "rb") as file:
        model = tomllib.load(file)
    traffic = pd.read_csv("traffic.csv")
    later = table[~is_early]
    later = later.iloc[: len(later) // 20 * 20]
    hours = later.start.str[:2].astype(int).to_numpy().reshape(-1, 20)
    starts = traffic["from"].str[:-3].astype(int)
    factors = traffic.factor.to_numpy()[np.searchsorted(starts, hours, "right") - 1]
    planned = later.planned.to_numpy().reshape(-1, 20)

    random = np.random.default_rng(1)
    draws = (2000, *planned.shape)

    def lognormal(square, shape):
        return random.lognormal(-np.log1p(square) / 2, np.sqrt(np.log1p(square)), shape)

    own = lognormal(
        model.get("travel_cv", 0) ** 2 + model["travel_variance_per_mean"] / planned, draws
    )
    day = model.get("travel_day_cv", 0) ** 2 + model["uncertainty"]["travel_cv"] ** 2
    totals = (planned * factors * own).sum(axis=2) * lognormal(day, draws[:2])
    totals += model["leg_incident_length"] * random.binomial(
        20, model["leg_incident_chance"], draws[:2]
    )
    held = later.duration.to_numpy().reshape(-1, 20).sum(axis=1) <= np.quantile(
        totals, 0.95, axis=0
    )
    assert 0.92 <= held.mean() <= 0.98
    assert held[(hours[:, 0] >= 15) & (hours[:, 0] < 19)].mean() >= 0.88


def test_a_log_of_legs_has_a_page(browser):
    rows = [f"a,b,{7 + i % 3}:10,{400 + 170 * (i % 3) + i % 41},500\n" for i in range(150)]
    log = write("legs.csv", "from,to,start,duration (s),planned (s)\n" + "".join(rows))
    run("fit", log, "-o", "fit.json")
    run("report", "fit.json", "-o", "fit.html")
    page = browser.new_page()
    page.goto(Path("fit.html").resolve().as_uri())
    expect(page.locator("h1")).to_have_text("Driving, from 150 trips")
    expect(page.locator("#roads tbody tr").nth(1)).to_contain_text("8:00")
