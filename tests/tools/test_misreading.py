"""Inputs that can be misread: each gives the right answer, or a word that names the cause."""

import datetime
import json
import random
import zipfile
from pathlib import Path

import openpyxl
import pytest
import pyvrp
import scipy.stats
from harness import QUICK, refusal, result_of, rows_of, run, write
from road import cost_in, plan, road, routes_in, solved, table

import routesim

VAN = {"vehicle": "V1", "driver": "Asha", "shift": "8:00-17:00"}
TWO_VANS = [VAN, VAN | {"vehicle": "V2", "driver": "Ben"}]


def warnings_of(*arguments, exits=(0, 3)):
    return run(*arguments, exits=exits).stderr


def firm(seed):
    """Two tables in which every column matters."""
    draw = random.Random(seed)
    stops = [{"id": "depot", "x": 0, "y": 0}]
    for number in range(1, 9):
        opens = draw.randrange(8, 12)
        stops.append(
            {
                "id": f"c{number}",
                "x": draw.randrange(-30, 30),
                "y": draw.randrange(-30, 30),
                "demand": draw.randrange(1, 6),
                "service": draw.randrange(5, 25),
                "service_cv": draw.choice([0.3, 0.6]),
                "service_family": draw.choice(["gamma", "lognormal"]),
                "setup": draw.randrange(4),
                "open": f"{opens}:00",
                "close": f"{opens + 3}:30",
                "pickup": draw.randrange(3),
                "skills": "lift" if number < 3 else "",
                "allowed_vehicles": "V2" if number == 5 else "",
                "usual_driver": draw.choice(["Asha", "Ben"]),
                "when_late": "skip" if number % 3 == 0 else "",
                "late_fee": draw.randrange(9, 99),
                "prize": draw.randrange(200, 900) if number > 6 else "",
            }
        )
    fleet = [
        van
        | {
            "capacity": draw.randrange(18, 30),
            "max_duration": draw.randrange(400, 500),
            "fixed_cost": draw.randrange(10, 90),
            "cost_per_time": draw.choice([0.5, 0.75]),
            "speed_factor": draw.choice([0.9, 1.2]),
            "skills": "lift" if van["vehicle"] == "V1" else "",
            "break": 20,
            "break_window": "10:00-14:00",
            "end": "none" if van["vehicle"] == "V2" else "",
        }
        for van in TWO_VANS
    ]
    return {"stops": stops, "fleet": fleet}


@pytest.mark.parametrize("seed", [1, 2])
def test_a_column_with_a_meaningless_heading_changes_nothing_or_is_named(seed):
    def answer(tables):
        for name, rows in tables.items():
            table(f"firm/{name}.csv", rows)
        flags = (
            "--time-unit",
            "min",
            "--iterations",
            300,
            "--replications",
            500,
            "--top",
            1,
            "--no-explain",
        )
        done = run("solve", "firm", *flags, "--json", exits=(0, 2, 3))
        return done.stdout and json.loads(done.stdout)["plans"][0]["cost"]["mean"], done.stderr

    tables = firm(seed)
    cost, _ = answer(tables)
    word = "".join(random.Random(seed).choices("bdfgkvz", k=3)) + "orp"
    named = 0
    for name, rows in tables.items():
        for column in rows[-1]:
            renamed = [
                {word if key == column else key: cell for key, cell in row.items()} for row in rows
            ]
            other, said = answer(tables | {name: renamed})
            assert other == cost or f'"{word}"' in said, (name, column, said)
            named += other != cost
    assert named > 15


@pytest.mark.parametrize(
    ("heading", "cells", "word"),
    [
        ("Assigned to", ["Asha", "Ben", "Asha"], "who is to serve each stop"),
        ("Stage", ["Delivered", "Cancelled", "Open"], "the orders' status"),
        ("Delivery hour", [14, 9, 11], "a time of day"),
        ("Spot", ["53.8, -1.5", "53.81, -1.52", "53.7, -1.4"], "a position"),
        ("Temperature", ["frozen", "ambient", "frozen"], "sorts the rows into kinds"),
        ("Town", ["Leeds", "York", "Leeds"], None),
        ("Phone", [1134960101, 1134960102, 1134960103], None),
    ],
)
def test_an_unread_column_is_judged_by_its_cells(heading, cells, word):
    stops = {
        name: (at, {heading: cell}) for name, at, cell in zip("ABC", (7, 9, 13), cells, strict=True)
    }
    said = warnings_of("check", road(stops, TWO_VANS))
    assert f'"{heading}" is ignored' in said and word in said if word else said == ""


def test_a_plans_unread_order_is_named_and_its_depot_may_have_another_name():
    problem = road({"A": 20, "B": (40, {"window": "8:00-9:50"})}, TWO_VANS)
    rows = [("Yard", 0, "9:00 AM"), ("A", 1, "9:20 AM"), ("B", 2, "9:40 AM"), ("Yard", 999, "")]
    table(
        "plan.csv",
        [
            {"Driver Name": "Ben", "Visit Name": s, "Stop Number": n, "DepartTime": t}
            for s, n, t in rows
        ],
    )
    route = result_of("evaluate", problem, "plan.csv")["plans"][0]["routes"][0]
    assert (route["vehicle_type"], route["stops"], route["departure"]) == ("V2", ["A", "B"], 540)
    plan({"V1": "AB"}, rung={"A": 2, "B": 1})
    assert '"rung" is ignored, but looks like the driving order' in warnings_of(
        "evaluate", problem, "plan.csv"
    )


def test_a_table_beside_the_problem_is_named_unless_it_is_a_plan_or_is_set_aside():
    problem = road({"A": 20}, [VAN])
    plan({"V1": "A"}, "road/yesterday.csv")
    write("road/_closures.csv", "street,closed\nMill Lane,9:00\n")
    assert warnings_of("check", problem) == ""
    Path("road/_closures.csv").rename("road/closures.csv")
    assert "closures.csv: this table is not read" in warnings_of("check", problem)


def test_the_id_column_is_the_same_on_a_day_when_a_customer_orders_twice():
    def orders(*rows):
        table(
            "day/orders.csv",
            [{"Customer": name, "Order No": number, "x": x, "y": 3} for name, number, x in rows],
        )
        table("day/fleet.csv", [{"vehicle": "V1"}])
        return ["day", "--depot", "0,0"]

    monday = orders(("Oak Cafe", 501, 4), ("Elm Pub", 502, 9))
    assert sorted(routes_in(solved(*monday))["V1"]) == ["501", "502"]
    write(
        "old.json",
        json.dumps(
            {"plans": [{"routes": [{"vehicle_type": "V1", "stops": ["Elm Pub", "Oak Cafe"]}]}]}
        ),
    )
    assert routes_in(result_of("evaluate", "day", "old.json", "--depot", "0,0")) == {
        "V1": ["502", "501"]
    }
    tuesday = orders(("Oak Cafe", 501, 4), ("Elm Pub", 502, 9), ("Oak Cafe", 503, 4))
    assert sorted(routes_in(solved(*tuesday))["V1"]) == ["501", "502", "503"]


def test_a_matrix_says_which_column_has_the_ids_and_a_customer_may_have_two_rows():
    problem = road({"Oak": 7, "Elm": 11}, [{"vehicle": "V1", "capacity": 9}])
    rows = [("depot", "", 0), ("Oak", 501, 2), ("Elm", 502, 3), ("Oak", 503, 4)]
    table(
        "road/stops.csv",
        [{"Customer": name, "Order No": number, "demand": load} for name, number, load in rows[:3]],
    )
    assert sorted(routes_in(solved(problem))["V1"]) == ["Elm", "Oak"]
    table("road/stops.csv", [{"Customer": name, "demand": load} for name, _, load in rows])
    result = solved(problem)
    assert (cost_in(result), result["plans"][0]["routes"][0]["load"]) == (22, [9])


def test_a_header_is_not_mistaken_for_its_first_row_and_windows_have_more_names():
    problem = road({"A": (20, {"Open from": "14:00", "Open to": "15:00"})}, [VAN])
    write("road/fleet.csv", "Name,StartDepotName,EndDepotName,Seats\nV1,depot,depot,2\n")
    assert solved(problem)["problem"]["stops"][1]["windows"] == [[840, 900]]


@pytest.mark.parametrize(
    ("columns", "places", "word"),
    [
        ("x,y", ["-1.55,53.80", "-1.55,54.07", "-1.10,53.80"], "x and y look like degrees"),
        ("lat,lon", ["53.8,-1.55"] * 3, "all the stops have one position"),
        ("lat,lon", ["53.8,-1.55", "53.82,-1.5", "-1.48,53.83"], "seem to be exchanged"),
        ("lat,lon", ["53.8,-1.55", "53.82,-1.5", "0,0"], "a failed address search"),
    ],
)
def test_places_that_make_no_sense_are_named(columns, places, word):
    rows = [f"{name},{place}" for name, place in zip(("depot", "A", "B"), places, strict=True)]
    write("odd/stops.csv", "\n".join([f"id,{columns}", *rows]))
    write("odd/fleet.csv", "type,count\nvan,1\n")
    assert word in warnings_of("check", "odd", "--speed", 30, "--time-unit", "min")


def test_a_wild_wage_and_a_blank_one_are_named():
    fleet = [VAN | {"cost_per_hour": 18}, VAN | {"vehicle": "V2", "cost_per_hour": 18000}]
    assert 'time costs 1,000 times as much for "V2"' in warnings_of("check", road({"A": 9}, fleet))
    fleet[1]["cost_per_hour"] = ""
    assert '"cost_per_hour" is blank for "V2"' in warnings_of("check", road({"A": 9}, fleet))


def vroom(jobs, durations=((0, 600, 900), (600, 0, 300), (900, 300, 0)), **vehicle):
    tasks = [{"id": i, "location_index": i, **job} for i, job in enumerate(jobs, 1)]
    van = {"id": 1, "start_index": 0, "end_index": 0, **vehicle}
    problem = {"vehicles": [van], "jobs": tasks, "matrices": {"car": {"durations": durations}}}
    return write("p.json", json.dumps(problem))


def test_the_greatest_integer_is_no_road():
    none = 2**31 - 1
    result = solved(vroom([{}, {}], ((0, 600, none), (600, 0, none), (none, none, 0))), exits=(3,))
    assert (cost_in(result), result["plans"][0]["unserved"]) == (1200, ["2"])


def test_vrooms_breaks_keys_and_heights_are_read_as_it_reads_them():
    breaks = [
        {"id": n, "time_windows": [[at, at + 600]], "service": 60} for n, at in ((1, 5000), (2, 0))
    ]
    problem = vroom([{"_id": "x", "location": [11, 48, 75]}], breaks=breaks)
    route = solved(problem)["plans"][0]["routes"][0]
    assert [pause["break"] for pause in route["pauses"]] == ["2", "1"]


def test_priority_0_is_none_and_an_order_that_fits_is_not_dropped_in_silence():
    for more in ({}, {"priority": 0}):
        result = solved(vroom([{"delivery": [1], **more}] * 2, capacity=[1]), exits=(3,))
        assert result["plans"][0]["conclusion"]["verdict"] == "breaks_constraint"
    problem = vroom([{"service": 800, "priority": 9}, {"service": 800}], time_window=[0, 3600])
    plans = result_of("solve", problem, "--cv", 0.3, *QUICK, exits=(3,))["plans"]
    assert [one["unserved"] for one in plans] == [["2"], []]


def test_a_shift_that_is_too_short_for_all_is_the_reason_given():
    result = solved(vroom([{"service": 1700}] * 2, time_window=[0, 3600]), exits=(3,))
    assert result["obstacles"][0].startswith("serving everyone takes at least 1 h 07 min")


JULY = int(datetime.datetime(2026, 7, 1, 8, tzinfo=datetime.UTC).timestamp())


def test_timestamps_need_no_shift_in_either_method():
    windows = [[[JULY + 600, JULY + 9000]], [[JULY, JULY + 1650]]]
    problem = vroom([{"service": 600, "time_windows": own} for own in windows])
    figures = result_of("evaluate", problem, plan({1: "12"}), "--cv", 0.3)["plans"][0]
    truth = scipy.stats.lognorm(0.29356, scale=600 / 1.09**0.5).cdf(750)
    assert figures["routes"][0]["departure"] == JULY
    assert figures["on_time"]["exact"] == pytest.approx(truth, abs=1e-4)
    assert figures["on_time"]["probability"] == pytest.approx(truth, abs=5e-3)


@pytest.mark.parametrize(
    ("zone", "shown", "hour"),
    [([], "UTC", 8), (["Europe/Berlin"], "UTC+02:00", 10), (["-3"], "UTC-03:00", 5)],
)
def test_timestamps_show_their_zone_and_their_day_and_are_read_back(zone, shown, hour):
    windows = [[[JULY + day, JULY + day + 3600]] for day in (0, 86400)]
    problem = vroom(
        [{"service": 600, "time_windows": own} for own in windows],
        time_window=[JULY - 3600, JULY + 10**9],
    )
    flags = [f"--time-zone={name}" for name in zone]
    printed = run(
        "solve", problem, *flags, *QUICK, "--cv", 0.2, "-o", "p.csv", "-o", "p.xlsx"
    ).stdout
    assert f"shown in {shown}, and days count from 2026-07-01" in printed
    assert "11,574 days" in printed
    assert [row["window"] for row in rows_of("p.csv")] == [
        f"{hour}:00 to {hour + 1}:00",
        f"{hour}:00 +1d to {hour + 1}:00 +1d",
    ]
    for name in ("p.csv", "p.xlsx"):
        kept = result_of("solve", problem, *flags, *QUICK, "--cv", 0.2, "--keep", name)
        assert kept["changes"]["promises"] == []
        assert kept["plans"][0]["routes"][0]["visits"][1]["promise"][0] == JULY + 86400


def test_traffic_by_the_clock_goes_by_the_zone():
    problem = vroom([{"time_windows": [[JULY, JULY + 9000]]}], time_window=[JULY, JULY + 9000])
    write("traffic.csv", "from,factor\n0:00,1\n10:00,1.5\n")
    flags = ("evaluate", problem, plan({1: "1"}), "--traffic", "traffic.csv")
    assert cost_in(result_of(*flags)) == 1200
    assert cost_in(result_of(*flags, "--time-zone", "Europe/Berlin")) == 1800
    assert '--time-zone is "Mars/Olympus"' in refusal(*flags, "--time-zone", "Mars/Olympus")


def test_a_spreadsheets_times_are_converted_to_the_zone():
    problem = road(
        {"A": (20, {"open": "2026-01-05T23:30:00Z", "close": "2026-01-06T00:30:00Z"})},
        [{"vehicle": "V1"}],
    )
    result = result_of("check", problem, "--time-zone", "America/New_York")
    assert result["problem"]["stops"][1]["windows"] == [[18.5 * 60, 19.5 * 60]]


def reply(**more):
    places = [[-1.52, 53.78], [-1.5, 53.8]]
    write("roads/stops.csv", 'id,coordinates\ndepot,"53.78, -1.52, 40"\nA,"53.8, -1.5, 75"\n')
    write("roads/fleet.csv", "type,count,cost_per_time,cost_per_distance\nvan,1,0,0.5\n")
    sources = [{"location": place, "distance": 0} for place in places]
    usual = {"durations": [[0, 300], [300, 0]], "distances": [[0, 3], [3, 0]], "sources": sources}
    write("roads/durations.json", json.dumps(more if "rows" in more else usual | more))
    return "roads"


def test_an_engines_units_errors_and_places_are_checked():
    problem = reply(info={"query": {"units": "km"}})
    assert cost_in(solved(problem)) == 3000
    assert '"cost_per_distance" names no unit, so it counts in metres' in warnings_of(
        "check", problem
    )
    moved = [
        {"location": [-1.52, 53.78], "distance": 0},
        {"location": [-1.5, 53.804], "distance": 0},
    ]
    assert 'from where "A" is now' in warnings_of("check", reply(sources=moved))
    good, bad = {"status": "OK", "duration": {"value": 5}}, {"status": "OVER_QUERY_LIMIT"}
    assert "does not mean that there is no road" in refusal(
        "check", reply(rows=[{"elements": [good, bad]}] * 2)
    )


def workbook(stops, change=lambda _: None, edit=("", "")):
    book = openpyxl.Workbook()
    book.active.title = "stops"
    for row in stops:
        book.active.append(row)
    fleet = book.create_sheet("fleet")
    for row in (["vehicle", "capacity"], ["V1", 99]):
        fleet.append(row)
    change(book["stops"])
    book.save("plain.xlsx")
    with zipfile.ZipFile("plain.xlsx") as plain, zipfile.ZipFile("book.xlsx", "w") as edited:
        for name in plain.namelist():
            edited.writestr(name, plain.read(name).decode().replace(*edit))
    return ["book.xlsx", "--time-unit", "min"]


HEAD = ["id", "x", "y", "demand", "window"]


@pytest.mark.parametrize(
    "edit", [("<v />", "<v>0</v>"), ('"D3"><f>2*3</f><v />', '"D3" t="str"><f>2*3</f>')]
)
def test_a_formula_that_was_never_worked_out_is_refused(edit):
    book = workbook([HEAD, ["depot", 0, 0], ["A", 5, 0, "=2*3"]], edit=edit)
    with zipfile.ZipFile("book.xlsx") as file:
        assert edit[1] in file.read("xl/worksheets/sheet1.xml").decode()
    assert "a formula with no stored result" in refusal("check", *book)


def test_a_workbooks_merged_amounts_line_breaks_and_minutes():
    rows = [
        HEAD,
        ["depot", 0, 0],
        ["1 Mill Row\nLeeds", 5, 0, 40, "8:00-9:00\n14:00-15:00"],
        ["B", 7, 0],
    ]
    book = workbook(rows, lambda sheet: sheet.merge_cells("D3:D4"))
    assert '40 under "demand" is merged over 2 rows' in warnings_of("check", *book)
    result = result_of("evaluate", book[0], plan({"V1": ["1 Mill Row\nLeeds", "B"]}), *book[1:])
    assert result["problem"]["stops"][1]["windows"] == [[480, 540], [840, 900]]
    typed = workbook(
        [["id", "x", "y", "service (mm:ss)"], ["depot", 0, 0], ["A", 5, 0, datetime.time(5, 30)]]
    )
    assert "takes a typed 5:30 for hours and minutes" in refusal("check", *typed)


@pytest.mark.parametrize(
    "name", ["Route 1", "Plan B", "Sam\x07Lee", "odd \ufffe\x9b", "two\nlines", "=1+1"]
)
def test_every_kind_of_plan_file_is_read_back_whatever_the_names(name):
    problem = road(
        {f"{name}!": (7, {"note": name, "demand": 1}), "B": (-9, {"demand": 1})},
        [van | {"driver": name + "." * i, "capacity": 1} for i, van in enumerate(TWO_VANS)],
    )
    kinds = [f"p.{kind}" for kind in ("csv", "xlsx", "json", "sol")]
    printed = run(
        "solve", problem, *QUICK, "--stops", *(word for kind in kinds for word in ("-o", kind))
    ).stdout
    assert not set(printed) & set("\x07\x9b\ufffe")
    table("sorted.csv", [dict(sorted(row.items())) for row in rows_of("p.csv")])
    for kind in [*kinds, "sorted.csv"]:
        assert cost_in(result_of("evaluate", problem, kind)) == 32, kind


def test_a_plan_of_no_routes_is_read_back():
    problem = road({"A": (70, {"prize": 1.5})}, [VAN])
    solved(problem, "-o", "p.sol")
    assert cost_in(result_of("evaluate", problem, "p.sol")) == 1.5


def test_a_line_over_the_date_line_is_cut_there():
    write("isles/stops.csv", "id,lat,lon\ndepot,-16.8,179.99\nA,-16.5,-179.98\n")
    write("isles/fleet.csv", "type,count,end\nboat,1,none\n")
    solved("isles", "--speed", 30, "-o", "map.geojson")
    line = json.loads(Path("map.geojson").read_text())["features"][0]["geometry"]
    assert line["type"] == "MultiLineString"
    assert [part[end] for part, end in zip(line["coordinates"], (-1, 0), strict=True)] == [
        [180, pytest.approx(-16.7)],
        [-180, pytest.approx(-16.7)],
    ]


def test_what_the_model_uses_and_overrides_is_said():
    problem = road(
        {"A": (9, {"Account No": "A1", "service (min)": 10}), "B": (5, {"service (min)": 4})}, [VAN]
    )
    write(
        "model.toml",
        'time_unit = "min"\n[log]\nrows = 3600\nstop_column = "Account No"\n[stops.A1]\nmean = 31\n',
    )
    said = {
        one["topic"]: one["text"] for one in solved(problem, "--model", "model.toml")["assumptions"]
    }
    assert "unread_columns" not in said
    assert "at 1 of 2 customers" in said["overridden_means"]


@pytest.mark.parametrize(
    "times",
    [
        scipy.stats.rv_discrete(values=([4.1, 20.2], [0.7, 0.3]))(),
        scipy.stats.Normal(mu=8, sigma=2),
        scipy.stats.truncate(scipy.stats.Normal(mu=8, sigma=2), lb=0),
        scipy.stats.exp(scipy.stats.Normal(mu=2, sigma=0.4)),
        scipy.stats.make_distribution(scipy.stats.poisson)(mu=8),
        scipy.stats.make_distribution(scipy.stats.triang)(c=0.3) * 17,
        scipy.stats.make_distribution(scipy.stats.invgauss)(mu=0.4) * 19,
    ],
)
def test_scipys_listed_and_newer_distributions_keep_their_own_chances(times):
    problem = road({"A": 10}, [{"vehicle": "V1", "max_duration (min)": 30.2}])
    figures = routesim.evaluate(problem, [["A"]], service=times, method="exact").plans[0]
    assert figures.on_time.exact == pytest.approx(times.cdf(10.2), abs=2e-4)


def test_pyvrps_end_depot_that_opens_late_is_refused():
    model = pyvrp.Model()
    places = [model.add_location(x, 0) for x in (0, 10, 20)]
    start, end = model.add_depot(places[0]), model.add_depot(places[2], tw_early=500)
    model.add_client(places[1])
    model.add_vehicle_type(start_depot=start, end_depot=end)
    with pytest.raises(routesim.InputError, match="an end depot that opens after"):
        routesim.read(model.data())
