// The slow hours of a problem's traffic, as shades behind a chart by the clock.
import { textWidth } from "./chart.js";
import { html, svg } from "./dom.js";
import { extent, lengthOfTime } from "./format.js";

/** More days than this on one axis would be a blur. */
const MOST_SHADED_DAYS = 14;

/** The stretches from `low` to `high` that are slower than usual, each with a weight up to 1. */
export function slowHours(traffic, low, high) {
  if (!traffic) return [];
  const { periods, repeats_after: day } = traffic;
  const [least, most] = extent(periods.map(({ factor }) => factor));
  const usual = most > 1 ? Math.max(1, least) : least;
  const firstDay = day ? Math.floor(low / day) : 0;
  const days = day ? Math.floor(high / day) - firstDay + 1 : 1;
  if (days > MOST_SHADED_DAYS) return [];
  const midnights = Array.from({ length: days }, (_, i) => (firstDay + i) * (day ?? 0));
  return midnights
    .flatMap((midnight) =>
      periods.map(({ from, factor }, i) => ({
        from: Math.max(low, midnight + (i > 0 ? from : day ? 0 : low)),
        to: Math.min(high, midnight + (periods[i + 1]?.from ?? day ?? high)),
        factor,
        weight: (factor - usual) / (most - usual),
      })),
    )
    .filter(({ from, to, factor }) => to > from && factor > 1.005 * usual);
}

/** Each has its factor above it, where that fits. */
export const slowShades = (stretches, x, top, bottom) =>
  stretches.flatMap(({ from, to, factor, weight }) => {
    const label = `×${Number(factor.toPrecision(3))}`;
    const width = x(to) - x(from);
    const shade = svg("rect", {
      class: "slow",
      x: x(from),
      y: top,
      width,
      height: bottom - top,
      "fill-opacity": 0.08 + 0.22 * weight,
    });
    if (textWidth(label) + 4 > width) return [shade];
    const place = { x: x(from) + width / 2, y: top - 8, "text-anchor": "middle" };
    return [shade, svg("text", { ...place, class: "strong" }, label)];
  });

export function trafficLegend(route, unit) {
  const delay = route.traffic_delay;
  const swatch = svg(
    "svg",
    { width: 26, height: 12, "aria-hidden": true },
    svg("rect", { class: "slow", width: 26, height: 12, "fill-opacity": 0.3 }),
  );
  const effect = `${delay > 0 ? "adds" : "saves"} ${lengthOfTime(Math.abs(delay), unit)}`;
  return html(
    "div",
    { class: "legend" },
    html("span", {}, swatch, "Slow hours, with the factor on travel times"),
    Boolean(delay) && html("span", {}, `The time of day ${effect} on this route.`),
  );
}
