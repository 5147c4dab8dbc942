// The page for `study`.
import {
  chart,
  legend,
  namesAxis,
  numberAxis,
  percentAxis,
  seriesClass,
  textWidth,
  trace,
} from "./chart.js";
import { html, list, note, picker, responsive, section, svg } from "./dom.js";
import { amount, counted, extent, percent, roundPercent, shortened, signed } from "./format.js";
import { table } from "./table.js";

const MOST_TABLE_ROWS = 3000;

const MEANINGS = {
  cv: "spread of service times (CV)",
  family: "distribution",
  reliability: "reliability target",
  route_reliability: "target for each route",
  mean_scale: "factor on mean service times",
  mean_service: "mean service time",
  route_cv: "spread shared by a route (CV)",
  day_cv: "spread shared by a day (CV)",
  travel_cv: "spread of travel times (CV)",
  max_duration: "duration limit",
};
const MEASURES = [
  { key: "cost", title: "Expected cost", axis: numberAxis, text: (cost) => amount(cost) },
  {
    key: "on_time",
    title: "Days with every route on time",
    axis: percentAxis,
    text: (chance) => percent(chance, 1),
  },
];

const axisTitle = ({ name }) =>
  Object.hasOwn(MEANINGS, name) ? MEANINGS[name] : name.replace(/^vehicles\./, "vehicles of type ");
const moved = (place, axis, position) => place.map((held, i) => (i === axis ? position : held));

function rowTitle(data, plan) {
  return (
    (data.replan && ["best plan for the scenario", "plan made with mean times"][plan]) ||
    data.plans[plan]
  );
}

/** `place` has a position on each axis. Null where there is no figure. */
function figureAt(data, key, place, plan) {
  const scenario = place.reduce(
    (index, position, axis) => index * data.axes[axis].values.length + position,
    0,
  );
  return data.figures[key][scenario * data.plans.length + plan];
}

function studyAnswer(data, place, axis) {
  const swept = data.axes[axis];
  const ends = swept
    ? [0, swept.values.length - 1].map((position) => moved(place, axis, position))
    : [place, place];
  const both = (key, plan) => ends.map((end) => figureAt(data, key, end, plan));
  const fromTo = ([first, last], text) =>
    text(first) === text(last) ? text(first) : `${text(first)} to ${text(last)}`;
  const plans = data.plans
    .map((_, plan) => plan)
    .filter((plan) => !both("cost", plan).includes(null));
  const lines = plans.map(
    (plan) =>
      `${rowTitle(data, plan)}: expected cost ${fromTo(both("cost", plan), amount)}; on time on ${fromTo(both("on_time", plan), (chance) => percent(chance, 1))} of days.`,
  );
  if (!swept || plans[0] !== 0)
    return [
      html(
        "h1",
        {},
        `A study of ${counted(data.figures.cost.length / data.plans.length, "scenario")}`,
      ),
      list(lines),
    ];

  const [first, last] = both("cost", 0);
  const change = `${percent(Math.abs(last / first - 1), 1)} ${last >= first ? "more" : "less"}`;
  const effect = data.replan
    ? `the best plan costs ${change}`
    : `${data.plans[0]} goes from ${both("on_time", 0)
        .map((p) => percent(p, 1))
        .join(" to ")} on time`;
  const held = data.axes
    .map(
      (other, i) =>
        i !== axis && other.values.length > 1 && `${axisTitle(other)} ${other.values[place[i]]}`,
    )
    .filter(Boolean);
  return [
    html(
      "h1",
      {},
      `As the ${axisTitle(swept)} goes from ${swept.values[0]} to ${swept.values.at(-1)}, ${effect}`,
    ),
    held.length > 0 && html("p", {}, `With ${held.join(", ")}:`),
    list(lines),
  ];
}

function sweepChart(width, data, place, axis, measure) {
  const { values, name } = data.axes[axis];
  const isNumeric = typeof values[0] === "number" && name !== "seed";
  const series = data.plans.map((_, plan) =>
    values
      .map((value, position) => {
        const at = (key) => figureAt(data, key, moved(place, axis, position), plan);
        return {
          across: isNumeric ? value : position,
          value: at(measure.key),
          low: at(`${measure.key}_low`),
          high: at(`${measure.key}_high`),
          meets: at("meets_target"),
        };
      })
      .filter((point) => point.value !== null)
      .sort((a, b) => a.across - b.across),
  );
  const target = measure.key === "on_time" && data.target.reliability;
  const heights = series.flat().flatMap((point) => [point.low, point.high]);
  if (heights.length === 0) return note("No figures here.");
  const title = axisTitle(data.axes[axis]);
  const across = isNumeric ? numberAxis(title, extent(values)) : namesAxis(title, values);
  return chart(
    width,
    260,
    across,
    measure.axis(measure.title, extent(target ? [...heights, target] : heights)),
    (x, y, frame) => [
      target > 0 &&
        svg(
          "path",
          {
            class: "target",
            d: trace([
              [frame.left, y(target)],
              [frame.right, y(target)],
            ]),
          },
          svg("title", {}, `target ${roundPercent(target)}`),
        ),
      series.map((points, plan) => {
        const edge = (key) => points.map((point) => [x(point.across), y(point[key])]);
        return svg(
          "g",
          { class: seriesClass(plan) },
          svg("path", { class: "band", d: trace([...edge("low"), ...edge("high").reverse()]) }),
          svg("path", { class: isNumeric ? "line" : "line thin", d: trace(edge("value")) }),
          points.length <= 40 &&
            points.map((point) =>
              svg(
                "circle",
                {
                  class: point.meets ? "fill" : "line thin",
                  "stroke-dasharray": "none",
                  cx: x(point.across),
                  cy: y(point.value),
                  r: 4,
                },
                svg("title", {}, `${rowTitle(data, plan)}: ${measure.text(point.value)}`),
              ),
            ),
        );
      }),
    ],
  );
}

function heatMap(width, data, place, { rows, columns, measure, plan }) {
  const [up, across] = [data.axes[rows], data.axes[columns]];
  const { key, text } = MEASURES[measure];
  const cells = up.values
    .flatMap((_, row) =>
      across.values.map((_, column) => ({
        row,
        column,
        value: figureAt(data, key, moved(moved(place, rows, row), columns, column), plan),
      })),
    )
    .filter((cell) => cell.value !== null);
  const [least, most] = extent(cells.map((cell) => cell.value));
  const height = Math.min(520, 70 + 40 * up.values.length);
  return chart(
    width,
    height,
    namesAxis(axisTitle(across), across.values),
    namesAxis(axisTitle(up), up.values),
    (x, y) =>
      cells.map(({ row, column, value }) => {
        const [cellWidth, cellHeight] = [x(1) - x(0), y(0) - y(1)];
        const shade = 0.06 + (0.5 * (value - least)) / (most - least || 1);
        const box = { x: x(column - 0.5), y: y(row + 0.5), width: cellWidth, height: cellHeight };
        return [
          svg("rect", { ...box, class: "blank" }),
          svg(
            "rect",
            { ...box, class: "fill series-0 cell", "fill-opacity": shade },
            svg("title", {}, text(value)),
          ),
          cellWidth > textWidth(text(value)) &&
            cellHeight > 13 &&
            svg(
              "text",
              { class: "strong", x: x(column), y: y(row) + 4, "text-anchor": "middle" },
              text(value),
            ),
        ];
      }),
  );
}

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
    figure("Over the best", "cost_difference", gap),
    figure("On time", "on_time", (chance) => percent(chance)),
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
  const place = data.axes.map(() => 0);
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
    words.replaceChildren(...studyAnswer(data, place, swept[0]).filter(Boolean));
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
      note(
        `Every scenario sees the same ${counted(data.replications, "simulated day")}, and every plan found is tried in each. “On time” means that every route ends within its limit.`,
      ),
    ),
    swept.length > 0 &&
      section(
        "sweeps",
        "One thing at a time",
        note(
          "Bands are 95% intervals, often thinner than the line. A hollow point misses its target; on the charts of days on time, a level dashed line is the target.",
        ),
        swept.length > 1 &&
          html(
            "div",
            { class: "controls" },
            "The others are held at:",
            swept.map((axis, i) =>
              picker(titles[i], data.axes[axis].values.map(String), 0, setter(place, axis)),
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
