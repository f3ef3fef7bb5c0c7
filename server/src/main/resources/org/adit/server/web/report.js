import { el, fill } from "./core/dom.js";
import { count } from "./core/figures.js";
import { addRows, parse, resultOf } from "./core/result.js";
import { plain } from "./core/text.js";
import { comparison } from "./results/comparison.js";
import { decisionTree } from "./results/decision-tree.js";
import { findings } from "./results/findings.js";
import { patterns } from "./results/patterns.js";

const PAGE_SIZE = 200;

const data = parse(document.getElementById("data")?.textContent ?? "");
const result = resultOf(data.result, data.warnings);
addRows(result, data.rows);
const noLink = () => null;

/** @returns {[string, HTMLElement]} */
function titleAndContent() {
  const target = plain(result.summary.target);
  if (data.verb === "rules") return [`Rules for ${target}`, findings(result, noLink).element];
  if (data.verb === "compare") {
    const question = result.summary.question === "change" ? "What changed in" : "Where the treatment works on";
    return [`${question} ${target}`, comparison(result, noLink)];
  }
  if (data.verb === "associations") return ["Association rules", patterns(result, noLink, PAGE_SIZE).element];
  return [`A decision tree for ${target}`, decisionTree(result)];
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
