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
 */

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
