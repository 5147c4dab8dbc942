"""Plans in each form that a caller may have them in."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

from routesim import _core, records
from routesim._problem import is_of_pyvrp
from routesim._result import Result
from routesim._tables import TableLike, table_of


class PyVrpSolution(Protocol):
    """A pyvrp.Solution, or the result that holds one."""

    def is_feasible(self) -> bool:
        """Whether PyVRP finds no fault with it."""


PlanLike: TypeAlias = TableLike | Result | records.Plan | Sequence[Sequence[Any]] | PyVrpSolution
PlanReader: TypeAlias = Callable[[_core.Session, _core.Problem], _core.Plan]
KeptReader: TypeAlias = Callable[[_core.Session, _core.Problem], _core.KeptPlan]

_VISIT_KEYS = ["rank", "route", "vehicle_type", "route_departure", "order", "stop"]
_KEPT_KEYS = ("driver", "promise_from", "promise_to", "lock")
_ROUTE_KEYS = ("vehicle_type", "stops", "departure", "pauses", "driver", "visits", "pins")


def plan_reader(given: Any, name: str) -> PlanReader:
    """What gives the library's plan, once the problem is read. `name` is for messages."""
    read = kept_reader(given, name, keeps=False)
    return lambda session, problem: read(session, problem).plan()


def kept_reader(given: Any, name: str, *, keeps: bool = True) -> KeptReader:
    """The same with the plan's pins and promises, and with unknown stops taken as cancelled."""
    if is_of_pyvrp(given):
        solution = getattr(given, "best", given)
        return lambda _, problem: _core.plan_of_pyvrp(problem, solution)
    if isinstance(given, Result):
        given = given.plans[0]
    if isinstance(given, records.Plan):
        routes = [{k: r[k] for k in _ROUTE_KEYS if k in r} for r in given.to_dict()["routes"]]
        source: Any = _core.Table(name, json.dumps({"plans": [{"routes": routes}]}))
    elif is_list_of_routes(given):
        visits = [{"route": i, "stop": stop} for i, route in enumerate(given, 1) for stop in route]
        source = table_of(name, visits)
    elif {*_VISIT_KEYS, "arrival_p50"} <= set(getattr(given, "columns", ())):
        own = [key for key in _KEPT_KEYS if key in given.columns]
        source = table_of(name, given[_VISIT_KEYS + own])  # a result's other columns are figures
    else:
        source = table_of(name, given)
    return lambda session, problem: _core.read_plan(session, problem, source, keeps)


def is_list_of_routes(given: Any) -> bool:
    """Whether it lists routes that each list their stops."""
    return isinstance(given, list | tuple) and bool(given) and all(map(_is_route, given))


def _is_route(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | Mapping)
