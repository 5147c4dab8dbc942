"""A study's keywords as the text of a study file, which the library then reads."""

import json
import numbers
from collections.abc import Iterable, Mapping
from typing import Any


def study_text(fixed: Mapping[str, Any], sweep: Mapping[str, Any]) -> str:
    """The keys that are fixed, and then those that are swept."""
    return "\n".join([*_lines(fixed), "", "[sweep]", *_lines(sweep), ""])


def _lines(table: Mapping[str, Any]) -> Iterable[str]:
    for key, value in table.items():
        if isinstance(value, Mapping):
            yield from _lines({f"{key}.{name}": item for name, item in value.items()})
        else:
            parts = (
                p if p.isidentifier() and p.isascii() else _value(p) for p in key.split(".", 1)
            )
            yield f"{'.'.join(parts)} = {_value(value)}"


def _value(value: Any) -> str:
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        value = value.tolist()
    if isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, numbers.Real):
        return repr(value if isinstance(value, int) else float(value))
    if isinstance(value, Iterable) and not isinstance(value, str):
        return f"[{', '.join(map(_value, value))}]"
    return json.dumps(str(value), ensure_ascii=False)
