"""The rows of a result's data frames."""

from collections.abc import Iterator
from typing import Any

from routesim import records

_LEVELS = ("p5", "p50", "p90", "p95", "p99")


def plan_rows(_: records.Problem, plan: records.Plan) -> Iterator[dict[str, Any]]:
    """One for the plan."""
    yield {
        "rank": plan.rank,
        "source": plan.source,
        "routes": len(plan.routes),
        "meets_target": plan.meets_target,
        "violations": len(plan.violations),
        "unserved": len(plan.unserved),
        **_with_interval("cost", plan.cost.mean, plan.cost),
        **_with_interval("on_time", plan.on_time.probability, plan.on_time),
        "duration": plan.duration.mean,
        "overtime": plan.overtime.mean,
        "late_customers": plan.late_customers.mean,
        "on_time_share": plan.on_time_share and plan.on_time_share.mean,
        "lateness_cost": plan.lateness_cost and plan.lateness_cost.mean,
    }


def route_rows(_: records.Problem, plan: records.Plan) -> Iterator[dict[str, Any]]:
    """One for each route."""
    for number, route in enumerate(plan.routes, 1):
        loads = enumerate(route.load, 1)
        yield {
            "rank": plan.rank,
            "route": number,
            "vehicle_type": route.vehicle_type,
            "stops": len(route.stops),
            "departure": route.departure,
            **{"load" if i == 1 else f"load_{i}": load for i, load in loads},
            "distance": route.distance,
            "travel": route.travel,
            "service": route.service,
            "waiting": route.waiting,
            "limit": route.limit,
            "slack": route.slack,
            "cost": route.cost.mean,
            "duration": route.duration.mean,
            **_quantiles("duration", route.duration.quantiles),
            "overtime": route.overtime.mean,
            **_with_interval("on_time", route.on_time.probability, route.on_time),
            "risk_share": route.risk_share,
        }


def visit_rows(problem: records.Problem, plan: records.Plan) -> Iterator[dict[str, Any]]:
    """One for each visit, break and reload. Most figures need a plan that is explained."""
    details = {stop.id: stop.details or {} for stop in problem.stops}
    for number, route in enumerate(plan.routes, 1):
        common = {"rank": plan.rank, "route": number, "vehicle_type": route.vehicle_type}
        for order, call in enumerate(_calls(route), 1):
            row = {**common, "route_departure": route.departure, "order": order, **call}
            own = details.get(call["stop"], {})
            yield row | {f"{k} of stop" if k in row else k: text for k, text in own.items()}


def _calls(route: records.Route) -> Iterator[dict[str, Any]]:
    for position in range(len(route.stops) + 1):
        for pause in (p for p in route.pauses or [] if p.before == position and not p.lapsed):
            yield {
                "stop": pause.depot or f"break {pause.break_}",
                "kind": "reload" if pause.depot else "break",
                **_figures(pause.start - (pause.waiting if pause.depot else 0), None),
            }
        if position < len(route.stops):
            visit = route.visits[position] if route.visits else None
            arrival = (
                route.arrivals[position] if route.arrivals else visit.arrival if visit else None
            )
            yield {"stop": route.stops[position], "kind": "visit", **_figures(arrival, visit)}
    for pause in (p for p in route.pauses or [] if p.lapsed):
        name = f"break {pause.break_} if still out"
        yield {"stop": name, "kind": "break", **_figures(pause.start, None)}


def _figures(arrival: float | None, visit: records.Visit | None) -> dict[str, Any]:
    promise = (visit.promise if visit else None) or (None, None)
    return {
        "arrival": arrival,
        "waiting": visit and visit.waiting,
        **_quantiles("arrival", visit.arrival_quantiles if visit else None),
        "late": visit and visit.late and visit.late.probability,
        "risk_share": visit and visit.risk_share,
        "promise_from": promise[0],
        "promise_to": promise[1],
    }


def _with_interval(
    name: str, value: float, figure: records.Estimate | records.Chance
) -> dict[str, float | None]:
    parts = {"": value, "_low": figure.low, "_high": figure.high, "_exact": figure.exact}
    return {name + suffix: part for suffix, part in parts.items()}


def _quantiles(name: str, quantiles: records.Quantiles | None) -> dict[str, float | None]:
    return {f"{name}_{level}": getattr(quantiles, level, None) for level in _LEVELS}
