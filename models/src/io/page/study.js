// The page for `study`.
import { legend, seriesClass } from "./chart.js";
import { assumptionList } from "./conclusion.js";
import { html, list, note, picker, responsive, section } from "./dom.js";
import { amount, counted, percent, shortened, signed } from "./format.js";
import { largestEffect, studyAnswer } from "./headline.js";
import { lateDropsText } from "./risk.js";
import { axisTitle, MEASURES, rowTitle } from "./scenarios.js";
import { heatMap, sweepChart } from "./sweeps.js";
import { table } from "./table.js";

const MOST_TABLE_ROWS = 3000;

function scenarioTable(data) {
  const count = data.figures.cost.length;
  const rows = Array.from({ length: Math.min(count, MOST_TABLE_ROWS) }, (_, index) => index);
  const scenarioOf = (index) => Math.floor(index / data.plans.length);
  const figure = (title, key, text) => ({
    title,
    value: (index) => data.figures[key][index],
    text,
  });
  const axes = data.axes.map(({ name, values }, axis) => {
    const stride = data.axes
      .slice(axis + 1)
      .reduce((product, later) => product * later.values.length, 1);
    return {
      title: name,
      words: typeof values[0] === "string",
      value: (index) => values[Math.floor(scenarioOf(index) / stride) % values.length],
    };
  });
  const gap = (value, index) =>
    value === 0
      ? ""
      : `${signed(value, data.figures.cost[index])} ± ${amount(data.figures.cost_difference_high[index] - value, data.figures.cost[index])}`;
  const columns = [
    { title: "Scenario", value: (index) => scenarioOf(index) + 1 },
    ...axes,
    { title: "Plan", words: true, value: (index) => data.plans[index % data.plans.length] },
    figure("Vehicles", "vehicles"),
    figure("Expected cost", "cost", (cost) => amount(cost)),
    figure("Cost vs best", "cost_difference", gap),
    figure("On time", "on_time", (chance) => percent(chance)),
    ...(data.figures.late_customers?.some(Boolean)
      ? [
          figure("Drops in time", "share_in_time", (share) => percent(share)),
          figure("Late drops", "late_customers", lateDropsText),
        ]
      : []),
    {
      ...figure("Target", "meets_target", (meets, index) =>
        data.figures.valid[index] ? ["missed", "met"][meets] : "breaks a constraint",
      ),
      words: true,
    },
  ];
  return section(
    "scenarios",
    "All scenarios",
    count > rows.length &&
      note(`The first ${counted(rows.length, "row")} of ${count}; the CSV has all.`),
    table(columns, rows),
  );
}

export function studyPage(data) {
  const { place } = largestEffect(data);
  const swept = data.axes
    .map((_, axis) => axis)
    .filter((axis) => data.axes[axis].values.length > 1);
  const heat = { columns: swept[0], rows: swept[1], measure: data.replan ? 0 : 1, plan: 0 };
  const [words, sweeps, heatBox] = [
    html("div", { "aria-live": "polite" }),
    html("div"),
    html("div"),
  ];
  const draw = () => {
    words.replaceChildren(...studyAnswer(data, place).filter(Boolean));
    sweeps.replaceChildren(
      ...swept.map((axis) =>
        html(
          "div",
          { class: "pair" },
          MEASURES.map((measure) =>
            responsive((width) => sweepChart(width, data, place, axis, measure)),
          ),
        ),
      ),
    );
    if (swept.length < 2) return;
    heatBox.replaceChildren(
      heat.rows === heat.columns
        ? note("Choose two different keys.")
        : responsive((width) => heatMap(width, data, place, heat)),
    );
  };
  const setter =
    (target, key, convert = (i) => i) =>
    (i) => {
      target[key] = convert(i);
      draw();
    };
  const titles = swept.map((axis) => axisTitle(data.axes[axis]));
  const planTitles = data.plans.map((_, plan) => shortened(rowTitle(data, plan), 40));
  const failures = data.errors
    .slice(0, 12)
    .map(({ scenario, error }) => `Scenario ${scenario} failed: ${error}`);

  document.title = `${data.name}: routesim study`;
  const sections = [
    html(
      "section",
      { id: "answer" },
      note(`${data.name} · ${counted(data.figures.cost.length / data.plans.length, "scenario")}`),
      words,
      list(failures),
      assumptionList(data),
      note(
        `Every scenario sees the same ${counted(data.replications, "simulated day")}, and every plan found is tried in each. “On time” means that every route ends within its limit.`,
      ),
    ),
    swept.length > 0 &&
      section(
        "sweeps",
        "One thing at a time",
        note(
          "Bands are 95% intervals, often thinner than the line. A hollow point misses its target.",
        ),
        swept.length > 1 &&
          html(
            "div",
            { class: "controls" },
            "The others are held at:",
            swept.map((axis, i) =>
              picker(
                titles[i],
                data.axes[axis].values.map(String),
                place[axis],
                setter(place, axis),
              ),
            ),
          ),
        legend(planTitles.map((title, plan) => [seriesClass(plan), title])),
        sweeps,
      ),
    swept.length > 1 &&
      section(
        "heat",
        "Two at a time",
        html(
          "div",
          { class: "controls" },
          picker(
            "Show",
            MEASURES.map((measure) => measure.title),
            heat.measure,
            setter(heat, "measure"),
          ),
          picker("of", planTitles, 0, setter(heat, "plan")),
          picker(
            "across",
            titles,
            0,
            setter(heat, "columns", (i) => swept[i]),
          ),
          picker(
            "and up",
            titles,
            1,
            setter(heat, "rows", (i) => swept[i]),
          ),
        ),
        note("A stronger colour is a larger value."),
        heatBox,
      ),
    scenarioTable(data),
    section("file", "The study file", html("pre", {}, html("code", {}, data.study))),
  ];
  return { sections, start: draw };
}
