// How risky a route is, as a colour.
import { brief, percent } from "./format.js";

/** Multiples of the risk that each route would have if all shared the target's equally. */
const RISK_STEPS = [0.5, 1, 2, 10];

export const chanceOf = (figures) => figures.on_time.exact ?? figures.on_time.probability;

/** A simulation in which something never or always happened does not make that certain. */
export function chanceText(figures) {
  const { probability, low, high, exact } = figures.on_time;
  if (exact !== undefined || low === high) return percent(chanceOf(figures));
  if (probability === 1) return `>${(Math.floor(1e4 * low) / 100).toFixed(2)}%`;
  if (probability === 0) return `<${(Math.ceil(1e4 * high) / 100).toFixed(2)}%`;
  return percent(probability);
}

function riskLimits(plan) {
  const fair = Math.max(1e-6, 1 - plan.route_goal);
  return RISK_STEPS.map((step, i) => Number(Math.min(step * fair, 0.2 * (i + 1)).toPrecision(1)));
}

export const riskClass = (plan, route) =>
  `risk-${riskLimits(plan).filter((limit) => 1 - chanceOf(route) >= limit).length}`;

export function riskLegend(plan) {
  const limits = riskLimits(plan).map((limit) => `${brief(100 * limit)}%`);
  return [
    ...limits.map((limit, i) => [
      `risk-${i}`,
      i ? `under ${limit}` : `late on under ${limit} of days`,
    ]),
    ["risk-4", "more"],
  ];
}
