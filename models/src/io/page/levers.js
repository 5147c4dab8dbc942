// What a plan would gain from each change to the problem.
import { html, note, section } from "./dom.js";
import { amount, counted, lengthOfTime } from "./format.js";
import { countsDrops, leadsWithDrops } from "./risk.js";
import { table } from "./table.js";

const MOST_SHOWN = 10;

const KINDS = {
  stops: "The stops' own times",
  route_factor: "Slow and quick routes",
  day_factor: "Slow and quick days at the stops",
  trips: "Trips that vary",
  travel_factor: "Slow and quick days on the roads",
  stop_incidents: "Incidents at stops",
  leg_incidents: "Incidents on trips",
  start_delay: "Late starts",
  recorded_driving: "Driving, as recorded",
};

/** With its 95% margin, where that would show. */
function changeText({ mean, low, high }, scale, decimals) {
  const least = 10 ** -decimals / 2;
  if (Math.abs(scale * mean) < least) return "0";
  const margin = (scale * (high - low)) / 2;
  const size = Math.abs(scale * mean).toFixed(decimals);
  return `${mean < 0 ? "−" : "+"}${size}${margin < least ? "" : ` ± ${margin.toFixed(decimals)}`}`;
}

function effectColumns(byDrops, title, effectOf) {
  const [key, scale, decimals] = byDrops ? ["late_customers", 1, 3] : ["on_time", 100, 2];
  const column = (name, figure, text) => ({
    title: name,
    value: (row) => effectOf(row)?.[figure].mean,
    text: (_, row) => text(effectOf(row)[figure]),
  });
  return [
    column(title, key, (change) => changeText(change, scale, decimals)),
    column("Cost", "cost", (change) => changeText(change, 1, 2)),
  ];
}

function stopTables(data, levers, byDrops, title, key) {
  const gain = ({ without_variance: effect }) =>
    byDrops ? -effect.late_customers.mean : effect.on_time.mean;
  const rows = [...levers[`${key}s`]].sort((a, b) => gain(b) - gain(a));
  const later = `Closed ${lengthOfTime(levers.widening, data.problem.time_unit)} later`;
  const columns = [
    { title, words: true, value: (row) => row[key] },
    ...effectColumns(byDrops, "Did not vary", (row) => row.without_variance),
    ...effectColumns(byDrops, "A fifth shorter", (row) => row.shorter),
    ...(countsDrops(data) ? effectColumns(byDrops, later, (row) => row.wider_window) : []),
  ];
  return [
    rows.length > 0 && table(columns, rows.slice(0, MOST_SHOWN)),
    rows.length > MOST_SHOWN &&
      html(
        "details",
        {},
        html("summary", {}, `All ${counted(rows.length, key)}`),
        table(columns, rows),
      ),
  ];
}

const fleetTable = (levers, plan, byDrops) => [
  note(
    `Planned again with another fleet. Two searches with one fleet differ by about ${amount(Math.SQRT2 * levers.search_noise, plan.cost.mean)}.`,
  ),
  table(
    [
      { title: "Vehicle", words: true, value: (row) => row.vehicle_type },
      {
        title: "Fleet",
        words: true,
        value: (row) => `${row.count}, one ${row.vehicles > 0 ? "more" : "fewer than used"}`,
      },
      ...effectColumns(byDrops, byDrops ? "Late drops" : "On time", (row) => row.effect),
      {
        title: "Outcome",
        words: true,
        value: (row) => (row.effect ? "" : "no plan was found that does as well"),
      },
    ],
    levers.fleet,
  ),
];

export function leversSection(data, plan) {
  const { levers } = plan;
  if (!levers) return "";
  const byDrops = leadsWithDrops(data);
  const figure = byDrops
    ? "the late drops of a day"
    : "the chance that every route is on time, in points";
  const method =
    levers.days === 0
      ? "They are exact."
      : `They are paired on ${counted(levers.days, "day")}; ± is a 95% margin.`;
  const parts = [
    stopTables(data, levers, byDrops, "Stop", "stop"),
    stopTables(data, levers, byDrops, "Group", "group"),
    levers.randomness.length > 0 &&
      table(
        [
          { title: "Randomness", words: true, value: (row) => KINDS[row.kind] ?? row.kind },
          ...effectColumns(byDrops, "Without it", (row) => row.without),
        ],
        levers.randomness,
      ),
    levers.fleet && fleetTable(levers, plan, byDrops),
  ];
  return section(
    "levers",
    "What each change would gain",
    note(
      `The figures are changes in ${figure}, and in the cost, with the routes left as they are. ${method}`,
    ),
    ...parts.flat().filter(Boolean),
  );
}
