// What a study found, in a sentence and a few lines.
import { html, list } from "./dom.js";
import { amount, counted, percent } from "./format.js";
import { axisTitle, figureAt, moved, rowTitle } from "./scenarios.js";

/** These differ by luck, or are other problems altogether. */
const NOT_CAUSES = ["seed", "problem"];

/** The two values of a key between which the first row changes most: in cost if it is replanned, else in its chance. */
function effectAlong(data, place, axis) {
  const figures = data.axes[axis].values
    .map((_, position) => ({
      position,
      value: figureAt(data, data.replan ? "cost" : "on_time", moved(place, axis, position), 0),
    }))
    .filter(({ value }) => value !== null)
    .sort((a, b) => a.value - b.value);
  if (figures.length < 2 || NOT_CAUSES.includes(data.axes[axis].name)) return { size: -1 };
  const [least, most] = [figures[0], figures.at(-1)];
  const size = data.replan ? most.value / least.value - 1 || 0 : most.value - least.value;
  return { size, place, axis, ends: [least.position, most.position].sort((a, b) => a - b) };
}

const largest = (effects, none) =>
  effects.reduce((best, effect) => (effect.size > best.size ? effect : best), none);

/** Of any one key, with the others held anywhere. */
export function largestEffect(data) {
  const places = data.axes.reduce(
    (all, { values }) => all.flatMap((place) => values.map((_, i) => [...place, i])),
    [[]],
  );
  const effects = data.axes.flatMap((_, axis) =>
    places.filter((place) => place[axis] === 0).map((place) => effectAlong(data, place, axis)),
  );
  const best = largest(effects, { size: -1, place: places[0] });
  // At the start of that axis, often a CV near 0, the others tend to make no difference.
  return best.ends
    ? {
        ...best,
        place: moved(best.place, best.axis, Math.floor(data.axes[best.axis].values.length / 2)),
      }
    : best;
}

/** The largest effect of any one key, with the others held at `place`. */
export function studyAnswer(data, place) {
  const { axis, ends } = largest(
    data.axes.map((_, i) => effectAlong(data, place, i)),
    { size: -1 },
  );
  const both = (key, plan) =>
    [0, 1].map((end) => figureAt(data, key, ends ? moved(place, axis, ends[end]) : place, plan));
  const fromTo = ([first, last], text) =>
    text(first) === text(last) ? text(first) : `${text(first)} to ${text(last)}`;
  const chance = (probability) => percent(probability, 1);
  const lines = [...data.plans.keys()]
    .filter((plan) => !both("cost", plan).includes(null))
    .map(
      (plan) =>
        `${rowTitle(data, plan)}: expected cost ${fromTo(both("cost", plan), amount)}; on time on ${fromTo(both("on_time", plan), chance)} of days.`,
    );
  const held = data.axes.flatMap((other, i) =>
    i !== axis && other.values.length > 1 ? [`${axisTitle(other)} ${other.values[place[i]]}`] : [],
  );
  const details = [held.length > 0 && html("p", {}, `With ${held.join(", ")}:`), list(lines)];
  if (!ends)
    return [
      html(
        "h1",
        {},
        `A study of ${counted(data.figures.cost.length / data.plans.length, "scenario")}`,
      ),
      ...details,
    ];

  const [first, last] = both("cost", 0);
  const effect = data.replan
    ? `the best plan costs ${percent(Math.abs(last / first - 1) || 0, 1)} ${last >= first ? "more" : "less"}`
    : `${data.plans[0]} goes from ${both("on_time", 0).map(chance).join(" to ")} on time`;
  const [from, to] = ends.map((position) => data.axes[axis].values[position]);
  return [
    html("h1", {}, `As the ${axisTitle(data.axes[axis])} goes from ${from} to ${to}, ${effect}`),
    ...details,
  ];
}
