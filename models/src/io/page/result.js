// The page for `solve` and `evaluate`.
import { answer } from "./answer.js";
import { legend } from "./chart.js";
import { limitsAdvice } from "./conclusion.js";
import { choice, html, mark, note, responsive, section } from "./dom.js";
import { amount, brief, clock, clockUp, counted, percent } from "./format.js";
import { itineraryOf } from "./itinerary.js";
import { isPlaced, routeMap } from "./map.js";
import { plansSection } from "./plans.js";
import { chanceOf, chanceText, riskLegend } from "./risk.js";
import { table } from "./table.js";
import { arrivalChart, durationChart } from "./timelines.js";

const riskiestRoute = (plan) =>
  plan.routes.reduce(
    (best, route, i) => (route.risk_share > plan.routes[best].risk_share ? i : best),
    0,
  );

function routeDetail(route, index, stopsById, unit) {
  const time = (value) => clock(value, unit);
  const limit = route.limit === null ? "" : ` of its ${time(route.limit)}`;
  const others = Object.entries(route.other_causes ?? {});
  const culprits = [
    ...(route.visits ?? []).map((visit) => [`at ${visit.stop}`, visit.risk_share]),
    ...others.map(([cause, share]) => [`to ${cause.replace("_", " ")}`, share]),
  ]
    .filter(([, share]) => share >= 0.1)
    .sort((a, b) => b[1] - a[1])
    .slice(0, 3);
  const windows = route.visits?.some((visit) => visit.late)
    ? " Grey is the customer's window."
    : "";
  return [
    html(
      "h2",
      {},
      `Route ${index + 1}: ${route.vehicle_type}, on time on ${chanceText(route)} of days`,
    ),
    html(
      "p",
      {},
      `${counted(route.stops.length, "stop")}; it takes ${time(route.duration.mean)}${limit} on average.`,
      culprits.length > 0 &&
        ` On late days, most time is lost ${culprits.map(([cause, share]) => `${cause} (${percent(share, 0)})`).join(", ")}.`,
    ),
    route.visits
      ? [
          note(`A bar holds the arrival on 9 days in 10; its mark is the median.${windows}`),
          html(
            "div",
            { class: "scroll" },
            responsive((width) => arrivalChart(width, route, stopsById, unit)),
          ),
        ]
      : html("p", {}, itineraryOf(route).map(({ name }) => name).join(" → ")),
  ].flat();
}

function routeTable(plan, unit, hasWindows, showsLimitNeeded, chooseRoute) {
  const time = (title, value) => ({ title, value, text: (x) => clock(x, unit) });
  const columns = [
    { title: "Route", value: (_, index) => index + 1 },
    { title: "Vehicle", words: true, value: (route) => route.vehicle_type },
    { title: "Stops", value: (route) => route.stops.length },
    {
      title: "Load",
      value: (route) => route.load[0],
      text: (_, route) => route.load.map(brief).join(" / "),
    },
    time("Leaves", (route) => (hasWindows ? route.departure : null)),
    time("Travel", (route) => route.travel),
    time("Service", (route) => route.service),
    time("Limit", (route) => route.limit),
    {
      title: "Slack",
      value: (route) => route.binding_window?.slack ?? route.slack,
      text: (slack, { binding_window: window }) =>
        clock(slack, unit) + (window ? ` at ${window.stop}` : ""),
    },
    {
      title: "Limit needed",
      value: (route) => (showsLimitNeeded && route.limit !== null ? route.limit_needed : null),
      text: (limit) => clockUp(limit, unit),
    },
    { title: "On time", value: chanceOf, text: (_, row) => chanceText(row) },
    {
      title: "Share of risk",
      value: (route) => route.risk_share,
      text: (share) => percent(share, 0),
    },
    {
      title: "Cost",
      value: (route) => route.cost.mean,
      text: (cost) => amount(cost, plan.cost.mean),
    },
  ];
  return table(columns, plan.routes, (index) => choice("route", index, chooseRoute));
}

export function resultPage(data) {
  const { problem } = data;
  const unit = problem.time_unit;
  const stopsById = new Map(problem.stops.map((stop) => [stop.id, stop]));
  const plans = data.mean_time_plan ? [...data.plans, data.mean_time_plan] : data.plans;
  const hasWindows = problem.stops.some((stop) => stop.windows);
  const chosen = { plan: 0, route: 0 };
  const top = html("section", { id: "answer", "aria-live": "polite" });
  const detail = html("section", { id: "route" });
  const [upper, lower] = [html("div"), html("div")];

  const highlight = () => {
    mark("plan", chosen.plan);
    mark("route", chosen.route);
  };
  const chooseRoute = (index) => {
    chosen.route = index;
    detail.replaceChildren(
      ...routeDetail(plans[chosen.plan].routes[index], index, stopsById, unit),
    );
    highlight();
  };
  const choosePlan = (index) => {
    const plan = plans[index];
    chosen.plan = index;
    top.replaceChildren(...answer(data, plan).filter(Boolean));
    upper.hidden = lower.hidden = plan.routes.length === 0;
    if (plan.routes.length === 0) return highlight();
    const advice = limitsAdvice(data, plan);
    const map =
      problem.stops.filter(isPlaced).length > 1 &&
      section(
        "map",
        "Routes",
        note("Choose a route here, or in any list below. Dotted lines lead to and from the depot."),
        responsive((width) => routeMap(width, problem, stopsById, plan, chooseRoute), highlight),
        legend(riskLegend(plan)),
      );
    upper.replaceChildren(
      html("div", { class: "pair" }, map, detail),
      section(
        "durations",
        "How long each route takes",
        note(
          plan.routes[0].duration.histogram?.bin_width
            ? "A hill shows how the duration varies from day to day. Days past the upright bar, the limit, are late."
            : "A dot is the mean duration; the upright bar is the limit.",
          hasWindows && " A route that misses a window is late too.",
        ),
        html(
          "div",
          { class: "scroll" },
          responsive((width) => durationChart(width, plan, unit, chooseRoute), highlight),
        ),
      ),
    );
    lower.replaceChildren(
      section(
        "routes",
        "All routes",
        note(`Times are means${unit ? ", in h:mm" : ""}. `, advice),
        routeTable(plan, unit, hasWindows, Boolean(advice), chooseRoute),
      ),
    );
    chooseRoute(riskiestRoute(plan));
  };

  document.title = `${problem.name}: routesim report`;
  const sections = [
    top,
    upper,
    plans.length > 1 && plansSection(data, plans, choosePlan, highlight),
    lower,
  ];
  return { sections, start: () => choosePlan(0) };
}
