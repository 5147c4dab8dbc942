"""Logs with flaws, each against the days that were really behind it."""

import numpy as np
import pandas as pd
import pytest
from harness import result_of, write

import routesim

DAYS, ROUTES, STOPS = 20, 6, 25
SIGMA = np.sqrt(np.log1p(0.5**2))
pytestmark = pytest.mark.filterwarnings("ignore::routesim.InputWarning")


def stop_times(random, shape):
    return 483 * random.lognormal(-(SIGMA**2) / 2, SIGMA, shape)


def clean_log(seed):
    random = np.random.default_rng(seed)
    seconds = stop_times(random, (DAYS, ROUTES, STOPS))
    steps = seconds + random.uniform(200, 700, seconds.shape)
    arrival = 7 * 3600 + steps.cumsum(axis=2) - steps
    day, route, _ = np.indices(seconds.shape)
    columns = {"day": day, "driver": route, "arrival": arrival, "seconds": seconds}
    return pd.DataFrame({name: cells.ravel() for name, cells in columns.items()})


def fitted(log, **options):
    midnight = pd.Timestamp("2026-03-02") + pd.to_timedelta(log.day, "D")
    arrival = midnight + pd.to_timedelta(log.arrival.round(), "s")
    departure = arrival + pd.to_timedelta(log.seconds.round(), "s")
    table = pd.DataFrame({"driver": log.driver, "arrival": arrival, "departure": departure})
    return routesim.fit(table, **options)


def chance_of_a_plan_for_95(model, level):
    """Twelve routes of 25 stops, each with the limit that the model asks for."""
    stops = [{"id": "depot", "x": 0, "y": 0}] + [{"id": i, "x": 0, "y": 0} for i in range(300)]
    fleet = [{"type": "van", "count": 12, "max_duration (s)": 9000}]
    plan = np.arange(300).reshape(12, STOPS).tolist()
    problem = routesim.Problem(stops=stops, fleet=fleet, time_unit="s")
    limit = routesim.evaluate(problem, plan, model=model, method="exact").plans[0].routes[0]
    totals = level * stop_times(np.random.default_rng(0), (200_000, STOPS)).sum(axis=1)
    return np.mean(totals <= limit.limit_needed) ** 12


def replaced(log, share, values):
    random = np.random.default_rng(5)
    return log.seconds.mask(random.random(len(log)) < share, random.uniform(*values, len(log)))


# The flaw, its times, and the level of the days to come.
FLAWS = [
    ("cap", lambda log: log.seconds.clip(upper=720), 1),
    ("near-zero", lambda log: replaced(log, 0.09, (0, 9)), 1),
    ("clock-outs", lambda log: replaced(log, 0.004, (9000, 30_000)), 1),
    ("blanks", lambda log: log.seconds.mask(log.seconds > 900), 1),
    ("drift", lambda log: log.seconds * np.where(log.day >= 16, 1.17, 1), 1.17),
    ("drift", lambda log: log.seconds * (1 + log.day / 95), 1.2),
]


@pytest.mark.parametrize(("flaw", "spoil", "level"), FLAWS)
def test_a_flaw_is_named_and_its_treatment_keeps_the_promise(flaw, spoil, level):
    log = clean_log(1)
    log["seconds"] = spoil(log)
    model = fitted(log)
    assert model.flaws == [flaw]
    assert any(f"`trust` {flaw} overrules" in warning for warning in model.warnings)
    assert 0.9 <= chance_of_a_plan_for_95(model, level) < 0.9999
    trusted = fitted(log, trust=flaw)
    assert trusted.flaws == [flaw]
    assert trusted.groups[0].mean == pytest.approx(log.seconds.round().mean())


def test_clean_logs_seldom_draw_a_warning():
    def with_slow_days(seed):
        log = clean_log(seed)
        log["seconds"] *= np.random.default_rng([seed, 1]).lognormal(0, 0.06, DAYS)[log.day]
        return log

    assert sum(bool(fitted(with_slow_days(seed)).warnings) for seed in range(40)) <= 2


def test_the_back_test_predicts_later_days_from_earlier_ones():
    log = clean_log(2)
    log["seconds"] *= np.where(log.day >= 16, 1.3, 1)
    test = fitted(log.iloc[::-1]).back_test
    assert test.forwards
    assert test.levels[-1] == 0.995
    assert test.bands[0].routes == 16 * ROUTES
    assert test.bands[0].within[2].high < 0.95


def test_orders_larger_than_any_in_the_log_are_told():
    random = np.random.default_rng(3)
    weight = random.integers(5, 81, 400)
    model = routesim.fit(
        {"weight": weight, "seconds": (95 + 3.1 * weight) * random.gamma(9, 1 / 9, 400)}
    )
    model.write("model.toml")
    write("p/stops.csv", "id,x,y,demand\ndepot,0,0,0\na,1,0,30\nb,2,0,140\n")
    write("p/fleet.csv", "type,count,capacity\nvan,1,500\n")
    result = result_of("solve", "p", "--model", "model.toml", "--iterations", 100)
    told = {one["topic"]: one["text"] for one in result["assumptions"]}
    assert 'beyond the largest in the log, 80: "b"' in told["sizes_beyond_log"]


def test_a_family_that_fits_far_worse_is_not_chosen():
    random = np.random.default_rng(4)
    minutes = np.where(random.random(900) < 0.97, random.gamma(5, 2, 900), random.gamma(9, 5, 900))
    group = routesim.fit({"minutes": minutes}).groups[0]
    aics = {fit.family: fit.aic for fit in group.fits}
    assert aics[group.chosen] < min(aics.values()) + 100 < aics["normal"]
