"""Published instances, against their published or independently computed figures."""

import csv
import json
import subprocess
import sys
from math import sqrt

import pytest
from harness import result_of, rows_of, run


def test_the_road_plans_have_their_exact_figures(public):
    for row in rows_of(public / "cases/expected.csv"):
        case = public / "cases" / row["case"]
        arguments = ["evaluate", case, case / "plans" / (row["plan"] + ".sol"), "--no-explain"]
        chance, cost = float(row["on_time"]), float(row["cost"])
        simulated = result_of(*arguments, "--replications", 10**6)["plans"][0]
        assert simulated["on_time"]["probability"] == pytest.approx(
            chance, abs=4 * sqrt(chance * (1 - chance) / 10**6)
        )
        assert (
            abs(simulated["cost"]["mean"] - cost)
            <= 4 * simulated["cost"]["std_error"]
            < 2e-4 * cost
        )
        exact = result_of(*arguments, "--method", "exact")["plans"][0]
        assert exact["on_time"]["probability"] == pytest.approx(chance, abs=1e-5)
        assert exact["cost"]["mean"] == pytest.approx(cost, abs=0.2)


def test_best_known_plans_have_their_costs(public):
    checked = 0
    for row in rows_of(public / "public/best-known.csv"):
        problem = public / "public" / row["file"]
        if problem.with_suffix(".sol").exists():
            plan = result_of(
                "evaluate",
                problem,
                problem.with_suffix(".sol"),
                "--round",
                row["round"],
                "--no-explain",
            )["plans"][0]
            assert plan["cost"]["mean"] == pytest.approx(float(row["best_known"]), rel=5e-6), row[
                "file"
            ]
            assert plan["on_time"]["probability"] == 1
            checked += 1
    assert checked == 33


def test_plain_savings_has_the_published_costs(public):
    rows = [row for row in rows_of(public / "public/best-known.csv") if row["plain_savings"]]
    for row in rows:
        plan = result_of(
            "solve", public / "public" / row["file"], "--algorithm", "cws", "--round", "none"
        )["plans"][0]
        assert plan["cost"]["mean"] == pytest.approx(float(row["plain_savings"]), abs=0.01), row[
            "file"
        ]
    assert len(rows) == 29


@pytest.mark.parametrize(
    "algorithm",
    [["--algorithm", "sr-gcws", "--iterations", 600], ["--iterations", 30_000]],
    ids=["sr-gcws", "auto"],
)
@pytest.mark.parametrize("name", ["road200", "road257-mixed"])
def test_an_independent_scorer_finds_the_promise_kept(public, name, algorithm):
    case = public / "cases" / name
    run("solve", case, *algorithm, "-o", "plan.json")
    score = json.loads(
        subprocess.check_output([sys.executable, public / "tools/exact.py", case, "plan.json"])
    )
    assert score["faults"] == []
    assert score["on_time"] >= 0.95


def test_plans_with_windows(public):
    folder = public / "public/windows"
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        plan_file = (folder / name).with_suffix(".sol")
        fixed = result_of("evaluate", folder / name, plan_file)["plans"][0]
        assert (fixed["cost"]["mean"], fixed["on_time"]["probability"]) == (
            float(plan_file.read_text().split("Cost")[1].split()[0]),
            1,
        )
        plan = result_of(
            "evaluate",
            folder / name,
            plan_file,
            "--cv",
            0.3,
            "--replications",
            expected["days"],
            "--no-explain",
        )["plans"][0]
        for route, chance in zip(plan["routes"], expected["route_on_time"], strict=True):
            # Both sides are simulated, and theirs is rounded.
            assert route["on_time"]["probability"] == pytest.approx(
                chance, abs=4 * sqrt(2 * chance * (1 - chance) / expected["days"]) + 1e-5
            )
        late = plan["late_customers"]
        assert (
            abs(late["mean"] - expected["late_customers_per_day"])
            < 4 * sqrt(2) * late["std_error"] + 5e-4
            < 0.05
        )


def test_small_files_of_other_formats(public):
    for problem, plan, cost in [
        ("formats/E-n13-k4.vrp", "formats/E-n13-k4.sol", 247),
        ("vroom/example_2.json", "vroom/example_2_sol.json", 5461),
    ]:
        assert (
            result_of("evaluate", public / "public" / problem, public / "public" / plan)["plans"][
                0
            ]["cost"]["mean"]
            == cost
        )
    assert (
        result_of("solve", public / "public/vroom/example_2.json")["plans"][0]["cost"]["mean"]
        == 5461
    )
    solomon = public / "public/formats/C101.txt"
    assert "--round dimacs" in run("evaluate", solomon, solomon.with_suffix(".sol")).stderr


def test_every_problem_is_read_or_refused_by_name(public):
    refused = {
        "NoColonSpecification.txt": "NoColonSpecification.txt:2",
    }
    problems = [
        path for path in (public / "public").rglob("*") if path.suffix.startswith((".vrp", ".txt"))
    ]
    for path in problems:
        plan = [path.with_suffix(".sol")] if path.with_suffix(".sol").exists() else []
        done = run("check", path, *plan, exits=(2,) if path.name in refused else (0,))
        assert refused.get(path.name, "") in done.stderr
    assert len(problems) > 90


def test_london_stop_times_have_scipys_likelihoods(public):
    fits = result_of("fit", public / "public/stop-times/london.csv")["groups"][0]["fits"]
    found = {fit["family"]: fit["log_likelihood"] for fit in fits}
    for family, expected in {
        "log-logistic": -59956.2,
        "gamma": -59994.2,
        "lognormal": -60310.4,
        "weibull": -60332.7,
    }.items():
        assert found[family] == pytest.approx(expected, abs=0.1)


def test_published_plans_with_windows_and_depots_are_on_time_at_their_costs(public):
    rows = rows_of(public / "benchmarks/best-known.csv")
    rows = [row for row in rows if row["file"].startswith(("windows/", "depots/"))]
    assert len(rows) >= 14
    for row in rows:
        path = public / "benchmarks" / row["file"]
        plan = result_of("evaluate", path, path.with_suffix(".sol"), "--round", row["round"])
        first = plan["plans"][0]
        assert first["on_time"]["probability"] == 1, row["file"]
        assert first["cost"]["mean"] == pytest.approx(float(row["best_known"]), abs=1e-3)


def test_exact_figures_with_windows_are_those_of_the_independent_scorer(public):
    rows = rows_of(public / "cases/expected-windows.csv")
    assert len(rows) == 10
    for row in rows:
        case = public / "cases" / row["case"]
        plan = result_of("evaluate", case, case / f"plans/{row['plan']}.csv", "--method", "exact")
        first = plan["plans"][0]
        assert first["on_time"]["probability"] == pytest.approx(float(row["on_time"]), abs=1e-5)
        assert first["cost"]["mean"] == pytest.approx(float(row["cost"]), abs=0.1)


def test_every_benchmarks_plan_is_valid_on_time_and_costs_what_is_published(public):
    with (public / "benchmarks/best-known.csv").open() as file:
        rows = list(csv.DictReader(file))
    checked = 0
    for row in rows:
        problem = public / "benchmarks" / row["file"]
        for plan in [problem.with_suffix(".sol")] if problem.is_file() else problem.glob("*.sol"):
            if not plan.exists():
                continue
            figures = result_of("evaluate", problem, plan, "--round", row["round"])["plans"][0]
            assert (figures["violations"], figures["on_time"]["probability"]) == ([], 1), plan
            assert figures["cost"]["mean"] == pytest.approx(float(row["best_known"]), abs=0.006), (
                plan
            )
            checked += 1
    assert checked == len(list((public / "benchmarks").rglob("*.sol")))
