// The page for `fit`.
import { backTestSection } from "./back_test.js";
import { chart, legend, logAxis, numberAxis, percentAxis, seriesClass, trace } from "./chart.js";
import { choice, html, list, mark, note, responsive, section, svg, tile } from "./dom.js";
import { legsPage, modelFileSection, roadsSection } from "./fitted_roads.js";
import { brief, counted, grouped, roundPercent, secondsIn } from "./format.js";
import { table } from "./table.js";

const CURVES_SHOWN = 4;
const CUSTOMERS_SHOWN = 200;

const groupName = (group) => group.name ?? "all stops";

function modelName(group) {
  if (group.pooled) return "as for all stops";
  return group.chosen ?? (group.cv === 0 ? "fixed" : "the observed times");
}

/** The best few, and the chosen one wherever it stands. */
const shownFits = (group) =>
  group.fits.filter((fit, i) => i < CURVES_SHOWN || fit.family === group.chosen);

/** A copy with the times in the unit that a person would use; the parameters stay as they are. */
function inShownUnit(data) {
  if (!data.shown_unit) return data;
  const scaled = (time) => (time * secondsIn(data.time_unit)) / secondsIn(data.shown_unit);
  const withTimes = (item) => ({
    ...item,
    mean: item.mean === null ? null : scaled(item.mean),
    tail_quantiles: item.tail_quantiles?.map(scaled),
  });
  const groups = data.groups.map((group) => ({
    ...withTimes(group),
    max: scaled(group.max),
    histogram: { ...group.histogram, bin_width: scaled(group.histogram?.bin_width) },
    tail: group.tail?.map(([time, share]) => [scaled(time), share]),
    fits: group.fits.map(withTimes),
  }));
  const customers = data.customers.map((one) => ({
    ...one,
    observed: scaled(one.observed),
    base: scaled(one.base),
  }));
  return { ...data, groups, customers, time_unit: data.shown_unit, log_unit: data.time_unit };
}

const timeTitle = (unit) => (unit ? `Stop time (${unit})` : "Stop time");

function histogramChart(width, group, unit) {
  const { bin_width: step, shares } = group.histogram;
  const tallest = 1.15 * Math.max(...shares);
  const across = numberAxis(timeTitle(unit), [0, step * shares.length], 0);
  return chart(
    width,
    300,
    across,
    percentAxis(`Share of stops, in bins of ${brief(step)} ${unit ?? ""}`, [0, tallest]),
    (x, y) => [
      shares.map((share, bin) =>
        svg("rect", {
          class: "band muted",
          x: x(bin * step),
          y: y(share),
          width: Math.max(1, x(step) - x(0) - 1),
          height: y(0) - y(share),
        }),
      ),
      shownFits(group).map((fit, i) =>
        svg("path", {
          class: `line ${seriesClass(i)}`,
          d: trace(
            fit.shares.map((share, bin) => [x((bin + 0.5) * step), y(Math.min(share, tallest))]),
          ),
        }),
      ),
    ],
  );
}

function tailChart(width, group, unit) {
  const up = logAxis("Share of stops that take longer", 0.5 / group.count);
  return chart(width, 300, numberAxis(timeTitle(unit), [0, group.max], 0.02), up, (x, y) => [
    group.tail.map(([time, share]) =>
      svg("circle", { class: "fill muted", cx: x(time), cy: y(share), r: 2.5 }),
    ),
    shownFits(group).map((fit, i) => {
      const points = fit.survival
        .map((share, step) => [(group.max * step) / (fit.survival.length - 1), share])
        .filter(([, share]) => share >= 10 ** up.low);
      return svg("path", {
        class: `line ${seriesClass(i)}`,
        d: trace(points.map(([time, share]) => [x(time), y(share)])),
      });
    }),
  ]);
}

function familyTable(data, group) {
  const rows = [{ ...group, family: "observed" }, ...group.fits];
  const parameters = (fit) =>
    Object.entries(fit.parameters ?? {})
      .map(([name, value]) => `${name} ${brief(value)}`)
      .join(", ");
  const tail = data.tail_levels.map((level, i) => ({
    title: `${roundPercent(level)} end by`,
    value: (fit) => ((1 - level) * group.count >= 1 ? fit.tail_quantiles[i] : null),
    text: brief,
  }));
  const columns = [
    { title: "Family", words: true, value: (fit) => fit.family },
    { title: "Mean", value: (fit) => fit.mean, text: brief },
    { title: "CV", value: (fit) => fit.cv, text: (cv) => cv.toFixed(2) },
    {
      title: data.log_unit ? `Parameters (${data.log_unit})` : "Parameters",
      words: true,
      value: parameters,
    },
    {
      title: "Log-likelihood",
      value: (fit) => fit.log_likelihood,
      text: (value) => grouped(value, 1),
    },
    {
      title: "AIC over the best",
      value: (fit) => fit.aic,
      text: (aic) => grouped(aic - group.fits[0].aic, 1),
    },
    ...tail,
  ];
  return table(columns, rows);
}

function groupDetail(data, group) {
  const title = html("h2", {}, `The fit to ${groupName(group)}`);
  if (group.fits.length === 0) {
    return [
      title,
      note(
        group.pooled
          ? "There are too few observations, so this group uses the fit to all stops."
          : "All the times are alike, so there is nothing to fit.",
      ),
    ];
  }
  return [
    title,
    note(
      "Grey is what was observed. Late days come from long stops, so look at the second chart: a curve above the dots overstates the risk, and one below understates it.",
    ),
    legend(shownFits(group).map((fit, i) => [seriesClass(i), fit.family])),
    html(
      "div",
      { class: "pair" },
      [histogramChart, tailChart].map((draw) =>
        responsive((width) => draw(width, group, data.time_unit)),
      ),
    ),
    familyTable(data, group),
  ];
}

function factorSection(shared) {
  const [kind, crews] =
    shared.drivers.length > 0 ? ["Driver", shared.drivers] : ["Vehicle", shared.vehicles];
  const columns = [
    { title: kind, words: true, value: (crew) => crew.name },
    { title: "Observations", value: (crew) => crew.count, text: (count) => grouped(count) },
    { title: "Factor", value: (crew) => crew.factor.mean, text: (factor) => factor.toFixed(2) },
    {
      title: "95% interval",
      value: (crew) => crew.factor.low,
      text: (low, crew) => `${low.toFixed(2)} to ${crew.factor.high.toFixed(2)}`,
    },
  ];
  return section(
    "drivers",
    `${kind}s`,
    note(
      "A factor multiplies the service times. It is shrunk towards 1 where there is little data.",
    ),
    table(columns, crews),
  );
}

function customerSection(customers, time) {
  const slowest = [...customers].sort((a, b) => b.base - a.base).slice(0, CUSTOMERS_SHOWN);
  const columns = [
    { title: "Customer", words: true, value: (one) => one.name },
    { title: "Group", words: true, value: (one) => one.group },
    { title: "Observations", value: (one) => one.count },
    { title: "Observed mean", value: (one) => one.observed, text: time },
    {
      title: customers.some((one) => one.rate > 0) ? "In the model, at size 0" : "In the model",
      value: (one) => one.base,
      text: time,
    },
  ];
  return section(
    "customers",
    "Regular customers",
    slowest.length < customers.length && note(`The slowest ${slowest.length}.`),
    table(columns, slowest),
  );
}

export function fitPage(stored) {
  if (stored.groups.length === 0) return legsPage(stored);
  const data = inShownUnit(stored);
  const said = (isWanted) =>
    (data.sentences ?? []).filter(({ topic }) => isWanted(topic)).map(({ text }) => text);
  const all = data.groups[0];
  const time = (value) => `${brief(value)}${data.time_unit ? `\u00a0${data.time_unit}` : ""}`;
  const detail = html("section", { id: "fit" });
  const chooseGroup = (index) => {
    detail.replaceChildren(...groupDetail(data, data.groups[index]));
    mark("group", index);
  };
  const columns = [
    { title: "Group", words: true, value: groupName },
    { title: "Observations", value: (group) => group.count, text: (count) => grouped(count) },
    { title: "Mean", value: (group) => group.mean, text: time },
    { title: "CV", value: (group) => group.cv, text: (cv) => cv.toFixed(2) },
    { title: "Model", words: true, value: modelName },
  ];
  const chosen = all.fits.find((fit) => fit.family === all.chosen);
  const level = data.tail_levels.indexOf(0.99);

  document.title = `${data.source}: routesim fit`;
  const sections = [
    html(
      "section",
      { id: "answer" },
      note(`${data.source} · ${data.column} · ${counted(all.count, "observation")}`),
      html(
        "h1",
        {},
        `A stop takes ${time(all.mean)} on average, give or take ${time(all.mean * all.cv)}`,
      ),
      chosen &&
        all.count >= 100 &&
        html(
          "p",
          { class: "lead" },
          `One stop in 100 took over ${time(all.tail_quantiles[level])}; the likeliest ${chosen.family} says ${time(chosen.tail_quantiles[level])}.`,
        ),
      list([
        ...said((topic) => topic !== "columns" && !(data.back_test && topic === "back_test")),
        ...data.warnings,
      ]),
      html(
        "div",
        { class: "tiles" },
        tile("mean", "Mean", time(all.mean)),
        tile("cv", "Spread (CV)", all.cv.toFixed(2), "deviation over mean"),
        tile("longest", "Longest", time(all.max)),
        tile("family", "Model", modelName(all)),
      ),
      note(said((topic) => topic === "columns")),
    ),
    data.back_test &&
      backTestSection(
        data.back_test,
        said((topic) => topic === "back_test"),
      ),
    data.shared?.driver_cv?.mean > 0 && factorSection(data.shared),
    detail,
    data.groups.length > 1 &&
      section(
        "groups",
        "Groups",
        note("Choose one to see its fit above."),
        table(columns, data.groups, (index) => choice("group", index, chooseGroup)),
      ),
    data.customers?.length > 0 && customerSection(data.customers, time),
    roadsSection(stored),
    modelFileSection(data),
  ];
  return { sections, start: () => chooseGroup(0) };
}
