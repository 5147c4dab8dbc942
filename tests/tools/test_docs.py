"""The commands that the docs show, the pages made from the code, and the installed package."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from harness import DATA, PROGRAM, PYTHON_PATH, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BUILD = PROGRAM.parents[1]


def blocks_in(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def shell(*words, **options):
    done = subprocess.run(
        [str(word) for word in words], check=False, capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def is_excerpt(shown, printed):
    """Whether the lines shown were printed so, where … stands for any that are left out."""
    parts = (re.escape(part.strip("\n")) for part in shown.split("…"))
    return re.search(".*".join(parts), printed, re.DOTALL) is not None


def words_of(text):
    """With # for each number, and without the padding and line breaks that follow from its width."""
    words = " ".join(re.sub(r"\d+(?:[.,:]\d+)*", "#", text).split())
    return re.sub(" ?… ?", "…", words)


@pytest.mark.parametrize(
    ("printed", "same_words", "same_figures"),
    [
        ("Plan 1\nis\nmet at   9.50, with 4 routes", True, True),
        ("Plan 1\nis\nmet at 1,012.25, with\n5 routes", True, False),
        ("Plan 1\nis\nmissed at   9.50, with 4 routes", False, False),
        ("Plan 1\nis\nmet at   nan, with 4 routes", False, False),
        ("met at   9.50, with 4 routes\nPlan 1", False, False),
        ("", False, False),
    ],
)
def test_other_words_and_other_figures_are_told_apart(printed, same_words, same_figures):
    shown = "Plan 1\n…\nmet at   9.50, with 4 routes\n"
    assert is_excerpt(words_of(shown), words_of(printed)) == same_words
    assert is_excerpt(shown, printed) == same_figures


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if blocks_in(page, "(?:console|python)")],
    ids=lambda page: page.name,
)
def test_the_commands_shown_work_and_print_what_is_shown(page):
    shutil.copytree(DATA, "data")
    Path("build").mkdir()
    environment = {**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"}
    # Other processors differ in the last bits, which can send a search another way.
    gives_the_same_figures = "AVX" in shell(PROGRAM, "--version")
    for block in blocks_in(page, "console"):
        for line, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            printed = shell("bash", "-c", line, env=environment)
            assert is_excerpt(words_of(shown), words_of(printed)), f"{line}\n{printed}"
            if gives_the_same_figures:
                assert is_excerpt(shown, printed), f"{line}\n{printed}"
    shell(sys.executable, "-c", "".join(blocks_in(page, "python")), env=PYTHON_PATH)


def test_links_lead_somewhere():
    for page in PAGES:
        prose = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)
        for target in re.findall(r"\]\(([^)#]+)[^)]*\)", prose):
            assert "://" in target or (page.parent / target).exists(), f"{page.name}: {target}"


def test_every_column_has_a_row_in_the_reference():
    source = (ROOT / "librouting/src/io/common/columns.hpp").read_text()
    sections = dict(
        part.split("\n", 1) for part in (ROOT / "docs/columns.md").read_text().split("\n## ")
    )
    tables = {"Stop": "Stops", "Fleet": "Fleet", "Traffic": "Traffic", "Plan": "Plans"}
    for table, heading in tables.items():
        specs = source.split(f"k{table}Columns = ")[1].split("});")[0]
        names = set(re.findall(r'^    \{"(\w+)"', specs, re.MULTILINE)) - {"unsupported"}
        first_cells = " ".join(re.findall(r"^\| (.*?) \|", sections[heading], re.MULTILINE))
        assert names == set(re.findall(r"`([a-z_\d]+)`", first_cells)), heading


def test_the_command_reference_is_current():
    shell(PROGRAM.with_name("routesim-manual"), "commands.md")
    assert Path("commands.md").read_text() == (ROOT / "docs/commands.md").read_text()


def test_the_library_example_works_against_the_installed_package():
    assert (ROOT / "tests/package/example.cpp").read_text() in blocks_in(
        ROOT / "docs/library.md", "cpp"
    )
    prefix = Path("prefix").resolve()
    shell("cmake", "--install", BUILD, "--prefix", prefix)
    shell(
        "cmake",
        "-S",
        ROOT / "tests/package",
        "-B",
        "user",
        "-G",
        "Ninja",
        f"-DCMAKE_PREFIX_PATH={prefix}",
    )
    shell("cmake", "--build", "user")
    assert shell("user/example", prefix / "share/routesim/data/town").count("on time 0.9") >= 1

    for header in (prefix / "include").rglob("*.hpp"):
        assert header.read_text().startswith("// "), f"{header.name} does not say what it is for"
        shell("c++", "-std=c++20", "-fsyntax-only", "-w", "-I", prefix / "include", header)
    assert "\\-\\-frontier" in (prefix / "share/man/man1/routesim.1").read_text()
    completion = prefix / "share/bash-completion/completions/routesim"
    ask = f"source {completion}; COMP_WORDS=(routesim solve --algorithm s); COMP_CWORD=3; _routesim routesim s --algorithm"
    assert shell("bash", "-c", ask + '; echo "${COMPREPLY[@]}"') == "sr-gcws\n"
