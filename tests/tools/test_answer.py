"""What is said first, in the user's own names and units, and what the drivers' sheets print."""

import re

import openpyxl
import pytest
from harness import refusal, result_of, run, write
from playwright.sync_api import expect


def shop_and_school():
    """The shop takes 10 to 30 min. So the school is reached from 8:35 to 8:55, and closes at 8:51."""
    write(
        "p/stops.csv",
        "id,Name,Address,Weight (kg),service (min),close\n"
        "depot,,,,,\nSO1,Corner Shop,1 Mill Lane,120.5,20,\nSO2,Hill School,2 Park Row,310,5,8:51\n",
    )
    write(
        "p/fleet.csv",
        "vehicle,driver,Payload (kg),shift,Hourly rate (£)\nV1,D7,900,8:00-16:00,17\n",
    )
    write("p/durations.csv", "from (min),depot,SO1,SO2\ndepot,0,12,99\nSO1,99,0,13\nSO2,14,99,0\n")
    model = write("m.toml", '[stops.SO1]\nfamily = "uniform"\nmin = 10\nmax = 30\n')
    plan = write("plan.csv", "vehicle,stop,departure\nV1,SO1,8:00\nV1,SO2,8:00\n")
    return ["evaluate", "p", plan, "--model", model]


@pytest.mark.parametrize(
    ("target", "verdict"),
    [
        ([], "Every route is on time on 80% of days."),
        (["--reliability", 0.7], "Meets the target of 70%: every route is on time on 80% of days."),
        (
            ["--reliability", 0.9],
            "Misses the target of 90%: every route is on time on 80% of days.",
        ),
        (["--on-time-share", 0.85], "90% of drops are in time."),
        (["--stop-reliability", 0.9], "most at risk is reached in time on 80% of days."),
    ],
)
def test_the_answer_is_about_the_target_and_comes_first(open_page, target, verdict):
    command = [*shop_and_school(), *target]
    answer = result_of(*command, exits=(0, 3))["plans"][0]["conclusion"]["answer"]
    assert answer[0].endswith(verdict)
    assert re.fullmatch(r"Expected cost: £18\.1\d, with 1 vehicle\.", answer[1])  # 64 min at £17
    assert answer[2] == "Late drops: about one in 5 days, of 2 drops a day."
    terminal = run(*command, "-o", "page.html", exits=(0, 3)).stdout
    assert " ".join(terminal.split("\n\n")[1].split()) == " ".join(answer)
    assert open_page("page.html", 360).inner_text("h1").endswith(answer[0])


def test_rounding_never_crosses_the_target():
    command = shop_and_school()
    write("m.toml", '[stops.SO1]\nfamily = "uniform"\nmin = 10\nmax = 30.075\n')  # 16 / 20.075
    plan = result_of(*command, "--reliability", 0.8, exits=(3,))["plans"][0]
    assert plan["conclusion"]["answer"][0].endswith("on 79.7% of days.")


def test_the_actions_name_the_customer_and_what_they_say_would_work():
    command = [*shop_and_school(), "--reliability", 0.93]
    actions = result_of(*command, exits=(3,))["plans"][0]["conclusion"]["actions"]
    assert 1 <= len(actions) <= 3
    (ask,) = (action["text"] for action in actions if action["topic"] == "binding_window")
    assert "Hill School" in ask
    assert "D7" in ask
    assert "stay open 3 min longer" in ask  # 93% of 20 min is 18.6, and it has 16
    with open("p/stops.csv") as file:
        write("p/stops.csv", file.read().replace("8:51", "8:54"))
    assert result_of(*command)["plans"][0]["meets_target"]


def test_a_sheet_has_the_driver_the_date_the_units_and_the_total_load(open_page):
    run(*shop_and_school(), "--date", "Tue 3 & 4", "-o", "s.xlsx", "-o", "s.html")
    sheet = openpyxl.load_workbook("s.xlsx").worksheets[1]
    cells = " ".join(str(cell) for row in sheet.values for cell in row if cell is not None)
    page = open_page("s.html")
    page.emulate_media(media="print")
    for text in (cells, page.inner_text(".sheet")):
        for part in ("D7", "Tue 3 & 4", "Deliver (kg)", "430.5", "2 Park Row"):
            assert part in text
    assert sheet.print_title_rows
    assert "D7" in page.inner_text(".sheet thead")


def test_the_sheets_columns_can_be_chosen(open_page):
    command = [*shop_and_school(), "-o", "s.xlsx", "-o", "s.html", "--sheet-columns"]
    run(*command, "address, order,Promise")
    chosen = ["Address", "Order", "Promise"]
    sheet = openpyxl.load_workbook("s.xlsx").worksheets[1]
    assert re.search(r"\$A\S*:\$D", sheet.print_area)
    assert ("Address", "Order", "Promise from", "Promise to") in [row[:4] for row in sheet.values]
    page = open_page("s.html")
    headings = page.locator(".sheet thead tr").last.locator("th")
    page.emulate_media(media="print")
    expect(headings).to_have_text(chosen)
    page.emulate_media(media="screen")
    page.get_by_label("Address").uncheck()
    page.emulate_media(media="print")
    expect(headings).to_have_text(chosen[1:])
    assert "Adress" in refusal(*command, "Adress")
