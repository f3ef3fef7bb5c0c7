/** @import {Result, Row} from "../core/result.js" */
/** @import {LinkOf} from "./findings.js" */
import { intervalChart } from "../charts/interval.js";
import { waterfall } from "../charts/waterfall.js";
import { el, section } from "../core/dom.js";
import { cellText, differenceText, plain } from "../core/format.js";
import { columnsOf, gridOf } from "../parts/grid.js";
import { footnotes, headline } from "../parts/notes.js";

/** @param {Result} result of the verb compare @param {LinkOf} linkOf */
export function comparison(result, linkOf) {
  const { summary, rows } = result;
  const isChange = summary.question === "change";
  const style = result.fields.find((field) => field.name === (isChange ? "before" : "control"))?.style ?? "MEAN";
  const columns = columnsOf(result.fields, { rule: (row) => el("a", { href: linkOf(row) }, plain(row.rule)) });
  if (!isChange) {
    const intervalOf = (/** @type {Row} */ row) => ({
      value: row.effect,
      low: row.ci_low,
      high: row.ci_high,
      overall: summary.effect,
    });
    const chart = intervalChart(rows.map(intervalOf), (effect) => differenceText(effect, style));
    columns.push({ name: "", heading: "against overall", style: "CHART", draw: (row) => chart(intervalOf(row)) });
  }
  return el(
    "div",
    { class: "findings" },
    headline(result),
    isChange && "unexplained" in summary && steps(result, style, linkOf),
    rows.length > 0 && gridOf(columns, rows),
    footnotes(result),
  );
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
      (value) => cellText(value, style),
      (change) => differenceText(change, style),
    ),
  );
}
