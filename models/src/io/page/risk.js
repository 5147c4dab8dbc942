// How risky a route is, as a colour.
import { percent, roundPercent } from "./format.js";

/** Shares of days. They are the same in every report. */
const RISK_LIMITS = [0.001, 0.01, 0.05, 0.2];

export const chanceOf = (figures) => figures.on_time.exact ?? figures.on_time.probability;

/** A simulation in which something never or always happened does not make that certain. */
export function chanceText(figures) {
  const { probability, low, high, exact } = figures.on_time;
  if (exact !== undefined || low === high) return percent(chanceOf(figures));
  if (probability === 1) return `>${(Math.floor(1e4 * low) / 100).toFixed(2)}%`;
  if (probability === 0) return `<${(Math.ceil(1e4 * high) / 100).toFixed(2)}%`;
  return percent(probability);
}

export const lateClass = (late) => `risk-${RISK_LIMITS.filter((limit) => late >= limit).length}`;

export const riskClass = (route) => lateClass(1 - chanceOf(route));

export const RISK_LEGEND = [
  ...RISK_LIMITS.map((limit, i) => [
    `risk-${i}`,
    i ? `under ${roundPercent(limit)}` : `late on under ${roundPercent(limit)} of days`,
  ]),
  ["risk-4", "more"],
];
