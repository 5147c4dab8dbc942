// A day under way: whom to phone, what is done and what is to come; or how it went.
import { wordTables } from "./changes.js";
import { assumptionList, conclusionText } from "./conclusion.js";
import { html, list, note, responsive, section } from "./dom.js";
import { dayChart } from "./timelines.js";

export const progressAnswer = (data, plan) => [
  note(data.problem.name),
  html("h1", {}, data.progress.headline),
  conclusionText(data, plan),
  list([...plan.violations.slice(0, 12), ...data.obstacles]),
  ...wordTables(data.progress.tables),
  ...wordTables(data.progress.review?.tables ?? []),
  data.progress.readings.length > 0 && html("h3", {}, "How the log was read"),
  list(data.progress.readings),
  assumptionList(data),
];

export const daySection = (data, plan, chooseRoute, afterDrawing) =>
  data.progress
    ? section(
        "day",
        "Done and to come",
        note(
          "Each mark is a stop. Left of the upright line it has happened: grey if in time. Right of it is the likeliest arrival, coloured by the chance of being late.",
        ),
        html(
          "div",
          { class: "scroll" },
          responsive(
            (width) => dayChart(width, plan, data.progress, data.problem, chooseRoute),
            afterDrawing,
          ),
        ),
      )
    : "";
