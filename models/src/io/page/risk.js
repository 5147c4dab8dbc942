// How risky a route is, as a colour.
import { allButOneDay, percent, roundPercent } from "./format.js";

/** Shares of days. They are the same in every report. */
const RISK_LIMITS = [0.001, 0.01, 0.05, 0.2];

export const chanceOf = (figures) => figures.on_time.exact ?? figures.on_time.probability;

export function smallRisk(figures) {
  const { probability, low, exact, exact_error: error } = figures.on_time;
  return allButOneDay(chanceOf(figures), exact === undefined ? probability - low : error);
}

export const chanceText = (figures) => smallRisk(figures) || chancePercent(figures);

export const daysText = (figures) => smallRisk(figures) || `${chancePercent(figures)} of days`;

/** A simulation in which something never or always happened does not make that certain. */
export function chancePercent(figures) {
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

export const lateDropsOf = (plan) => plan.late_customers.exact ?? plan.late_customers.mean;

export const shareOf = (plan) => plan.on_time_share.exact ?? plan.on_time_share.mean;

export const lateDropsText = (late) =>
  Number.isInteger(late)
    ? String(late)
    : late < 0.001
      ? "<0.001"
      : late.toFixed(late < 0.1 ? 3 : 2);

const hasDeadline = (stop) => stop.due !== undefined || (stop.windows?.at(-1)[1] ?? null) !== null;

/** A result of an earlier release may not count late drops. */
export const countsDrops = ({ plans, problem }) =>
  "on_time_share" in plans[0] && problem.stops.some(hasDeadline);

export const pricesLateness = ({ problem }) =>
  problem.stops.some((stop) => hasDeadline(stop) && (stop.late_cost > 0 || stop.late_fee > 0));

/** Whether the target that was asked for is about drops, and not about whole days. */
export function leadsWithDrops(data) {
  const {
    on_time_share: share,
    stop_reliability: stop,
    reliability,
    route_reliability: route,
  } = data.target;
  if (!countsDrops(data)) return false;
  return share > 0 || (reliability + route === 0 && (stop > 0 || pricesLateness(data)));
}
