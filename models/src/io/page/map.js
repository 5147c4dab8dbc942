// The routes on a map.
import { picture, textWidth, trace } from "./chart.js";
import { choice, svg } from "./dom.js";
import { extent, shortened } from "./format.js";
import { tripsOf } from "./itinerary.js";
import { chanceText, riskClass } from "./risk.js";

export const isPlaced = (stop) => typeof stop?.x === "number";

/** Fits all stops into the width with equal scales, north up. */
function projection(problem, width) {
  const placedStops = problem.stops.filter(isPlaced);
  const [west, east] = extent(placedStops.map((stop) => stop.x));
  const [south, north] = extent(placedStops.map((stop) => stop.y));
  const squeeze = problem.geographic ? Math.cos(((south + north) * Math.PI) / 360) : 1;
  const [across, up] = [(east - west) * squeeze || 1e-9, north - south || 1e-9];
  const margin = 18;
  const scale = Math.min((width - 2 * margin) / across, 480 / up);
  const height = Math.max(120, Math.ceil(up * scale) + 2 * margin);
  const place = (stop) => [
    width / 2 + (stop.x - (west + east) / 2) * squeeze * scale,
    height / 2 - (stop.y - (south + north) / 2) * scale,
  ];
  return { height, place };
}

/** An arrowhead half-way along each leg that has room for one. */
function arrowheads(points, size) {
  return points
    .slice(1)
    .map(([x2, y2], i) => {
      const [x1, y1] = points[i];
      const length = Math.hypot(x2 - x1, y2 - y1);
      if (length < 5 * size) return "";
      const [dx, dy] = [((x2 - x1) / length) * size, ((y2 - y1) / length) * size];
      const [x, y] = [(x1 + x2) / 2, (y1 + y2) / 2];
      return `${trace([
        [x + dx, y + dy],
        [x - dx - 0.8 * dy, y - dy + 0.8 * dx],
        [x - dx + 0.8 * dy, y - dy - 0.8 * dx],
      ])}Z`;
    })
    .join("");
}

export function routeMap(width, problem, stopsById, plan, chooseRoute) {
  const { height, place } = projection(problem, width);
  const pointsOf = (ids) =>
    ids
      .map((id) => stopsById.get(id))
      .filter(isPlaced)
      .map(place);
  const dots = (points, size) =>
    svg("path", {
      class: "dots",
      "stroke-width": size,
      d: points.map((point) => `${trace([point])}h0`).join(""),
    });
  const dotSize = problem.stops.length > 1500 ? 2 : 5;

  const routes = plan.routes.map((route, index) => {
    const vehicle = problem.fleet.find(({ type }) => type === route.vehicle_type) ?? {};
    const trips = tripsOf(route, vehicle);
    const rounds = trips.map(({ stops }) => pointsOf(stops));
    const stems = trips.flatMap(({ from, stops, to }) => [
      pointsOf([from, stops[0]]),
      pointsOf([stops.at(-1), to]),
    ]);
    const arrows = (lines) => lines.map((line) => arrowheads(line, 5)).join("");
    const label = `Route ${index + 1}, on time ${chanceText(route)}`;
    return svg(
      "g",
      {
        ...choice("route", index, chooseRoute, riskClass(plan, route)),
        role: "button",
        "aria-label": label,
      },
      svg("title", {}, label),
      svg("path", { class: "reach", d: rounds.map(trace).join("") }),
      svg("path", { class: "line stem", d: stems.map(trace).join("") }),
      svg("path", { class: "line", d: rounds.map(trace).join("") }),
      svg("path", { class: "fill", d: arrows(rounds) }),
      plan.routes.length <= 40 && svg("path", { class: "fill", d: arrows(stems) }),
      dots(rounds.flat(), dotSize),
    );
  });
  const depots = problem.stops
    .filter((stop) => stop.is_depot && isPlaced(stop))
    .map((stop) => {
      const [x, y] = place(stop);
      const name = shortened(stop.id, 20);
      const fitsRight = x + 10 + textWidth(name) < width;
      return [
        svg("rect", { class: "fill ink", x: x - 6, y: y - 6, width: 12, height: 12 }),
        svg(
          "text",
          {
            class: "strong halo",
            x: fitsRight ? x + 10 : x - 10,
            y: y + 4,
            "text-anchor": fitsRight ? "start" : "end",
          },
          name,
        ),
      ];
    });
  const unserved = svg("g", { class: "muted" }, dots(pointsOf(plan.unserved ?? []), dotSize + 2));
  return picture(
    width,
    height,
    "Map of the routes",
    plan.routes.length > 40 ? "map crowded" : "map",
    unserved,
    routes,
    depots,
  );
}
