// A study's axes and figures, and their names in plain words.
import { numberAxis, percentAxis } from "./chart.js";
import { amount, percent } from "./format.js";

const MEANINGS = {
  cv: "spread of service times (CV)",
  family: "distribution",
  reliability: "reliability target",
  route_reliability: "target for each route",
  stop_reliability: "target for each stop",
  on_time_share: "target share of drops",
  late_cost: "price of lateness",
  late_fee: "fee for a late drop",
  window_widening: "time added to both ends of each window",
  mean_scale: "factor on mean service times",
  mean_service: "mean service time",
  route_cv: "spread shared by a route (CV)",
  day_cv: "spread shared by a day (CV)",
  travel_cv: "spread of travel times (CV)",
  travel_variance_per_mean: "variance of a trip per unit of its time",
  travel_day_cv: "spread of travel shared by a day (CV)",
  stop_incident_chance: "chance of an incident at a stop",
  stop_incident_length: "length of an incident at a stop",
  leg_incident_chance: "chance of an incident on a trip",
  leg_incident_length: "length of an incident on a trip",
  start_delay: "mean delay in leaving",
  start_delay_cv: "spread of the delay in leaving (CV)",
  max_duration: "duration limit",
};
export const MEASURES = [
  { key: "cost", title: "Expected cost", axis: numberAxis, text: (cost) => amount(cost) },
  {
    key: "on_time",
    title: "Days with every route on time",
    axis: percentAxis,
    text: (chance) => percent(chance, 1),
  },
];

export const axisTitle = ({ name }) =>
  Object.hasOwn(MEANINGS, name) ? MEANINGS[name] : name.replace(/^vehicles\./, "vehicles of type ");
export const moved = (place, axis, position) =>
  place.map((held, i) => (i === axis ? position : held));

export function rowTitle(data, plan) {
  return (
    (data.replan && ["best plan for the scenario", "plan made with mean times"][plan]) ||
    data.plans[plan]
  );
}

/** `place` has a position on each axis. Null where there is no figure. */
export function figureAt(data, key, place, plan) {
  const scenario = place.reduce(
    (index, position, axis) => index * data.axes[axis].values.length + position,
    0,
  );
  return data.figures[key][scenario * data.plans.length + plan];
}

/** The reliability that the scenario at `place` asks for; 0 for none. */
export function targetAt(data, place) {
  const axis = data.axes.findIndex(({ name }) => name === "reliability");
  return axis < 0 ? data.target.reliability : data.axes[axis].values[place[axis]];
}
