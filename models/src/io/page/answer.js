// The first thing that a result says, in plain words.
import { html, list, note, tile } from "./dom.js";
import { amount, clock, counted, daysIn, grouped, percent, roundPercent } from "./format.js";
import { planName } from "./plans.js";
import { chanceOf, chanceText } from "./risk.js";

const MOST_LISTED = 12;

export const riskiestRoute = (plan) =>
  plan.routes.reduce(
    (best, route, i) => (route.risk_share > plan.routes[best].risk_share ? i : best),
    0,
  );

function targetWords({ reliability, route_reliability }) {
  const parts = [
    reliability > 0 && roundPercent(reliability),
    route_reliability > 0 && `${roundPercent(route_reliability)} for each route`,
  ];
  return parts.filter(Boolean).join(" and ");
}

function verdict(data, plan) {
  if (plan.violations.length > 0)
    return html("b", { class: "bad" }, "✕ This plan breaks a constraint. ");
  const target = targetWords(data.target);
  if (!target) return null;
  return html(
    "b",
    { class: plan.meets_target ? "good" : "bad" },
    plan.meets_target
      ? `✓ It meets the target of ${target}. `
      : `✕ It misses the target of ${target}. `,
  );
}

/** Without a target, advice is for the usual 95%. */
export const fallsShort = (data, plan) =>
  targetWords(data.target) ? !plan.meets_target : plan.on_time.high < 0.95;

function blame(data, plan) {
  if (plan.routes.length < 2 || chanceOf(plan) === 1) return "";
  const index = riskiestRoute(plan);
  const route = plan.routes[index];
  if (route.risk_share === 0) return "";
  const unit = data.problem.time_unit;
  const remedy =
    route.limit !== null && route.limit_needed > route.limit && fallsShort(data, plan)
      ? `; it needs a limit of ${clock(route.limit_needed, unit)}, not ${clock(route.limit, unit)}`
      : "";
  return `Route ${index + 1} carries the most risk, ${percent(route.risk_share, 0)} of it${remedy}. `;
}

function roomToGrow({ headroom }) {
  const factor = headroom?.mean_scale;
  if (!factor) return "";
  if (Math.abs(factor - 1) < 0.01)
    return `The plan stands right at ${targetWords(headroom.target)}, with no room for stops to take longer. `;
  const change = percent(Math.abs(factor - 1), 0);
  return factor >= 1
    ? `Stops could take ${change} longer before the plan falls below ${targetWords(headroom.target)}. `
    : `Stops would have to be ${change} quicker for the plan to reach ${targetWords(headroom.target)}. `;
}

function priceOfReliability(data, plan) {
  const naive = data.mean_time_plan;
  if (!naive || naive === plan || plan.cost.mean <= naive.cost.mean) return "";
  const extra = plan.cost.mean / naive.cost.mean - 1;
  return `The plan costs about ${grouped(100 * extra, extra < 0.03 ? 1 : 0)}% more than one made with mean times, which is on time on ${daysIn(chanceOf(naive))}.`;
}

function assumptions(data) {
  const days =
    data.replications > 0
      ? `The figures come from ${counted(data.replications, "simulated day")}`
      : "The figures are exact";
  const windows = data.problem.stops.some((stop) => stop.windows)
    ? " and no customer is reached late"
    : "";
  const independent =
    data.model.fixed || data.model.route_cv + data.model.day_cv > 0
      ? ""
      : " Stops are taken to be independent; slow drivers or wet days would make lateness likelier.";
  return `“On time” means that every route ends within its limit${windows}. Service times: ${data.model.description}.${independent} ${data.model.fixed ? "Every day is the same" : days}.`;
}

export function answer(data, plan) {
  const { on_time: chance, cost } = plan;
  const simulated = chance.high > chance.low;
  const faults = [
    ...plan.violations.slice(0, MOST_LISTED),
    ...(plan.rank === 1 ? data.obstacles.slice(0, MOST_LISTED) : []),
  ];
  if (plan.violations.length > MOST_LISTED)
    faults.push(`and ${plan.violations.length - MOST_LISTED} more`);
  const fixedAnswer =
    chanceOf(plan) === 1 ? "On time if nothing varies" : "Late even if nothing varies";
  const vehicles = data.problem.fleet.reduce((sum, type) => sum + type.count, 0);
  return [
    note(
      `${data.problem.name} · ${counted(data.problem.customers, "customer")} · ${planName(plan)}`,
    ),
    html(
      "h1",
      {},
      `${data.model.fixed ? fixedAnswer : `On time on ${daysIn(chanceOf(plan))}`}; expected cost ${amount(cost.mean)}`,
    ),
    html(
      "p",
      { class: "lead" },
      verdict(data, plan),
      blame(data, plan),
      roomToGrow(plan),
      priceOfReliability(data, plan),
    ),
    list(faults),
    html(
      "div",
      { class: "tiles" },
      tile(
        "on-time",
        "Every route on time",
        chanceText(plan),
        simulated &&
          `${chance.exact === undefined ? "95% interval" : "exact; simulated"} ${percent(chance.low)} to ${percent(chance.high)}`,
      ),
      tile(
        "cost",
        "Expected cost",
        amount(cost.mean),
        cost.high > cost.low && `± ${amount(cost.high - cost.mean, cost.mean)}, overtime included`,
      ),
      cost.std_dev > 0 &&
        tile(
          "bad-day",
          "Cost of a bad day",
          amount(cost.worst_5_percent_mean),
          "mean of the dearest 5%",
        ),
      tile("vehicles", "Vehicles", String(plan.routes.length), `of ${grouped(vehicles)}`),
    ),
    note(assumptions(data)),
  ];
}
