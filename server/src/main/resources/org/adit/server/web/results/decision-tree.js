/** @import {Result, Row} from "../core/result.js" */
import { button, el } from "../core/dom.js";
import { count, counted, percent, plain } from "../core/format.js";
import { footnotes, headline } from "../parts/notes.js";

const OPEN_AT_FIRST = 3;
const MOST_EXPANDED = 2000;
const COLOURS = 10;

/** @param {Result} result of the verb tree */
export function decisionTree(result) {
  const nodes = new Map(result.rows.map((row) => [row.node, row]));
  const classes = Object.keys(result.rows[0].counts);
  const colour = (/** @type {string} */ name) => `class-${classes.indexOf(name) % COLOURS}`;
  const tree = el("div", { class: "tree scrolls" });

  /** Branches are drawn when they are opened, since there can be a million. @param {Row} node @param {number} openAbove @returns {HTMLElement} */
  function branch(node, openAbove) {
    if (node.left == null) return el("div", { class: "leaf" }, nodeLine(node, colour));
    const element = el("details", { open: node.depth < openAbove }, el("summary", {}, nodeLine(node, colour)));
    const addChildren = () => {
      if (element.open && element.childElementCount === 1) {
        element.append(
          el(
            "div",
            { class: "children" },
            ...[node.left, node.right].map((id) => branch(/** @type {Row} */ (nodes.get(id)), openAbove)),
          ),
        );
      }
    };
    element.addEventListener("toggle", addChildren);
    addChildren();
    return element;
  }

  const openTo = (/** @type {number} */ depth) => tree.replaceChildren(branch(result.rows[0], depth));
  const depths = result.rows.map((row) => row.depth).sort(d3.ascending);
  const deepest = depths.length > MOST_EXPANDED ? depths[MOST_EXPANDED] - 1 : Infinity;
  openTo(OPEN_AT_FIRST);
  const legend = classes
    .slice(0, COLOURS)
    .map((name) => el("span", {}, el("i", { class: `swatch ${colour(name)}` }), plain(name)));
  const controls = el(
    "div",
    { class: "buttons" },
    button(deepest === Infinity ? "Expand all" : `Expand ${deepest} levels`, () => openTo(deepest)),
    button("Collapse all", () => openTo(0)),
    el("div", { class: "legend" }, ...legend),
  );
  return { element: el("div", {}, headline(result), controls, tree, footnotes(result)), expand: () => openTo(deepest) };
}

/** @param {Row} node @param {(name: string) => string} colour */
function nodeLine(node, colour) {
  const shares = Object.entries(node.counts).map(([name, rows]) => {
    const part = el("i", { class: colour(name), title: `${plain(name)}: ${count(rows)}` });
    part.style.flexGrow = rows;
    return part;
  });
  return el(
    "span",
    { class: "node-line" },
    el("span", { class: "branch" }, plain(node.branch)),
    el("span", { class: "verdict" }, el("b", {}, plain(node.class)), ` ${percent(node.probability)}`),
    el("span", { class: "shares" }, ...shares),
    el("span", { class: "size" }, counted(node.rows, "row")),
  );
}
