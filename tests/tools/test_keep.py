"""`solve --keep`: new and cancelled orders, pins, locks and drivers."""

import json
import os
from pathlib import Path

import openpyxl
import pytest
from harness import ROUNDS, refusal, result_of, rows_of, run, write
from road import FIXED, cost_in, plan, road, routes_in, said, solved, table

VAN = [{"vehicle": "V1"}]
TWO = [{"vehicle": "V1", "driver": "Asha"}, {"vehicle": "V2", "driver": "Ben"}]


@pytest.mark.parametrize(
    ("locks", "order", "cost", "words"),
    [
        ({"A": "vehicle"}, "CBA", 30, "this vehicle"),
        ({"A": "order", "B": "order"}, "CAB", 40, "this vehicle, in this order"),
        ({"A": "next"}, "ABC", 50, "next on this vehicle"),
    ],
)
def test_there_are_three_kinds_of_pin(locks, order, cost, words):
    problem = road({"A": 30, "B": 20, "C": 10}, [{"vehicle": "V1", "end": "none"}])
    kept = plan({"V1": "ABC"}, lock=locks)
    result = solved(problem, "--keep", kept, "--move-cost", 0, "-o", "out.csv", "-o", "out.json")
    assert (routes_in(result), cost_in(result)) == ({"V1": list(order)}, cost)
    assert {p["stop"]: p["pin"] for p in result["plans"][0]["routes"][0]["pins"]} == locks
    assert result["changes"]["tables"][-1]["rows"][0][1:] == ["A", words]
    for written in ("out.csv", "out.json"):
        assert cost_in(solved(problem, "--keep", written, "--move-cost", 0)) == cost


def test_a_pin_that_cannot_be_kept_is_named_and_not_undone():
    loads = {name: (at, {"demand": 6}) for name, at in {"A": 11, "B": 17, "C": 23}.items()}
    problem = road(loads, [vehicle | {"capacity": 10} for vehicle in TWO])
    kept = plan({"V1": "ABC"}, lock={"A": "vehicle", "B": "vehicle"})
    result = solved(problem, "--keep", kept, exits=(3,))
    assert routes_in(result) == {"V1": ["A", "B"], "V2": ["C"]}
    message = result["plans"][0]["violations"][0]
    assert all(word in message for word in ('"A"', '"B"', "V1", "carries 12", "capacity is 10"))


@pytest.mark.parametrize(("lock", "served"), [("vehicle", "A"), ("", "N")])
def test_a_pin_outranks_a_priority(lock, served):
    stops = {"A": (11, {"demand": 6}), "N": (7, {"demand": 6, "priority": 100})}
    problem = road(stops, [{"vehicle": "V1", "capacity": 10}])
    result = solved(problem, "--keep", plan({"V1": "A"}, lock={"A": lock}), exits=(3,))
    assert routes_in(result) == {"V1": [served]}


def test_of_two_alike_the_one_already_planned_is_served():
    stops = {"A": (31, {"demand": 6}), "N": (7, {"demand": 6})}
    problem = road(stops, [{"vehicle": "V1", "capacity": 10}])
    assert routes_in(solved(problem, "--keep", plan({"V1": "A"}), exits=(3,))) == {"V1": ["A"]}


@pytest.mark.parametrize(
    ("flags", "cost"), [([], 80), (["--move-cost", 20], 80), (["--move-cost", 19.9], 60)]
)
def test_one_new_order_does_not_reshuffle_a_loaded_van(flags, cost):
    problem = road({"a": 30, "b": 10, "c": 20, "n": 25}, VAN)
    result = solved(problem, "--keep", plan({"V1": "abc"}), *flags)
    assert cost_in(result) == cost
    assert result["changes"]["freedom"]["saving"] == cost - 60
    moves = [change["change"] for change in result["changes"]["stops"]]
    assert moves == (["new"] if cost == 80 else ["new", "reordered"])
    if cost == 80:
        assert [stop for stop in routes_in(result)["V1"] if stop != "n"] == list("abc")
        assert "for a cost of 60" in said(result, "freedom")
        assert [place["totals"]["cost"] for place in result["changes"]["places"]] == [80, 80, 90]


def test_as_few_stops_move_as_will_serve_everyone():
    sizes = {"a": 3, "b": 4, "c": 3, "d": 4, "n": 5}
    stops = {name: (7 * i + 3, {"demand": size}) for i, (name, size) in enumerate(sizes.items())}
    problem = road(stops, [vehicle | {"capacity": 10} for vehicle in TWO])
    result = solved(problem, "--keep", plan({"V1": "ab", "V2": "cd"}))
    assert [change["change"] for change in result["changes"]["stops"]] == ["new", "moved"]
    assert "1 new order is placed, and 1 stop moves" in said(result, "changes")


def test_routes_keep_their_numbers_and_directions_when_orders_are_cancelled():
    problem = road({"a": 31, "b": 13, "e": -9, "f": -27}, [{"type": "van", "count": 4}])
    kept = plan({"Van 1": "fe", "Van 2": "x", "Van 3": "ayb"})
    done = run("solve", problem, *FIXED, "--keep", kept, "--lock", "van 3", "--json")
    assert 'plan.csv:4: the problem has no stop "x", so it counts as cancelled' in done.stderr
    result = json.loads(done.stdout)
    assert [route["stops"] for route in result["plans"][0]["routes"]] == [["f", "e"], ["a", "b"]]
    assert result["changes"]["cancelled"] == ["x", "y"]
    assert [(r["before"], r["after"]) for r in result["changes"]["routes"]] == [(3, 2), (2, None)]
    assert result["plans"][0]["routes"][1]["locked"]


@pytest.mark.parametrize("name", ["1", "V1", "asha", "V1,Ben"])
def test_a_locked_route_keeps_its_stops_order_and_departure(name):
    stops = {"a": (30, {"window": "9:00-12:00"}), "b": 10, "c": 20, "d": -5, "n": 25}
    problem = road(stops, [*TWO, {"vehicle": "V3"}])
    kept = plan({"V1": "abc", "V2": "d"}, departure={"V1": "8:07", "V2": "8:00"})
    result = solved(problem, "--keep", kept, "--lock", name, "--move-cost", 0)
    first = result["plans"][0]["routes"][0]
    assert (first["stops"], first["departure"]) == (list("abc"), 487)
    assert cost_in(result) == 103 + 10 + 50


@pytest.mark.parametrize(
    ("routes", "locks", "flags", "message"),
    [
        ({"V9": "ab"}, {}, [], 'unknown vehicle type "V9"'),
        ({"V1": "xy"}, {}, [], "is the plan for another problem?"),
        ({"V1": "ab", "V2": "a"}, {}, [], '"a" is on route 1 and again on route 2'),
        ({"V1": "ab"}, {"a": "next", "b": "next"}, [], '"a" is pinned next too'),
        ({"V1": "ab"}, {"a": "order", "b": "next"}, [], '"a" is pinned in its order before it'),
        ({"V1": "ab"}, {"b": "next"}, ["--lock", 1], "--lock holds that route's order"),
        ({"V1": "ab"}, {"a": "maybe"}, [], 'plan.csv:2: lock is "maybe"; it must be vehicle,'),
        ({"V1": "ab"}, {}, ["--lock", "Ashaa"], 'did you mean "Asha"?'),
        ({"V1": "ab"}, {}, ["--lock", 2], "of the kept plan's 1 route"),
        ({"V1": "ab"}, {}, ["--move-cost", -1], '--move-cost is "-1"'),
        ({"V1": "ab"}, {}, ["--frontier"], "cannot work with --frontier"),
        ({"V1": "ab"}, {}, ["--algorithm", "cws"], "cannot work with the savings methods"),
    ],
)
def test_what_cannot_be_kept_is_refused_by_name(routes, locks, flags, message):
    problem = road({"a": 3, "b": 5}, TWO)
    assert message in refusal("solve", problem, "--keep", plan(routes, lock=locks), *flags)


def test_a_lock_needs_a_plan():
    assert "give it as --keep" in refusal("solve", road({"a": 3}, TWO), "--lock", 1)


def test_a_promise_is_held_where_that_costs_little_and_is_listed_where_not():
    stops = {"a": (10, {"window": "8:00-17:00"}), "b": 20, "n": (15, {"service (min)": 40})}
    promises = {
        "promise_from": {"a": "8:00", "b": "8:10"},
        "promise_to": {"a": "8:30", "b": "8:40"},
    }
    kept = plan({"V1": "ab"}, departure={"V1": "8:00"}, **promises)
    result = solved(road(stops, VAN), "--keep", kept)
    (route,) = result["plans"][0]["routes"]
    assert (route["stops"], route["departure"]) == (["a", "b", "n"], 480)
    assert [visit["promise"] for visit in route["visits"][:2]] == [[480, 510], [490, 520]]
    assert result["changes"]["promises"] == []

    stops["n"] = (15, {"service (min)": 40, "window": "8:12-8:20"})
    from_eight = [VAN[0] | {"shift": "8:00-17:00"}]
    (changed,) = solved(road(stops, from_eight), "--keep", kept)["changes"]["promises"]
    assert (changed["stop"], changed["before"]) == ("b", [490, 520])
    assert changed["after"][0] <= 540 <= changed["after"][1]


def test_a_late_order_on_a_random_day_leaves_the_other_sheets_alone():
    stops = rows_of(ROUNDS / "stops.csv")
    late = stops[17]["id"]
    options = ["--cv", 0.4, "--stop-reliability", 0.9, "--replications", 5000]
    whole = result_of("solve", ROUNDS, *options, "--iterations", 3000, "-o", "whole.csv")
    table("kept.csv", [row for row in rows_of("whole.csv") if row["stop"] != late])
    outputs = ["-o", "new.xlsx", "-o", "new.html"]
    result = result_of("solve", ROUNDS, *options, "--keep", "kept.csv", *outputs)
    assert [change["stop"] for change in result["changes"]["stops"]] == [late]
    (sheet,) = result["changes"]["routes"]
    pairs = zip(whole["plans"][0]["routes"], result["plans"][0]["routes"], strict=True)
    for number, (old, new) in enumerate(pairs, 1):
        if number != sheet["after"] and late not in old["stops"]:
            assert (old["stops"], old["departure"]) == (new["stops"], new["departure"])
            assert [v.get("promise") for v in old["visits"]] == [
                v.get("promise") for v in new["visits"]
            ]
    before = result_of(
        "evaluate", ROUNDS, "kept.csv", *options[:2], "--method", "exact", exits=(3,)
    )
    assert result["changes"]["before"]["cost"] == pytest.approx(cost_in(before), rel=1e-6)
    cells = [cell for row in openpyxl.load_workbook("new.xlsx")["Changes"].values for cell in row]
    assert late in cells
    again = result_of("solve", ROUNDS, *options, "--keep", "new.xlsx")["changes"]
    assert again["stops"] == again["routes"] == again["promises"] == []


def test_vrooms_steps_are_a_plan_to_start_from_or_to_keep():
    places = [0, 30, 10, 20]
    vehicle = {"id": 7, "start_index": 0, "end_index": 0}
    steps = [{"type": "start"}, *({"type": "job", "id": i} for i in (1, 2, 3)), {"type": "end"}]
    document = {
        "vehicles": [vehicle | {"steps": steps}],
        "jobs": [{"id": i, "location_index": i} for i in (1, 2, 3)],
        "matrices": {"car": {"durations": [[abs(a - b) for b in places] for a in places]}},
    }
    problem = write("vroom.json", json.dumps(document))
    free = solved(problem)
    assert (cost_in(free), free["settings"]["initial"]) == (60, "the vehicles' steps")
    assert routes_in(solved(problem, "--keep", problem)) == {"7": ["1", "2", "3"]}


@pytest.mark.parametrize(
    ("columns", "flags", "cost", "driver"),
    [
        ({"Required Driver": "ben"}, [], 46 + 13, "Ben"),
        ({"Usual Driver": "Ben"}, [], 46 + 10, "Asha"),
        ({"Usual Driver": "Ben"}, ["--usual-driver-cost", 13.5], 46 + 13, "Ben"),
        (
            {"Usual Driver": "Ben", "usual_driver_cost": 2.5},
            ["--usual-driver-cost", 99],
            48.5,
            "Asha",
        ),
    ],
)
def test_a_stop_may_require_a_driver_or_prefer_one(columns, flags, cost, driver):
    fleet = [TWO[0] | {"fixed_cost": 0}, TWO[1] | {"fixed_cost": 13}]
    problem = road({"a": (23, columns), "b": 11}, fleet)
    result = solved(problem, *flags, "-o", "out.csv")
    assert (cost_in(result), result["plans"][0]["routes"][0]["driver"]) == (cost, driver)
    assert ('"a"' in said(result, "usual_drivers")) == (driver == "Asha")
    for method in ("simulate", "exact"):
        assert (
            cost_in(result_of("evaluate", problem, "out.csv", *flags, "--method", method)) == cost
        )


def test_a_required_driver_must_be_in_the_fleet_and_on_the_route():
    problem = road({"a": (23, {"required_driver": "Dina"})}, TWO)
    assert 'stops.csv:3: required_driver of "a" is "Dina"' in refusal("solve", problem)
    problem = road({"a": (23, {"required_driver": "Ben"})}, TWO)
    wrong = result_of("evaluate", problem, plan({"V1": "a"}), exits=(3,))
    assert 'requires the driver "Ben"' in wrong["plans"][0]["violations"][0]
    run("evaluate", problem, plan({"V1": "a"}, driver={"V1": "Ben"}))


@pytest.mark.parametrize("fleet", [TWO, [{"type": "van", "count": 2}]])
def test_a_plans_driver_brings_that_drivers_pace(fleet):
    problem = road({"a": (10, {"service (min)": 20}), "b": (-5, {"service (min)": 40})}, fleet)
    model = write("m.toml", "[drivers.Asha]\nfactor = 1.3\n[drivers.Ben]\nfactor = 0.85\n")
    kept = plan({"V1": "a", "V2": "b"}, driver={"V1": "Ben", "V2": "Asha"})
    truth = pytest.approx([20 + 17, 10 + 52])
    for command in (["evaluate", problem, kept], ["solve", problem, "--keep", kept]):
        result = result_of(*command, "--model", model, "--cv", 0, "-o", "out.json", "-o", "out.csv")
        assert [route["duration"]["mean"] for route in result["plans"][0]["routes"]] == truth
        for written in ("out.json", "out.csv"):
            again = result_of("evaluate", problem, written, "--model", model, "--cv", 0)
            assert [route["duration"]["mean"] for route in again["plans"][0]["routes"]] == truth


def test_python_keeps_a_result_and_locks_a_driver():
    import pickle

    import routesim

    first = routesim.solve(road({"a": 30, "b": -10}, TWO), cv=0, iterations=500, min_vehicles="all")
    driver = next(route.driver for route in first.plans[0].routes if route.stops == ["a"])
    later = road({"a": 30, "b": -10, "n": 25}, TWO)
    result = routesim.solve(later, keep=first, lock=[driver], cv=0, balance="1h")
    assert result.plans[0].cost.mean == 60 + 70
    assert pickle.loads(pickle.dumps(result)).changes.stops[0].stop == "n"


@pytest.mark.skipif("ROUTESIM_PUBLIC_DATA" not in os.environ, reason="needs the public data")
def test_the_wholesalers_late_order_gets_no_lorry_of_its_own():
    week = Path(os.environ["ROUTESIM_PUBLIC_DATA"]) / "cases/week"
    flags = ["--model", week / "model.toml", "--stop-reliability", 0.95, "--no-explain"]
    result = result_of(
        "solve", week / "tuesday-late-order.toml", "--keep", week / "plan.csv", *flags
    )
    assert [change["change"] for change in result["changes"]["stops"]] == ["new"]
    assert result["plans"][0]["cost"]["exact"] - result["changes"]["before"]["cost"] <= 10


def test_a_tight_route_gets_a_departure_at_which_it_fits_on_paper():
    options = ["--cv", 0.4, "--stop-reliability", 0.9, "--replications", 2000, "--no-explain"]
    for seed in range(1, 5):
        result = result_of("solve", ROUNDS, *options, "--iterations", 3000, "--seed", seed)
        assert min(route["slack"] for plan in result["plans"] for route in plan["routes"]) >= 0
