/** @typedef {Record<string, any>} Row */
/** @typedef {{name: string, heading: string, style: string}} Field */
/**
 * @typedef {object} Result
 * @property {string[]} headline
 * @property {Record<string, any>} summary
 * @property {Field[]} fields
 * @property {Row[]} rows
 * @property {string[]} footnotes
 * @property {string[]} warnings
 * @property {Record<string, string>} documents
 * @property {string} command
 * @property {boolean} [isArranged] whether a person has chosen the rows and their order
 */
/** A result on the page, and its rows as they are sorted and filtered there. @typedef {{element: HTMLElement, rows: () => Row[], filter?: () => string}} Shown */

/** @param {any} layout as the server sends it @param {string[]} warnings @returns {Result} */
export function resultOf(layout, warnings) {
  /** @type {string[][]} */
  const fields = layout.fields;
  return { ...layout, fields: fields.map(([name, heading, style]) => ({ name, heading, style })), rows: [], warnings };
}

/** @param {Result} result @param {any[][]} rows */
export function addRows(result, rows) {
  for (const cells of rows) {
    result.rows.push(Object.fromEntries(result.fields.map((field, at) => [field.name, cells[at]])));
  }
}

/** The field that holds the target's figure, whatever kind of target it is. @param {Result} result */
export const subjectOf = (result) =>
  /** @type {Field} */ (result.fields.find((field) => ["rate", "mean", "value"].includes(field.name)));

/** Parses JSON, and keeps all digits of a condition's value, which may be a long id. @param {string} text */
export function parse(text) {
  /** @param {string} key @param {unknown} value @param {{source?: string}} [context] */
  const keepDigits = (key, value, context) =>
    key === "value" && /^-?\d{16,}$/.test(context?.source ?? "") ? BigInt(context?.source ?? "") : value;
  return /"op":"[^"]*","value":-?\d{16,}}/.test(text) ? JSON.parse(text, keepDigits) : JSON.parse(text);
}

/** The reverse of {@link parse}. @param {unknown} data */
export function stringify(data) {
  const { rawJSON = Number } = /** @type {any} */ (JSON);
  return JSON.stringify(data, (_, value) => (typeof value === "bigint" ? rawJSON(String(value)) : value));
}
