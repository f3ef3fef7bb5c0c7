/** Writes a result that is on the page as a file, so that the file holds just what is shown. */
/** @import {Answer} from "../core/api.js" */
/** @import {Field, Result, Row} from "../core/result.js" */
import { blankReport } from "../core/api.js";
import { el } from "../core/dom.js";
import { stringify } from "../core/result.js";
import { conditionText, itemsText, plain } from "../core/text.js";
import { columnsOf } from "./columns.js";
import { gridOf } from "./grid.js";
import { footnotes, headline } from "./notes.js";

/** A browser that runs scripts would take seconds to lay out more rows, only to replace them. */
const MOST_ROWS_LAID_OUT = 1000;

/** @param {Blob | string} content @param {string} name */
export function save(content, name) {
  const href = URL.createObjectURL(new Blob([content]));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {any} cell @param {string} style */
function csvCell(cell, style) {
  if (cell == null || typeof cell === "number" || typeof cell === "boolean") return String(cell ?? "");
  const text = style === "ITEMS" ? itemsText(cell) : cell.op ? conditionText(cell) : cell;
  // The table's own numbers come as texts.
  if (["VALUE", "CELL"].includes(style) && /^-[\d.]+(e[-+]?\d+)?$/i.test(text)) return text;
  // A spreadsheet would run some texts as formulas.
  const guarded = /^'*[-=+@\t\r]/.test(text) ? `'${text}` : text;
  return style === "ITEMS" || /[",;|\t\r\n]|^NA$/.test(text) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** @param {{fields: Field[], rows: Row[]}} result */
export function asCsv({ fields, rows }) {
  const written = fields.filter(({ style }) => style !== "NESTED");
  const header = written.map(({ name }) => csvCell(name, "TEXT"));
  const lines = rows.map((row) => written.map(({ name, style }) => csvCell(row[name], style)));
  return [header, ...lines].map((cells) => `${cells.join(",")}\n`).join("");
}

/** @param {Result} result */
export function asJson({ summary, fields, rows, warnings }) {
  const written = rows.map((row) => Object.fromEntries(fields.map(({ name }) => [name, row[name]])));
  return `${stringify({ summary, rows: written, warnings })}\n`;
}

/** With all values of a long list. @param {Row} node */
const outlineOf = (node) => "|  ".repeat(Math.max(0, node.depth - 1)) + plain(node.branch);

/** The same page as HtmlReport writes. @param {Answer} answer */
export async function asReport(answer) {
  const { verb, options, rows, warnings, ...layout } = answer;
  const fields = answer.fields.concat(verb === "rules" ? [{ name: "rank", heading: "#", style: "HIDDEN" }] : []);
  const data = stringify({
    verb: verb === "model" ? "tree" : verb,
    result: { ...layout, fields: fields.map(({ name, heading, style }) => [name, heading, style]) },
    rows: rows.map((row) => fields.map(({ name }) => row[name])),
    warnings,
  });
  const titled = fields.map((field) => (field.style === "SECTION" ? { ...field, style: "TEXT" } : field));
  // These elements hold the user's words only as text, which is escaped when they are written out.
  const { innerHTML } = el(
    "div",
    {},
    headline(answer),
    gridOf(columnsOf({ fields: titled, rows }, { tree: outlineOf }), rows),
    footnotes(answer),
    el("code", { class: "command" }, plain(answer.command)),
  );
  const content = rows.length > MOST_ROWS_LAID_OUT ? `<noscript>${innerHTML}</noscript>` : innerHTML;
  return (await blankReport()).replace(/<!--(content|data)-->/g, (_, mark) =>
    mark === "content" ? content : data.replaceAll("<", "\\u003c"),
  );
}
