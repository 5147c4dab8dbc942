"""Pieces of Python source."""

import keyword
import re
import textwrap
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[3]


class SourceError(Exception):
    """What the files are generated from has a fault."""


class Field(NamedTuple):
    """A key or a keyword, with its Python type and a description in Markdown."""

    name: str
    hint: str
    about: str


def class_text(name: str, bases: str, about: str, fields: Iterable[Field]) -> str:
    """Each field is followed by its description, where editors look for it."""
    lines = [f"class {name}({bases}):", _docstring(about), ""]
    for field in fields:
        suffix = "_" if keyword.iskeyword(field.name) else ""
        lines += [f"    {field.name}{suffix}: {field.hint}", _docstring(field.about)]
    return "\n".join(lines) + "\n\n\n"


def _docstring(markdown: str) -> str:
    text = re.sub(r"\[([^]]+)\]\([^)]+\)", r"\1", markdown).replace("`null`", "None")
    text = text.replace("\\", "\\\\").removesuffix(".") + "."
    lines = textwrap.wrap(text[0].upper() + text[1:], 90, break_on_hyphens=False)
    return '    """' + "\n    ".join(lines) + ('\n    """' if lines[1:] else '"""')
