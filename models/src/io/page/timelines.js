// Charts with a row for each route or stop, on one time axis.
import { horizontalAxis, picture, textWidth, timeAxis, trace } from "./chart.js";
import { choice, svg } from "./dom.js";
import { clock, extent, percent, shortened } from "./format.js";
import { itineraryOf } from "./itinerary.js";
import { chanceText, riskClass } from "./risk.js";

/** A row has a `label`, a `figure` shown on the right, and `draw(x, top, bottom)`. */
function timeline(width, axis, rows, rowHeight, figureTitle, attributes = () => ({})) {
  const labels = rows.map((row) => shortened(row.label, width < 500 ? 10 : 22));
  const left = 14 + extent(labels.map(textWidth))[1];
  const right =
    width -
    18 -
    Math.max(textWidth(figureTitle), extent(rows.map((row) => textWidth(row.figure)))[1]);
  const top = 22;
  const bottom = top + rows.length * rowHeight;
  const { x, marks } = horizontalAxis(
    axis,
    left,
    right,
    top,
    bottom,
    rows.length > 15 ? [14, bottom + 16] : [bottom + 16],
  );
  const drawn = rows.map((row, i) => {
    const y = top + i * rowHeight;
    const baseline = y + rowHeight / 2 + 4;
    return svg(
      "g",
      attributes(i),
      svg("title", {}, row.label),
      svg("rect", { class: "backdrop", x: 0, y, width, height: rowHeight }),
      svg("text", { class: "strong", x: 2, y: baseline }, labels[i]),
      svg("text", { class: "strong", x: width - 2, y: baseline, "text-anchor": "end" }, row.figure),
      row.draw(x, y + 2, y + rowHeight - 2),
    );
  });
  return picture(
    width,
    bottom + 42,
    axis.title,
    "",
    marks.flat(),
    svg("text", { x: width - 2, y: 14, "text-anchor": "end" }, figureTitle),
    drawn,
  );
}

function silhouette(duration, x, top, bottom) {
  const bins = duration.histogram;
  if (!bins?.bin_width)
    return svg("circle", { class: "fill", cx: x(duration.mean), cy: (top + bottom) / 2, r: 4 });
  const tallest = Math.max(...bins.shares);
  const at = (bin) => x(bins.start + bin * bins.bin_width);
  const outline = bins.shares.map((share, bin) => [
    at(bin + 0.5),
    bottom - (share / tallest) * (bottom - top),
  ]);
  const d = `${trace([[at(0), bottom], ...outline, [at(bins.shares.length), bottom]])}Z`;
  return [svg("path", { class: "band", d }), svg("path", { class: "line thin", d })];
}

export function durationChart(width, plan, unit, chooseRoute) {
  const ends = plan.routes.flatMap(({ duration, limit }) => {
    const bins = duration.histogram ?? { start: duration.mean, bin_width: 0, shares: [] };
    return [bins.start, bins.start + bins.bin_width * bins.shares.length, limit ?? duration.mean];
  });
  const rows = plan.routes.map((route, i) => ({
    label: `${i + 1} ${route.vehicle_type}`,
    figure: chanceText(route),
    draw: (x, top, bottom) => [
      svg("g", { class: riskClass(plan, route) }, silhouette(route.duration, x, top, bottom)),
      route.limit !== null &&
        svg("path", {
          class: "line ink",
          d: trace([
            [x(route.limit), top],
            [x(route.limit), bottom],
          ]),
        }),
    ],
  }));
  const attributes = (i) => ({ ...choice("route", i, chooseRoute), role: "button" });
  return timeline(
    width,
    timeAxis("Duration of the route", extent(ends), unit),
    rows,
    rows.length > 30 ? 18 : 26,
    "on time",
    attributes,
  );
}

const bar = (x, top, bottom) => (classes, from, to, inset) =>
  svg("rect", {
    class: classes,
    x: x(from),
    y: top + inset,
    width: Math.max(2, x(to) - x(from)),
    height: bottom - top - 2 * inset,
  });

export function arrivalChart(width, route, stopsById, unit) {
  const [first, last] = extent([
    ...route.visits.flatMap(({ arrival_quantiles: q }) => [q.p5, q.p99]),
    ...(route.pauses ?? []).map(({ start, duration }) => start + duration),
  ]);
  const hasWindows = route.visits.some((visit) => visit.late);
  const axis = timeAxis(
    "Arrival",
    [Math.min(first, route.departure), last + (hasWindows ? 0.1 * (last - first) : 0)],
    unit,
  );
  const within = (time) => Math.max(axis.low, Math.min(axis.high, time ?? axis.high));
  const lateness = (late) => (late ? percent(late.probability, 1) : "");
  const visitRow = ({ stop, arrival_quantiles: q, late }) => ({
    label: stop,
    figure: hasWindows ? lateness(late) : `${clock(q.p5, unit)}–${clock(q.p95, unit)}`,
    draw: (...frame) => [
      (stopsById.get(stop).windows ?? []).map(([open, close]) =>
        bar(...frame)("band muted", within(open), within(close), 0),
      ),
      bar(...frame)(late?.probability > 0.05 ? "fill risk-3" : "fill risk-1", q.p5, q.p95, 4),
      bar(...frame)("fill ink", q.p50, q.p50, 2),
    ],
  });
  const pauseRow = (label, { start, duration, late }) => ({
    label,
    figure: hasWindows ? lateness(late) : clock(start, unit),
    draw: (...frame) => bar(...frame)("fill muted pause", start, start + duration, 4),
  });
  const rows = itineraryOf(route).map(({ name, pause, index }) =>
    pause ? pauseRow(name, pause) : visitRow(route.visits[index]),
  );
  return timeline(width, axis, rows, 20, hasWindows ? "late" : "promise");
}
