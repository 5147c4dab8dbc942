"""A JSON object whose keys are typed attributes."""

import copy
import functools
import types
import typing
from typing import TYPE_CHECKING, Any


class Record:
    """Part of a result. Each key of its JSON is an attribute, and None where the JSON has none."""

    def __init__(self, data: dict[str, Any]) -> None:
        self._data = data

    def to_dict(self) -> dict[str, Any]:
        """A copy of its JSON, as dicts and lists."""
        return copy.deepcopy(self._data)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self._data == other._data

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *typing.get_type_hints(type(self))})

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._data,)

    def __repr__(self) -> str:
        shown = (
            f"{key}={'…' if value and isinstance(value, dict | list) else repr(value)}"
            for key, value in self._data.items()
        )
        return f"{type(self).__name__}({', '.join(shown)})"

    if not TYPE_CHECKING:  # so that a type checker still finds a misspelt key

        def __getattr__(self, name):
            fields = _fields_of(type(self))
            if name not in fields:
                raise AttributeError(f"{type(self).__name__} has no {name!r}", name=name, obj=self)
            value = _typed(fields[name], self._data.get(name.removesuffix("_")))
            self.__dict__[name] = value
            return value


@functools.cache
def _fields_of(kind: Any) -> dict[str, Any]:
    hints = typing.get_type_hints(kind)
    return {name: hint for name, hint in hints.items() if not name.startswith("_")}


def _typed(hint: Any, value: Any) -> Any:
    if value is None:
        return None
    if isinstance(hint, types.UnionType):
        return _typed(typing.get_args(hint)[0], value)
    if typing.get_origin(hint) is list:
        return [_typed(typing.get_args(hint)[0], item) for item in value]
    is_record = isinstance(hint, type) and issubclass(hint, Record)
    return hint(value) if is_record and isinstance(value, dict) else copy.deepcopy(value)
