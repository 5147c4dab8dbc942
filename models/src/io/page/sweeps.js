// A study's figures against one swept value, or two.
import { chart, namesAxis, numberAxis, seriesClass, textWidth, trace } from "./chart.js";
import { note, svg } from "./dom.js";
import { extent } from "./format.js";
import { axisTitle, figureAt, MEASURES, moved, rowTitle, targetAt } from "./scenarios.js";

function targetLine(points) {
  const [x, y] = points[0];
  return [
    svg("path", { class: "target", d: trace(points) }),
    svg("text", { class: "strong halo", x: x + 8, y: y + 14 }, "target"),
  ];
}

export function sweepChart(width, data, place, axis, measure) {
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
  const targets = values
    .map((value, position) => [
      isNumeric ? value : position,
      targetAt(data, moved(place, axis, position)),
    ])
    .filter(([, target]) => measure.key === "on_time" && target > 0)
    .sort(([a], [b]) => a - b);
  const heights = series.flat().flatMap((point) => [point.low, point.high]);
  if (heights.length === 0) return note("No figures here.");
  const title = axisTitle(data.axes[axis]);
  const across = isNumeric ? numberAxis(title, extent(values)) : namesAxis(title, values);
  return chart(
    width,
    260,
    across,
    measure.axis(measure.title, extent([...heights, ...targets.map(([, target]) => target)])),
    (x, y) => [
      targets.length > 0 && targetLine(targets.map(([at, target]) => [x(at), y(target)])),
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

export function heatMap(width, data, place, { rows, columns, measure, plan }) {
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
