/** @import {Field, Row} from "../core/result.js" */
import { el } from "../core/dom.js";
import { counted, formatFor } from "../core/figures.js";
import { plain, shorten } from "../core/text.js";
import { canvas, widthOf } from "./canvas.js";

const [BOX_HEIGHT, GAP, LONGEST] = [36, 34, 34];

/** Gives each node its root's target, and that root's value as the overall one. @param {Row[]} nodes @param {Field} subject */
export function withTargets(nodes, subject) {
  /** @type {Row[]} */
  const all = [];
  for (const node of nodes) {
    const { target, overall } = all[node.parent] ?? { target: node.target, overall: node[subject.name] };
    all.push({ ...node, target, overall });
  }
  return all;
}

/** A tree for each target, whose nodes each add a condition. @param {Row[]} nodes @param {Field} subject @param {(rule: Row) => string | null} linkOf */
export function searchTrees(nodes, subject, linkOf) {
  const trees = [...d3.group(nodes, (node) => node.target).values()];
  return el("div", { class: "scrolls search-tree" }, ...trees.map((tree) => draw(tree, subject, linkOf)));
}

/** @param {Row[]} nodes @param {Field} subject @param {(rule: Row) => string | null} linkOf */
function draw(nodes, subject, linkOf) {
  const { name, style } = subject;
  const gapOf = (/** @type {Row} */ node) => Math.abs(node[name] - node.overall);
  const strongest = d3.max(nodes, gapOf) || 1;
  const format = (/** @type {Row} */ node) => formatFor(style, [node[name]], [strongest, gapOf(node)])(node[name]);
  const children = d3.group(nodes, (node) => node.parent);
  const root = d3.hierarchy(nodes[0], (node) => children.get(node.node));
  const title = (/** @type {Row} */ node) => shorten(node.parent == null ? node.target : node.condition, LONGEST);
  const figures = (/** @type {Row} */ node) => `${counted(node.cover, "row")} · ${format(node)}`;
  const widths = d3.range(root.height + 1).map(() => 0);
  const tops = new Map();
  let leaves = 0;
  // A parent is level with its first child, so the best path is the top line.
  root.eachBefore(({ data, depth, children }) => {
    widths[depth] = Math.max(widths[depth], 18 + Math.max(widthOf(title(data)), widthOf(figures(data))));
    tops.set(data, 2 + (children ? leaves : leaves++) * (BOX_HEIGHT + 5));
  });
  const left = (/** @type {number} */ depth) => 2 + d3.sum(widths.slice(0, depth)) + depth * GAP;
  const { svg, element } = canvas(
    left(widths.length) - GAP + 2,
    leaves * (BOX_HEIGHT + 5) + 8,
    `Search tree of ${nodes[0].target}`,
  );
  svg
    .selectAll("path")
    .data(root.links())
    .join("path")
    .attr("class", "link")
    .attr("d", ({ source, target }) => {
      const [from, to] = [source, target].map((node) => tops.get(node.data) + BOX_HEIGHT / 2);
      return `M${left(target.depth) - GAP},${from}h${GAP / 2}V${to}h${GAP / 2}`;
    });
  const boxes = svg
    .selectAll("a")
    .data(root.descendants())
    .join("a")
    .attr("href", ({ data, depth }) => (depth > 0 ? linkOf({ ...data, rule: data.finding ?? data.rule }) : null))
    .attr("class", ({ data }) => `node ${data[name] < data.overall ? "low" : "high"}${data.finding ? " found" : ""}`)
    .attr("transform", ({ data, depth }) => `translate(${left(depth)},${tops.get(data)})`);
  boxes.append("title").text(({ data, depth }) => plain(depth > 0 ? data.rule : data.target));
  boxes
    .append("rect")
    .attr("width", ({ depth }) => widths[depth])
    .attr("height", BOX_HEIGHT)
    .attr("rx", 4)
    .attr("fill-opacity", ({ data }) => (0.3 * gapOf(data)) / strongest);
  boxes
    .append("text")
    .attr("x", 8)
    .attr("y", 15)
    .text(({ data }) => title(data));
  boxes
    .append("text")
    .attr("x", 8)
    .attr("y", 29)
    .attr("class", "quiet")
    .text(({ data }) => figures(data));
  return element;
}
