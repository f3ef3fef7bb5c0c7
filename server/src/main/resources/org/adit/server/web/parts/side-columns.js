/** Which columns can tell two sides apart, and which of them a user most likely means. */
/** @import {Row} from "../core/result.js" */
import { current } from "../core/address.js";
import { isCalendar, isPeriodText, MOST_STEPS } from "./time-steps.js";

export const MOST_ARMS = 50;
const TIME_NAME = /year|^yr|month|week|day|quarter|period|wave/i;
const ARM_NAME = /variant|^arm|treat|group|segment|experiment|version/i;

/** @param {Row} column */
const hasFewValues = ({ distinct }) => distinct >= 2 && distinct <= MOST_ARMS;

/** @param {Row} column */
export const hasChart = (column) =>
  column.distinct >= 2 &&
  (isCalendar(column) || ((column.type === "number" || isPeriodText(column)) && column.distinct <= MOST_STEPS));

/** Seconds since 1970. @param {Row} column */
const isEpoch = ({ type, min, max }) => type === "number" && Number(min) >= 1e9 && Number(max) < 3e9;

/** As the address says, or else as the columns suggest. @param {Row[]} columns */
export function usualQuestion(columns) {
  const given = current();
  if (given.has("control") || given.has("treatment")) return "arms";
  if (given.has("baseline")) return "tables";
  if (given.has("before") || given.has("after")) return "periods";
  const hasArms = columns.some((column) => hasFewValues(column) && ARM_NAME.test(column.column));
  return hasArms && !columns.some(isCalendar) ? "arms" : "periods";
}

/** @param {Row[]} columns @param {boolean} arePeriods */
export const sideColumns = (columns, arePeriods) =>
  columns.filter((column) => hasFewValues(column) || (arePeriods && hasChart(column)));

/** @param {Row[]} columns @param {boolean} arePeriods @param {string[]} sides as they are written so far @returns {string | undefined} */
export function likelySideColumn(columns, arePeriods, sides) {
  /** @type {((column: Row) => boolean)[]} */
  const clues = [
    ({ column }) => column === current().get("by") && sides.some(Boolean),
    ({ column }) => sides.some((text) => text.replace(/^"/, "").startsWith(column)),
    (column) => arePeriods && (isCalendar(column) || isPeriodText(column) || isEpoch(column)),
    ({ column }) => (arePeriods ? TIME_NAME : ARM_NAME).test(column),
  ];
  return clues.map((fits) => columns.find(fits)).find(Boolean)?.column;
}
