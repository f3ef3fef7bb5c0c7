/** @import {Field, Result, Row} from "../core/result.js" */
import { intervalChart } from "../charts/interval.js";
import { el, hint } from "../core/dom.js";
import { amount, counted, differenceText, formatAgainst, percent, pValue } from "../core/figures.js";
import { subjectOf } from "../core/result.js";
import { plain } from "../core/text.js";
import { columnsOf, extraColumn } from "../parts/columns.js";
import { gridOf } from "../parts/grid.js";
import { warnings } from "../parts/notes.js";

/** @param {string} value @param {string} meaning */
const figure = (value, meaning) => el("div", { class: "figure" }, el("b", {}, value), el("span", {}, meaning));

/** @param {Result} result of the verb explain */
export function groupFigures(result) {
  const { rows, cover } = result.summary;
  const size = figure(amount(cover), `of ${counted(rows, "row")}, ${percent(cover / rows)}`);
  const subject = subjectOf(result);
  const ofTarget = subject && result.rows[0][subject.name] != null ? targetFigures(result, subject) : [];
  return el("div", {}, ...warnings(result), el("div", { class: "figures", role: "status" }, size, ...ofTarget));
}

/** @param {Result} result @param {Field} subject */
function targetFigures({ summary: { target, overall }, rows: [group] }, { name, heading, style }) {
  const format = formatAgainst(style, [group[name], overall], overall);
  const interval = { value: group[name], low: group.ci_low, high: group.ci_high, overall };
  const range = interval.low == null ? "" : `, 95% interval ${format(interval.low)} to ${format(interval.high)}`;
  const label = name === "value" ? plain(target) : `${heading} of ${plain(target)}`;
  return [
    figure(format(interval.value), label + range),
    figure(format(overall), "overall"),
    intervalChart([interval], format)(interval),
  ];
}

/** @param {Result} result @param {Row | undefined} part the rule without it; absent where another condition implies it */
export function partFigures(result, part) {
  if (!part) return hint("Another condition already says this.");
  if (part.adds == null) return hint(`Without it: ${counted(part.cover, "row")}.`);
  const { name, style } = subjectOf(result);
  const without = formatAgainst(style, [part[name]], result.rows[0][name])(part[name]);
  return el(
    "p",
    {},
    el("b", {}, differenceText(part.adds, style)),
    ` (p ${pValue(part.p_value)}). Without it: ${counted(part.cover, "row")}, ${without}.`,
  );
}

/** @param {Result} result @param {(condition: string) => string} linkOf to the rule with one more condition */
export function contrasts(result, linkOf) {
  const rows = result.rows.filter((row) => row.kind === "column");
  if (rows.length === 0) return hint("No other column differs clearly between the group and the other rows.");
  /** @param {Row} row */
  const bars = (row) =>
    el(
      "span",
      { class: "pair" },
      ...["inside", "outside"].map((side) => {
        const bar = el("i", { class: side });
        bar.style.width = `${100 * row[side]}%`;
        return bar;
      }),
    );
  const fields = [
    { name: "condition", heading: "condition", style: "TEXT" },
    { name: "inside", heading: "of the group", style: "PERCENT" },
    { name: "outside", heading: "of the other rows", style: "PERCENT" },
    { name: "p_value", heading: "p", style: "P_VALUE" },
  ];
  const condition = (/** @type {Row} */ row) =>
    el("a", { href: linkOf(row.condition), title: "Add this condition" }, plain(row.condition));
  return gridOf([...columnsOf({ fields, rows }, { condition }), extraColumn("", bars)], rows);
}
