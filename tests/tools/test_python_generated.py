"""The package's generated files are current, and say what the program does."""

import json
import subprocess
import sys
import typing
from pathlib import Path

import pytest
from harness import CURRENT, DATA, QUICK, ROOT, ROUNDS, TOWN, result_of, ruled_town, write
from json_keys import assert_documented

from generate import flags, records
from generate.source import SourceError
from routesim import _core, _flags, _keywords

STUDIES = ROOT / "docs/keys.md"
FEW_DAYS = ["--replications", 2000]


def test_the_generated_files_are_current():
    generator = [sys.executable, "-B", "-m", "generate", _core.__file__, Path.cwd()]
    subprocess.run(generator, cwd=ROOT / "tools/python", check=True, timeout=120)
    made = {path.name: path.read_text() for path in Path().iterdir()}
    assert set(made) == {"records.py", "_keys.py", "_flags.py", "_core.pyi"}
    package = ROOT / "tools/python/routesim"
    stale = [name for name, text in made.items() if (package / name).read_text() != text]
    assert not stale, "run cmake --build --preset release --target manual"


def with_rules():
    """A reload, a pickup, a skill, a release and an optional stop."""
    write(
        "rules/fleet.csv", "type,count,capacity,max_duration,skills,max_trips\nvan,1,7,900,cold,3\n"
    )
    stops = "id,x,y,demand,service,pickup,skills,release,prize\ndepot,0,0,0,0,,,,\n"
    stops += "a,3,1,5,7,2,cold,,\nb,-2,5,6,9,,,13,\nc,90,70,1,4,,,,0.3\n"
    return write("rules/stops.csv", stops).parent


def with_a_shipment():
    shipment = {
        "amount": [3],
        "priority": 7,
        "pickup": {"id": 1, "location_index": 1},
        "delivery": {"id": 2, "location_index": 2},
    }
    problem = {
        "vehicles": [{"id": 1, "start_index": 0, "capacity": [4]}],
        "shipments": [shipment],
        "matrices": {"car": {"durations": [[0, 5, 9], [6, 0, 2], [3, 9, 0]]}},
    }
    return write("shipment.json", json.dumps(problem))


def a_study():
    text = f'problem = "{TOWN}"\nplans = ["{CURRENT}"]\nreplications = 500\n'
    return write("study.toml", text + '[sweep]\nseed = [3, 4]\nfamily = ["gamma", "uniform"]\n')


MONDAY = DATA / "monday"
AT_ELEVEN = ["--progress", MONDAY / "log.csv", "--now", "11:00"]


# A function among the arguments makes an input.
@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", ruled_town, *QUICK, "--replay", 3],
        ["solve", ROUNDS, *QUICK, "--ignore", "time-windows"],
        ["solve", with_rules, *QUICK, "--cv", 0.3, "--replay", 2],
        ["solve", with_a_shipment, *QUICK],
        ["evaluate", TOWN, CURRENT, *FEW_DAYS, "--reliability", 0.9],
        ["evaluate", TOWN, CURRENT, "--method", "exact", "--day-cv", 0.07],
        ["solve", TOWN, *QUICK, "--levers"],
        ["solve", TOWN, *QUICK, "--days", TOWN / "log.csv"],
        ["solve", MONDAY, *QUICK, "--keep", MONDAY / "plan.csv", "--balance", "9h"],
        ["solve", MONDAY, *QUICK, "--keep", MONDAY / "plan.csv", *AT_ELEVEN, "--out-of-service", 1],
        ["evaluate", MONDAY, MONDAY / "plan.csv", *FEW_DAYS, "--progress", MONDAY / "log.csv"],
        ["check", ruled_town],
        ["check", TOWN, CURRENT],
        ["fit", TOWN / "log.csv"],
        ["fit", TOWN / "log.csv", "--test", DATA / "models/groups.toml"],
        ["study", a_study],
    ],
)
def test_the_records_have_every_key_that_the_program_writes(arguments):
    words = [word() if callable(word) else word for word in arguments]
    assert_documented(result_of(*words, exits=(0, 3)))


def test_a_key_that_the_records_lack_or_mistype_is_noticed():
    document = result_of("check", TOWN)
    van = document["problem"]["fleet"][0]
    van["count"] = 2.5
    with pytest.raises(AssertionError, match=r"Check.problem.fleet.count is 2\.5"):
        assert_documented(document)
    van["colour"] = "red"
    with pytest.raises(AssertionError, match="colour.*table of VehicleType"):
        assert_documented(document)


def test_every_key_of_a_study_file_is_a_keyword_or_belongs_to_the_problem():
    others = {"problem", "plans", "model", "round", "time_unit", "speed", "ignore", "traffic"}
    others |= {"flexible_breaks", "days"}
    keywords = set(_keywords.StudyKeywords.__annotations__) - {"threads", "quiet", "on_progress"}
    assert flags.study_keys(STUDIES) - others == keywords, "see StudyKeywords in _keywords.py"


def test_a_row_becomes_a_typed_and_described_field():
    page = "### `Van`\n\nA van.\n\n| Key | Type | |\n|---|---|---|\n"
    page += "| `from`, `to` | `{[number or text?]}?` | see [the rules](rules.md) |\n"
    text = records.parts_module(records.read_tables(write("page.md", page)))
    hint = "dict[str, list[float | str | None]] | None"
    assert f'    from_: {hint}\n    """See the rules."""\n    to: {hint}\n' in text


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("| `size` | `[float]` | how big |", "the type is 'float'"),
        ("| `size` | how big |", "the row is"),
        ("| `size` | `number` | |", "the row is"),
        ("| `id` | `text` | again |", "Van already has the key 'id'"),
        ("### `Van`", "there is already a table of Van"),
    ],
)
def test_a_faulty_row_is_named(row, message):
    page = write("page.md", f"### `Van`\nA van.\n| `id` | `text` | its name |\n{row}\n")
    with pytest.raises(SourceError, match=f"page.md:4: {message}"):
        records.read_tables(page)


def test_keywords_have_the_types_of_their_flags():
    hints = typing.get_type_hints(_keywords.SolveKeywords)
    assert hints["time_limit"] == float | None
    assert hints["top"] == int | None
    assert hints["frontier"] is bool
    assert hints["mean_service"] == _flags.Time | None
    assert hints["departure"] == typing.Literal["best", "earliest"] | None


def test_a_list_repeats_only_a_flag_that_may_be_repeated():
    given = {"osrm": ["car=a", "bike=b"], "depot": [53.8, -1.52]}
    assert _keywords.as_flags(given, _flags.Reading) == [
        ("osrm", "car=a"),
        ("osrm", "bike=b"),
        ("depot", "53.8,-1.52"),
    ]
