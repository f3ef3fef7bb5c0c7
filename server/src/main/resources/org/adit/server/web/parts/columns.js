/** @import {Child} from "../core/dom.js" */
/** @import {Format} from "../core/figures.js" */
/** @import {Field, Row} from "../core/result.js" */
import { formatFor, isNumeric, signed } from "../core/figures.js";
import { itemsText, plain } from "../core/text.js";

/** @typedef {Field & {draw: (row: Row) => Child, format?: Format}} Column */

const UNSHOWN = ["HIDDEN", "NESTED", "SECTION"];

/**
 * The columns of a grid, with the figures that the terminal's table has.
 * @param {{fields: Field[], rows: Row[]}} result
 * @param {Record<string, (row: Row) => Child>} [drawn] for cells that are more than text
 * @returns {Column[]}
 */
export function columnsOf({ fields, rows }, drawn = {}) {
  const gaps = gapsBetweenMeans(fields, rows);
  const hasInterval = fields.some(
    ({ name, heading, style }) => name === "ci_low" && heading === "low" && isNumeric(style),
  );
  /** An interval has the format of the figure before it. @type {Map<string, Format>} */
  const latest = new Map();
  return fields
    .filter(({ name, style }) => !UNSHOWN.includes(style) && !(hasInterval && name === "ci_high"))
    .map((field) => {
      const { name, heading, style } = field;
      const own = Object.hasOwn(drawn, name) ? drawn[name] : undefined;
      if (!isNumeric(style)) {
        return {
          ...field,
          heading: style === "CELL" ? name : heading,
          draw: own ?? ((row) => textOf(row[name], style)),
        };
      }
      const numbers = rows.map((row) => row[name]);
      if (hasInterval && name === "ci_low")
        return interval(field, latest.get(style) ?? formatFor(style, numbers, gaps));
      const unsigned = formatFor(style, numbers, gaps);
      const format = style === "PERCENT" && heading.endsWith("points") ? signed(unsigned) : unsigned;
      latest.set(style, format);
      return { ...field, format, draw: own ?? ((row) => (row[name] == null ? "" : format(row[name]))) };
    });
}

/** @param {Field} low @param {Format} format @returns {Column} */
function interval(low, format) {
  const draw = (/** @type {Row} */ row) =>
    row.ci_low == null ? "" : `${format(row.ci_low).replace("%", "")} to ${format(row.ci_high)}`;
  return { ...low, heading: "95% interval", draw };
}

/** How far each row's first mean lies from the overall one, or else from its second. @param {Field[]} fields @param {Row[]} rows */
function gapsBetweenMeans(fields, rows) {
  const [first, second] = fields.filter(({ style }) => style === "MEAN");
  const other = fields.find(({ name }) => name === "overall") ?? second;
  if (!first || !other) return [];
  return rows.map((row) =>
    row[first.name] == null || row[other.name] == null ? 0 : row[first.name] - row[other.name],
  );
}

/** @param {any} cell @param {string} style */
function textOf(cell, style) {
  return cell == null ? "" : plain(style === "ITEMS" ? itemsText(cell) : cell);
}

/** A column that is no field of the result. @param {string} heading @param {(row: Row) => Child} draw @returns {Column} */
export const extraColumn = (heading, draw) => ({ name: "", heading, style: "CHART", draw });
