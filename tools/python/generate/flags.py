"""Typed keywords from the flags that the binding gives them to."""

import re
from pathlib import Path
from typing import TypeAlias

from generate.source import Field, SourceError, class_text

# As KeywordFacts in core/keywords.hpp.
Facts: TypeAlias = tuple[str, str, list[str], bool, str]

_GROUPS = {
    "Roads": "Where the stops are, and how far apart",
    "Reading": "How a problem is read",
    "Spread": "These override the model, which overrides the problem",
    "Method": "How `evaluate` works",
    "Search": "How `solve` works",
    "Fitting": "How a log is read and fitted",
}
# The calls have these as arguments of their own, since they take Python's objects too.
_ARGUMENTS = {"days", "model", "test"}
_HINT_OF_VALUE = {
    "X": "float",
    "N": "int",
    "TIME": "Time",
    "FILE": "PathLike",
    "FOLDER": "PathLike",
    "PATH": "PathLike",
    "LAT,LON": "Sequence[float]",
}
_HINT_OF_KEYWORD = {
    "family": "str",
    "lock": "int | str | Sequence[int | str]",
    "min_vehicles": "int | Literal['all']",
    "osrm": "str | list[str] | Mapping[str, str]",
    "time_unit": "TimeUnit",
    "traffic": "PathLike | Iterable[object]",
}

_OPENING = '''"""The keywords that are flags of the program."""

import datetime
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, TypeAlias, TypedDict

PathLike: TypeAlias = str | os.PathLike[str]
Time: TypeAlias = float | str | datetime.timedelta
TimeUnit: TypeAlias = Literal{units}

# Given a list, these flags are given once for each item.
REPEATED = frozenset({repeated})


'''


def module(groups: dict[str, list[Facts]], studies_page: Path) -> str:
    """A TypedDict for each group, and one for the flags that a study has as keys."""
    flags = {facts[0]: facts for group in groups.values() for facts in group}
    repeated = sorted(name for name, facts in flags.items() if facts[3])
    text = _OPENING.format(units=flags["time_unit"][2], repeated=repeated)
    for name, about in _GROUPS.items():
        # A fit's unit is in Roads, since it is that of the problem too.
        own = [facts for facts in groups[name] if (name, facts[0]) != ("Fitting", "time_unit")]
        text += _typed_dict(name, about, own)
    keys = study_keys(studies_page) | {"threads"}
    shared = [facts for facts in groups["Spread"] + groups["Search"] if facts[0] in keys]
    return text + _typed_dict("StudyFlags", "The flags of `solve` that a study has too", shared)


def study_keys(page: Path) -> set[str]:
    """Those in the first column of the manual's tables of a study file."""
    section = page.read_text("utf-8").partition("\n## The study file\n")[2].partition("\n## ")[0]
    if not section:
        raise SourceError(f'{page}: there is no section "The study file" to take its keys from')
    cells = re.findall(r"^\|([^|]*)\|", section, re.MULTILINE)
    return set(re.findall(r"`(\w+)", " ".join(cells)))


def _typed_dict(name: str, about: str, flags: list[Facts]) -> str:
    fields = (_field(*facts) for facts in flags if facts[0] not in _ARGUMENTS)
    return class_text(name, "TypedDict, total=False", about, fields)


def _field(name: str, value: str, choices: list[str], repeats: bool, help_text: str) -> Field:
    about = re.sub(r"--([a-z][a-z-]*)", lambda flag: f"`{flag[1].replace('-', '_')}`", help_text)
    if not value:
        return Field(name, "bool", about)
    hint = f"Literal{choices}" if choices else _HINT_OF_VALUE.get(value, "str")
    if repeats:
        hint += f" | list[{hint}]"
    if "=" in value:
        hint += " | Mapping[str, object]"
    return Field(name, f"{_HINT_OF_KEYWORD.get(name, hint)} | None", about)
