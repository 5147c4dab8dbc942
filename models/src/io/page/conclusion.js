// Shows the conclusion that a result holds for each plan. The library works it out and words it.
import { html, list } from "./dom.js";

/** A result stored without conclusions tells only whether each plan was shown to meet the target. */
function bareConclusion({ target }, plan) {
  const saying = (verdict, standing) => ({
    verdict,
    standing,
    sentences: [{ topic: "verdict", text: `This plan ${standing}.` }],
  });
  if (plan.violations.length > 0) return saying("breaks_constraint", "breaks a constraint");
  if (!Object.values(target).some(Boolean))
    return { verdict: "no_target", standing: "", sentences: [] };
  return plan.meets_target
    ? saying("met", "meets the target")
    : saying("undecided", "is not shown to meet the target");
}

export const conclusionOf = (data, plan) => plan.conclusion ?? bareConclusion(data, plan);

const explainsLimits = ({ topic }) => topic === "limit_needed";

/** The sentence that goes with the routes' limits needed, where the plan calls for those. */
export const limitsAdvice = (data, plan) =>
  conclusionOf(data, plan).sentences.find(explainsLimits)?.text;

const verdictOf = (data, plan) => {
  const isVoid = plan.on_time.with_windows < data.target.reliability;
  if (conclusionOf(data, plan).verdict !== "met") return ["bad", "✕"];
  return isVoid ? ["bad", "⚠"] : ["good", "✓"];
};

/** All the other sentences, with the verdict in bold. */
export function conclusionText(data, plan) {
  const [tone, sign] = verdictOf(data, plan);
  const shown = ({ topic, text }) =>
    html("p", {}, topic === "verdict" ? html("b", { class: tone }, `${sign} ${text}`) : text);
  const { sentences } = conclusionOf(data, plan);
  return html(
    "div",
    { class: "lead" },
    sentences.filter((sentence) => !explainsLimits(sentence)).map(shown),
  );
}

/** The mark that goes before the answer; there is none without a target. */
export function verdictMark(data, plan) {
  const [tone, sign] = verdictOf(data, plan);
  return (
    conclusionOf(data, plan).verdict !== "no_target" && html("span", { class: tone }, `${sign} `)
  );
}

export const actionList = ({ actions = [] }) =>
  actions.length > 0 &&
  html(
    "div",
    { id: "actions" },
    html("h2", {}, "Most worth doing"),
    html(
      "ol",
      {},
      actions.map(({ text }) => html("li", {}, text)),
    ),
  );

export const assumptionList = ({ assumptions = [] }) =>
  assumptions.length > 0 &&
  html(
    "div",
    { id: "assumptions" },
    html("b", {}, "Assumed"),
    list(assumptions.map(({ text }) => text)),
  );
