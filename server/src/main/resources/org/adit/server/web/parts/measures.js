/** Which targets a column offers. Only those are listed that the server takes. */
/** @import {Row} from "../core/result.js" */
import { nameOf } from "../core/text.js";

/** @typedef {[target: string, label: string, group?: string]} Measure */
/** @typedef {"rules" | "periods" | "arms" | "tree"} Purpose */

/** As many as the verb distribution gives. Any other value can be typed. */
const MOST_VALUES = 255;
const MOST_RULE_CLASSES = 50;
const MOST_TREE_CLASSES = 1000;
const MOST_PARTNERS = 200;
const RANGES = 5;
const FEW_COLUMNS = 20;

/** @param {Row} column */
export const isAmount = ({ type, distinct, min, max }) =>
  type === "number" && distinct > 1 && Number.isFinite(Number(max) - Number(min));

/** @param {Row} column @param {number} rows */
const hardlyRepeats = ({ distinct, missing }, rows) => rows - missing >= 10 && 2 * distinct > rows - missing;

/** @param {Row} column @param {number} rows of the table @param {Purpose} purpose */
export function canBeTarget(column, rows, purpose) {
  const { type, distinct, missing } = column;
  if (isAmount(column)) return true;
  const isNamed = type === "text" || type === "boolean";
  if (purpose === "tree")
    return isNamed && distinct > 1 && distinct <= MOST_TREE_CLASSES && !hardlyRepeats(column, rows);
  return distinct + Math.sign(missing) > 1 && !(isNamed && hardlyRepeats(column, rows));
}

/** A target is often the last column, or in a narrow table the first with two values. @param {Row[]} columns @returns {string | undefined} */
export function likelyTarget(columns) {
  const isNarrow = columns.length <= FEW_COLUMNS && columns.at(-1)?.distinct !== 2;
  return (columns.find(({ distinct }) => isNarrow && distinct === 2) ?? columns.at(-1))?.column;
}

/** How many groups of its values a column is offered in. @param {Row} column */
export const groupsWanted = ({ type, distinct }) =>
  type === "text" || distinct <= MOST_RULE_CLASSES ? MOST_VALUES : RANGES;

/** The likeliest first. @param {Row} column @param {Row[]} columns @param {Row[]} groups of its values @param {Purpose} purpose @returns {Measure[]} */
export function measuresOf(column, columns, groups, purpose) {
  const { type, distinct } = column;
  const name = nameOf(column.column);
  if (purpose === "tree") return [[column.column, "itself"]];
  // A row without a value does not count against the only value that there is.
  const filled = groups.filter((group) => group.count > 0 && (distinct > 1 || group.low == null));
  if (distinct === 2) filled.sort((a, b) => Number(a.low == null) - Number(b.low == null) || a.count - b.count);
  /** @type {Measure[]} */
  const rates = filled.map((group) => [
    group.condition,
    `the rate of ${group.low === group.high || !group.at_least ? group.values : group.condition}`,
    "Rates",
  ]);
  /** @type {Measure[]} */
  const rowCount = purpose === "periods" ? [["count(*)", "the number of all rows", "Size"]] : [];
  if (!isAmount(column)) {
    const hasClasses = purpose === "rules" && type === "text" && distinct > 2 && distinct <= MOST_RULE_CLASSES;
    /** @type {Measure[]} */
    const classes = hasClasses ? [[column.column, "each of its classes"]] : [];
    return [...classes, ...rates, ...rowCount];
  }
  const partners = columns.filter((other) => other !== column && isAmount(other)).slice(0, MOST_PARTNERS);
  /** @param {(other: string) => string} target @param {string} label @param {string} group @param {Row[]} others @returns {Measure[]} */
  const paired = (target, label, group, others) =>
    others.map((other) => [target(nameOf(other.column)), `${label} ${other.column}`, group]);
  /** @type {Measure[]} */
  const figures = [
    [`mean(${name})`, "its mean", "Figures"],
    [`median(${name})`, "its median", "Figures"],
    [`p5(${name})`, "its 5th percentile", "Figures"],
    [`p95(${name})`, "its 95th percentile", "Figures"],
  ];
  if (purpose === "periods") figures.unshift([`sum(${name})`, "its total", "Figures"]);
  const denominators = partners.filter(({ min }) => Number(min) >= 0);
  return [
    ...(distinct === 2 ? rates : []),
    ...figures,
    ...paired((other) => `sum(${name})/sum(${other})`, "its total per", "Ratios", denominators),
    ...rowCount,
    ...(distinct === 2 ? [] : rates),
    ...paired((other) => `corr(${name}, ${other})`, "its correlation with", "Correlations", partners),
  ];
}
