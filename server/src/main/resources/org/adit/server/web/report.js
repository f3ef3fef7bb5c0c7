import { el, fill } from "./core/dom.js";
import { count, plain } from "./core/format.js";
import { addRows, resultOf } from "./core/result.js";
import { comparison } from "./results/comparison.js";
import { decisionTree } from "./results/decision-tree.js";
import { findings } from "./results/findings.js";
import { patterns } from "./results/patterns.js";

const PAGE_SIZE = 200;

const data = JSON.parse(document.getElementById("data")?.textContent ?? "");
const result = resultOf(data.result, data.warnings);
addRows(result, data.rows);

/** @returns {[string, HTMLElement]} */
function titleAndContent() {
  if (data.verb === "rules") return [`Rules for ${plain(result.summary.target)}`, findings(result, () => null)];
  if (data.verb === "compare") {
    const question = result.summary.question === "change" ? "What changed in" : "Where the treatment works on";
    return [`${question} ${plain(result.summary.target)}`, comparison(result, () => null)];
  }
  if (data.verb === "associations") return ["Association rules", patterns(result, PAGE_SIZE)];
  const tree = decisionTree(result);
  addEventListener("beforeprint", tree.expand);
  return [`A decision tree for ${plain(result.summary.target)}`, tree.element];
}

const [title, content] = titleAndContent();
document.title = title;
fill(
  /** @type {HTMLElement} */ (document.querySelector("main")),
  el("h1", {}, title),
  data.isCut &&
    el(
      "p",
      { class: "message warning" },
      `This report holds the first ${count(result.rows.length)} rules, and there are more.`,
    ),
  content,
  el("div", { class: "command" }, el("code", {}, result.command)),
);
