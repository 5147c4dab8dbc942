"""Problems, from files, tables or PyVRP."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, Protocol, Self, TypeAlias, Unpack

from routesim import _core
from routesim._flags import PathLike, Reading, TimeUnit
from routesim._keywords import Progress, ReadKeywords, among, as_flags, require_known
from routesim._running import run
from routesim._tables import MatrixLike, TableLike, is_path, matrix_of, table_of
from routesim._traffic import traffic_of


class PyVrpData(Protocol):
    """A pyvrp.ProblemData."""

    def duration_matrices(self) -> Any:
        """Its travel times."""


class Problem:
    """Stops, a fleet, and the travel between the stops. Checked once, then read-only.

    `stops` and `fleet` are data frames, dicts of columns, lists of dicts or paths, with the
    headings that a spreadsheet would have. `durations` and `distances` are square arrays in the
    order of the stops, frames labelled with their ids, tables with a row for each trip, or paths;
    NaN or infinity is an impossible trip. Without `durations`, travel is as `speed` or `osrm` say.
    `traffic` is a table too, and a cell of its column `durations` may hold such a matrix.
    """

    _native: _core.Problem

    def __init__(
        self,
        stops: TableLike,
        fleet: TableLike,
        durations: MatrixLike | None = None,
        distances: MatrixLike | None = None,
        *,
        name: str = "problem",
        duration_unit: TimeUnit | None = None,
        distance_unit: Literal["m", "km", "mi"] | None = None,
        **keywords: Unpack[ReadKeywords],
    ) -> None:
        require_known(keywords, ReadKeywords, "durations", "distances", "name")
        tables = table_of("stops", stops, "id"), table_of("fleet", fleet, "type")
        times = matrix_of("durations", durations, duration_unit)
        lengths = matrix_of("distances", distances, distance_unit)
        traffic = traffic_of(keywords.get("traffic"), duration_unit)
        flags = _reading_flags(keywords)
        self._native = run(
            lambda session: _core.problem_of_tables(
                session, name, *tables, times, lengths, flags, traffic
            ),
            **among(keywords, Progress),
        )

    @classmethod
    def _of(cls, native: _core.Problem) -> Self:
        problem = cls.__new__(cls)
        problem._native = native
        return problem

    @property
    def stops(self) -> list[str]:
        """The ids of the stops, depots included."""
        return self._native.stop_ids()

    @property
    def vehicle_types(self) -> list[str]:
        """The names of the vehicle types."""
        return self._native.vehicle_types()

    @property
    def time_unit(self) -> str | None:
        """The unit of every time in its results, where that is known."""
        return self._native.time_unit()

    def __repr__(self) -> str:
        customers, vehicles = self._native.counts()
        return f"<Problem {self._native.name()!r}: customers={customers}, vehicles={vehicles}>"


ProblemLike: TypeAlias = Problem | PathLike | PyVrpData


def read(source: PathLike | PyVrpData, **keywords: Unpack[ReadKeywords]) -> Problem:
    """Read a folder of spreadsheets, a workbook, a problem.toml, a VRPLIB, Solomon or VROOM file,
    or a pyvrp.ProblemData.
    """
    require_known(keywords, ReadKeywords)
    return Problem._of(run(reader_of(source, keywords), **among(keywords, Progress)))


def is_of_pyvrp(value: object) -> bool:
    """Whether it is one of PyVRP's objects, without importing PyVRP."""
    return type(value).__module__.partition(".")[0] == "pyvrp"


def _reading_flags(keywords: Mapping[str, object]) -> list[tuple[str, str]]:
    """Traffic is among them only as a path."""
    plain = {k: v for k, v in keywords.items() if k != "traffic" or is_path(v)}
    return as_flags(plain, Reading)


def reader_of(
    given: Any, keywords: Mapping[str, object], solutions: Sequence[object] = ()
) -> Callable[[_core.Session], _core.Problem]:
    """What gives the library's problem. A VROOM solution's steps may supply its travel times."""
    flags = _reading_flags(keywords)
    traffic = traffic_of(keywords.get("traffic"))
    if isinstance(given, Problem):
        if flags or traffic:
            name = flags[0][0] if flags else "traffic"
            raise _core.InputError(
                f"`{name}` says how to read a problem, and this one is read already; give "
                "it to read() or Problem()"
            )
        return lambda _: given._native
    if is_path(given):
        paths = [Path(str(plan)) for plan in solutions if is_path(plan)]
        return lambda session: _core.read_problem(session, Path(given), flags, traffic, paths)
    if is_of_pyvrp(given) and hasattr(given, "duration_matrices"):
        return lambda session: _core.problem_of_pyvrp(session, given, flags, traffic)
    raise _core.InputError(
        f"this {type(given).__name__} is no problem; give a Problem, a path or a pyvrp.ProblemData"
    )
