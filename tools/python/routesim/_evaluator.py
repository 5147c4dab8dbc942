"""Scores for a search of one's own."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias, Unpack

import numpy as np
from numpy.typing import NDArray

from routesim import _core
from routesim._days import DaysLike
from routesim._documents import Fit
from routesim._flags import PathLike
from routesim._keywords import CheckKeywords, Progress, among, require_known
from routesim._model import Model
from routesim._plans import PlanLike, is_list_of_routes, plan_reader
from routesim._problem import ProblemLike, reader_of
from routesim._running import run
from routesim._services import ServiceLike

Route: TypeAlias = Iterable[str | int]
VehicleTypes: TypeAlias = str | Sequence[str] | None
Departures: TypeAlias = float | Sequence[float | None] | None


class Score(NamedTuple):
    """A route's or a plan's figures. A guess has no `late_customers` and states no error."""

    cost: float
    on_time: float
    late_customers: float
    on_time_error: float
    is_feasible: bool


class Scores(NamedTuple):
    """The same for many routes, with an entry for each."""

    cost: NDArray[np.float64]
    on_time: NDArray[np.float64]
    late_customers: NDArray[np.float64]
    on_time_error: NDArray[np.float64]
    is_feasible: NDArray[np.bool_]


class Evaluator:
    """Scores routes and plans of one problem, and remembers the exact scores of routes.

    A route is a list of its stops' ids. `vehicle_type` is a name, or one for each route; it is needed
    where the fleet has several. A route with no departure leaves as early as it may, or with
    departure="best" when routesim's search would have it leave. See `evaluate` for the rest.
    """

    def __init__(
        self,
        problem: ProblemLike,
        *,
        model: Fit | PathLike | None = None,
        service: ServiceLike | None = None,
        days: DaysLike | None = None,
        departure: Literal["planned", "best", "earliest"] = "planned",
        threads: int = 0,
        **keywords: Unpack[CheckKeywords],
    ) -> None:
        require_known(keywords, CheckKeywords, "model", "service", "days", "departure", "threads")
        read_problem = reader_of(problem, keywords)
        spread = Model.of(model, service, days, keywords)

        def work(session: _core.Session) -> tuple[_core.Problem, _core.Evaluator]:
            read = read_problem(session)
            return read, _core.Evaluator(read, spread.applied_to(session, read), departure, threads)

        self._problem, self._native = run(work, **among(keywords, Progress))
        self._fleet = self._problem.vehicle_types()

    def guess(self, route: Route, vehicle_type: str | None = None) -> Score:
        """The search's own quick estimate."""
        return _one(self._native.guess([route], self._types(vehicle_type)))

    def guess_many(self, routes: Iterable[Route], vehicle_type: VehicleTypes = None) -> Scores:
        """The same for a batch, on all threads."""
        return _many(self._native.guess(_plain(routes), self._types(vehicle_type)))

    def exact(
        self, route: Route, vehicle_type: str | None = None, departure: float | None = None
    ) -> Score:
        """The figures that `evaluate` gives with method="exact"."""
        return _one(self._native.exact([route], self._types(vehicle_type), [departure]))

    def exact_many(
        self,
        routes: Iterable[Route],
        vehicle_type: VehicleTypes = None,
        departure: Departures = None,
    ) -> Scores:
        """The same for a batch, on all threads."""
        types = self._types(vehicle_type)
        return _many(self._native.exact(_plain(routes), types, _listed(departure)))

    def exact_plan(
        self, plan: PlanLike, vehicle_type: VehicleTypes = None, departure: Departures = None
    ) -> Score:
        """A whole plan, with what its routes share. It takes only as long as its new routes do.

        The plan is a list of routes, or anything else that `evaluate` takes.
        """
        has_details = vehicle_type is not None or departure is not None
        if is_list_of_routes(plan) and (has_details or len(self._fleet) == 1):
            types = self._types(vehicle_type)
            return _one(self._native.exact_together(_plain(plan), types, _listed(departure)))
        if has_details:
            raise _core.InputError("`vehicle_type` and `departure` go with a list of routes")
        read_plan = plan_reader(plan, "plan")
        return _one(self._native.exact_plan(run(lambda session: read_plan(session, self._problem))))

    def _types(self, given: VehicleTypes) -> list[str]:
        if given is None and len(self._fleet) > 1:
            raise _core.InputError(f"give `vehicle_type`; the fleet has {', '.join(self._fleet)}")
        return self._fleet if given is None else [str(name) for name in _listed(given)]


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _plain(routes: Any) -> Any:
    """Python's own numbers are far quicker to go through than NumPy's."""
    return routes.tolist() if isinstance(routes, np.ndarray) else routes


def _one(rows: NDArray[np.float64]) -> Score:
    cost, on_time, late_customers, error, is_feasible = rows[0].tolist()
    return Score(cost, on_time, late_customers, error, bool(is_feasible))


def _many(rows: NDArray[np.float64]) -> Scores:
    cost, on_time, late_customers, error, is_feasible = rows.T
    return Scores(cost, on_time, late_customers, error, is_feasible > 0)
