"""Results drawn with matplotlib."""

import math
from typing import TYPE_CHECKING, Any

from routesim import _core, records
from routesim._optional import axes_or_new

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NAMED_ROUTES = 20
_DASHES = ("-", "--", ":")


def draw_map(problem: records.Problem, plan: records.Plan, ax: "Axes | None") -> "Axes":
    """Each route in a colour of its own, with its chance in the legend."""
    places = {s.id: (s.x, s.y) for s in problem.stops if s.x is not None and s.y is not None}
    if len(places) < len(problem.stops):
        raise _core.InputError("a map needs every stop's x and y, or lat and lon")
    ax = axes_or_new(ax, 5.4)
    fleet = {vehicle.type: vehicle for vehicle in problem.fleet}
    for i, route in enumerate(plan.routes):
        calls = list(route.stops)
        for pause in reversed(route.pauses or []):
            if pause.depot:
                calls.insert(pause.before, pause.depot)
        ends = fleet[route.vehicle_type]
        x, y = zip(*(places[stop] for stop in (ends.start, *calls, ends.end) if stop), strict=True)
        label = f"{i + 1}: {_percent(route.on_time)}"
        colour = f"C{i % 10}"
        way = zip(*route.streets, strict=True) if route.streets else (x, y)
        ax.plot(*way, _DASHES[i // 10 % 3], color=colour, linewidth=1.2, label=label)
        ax.plot(x, y, "o", color=colour, markersize=3)
    depots = [stop.id for stop in problem.stops if stop.is_depot]
    for stops, style, label in ((depots, "ks", "depot"), (plan.unserved, "kx", "not served")):
        if stops:
            ax.plot(*zip(*(places[stop] for stop in stops), strict=True), style, label=label)
    if problem.geographic:
        middle = sum(y for _, y in places.values()) / len(places)
        ax.set(xlabel="longitude", ylabel="latitude", aspect=1 / math.cos(math.radians(middle)))
    else:
        ax.set(xlabel="x", ylabel="y", aspect=1)
    if len(plan.routes) <= _MOST_NAMED_ROUTES:
        ax.legend(title="route: on time", loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    ax.set_title(f"Plan {plan.rank}: every route on time on {_percent(plan.on_time)} of days")
    return ax


def draw_durations(problem: records.Problem, plan: records.Plan, ax: "Axes | None") -> "Axes":
    """Each route's duration, with its spread where days were simulated, against its limit."""
    ax = axes_or_new(ax, 1.8 + 0.3 * len(plan.routes))
    rows = range(1, len(plan.routes) + 1)
    if spreads := [route.duration.quantiles for route in plan.routes if route.duration.quantiles]:
        p5, p95, p99 = zip(*((q.p5, q.p95, q.p99) for q in spreads), strict=True)
        ax.hlines(rows, p5, p95, linewidth=8, alpha=0.5, label="5% to 95% of days")
        ax.hlines(rows, p95, p99, linewidth=1.5, label="to 99%")
    ax.plot([route.duration.mean for route in plan.routes], rows, "ko", markersize=4, label="mean")
    limits = [math.nan if route.limit is None else route.limit for route in plan.routes]
    if not all(map(math.isnan, limits)):
        ax.plot(limits, rows, "|C3", markersize=14, markeredgewidth=2, label="limit")
    labels = [f"{i}: {_percent(route.on_time)}" for i, route in zip(rows, plan.routes, strict=True)]
    ax.set_yticks(rows, labels)
    unit = f" ({problem.time_unit})" if problem.time_unit else ""
    ax.set(xlabel=f"duration{unit}", ylabel="route: on time", ylim=(len(rows) + 0.6, 0.4))
    ax.legend(ncols=4, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
    return ax


def draw_frontier(plans: list[records.Plan], target: float | None, ax: "Axes | None") -> "Axes":
    """Each plan's cost against its chance, with a mark for each number of vehicles."""
    ax = axes_or_new(ax)
    points = [(100 * _chance(plan.on_time), plan.cost.mean, len(plan.routes)) for plan in plans]
    unbeaten = sorted(p for p in points if not any(o[0] > p[0] and o[1] < p[1] for o in points))
    ax.step([p[0] for p in unbeaten], [p[1] for p in unbeaten], color="0.7", linewidth=1)
    for count in sorted({vehicles for _, _, vehicles in points}):
        x, y, _ = zip(*(point for point in points if point[2] == count), strict=True)
        ax.plot(x, y, "o", label=f"{count} vehicle{'s' * (count != 1)}")
    if target:
        ax.axvline(100 * target, color="k", linestyle=":", label="target")
    ax.set(xlabel="days on which every route is on time (%)", ylabel="expected cost")
    ax.legend(frameon=False)
    return ax


def draw_study(
    rows: list[dict[str, Any]], axes: list[str], figure: str, x: str | None, ax: "Axes | None"
) -> "Axes":
    """A figure against one swept key."""
    figures = [name for name in rows[0] if name not in (*axes, "scenario", "plan", "error")]
    along = x or (axes[-1] if axes else "scenario")
    for name, value, known in (("figure", figure, figures), ("x", along, [*axes, "scenario"])):
        if value not in known:
            raise _core.InputError(f'`{name}` is "{value}"; it must be one of {", ".join(known)}')
    lines: dict[str, list[dict[str, Any]]] = {}
    for row in rows:
        others = (f"{name} {row[name]}" for name in axes if name != along)
        lines.setdefault(", ".join((row["plan"], *others)), []).append(row)
    ax = axes_or_new(ax)
    for line in lines.values():
        values = [math.nan if row[figure] is None else row[figure] for row in line]
        ax.plot([row[along] for row in line], values, "o-")
    ax.set(xlabel=along, ylabel=figure)
    names = [name.replace("$", r"\$") for name in lines]  # or matplotlib would set them as maths
    ax.legend(ax.lines[-len(names) :], names, frameon=False)
    return ax


def _chance(chance: records.Chance) -> float:
    return chance.probability if chance.exact is None else chance.exact


def _percent(chance: records.Chance) -> str:
    value = _chance(chance)
    if 0.999 < value < 1 or 0 < value < 0.001:
        return ">99.9%" if value > 0.5 else "<0.1%"
    return f"{value:.1%}"
