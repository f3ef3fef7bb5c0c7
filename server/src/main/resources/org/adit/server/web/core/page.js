/** @import {Answer, Watch} from "./api.js" */
/** @import {Row} from "./result.js" */
import { call, Failure } from "./api.js";

/**
 * What a view draws into, and the table that it is about.
 * @typedef {object} Page
 * @property {HTMLElement} root
 * @property {AbortSignal} signal ends with the view
 * @property {string} table
 * @property {Answer} tables all that the server held when the view was drawn
 * @property {() => Promise<Answer>} describe a row for each of the table's columns
 */

/** The stored tables of data, without stored rules and trees. @param {Page} page @returns {string[]} */
export const dataTables = (page) => page.tables.rows.filter((row) => row.kind === "table").map((row) => row.table);

/** What the server holds under a name at this moment. @param {string} name @param {Watch} watch @returns {Promise<Row | undefined>} */
export async function lookUp(name, watch) {
  return (await call("tables", {}, watch)).rows.find((row) => row.table === name);
}

/** A question that is asked again gives the answer on the screen, unless its table has changed. @param {Page} page @param {Watch} watch */
export async function requireUnchanged({ table, tables }, watch) {
  if ((await lookUp(table, watch))?.version !== tables.rows.find((row) => row.table === table)?.version) {
    const message = `the table ${table} has changed since this answer was shown; reload the page first`;
    throw new Failure({ code: "BAD_ARGUMENT", message });
  }
}
