// The first thing that a result says, in plain words.
import {
  actionList,
  assumptionList,
  conclusionOf,
  conclusionText,
  verdictMark,
} from "./conclusion.js";
import { fold, html, list, note, tile } from "./dom.js";
import { counted, daysIn, grouped, money, percent } from "./format.js";
import { planName } from "./plans.js";
import {
  chanceOf,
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

/** For a result of an earlier release, which holds no answer of its own. */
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

/** With one decimal, unless that would put it on the other side of the target. */
function briefChance(data, plan) {
  const [chance, goal] = [chanceOf(plan), data.target.reliability];
  const keepsItsSide = (decimals) =>
    Number((100 * chance).toFixed(decimals)) >= 100 * goal - 1e-9 === chance >= goal;
  const least = chance > 0.999 ? 2 : 1;
  return smallRisk(plan) || percent(chance, [least, 2, 3].find(keepsItsSide) ?? 4);
}

const lateDropsTile = (data, plan) =>
  tile(
    "late-drops",
    "Late drops a day",
    lateDropsText(lateDropsOf(plan)),
    `${percent(shareOf(plan))} in time${pricesLateness(data) ? `; they cost ${money(data.problem, plan.lateness_cost.mean)}` : ""}`,
  );

function tiles(data, plan) {
  const { problem } = data;
  const { cost, on_time: chance } = plan;
  const vehicles = problem.fleet.reduce((sum, type) => sum + type.count, 0);
  const isSampled = chance.high > chance.low && (chance.exact === undefined || data.model.days);
  return html(
    "div",
    { class: "tiles" },
    leadsWithDrops(data) && lateDropsTile(data, plan),
    tile(
      "on-time",
      "Every route on time",
      briefChance(data, plan),
      isSampled ? `of days; ${percent(chance.low, 1)} to ${percent(chance.high, 1)}` : "of days",
    ),
    tile(
      "cost",
      data.model.fixed ? "Cost" : "Expected cost",
      money(problem, cost.mean),
      cost.std_dev > 0 && `${money(problem, cost.worst_5_percent_mean)} on the dearest 5% of days`,
    ),
    countsDrops(data) && !leadsWithDrops(data) && lateDropsTile(data, plan),
    tile("vehicles", "Vehicles", String(plan.routes.length), `of ${grouped(vehicles)}`),
  );
}

export function answer(data, plan) {
  const { problem } = data;
  const conclusion = conclusionOf(data, plan);
  const faults = [
    ...plan.violations.slice(0, MOST_LISTED),
    ...(plan.rank === 1 ? data.obstacles.slice(0, MOST_LISTED) : []),
  ];
  if (plan.violations.length > MOST_LISTED)
    faults.push(`and ${plan.violations.length - MOST_LISTED} more`);
  const about = [problem.name, problem.date, counted(problem.customers, "customer")];
  const ignored = plan.on_time.with_windows === undefined ? "" : " if windows are ignored";
  const detail = [conclusionText(data, plan), note(assumptions(data))];
  return [
    note([...about, planName(data, plan)].filter(Boolean).join(" · ")),
    conclusion.answer
      ? html("h1", {}, verdictMark(data, plan), conclusion.answer[0])
      : html("h1", {}, headline(data, plan) + ignored),
    tiles(data, plan),
    list(faults),
    actionList(conclusion),
    assumptionList(data),
    ...(conclusion.answer ? [fold("More about this plan", detail, list(data.notes))] : detail),
  ];
}
