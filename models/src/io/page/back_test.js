// How often held-out routes stayed within the limits that a model predicted.
import { chanceAxis, chart, namesAxis, trace } from "./chart.js";
import { html, note, responsive, section, svg } from "./dom.js";
import { extent, grouped, percent, roundPercent } from "./format.js";
import { table } from "./table.js";

function promiseChart(width, { levels, bands: [{ within }] }) {
  const shares = [...levels, ...within.map(({ low }) => Math.max(low, 0.01)), 0.998];
  const up = chanceAxis("Routes within the limit", extent(shares));
  const across = namesAxis("The limit", levels.map(roundPercent));
  return chart(width, 280, across, up, (x, y, frame) => {
    const height = (share) => Math.max(frame.top, Math.min(frame.bottom, y(share)));
    return levels.map((level, i) => {
      const { probability, low, high } = within[i];
      return svg(
        "g",
        { class: high < level ? "risk-4" : "risk-0" },
        svg("title", {}, `${percent(probability, 1)} within the ${roundPercent(level)} limit`),
        svg("path", { class: "target", d: `M${x(i) - 24} ${y(level)}h48` }),
        svg("path", { class: "line", d: trace([low, high].map((share) => [x(i), height(share)])) }),
        svg("circle", { class: "fill", cx: x(i), cy: height(probability), r: 5 }),
      );
    });
  });
}

export function backTestSection(test, sentence) {
  const columns = [
    {
      title: "Stops",
      words: true,
      value: (band) => band.least_stops,
      text: (least, { most_stops: most }) => (least === most ? `${most}` : `${least} to ${most}`),
    },
    { title: "Tested", value: (band) => band.routes, text: (count) => grouped(count) },
    ...test.levels.map((level, i) => ({
      title: `${roundPercent(level)} limit`,
      value: (band) => band.within[i].probability,
      text: (share) => percent(share, 1),
    })),
  ];
  return section(
    "back-test",
    test.model ? `Does ${test.model} still hold?` : "Does the model keep its promises?",
    html("p", { class: test.fails ? "bad" : "" }, sentence),
    note("A dash is what was promised; a dot, with its 95% interval, is what happened."),
    html(
      "div",
      { class: "pair" },
      responsive((width) => promiseChart(width, test)),
      table(columns, test.bands),
    ),
  );
}
