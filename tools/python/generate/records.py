"""Classes from the manual's tables of JSON keys.

A table follows a heading such as ### `Spread` and a description. One that begins "An `Estimate`"
or "A `Report`" has the keys of that earlier table too. A row is | `key`, `key` | `type` | meaning |.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

from generate.source import Field, SourceError, class_text

_PLAIN_TYPES = {
    "number": "float",
    "integer": "int",
    "text": "str",
    "boolean": "bool",
    "null": "None",
    "any": "Any",
}
_HEADING = re.compile(r"### `(\w+)`")
_ROW = re.compile(r"\| *(`\w+`(?:, `\w+`)*) *\| *`([^`]+)` *\| *(\S.*?) *\|")
# Python has a method of this name, which gives any day.
_METHODS = {("Result", "replay")}


@dataclass
class Table:
    """One kind of JSON object."""

    name: str
    about: str = ""
    fields: list[Field] = field(default_factory=list)

    @property
    def base(self) -> str | None:
        """The table whose keys it has too."""
        match = re.match(r"An? `([A-Z]\w+)`", self.about)
        return match[1] if match else None


def read_tables(page: Path) -> dict[str, Table]:
    """Raises SourceError with the line of any fault."""
    lines = page.read_text("utf-8").splitlines()
    names = {match[1] for line in lines if (match := _HEADING.fullmatch(line))}
    tables: dict[str, Table] = {}
    table = None
    for number, line in enumerate(lines, 1):
        try:
            if heading := _HEADING.fullmatch(line):
                if heading[1] in tables:
                    raise SourceError(f"there is already a table of {heading[1]}")
                table = tables[heading[1]] = Table(heading[1])
            elif line.startswith("#"):
                table = None
            elif table and line.startswith("|"):
                _add_row(table, line.rstrip(), names)
            elif table and not table.fields:
                table.about = f"{table.about} {line}".strip()
                if table.base and table.base not in tables:
                    raise SourceError(f"there is no table of {table.base} above this one")
        except SourceError as error:
            raise SourceError(f"{page}:{number}: {error}") from None
    return tables


def _add_row(table: Table, line: str, names: set[str]) -> None:
    if not table.about:
        raise SourceError(f"{table.name} needs a sentence before its table")
    if line.startswith(("| Key |", "|---")):
        return
    row = _ROW.fullmatch(line)
    if not row:
        raise SourceError(f"the row is {line!r}; it must be | `key` | `type` | meaning |")
    for key in re.findall(r"\w+", row[1]):
        if any(known.name == key for known in table.fields):
            raise SourceError(f"{table.name} already has the key {key!r}")
        table.fields.append(Field(key, _hint(row[2], names), row[3]))


def _hint(written: str, names: set[str]) -> str:
    if written.endswith("?"):
        return f"{_hint(written[:-1], names)} | None"
    if written.startswith("[") and written.endswith("]"):
        return f"list[{_hint(written[1:-1], names)}]"
    if written.startswith("{") and written.endswith("}"):
        return f"dict[str, {_hint(written[1:-1], names)}]"
    if " or " in written:
        return " | ".join(_hint(option, names) for option in written.split(" or "))
    if written in names:
        return written
    if written in _PLAIN_TYPES:
        return _PLAIN_TYPES[written]
    raise SourceError(
        f"the type is {written!r}; it must be a table's name or one of {', '.join(_PLAIN_TYPES)}"
    )


def parts_module(tables: dict[str, Table]) -> str:
    """The objects within a document."""
    about = (
        'The parts of results, named and shaped as the JSON in the manual\'s "Result files".\n\n'
        "Times are in the problem's unit, and intervals are 95%.\n"
    )
    return _module(about, [], [t for t in tables.values() if not _is_document(t, tables)])


def documents_module(tables: dict[str, Table]) -> str:
    """The keys of whole documents, to which other modules add the methods."""
    documents = [table for table in tables.values() if _is_document(table, tables)]
    parts = [name for name, table in tables.items() if table not in documents]
    return _module("The keys at the top of each kind of document.", parts, documents)


def _is_document(table: Table, tables: dict[str, Table]) -> bool:
    return _is_document(tables[table.base], tables) if table.base else table.name == "Document"


def _module(about: str, imported: list[str], tables: list[Table]) -> str:
    text = f'"""{about}"""\n\nfrom __future__ import annotations\n\nfrom typing import Any\n\n'
    text += "from routesim._record import Record\n"
    text += "".join(f"from routesim.records import {name}\n" for name in imported)
    for table in tables:
        fields = (key for key in table.fields if (table.name, key.name) not in _METHODS)
        text += class_text(table.name, table.base or "Record", table.about, fields)
    return text
