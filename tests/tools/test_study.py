"""Studies: the same bytes however they are run, and work that survives."""

import random
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import h5py
import pytest
from harness import DATA, PROGRAM, ROOT, command, refusal, result_of, rows_of, run, write

STUDY = """
problem = "town"
plans = ["town/plans/current.csv"]
replan = true
iterations = 1500
replications = 8000
[sweep]
cv = [0.2, 0.4, 0.7]
family = ["lognormal", "uniform"]  # no uniform has a CV of 0.7
reliability = [0.9, 0.99]
"""
SOME_FAILED = (3,)


@pytest.fixture
def study(town):
    return write("study.toml", STUDY)


@pytest.fixture
def expected(study):
    run("study", study, "--threads", 1, "-o", "one.csv", exits=SOME_FAILED)
    return Path("one.csv").read_bytes()


def start_and_wait_for_records(study, records):
    """Starts or resumes the study, and returns once its journal has that many lines, or it has ended."""
    process = subprocess.Popen(
        command("study", study, "--resume", "--quiet", "-o", "out.csv"),
        stderr=subprocess.PIPE,
        text=True,
    )
    while process.poll() is None:
        try:
            if Path("out.csv.journal").read_bytes().count(b"\n") >= records:
                break
        except FileNotFoundError:
            pass
        time.sleep(0.001)
    return process


def test_two_threads_give_the_same_bytes(study, expected):
    run("study", study, "--threads", 2, "-o", "two.csv", exits=SOME_FAILED)
    assert Path("two.csv").read_bytes() == expected


@pytest.mark.skipif(
    not shutil.which("mpirun") or not PROGRAM.with_name("routesim-mpi").exists(),
    reason="built without MPI",
)
def test_three_ranks_give_the_same_bytes(study, expected):
    launcher = [
        "mpirun",
        "--allow-run-as-root",
        "--oversubscribe",
        "--mca",
        "btl",
        "self,vader",
        "-n",
        "3",
    ]
    done = subprocess.run(
        launcher + command("study", study, "--threads", 1, "-o", "mpi.csv"),
        check=False,
        capture_output=True,
        text=True,
        timeout=200,
    )
    assert done.stdout.count("12 scenarios") == 1, done.stderr
    assert Path("mpi.csv").read_bytes() == expected


def test_runs_killed_at_random_moments_resume_to_the_same_bytes(study, expected):
    generator = random.Random(1)
    kills = 0
    for _ in range(20):
        for records in sorted(generator.sample(range(26), 2)):
            process = start_and_wait_for_records(study, records)
            time.sleep(0.01 * generator.random())
            process.kill()
            process.communicate()
            kills += process.returncode == -signal.SIGKILL
        run("study", study, "--resume", "-o", "out.csv", exits=SOME_FAILED)
        assert Path("out.csv").read_bytes() == expected
        Path("out.csv").unlink()
    assert kills >= 20


def test_after_ctrl_c_a_changed_input_is_noticed(study, town):
    write(study, STUDY.replace("1500", "15000"))
    process = start_and_wait_for_records(study, 2)
    process.send_signal(signal.SIGINT)
    assert "--resume" in process.communicate()[1]
    assert process.returncode == 1
    write(town / "fleet.csv", (town / "fleet.csv").read_text().replace("van,5", "van,6"))
    assert "has changed" in refusal("study", study, "--resume", "-o", "out.csv")


def test_a_full_disk_keeps_the_earlier_results_and_the_finished_work(study, expected):
    write("out.csv", "earlier")
    done = run(
        "study",
        study,
        "-o",
        "out.csv",
        exits=(1,),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1500, 1500)),
    )
    assert "--resume" in done.stderr
    assert "error: ;" not in done.stderr
    assert Path("out.csv").read_text() == "earlier"
    run("study", study, "--resume", "-o", "out.csv", exits=SOME_FAILED)
    assert Path("out.csv").read_bytes() == expected
    assert not Path("out.csv.journal").exists()


def test_the_figures_are_those_of_evaluate_and_each_best_is_best_of_all(study, town):
    run("study", study, "-o", "out.h5", "-o", "out.csv", exits=SOME_FAILED)
    rows = rows_of("out.csv")
    assert [row["scenario"] for row in rows if row["error"]] == ["11"] * 3 + ["12"] * 3
    with h5py.File("out.h5") as file:
        cost = file["cost"]
        assert [dimension.label for dimension in cost.dims] == [
            "cv",
            "family",
            "reliability",
            "plan",
        ]
        assert list(cost.dims[0][0]) == [0.2, 0.4, 0.7]
        assert cost[1, 0, 0, 2] == pytest.approx(float(rows[4 * 3 + 2]["cost"]))
        columns = [file["plans"][name] for name in ("plan_id", "vehicle", "vehicle_type", "stop")]
        visits = list(
            zip(columns[0], columns[1], columns[2].asstr(), columns[3].asstr(), strict=True)
        )
    plans = [
        write(
            f"{plan}.csv",
            "vehicle,vehicle_type,stop\n"
            + "".join(f"{v},{t},{s}\n" for p, v, t, s in visits if p == plan),
        )
        for plan in sorted({visit[0] for visit in visits})
    ]
    scenario = ["--cv", 0.4, "--family", "lognormal", "--reliability", 0.9]
    best = rows[4 * 3]
    assert (
        result_of("evaluate", town, *plans, *scenario, "--method", "exact")["plans"][0]["source"]
        == best["plan_id"] + ".csv"
    )
    again = result_of(
        "evaluate", town, best["plan_id"] + ".csv", *scenario, "--replications", 8000
    )["plans"][0]
    assert (again["cost"]["mean"], again["on_time"]["low"]) == pytest.approx(
        (float(best["cost"]), float(best["on_time_low"]))
    )


def test_fleets_limits_and_several_problems_are_swept(town):
    shutil.copytree(ROOT / "data/village", "village")
    study = write(
        "study.toml",
        'problem = ["town", "village"]\niterations = 2000\nreplications = 2000\n'
        "[sweep]\nvehicles.lorry = [0, 3]\nmax_duration = [14400, 28800]\n",
    )
    assert "8 scenarios and 16 searches: about" in run("study", study, "--dry-run").stdout
    run("study", study, "-o", "out.csv")
    best = {
        (r["problem"], r["vehicles.lorry"], r["max_duration"]): r
        for r in rows_of("out.csv")
        if r["plan"] == "best"
    }
    assert len(best) == 8
    assert float(best["town", "3", "28800"]["cost"]) < float(best["town", "0", "14400"]["cost"])


def test_a_stored_study_of_format_version_1_reads_in_h5py():
    with h5py.File(ROOT / "tests/stored/study-v1.h5") as file:
        assert (file.attrs["format"], file["on_time"].shape) == ("routesim-study", (2, 2))
        assert list(file["axes/plan"].asstr()) == ["best", "mean-times"]
        write("study.toml", file.attrs["study"].replace("../../data", str(ROOT / "data")))
    assert "2 scenarios" in run("study", "study.toml", "--dry-run").stdout


def test_a_scenario_with_too_few_vehicles_has_no_best_plan():
    write("few/stops.csv", "id,x,y,demand,service\ndepot,0,0,0,0\na,1,1,6,5\nb,2,1,6,5\n")
    write("few/fleet.csv", "type,count,capacity,max_duration\nvan,2,10,60\n")
    write(
        "study.toml",
        'problem = "few"\ncv = 0.3\niterations = 100\n[sweep]\nvehicles.van = [1, 2]\n',
    )
    assert "no valid plan" in run("study", "study.toml", "-o", "out.csv", "-o", "out.html").stdout
    too_few, enough = (row for row in rows_of("out.csv") if row["plan"] == "best")
    assert (too_few["cost"], too_few["on_time"], enough["vehicles"]) == ("", "", "2")


def test_wider_windows_and_a_lower_service_level_cost_less():
    sweep = "[sweep]\nwindow_widening = [0, 3600]\nstop_reliability = [0.8, 0.999]\n"
    write("s.toml", f'problem = "{DATA}/rounds"\niterations = 4000\nreplications = 20000\n{sweep}')
    run("study", "s.toml", "-o", "s.csv", "-o", "s.h5")
    best = [row for row in rows_of("s.csv") if row["plan"] == "best"]
    assert [row["meets_target"] for row in best] == ["1"] * 4
    narrow_low, narrow_high, wide_low, wide_high = (float(row["cost"]) for row in best)
    assert wide_low < narrow_low < narrow_high
    assert wide_low < wide_high < narrow_high
    assert float(best[0]["on_time"]) < 0.9
    with h5py.File("s.h5") as file:
        assert file["plans/departure"][:].max() > 9 * 3600
