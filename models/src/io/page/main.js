// Draws the document that the page holds.
import { reproduction } from "./dom.js";
import { fitPage } from "./fit.js";
import { resultPage } from "./result.js";
import { studyPage } from "./study.js";

const PAGES = {
  "routesim-result": resultPage,
  "routesim-study": studyPage,
  "routesim-fit": fitPage,
};

const stored = JSON.parse(document.getElementById("data").textContent);
const page = PAGES[stored.format](stored);
document
  .getElementById("report")
  .append(...page.sections.filter(Boolean), reproduction(stored), page.appendix ?? "");
page.start();
addEventListener("beforeprint", () => {
  for (const folded of document.querySelectorAll(".fold")) folded.open = true;
});
