"""Workbooks and problem.toml give what the same tables give as plain CSV."""

import datetime
import shutil
import subprocess
import zipfile
from pathlib import Path

import firm
import pytest
from harness import QUICK, refusal, result_of, run, write
from openpyxl.utils.datetime import CALENDAR_MAC_1904


def figures(problem, plan, log, *flags):
    run("fit", log, "--by", "Customer Type", "-o", "model.toml")
    done = result_of(
        "evaluate", problem, plan, "--model", "model.toml", "--method", "exact", *flags
    )
    solved = result_of("solve", problem, *flags, *QUICK, exits=(0, 3))["plans"][0]
    plan = done["plans"][0]
    assert 0.01 < plan["on_time"]["probability"] < 0.9999
    return (
        Path("model.toml").read_text(),
        plan["routes"],
        done["problem"]["stops"],
        solved["routes"],
    )


@pytest.fixture
def expected():
    return figures(firm.as_csv(), "firm/routes.csv", "firm/telematics.csv", *firm.FLAGS)


def through_libreoffice(*files):
    profile = f"-env:UserInstallation={Path('office').absolute().as_uri()}"
    arguments = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        "saved",
        *files,
    ]
    subprocess.run(arguments, check=True, capture_output=True, timeout=200)


@pytest.mark.parametrize("manner", ["plain", "1904", "iso"])
def test_one_workbook_from_openpyxl(expected, manner):
    book = firm.workbook_of(firm.tables())
    book.iso_dates = manner == "iso"
    if manner == "1904":
        book.epoch = CALENDAR_MAC_1904
    book.save("all.xlsx")
    assert figures("all.xlsx", "all.xlsx", "all.xlsx", *firm.FLAGS) == expected


def test_a_workbook_for_each_table(expected):
    Path("books").mkdir()
    for name, rows in firm.tables().items():
        firm.workbook_of({"Sheet1": rows}).save(f"books/{name} 2026-03-02.xlsx")
    plan, log = "books/Routes 2026-03-02.xlsx#Sheet1", "books/Telematics 2026-03-02.xlsx"
    assert figures("books", plan, log, *firm.FLAGS) == expected


def test_formulas_titles_and_merged_cells_from_libreoffice(expected):
    book = firm.workbook_of(firm.tables())
    orders, vehicles = book["Orders"], book["Vehicles"]
    orders.insert_rows(1, 2)
    orders["A1"] = "Orders for Monday"
    orders.merge_cells("A1:E2")
    for row in orders.iter_rows(min_row=4):
        row[7].value = f"={row[7].value - 1:.3f}+1"
        row[7].number_format = "0"
        row[10].number_format = "0%"
    vehicles.merge_cells("C2:C4")
    vehicles["E2"] = "=D2+3.5/24"
    vehicles["E2"].number_format = "h:mm AM/PM"
    book.save("all.xlsx")
    assert "no stored result; open the workbook" in refusal("check", "all.xlsx", *firm.FLAGS)
    through_libreoffice("all.xlsx")
    assert figures(*["saved/all.xlsx"] * 3, *firm.FLAGS) == expected


def test_matrices_ids_and_durations_in_sheets():
    def minutes(count):
        return datetime.timedelta(minutes=count)

    book = firm.workbook_of(
        {
            "stops": [["id", "service"], ["depot", 0], [7, minutes(7.5)]],
            "fleet": [
                ["type", "count", "max_duration", "cost_per_km"],
                ["van", 1, minutes(1530), 2],
            ],
            "Travel times (min)": [[None, "depot", "007"], ["depot", 0, 1.234], ["007", 11, 0]],
            "distances": [["from", "to", "km"], ["depot", "007", 3], ["007", "depot", 4.5]],
        }
    )
    book["stops"]["A3"].number_format = "000"
    book.save("all.xlsx")
    route = result_of("solve", "all.xlsx")["plans"][0]["routes"][0]
    assert (route["stops"], route["service"], route["limit"]) == (["007"], 7.5, 1530)
    assert route["cost"]["mean"] == pytest.approx(12.234 + 7.5 + 15)


def test_a_fault_names_its_sheet_and_row():
    tables = firm.tables()
    tables["Orders"][5][7] = "#N/A"
    firm.workbook_of(tables).save("all.xlsx")
    assert 'all.xlsx#Orders:6: Weight (kg) of "SO-4" is "#N/A"' in refusal(
        "check", "all.xlsx", *firm.FLAGS
    )
    assert 'unknown sheet "Logg"' in refusal("fit", "all.xlsx#Logg")
    Path("cut.xlsx").write_bytes(Path("all.xlsx").read_bytes()[:-40])
    assert "cut off or damaged" in refusal("check", "cut.xlsx")


def test_the_limit_holds_for_the_unpacked_size():
    firm.workbook_of({"log": [["seconds"], [1], [2]]}).save("small.xlsx")
    with (
        zipfile.ZipFile("small.xlsx") as small,
        zipfile.ZipFile("large.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as large,
    ):
        for name in small.namelist():
            with large.open(name, "w") as part:
                part.write(small.read(name))
                for _ in range(513 if name.endswith("sheet1.xml") else 0):
                    part.write(b" " * 2**20)
    assert "unpacked, the workbook is larger than the limit of 512 MiB" in refusal(
        "fit", "large.xlsx"
    )


def test_a_problem_toml_names_files_columns_units_and_the_depot(expected):
    tables = firm.tables()
    tables["Orders"][0][7:10] = ["W", "Customer Type", "T"]
    for row in tables["Orders"][1:]:
        row[7] *= 1000
    tables["Routes"][0][3] = "N"
    firm.write_csv("odd/tms_0302.csv", tables["Orders"])
    firm.workbook_of({"Notes": [["x"]], "Yard": tables["Vehicles"]}).save("odd/yard.xlsx")
    firm.write_csv("odd/today.csv", tables["Routes"])
    assert "a problem.toml can name it" in refusal("check", "odd")
    write(
        "odd/problem.toml",
        """depot = [53.777, -1.52]
        speed = 30
        fleet = {file = "yard.xlsx", sheet = "Yard"}
        plan.columns.sequence = "N"
        [stops]
        file = "tms_*.csv"
        ignore = ["Address", "Customer"]
        columns = {demand = {heading = "W", unit = "g"}, "service (min)" = "T"}""",
    )
    assert "play no part" not in run("evaluate", "odd", "odd/today.csv").stdout
    for problem in ["odd", "odd/problem.toml"]:
        found = figures(problem, "odd/today.csv", "firm/telematics.csv")
        assert [route["load"][0] for route in found[1]] == pytest.approx(
            [route["load"][0] for route in expected[1]]
        )
        assert [route["on_time"] for route in found[1]] == [
            route["on_time"] for route in expected[1]
        ]
    write("odd/problem.toml", 'stops = {file = "tms_0302.csv", columns = {servce = "T"}}')
    assert 'problem.toml:1: unknown column "servce"; did you mean "service"?' in refusal(
        "check", "odd"
    )


def test_the_draft_of_a_problem_toml_reads_as_the_flags_did(expected):
    run("check", "firm", *firm.FLAGS, "-o", "firm/problem.toml")
    assert '# ? = "Address"' in Path("firm/problem.toml").read_text()
    assert figures("firm", "firm/routes.csv", "firm/telematics.csv") == expected
    assert "already there" in refusal("check", "firm", "-o", "firm/problem.toml")
    shutil.move("firm/vehicles.csv", "firm/yard.csv")
    Path("firm/problem.toml").unlink()
    run("check", "firm", "-o", "firm/problem.toml", exits=(2,))
    assert "# [fleet]" in Path("firm/problem.toml").read_text()


def test_every_run_names_the_unread_columns_once():
    problem = [firm.as_csv(), *firm.FLAGS]
    for done in [
        run("solve", *problem, *QUICK),
        run("evaluate", *problem, "firm/routes.csv"),
        run("check", *problem),
    ]:
        assert (done.stdout + done.stderr).count("Address") == 1
    columns = {c["heading"]: c["taken_for"] for c in result_of("check", *problem)["columns"]}
    assert (columns["Address"], columns["Payload (kg)"]) == (None, "capacity (weight)")
