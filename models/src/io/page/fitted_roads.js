// What a fit found of driving.
import { html, list, note, section } from "./dom.js";
import { brief, counted, grouped } from "./format.js";
import { table } from "./table.js";

const tripsColumn = { title: "Trips", value: (row) => row.trips, text: (count) => grouped(count) };

const estimateColumns = (title, key) => [
  { title, value: (row) => row[key].mean, text: (mean) => mean.toFixed(2) },
  {
    title: "95% interval",
    value: (row) => row[key].low,
    text: (low, row) => `${low.toFixed(2)} to ${row[key].high.toFixed(2)}`,
  },
];

/** A fit of an earlier release has neither hours nor lengths. */
export function roadsSection({ travel, time_unit: unit }) {
  const { periods = [], lengths = [] } = travel ?? {};
  if (periods.length < 2 && lengths.length === 0) return false;
  const from = { title: "From", value: (row) => row.hour, text: (hour) => `${hour}:00` };
  const planned = {
    title: unit ? `Planned (${unit})` : "Planned",
    value: (row) => row.shortest,
    text: (shortest, row) => `${brief(shortest)} to ${brief(row.longest)}`,
  };
  return section(
    "roads",
    "Driving",
    periods.length > 1 &&
      note("Trips take this many times what was planned, by the hour in which they start."),
    periods.length > 1 &&
      table([from, tripsColumn, ...estimateColumns("Factor", "factor")], periods),
    lengths.length > 0 &&
      note(
        "The spread is the standard deviation of a trip's log time, net of the hour and the day.",
      ),
    lengths.length > 0 &&
      table([planned, tripsColumn, ...estimateColumns("Spread", "log_deviation")], lengths),
  );
}

export const modelFileSection = (data) =>
  section(
    "model",
    "The model file",
    html("div", { class: "scroll" }, html("pre", {}, html("code", {}, data.model_file))),
  );

/** For a log that has no stops. */
export function legsPage(data) {
  document.title = `${data.source}: routesim fit`;
  const answer = html(
    "section",
    { id: "answer" },
    note(data.source),
    html("h1", {}, `Driving, from ${counted(data.travel.trips, "trip")}`),
    list([...data.sentences.map(({ text }) => text), ...data.warnings]),
  );
  return { sections: [answer, roadsSection(data), modelFileSection(data)], start: () => {} };
}
