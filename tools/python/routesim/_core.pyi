# Generated from the binding in tools/python/core; do not edit. To renew it:
#   cmake --build --preset release --target manual
"""
The C++ library, as the rest of the package sees it.
"""

import collections.abc
import os
import typing

import numpy
import numpy.typing

__all__: list[str] = [
    "Array",
    "Days",
    "Evaluator",
    "InputError",
    "KeptPlan",
    "ModelSource",
    "Plan",
    "Problem",
    "Result",
    "Session",
    "Study",
    "Table",
    "check",
    "days_of_array",
    "days_of_table",
    "evaluate",
    "fit",
    "forecast",
    "keyword_groups",
    "outcomes",
    "page_of",
    "plan_of_pyvrp",
    "problem_of_pyvrp",
    "problem_of_tables",
    "read_bytes",
    "read_plan",
    "read_problem",
    "read_result",
    "solve",
    "study_file",
    "study_problem",
    "unknown_keyword",
    "version",
    "write_document",
    "write_fit",
]

class InputError(ValueError):
    """
    A file, a table or a keyword cannot be used. The message has a line for each fault.
    """

class Session:
    def __init__(self) -> None: ...
    def cancel(self) -> None: ...
    def progress(self) -> tuple[str, float]: ...
    def take_warnings(self) -> list[str]: ...

class Problem:
    def __getstate__(self) -> bytes: ...
    def __setstate__(self, arg0: bytes) -> None: ...
    def counts(self) -> tuple[int, int]: ...
    def name(self) -> str: ...
    def stop_ids(self) -> list[str]: ...
    def time_unit(self) -> str | None: ...
    def vehicle_types(self) -> list[str]: ...

class Table:
    def __init__(self, arg0: str, arg1: str) -> None: ...

class Array:
    def __init__(
        self,
        arg0: numpy.typing.NDArray[numpy.float64],
        arg1: collections.abc.Sequence[str],
        arg2: collections.abc.Sequence[str],
    ) -> None: ...

class Plan: ...

class KeptPlan:
    def plan(self) -> Plan: ...

class Days: ...

class ModelSource:
    def __init__(
        self,
        arg0: Session,
        arg1: Problem,
        arg2: collections.abc.Sequence[tuple[str, str]],
        arg3: tuple[str, bytes] | None,
        arg4: collections.abc.Sequence[
            tuple[
                str | None,
                str,
                collections.abc.Sequence[typing.SupportsFloat | typing.SupportsIndex],
                typing.SupportsFloat | typing.SupportsIndex,
            ]
        ],
        arg5: Days | None,
    ) -> None: ...

class Result:
    @staticmethod
    def unpack(arg0: Problem, arg1: ModelSource, arg2: bytes) -> Result: ...
    def json(self) -> str: ...
    def pack(self) -> bytes: ...
    def replay(self, arg0: typing.SupportsInt | typing.SupportsIndex) -> str: ...
    def samples(
        self, arg0: typing.SupportsInt | typing.SupportsIndex
    ) -> numpy.typing.NDArray[numpy.float32]: ...
    def summary(self) -> str: ...
    def write(
        self, arg0: Session, arg1: os.PathLike[str] | str | bytes, arg2: bool, arg3: bool, arg4: str
    ) -> None: ...

class Study:
    def __getstate__(self) -> bytes: ...
    def __setstate__(self, arg0: bytes) -> None: ...
    def json(self) -> str: ...
    def summary(self) -> str: ...
    def write(self, arg0: os.PathLike[str] | str | bytes) -> None: ...

class Evaluator:
    def __init__(
        self,
        arg0: Problem,
        arg1: ModelSource,
        arg2: str,
        arg3: typing.SupportsInt | typing.SupportsIndex,
    ) -> None: ...
    def exact(
        self,
        arg0: collections.abc.Iterable[typing.Any],
        arg1: collections.abc.Sequence[str],
        arg2: collections.abc.Sequence[typing.SupportsFloat | typing.SupportsIndex | None],
    ) -> numpy.typing.NDArray[numpy.float64]: ...
    def exact_plan(self, arg0: Plan) -> numpy.typing.NDArray[numpy.float64]: ...
    def exact_together(
        self,
        arg0: collections.abc.Iterable[typing.Any],
        arg1: collections.abc.Sequence[str],
        arg2: collections.abc.Sequence[typing.SupportsFloat | typing.SupportsIndex | None],
    ) -> numpy.typing.NDArray[numpy.float64]: ...
    def guess(
        self, arg0: collections.abc.Iterable[typing.Any], arg1: collections.abc.Sequence[str]
    ) -> numpy.typing.NDArray[numpy.float64]: ...

def check(arg0: Problem, arg1: ModelSource, arg2: Plan | None) -> tuple[str, str]: ...
def days_of_array(
    arg0: Session,
    arg1: Problem,
    arg2: collections.abc.Sequence[str],
    arg3: typing.Annotated[numpy.typing.ArrayLike, numpy.float32],
) -> Days: ...
def days_of_table(
    arg0: Session, arg1: Problem, arg2: Table | os.PathLike[str] | str | bytes
) -> Days: ...
def evaluate(
    arg0: Session,
    arg1: Problem,
    arg2: ModelSource,
    arg3: collections.abc.Sequence[Plan],
    arg4: collections.abc.Sequence[tuple[str, str]],
) -> Result: ...
def fit(
    arg0: Session,
    arg1: Table | os.PathLike[str] | str | bytes,
    arg2: Problem | None,
    arg3: collections.abc.Sequence[tuple[str, str]],
) -> tuple[str, str]: ...
def forecast(
    arg0: Session,
    arg1: Problem,
    arg2: ModelSource,
    arg3: KeptPlan,
    arg4: Table | os.PathLike[str] | str | bytes | None,
    arg5: collections.abc.Sequence[tuple[str, str]],
) -> Result: ...
def keyword_groups() -> dict[str, list[tuple[str, str, list[str], bool, str]]]: ...
def outcomes(
    arg0: Result,
    arg1: typing.SupportsInt | typing.SupportsIndex,
    arg2: typing.SupportsInt | typing.SupportsIndex,
    arg3: typing.SupportsInt | typing.SupportsIndex,
) -> tuple[list[str], list[str], dict[str, numpy.ndarray]]: ...
def page_of(arg0: str) -> str: ...
def plan_of_pyvrp(arg0: Problem, arg1: typing.Any) -> KeptPlan: ...
def problem_of_pyvrp(
    arg0: Session,
    arg1: typing.Any,
    arg2: collections.abc.Sequence[tuple[str, str]],
    arg3: tuple[
        Table,
        collections.abc.Mapping[str, tuple[Table | Array | os.PathLike[str] | str | bytes, str]],
    ]
    | None,
) -> Problem: ...
def problem_of_tables(
    arg0: Session,
    arg1: str,
    arg2: Table | os.PathLike[str] | str | bytes,
    arg3: Table | os.PathLike[str] | str | bytes,
    arg4: tuple[Table | Array | os.PathLike[str] | str | bytes, str] | None,
    arg5: tuple[Table | Array | os.PathLike[str] | str | bytes, str] | None,
    arg6: collections.abc.Sequence[tuple[str, str]],
    arg7: tuple[
        Table,
        collections.abc.Mapping[str, tuple[Table | Array | os.PathLike[str] | str | bytes, str]],
    ]
    | None,
) -> Problem: ...
def read_bytes(arg0: os.PathLike[str] | str | bytes) -> bytes: ...
def read_plan(
    arg0: Session, arg1: Problem, arg2: Table | os.PathLike[str] | str | bytes, arg3: bool
) -> KeptPlan: ...
def read_problem(
    arg0: Session,
    arg1: os.PathLike[str] | str | bytes,
    arg2: collections.abc.Sequence[tuple[str, str]],
    arg3: tuple[
        Table,
        collections.abc.Mapping[str, tuple[Table | Array | os.PathLike[str] | str | bytes, str]],
    ]
    | None,
    arg4: collections.abc.Sequence[os.PathLike[str] | str | bytes],
) -> Problem: ...
def read_result(arg0: Session, arg1: os.PathLike[str] | str | bytes) -> str: ...
def solve(
    arg0: Session,
    arg1: Problem,
    arg2: ModelSource,
    arg3: Plan | None,
    arg4: KeptPlan | None,
    arg5: Table | os.PathLike[str] | str | bytes | None,
    arg6: collections.abc.Sequence[tuple[str, str]],
) -> Result: ...
def study_file(
    arg0: Session,
    arg1: os.PathLike[str] | str | bytes,
    arg2: collections.abc.Sequence[os.PathLike[str] | str | bytes],
    arg3: collections.abc.Sequence[tuple[str, str]],
) -> Study: ...
def study_problem(
    arg0: Session,
    arg1: str,
    arg2: Problem,
    arg3: ModelSource,
    arg4: collections.abc.Sequence[Plan],
    arg5: collections.abc.Sequence[tuple[str, str]],
) -> Study: ...
def unknown_keyword(arg0: str, arg1: collections.abc.Sequence[str]) -> str: ...
def version() -> str: ...
def write_document(arg0: str, arg1: os.PathLike[str] | str | bytes) -> None: ...
def write_fit(
    arg0: str, arg1: str, arg2: str | None, arg3: os.PathLike[str] | str | bytes
) -> None: ...
