// A table that sorts by any column.
import { html } from "./dom.js";

/**
 * A column has a `title`, a `value(row, index)` to sort by, and optionally `text(value, row)` and
 * `words` (aligned left). One with no values is left out. `attributes(index)` are a row's.
 */
export function table(allColumns, rows, attributes = () => ({})) {
  const isMissing = (value) => value === null || value === undefined || value === "";
  const columns = allColumns.filter((column) =>
    rows.some((row, i) => !isMissing(column.value(row, i))),
  );
  const alignment = (column) => (column.words ? "words" : undefined);
  const lines = rows.map((row, index) => {
    const values = columns.map((column) => column.value(row, index));
    const cells = columns.map((column, i) => {
      const text = isMissing(values[i]) ? "" : (column.text ?? String)(values[i], row);
      return html("td", { class: alignment(column) }, text);
    });
    return { values, element: html("tr", attributes(index), cells) };
  });
  const body = html(
    "tbody",
    {},
    lines.map((line) => line.element),
  );

  const sortBy = (i) => {
    const direction = headings[i].getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const heading of headings) heading.removeAttribute("aria-sort");
    headings[i].setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    const order = (a, b) =>
      typeof a === "string" ? a.localeCompare(b, "en", { numeric: true }) : a - b;
    lines.sort(({ values: a }, { values: b }) =>
      isMissing(a[i]) || isMissing(b[i])
        ? isMissing(a[i]) - isMissing(b[i])
        : direction * order(a[i], b[i]),
    );
    for (const line of lines) body.append(line.element);
  };
  const headings = columns.map((column, i) =>
    html(
      "th",
      { class: alignment(column), scope: "col" },
      html("button", { type: "button", click: () => sortBy(i) }, column.title),
    ),
  );
  return html(
    "div",
    { class: "scroll" },
    html("table", {}, html("thead", {}, html("tr", {}, headings)), body),
  );
}
