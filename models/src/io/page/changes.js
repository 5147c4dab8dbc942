// What was done to a kept plan. The library words the tables.
import { html, section } from "./dom.js";
import { table } from "./table.js";

const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

export const wordTables = (tables) =>
  tables.flatMap(({ title, headings, rows }) => [
    html("h3", {}, title),
    table(
      headings.map((heading, i) => ({
        title: capitalised(heading),
        words: true,
        value: (row) => row[i] || null,
      })),
      rows,
    ),
  ]);

export const changesSection = ({ changes }) =>
  changes?.tables.length > 0 &&
  section("changes", "Changes to the kept plan", ...wordTables(changes.tables));
