/** @import {Result, Row} from "../core/result.js" */
/** @import {LinkOf} from "./findings.js" */
import { roomFor } from "../charts/canvas.js";
import { intervalChart } from "../charts/interval.js";
import { waterfall } from "../charts/waterfall.js";
import { el, hint, section } from "../core/dom.js";
import { differenceText, formatAgainst } from "../core/figures.js";
import { plain } from "../core/text.js";
import { columnsOf } from "../parts/columns.js";
import { gridOf } from "../parts/grid.js";
import { footnotes, headline } from "../parts/notes.js";

/** @param {Result} result of the verb compare @param {LinkOf} linkOf */
export function comparison(result, linkOf) {
  const { summary, rows } = result;
  const isChange = summary.question === "change";
  const style = result.fields.find((field) => field.name === (isChange ? "before" : "control"))?.style ?? "MEAN";
  const names = isChange ? ["Before", "After"] : ["Control", "Treatment"];
  const chart = isChange ? "unexplained" in summary && steps(result, style, linkOf) : effects(result, style, linkOf);
  return el(
    "div",
    { class: "findings" },
    headline(result),
    hint(
      ...summary.sides.map((/** @type {string} */ side, /** @type {number} */ at) => `${names[at]}: ${plain(side)}. `),
    ),
    chart,
    rows.length > 0 && comparedGroups(result, linkOf),
    footnotes(result),
  );
}

/** @param {Result} result of any verb that was given two sides @param {LinkOf} linkOf */
export function comparedGroups(result, linkOf) {
  const rule = (/** @type {Row} */ row) => el("a", { href: linkOf(row) }, plain(row.rule));
  return gridOf(columnsOf(result, { rule }), result.rows);
}

/** @param {Result} result @param {string} style @param {LinkOf} linkOf */
function steps({ summary, rows }, style, linkOf) {
  const causes = rows
    .map((row) => ({ label: `${row.rule} (${row.kind})`, change: row.contribution, link: linkOf(row) }))
    .sort((one, other) => Math.abs(other.change) - Math.abs(one.change));
  return section(
    "From before to after",
    waterfall(
      summary.before,
      [...causes, { label: rows.length > 0 ? "Unexplained" : "All rows", change: summary.unexplained }],
      formatAgainst(style, [summary.before, summary.after], summary.before),
      (change) => differenceText(change, style),
    ),
  );
}

/** @param {Result} result @param {string} style @param {LinkOf} linkOf */
function effects({ summary, rows }, style, linkOf) {
  /** @type {Row[]} */
  const groups = [
    { ...summary, name: "Overall" },
    ...rows,
    { effect: rows.length > 0 ? summary.effect_elsewhere : null, name: "The other rows" },
  ].filter((/** @type {Row} */ group) => group.effect != null);
  const intervalOf = (/** @type {Row} */ group) => ({
    value: group.effect,
    low: group.ci_low,
    high: group.ci_high,
    overall: 0,
  });
  const format = (/** @type {number} */ effect) => differenceText(effect, style);
  const chart = intervalChart(groups.map(intervalOf), format, roomFor(560));
  const lines = groups.map((group) =>
    el(
      "li",
      {},
      group.name ?? el("a", { href: linkOf(group) }, plain(group.rule)),
      " ",
      el("b", {}, format(group.effect)),
      chart(intervalOf(group)),
    ),
  );
  const meaning = hint("Each bar is a 95% interval. The dashed line is no effect.");
  return section("The effects", meaning, el("ul", { class: "effects" }, ...lines));
}
