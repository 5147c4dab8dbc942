"""A day under way: forecasts, new plans for the rest of it, and the review. Places lie on one road."""

import json
import math
import pickle

import pandas as pd
import pytest
from harness import refusal, result_of, rows_of, run, write
from road import cost_in, plan, road, routes_in, said, solved, table
from scipy import integrate, stats

import routesim

VAN = {"vehicle": "V1", "shift": "8:00-20:00"}
TEN = {"service (min)": 10}


def log(*rows, path="log.csv"):
    keys = ("vehicle", "stop", "arrival", "departure", "status")
    return table(path, [dict(zip(keys, (*row, "", ""), strict=False)) for row in rows])


def forecast(problem, *flags, exits=(0,), plan_file="plan.csv"):
    return result_of("evaluate", problem, plan_file, "--progress", "log.csv", *flags, exits=exits)


def replanned(problem, *flags, exits=(0,)):
    return solved(problem, "--keep", "plan.csv", "--progress", "log.csv", *flags, exits=exits)


def visit_to(stop, result):
    routes = result["plans"][0]["routes"]
    return next(visit for route in routes for visit in route["visits"] if visit["stop"] == stop)


def home_of(result, route=0):
    figures = result["plans"][0]["routes"][route]
    return figures["departure"] + figures["duration"]["mean"]


def to_come(result):
    return cost_in(result) - result["progress"]["cost_so_far"]


def minutes(clock):
    hours, _, past = clock.partition(":")
    return 60 * int(hours) + int(past)


def readings(result):
    return " ".join(result["progress"]["readings"])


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


def test_a_van_that_is_out_comes_home_and_takes_a_call_on_its_way():
    problem = road({"A": 60, "N": (20, TEN)}, [VAN, VAN | {"vehicle": "V2"}])
    plan({"V1": "A"}, departure={"V1": "8:00"})
    log(("V1", "A", "9:00", "10:00"))
    result = replanned(problem)
    assert routes_in(result) == {"V1": ["A", "N"]}
    assert to_come(result) == pytest.approx(70)


def test_without_a_log_the_fleet_says_where_the_vans_are():
    fleet = [
        VAN | {"start": "here", "end": "depot"},
        VAN | {"vehicle": "V2", "start": "depot", "end": "depot"},
    ]
    late = TEN | {"window": "7:00-7:50", "allowed_vehicles": "V1", "demand": 1}
    problem = road({"here": 60, "N": (20, TEN), "B": (40, late)}, fleet)
    assert "give --now" in " ".join(solved(problem, exits=(3,))["notes"])
    result = solved(problem, "--now", "8:00")
    assert routes_in(result) == {"V1": ["B", "N"]}
    assert cost_in(result) == pytest.approx(80)


def test_a_new_parcel_is_fetched_from_the_depot_and_the_old_one_stays_on_board():
    stops = {"A": 30, "P": (40, {"demand": 1}), "N": (35, {"demand": 1})}
    problem = road(stops, [VAN | {"capacity": 9}, VAN | {"vehicle": "V2", "capacity": 9}])
    plan({"V1": "AP"}, departure={"V1": "8:00"})
    log(("V1", "A", "8:30", "10:00"))
    result = replanned(problem, "--move-cost", 0, "-o", "new.csv")
    assert to_come(result) == pytest.approx(110)
    assert routes_in(result)["V1"][:2] == ["A", "N from depot"]
    assert result["progress"]["collections"] == [{"stop": "N", "place": "depot", "route": 1}]
    assert to_come(forecast(problem, plan_file="new.csv")) == pytest.approx(110)
    assert "needs --progress" in refusal("evaluate", problem, "new.csv")


def test_a_new_shipment_waits_until_there_is_room():
    stops = {
        "A": 10,
        "P": (40, {"demand": 8}),
        "S": 20,
        "T": (30, {"demand": 5, "pickup_from": "S"}),
    }
    problem = road(stops, [VAN | {"capacity": 10}])
    plan({"V1": "AP"}, departure={"V1": "8:00"})
    log(("V1", "A", "8:10", "9:00"))
    result = replanned(problem)
    assert routes_in(result) == {"V1": ["A", "P", "S", "T"]}
    assert to_come(result) == pytest.approx(90)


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


def breakdown():
    goods = {
        "demand": 2,
        "Name": "Mill <b>Cafe</b>",
        "Phone": "0113 496 0001",
        "window": "8:00-12:00",
    }
    fleet = [
        VAN | {"capacity": 9, "driver": "Asha"},
        VAN | {"vehicle": "V2", "capacity": 9, "driver": "Ben"},
    ]
    problem = road({"A": 30, "B": (41, goods), "C": 20, "D": (25, goods)}, fleet)
    plan({"V1": "AB", "V2": "CD"}, departure={"V1": "8:00", "V2": "8:00"})
    log(("Asha", "A", "8:30", "9:00"), ("Ben", "C", "8:20", "9:00"))
    return problem


def test_a_van_that_is_out_of_service_costs_no_more_as_the_day_goes_on():
    problem = breakdown()
    for now in ("9:00", "9:47"):
        result = forecast(problem, "--out-of-service", "V1", "--now", now, exits=(3,))
        assert result["plans"][0]["routes"][0]["cost"]["mean"] == pytest.approx(60)
        assert not result["progress"].get("review")


def test_a_van_that_was_to_leave_later_leaves_at_once_to_collect():
    goods = {"demand": 2, "window": "8:00-10:07"}
    fleet = [VAN | {"capacity": 9}, VAN | {"vehicle": "V2", "capacity": 9}]
    problem = road({"A": 30, "B": (41, goods), "C": (20, {"demand": 1})}, fleet)
    plan({"V1": "AB", "V2": "C"}, departure={"V1": "8:00", "V2": "12:58"})
    log(("V1", "depot", "", "8:00"), ("V1", "A", "8:30", "9:00"))
    result = replanned(problem, "--out-of-service", "V1", "--now", "9:26")
    assert visit_to("B", result)["arrival"] == pytest.approx(minutes("10:07"))
    assert result["progress"]["lost"] == []


def test_the_goods_of_a_van_that_is_out_of_service_are_collected():
    problem = breakdown()
    stranded = forecast(problem, "--out-of-service", "asha", exits=(3,))
    assert [(call["stop"], call["expected"]) for call in stranded["progress"]["calls"][:1]] == [
        ("B", None)
    ]
    assert stranded["progress"]["tables"][0]["rows"][0][:3] == [
        "B",
        "Mill <b>Cafe</b>",
        "0113 496 0001",
    ]

    outputs = [f"new.{kind}" for kind in ("csv", "json", "xlsx")]
    flags = [word for name in [*outputs, "new.h5", "new.html"] for word in ("-o", name)]
    result = replanned(problem, "--out-of-service", "V1", *flags)
    assert routes_in(result)["V1"] == ["A"]
    assert to_come(result) == pytest.approx(62)
    assert result["progress"]["collections"] == [{"stop": "B", "place": "A", "route": 2}]
    assert routesim.read_result("new.h5").to_dict()["progress"] == result["progress"]
    log(("Asha", "A", "8:30", "9:00"), ("Ben", "C", "8:20", "9:00"), ("Ben", "B", "9:21", "9:21"))
    for name in outputs:
        later = forecast(problem, "--out-of-service", 1, plan_file=name)
        assert later["progress"]["collections"] == []
        assert later["plans"][0]["violations"] == []


def test_nothing_moves_for_a_trifle_but_a_late_drop_is_worth_a_move():
    def order(close):
        stops = {
            "A": 10,
            "B": (30, TEN),
            "C": (27, TEN | {"window": f"8:00-{close}"}),
            "D": (33, TEN),
        }
        problem = road(stops, [VAN])
        plan({"V1": "ABCD"}, departure={"V1": "8:00"})
        log(("V1", "A", "8:10", "9:00"))
        return routes_in(replanned(problem))["V1"]

    assert order("12:00") == list("ABCD")
    assert order("9:20") == list("ACBD")


def test_a_locked_route_and_a_pin_hold_during_the_day():
    stops = {"A": 10, "B": (30, TEN), "C": (27, TEN | {"window": "8:00-9:20"})}
    problem = road(stops, [VAN])
    log(("V1", "A", "8:10", "9:00"))
    plan({"V1": "ABC"}, departure={"V1": "8:00"})
    assert routes_in(replanned(problem, "--lock", "V1"))["V1"] == list("ABC")
    plan({"V1": "ACB"}, departure={"V1": "8:00"}, lock={"B": "next"})
    assert routes_in(replanned(problem))["V1"] == list("ABC")


@pytest.mark.parametrize(
    ("rows", "now", "word", "arrival"),
    [
        ([("V1", "B", "8:20", "8:30")], "8:30", 'passed over "A"', "8:40"),
        (
            [("V1", "A", "8:10", "8:20"), ("V1", "A", "8:25", "8:33")],
            "8:33",
            "more than once",
            "9:03",
        ),
        (
            [("V1", "A", "8:10", "8:20"), ("V2", "B", "8:20", "8:30")],
            "8:30",
            "another vehicle",
            "8:40",
        ),
        (
            [("V1", "A", "8:10"), ("V1", "B", "8:33", "8:44")],
            "8:44",
            'no departure from "A"',
            "8:54",
        ),
        ([("V1", "A", "8:10", "8:20")], "9:35", "silent since 8:20", "9:55"),
        ([("V1", "A", "8:10")], "9:35", 'been at "A" since 8:10', "10:05"),
        ([("Zoe", "A", "8:10", "8:20")], "8:20", '"Zoe" is not in the plan', "8:50"),
    ],
)
def test_an_untidy_log_gets_a_sensible_reading_and_a_word(rows, now, word, arrival):
    stops = {name: (at, TEN) for name, at in zip("ABC", (10, 20, 30), strict=True)}
    problem = road(stops, [VAN, VAN | {"vehicle": "V2"}])
    plan({"V1": "ABC"}, departure={"V1": "8:00"})
    log(*rows)
    result = forecast(problem, "--now", now)
    assert word in readings(result)
    assert visit_to("C", result)["arrival"] == minutes(arrival)


def test_a_failed_delivery_is_lost_and_its_goods_take_up_room():
    stops = {"A": (10, {"demand": 6}), "B": 20, "N": (21, {"pickup": 5})}
    problem = road(stops, [VAN | {"capacity": 10}, VAN | {"vehicle": "V2", "capacity": 10}])
    plan({"V1": "AB"}, departure={"V1": "8:00"})
    log(("V1", "A", "8:10", "8:12", "Delivered"))
    assert "N" in routes_in(replanned(problem))["V1"]
    log(("V1", "A", "8:10", "8:12", "Not delivered"))
    result = replanned(problem)
    assert "N" in routes_in(result)["V2"]
    assert result["progress"]["lost"] == [{"stop": "A", "reason": "failed", "arrival": 490}]


def test_the_review_of_several_days():
    stops = {"A": (10, TEN), "B": (20, TEN | {"window": "8:00-8:35"})}
    problem = road(stops, [VAN | {"driver": "Asha"}])
    plan(
        {"V1": "AB"}, departure={"V1": "8:00"}, promise_from={"B": "8:15"}, promise_to={"B": "8:35"}
    )
    days = {"13/03/2026": ("8:19", "8:29", "8:40"), "02/03/2026": ("8:33", "8:44", "8:53")}
    rows = [
        {"Date": date, "Driver": "Asha", "Order": stop, "Time in": arrived, "Time out": left}
        for date, (first, there, second) in days.items()
        for stop, arrived, left in (("A", "8:10", first), ("B", there, second))
    ]
    table("log.csv", rows)
    review = forecast(problem, "--cv", 0.5, "--travel-cv", 0.1)["progress"]["review"]
    counts = ("days", "drops", "late_drops", "promises", "promises_kept", "model_holds")
    assert [review[key] for key in counts] == [2, 4, 1, 2, 1, True]
    morning = result_of("evaluate", problem, "plan.csv", "--cv", 0.5, "--travel-cv", 0.1)
    assert review["expected_late_drops"] == pytest.approx(
        2 * visit_to("B", morning)["late"]["probability"]
    )
    assert [(one["name"], one["service"], one["driving"]) for one in review["drivers"]] == [
        ("Asha", pytest.approx(12), pytest.approx(1))
    ]
    assert [(one["name"], round(one["service"])) for one in review["customers"]] == [
        ("A", 12),
        ("B", 0),
    ]
    assert "does NOT hold: the stops took 30% longer" in said(
        forecast(problem, "--cv", 0.05), "model"
    )
    earlier = forecast(problem, "--now", "2026-03-02 08:20")["progress"]
    assert earlier["vehicles"][0]["place"] == "A"
    assert "review" not in earlier


def test_a_night_shift_is_one_day():
    problem = road(
        {"A": (50, TEN), "B": (70, {"window": "23:00-0:45"})}, [VAN | {"shift": "22:00-6:00"}]
    )
    plan({"V1": "AB"}, departure={"V1": "23:00"})
    log(("V1", "A", "2026-03-03 23:55", "2026-03-04 00:20"))
    assert visit_to("B", forecast(problem, "--now", "0:20"))["arrival"] == minutes("24:40")


def test_python_takes_a_data_frame_and_its_result_pickles():
    problem = breakdown()
    state = pd.DataFrame(rows_of("log.csv")).assign(
        arrival=lambda frame: pd.to_datetime("2026-03-03 " + frame.arrival),
        departure=lambda frame: pd.to_datetime("2026-03-03 " + frame.departure),
    )
    given = {"progress": state, "now": pd.Timestamp("2026-03-03 09:00"), "out_of_service": ["Asha"]}
    result = routesim.solve(problem, keep="plan.csv", cv=0, iterations=4000, **given)
    assert (
        result.to_dict()["progress"] == replanned(problem, "--out-of-service", "Asha")["progress"]
    )
    assert pickle.loads(pickle.dumps(result)).to_json() == result.to_json()
    again = routesim.evaluate(problem, result, **given)
    assert again.progress.collections[0].place == "A"
    assert again.plans[0].cost.mean == result.plans[0].cost.mean
    with pytest.raises(routesim.InputError, match="cannot work with `progress`"):
        result.samples()


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("V1,A,soon,", [], 'log.csv:2: arrival is "soon"'),
        ("V1,A,8:30,8:20", [], "that is before the arrival"),
        ("V1,X,8:30,8:40", [], 'no stop "X"'),
        ("V1,A,0830,0840", [], "write it with a colon"),
        ("V1,A,8:30,", ["--now", "teatime"], '--now is "teatime"'),
        ("V1,A,8:30,", ["--out-of-service", "V9"], '--out-of-service names "V9"'),
        ("V1,A,8:30,", ["--levers"], "--levers cannot work with --progress"),
        ("V1,A,8:30,", ["--replay", 1], "--replay cannot work with --progress"),
        ("V1,A,8:30,", ["--departure", "best"], "--departure cannot work with --progress"),
        ("V1,A,8:30,", ["plan.csv"], "follow one plan"),
    ],
)
def test_what_cannot_be_read_or_done_is_named(text, flags, message):
    problem = road({"A": 30}, [VAN])
    plan({"V1": "A"})
    write("log.csv", f"vehicle,stop,arrival,departure\n{text}\n")
    assert message in refusal("evaluate", problem, "plan.csv", *flags, "--progress", "log.csv")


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
