/** @import {Row} from "../core/result.js" */
/** @import {Column} from "./columns.js" */
import { el } from "../core/dom.js";
import { isNumeric } from "../core/figures.js";
import { plain } from "../core/text.js";

/** @param {Column} column */
const classOf = (column) => (isNumeric(column.style) ? "number" : column.style.toLowerCase());

/** @param {Column[]} columns @param {Row} row */
export function line(columns, row) {
  const cells = columns.map((column) =>
    el("td", { class: classOf(column), "data-field": column.name }, column.draw(row)),
  );
  return el("tr", {}, ...cells);
}

/** @param {Column[]} columns @param {HTMLElement[]} lines */
export function grid(columns, lines) {
  const headings = columns.map((column) =>
    el("th", { class: classOf(column), "data-field": column.name, scope: "col" }, plain(column.heading)),
  );
  const body = el("tbody");
  for (const each of lines) body.append(each);
  return el("div", { class: "scrolls" }, el("table", {}, el("thead", {}, el("tr", {}, ...headings)), body));
}

/** @param {Column[]} columns @param {Row[]} rows */
export const gridOf = (columns, rows) =>
  grid(
    columns,
    rows.map((row) => line(columns, row)),
  );
