"""`solve --balance` and `--min-vehicles`."""

import pytest
from harness import ROUNDS, TOWN, refusal, result_of
from road import cost_in, road, routes_in, said, solved

TEN = {"service (min)": 10}


def works_in(result):
    return sorted(route["travel"] + route["service"] for route in result["plans"][0]["routes"])


@pytest.mark.parametrize(
    ("flags", "works", "price", "exits"),
    [
        (["--balance", "30min"], [100, 130], 0, 0),
        (["--min-vehicles", "all"], [60, 60, 130], 20, 0),
        (["--min-vehicles", 3, "--balance", "70min"], [60, 60, 130], 20, 0),
        (["--min-vehicles", "all", "--balance", "1h"], [60, 60, 130], 20, 3),
    ],
)
def test_an_idle_van_counts_when_all_are_to_work(flags, works, price, exits):
    stops = {"west": (-60, TEN)} | {f"e{i}": (10, TEN) for i in range(8)}
    problem = road(stops, [{"type": "van", "count": 3, "max_duration (min)": 135}])
    result = solved(problem, *flags, exits=(exits,))
    assert (works_in(result), result["balance"]["price"]) == (works, price)
    assert result["plans"][0]["meets_target"]
    assert ("NOT kept" in said(result, "balance")) == (exits == 3)


@pytest.mark.parametrize("shift", ["6:00-14:00", "14:00-22:00"])
def test_nobody_is_given_a_detour_or_a_wait_to_look_busy(shift):
    stops = {"far": (-60, TEN | {"allowed_vehicles": "V1"})}
    stops |= {f"s{at}": (at, TEN | {"allowed_vehicles": "V2"}) for at in (10, 20, 30)}
    fleet = [{"vehicle": "V1", "shift": "6:00-14:00"}, {"vehicle": "V2", "shift": shift}]
    result = solved(road(stops, fleet), "--balance", "25min", exits=(3,))
    assert (works_in(result), cost_in(result), result["balance"]["spread"]) == ([90, 130], 220, 40)
    assert result["plans"][0]["on_time"]["probability"] == 1


def test_two_vans_do_not_cross_the_town_to_look_busy():
    stops = {"far": (70, TEN | {"allowed_vehicles": "V1"})}
    ends = {"a": 20, "b": 21, "c": -20, "d": -21}
    stops |= {name: (at, TEN | {"allowed_vehicles": "V2; V3"}) for name, at in ends.items()}
    problem = road(stops, [{"vehicle": f"V{i}", "max_stops": 2} for i in (1, 2, 3)])
    assert works_in(solved(problem, "--balance", "50min", exits=(3,))) == [62, 62, 150]


def test_work_is_even_in_proportion_to_the_shifts():
    stops = {f"s{i}": (0, {"service (min)": 60}) for i in range(9)}
    fleet = [
        {"vehicle": "long", "shift": "6:00-14:00"},
        {"vehicle": "short", "shift": "9:00-13:00"},
    ]
    result = solved(road(stops, fleet), "--balance", "1min")
    assert {name: len(stops) for name, stops in routes_in(result).items()} == {
        "long": 6,
        "short": 3,
    }
    assert "in proportion to their shifts" in said(result, "balance")


@pytest.mark.parametrize(("problem", "limit"), [(TOWN, "15min"), (ROUNDS, "40min")])
def test_a_balance_is_kept_beside_the_target(problem, limit):
    flags = ["--iterations", 30000, "--replications", 2000, "--no-explain"]
    result = result_of("solve", problem, "--balance", limit, *flags)
    fleet = {vehicle["type"]: vehicle["limit"] for vehicle in result["problem"]["fleet"]}
    works = [
        (route["travel"] + route["service"]) * max(fleet.values()) / fleet[route["vehicle_type"]]
        for route in result["plans"][0]["routes"]
    ]
    assert max(works) - min(works) == pytest.approx(result["balance"]["spread"])
    assert (
        result["balance"]["spread"]
        <= result["balance"]["limit"]
        < result["balance"]["spread_without"]
    )
    assert result["plans"][0]["on_time"]["exact"] >= 0.95


def test_more_vehicles_than_the_fleet_has_are_refused():
    problem = road({"a": 3}, [{"type": "van", "count": 2}])
    assert "the fleet has 2 vehicles" in refusal("solve", problem, "--min-vehicles", 3)
    assert "a whole number, or all" in refusal("solve", problem, "--min-vehicles", "most")
    result = solved(problem, "--min-vehicles", 2, exits=(3,))
    assert "No plan was found in which 2 work" in said(result, "balance")
