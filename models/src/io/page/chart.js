// Scales with round ticks, and the frame that charts share.
import { html, svg } from "./dom.js";
import { clock, grouped, roundPercent, secondsIn, shortened } from "./format.js";

const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => 60 * minutes);
const CHANCES = [0.5, 0.99, 0.9, 0.999, 0.1, 0.01, 0.001, 0.9999, 0.95, 0.8, 0.98, 0.995, 0.7, 0.3];

export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((multiple) => multiple * power >= least);
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from(
    { length: Math.floor(high / step + 1e-9) - first + 1 },
    (_, i) => (first + i) * step,
  );
}

/** An axis has a range, a transform, and `ticks(count)`: candidates, the more wanted first. */
export function numberAxis(title, [least, most], margin = 0.05) {
  const room = (most - least) * margin || (most > least ? 0 : Math.abs(most) * 0.01 || 1);
  const [low, high] = [least - (least === 0 ? 0 : room), most + room];
  const ticks = (count) => multiples(roundStep((high - low) / count), low, high);
  const decimals = Math.max(0, Math.min(8, 1 - Math.floor(Math.log10(high - low))));
  const label = (value) =>
    decimals > 0 ? grouped(value, decimals).replace(/\.?0+$/, "") : grouped(value);
  return { title, low, high, transform: (x) => x, ticks, label };
}

/** For times of day or, with `lengthOfTime`, for durations. */
export function timeAxis(title, range, unit, inWords = clock) {
  const axis = numberAxis(title, range, 0.02);
  if (!unit) return axis;
  const ticks = (count) => {
    const least = ((axis.high - axis.low) * secondsIn(unit)) / count;
    const step =
      CLOCK_STEPS.find((seconds) => seconds >= least) ?? 86400 * roundStep(least / 86400);
    return multiples(step / secondsIn(unit), axis.low, axis.high);
  };
  return { ...axis, ticks, label: (time) => inWords(time, unit) };
}

export const percentAxis = (title, range) => ({ ...numberAxis(title, range), label: roundPercent });

/** Stretched towards 0 and 1, where the differences that matter lie. */
export function chanceAxis(title, [least, most]) {
  const logOdds = (p) => Math.max(-11, Math.min(11, Math.log(p / (1 - p))));
  const room = Math.max(0.15, 0.07 * (logOdds(most) - logOdds(least)));
  const [low, high] = [logOdds(least) - room, logOdds(most) + room];
  const chance = (x) => 1 / (1 + Math.exp(-x));
  const ticks = (count) => {
    const usual = CHANCES.filter((p) => logOdds(p) >= low && logOdds(p) <= high);
    return usual.length >= 3
      ? usual
      : multiples(roundStep((chance(high) - chance(low)) / count), chance(low), chance(high));
  };
  return { title, low, high, transform: logOdds, ticks, label: roundPercent };
}

/** For shares from `least` up to 1. */
export function logAxis(title, least) {
  const low = Math.floor(Math.log10(least));
  const ticks = () => Array.from({ length: 1 - low }, (_, i) => 10 ** -i);
  return { title, low, high: 0, transform: Math.log10, ticks, label: roundPercent };
}

/** Cut short at the end or, if another would then read the same, at the start. */
function distinctly(names, i, length) {
  const cut = shortened(names[i], length);
  const isShared = names.some((other, j) => j !== i && shortened(other, length) === cut);
  return isShared ? `…${names[i].slice(1 - length)}` : cut;
}

/** Values are positions in `names`. */
export const namesAxis = (title, names) => ({
  title,
  low: -0.5,
  high: names.length - 0.5,
  transform: (i) => i,
  ticks: () => names.map((_, i) => i),
  label: (i) => distinctly(names.map(String), i, 14),
});

function placed(axis, from, to) {
  return (value) =>
    from + ((axis.transform(value) - axis.low) / (axis.high - axis.low)) * (to - from);
}

/** The ticks whose labels differ, and do not run into each other. */
function spaced(ticks, label, position, size) {
  const kept = [];
  for (const tick of ticks) {
    if (
      kept.every(
        (other) =>
          label(other) !== label(tick) &&
          Math.abs(position(other) - position(tick)) >= (size(tick) + size(other)) / 2,
      )
    )
      kept.push(tick);
  }
  return kept;
}

export const textWidth = (text) => 7 * text.length;

/** Grid lines from `top` to `bottom`, labelled at each height in `labelsAt`. */
export function horizontalAxis(axis, left, right, top, bottom, labelsAt) {
  const x = placed(axis, left, right);
  const ticks = spaced(
    axis.ticks(Math.max(2, (right - left) / 70)),
    axis.label,
    x,
    (tick) => textWidth(axis.label(tick)) + 8,
  );
  const marks = ticks.map((tick) => [
    svg("line", { class: "grid", x1: x(tick), x2: x(tick), y1: top, y2: bottom }),
    labelsAt.map((y) => svg("text", { x: x(tick), y, "text-anchor": "middle" }, axis.label(tick))),
  ]);
  const title = svg(
    "text",
    { x: (left + right) / 2, y: bottom + 34, "text-anchor": "middle", class: "strong" },
    axis.title,
  );
  return { x, marks: [marks, title] };
}

export const picture = (width, height, label, classes, ...children) =>
  svg(
    "svg",
    {
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: "group",
      "aria-label": label,
      class: classes,
    },
    ...children,
  );

/** `draw(x, y)` returns the marks, given the functions that place values. */
export function chart(width, height, across, up, draw) {
  const [top, bottom] = [26, height - 42];
  const y = placed(up, bottom, top);
  const ticks = spaced(up.ticks((bottom - top) / 36), up.label, y, () => 16);
  const left = 12 + Math.max(24, ...ticks.map((tick) => textWidth(up.label(tick))));
  const right = width - 20;
  const { x, marks } = horizontalAxis(across, left, right, top, bottom, [bottom + 16]);
  const rows = ticks.map((tick) => [
    svg("line", { class: "grid", x1: left, x2: right, y1: y(tick), y2: y(tick) }),
    svg("text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, up.label(tick)),
  ]);
  const title = svg("text", { x: 0, y: 12, class: "strong" }, up.title);
  return picture(
    width,
    height,
    `${up.title} against ${across.title}`,
    "",
    rows,
    marks.flat(),
    title,
    draw(x, y, { left, right, top, bottom }),
  );
}

export const trace = (points) =>
  points.map(([x, y], i) => `${i ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");

export const seriesClass = (index) => `series-${index % 6}`;

/** `entries` are pairs of a colour's class and its meaning. */
export function legend(entries) {
  const swatch = (classes) =>
    svg(
      "svg",
      { width: 26, height: 8, class: classes, "aria-hidden": true },
      svg("path", { class: "line", d: "M1 4H25" }),
    );
  return html(
    "div",
    { class: "legend" },
    entries.map(([classes, text]) => html("span", {}, swatch(classes), text)),
  );
}
