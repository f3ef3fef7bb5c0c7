/** @import {Format} from "../core/figures.js" */
/** @import {Field, Result, Row, Shown} from "../core/result.js" */
/** @import {Column} from "../parts/columns.js" */
import { effectPlot } from "../charts/effect-plot.js";
import { intervalChart } from "../charts/interval.js";
import { searchTrees, withTargets } from "../charts/search-tree.js";
import { el, hint, section } from "../core/dom.js";
import { count } from "../core/figures.js";
import { subjectOf } from "../core/result.js";
import { plain } from "../core/text.js";
import { columnsOf, extraColumn } from "../parts/columns.js";
import { grid, line } from "../parts/grid.js";
import { footnotes, headline } from "../parts/notes.js";
import { pagedGrid } from "../parts/paged-grid.js";

/** @typedef {(rule: Row) => string | null} LinkOf */

/** More rules than this come in pages. */
const PAGE_SIZE = 100;
const MOST_NUMBERED = 30;
const MOST_DOTS = 1000;

/** @param {Result} result of the verb rules @param {LinkOf} linkOf @returns {Shown} */
export function findings(result, linkOf) {
  const subject = subjectOf(result);
  const nodes = withTargets(result.summary.search_tree ?? [], subject);
  const tree = nodes.length > 0 && searchSection(nodes, subject, linkOf);
  if (result.rows.length === 0)
    return { element: el("div", {}, headline(result), footnotes(result), tree), rows: () => [] };
  // The server's order is by quality, and the list's is by part of the answer.
  const rules = result.isArranged ? result.rows : [...d3.group(result.rows, (rule) => rule.section).values()].flat();
  // A report of some of the rules keeps their numbers.
  for (const [at, rule] of rules.entries()) rule.rank ??= at + 1;
  const { columns, format } = listColumns(result, rules, linkOf);
  const others = [
    ...rules.slice(MOST_NUMBERED, MOST_DOTS),
    ...nodes.filter((node) => node.parent != null && !node.finding),
  ];
  const plot = effectPlot(rules.slice(0, MOST_NUMBERED), others, subject, format, linkOf);
  const list = rules.length > PAGE_SIZE ? pagedList(columns, rules) : wholeList(columns, rules, plot.marks);
  const meaning =
    rules.length > MOST_NUMBERED
      ? `Numbers are the first ${MOST_NUMBERED} findings. Dots are the next ones, up to ${count(MOST_DOTS)}, and rules that the search extended.`
      : "Numbers are findings. Dots are other rules that the search extended.";
  const plotted = section("Size against effect", hint(meaning), plot.element);
  const below = el("div", { class: "beside" }, plotted, footnotes(result));
  return { ...list, element: el("div", { class: "findings" }, headline(result), list.element, below, tree) };
}

/** @param {Column[]} columns @param {Row[]} rules @param {Element[]} marks @returns {Shown} */
function wholeList(columns, rules, marks) {
  const lines = rules.flatMap((rule, at) => {
    const entry = line(columns, rule);
    if (marks[at]) lightTogether([entry, marks[at]]);
    const startsPart = rule.section && rule.section !== rules[at - 1]?.section;
    return startsPart
      ? [el("tr", { class: "part" }, el("th", { colspan: columns.length }, plain(rule.section))), entry]
      : [entry];
  });
  return { element: grid(columns, lines), rows: () => rules };
}

/** Sorting mixes the parts of the answer, so each rule names its own. @param {Column[]} columns @param {Row[]} rules */
function pagedList(columns, rules) {
  const part = {
    name: "section",
    heading: "part",
    style: "TEXT",
    draw: (/** @type {Row} */ rule) => plain(rule.section),
  };
  return pagedGrid(rules[0].section ? [...columns, part] : columns, rules, PAGE_SIZE);
}

/** @param {Row[]} nodes @param {Field} subject @param {LinkOf} linkOf */
export function searchSection(nodes, subject, linkOf) {
  const meaning = hint("Each box adds a condition to the one on its left. Findings have a heavy frame.");
  return section("Search tree", meaning, searchTrees(nodes, subject, linkOf));
}

/** @param {Result} result @param {Row[]} rules @param {LinkOf} linkOf */
function listColumns(result, rules, linkOf) {
  const { name } = subjectOf(result);
  const columns = columnsOf(result, { rule: (rule) => el("a", { href: linkOf(rule) }, plain(rule.rule)) });
  const format = /** @type {Format} */ (columns.find((column) => column.name === name)?.format);
  const intervalOf = (/** @type {Row} */ rule) => ({
    value: rule[name],
    low: rule.ci_low,
    high: rule.ci_high,
    overall: rule.overall,
  });
  const chart = intervalChart(rules.map(intervalOf), format);
  const rank = { ...extraColumn("#", (rule) => count(rule.rank)), style: "COUNT" };
  const after = columns.findLastIndex((column) => [name, "lift", "ci_low"].includes(column.name));
  columns.splice(
    after + 1,
    0,
    extraColumn("against overall", (rule) => chart(intervalOf(rule))),
  );
  return { columns: [rank, ...columns], format };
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
