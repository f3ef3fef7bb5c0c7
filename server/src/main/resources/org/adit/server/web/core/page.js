/** @import {Answer, Watch} from "./api.js" */
/** @import {Row} from "./result.js" */
import { current } from "./address.js";
import { call, Failure } from "./api.js";

/**
 * What a view draws into, and the table that it is about.
 * @typedef {object} Page
 * @property {HTMLElement} root
 * @property {AbortSignal} signal ends with the view
 * @property {string} table
 * @property {string[]} named that table, and any other that the view reads
 * @property {Answer} tables all that the server held when the view was drawn
 * @property {() => Promise<Answer>} describe a row for each of the table's columns
 */

/** The stored tables of data, without stored rules and trees. @param {Page} page @returns {string[]} */
export const dataTables = (page) => page.tables.rows.filter((row) => row.kind === "table").map((row) => row.table);

/** What the server holds under a name at this moment. @param {string} name @param {Watch} watch @returns {Promise<Row | undefined>} */
export async function lookUp(name, watch) {
  return (await call("tables", {}, watch)).rows.find((row) => row.table === name);
}

/** The tables that the address names: its own, an earlier one to compare with, or one to apply a result to. */
export const namedTables = () => ["table", "baseline", "on"].flatMap((name) => current().getAll(name)).filter(Boolean);

/** A question that is asked again gives the answer on the screen, unless a table has changed. @param {Page} page @param {Watch} watch */
export async function requireUnchanged(page, watch) {
  const now = await call("tables", {}, watch);
  const changed = page.named.find((name) => versionIn(now, name) !== versionIn(page.tables, name));
  if (changed) {
    const message = `the table ${changed} has changed since this answer was shown; reload the page first`;
    throw new Failure({ code: "BAD_ARGUMENT", message });
  }
}

/** @param {Answer} tables @param {string} name @returns {string | undefined} */
export const versionIn = (tables, name) => tables.rows.find((row) => row.table === name)?.version;
