"""What the dispatcher and the drivers take away: the workbook, the CSV and the GeoJSON."""

import datetime
import itertools
import json
import subprocess
from pathlib import Path

import openpyxl
import pytest
from harness import DATA, QUICK, ROUNDS, TOWN, refusal, result_of, rows_of, ruled_town, run, write

NAMES = ["=1+1", "+SUM(A1)", "@x <b>", "Café/Nord: [2]"]


@pytest.fixture
def shops():
    """A plan that can be followed on paper, with names that a spreadsheet would like to run."""
    write(
        "shops/stops.csv",
        "id,lat,lon,demand,pickup,service (min),window,Name,Address,route,Rank\n"
        "depot,48.1,11.5,0,0,0,,Yard,,,\n"
        f'{NAMES[0]},48.11,11.52,3.5,0,7,10:00-11:30,{NAMES[1]},"1 High St, Town",old 7,2\n'
        f"b,48.13,11.49,2,1.25,12.4,,{NAMES[2]},,old 9,3\n",
    )
    write("shops/fleet.csv", f"vehicle,driver,capacity,shift\n{NAMES[0]},{NAMES[3]},9,8:07-16:00\n")
    write("shops/durations.csv", "from (min),depot,=1+1,b\ndepot,0,12,20\n=1+1,13,0,9\nb,21,8,0\n")
    return ["evaluate", "shops", write("plan.csv", "vehicle,stop\n1,=1+1\n1,b\n")]


def table_in(sheet, first_heading):
    rows = list(sheet.values)
    top = next(i for i, row in enumerate(rows) if row[0] == first_heading)
    return [dict(zip(rows[top], row, strict=True)) for row in rows[top + 1 :]]


def test_a_drivers_sheet_has_the_day_in_clock_times(shops):
    run(*shops, "-o", "plan.xlsx")
    book = openpyxl.load_workbook("plan.xlsx")
    assert book.sheetnames == ["Summary", "1 Café Nord   2 ", "Plan"]
    start, first, second, end = table_in(book.worksheets[1], "Order")
    time = datetime.time
    assert (start["Leave"], end["Arrive"]) == (time(8, 7), time(10, 49))
    assert [first[key] for key in ("Stop", "Name", "Address")] == [*NAMES[:2], "1 High St, Town"]
    assert [first[key] for key in ("Order", "Deliver", "Window")] == [1, 3.5, "10:00 to 11:30"]
    assert [first[key] for key in ("Arrive", "Promise from", "Promise to", "Chance late")] == [
        time(8, 19),
        time(10),
        time(10, 30),
        0,
    ]
    assert first["Wait"] == datetime.timedelta(minutes=101)
    assert [second[key] for key in ("Arrive", "Leave", "Collect")] == [
        time(10, 16),
        time(10, 28),
        1.25,
    ]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= {"s", "n", "d"}


def test_libreoffice_opens_the_workbook_and_runs_no_name(shops):
    run(*shops, "-o", "plan.xlsx")
    every_sheet = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true,false,false,-1"
    profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", every_sheet, "plan.xlsx"],
        check=True,
        capture_output=True,
        timeout=200,
    )
    shown = next(Path().glob("plan-1 *.csv")).read_text()
    assert f"1,{NAMES[0]},{NAMES[1]}," in shown
    assert "8:19,1 h 41 min,10:07,10:00,10:30,0.0%" in shown


def test_the_csv_gains_the_same_and_both_read_back(shops):
    cost = result_of(*shops, "-o", "out.csv", "-o", "out.xlsx")["plans"][0]["cost"]
    first, second = rows_of("out.csv")
    assert list(first)[12:14] == ["meets_target", "driver"]
    assert [first[key] for key in ("arrival", "arrival_clock", "promise_from", "Name")] == [
        "499",
        "8:19",
        "10:00",
        f"'{NAMES[1]}",
    ]
    assert [second[key] for key in ("collect", "route", "rank", "Rank of stop")] == [
        "1.25",
        "old 9",
        "1",
        "3",
    ]
    for again in ("out.csv", "out.xlsx"):
        assert result_of("evaluate", "shops", again)["plans"][0]["cost"] == cost


def test_geojson_has_longitude_first_and_names_as_text(shops):
    run(*shops, "-o", "plan.geojson")
    route, first, _, depot = json.loads(Path("plan.geojson").read_text())["features"]
    assert route["geometry"]["coordinates"] == [
        [11.5, 48.1],
        [11.52, 48.11],
        [11.49, 48.13],
        [11.5, 48.1],
    ]
    assert (route["properties"]["driver"], depot["properties"]["Name"]) == (NAMES[3], "Yard")
    wanted = {"stop": NAMES[0], "Name": NAMES[1], "route": 1, "route of stop": "old 7", "order": 1}
    assert wanted.items() <= first["properties"].items()

    assert (
        "where map tools expect longitude" in run("solve", TOWN, *QUICK, "-o", "a.geojson").stderr
    )
    write("shops/stops.csv", "id\ndepot\n=1+1\nb\n")
    assert '"depot" has no coordinates' in refusal("solve", "shops", "-o", "b.geojson")


def test_work_begins_within_the_promise_on_nine_days_in_ten():
    import routesim

    result = routesim.solve(ruled_town(), iterations=3000, replications=20_000)
    promises = {v.stop: v.promise for route in result.plans[0].routes for v in route.visits}
    kept = dict.fromkeys(promises, 0)
    days = 400
    for day in range(1, days + 1):
        for visit in (visit for route in result.replay(day).routes for visit in route.visits):
            early, late = promises[visit.stop]
            kept[visit.stop] += early - 1e-6 <= visit.arrival + visit.waiting <= late + 1e-6
    assert min(kept.values()) / days > 0.9 - 3 * (0.09 / days) ** 0.5
    assert 0.9 < sum(kept.values()) / days / len(kept) < 0.98
    assert all(promises[s.id][0] >= s.windows[0][0] for s in result.problem.stops if s.windows)


def test_ignored_windows_stand_beside_the_verdict_and_nothing_is_promised():
    solve = ["solve", ROUNDS, *QUICK, "--ignore", "time-windows"]
    printed = run(*solve, "-o", "plan.json", "-o", "plan.csv").stdout
    claimed = json.loads(Path("plan.json").read_text())["plans"][0]["on_time"]["with_windows"]
    true = result_of("evaluate", ROUNDS, "plan.json", "--method", "exact")["plans"][0]["on_time"]
    assert claimed == pytest.approx(true["probability"], abs=1e-6)
    assert claimed < 0.001
    assert "is met, but only with the windows ignored.\nWith the customers' windows" in printed
    assert {row["promise_from"] for row in rows_of("plan.csv")} == {""}

    study = write(
        "study.toml", f"problem = '{ROUNDS}'\nplans = ['plan.json']\nignore = ['time-windows']"
    )
    assert "dropped_windows" in [each["topic"] for each in result_of("study", study)["assumptions"]]
    assert "Assumed:\n  - The windows of 50 customers" in run("study", study).stdout


def moved(first, second):
    """By the best pairing of routes."""
    from scipy.optimize import linear_sum_assignment

    shared = [
        [len({*a["stops"]} & {*b["stops"]}) for b in second["routes"]] for a in first["routes"]
    ]
    kept = sum(
        shared[i][j] for i, j in zip(*linear_sum_assignment(shared, maximize=True), strict=True)
    )
    return sum(len(route["stops"]) for route in first["routes"]) - kept


@pytest.mark.parametrize(("problem", "seed"), [(TOWN, 1), (ROUNDS, 2), (DATA / "city", 1)])
def test_the_plans_are_real_choices_and_each_can_be_taken(problem, seed):
    result = result_of("solve", problem, "--seed", seed, "--replications", 2000, "-o", "plans.json")
    first, *others = result["plans"]
    safest, design = sorted(others, key=lambda plan: "safest" not in plan["conclusion"]["standing"])
    assert "the safest within 1% more cost" in safest["conclusion"]["standing"]
    assert first["cost"]["exact"] < safest["cost"]["exact"] <= 1.01 * first["cost"]["exact"]
    assert 1 - safest["on_time"]["exact"] <= 0.96 * (1 - first["on_time"]["exact"])
    assert design["meets_target"]
    assert moved(first, design) >= result["problem"]["customers"] / 10

    fewer = result.get("fewer_vehicles_plan", design)
    assert len(fewer["routes"]) == len(first["routes"]) - 1
    assert "one vehicle fewer" in fewer["conclusion"]["standing"]
    for name, plan in (("fewer", fewer), (design["rank"], design)):
        again = result_of("evaluate", problem, f"plans.json#{name}", "--method", "exact")["plans"][
            0
        ]
        assert again["violations"] == []
        assert again["on_time"]["probability"] == pytest.approx(plan["on_time"]["exact"])
    assert 'no plan "9"; it has "1", "2", "3"' in refusal("evaluate", problem, "plans.json#9")


def test_the_frontier_says_where_a_vehicle_is_added():
    plans = result_of("solve", TOWN, "--frontier", "--iterations", 60_000, "--replications", 2000)[
        "plans"
    ]
    plans.sort(key=lambda plan: plan["on_time"]["exact"])
    added = [len(b["routes"]) > len(a["routes"]) for a, b in itertools.pairwise(plans)]
    assert any(added)
    assert ["adds" in plan["conclusion"]["standing"] for plan in plans] == [False, *added]


def test_a_night_is_told_by_the_clock_and_a_missing_margin_is_named():
    write(
        "night/stops.csv",
        "id,service (min),service_cv,window\ndepot,0,,\na,9,0.3,22:00-23:30\nb,6,0.3,03:00-04:00\n",
    )
    write("night/fleet.csv", "type,count,shift\nvan,1,22:00-06:00\n")
    write("night/durations.csv", "from (min),depot,a,b\ndepot,0,11,20\na,13,0,9\nb,21,8,0\n")
    plan = write("plan.csv", "vehicle,stop,departure\nvan,a,23:19\nvan,b,23:19\n")
    assert (
        'Route 1 reaches "a" under 2 min before'
        in run("evaluate", "night", plan, "-o", "out.csv").stdout
    )
    for flags in (
        ["--travel-cv", 0.1],
        ["--travel-variance-per-mean", "25s"],
        ["--travel-day-cv", 0.1],
        ["--leg-incident-chance", 0.1, "--leg-incident-length", "5min"],
        ["--start-delay", "5min"],
    ):
        assert "under 2 min" not in run("evaluate", "night", plan, *flags).stdout
    first, second = rows_of("out.csv")
    assert (first["promise_from"], first["promise_to"]) == ("23:00", "23:30")
    assert (second["window"], second["promise_from"]) == ("3:00 +1d to 4:00 +1d", "3:00 +1d")


def test_an_empty_plan_reads_back(shops):
    run("solve", "shops", "--max-duration", "1min", *QUICK, "-o", "none.xlsx", exits=(3,))
    assert result_of("evaluate", "shops", "none.xlsx", exits=(3,))["plans"][0]["routes"] == []


@pytest.mark.parametrize("amounts", [("4,", ","), (",4", ","), (",", "4,")])
def test_a_shipment_is_collected_and_delivered_wherever_its_amount_stands(amounts):
    write(
        "ship/stops.csv",
        "id,x,y,demand,pickup,pickup_from\ndepot,0,0,,,\np,3,4,{},\nd,6,8,{},p\n".format(*amounts),
    )
    write("ship/fleet.csv", "type,count,capacity\nvan,1,5\n")
    run("solve", "ship", *QUICK, "-o", "out.csv")
    assert [(row["deliver"], row["collect"]) for row in rows_of("out.csv")] == [
        ("", "4"),
        ("4", ""),
    ]
