// The first thing that a result says, in plain words.
import { assumptionList, conclusionParagraph } from "./conclusion.js";
import { html, list, note, tile } from "./dom.js";
import { amount, counted, daysIn, grouped, percent } from "./format.js";
import { planName } from "./plans.js";
import {
  chanceOf,
  chanceText,
  countsDrops,
  lateDropsOf,
  lateDropsText,
  leadsWithDrops,
  pricesLateness,
  shareOf,
  smallRisk,
} from "./risk.js";

const MOST_LISTED = 12;

function assumptions(data) {
  const days =
    data.replications > 0
      ? `The figures come from ${counted(data.replications, data.model.days ? "recorded day" : "simulated day")}`
      : "The figures are exact";
  const windows = data.problem.stops.some((stop) => stop.windows) ? " and no window is missed" : "";
  const independent =
    data.assumptions || data.model.fixed || data.model.route_cv + data.model.day_cv > 0
      ? ""
      : " Stops are taken to be independent; slow drivers or wet days would make lateness likelier.";
  return `“On time” means that every route ends within its limit${windows}. Service times: ${data.model.description}.${independent} ${data.model.fixed ? "Every day is the same" : days}.`;
}

function headline(data, plan) {
  const { target } = data;
  if (leadsWithDrops(data) && target.on_time_share === 0 && target.stop_reliability > 0) {
    const least = Math.min(
      ...plan.routes.map((route) => route.weakest_stop?.on_time.probability ?? 1),
    );
    return `Each customer in time on at least ${percent(Math.floor(1e4 * least) / 1e4)} of days`;
  }
  if (leadsWithDrops(data)) return `${percent(shareOf(plan))} of drops in time`;
  if (!data.model.fixed) return `On time on ${smallRisk(plan) || daysIn(chanceOf(plan))}`;
  return chanceOf(plan) === 1 ? "On time if nothing varies" : "Late even if nothing varies";
}

const lateDropsTile = (data, plan) =>
  tile(
    "late-drops",
    "Late drops a day",
    lateDropsText(lateDropsOf(plan)),
    `${percent(shareOf(plan))} in time${pricesLateness(data) ? `; they cost ${amount(plan.lateness_cost.mean, plan.cost.mean)}` : ""}`,
  );

export function answer(data, plan) {
  const { on_time: chance, cost } = plan;
  const simulated = chance.high > chance.low;
  const faults = [
    ...plan.violations.slice(0, MOST_LISTED),
    ...(plan.rank === 1 ? data.obstacles.slice(0, MOST_LISTED) : []),
  ];
  if (plan.violations.length > MOST_LISTED)
    faults.push(`and ${plan.violations.length - MOST_LISTED} more`);

  const vehicles = data.problem.fleet.reduce((sum, type) => sum + type.count, 0);
  return [
    note(
      `${data.problem.name} · ${counted(data.problem.customers, "customer")} · ${planName(data, plan)}`,
    ),
    html(
      "h1",
      {},
      `${headline(data, plan)}${chance.with_windows === undefined ? "" : " if windows are ignored"}; expected cost ${amount(cost.mean)}`,
    ),
    conclusionParagraph(data, plan),
    list(faults),
    assumptionList(data),
    html(
      "div",
      { class: "tiles" },
      leadsWithDrops(data) && lateDropsTile(data, plan),
      tile(
        "on-time",
        "Every route on time",
        chanceText(plan),
        simulated &&
          `${chance.exact === undefined || data.model.days ? "95% interval" : `${chance.exact_error >= 1e-5 ? "precise" : "exact"}; simulated`} ${percent(chance.low)} to ${percent(chance.high)}`,
      ),
      countsDrops(data) && !leadsWithDrops(data) && lateDropsTile(data, plan),
      tile(
        "cost",
        "Expected cost",
        amount(cost.mean),
        cost.high > cost.low &&
          `± ${amount(cost.high - cost.mean, cost.mean)}, overtime ${pricesLateness(data) ? "and lateness " : ""}included`,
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
