/** @import {Result, Row} from "../core/result.js" */
/** @import {Column} from "../parts/grid.js" */
import { effectPlot } from "../charts/effect-plot.js";
import { intervalChart } from "../charts/interval.js";
import { searchTrees, withTargets } from "../charts/search-tree.js";
import { el, hint, section } from "../core/dom.js";
import { plain, subjectOf } from "../core/format.js";
import { columnsOf, grid, line } from "../parts/grid.js";
import { footnotes, headline } from "../parts/notes.js";

/** @typedef {(rule: Row) => string | null} LinkOf */

/** @param {Result} result of the verb rules @param {LinkOf} linkOf */
export function findings(result, linkOf) {
  const nodes = withTargets(result.summary.search_tree ?? []);
  const tree = nodes.length > 0 && searchSection(nodes, linkOf);
  if (result.rows.length === 0) return el("div", {}, headline(result), footnotes(result), tree);
  // The server's order is by quality, and the list's is by part of the answer.
  const rules = [...d3.group(result.rows, (rule) => rule.section).values()].flat();
  const plot = effectPlot(
    rules,
    nodes.filter((node) => node.parent != null && !node.finding),
    linkOf,
  );
  const columns = listColumns(result, rules, linkOf);
  const lines = rules.flatMap((rule, at) => {
    const entry = line(columns, { ...rule, rank: at + 1 });
    lightTogether([entry, plot.marks[at]]);
    const startsPart = rule.section && rule.section !== rules[at - 1]?.section;
    return startsPart
      ? [el("tr", { class: "part" }, el("th", { colspan: columns.length }, plain(rule.section))), entry]
      : [entry];
  });
  const plotted = section(
    "Size against effect",
    hint("Numbers are findings. Dots are other rules that the search extended."),
    plot.element,
  );
  return el(
    "div",
    { class: "findings" },
    headline(result),
    grid(columns, lines),
    el("div", { class: "beside" }, plotted, footnotes(result)),
    tree,
  );
}

/** @param {Row[]} nodes @param {LinkOf} linkOf */
export function searchSection(nodes, linkOf) {
  const meaning = hint("Each box adds a condition to the one on its left. Findings have a heavy frame.");
  return section("Search tree", meaning, searchTrees(nodes, linkOf));
}

/** @param {Result} result @param {Row[]} rules @param {LinkOf} linkOf @returns {Column[]} */
function listColumns(result, rules, linkOf) {
  const { name, format } = subjectOf(rules[0]);
  const intervalOf = (/** @type {Row} */ rule) => ({
    value: rule[name],
    low: rule.ci_low,
    high: rule.ci_high,
    overall: rule.overall,
  });
  const chart = intervalChart(rules.map(intervalOf), format);
  const columns = columnsOf(result.fields, { rule: (rule) => el("a", { href: linkOf(rule) }, plain(rule.rule)) });
  const at = columns.findIndex((column) => column.name === "overall");
  columns.splice(at, 0, {
    name: "",
    heading: "against overall",
    style: "CHART",
    draw: (rule) => chart(intervalOf(rule)),
  });
  return [{ name: "rank", heading: "#", style: "COUNT" }, ...columns];
}

/** @param {Element[]} elements */
function lightTogether(elements) {
  for (const [type, isLit] of Object.entries({
    pointerenter: true,
    focusin: true,
    pointerleave: false,
    focusout: false,
  })) {
    for (const element of elements) {
      element.addEventListener(type, () => {
        for (const each of elements) each.classList.toggle("lit", isLit);
      });
    }
  }
}
