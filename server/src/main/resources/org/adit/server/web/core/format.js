/** @import {Row} from "./result.js" */

const whole = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const significant = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 4 });
const CONTROLS = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** @param {number} number */
export const count = (number) => whole.format(number);

/** @param {number} number @param {string} noun */
export const counted = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;

/** @param {number} number */
export const measure = (number) => (Math.abs(number) >= 1000 ? whole : significant).format(number);

/** @param {number} share */
export function percent(share) {
  const isTiny = share !== 0 && Math.abs(share) < 0.01;
  return `${isTiny ? (100 * share).toPrecision(2) : (100 * share).toFixed(1)}%`;
}

/** @param {number} size */
export function bytes(size) {
  const power = Math.min(4, Math.max(1, Math.floor(Math.log10(size) / 3)));
  return `${(size / 1000 ** power).toFixed(1)} ${"kMGT"[power - 1]}B`;
}

/** @param {number} p */
export const pValue = (p) => (p < 0.0001 ? "<0.0001" : p.toPrecision(2));

/** Shows the characters that would hide or reorder a user's text. @param {unknown} text */
export function plain(text) {
  return String(text).replace(CONTROLS, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** @param {string} text @param {number} most */
export function shorten(text, most) {
  const letters = [...plain(text)];
  if (letters.length <= most) return letters.join("");
  // A condition's value is at its end.
  const tail = Math.floor(most * 0.45);
  return `${letters.slice(0, most - tail - 1).join("")}…${letters.slice(-tail).join("")}`;
}

/** A set of items, or a sequence of sets. @param {any[]} list @returns {string} */
export function items(list) {
  if (Array.isArray(list[0])) return list.map((set) => `{${items(set)}}`).join(" → ");
  return list.map((item) => (/[,{}]/.test(item) ? `'${item}'` : item)).join(", ");
}

/** @type {Record<string, (cell: any) => string>} */
const NUMBERS = {
  COUNT: count,
  ROUNDED: count,
  MEASURE: measure,
  MEAN: measure,
  PERCENT: percent,
  FRACTION: (number) => number.toFixed(4),
  RATIO: (number) => `${number.toFixed(2)}×`,
  P_VALUE: pValue,
  BYTES: bytes,
};

/** @param {string} style */
export const isNumeric = (style) => style in NUMBERS;

/** @param {any} cell @param {string} style */
export function cellText(cell, style) {
  if (cell == null) return "";
  if (typeof cell === "number" && isNumeric(style)) return NUMBERS[style](cell);
  return plain(style === "ITEMS" ? items(cell) : cell);
}

/** With its sign. A difference of rates is in points. @param {number} difference @param {string} style */
export function differenceText(difference, style) {
  const size = cellText(Math.abs(difference), style).replace("%", " points");
  return `${difference < 0 ? "−" : "+"}${size}`;
}

/** Whether rows hold a target's rate or its mean, and how that is written. @param {Row} row */
export function subjectOf(row) {
  return "rate" in row ? { name: "rate", format: percent } : { name: "mean", format: measure };
}

/** Rounds the long decimals in the label of a range. @param {string} label */
export const rounded = (label) =>
  label.replace(/\d+\.\d{7,}/g, (number) => String(Number(Number(number).toPrecision(6))));
