"""Frames, arrays, distributions and PyVRP's objects as input."""

import datetime
import math
import random

import numpy as np
import pandas as pd
import pytest
import pyvrp
import pyvrp.stop
from harness import CURRENT, ROUNDS, TOWN
from scipy import stats

import routesim

QUICK = {"iterations": 2000, "replications": 2000}
LINE = {"id": ["depot", "a", "b"], "service": [0, 3.5, 7.25], "group": [None, "shop", "home"]}
FLEET = [{"type": "van", "count": 2, "max_duration": 31.5}]
TIMES = np.array([[0, 4, 9], [5, 0, 2.5], [7, 3, 0]])


def frames_of(folder):
    stops, fleet = (pd.read_csv(folder / f"{name}.csv") for name in ("stops", "fleet"))
    return stops, fleet, pd.read_csv(folder / "durations.csv", index_col=0)


def test_every_form_of_a_table_gives_the_files_plans():
    stops, fleet, durations = frames_of(ROUNDS)
    expected = routesim.solve(ROUNDS, **QUICK).plans
    shuffled = durations.sample(frac=1, random_state=1).sample(frac=1, random_state=2, axis=1)
    long = durations.rename_axis(index="from", columns="to").stack().rename("seconds")
    typed = stops.assign(
        service=pd.to_timedelta(stops.pop("service (s)"), unit="s"),
        **{
            side: pd.to_datetime(stops[f"{side} (s)"], format="%H:%M").dt.time
            for side in ("open", "close")
        },
    ).drop(columns=["open (s)", "close (s)"])
    stops = frames_of(ROUNDS)[0]
    for tables in (
        (stops, fleet, durations.to_numpy()),
        (stops.set_index("id"), fleet.set_index("type").rename_axis(None), shuffled),
        (stops.convert_dtypes(), fleet.to_dict("records"), long.reset_index()),
        (stops.to_dict("list"), fleet.to_records(index=False), durations.to_numpy().tolist()),
        (typed, ROUNDS / "fleet.csv", np.asfortranarray(durations).astype("timedelta64[s]")),
    ):
        problem = routesim.Problem(*tables, duration_unit="s")
        assert routesim.solve(problem, **QUICK).plans == expected


def test_a_frame_is_fitted_as_its_file_is():
    log = pd.read_csv(TOWN / "log.csv", parse_dates=["arrival", "departure"])
    assert routesim.fit(log).model_file == routesim.fit(TOWN / "log.csv").model_file
    times = np.random.default_rng(1).gamma(3, 2, 500)
    fitted = routesim.fit(times, time_unit="min")
    assert fitted.groups[0].mean == pytest.approx(times.mean())
    assert routesim.fit(1.5 * times, time_unit="min", test=fitted).back_test.fails


def line(**changes):
    return routesim.Problem(**{"stops": LINE, "fleet": FLEET, "durations": TIMES, **changes})


def on_time(**keywords):
    return routesim.evaluate(line(), [["a", "b"]], method="exact", **keywords).plans[0].on_time


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: line(stops={**LINE, "service": [0, 1, -2]}), r"stops:4: service .*-2"),
        (lambda: line(stops={**LINE, "service": [0, 1]}), r'"id" has 3, "service" has 2'),
        (lambda: line(stops={**LINE, "service": [0, stats.expon(), 1]}), r"stops:3: .*`service`"),
        (lambda: line(fleet=7), "fleet: this int is no table"),
        (lambda: line(durations=TIMES[:2]), "2 rows and 3 columns, for 3 stops"),
        (lambda: line(durations=-TIMES), 'row "depot", column "a" is -4'),
        (lambda: line(durations=[[1, 2], [3]]), "no matrix of numbers"),
        (lambda: line(durations=pd.DataFrame(TIMES, [*"abc"], [*"abc"])), 'no row for "depot"'),
        (lambda: line(time_unit="days"), r'`time_unit` is "days"; it must be one of s, min, h'),
        (lambda: on_time(relibility=0.9), 'did you mean "reliability"'),
        (lambda: on_time(cv=-0.5), r'`cv` is "-0.5"'),
        (lambda: on_time(cv=math.nan), r'`cv` is "nan"'),
        (lambda: on_time(speed=30), r"give it to read\(\) or Problem\(\)"),
        (lambda: on_time(mean_service=datetime.timedelta(minutes=2)), "give `time_unit`"),
        (lambda: on_time(service=stats.gamma), "freeze the distribution"),
        (lambda: on_time(service=stats.logistic(5)), "reaches down to -inf"),
        (lambda: on_time(service=stats.pareto(0.9)), "no finite mean"),
        (lambda: on_time(service=[1, math.nan]), "`service`: "),
        (lambda: on_time(service={"office": [1]}), '"office": there is no such stop or group'),
        (lambda: routesim.evaluate(line(), [["a", "z"]]), r'plan 1:3: .*"z"'),
        (lambda: routesim.solve("nowhere"), "nowhere"),
        (lambda: routesim.solve(TIMES), "this ndarray is no problem"),
        (lambda: routesim.study(line(), sweep={"cvv": [1]}), 'did you mean "cv"'),
        (lambda: routesim.evaluate(TOWN, CURRENT, replications=9).routes_frame(0), "from 1 to 1"),
    ],
)
def test_bad_input_raises_one_clear_error(call, message):
    with pytest.raises(routesim.InputError, match=message):
        call()


def test_warnings_point_at_the_caller_and_nan_is_no_road():
    with pytest.warns(routesim.InputWarning, match='"service" is blank for "b"') as heard:
        problem = line(
            stops={**LINE, "service": [0, 1, None]}, durations=np.where(TIMES == 9, np.nan, TIMES)
        )
    assert heard[0].filename == __file__
    assert routesim.check(problem).impossible_trips == 1


@pytest.mark.parametrize(
    "frozen",
    [
        stats.lognorm(0.7, 1.5, 6),
        stats.gamma(a=2.3, scale=4.1, loc=0.7),
        stats.fisk(4.2, scale=9),
        stats.weibull_min(1.7, scale=11),
        stats.expon(2, 7),
        stats.norm(13, 2.1),
        stats.uniform(8, 9.5),
        stats.triang(0.3, 6, 14),
        stats.invgauss(0.4, scale=25),
        stats.beta(2, 5, 1, 30),
        stats.poisson(11.3),
        stats.rv_discrete(values=([2.5, 14.1, 30], [0.5, 0.3, 0.2]))(),
        stats.make_distribution(stats.rayleigh)() * 8.5,
    ],
    ids=lambda frozen: getattr(getattr(frozen, "dist", None), "name", "new style"),
)
def test_a_scipy_distribution_is_the_service_time(frozen):
    room = 31.5 - (4 + 2.5 + 7) - 3.5
    assert on_time(service={"home": frozen}).probability == pytest.approx(
        frozen.cdf(room), abs=2e-4
    )
    simulated = routesim.evaluate(line(), [["a", "b"]], service={"b": frozen}).plans[0]
    assert simulated.duration.mean == pytest.approx(
        17 + frozen.mean(), abs=4 * simulated.duration.std_error
    )
    assert simulated.duration.std_error < 0.05


def test_observed_times_are_drawn_alike():
    seen = np.array([2.5, 8.25, 9.5, 14.75])
    expected = (np.add.outer(seen, seen) <= 31.5 - 13.5).mean()
    assert on_time(service=pd.Series(seen)).probability == pytest.approx(expected, abs=1e-6)


def pyvrp_model(seed):
    """With two depots and profiles, windows, pickups, prizes, shipments and second trips."""
    draw = random.Random(seed).randint
    model = pyvrp.Model()
    places = [model.add_location(draw(0, 60), draw(0, 60)) for _ in range(14)]
    depots = [model.add_depot(place, service_duration=draw(0, 9)) for place in places[:2]]
    for i, scale in enumerate((1, 1.4)):
        profile = model.add_profile()
        for a in places:
            for b in (b for b in places if b is not a):
                length = round(math.dist((a.x, a.y), (b.x, b.y)))
                profile.add_edge(a, b, length, round(scale * length) + draw(0, 3))
        model.add_vehicle_type(
            3,
            [25],
            depots[i],
            depots[0],
            fixed_cost=draw(0, 90),
            tw_late=900,
            shift_duration=420,
            unit_duration_cost=i + 1,
            profile=profile,
            reload_depots=depots[:i],
            max_reloads=i,
        )
    for place in places[2:10] + places[2:4]:
        opens = draw(0, 300)
        model.add_client(
            place,
            [draw(1, 9)],
            [draw(0, 4)],
            draw(3, 17),
            opens,
            opens + draw(90, 300),
            prize=draw(5, 150),
            required=draw(0, 3) > 0,
        )
    for i in (10, 12):
        model.add_shipment(
            places[i], places[i + 1], amount=[draw(1, 6)], prize=170, required=i == 10
        )
    return model


@pytest.mark.parametrize("seed", range(12))
def test_pyvrps_plans_are_valid_and_cost_what_it_says(seed):
    model = pyvrp_model(seed)
    found = model.solve(pyvrp.stop.MaxIterations(300), seed=seed, display=False)
    assert found.is_feasible()
    plan = routesim.evaluate(model.data(), found.best).plans[0]
    assert (plan.violations, plan.on_time.probability) == ([], 1)
    assert plan.cost.mean == pytest.approx(found.cost())
    assert [r.duration.mean for r in plan.routes] == [r.duration() for r in found.best.routes()]
    assert routesim.evaluate(model.data(), found, cv=1.5).plans[0].on_time.probability < 1


def test_what_pyvrp_has_and_routesim_lacks_is_refused_by_name():
    model = pyvrp_model(0)
    solution = model.solve(pyvrp.stop.MaxIterations(1), display=False).best
    with pytest.raises(routesim.InputError, match="the problem its ProblemData"):
        routesim.evaluate(TOWN, solution)
    model.add_vehicle_type(
        1, [9], initial_load=[2], start_late=5, max_overtime=3, unit_overtime_cost=1
    )
    with pytest.raises(
        routesim.InputError, match=r"(?s)unit_overtime_cost.*latest start.*initial_load"
    ):
        routesim.read(model.data())


def test_whole_numbers_from_0_are_labels_if_they_are_the_ids():
    stops = pd.DataFrame({**LINE, "id": range(3)}).iloc[[0, 2, 1]]
    problem = line(stops=stops, durations=pd.DataFrame(TIMES))
    assert routesim.evaluate(problem, [[1, 2]]).plans[0].routes[0].travel == 4 + 2.5 + 7
    assert (
        routesim.evaluate(line(durations=pd.DataFrame(TIMES)), [[*"ab"]]).plans[0].routes[0].travel
        == 13.5
    )


def test_a_series_by_stop_is_not_pooled():
    assert on_time(service=pd.Series({"a": 11})).probability == 0
    assert on_time(service=pd.Series({"b": 11})).probability == 1


@pytest.mark.filterwarnings("error::routesim.InputWarning")
def test_any_ranks_visits_read_back_with_their_breaks_and_reloads():
    fleet = [
        {"type": "van", "count": 2, "capacity": 7, "max_trips": 2, "break": 3, "fixed_cost": 50}
    ]
    problem = line(stops={**LINE, "demand": [0, 6, 5]}, fleet=fleet)
    result = routesim.evaluate(problem, [["a", "depot", "b"]], [["a"], ["b"]], cv=0.3)
    assert set(result.visits_frame().kind) == {"visit", "break", "reload"}
    assert len(result.plans) > 1
    for plan in result.plans:
        again = routesim.evaluate(problem, result.visits_frame(plan.rank), cv=0.3, method="exact")
        assert again.plans[0].violations == []
        assert again.plans[0].cost.mean == pytest.approx(plan.cost.exact)


def test_traffic_may_hold_factors_and_matrices():
    slow = pd.DataFrame(TIMES * 1.7, index=LINE["id"], columns=LINE["id"])
    # The first leg is 3/4 done at time 3, and all else goes at the slow pace.
    expected = 3 + 1.7 * (1 + 2.5 + 7) + 3.5 + 7.25
    for traffic in (
        [{"from": 0, "factor": 1}, {"from": 3, "factor": 1.7}],
        pd.DataFrame({"from": [3, 0], "factor": [1.7, 1]}),
        [{"from": 0, "durations": TIMES}, {"from": 3, "durations": slow.iloc[::-1]}],
        {"from": [0, 3], "durations": [None, (TIMES * 1.7).tolist()]},
    ):
        problem = routesim.Problem(LINE, FLEET, TIMES, traffic=traffic)
        plan = routesim.evaluate(problem, [["a", "b"]], cv=0).plans[0]
        assert plan.duration.mean == pytest.approx(expected)
    with pytest.raises(routesim.InputError, match="line 3 of traffic"):
        routesim.Problem(
            LINE, FLEET, TIMES, traffic={"from": [0, 3], "durations": [TIMES, TIMES[:2]]}
        )
