// The page for `solve` and `evaluate`.
import { answer } from "./answer.js";
import { changesSection } from "./changes.js";
import { limitsAdvice } from "./conclusion.js";
import { choice, html, mark, note, responsive, section } from "./dom.js";
import {
  amount,
  brief,
  clock,
  countDaysFrom,
  counted,
  labelOf,
  lengthOfTime,
  lengthOfTimeUp,
  percent,
  withLoadUnits,
} from "./format.js";
import { leversSection } from "./levers.js";
import { isPlaced, mapSection } from "./map.js";
import { plansSection } from "./plans.js";
import { daySection, progressAnswer } from "./progress.js";
import { chanceOf, chanceText, daysText } from "./risk.js";
import {
  crewOf,
  printedSheets,
  sheetColumns,
  sheetControls,
  sheetNote,
  sheetTable,
} from "./sheet.js";
import { sturdinessSection } from "./sturdiness.js";
import { table } from "./table.js";
import { arrivalChart, durationChart } from "./timelines.js";
import { trafficLegend } from "./traffic.js";

const CAUSES = {
  shared_factors: "shared factors",
  traffic: "slower hours",
  late_start: "a late start",
};

const riskiestRoute = (plan) =>
  plan.routes.reduce(
    (best, route, i) => (route.risk_share > plan.routes[best].risk_share ? i : best),
    0,
  );

function routeDetail(problem, route, index, stopsById, columns) {
  const unit = problem.time_unit;
  const time = (value) => lengthOfTime(value, unit);
  const limit = route.limit === null ? "" : ` of its ${time(route.limit)}`;
  const others = Object.entries(route.other_causes ?? {});
  const culprits = [
    ...(route.visits ?? []).map((visit) => [
      `at ${labelOf(stopsById.get(visit.stop))}`,
      visit.risk_share,
    ]),
    ...others.map(([cause, share]) => [`to ${CAUSES[cause] ?? cause}`, share]),
  ]
    .filter(([, share]) => share >= 0.1)
    .sort((a, b) => b[1] - a[1])
    .slice(0, 3);
  const windows = route.visits?.some((visit) => visit.late)
    ? " Grey is the customer's window, a dotted line is waiting, and the colour is the chance of being late."
    : "";
  return [
    html("h2", {}, `Route ${index + 1}: ${crewOf(problem, route)}, on time on ${daysText(route)}`),
    html(
      "p",
      {},
      `${counted(route.stops.length, "stop")}; it takes ${time(route.duration.mean)}${limit} on average.`,
      culprits.length > 0 &&
        ` On late days, most time is lost ${culprits.map(([cause, share]) => `${cause} (${percent(share, 0)})`).join(", ")}.`,
    ),
    route.visits && [
      note(`A bar holds the arrival on 9 days in 10; its mark is the median.${windows}`),
      html(
        "div",
        { class: "scroll" },
        responsive((width) => arrivalChart(width, route, stopsById, unit, problem.traffic)),
      ),
      problem.traffic && trafficLegend(route, unit),
    ],
    sheetTable(problem, route, stopsById, columns),
    sheetNote(route),
  ]
    .flat()
    .filter(Boolean);
}

function routeTable(problem, plan, stopsById, showsLimitNeeded, chooseRoute) {
  const unit = problem.time_unit;
  const hasWindows = problem.stops.some((stop) => stop.windows);
  const time = (title, value) => ({ title, value, text: (x) => lengthOfTime(x, unit) });
  const columns = [
    { title: "Route", value: (_, index) => index + 1 },
    { title: "Vehicle", words: true, value: (route) => route.vehicle_type },
    { title: "Driver", words: true, value: (route) => route.driver },
    { title: "Stops", value: (route) => route.stops.length },
    {
      title: withLoadUnits("Load", problem),
      value: (route) => route.load[0],
      text: (_, route) => route.load.map(brief).join(" / "),
    },
    {
      title: "Leaves",
      value: (route) => (hasWindows || route.departure > 0 ? route.departure : null),
      text: (x) => clock(x, unit),
    },
    time("Travel", (route) => route.travel),
    time("Of it, traffic", (route) => route.traffic_delay || null),
    time("Service", (route) => route.service),
    time("Waiting", (route) => route.waiting || null),
    time(
      "Breaks",
      (route) =>
        route.pauses?.reduce((sum, pause) => sum + (pause.depot ? 0 : pause.duration), 0) || null,
    ),
    time("Limit", (route) => route.limit),
    {
      title: "Slack",
      words: hasWindows,
      value: (route) => (route.binding_window ?? route.binding_break ?? route).slack,
      text: (slack, { binding_window: window, binding_break: rest }) =>
        lengthOfTime(slack, unit) +
        (window ? ` at ${labelOf(stopsById.get(window.stop))}` : rest ? " at the break" : ""),
    },
    {
      title: "Limit needed",
      value: (route) => (showsLimitNeeded && route.limit !== null ? route.limit_needed : null),
      text: (limit) => lengthOfTimeUp(limit, unit),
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
      text: (cost) => (problem.currency ?? "") + amount(cost, plan.cost.mean),
    },
  ];
  return table(columns, plan.routes, (index) => choice("route", index, chooseRoute));
}

const durationsSection = (plan, unit, hasWindows, chooseRoute, afterDrawing) =>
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
      responsive((width) => durationChart(width, plan, unit, chooseRoute), afterDrawing),
    ),
  );

/** Filled only when it is needed, as a large plan's tables would slow the page. */
function forPrinting(children) {
  const box = html("div", { class: "on-paper" });
  const fill = () => box.replaceChildren(...children());
  addEventListener("beforeprint", fill);
  matchMedia("print").addEventListener("change", fill);
  return box;
}

export function resultPage(data) {
  const { problem } = data;
  const unit = problem.time_unit;
  countDaysFrom(problem.first_midnight);
  const stopsById = new Map(problem.stops.map((stop) => [stop.id, stop]));
  const plans = [...data.plans, data.fewer_vehicles_plan, data.mean_time_plan].filter(Boolean);
  const hasWindows = problem.stops.some((stop) => stop.windows);
  const columns = data.sheet_columns ?? [...new Set(sheetColumns(problem).map(({ key }) => key))];
  const chosen = { plan: 0, route: 0, map: null, columns };
  const top = html("section", { id: "answer", "aria-live": "polite" });
  const detail = html("section", { id: "route", class: "on-screen" });
  const [upper, lower] = [html("div"), html("div")];

  const highlight = () => {
    mark("plan", chosen.plan);
    mark("route", chosen.route);
  };
  const chooseRoute = (index) => {
    chosen.route = index;
    detail.replaceChildren(
      ...routeDetail(problem, plans[chosen.plan].routes[index], index, stopsById, chosen.columns),
    );
    chosen.map?.showRoute(index);
    highlight();
  };
  const choosePlan = (index) => {
    const plan = plans[index];
    chosen.plan = index;
    top.replaceChildren(...(data.progress ? progressAnswer : answer)(data, plan).filter(Boolean));
    upper.hidden = lower.hidden = plan.routes.length === 0;
    if (plan.routes.length === 0) return highlight();
    const advice = limitsAdvice(data, plan);
    if (problem.stops.filter(isPlaced).length > 1)
      chosen.map = mapSection({ problem, stopsById, plan, chooseRoute }, highlight);
    upper.replaceChildren(
      daySection(data, plan, chooseRoute, highlight),
      chosen.map?.element ?? "",
      detail,
      durationsSection(plan, unit, hasWindows, chooseRoute, highlight),
    );
    lower.replaceChildren(
      sturdinessSection(data, plan),
      leversSection(data, plan),
      section(
        "routes",
        "All routes",
        note("Times are means. ", advice),
        routeTable(problem, plan, stopsById, Boolean(advice), chooseRoute),
      ),
    );
    chooseRoute(riskiestRoute(plan));
  };

  document.title = `${problem.name}: routesim report`;
  return {
    sections: [
      top,
      changesSection(data),
      upper,
      plans.length > 1 && plansSection(data, plans, choosePlan, highlight),
      lower,
      sheetControls(problem, columns, (keys) => {
        chosen.columns = keys;
        if (plans[chosen.plan].routes.length > 0) chooseRoute(chosen.route);
      }),
    ],
    appendix: forPrinting(() =>
      printedSheets(problem, plans[chosen.plan], stopsById, chosen.columns),
    ),
    start: () => choosePlan(0),
  };
}
