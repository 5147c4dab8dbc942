"""The Python package gives what the program gives, in Python's own forms."""

import json
import multiprocessing
import pickle
import re
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
from harness import (
    CURRENT,
    DATA,
    PYTHON_PATH,
    ROOT,
    ROUNDS,
    TOWN,
    result_of,
    ruled_town,
    run,
    write,
)
from json_keys import assert_typed

import routesim
from routesim import _keywords

pytestmark = pytest.mark.filterwarnings("ignore::routesim.InputWarning")
QUICK = {"iterations": 3000, "replications": 5000}
STUDY = f'problem = "{TOWN}"\nplans = ["{CURRENT}"]\nreplan = true\niterations = 2000\n'
STUDY += "replications = 3000\n[sweep]\ncv = [0.23, 0.61]\nvehicles.van = [2, 5]\n"


def flags_of(keywords):
    return [f"--{key.replace('_', '-')}={value}" for key, value in keywords.items()]


def figures(document):
    document = document if isinstance(document, dict) else document.to_dict()
    document.get("run", {}).pop("seconds", None)
    document.get("settings", {}).pop("command_line", None)
    return json.loads(
        re.sub(r"`(\w+)`", lambda m: "--" + m[1].replace("_", "-"), json.dumps(document))
    )


@pytest.mark.parametrize(
    ("command", "inputs", "keywords"),
    [
        ("solve", [TOWN], {**QUICK, "reliability": 0.913, "seed": 7, "cv": 0.37, "threads": 1}),
        ("solve", [ROUNDS], {**QUICK, "stop_reliability": 0.97, "max_duration": "2.9h", "top": 2}),
        ("solve", [TOWN], {**QUICK, "frontier": True, "mean_service": "7min", "no_explain": True}),
        ("solve", [TOWN], {**QUICK, "algorithm": "sr-gcws", "iterations": 40, "initial": CURRENT}),
        ("evaluate", [TOWN, CURRENT], {"model": DATA / "models/bad-days.toml", "precision": 0.01}),
        ("evaluate", [TOWN, CURRENT], {"method": "exact", "family": "gamma", "day_cv": 0.07}),
        ("evaluate", [TOWN, CURRENT], {"start_delay": "7min", "travel_variance_per_mean": "25s"}),
        ("check", [TOWN, CURRENT], {"mean_scale": 1.13, "round": "up"}),
        ("fit", [TOWN / "log.csv"], {"family": "weibull", "plain": True, "min_observations": 70}),
        ("fit", [TOWN / "log.csv"], {"test": DATA / "models/groups.toml"}),
        ("study", ["study.toml"], {"threads": 2}),
    ],
)
def test_each_command_gives_the_programs_document(command, inputs, keywords):
    write("study.toml", STUDY)
    printed = result_of(command, *inputs, *flags_of(keywords), exits=(0, 3))
    assert figures(getattr(routesim, command)(*inputs, **keywords)) == figures(printed)


@pytest.mark.parametrize("command", ["solve", "evaluate", "check", "fit"])
def test_every_flag_is_a_keyword_or_a_method(command):
    flags = set(re.findall(r"^ +(?:-\w,)?--([a-z-]+)", run(command, "--help").stdout, re.MULTILINE))
    keywords = set(getattr(_keywords, f"{command.title()}Keywords").__annotations__)
    keywords |= set(getattr(routesim, command).__kwdefaults__)
    methods = {
        "help",
        "output",
        "force",
        "json",
        "stops",
        "replay",
        "keep_samples",
        "keep_days",
        "sheet_columns",
    }
    assert len(flags) > 15
    missing = {flag.replace("-", "_") for flag in flags} - methods - keywords
    assert not missing, (
        "declare these in tools/cli and build the `manual` target, or list them here"
    )


def test_a_study_of_a_problem_is_that_of_its_file():
    from_file = routesim.study(write("study.toml", STUDY), output="study.csv")
    study = routesim.study(
        routesim.read(TOWN),
        plans={"current.csv": pd.read_csv(CURRENT)},
        sweep={"cv": np.array([0.23, 0.61]), "vehicles.van": range(2, 6, 3)},
        replan=True,
        iterations=2000,
        replications=3000,
    )
    assert study.figures == from_file.figures
    written = pd.read_csv("study.csv").drop(columns="error")
    pd.testing.assert_frame_equal(study.frame().drop(columns="error"), written, check_dtype=False)


def test_every_key_is_an_attribute_of_the_stated_type():
    solved = routesim.solve(ruled_town(), **QUICK)
    for document in (
        solved,
        solved.replay(3),
        routesim.solve(TOWN, **QUICK),
        routesim.evaluate(ruled_town(), solved, route_cv=0.3, replications=2000),
        routesim.evaluate(TOWN, CURRENT, method="exact", model=routesim.fit(TOWN / "log.csv")),
        routesim.check(TOWN, CURRENT),
        routesim.fit(TOWN / "log.csv"),
        routesim.study(write("study.toml", STUDY)),
    ):
        assert_typed(document, type(document), document.to_dict(), type(document).__name__)
    with pytest.raises(AttributeError):
        _ = solved.plans[0].cots


def test_files_frames_and_samples_agree_with_the_programs():
    result = routesim.evaluate(TOWN, CURRENT, replications=3001, seed=5)
    outputs = ["-o", "a.csv", "-o", "a.sol", "-o", "a.geojson", "-o", "a.h5", "--keep-samples"]
    run("evaluate", TOWN, CURRENT, "--replications", 3001, "--seed", 5, *outputs)
    for kind in ("csv", "sol", "geojson"):
        result.write(f"b.{kind}")
        assert Path(f"b.{kind}").read_text() == Path(f"a.{kind}").read_text()
    with h5py.File("a.h5") as file:
        np.testing.assert_array_equal(result.samples(), file["routes/1/samples"])
    routes = result.routes_frame()
    on_time = result.samples() <= routes.limit.to_numpy()
    assert on_time.mean(axis=0) == pytest.approx(routes.on_time)
    assert on_time.all(axis=1).mean() == pytest.approx(result.plans_frame().on_time[0])
    assert result.samples()[16] == pytest.approx([r.duration for r in result.replay(17).routes])
    assert list(result.visits_frame().arrival) == pytest.approx(list(pd.read_csv("a.csv").arrival))

    stored = routesim.read_result("a.h5")
    assert stored.plans == result.plans
    assert routesim.evaluate(TOWN, stored.visits_frame(), method="exact").plans[0].cost.mean == (
        pytest.approx(result.plans[0].cost.exact)
    )
    with pytest.raises(routesim.InputError, match="stored result"):
        stored.samples()
    with pytest.raises(OSError, match="nowhere"):
        result.write("nowhere/b.json")


def test_pickles_keep_everything():
    fitted = routesim.fit(TOWN / "log.csv")
    fitted.write("model.toml")
    problem = routesim.read(ruled_town(), round="nearest")
    result = routesim.solve(problem, model="model.toml", service={"c2": [200, 917]}, **QUICK)
    Path("model.toml").unlink()
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.to_json(), str(copy)) == (result.to_json(), str(result))
    np.testing.assert_array_equal(copy.samples(), result.samples())

    study = routesim.study(write("study.toml", STUDY))
    assert pickle.loads(pickle.dumps(study)).to_json() == study.to_json()
    for document, kind in ((result, "csv"), (study, "csv"), (fitted, "toml")):
        document.write(f"a.{kind}")
        pickle.loads(pickle.dumps(document)).write(f"b.{kind}")
        assert Path(f"a.{kind}").read_text() == Path(f"b.{kind}").read_text()

    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        elsewhere = pool.submit(routesim.solve, problem, **QUICK).result(timeout=100)
    assert elsewhere.plans == routesim.solve(problem, **QUICK).plans
    older = pickle.dumps(problem).replace(routesim.__version__.encode(), b"0.0.9")
    with pytest.raises(routesim.InputError, match=r"pickled by routesim 0\.0\.9"):
        pickle.loads(older)
    other_layout = re.sub(rb"(\.\d+\+)[0-9a-f]{8}", rb"\g<1>00000000", pickle.dumps(problem))
    with pytest.raises(routesim.InputError, match=r"pickled by routesim [\d.]+\+00000000"):
        pickle.loads(other_layout)


def script(text):
    done = subprocess.run(
        [sys.executable, "-c", text],
        check=False,
        capture_output=True,
        text=True,
        timeout=120,
        env=PYTHON_PATH,
    )
    assert done.returncode == 0, done.stderr
    return done


def test_ctrl_c_keeps_the_best_so_far_and_python_runs_meanwhile():
    done = script(f"""
import os, signal, routesim
signal.signal(signal.SIGINT, signal.default_int_handler)
heard = []
def interrupt(stage, done):
    heard.append(stage)
    if len(heard) == 3: os.kill(os.getpid(), signal.SIGINT)
result = routesim.solve("{TOWN}", time_limit=1000, on_progress=interrupt)
print(heard[0], result.run.cancelled, result.plans[0].violations)
""")
    assert done.stdout == "searching True []\n"
    assert "<string>:8: InputWarning: interrupted" in done.stderr


def test_pandas_and_matplotlib_are_optional():
    done = script(f"""
import sys
sys.modules.update(pandas=None, matplotlib=None, scipy=None)
import routesim
result = routesim.evaluate("{TOWN}", "{CURRENT}", replications=100)
for needs_more in (result.plans_frame, result.plot_map):
    try: needs_more()
    except ImportError as error: print(error)
""")
    assert "pip install pandas" in done.stdout
    assert "pip install matplotlib" in done.stdout


def test_plots_draw_the_figures():
    result = routesim.solve(TOWN, frontier=True, **QUICK)
    routes = result.plans[0].routes
    places = {stop.id: [stop.x, stop.y] for stop in result.problem.stops}
    drawn = result.plot_map().lines[0].get_xydata().tolist()
    assert drawn == [places[stop] for stop in ("depot", *routes[0].stops, "depot")]
    means, limits = result.plot_durations().lines
    assert list(means.get_xdata()) == [route.duration.mean for route in routes]
    assert list(limits.get_xdata()) == [route.limit for route in routes]
    marks = [line for line in result.plot_frontier().lines if "vehicles" in line.get_label()]
    assert sorted(y for line in marks for y in line.get_ydata()) == sorted(
        result.plans_frame().cost
    )


def test_the_notebook_runs_and_shows_the_report(monkeypatch):
    import nbclient
    import nbformat

    monkeypatch.setenv("PYTHONPATH", PYTHON_PATH["PYTHONPATH"])
    notebook = nbformat.read(ROOT / "docs/example.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(ROOT / "docs"), timeout=200)
    shown = [
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    assert sum("image/png" in data for data in shown) == 4
    assert sum(data.get("text/html", "").startswith("<iframe") for data in shown) == 1
