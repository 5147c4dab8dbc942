// The plans side by side: cost against reliability.
import { chanceAxis, chart, numberAxis, textWidth, trace } from "./chart.js";
import { conclusionOf } from "./conclusion.js";
import { choice, note, responsive, section, svg } from "./dom.js";
import { amount, extent, percent, roundPercent, signed } from "./format.js";
import {
  chanceOf,
  chanceText,
  countsDrops,
  lateDropsOf,
  lateDropsText,
  leadsWithDrops,
  pricesLateness,
  shareOf,
} from "./risk.js";
import { table } from "./table.js";

const unranked = (data, plan) => (plan === data.mean_time_plan ? "mean times" : "fewer vehicles");

export const planName = (data, plan) =>
  plan.rank === null
    ? `planned with ${unranked(data, plan)}`
    : (plan.source ?? `plan ${plan.rank}`);

/** On a frontier, the plans that need more vehicles than the next less reliable one. */
function addsVehicle(data, plan) {
  const level = leadsWithDrops(data) ? shareOf : chanceOf;
  const below = data.plans
    .filter((other) => level(other) < level(plan))
    .sort((a, b) => level(b) - level(a))[0];
  return data.settings?.frontier && plan.rank !== null && plan.routes.length > below?.routes.length;
}

function tradeOff(width, data, plans, choosePlan) {
  const byDrops = leadsWithDrops(data);
  const target = byDrops ? data.target.on_time_share : data.target.reliability;
  const lead = (plan) =>
    byDrops ? plan.on_time_share : { ...plan.on_time, mean: plan.on_time.probability };
  const chances = plans.flatMap((plan) => [lead(plan).low, lead(plan).high]);
  const across = chanceAxis(
    byDrops ? "Drops in time" : "Days with every route on time",
    extent(target > 0 ? [...chances, target] : chances),
  );
  const up = numberAxis(
    "Expected cost",
    extent(plans.flatMap((plan) => [plan.cost.low, plan.cost.high])),
    0.15,
  );
  return chart(width, 300, across, up, (x, y, frame) => {
    const labelled = [];
    const points = plans.map((plan, index) => {
      const [cx, cy] = [x(lead(plan).mean), y(plan.cost.mean)];
      const name = plan.rank === null ? unranked(data, plan) : String(plan.rank);
      const text = addsVehicle(data, plan) ? `${name}: ${plan.routes.length} vehicles` : name;
      const hasRoom = labelled.every(
        ([lx, ly, size]) =>
          Math.abs(lx - cx) > (size + textWidth(text)) / 2 + 8 || Math.abs(ly - cy) > 14,
      );
      if (hasRoom) labelled.push([cx, cy, textWidth(text)]);
      const half = textWidth(text) / 2;
      return svg(
        "g",
        {
          ...choice("plan", index, choosePlan, plan.meets_target ? "good" : "bad"),
          role: "button",
          "aria-label": planName(data, plan),
        },
        svg(
          "title",
          {},
          `${planName(data, plan)}: ${amount(plan.cost.mean)}, on time ${chanceText(plan)}`,
        ),
        svg("circle", { class: "backdrop", cx, cy, r: 11 }),
        svg("path", {
          class: "line thin",
          d:
            trace([
              [x(lead(plan).low), cy],
              [x(lead(plan).high), cy],
            ]) +
            trace([
              [cx, y(plan.cost.low)],
              [cx, y(plan.cost.high)],
            ]),
        }),
        svg("circle", { class: plan.meets_target ? "fill" : "line", cx, cy, r: 4.5 }),
        hasRoom &&
          svg(
            "text",
            {
              class: "strong halo",
              x: Math.max(frame.left + half, Math.min(frame.right - half, cx)),
              y: cy - 13,
              "text-anchor": "middle",
            },
            text,
          ),
      );
    });
    const goal = target > 0 && [
      svg("path", {
        class: "target",
        d: trace([
          [x(target), frame.top],
          [x(target), frame.bottom],
        ]),
      }),
      svg(
        "text",
        {
          class: "strong halo",
          x: x(target) + (x(target) > width / 2 ? -5 : 5),
          y: frame.bottom - 6,
          "text-anchor": x(target) > width / 2 ? "end" : "start",
        },
        `target ${roundPercent(target)}`,
      ),
    ];
    return [goal, points.reverse()];
  });
}

export function plansSection(data, plans, choosePlan, afterDrawing) {
  const typical = plans[0].cost.mean;
  const columns = [
    { title: "Rank", value: (plan) => plan.rank },
    { title: "Plan", words: true, value: (plan) => planName(data, plan) },
    { title: "Routes", value: (plan) => plan.routes.length },
    {
      title: "Expected cost",
      value: (plan) => plan.cost.mean,
      text: (cost) => (data.problem.currency ?? "") + amount(cost, typical),
    },
    {
      title: "Cost vs 1st",
      value: (plan) => (plan.rank === 1 ? null : plan.versus_first.cost.mean),
      text: (gap, plan) =>
        `${signed(gap, typical)} ± ${amount(plan.versus_first.cost.high - gap, typical)}`,
    },
    pricesLateness(data) && {
      title: "For lateness",
      value: (plan) => plan.lateness_cost.mean,
      text: (cost) => (data.problem.currency ?? "") + amount(cost, typical),
    },
    leadsWithDrops(data) && {
      title: "Drops in time",
      value: shareOf,
      text: (share) => percent(share),
    },
    {
      title: leadsWithDrops(data) ? "Days on time" : "On time",
      value: chanceOf,
      text: (_, row) => chanceText(row),
    },
    countsDrops(data) && { title: "Late drops", value: lateDropsOf, text: lateDropsText },
    { title: "Standing", words: true, value: (plan) => conclusionOf(data, plan).standing },
  ].filter(Boolean);
  return section(
    "plans",
    "Cost against reliability",
    note(
      "Lower is cheaper and further right is more reliable; lines are 95% intervals, and a hollow point misses the target. Choose a plan to show it on this page.",
    ),
    responsive((width) => tradeOff(width, data, plans, choosePlan), afterDrawing),
    table(columns, plans, (index) => choice("plan", index, choosePlan)),
  );
}
