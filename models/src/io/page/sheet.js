// A route as its driver is told it: on the page for the chosen route, and in print for all.
import { html, note } from "./dom.js";
import { clock, counted, lengthOfTime, percent, windowsInWords, withLoadUnits } from "./format.js";
import { itineraryOf } from "./itinerary.js";
import { daysText } from "./risk.js";
import { table } from "./table.js";

export const vehicleOf = (problem, route) =>
  problem.fleet.find(({ type }) => type === route.vehicle_type) ?? {};

export const crewOf = (problem, route) =>
  [route.vehicle_type, route.driver ?? vehicleOf(problem, route).driver].filter(Boolean).join(", ");

const loadText = (amount) => String(Number(amount.toPrecision(10)));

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
        leaves: pause.start + pause.duration,
      };
    const stop = stopsById.get(name);
    return {
      arrival: route.arrivals?.[index],
      ...route.visits?.[index],
      leaves: route.departures?.[index],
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
    vehicle.start && { name: vehicle.start, leaves: route.departure },
    ...rows,
    vehicle.end && {
      name: `back at ${vehicle.end}, on average`,
      arrival: route.departure + route.duration.mean,
    },
  ].filter(Boolean);
}

/** Each has the `key` by which it is chosen. */
export function sheetColumns(problem) {
  const unit = problem.time_unit;
  const headings = new Set(problem.stops.flatMap((stop) => Object.keys(stop.details ?? {})));
  const load = (key, member) => ({
    key,
    title: withLoadUnits(key, problem),
    value: (row) => row[member]?.[0],
    text: (_, row) => row[member].map(loadText).join(" / "),
  });
  const time = (value) => clock(value, unit);
  return [
    { title: "Order", value: (row) => row.number },
    { title: "Stop", words: true, value: (row) => row.name },
    ...[...headings].map((title) => ({
      title,
      words: true,
      value: ({ details = {} }) => (Object.hasOwn(details, title) ? details[title] : ""),
    })),
    load("Deliver", "delivered"),
    load("Collect", "collected"),
    {
      title: "Window",
      value: (row) => row.windows?.[0][0],
      text: (_, row) => windowsInWords(row.windows, unit),
    },
    { key: "Window", title: "Due", value: (row) => row.due, text: time },
    { title: "Arrive", value: (row) => row.arrival, text: time },
    {
      title: "Wait",
      value: (row) => row.waiting || null,
      text: (waiting) => lengthOfTime(waiting, unit),
    },
    { title: "Leave", value: (row) => row.leaves, text: time },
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
  ].map((column) => ({ key: column.title, ...column }));
}

/** `keys` are the chosen columns, in their order. */
export function sheetTable(problem, route, stopsById, keys) {
  const columns = sheetColumns(problem);
  const chosen = keys.flatMap((key) => columns.filter((column) => column.key === key));
  return table(chosen, rowsOf(problem, route, stopsById));
}

export const sheetNote = (route) =>
  note(
    "Times are for a day when every stop takes its mean.",
    route.visits?.some((visit) => visit.promise) &&
      " Work begins within the promised window on at least 9 days in 10.",
    route.visits?.some((visit) => visit.promisable === false) &&
      " “None” marks a stop where no window would hold.",
  );

function totals(problem, rows) {
  const total = (verb, member) => {
    const amounts = rows.reduce((all, row) => sum(all, row[member]), undefined) ?? [];
    const parts = amounts.map((amount, i) =>
      `${loadText(amount)} ${problem.load_units?.[i] ?? ""}`.trim(),
    );
    return amounts.some(Boolean) ? ` To ${verb} in all: ${parts.join(" / ")}.` : "";
  };
  return total("deliver", "delivered") + total("collect", "collected");
}

/** Each starts a new sheet of paper. A table's head is repeated on each page, so it names the driver. */
export const printedSheets = (problem, plan, stopsById, keys) =>
  plan.routes.map((route, index) => {
    const title = `Route ${index + 1}: ${crewOf(problem, route)}`;
    const stops = sheetTable(problem, route, stopsById, keys);
    const head = html(
      "th",
      { class: "words running-head", colspan: stops.querySelectorAll("th").length },
      `${title} · Date: ${problem.date ?? "______________"}`,
    );
    // A browser does not repeat a button on later pages.
    for (const button of stops.querySelectorAll("th button"))
      button.replaceWith(button.textContent);
    stops.querySelector("thead").prepend(html("tr", {}, head));
    return html(
      "section",
      { class: "sheet" },
      stops,
      html(
        "p",
        {},
        `${counted(route.stops.length, "stop")}.${totals(problem, rowsOf(problem, route, stopsById))}`,
        ` On time on ${daysText(route)}${plan.on_time.with_windows === undefined ? "" : ", but the windows are ignored"}.`,
      ),
      sheetNote(route),
    );
  });

/** A box to tick for each column, and a button that prints the sheets without the report. */
export function sheetControls(problem, keys, choose) {
  const all = [...new Set(sheetColumns(problem).map(({ key }) => key))];
  const toggle =
    (key) =>
    ({ target }) => {
      const others = keys.filter((other) => other !== key);
      keys = target.checked ? all.filter((one) => one === key || others.includes(one)) : others;
      choose(keys);
    };
  const printSheets = () => {
    document.body.classList.add("sheets-only");
    addEventListener("afterprint", () => document.body.classList.remove("sheets-only"), {
      once: true,
    });
    print();
  };
  return html(
    "section",
    { id: "sheets", class: "on-screen" },
    html("h2", {}, "The drivers' sheets"),
    html(
      "div",
      { class: "controls" },
      all.map((key) =>
        html(
          "label",
          {},
          html("input", { type: "checkbox", checked: keys.includes(key), change: toggle(key) }),
          ` ${key}`,
        ),
      ),
    ),
    html(
      "button",
      { type: "button", class: "key", click: printSheets },
      "Print a sheet for each route",
    ),
  );
}
