// A route as its driver is told it: on the page for the chosen route, and in print for all.
import { html, note } from "./dom.js";
import { brief, clock, counted, lengthOfTime, percent, windowsInWords } from "./format.js";
import { itineraryOf } from "./itinerary.js";
import { daysText } from "./risk.js";
import { table } from "./table.js";

export const vehicleOf = (problem, route) =>
  problem.fleet.find(({ type }) => type === route.vehicle_type) ?? {};

export const crewOf = (problem, route) =>
  [route.vehicle_type, route.driver ?? vehicleOf(problem, route).driver].filter(Boolean).join(", ");

const sum = (a, b) => (a && b ? a.map((amount, i) => amount + b[i]) : (a ?? b));

function rowsOf(problem, route, stopsById) {
  const vehicle = vehicleOf(problem, route);
  const pickups = new Map(
    route.stops.map((id) => stopsById.get(id)).map((stop) => [stop.pickup_from, stop.shipped]),
  );
  const rows = itineraryOf(route).map(({ name, pause, index }) => {
    if (pause)
      return {
        ...pause,
        name: `${name}, ${lengthOfTime(pause.duration, problem.time_unit)}`,
        arrival: pause.start - (pause.depot ? pause.waiting : 0),
        waiting: pause.depot && pause.waiting,
      };
    const stop = stopsById.get(name);
    return {
      arrival: route.arrivals?.[index],
      ...route.visits?.[index],
      number: index + 1,
      name,
      details: stop.details,
      windows: stop.windows ?? stop.ignored_windows,
      due: stop.due,
      delivered: sum(stop.demand, stop.shipped),
      collected: sum(stop.pickup, pickups.get(name)),
    };
  });
  return [
    vehicle.start && { name: `leave ${vehicle.start}`, arrival: route.departure },
    ...rows,
    vehicle.end && {
      name: `back at ${vehicle.end}, on average`,
      arrival: route.departure + route.duration.mean,
    },
  ].filter(Boolean);
}

export function sheetTable(problem, route, stopsById) {
  const unit = problem.time_unit;
  const rows = rowsOf(problem, route, stopsById);
  const headings = [...new Set(rows.flatMap((row) => Object.keys(row.details ?? {})))];
  const load = (title, key) => ({
    title,
    value: (row) => row[key]?.[0],
    text: (_, row) => row[key].map(brief).join(" / "),
  });
  const span = (title, windowsOf) => ({
    title,
    value: (row) => windowsOf(row)?.[0][0],
    text: (_, row) => windowsInWords(windowsOf(row), unit),
  });
  return table(
    [
      { title: "Order", value: (row) => row.number },
      { title: "Stop", words: true, value: (row) => row.name },
      ...headings.map((title) => ({
        title,
        words: true,
        value: ({ details = {} }) => (Object.hasOwn(details, title) ? details[title] : ""),
      })),
      load("Deliver", "delivered"),
      load("Collect", "collected"),
      span("Window", (row) => row.windows),
      { title: "Due", value: (row) => row.due, text: (time) => clock(time, unit) },
      { title: "Time", value: (row) => row.arrival, text: (time) => clock(time, unit) },
      {
        title: "Wait",
        value: (row) => row.waiting || null,
        text: (time) => lengthOfTime(time, unit),
      },
      {
        title: "Promise",
        value: (row) => (row.promisable === false ? Infinity : row.promise?.[0]),
        text: (_, row) => (row.promise ? windowsInWords([row.promise], unit) : "none"),
      },
      {
        title: "Chance late",
        value: (row) => row.late?.probability,
        text: (late) => percent(late, 1),
      },
    ],
    rows,
  );
}

export const sheetNote = (route) =>
  note(
    "Times are for a day when every stop takes its mean.",
    route.visits?.some((visit) => visit.promise) &&
      " Work begins within the promised window on at least 9 days in 10.",
    route.visits?.some((visit) => visit.promisable === false) &&
      " “None” marks a stop where no window would hold.",
  );

/** Each starts a new sheet of paper. */
export const printedSheets = (problem, plan, stopsById) =>
  plan.routes.map((route, index) =>
    html(
      "section",
      { class: "sheet" },
      html("h2", {}, `Route ${index + 1}: ${crewOf(problem, route)}`),
      html(
        "p",
        {},
        `${problem.name}: ${counted(route.stops.length, "stop")}; on time on ${daysText(route)}${plan.on_time.with_windows === undefined ? "" : ", but the windows are ignored"}.`,
      ),
      sheetTable(problem, route, stopsById),
      sheetNote(route),
    ),
  );
