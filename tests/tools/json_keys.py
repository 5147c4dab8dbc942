"""Holds JSON to the Python records, and so to the tables of docs/json.md."""

import types
import typing

from routesim import _keys, records
from routesim._record import Record, _fields_of


def assert_documented(document):
    """Every key of a document that the program wrote is in the records, with the stated type."""
    name = document["format"].removeprefix("routesim-").title()
    rest = dict(document)
    if replay := rest.pop("replay", None):
        assert_typed(records.Replay(replay), records.Replay, replay, "Replay")
    kind = getattr(_keys, name)
    assert_typed(kind(rest), kind, rest, name)


def assert_typed(value, hint, raw, where):
    options = typing.get_args(hint) if isinstance(hint, types.UnionType) else (hint,)
    if isinstance(value, Record):
        fields = _fields_of(type(value))
        unknown = set(raw) - {name.removesuffix("_") for name in fields}
        assert not unknown, (
            f"{where} has {sorted(unknown)}; add them to the table of {type(value).__name__} in "
            "docs/json.md, and build the `manual` target"
        )
        for name, inner in fields.items():
            key = name.removesuffix("_")
            assert_typed(getattr(value, name), inner, raw.get(key), f"{where}.{key}")
    elif isinstance(value, list):
        for item, raw_item in zip(value, raw, strict=True):
            assert_typed(item, typing.get_args(options[0])[0], raw_item, where)
    elif isinstance(value, dict) and typing.get_origin(options[0]) is dict:
        for key, item in value.items():
            assert_typed(item, typing.get_args(options[0])[1], raw[key], f"{where}.{key}")
    elif hint is not typing.Any:
        kinds = tuple(typing.get_origin(option) or option for option in options)
        kinds += (int,) if float in kinds else ()
        assert isinstance(value, kinds), f"{where} is {value!r}, not {hint}"
