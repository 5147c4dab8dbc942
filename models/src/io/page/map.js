// The routes on a map.
import { legend, picture, textWidth, trace } from "./chart.js";
import { choice, html, note, picker, responsive, section, svg } from "./dom.js";
import { shortened } from "./format.js";
import { tripsOf } from "./itinerary.js";
import { chanceText, RISK_LEGEND, riskClass } from "./risk.js";
import { vehicleOf } from "./sheet.js";
import { projection, scaleBar, steer } from "./viewport.js";

const ROUTE_COLOURS = 10;
const MANY_ROUTES = 40;

export const isPlaced = (stop) => typeof stop?.x === "number";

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

const dots = (points, size) =>
  svg("path", {
    class: "dots",
    "stroke-width": size,
    d: points.map((point) => `${trace([point])}h0`).join(""),
  });

/** Gives a point in view to the first label that asks for it. */
function labelPlaces(width, height) {
  const taken = [];
  return ([x, y], radius) => {
    const isFree =
      x > radius &&
      x < width - radius &&
      y > radius &&
      y < height - radius &&
      taken.every((other) => Math.hypot(other.x - x, other.y - y) >= other.radius + radius);
    if (isFree) taken.push({ x, y, radius });
    return isFree;
  };
}

function depotMark(stop, [x, y], width) {
  const name = shortened(stop.id, 20);
  const side =
    x + 10 + textWidth(name) < width ? { x: x + 10 } : { x: x - 10, "text-anchor": "end" };
  return [
    svg("rect", { class: "fill ink", x: x - 6, y: y - 6, width: 12, height: 12 }),
    svg("text", { class: "strong halo", y: y + 4, ...side }, name),
  ];
}

/** Beyond the stop that lies furthest from the depot and has room, in the colour of the risk. */
function routeLabel(route, index, points, origin, claim) {
  const away = ([x, y]) => Math.hypot(x - origin[0], y - origin[1]) || 1;
  const spot = points
    .toSorted((a, b) => away(b) - away(a))
    .map((point) => point.map((value, i) => value + (24 * (value - origin[i])) / away(point)))
    .find((point) => claim(point, 13));
  const text = `R${index + 1}`;
  const half = textWidth(text) / 2 + 4;
  return (
    spot &&
    svg(
      "g",
      { class: `badge ${riskClass(route)}` },
      svg("rect", { x: spot[0] - half, y: spot[1] - 9, width: 2 * half, height: 18, rx: 3 }),
      svg("text", { x: spot[0], y: spot[1] + 4 }, text),
    )
  );
}

const stopNumber = ([x, y], number) =>
  svg(
    "g",
    { class: "number" },
    svg("circle", { cx: x, cy: y, r: 8 }),
    svg("text", { x, y: y + 3.5 }, number),
  );

function routeLines(route, vehicle, pointsOf, place) {
  if (route.streets) return { rounds: [route.streets.map(place)], stems: [] };
  const trips = tripsOf(route, vehicle);
  return {
    rounds: trips.map(({ stops }) => pointsOf(stops)),
    stems: trips.flatMap(({ from, stops, to }) => [
      pointsOf([from, stops[0]]),
      pointsOf([stops.at(-1), to]),
    ]),
  };
}

function routeMap(width, { problem, stopsById, plan, chooseRoute }, view) {
  const at = (stop) => [stop.x, stop.y];
  const everywhere = [
    ...problem.stops.filter(isPlaced).map(at),
    ...plan.routes.flatMap((route) => route.streets ?? []),
  ];
  const { height, place, perPixel } = projection(everywhere, problem.geographic, width, view);
  const pointsOf = (ids) =>
    ids
      .map((id) => stopsById.get(id))
      .filter(isPlaced)
      .map((stop) => place(at(stop)));
  const claim = labelPlaces(width, height);
  const depots = problem.stops.filter((stop) => stop.is_depot && isPlaced(stop));
  for (const depot of depots) claim(place(at(depot)), 8);

  // The chosen route has the first claim to room, and the others are numbered only where few are in view.
  const order = [...plan.routes.keys()].sort((a, b) => (b === view.route) - (a === view.route));
  const numbersAll = problem.stops.length < (width / 8) * view.zoom ** 2;
  const numbers = new Map(
    order.map((index) => [
      index,
      (numbersAll || index === view.route) &&
        plan.routes[index].stops.flatMap((id, position) =>
          pointsOf([id])
            .filter((point) => claim(point, 7))
            .map((point) => stopNumber(point, position + 1)),
        ),
    ]),
  );
  const dotSize = problem.stops.length > 1500 * view.zoom ? 2 : 5;
  const routes = order.map((index) => {
    const route = plan.routes[index];
    const vehicle = vehicleOf(problem, route);
    const { rounds, stems } = routeLines(route, vehicle, pointsOf, place);
    const arrows = (lines) => lines.map((line) => arrowheads(line, 5)).join("");
    const label = `Route ${index + 1}, on time ${chanceText(route)}`;
    const colour = view.byRisk ? riskClass(route) : `route-${index % ROUTE_COLOURS}`;
    const points = pointsOf(route.stops);
    return svg(
      "g",
      { ...choice("route", index, chooseRoute, colour), role: "button", "aria-label": label },
      svg("title", {}, label),
      svg("path", { class: "reach", d: rounds.map(trace).join("") }),
      svg("path", { class: "line stem", d: stems.map(trace).join("") }),
      svg("path", { class: "line", d: rounds.map(trace).join("") }),
      svg("path", {
        class: "fill",
        d: arrows(plan.routes.length <= MANY_ROUTES ? [...rounds, ...stems] : rounds),
      }),
      dots(points, dotSize),
      numbers.get(index),
      (plan.routes.length <= 2 * MANY_ROUTES * view.zoom || index === view.route) &&
        routeLabel(
          route,
          index,
          points,
          pointsOf([vehicle.start])[0] ?? [width / 2, height / 2],
          claim,
        ),
    );
  });
  return picture(
    width,
    height,
    "Map of the routes",
    plan.routes.length > MANY_ROUTES ? "map crowded" : "map",
    svg("g", { class: "muted" }, dots(pointsOf(plan.unserved ?? []), dotSize + 2)),
    routes.reverse(),
    depots.map((stop) => depotMark(stop, place(at(stop)), width)),
    scaleBar(height, perPixel, problem.geographic),
  );
}

/** Returns the section, and a function that brings a route to the front. */
export function mapSection(subject, afterDrawing) {
  const view = { zoom: 1, x: 0, y: 0, route: 0, byRisk: false };
  const box = responsive((width) => routeMap(width, subject, view), afterDrawing);
  const redraw = () => {
    if (!box.firstChild) return;
    const hadFocus = box.contains(document.activeElement);
    box.replaceChildren(routeMap(box.clientWidth, subject, view));
    afterDrawing();
    if (hadFocus) box.querySelector(".chosen")?.focus({ preventScroll: true });
  };
  const set = (changes) => {
    Object.assign(view, changes);
    redraw();
  };
  const lines = subject.plan.routes.some((route) => route.streets)
    ? "Lines follow the streets."
    : "Lines are straight, and dotted to and from the depot.";
  const element = section(
    "map",
    "Routes",
    note(
      `Stops are numbered in driving order. ${lines} A route's label has the colour of its risk.`,
    ),
    html(
      "div",
      { class: "controls on-screen" },
      steer(box, view, redraw),
      picker("Colour lines by", ["route", "risk"], 0, (i) => set({ byRisk: i === 1 })),
      html(
        "span",
        { class: "soft" },
        "Choose a route here or in a list below. Double-click to zoom, and drag to move.",
      ),
    ),
    box,
    legend(RISK_LEGEND),
  );
  return { element, showRoute: (route) => route === view.route || set({ route }) };
}
