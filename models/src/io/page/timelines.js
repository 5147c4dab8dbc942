// Charts with a row for each route or stop, on one time axis.
import { horizontalAxis, picture, textWidth, timeAxis, trace } from "./chart.js";
import { choice, svg } from "./dom.js";
import {
  clock,
  extent,
  labelOf,
  lengthOfTime,
  percent,
  shortened,
  windowsInWords,
} from "./format.js";
import { itineraryOf } from "./itinerary.js";
import { chancePercent, lateClass, riskClass } from "./risk.js";
import { slowHours, slowShades } from "./traffic.js";

/**
 * A row has a `label`, a `figure` shown on the right, and `draw(x, top, bottom)`. The axis may have
 * `shades` for slow hours.
 */
function timeline(width, axis, rows, rowHeight, figureTitle, attributes = () => ({})) {
  const labels = rows.map((row) =>
    shortened(row.number ? `${row.number}. ${row.label}` : row.label, width < 500 ? 10 : 22),
  );
  const left = 14 + extent(labels.map(textWidth))[1];
  const right =
    width -
    18 -
    Math.max(textWidth(figureTitle), extent(rows.map((row) => textWidth(row.figure)))[1]);
  const top = 22;
  const bottom = top + rows.length * rowHeight;
  const { x, marks } = horizontalAxis(axis, left, right, top, bottom, [bottom + 16]);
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
    slowShades(axis.shades ?? [], x, top, bottom),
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
    figure: chancePercent(route),
    draw: (x, top, bottom) => [
      svg("g", { class: riskClass(route) }, silhouette(route.duration, x, top, bottom)),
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
    timeAxis("Duration of the route", extent(ends), unit, lengthOfTime),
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

export function dayChart(
  width,
  plan,
  { now, vehicles },
  { time_unit: unit, traffic },
  chooseRoute,
) {
  const endOf = (route) => route.departure + route.duration.mean;
  const times = plan.routes.flatMap((route) => [route.departure, endOf(route)]);
  const axis = timeAxis(unit ? "By the clock" : "Time", extent([now, ...times]), unit);
  const stopMark = (place, isDone) => (visit) => {
    const late = visit.late?.probability ?? 0;
    const at = visit.arrival_quantiles.p50;
    const drawn = place(`fill ${isDone && late === 0 ? "muted" : lateClass(late)}`, at, at, 2);
    drawn.setAttribute("width", 5);
    drawn.append(svg("title", {}, `${visit.stop}, ${clock(at, unit)}`));
    return drawn;
  };
  const rows = plan.routes.map((route, i) => ({
    label: `${i + 1} ${route.driver ?? route.vehicle_type}`,
    figure: `${vehicles[i].done} of ${route.stops.length}`,
    draw: (x, top, bottom) => {
      const place = bar(x, top, bottom);
      const visits = route.visits ?? [];
      const upright = [top - 2, bottom + 2].map((y) => [x(now), y]);
      return [
        place("band muted", route.departure, endOf(route), 8),
        visits.slice(0, vehicles[i].done).map(stopMark(place, true)),
        visits.slice(vehicles[i].done).map(stopMark(place, false)),
        svg("path", { class: "line ink", d: trace(upright) }),
      ].flat();
    },
  }));
  const attributes = (i) => ({ ...choice("route", i, chooseRoute), role: "button" });
  const shades = slowHours(traffic, axis.low, axis.high);
  return timeline(width, { ...axis, shades }, rows, 24, "done", attributes);
}

/** Beside a bar, on the side that has room, if either has. */
function caption(text, from, to, y, [left, right]) {
  const fitsRight = to + 5 + textWidth(text) <= right;
  if (!text || (!fitsRight && from - 5 - textWidth(text) < left)) return false;
  const place = fitsRight ? { x: to + 5 } : { x: from - 5, "text-anchor": "end" };
  return svg("text", { ...place, y: y - 4, class: "halo" }, text);
}

export function arrivalChart(width, route, stopsById, unit, traffic) {
  const pauses = (route.pauses ?? []).filter(({ lapsed }) => !lapsed);
  const [first, last] = extent([
    ...route.visits.flatMap((visit) => [
      visit.arrival_quantiles.p5,
      visit.arrival_quantiles.p99,
      visit.arrival + visit.waiting,
    ]),
    ...pauses.map(({ start, duration }) => start + duration),
  ]);
  const canBeLate = [...route.visits, ...pauses].some(({ late }) => late);
  const range = [Math.min(first, route.departure), last + (canBeLate ? 0.1 * (last - first) : 0)];
  const axis = timeAxis(unit ? "Arrival, by the clock" : "Arrival", range, unit);
  const within = (time) => Math.max(axis.low, Math.min(axis.high, time ?? axis.high));
  const row = (label, { late, windows, waiting, waitsFrom }, [from, to], words, marks) => ({
    label,
    figure: late ? percent(late.probability, 1) : "",
    draw: (x, top, bottom) => {
      const place = bar(x, top, bottom);
      const waits = waiting > 0 ? `waits ${lengthOfTime(waiting, unit)}` : "";
      const text = [words, waits, windows && `window ${windowsInWords(windows, unit)}`]
        .filter(Boolean)
        .join(", ");
      return [
        (windows ?? []).map(([open, close]) => place("band muted", within(open), within(close), 0)),
        marks(place),
        waiting > 0 &&
          svg("path", {
            class: "line ink wait",
            d: trace([waitsFrom, waitsFrom + waiting].map((time) => [x(time), (top + bottom) / 2])),
          }),
        caption(
          text,
          x(from),
          x(Math.max(to, waitsFrom + waiting)),
          bottom,
          [axis.low, axis.high].map(x),
        ),
      ];
    },
  });
  const visitRow = ({ arrival_quantiles: q, ...visit }, label) =>
    row(
      label,
      { ...visit, windows: stopsById.get(visit.stop).windows, waitsFrom: visit.arrival },
      [q.p5, q.p95],
      "",
      (place) => [
        place(`fill ${visit.late ? lateClass(visit.late.probability) : "muted"}`, q.p5, q.p95, 4),
        place("fill ink", q.p50, q.p50, 2),
      ],
    );
  const pauseRow = ({ start, duration, ...pause }, label) =>
    row(
      label,
      { ...pause, waitsFrom: start - pause.waiting },
      [start - pause.waiting, start + duration],
      lengthOfTime(duration, unit),
      (place) => place("fill ink pause", start, start + duration, 4),
    );
  const rows = itineraryOf(route).map(({ name, pause, index }) =>
    pause
      ? pauseRow(pause, name)
      : { ...visitRow(route.visits[index], labelOf(stopsById.get(name))), number: index + 1 },
  );
  const shades = slowHours(traffic, axis.low, axis.high);
  return timeline(width, { ...axis, shades }, rows, 22, canBeLate ? "late" : "");
}
