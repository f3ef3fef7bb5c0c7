/** Stores or appends uploaded files. The server changes only the version of a table that the user has agreed to change. */
/** @import {Answer, Options, Watch} from "../core/api.js" */
/** @import {Row} from "../core/result.js" */
import { el } from "../core/dom.js";
import { counted } from "../core/figures.js";
import { lookUp } from "../core/page.js";
import { confirmed } from "./dialog.js";

/** @typedef {(verb: string, options: Options, watch: Watch) => Promise<Answer>} Read calls a verb on the files */

const LONGEST_NAME = 64;

/** @param {string} file */
export function tableNameFor(file) {
  const stem = file.normalize().replace(/\.[^.]*(\.(gz|zip))?$/i, "");
  return (
    stem
      .replace(/[^\p{L}\p{Nd}_-]+/gu, "_")
      .replace(/^-+/, "")
      .slice(0, LONGEST_NAME) || "data"
  );
}

/** Nothing if the user declines. @param {Read} read @param {string} name @param {Watch & {signal: AbortSignal}} watch */
export async function loadAs(read, name, watch) {
  const stored = await lookUp(name, watch);
  if (stored) {
    const what = stored.kind === "table" ? `its ${counted(stored.rows, "row")}` : "what it holds";
    const loss = el("p", {}, `That name is taken. Replacing ${name} loses ${what}.`);
    if (!(await confirmed(`Replace ${name}?`, [loss], "Replace", watch.signal))) return;
  }
  return read("load", { as: name, "if-version": stored ? stored.version : "none" }, watch);
}

/** A try whose answer was lost may have added the rows already. @param {Read} read @param {Row} seen the table as the view knows it @param {Watch & {signal: AbortSignal}} watch */
export async function appendTo(read, seen, watch) {
  const { version, rows } = (await lookUp(seen.table, watch)) ?? seen;
  if (version !== seen.version) {
    const news = `It had ${counted(seen.rows, "row")} and now has ${counted(rows, "row")}, which may include these.`;
    if (!(await confirmed(`${seen.table} has changed`, [el("p", {}, news)], "Append anyway", watch.signal))) return;
  }
  return read("append", { to: seen.table, "if-version": version }, watch);
}
