"""Result files, as outside programs and later runs read them."""

import json
import shutil
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from harness import (
    CURRENT,
    QUICK,
    ROOT,
    TOWN,
    problem_named,
    refusal,
    result_of,
    rows_of,
    run,
    write,
)

STORED = ROOT / "tests/stored"


@pytest.mark.parametrize("algorithm", ["auto", "sr-gcws"])
def test_plans_are_the_same_on_any_number_of_threads(algorithm):
    runs = [
        result_of("solve", TOWN, "--algorithm", algorithm, *QUICK, "--threads", n, exits=(0, 3))
        for n in (1, 2, 5)
    ]
    assert runs[0]["plans"] == runs[1]["plans"] == runs[2]["plans"]


def test_every_output_reads_back_as_the_plan():
    first = result_of("solve", TOWN, *QUICK, "-o", "p.json", "-o", "p.sol", "-o", "p.csv")["plans"][
        0
    ]
    for plan in result_of("evaluate", TOWN, "p.json", "p.sol", "p.csv", "--replications", 5000)[
        "plans"
    ]:
        assert (plan["cost"]["mean"], plan["on_time"]["low"]) == (
            first["cost"]["mean"],
            first["on_time"]["low"],
        )


def test_the_kept_samples_give_the_reported_figures():
    plan = result_of(
        "evaluate",
        TOWN,
        CURRENT,
        "--replications",
        50_001,
        "--seed",
        9,
        "--keep-samples",
        "-o",
        "r.h5",
    )["plans"][0]
    assert "routesim-result" in subprocess.check_output(["h5dump", "-A", "r.h5"], text=True)
    with h5py.File("r.h5") as file:
        assert (
            file.attrs["format_version"],
            file.attrs["seed"],
            file["settings"].attrs["method"],
        ) == (1, 9, "simulate")
        routes = file["routes/1"]
        samples = routes["samples"]
        assert (samples.shape, samples.compression) == ((50_001, len(plan["routes"])), "gzip")
        days = samples[:].astype(float)
        assert (days <= routes["limit"][:]).all(axis=1).mean() == pytest.approx(
            file["plans/on_time"][0], abs=5e-5
        )
        ids = file["problem/stops/id"].asstr()[:]
        assert list(ids[routes["stops"][: routes["first_stop"][1]]]) == plan["routes"][0]["stops"]
        assert file["problem/durations"].shape == (61, 61)
    for route, column in zip(plan["routes"], days.T, strict=True):
        duration, tolerance = route["duration"], 0.004 * column.std()
        assert duration["mean"] == pytest.approx(column.mean(), rel=1e-6)
        assert duration["std_error"] == pytest.approx(
            column.std(ddof=1) / np.sqrt(len(column)), rel=1e-4
        )
        for name, value in duration["quantiles"].items():
            assert value == pytest.approx(np.percentile(column, float(name[1:])), abs=4 * tolerance)
        assert duration["worst_5_percent_mean"] == pytest.approx(
            np.sort(column)[-2500:].mean(), abs=tolerance
        )


def test_ids_stay_text_in_csv():
    ids = ["007", "1E5", "Café Nord", "=A1", "<b>x</b>", 'a,"b"']
    problem = problem_named(ids, "@van")
    run("solve", problem, *QUICK, "--top", 1, "-o", "p.csv")
    assert {row["stop"] for row in rows_of("p.csv")} == {*ids, "'=A1"} - {"=A1"}
    routes = result_of("evaluate", problem, "p.csv")["plans"][0]["routes"]
    assert sorted(stop for route in routes for stop in route["stops"]) == sorted(ids)


@pytest.mark.parametrize("name", ["result-v1.h5", "result-v1.json", "study-v1.h5", "fit-v1.json"])
def test_files_of_format_version_1_open(name):
    document = result_of("report", STORED / name, "-o", "page.html")
    assert (document["format"], document["format_version"]) == ("routesim-" + name.split("-")[0], 1)
    assert document["format"] in Path("page.html").read_text()


def test_a_stored_result_and_model_still_give_their_figures():
    stored = json.loads((STORED / "result-v1.json").read_text())["plans"][0]
    village = ROOT / "data/village"
    again = result_of(
        "evaluate",
        village,
        STORED / "result-v1.json",
        "--model",
        STORED / "model-v1.toml",
        "--method",
        "exact",
    )
    assert again["plans"][0]["cost"]["mean"] == pytest.approx(stored["cost"]["exact"], rel=1e-6)


def test_damaged_foreign_and_newer_files_are_refused():
    Path("cut.h5").write_bytes((STORED / "result-v1.h5").read_bytes()[:9000])
    with h5py.File("foreign.h5", "w") as file:
        file["x"] = [1]
    with h5py.File(shutil.copy(STORED / "result-v1.h5", "newer.h5"), "r+") as file:
        file.attrs["format_version"] = 2
    assert "cut off or damaged" in refusal("report", "cut.h5")
    assert "not written by routesim" in refusal("report", "foreign.h5")
    assert "format version is 2" in refusal("report", "newer.h5")
    assert "format version is 7" in refusal(
        "evaluate", TOWN, write("newer.json", '{"format_version": 7, "plans": []}')
    )
    assert "is missing" in refusal(
        "report", write("part.json", '{"format": "routesim-result", "format_version": 1}')
    )
