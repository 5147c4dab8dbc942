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

/** All the other sentences, with the verdict in bold. */
export function conclusionParagraph(data, plan) {
  const { verdict, sentences } = conclusionOf(data, plan);
  const isVoid = plan.on_time.with_windows < data.target.reliability;
  const [tone, sign] = verdict === "met" ? (isVoid ? ["bad", "⚠"] : ["good", "✓"]) : ["bad", "✕"];
  const shown = ({ topic, text }) =>
    topic === "verdict" ? html("b", { class: tone }, `${sign} ${text} `) : `${text} `;
  return html(
    "p",
    { class: "lead" },
    sentences.filter((sentence) => !explainsLimits(sentence)).map(shown),
  );
}

export const assumptionList = ({ assumptions = [] }) =>
  assumptions.length > 0 &&
  html(
    "div",
    { id: "assumptions" },
    html("b", {}, "Assumed"),
    list(assumptions.map(({ text }) => text)),
  );
