// The page for `fit`.
import { chart, legend, logAxis, numberAxis, percentAxis, seriesClass, trace } from "./chart.js";
import { choice, html, list, mark, note, responsive, section, svg, tile } from "./dom.js";
import { brief, counted, grouped, roundPercent } from "./format.js";
import { table } from "./table.js";

const CURVES_SHOWN = 4;

const groupName = (group) => group.name ?? "all stops";

function modelName(group) {
  if (group.pooled) return "as for all stops";
  return group.chosen ?? (group.cv === 0 ? "fixed" : "the observed times");
}

/** The best few, and the chosen one wherever it stands. */
const shownFits = (group) =>
  group.fits.filter((fit, i) => i < CURVES_SHOWN || fit.family === group.chosen);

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
  const rows = [{ family: "observed", tail_quantiles: group.tail_quantiles }, ...group.fits];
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
    { title: "Parameters", words: true, value: parameters },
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

export function fitPage(data) {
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
          `One stop in 100 took over ${time(all.tail_quantiles[level])}; the ${chosen.family} model says ${time(chosen.tail_quantiles[level])}.`,
        ),
      list(data.warnings),
      html(
        "div",
        { class: "tiles" },
        tile("mean", "Mean", time(all.mean)),
        tile("cv", "Spread (CV)", all.cv.toFixed(2), "deviation over mean"),
        tile("longest", "Longest", time(all.max)),
        tile("family", "Model", modelName(all)),
      ),
      note(
        "Families are fitted by maximum likelihood, with no shift, and ranked by Akaike's criterion (AIC).",
      ),
    ),
    detail,
    data.groups.length > 1 &&
      section(
        "groups",
        "Groups",
        note("Choose one to see its fit above."),
        table(columns, data.groups, (index) => choice("group", index, chooseGroup)),
      ),
    section(
      "model",
      "The model file",
      html("div", { class: "scroll" }, html("pre", {}, html("code", {}, data.model_file))),
    ),
  ];
  return { sections, start: () => chooseGroup(0) };
}
