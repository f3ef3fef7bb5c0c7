/** @import {Result, Row} from "../core/result.js" */
import { intervalChart } from "../charts/interval.js";
import { el, hint } from "../core/dom.js";
import { count, counted, percent, plain, pValue, subjectOf } from "../core/format.js";
import { gridOf } from "../parts/grid.js";
import { warnings } from "../parts/notes.js";

/** @param {string} value @param {string} meaning */
const figure = (value, meaning) => el("div", { class: "figure" }, el("b", {}, value), el("span", {}, meaning));

/** @param {Result} result of the verb explain */
export function groupFigures(result) {
  const { rows, cover, target, overall } = result.summary;
  const group = result.rows[0];
  const { name, format } = subjectOf(group);
  const interval = { value: group[name], low: group.ci_low, high: group.ci_high, overall };
  const range = interval.low == null ? "" : `, 95% interval ${format(interval.low)} to ${format(interval.high)}`;
  const ofTarget =
    interval.value == null
      ? []
      : [
          figure(format(interval.value), `${name} of ${plain(target)}${range}`),
          figure(format(overall), "overall"),
          intervalChart([interval], format)(interval),
        ];
  const size = figure(count(cover), `of ${counted(rows, "row")}, ${percent(cover / rows)}`);
  return el("div", {}, ...warnings(result), el("div", { class: "figures", role: "status" }, size, ...ofTarget));
}

/** @param {Row | undefined} part the rule without it; absent where another condition implies it */
export function partFigures(part) {
  if (!part) return hint("Another condition already says this.");
  const { name, format } = subjectOf(part);
  if (part.adds == null) return hint(`Without it: ${counted(part.cover, "row")}.`);
  const adds = el("b", {}, `${part.adds < 0 ? "" : "+"}${format(part.adds)}`);
  return el(
    "p",
    {},
    adds,
    ` (p ${pValue(part.p_value)}). Without it: ${counted(part.cover, "row")}, ${format(part[name])}.`,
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
  return gridOf(
    [
      {
        name: "condition",
        heading: "condition",
        style: "TEXT",
        draw: (row) => el("a", { href: linkOf(row.condition), title: "Add this condition" }, plain(row.condition)),
      },
      { name: "inside", heading: "of the group", style: "PERCENT" },
      { name: "outside", heading: "of the other rows", style: "PERCENT" },
      { name: "", heading: "", style: "CHART", draw: bars },
      { name: "p_value", heading: "p", style: "P_VALUE" },
    ],
    rows,
  );
}
