/** How a tree's nodes show what they predict. */
/** @import {Child} from "../core/dom.js" */
/** @import {Row} from "../core/result.js" */
import { el } from "../core/dom.js";
import { amount, count, formatFor, percent } from "../core/figures.js";
import { plain } from "../core/text.js";

/** @typedef {{legend: Child[], predictionOf: (node: Row) => Child[]}} Predictions */

/** More could not be told apart. The last is a grey, for all the rarer classes together. */
const COLOURS = 10;

/** @param {Row[]} nodes @returns {Predictions} */
export function classPredictions(nodes) {
  const all = Object.keys(nodes[0].counts);
  const named = all.length <= COLOURS ? all : d3.sort(all, (name) => -nodes[0].counts[name]).slice(0, COLOURS - 1);
  const parts = named.map((name) => ({ label: plain(name), classes: [name] }));
  const others = all.filter((name) => !named.includes(name));
  if (others.length > 0) parts.push({ label: `${count(others.length)} other classes`, classes: others });
  return {
    legend: parts.map(({ label }, at) => el("span", {}, el("i", { class: `swatch class-${at}` }), label)),
    predictionOf(node) {
      const shares = parts.flatMap(({ label, classes }, at) => {
        const rows = d3.sum(classes, (name) => node.counts[name]);
        if (rows === 0) return [];
        const share = el("i", { class: `class-${at}`, title: `${label}: ${amount(rows)}` });
        share.style.width = `${(100 * rows) / node.rows}%`;
        return share;
      });
      return [
        el("span", { class: "verdict" }, el("b", {}, plain(node.class)), ` ${percent(node.probability)}`),
        el("span", { class: "shares" }, ...shares),
      ];
    },
  };
}

/** @param {Row[]} nodes @returns {Predictions} */
export function meanPredictions(nodes) {
  const { mean: overall, deviation } = nodes[0];
  // As in the terminal, the spread of all rows sets the digits.
  const format = formatFor("MEASURE", [deviation]);
  const x = d3.scaleLinear(/** @type {number[]} */ (d3.extent(nodes, (node) => node.mean)), [0, 100]);
  return {
    legend: [
      `Each node has its mean ± its spread. The bar runs from the overall mean, ${format(overall)}, to its own.`,
    ],
    predictionOf(node) {
      const bar = el("i", { class: node.mean < overall ? "low" : "high" });
      bar.style.marginLeft = `${x(Math.min(node.mean, overall))}%`;
      bar.style.width = `${Math.abs(x(node.mean) - x(overall))}%`;
      return [
        el("span", { class: "verdict" }, el("b", {}, format(node.mean)), ` ± ${format(node.deviation)}`),
        el("span", { class: "shares means" }, bar),
      ];
    },
  };
}
