// How a plan fares under what its model leaves out.
import { note, section } from "./dom.js";
import { brief, counted } from "./format.js";
import { chanceText, countsDrops, lateDropsText } from "./risk.js";
import { table } from "./table.js";

const SUPPOSITIONS = {
  driving: "driving varied",
  drivers: "drivers differed",
  longer: "stops took 5% longer",
  incidents: "incidents happened",
  late_start: "vehicles left late",
  all: "all of these were so",
};

const flagsOf = ({ name, options }) =>
  name === "all"
    ? ""
    : Object.entries(options)
        .map(([key, value]) => `--${key.replaceAll("_", "-")} ${brief(value).replaceAll(",", "")}`)
        .join(" ");

export function sturdinessSection(data, { sturdiness }) {
  if (!sturdiness) return "";
  const columns = [
    { title: "If", words: true, value: (row) => SUPPOSITIONS[row.name] ?? row.name },
    {
      title: "On time",
      value: (row) => row.on_time.probability,
      text: (_, row) => chanceText(row),
    },
    {
      title: "Late drops",
      value: (row) => (countsDrops(data) ? row.late_customers.mean : null),
      text: lateDropsText,
    },
    { title: "To plan for it", words: true, value: flagsOf },
  ];
  return section(
    "sturdiness",
    "How sturdy it is",
    note(
      `The model leaves these out. Each row is the same plan on ${counted(sturdiness.days, "day")}.`,
    ),
    table(columns, sturdiness.stresses),
  );
}
