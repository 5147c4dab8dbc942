"""New plans for the rest of a day. Places lie on one road."""

import pytest
from harness import refusal
from road import cost_in, plan, road, routes_in, solved
from underway import (
    TEN,
    VAN,
    breakdown,
    forecast,
    home_of,
    log,
    minutes,
    replanned,
    to_come,
    visit_to,
)

import routesim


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


@pytest.mark.parametrize("command", [forecast, replanned])
def test_a_lunch_that_keeps_a_van_out_gets_a_word(command):
    problem = road({"A": 20, "B": 35}, [VAN | {"break (min)": 30, "break_window": "12:07-14:00"}])
    plan({"V1": "AB"}, departure={"V1": "8:00"})
    log(("V1", "A", "8:20", "8:31"))
    result = command(problem)
    assert home_of(result) > minutes("12:36")
    assert "every break is taken" in " ".join(result["notes"])
