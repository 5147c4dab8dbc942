"""Logs of a day: untidy ones, wrong ones, data frames, and the review of whole days."""

import pickle

import pandas as pd
import pytest
from harness import refusal, result_of, rows_of, write
from road import plan, road, said, table
from underway import TEN, VAN, breakdown, forecast, log, minutes, readings, replanned, visit_to

import routesim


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
