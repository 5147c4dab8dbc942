"""The libraries name options in backticks, and the program shows those as its flags."""

import re

from harness import ROOT, refusal, result_of, run, write

# Comments and characters are matched too, so that a quote mark in one starts no string.
TOKEN = re.compile(r"""//.*|\b\d[\d']*|'(?:\\.|[^'\\])'|(R"\([\s\S]*?\)"|"(?:\\.|[^"\\\n])*")""")


def library_strings():
    strings = [
        (path.name, text)
        for library in ("libsim", "librouting", "models")
        for path in (ROOT / library).rglob("*.[ch]pp")
        for text in TOKEN.findall(path.read_text())
        if text
    ]
    assert len(strings) > 1000
    return strings


def test_no_string_in_a_library_names_a_flag():
    assert [found for found in library_strings() if re.search(r"--[a-z]| -o\b", found[1])] == []


def test_every_option_that_a_library_names_has_a_flag():
    flags = set(re.findall(r"--([a-z-]+)", (ROOT / "docs/commands.md").read_text()))
    names = {name for _, text in library_strings() for name in re.findall(r"`(\w+)`", text)}
    assert "time_unit" in names
    assert {name.replace("_", "-") for name in names} <= flags


def test_an_option_is_shown_as_a_flag_but_the_users_text_is_left_alone():
    message = refusal("fit", write("log.csv", "`by`,b\n1,2\n3,4\n"))
    assert "Give --column," in message
    assert '"`by`"' in message


def test_warnings_name_flags_on_the_terminal_and_in_the_result():
    fit = ["fit", write("log.csv", "seconds,group\n1,a\n2,b\n"), "--by", "group"]
    assert "see --min-observations and --spread-only" in run(*fit).stderr
    assert "see --min-observations and --spread-only" in result_of(*fit)["warnings"][-1]


def test_a_study_is_told_of_its_key_as_it_has_no_such_flag(town):
    study = write("study.toml", f'problem = "{town.name}"\nspeed = 30\niterations = 10\n')
    assert "`speed` is ignored" in run("study", study, "--dry-run").stderr
    assert "--speed is ignored" in run("check", town, "--speed", 30).stderr
