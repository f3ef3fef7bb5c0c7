/** @import {Child} from "../core/dom.js" */
/** @import {Result, Row} from "../core/result.js" */
import { button, el, fill } from "../core/dom.js";
import { counted } from "../core/figures.js";
import { plain } from "../core/text.js";
import { footnotes, headline } from "../parts/notes.js";
import { confusionMatrix } from "./confusion.js";
import { classPredictions, meanPredictions } from "./predictions.js";

const OPEN_AT_FIRST = 3;
const MOST_EXPANDED = 2000;
const MOST_LETTERS = 160;

/** @param {Result} result of the verb tree @param {AbortSignal} [signal] ends with the view */
export function decisionTree(result, signal) {
  const nodes = new Map(result.rows.map((row) => [row.node, row]));
  const { legend, predictionOf } =
    "mean" in result.rows[0] ? meanPredictions(result.rows) : classPredictions(result.rows);
  const tree = el("div", { class: "tree scrolls" });

  /** Branches are drawn when they are opened, since there can be a million. @param {Row} node @param {number} openAbove @returns {HTMLElement} */
  function branch(node, openAbove) {
    const line = nodeLine(node, predictionOf(node));
    if (node.left == null) return el("div", { class: "leaf" }, line);
    const element = el("details", { open: node.depth < openAbove }, el("summary", {}, line));
    const addChildren = () => {
      if (element.open && element.childElementCount === 1) {
        const children = [node.left, node.right].map((id) => branch(/** @type {Row} */ (nodes.get(id)), openAbove));
        element.append(el("div", { class: "children" }, ...children));
      }
    };
    element.addEventListener("toggle", addChildren);
    addChildren();
    return element;
  }

  let onScreen = branch(result.rows[0], OPEN_AT_FIRST);
  /** @param {number} depth */
  function openTo(depth) {
    onScreen = branch(result.rows[0], depth);
    fill(tree, onScreen);
  }
  addEventListener("beforeprint", () => fill(tree, branch(result.rows[0], Infinity)), { signal });
  addEventListener("afterprint", () => fill(tree, onScreen), { signal });

  const depths = result.rows.map((row) => row.depth).sort(d3.ascending);
  const deepest = depths.length > MOST_EXPANDED ? depths[MOST_EXPANDED] - 1 : Infinity;
  const controls = el(
    "div",
    { class: "buttons" },
    button(deepest === Infinity ? "Expand all" : `Expand ${deepest} levels`, () => openTo(deepest)),
    button("Collapse all", () => openTo(0)),
    el("div", { class: "legend" }, ...legend),
  );
  // The terminal's matrix is a heading and lines that are aligned by spaces.
  const notes = result.footnotes.filter((note) => !/^( |Confusion |The confusion matrix)/.test(note));
  const { confusion } = result.summary;
  return el(
    "div",
    {},
    headline(result),
    controls,
    fill(tree, onScreen),
    footnotes({ footnotes: notes }),
    confusion && confusionMatrix(confusion),
  );
}

/** @param {Row} node @param {Child[]} prediction */
function nodeLine(node, prediction) {
  const size = el("span", { class: "size" }, counted(node.rows, "row"));
  return el("span", { class: "node-line" }, branchText(plain(node.branch)), ...prediction, size);
}

/** A long list of values is cut between two of them, until it is asked for or printed. @param {string} text */
function branchText(text) {
  const cut = text.length > 1.5 * MOST_LETTERS ? text.lastIndexOf("', ", MOST_LETTERS) + 1 : 0;
  if (cut === 0) return el("span", { class: "branch" }, text);
  const rest = el("span", { class: "rest" }, text.slice(cut));
  const more = el("button", { type: "button", class: "link" }, "… show all");
  more.onclick = (event) => {
    event.preventDefault();
    rest.className = "";
    more.remove();
  };
  return el("span", { class: "branch" }, text.slice(0, cut), rest, more);
}
