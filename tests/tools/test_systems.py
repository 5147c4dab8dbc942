"""Full disks, file systems without locks, launchers, and other versions of the libraries."""

import fcntl
import os
import re
import resource
import subprocess
from pathlib import Path

import pytest
from harness import CURRENT, DATA, PROGRAM, ROOT, TOWN, refusal, result_of, run, write

EVALUATE = ["evaluate", TOWN, CURRENT, "--replications", 30_000]


@pytest.mark.parametrize(
    ("name", "most_bytes"),
    [
        *(("big.h5", size) for size in (900, 9000, 51_200, 102_400, 250_000)),
        ("big.xlsx", 900),
        ("big.xlsx", 9000),
    ],
)
def test_a_file_that_does_not_fit_costs_no_other(name, most_bytes):
    samples = ["--keep-samples"] if name == "big.h5" else []
    done = run(
        *EVALUATE,
        *samples,
        "-o",
        name,
        "-o",
        "small.sol",
        exits=(1,),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes)),
    )
    assert f"cannot write {name}: File too large" in done.stderr
    assert os.listdir() == ["small.sol"]


def test_hdf5_needs_no_locks():
    source = write(
        "flock.c", "#include <errno.h>\nint flock(int f, int o) { errno = ENOLCK; return -1; }"
    )
    subprocess.run(["cc", "-shared", "-fPIC", "-o", "no_locks.so", source], check=True)
    without_locks = {**os.environ, "LD_PRELOAD": str(Path("no_locks.so").resolve())}
    run(*EVALUATE, "-o", "result.h5", env=without_locks)
    run("report", "result.h5", env=without_locks)
    with open("result.h5") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        assert result_of("report", "result.h5")["replications"] == 30_000


def test_a_launcher_that_mpi_does_not_know_is_refused():
    if not PROGRAM.with_name("routesim-mpi").exists():
        pytest.skip("built without MPI")
    message = refusal(
        "study", DATA / "shifts.toml", env={**os.environ, "SLURM_STEP_NUM_TASKS": "4"}
    )
    assert "started 4 tasks, but MPI joins none of them" in message


def test_sources_include_what_fmt_12_needs():
    folders = ("libsim", "librouting", "models", "tools", "tests", "bench")
    texts = {
        path: path.read_text() for folder in folders for path in (ROOT / folder).rglob("*.[ch]pp")
    }
    joining = [path for path, text in texts.items() if "fmt::join" in text]
    assert len(joining) > 10
    assert [path for path in joining if "<fmt/ranges.h>" not in texts[path]] == []
    assert [path for path, text in texts.items() if re.search(r"<fmt/(core|base)\.h>", text)] == []


def test_a_switch_can_be_set_to_false():
    assert run(*EVALUATE, "--json=false").stdout.startswith("town: ")
    assert "true or false" in refusal(*EVALUATE, "--json=perhaps")
    write("kept.toml", "mine")
    assert "already there" in refusal("check", TOWN, "-o", "kept.toml", "--force=false")
    assert Path("kept.toml").read_text() == "mine"


@pytest.mark.parametrize("name", ["[mon]", "[mon,tue]", "[]"])
def test_a_plans_name_may_be_in_brackets(name):
    write(name, CURRENT.read_text())
    assert result_of("evaluate", TOWN, name, "--method", "exact")["plans"][0]["source"] == name
