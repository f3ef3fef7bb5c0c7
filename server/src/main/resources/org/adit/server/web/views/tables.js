/** @import {Watch} from "../core/api.js" */
/** @import {Page} from "../core/page.js" */
/** @import {Row} from "../core/result.js" */
import { go, linkTo, redraw } from "../core/address.js";
import { call, discard, download, upload } from "../core/api.js";
import { button, el, hint, section } from "../core/dom.js";
import { counted } from "../core/figures.js";
import { lookUp } from "../core/page.js";
import { columnsOf, extraColumn } from "../parts/columns.js";
import { commandBar } from "../parts/command-bar.js";
import { confirmed } from "../parts/dialog.js";
import { gridOf } from "../parts/grid.js";
import { warnings } from "../parts/notes.js";
import { task } from "../parts/task.js";
import { openFiles } from "./upload.js";

const EXAMPLES = [
  { name: "insurance", about: "25,000 drivers and their accidents" },
  { name: "purchases", about: "what customers buy on each day" },
];

/** @param {Row} stored */
function contentOf({ kind, rows }) {
  if (kind === "tree") return `a tree of ${counted(rows, "node")}`;
  if (kind === "result") return "patterns or a synopsis";
  return rows == null ? "nothing that can be read" : counted(rows, kind === "rules" ? "rule" : "row");
}

/** @param {string} [appendTo] */
function filePicker(appendTo) {
  const picker = el("input", { type: "file", multiple: true, "aria-label": "Choose files" });
  picker.onchange = () => picker.files?.length && openFiles([...picker.files], appendTo);
  return picker;
}

/** @param {Page} page */
export function showTables({ root, signal, tables }) {
  const changing = task(signal, { changesData: true });
  const link = (/** @type {Row} */ { table }) => el("a", { href: linkTo({ view: "columns", table }) }, table);
  const actions = extraColumn("", ({ table, kind }) =>
    el(
      "div",
      { class: "buttons" },
      kind === "table" && button("Append…", () => filePicker(table).click(), { "aria-label": `Append to ${table}` }),
      button("Remove…", () => changing.run("Removing", (watch) => remove(table, watch)), {
        "aria-label": `Remove ${table}`,
      }),
    ),
  );
  const isModel = (/** @type {Row} */ { kind }) => kind != null && kind !== "table";
  const [data, models] = [tables.rows.filter((row) => !isModel(row)), tables.rows.filter(isModel)];
  root.append(el("h1", {}, "Tables"), ...warnings(tables));
  if (data.length > 0) root.append(gridOf([...columnsOf(tables, { table: link }), actions], data));
  if (models.length > 0) {
    const columns = [{ ...extraColumn("name", link), style: "TEXT" }, extraColumn("holds", contentOf), actions];
    root.append(section("Stored results", gridOf(columns, models)));
  }
  root.append(changing.element);
  if (tables.rows.length > 0) root.append(commandBar(tables));
  root.append(
    el(
      "div",
      { class: "drop" },
      el("p", {}, "Drop files anywhere on this page."),
      filePicker(),
      hint("CSV, xlsx, Parquet, Arrow, ARFF, JSON Lines, FIMI, SPMF or cSPADE, packed or not."),
    ),
  );
  const absent = EXAMPLES.filter(({ name }) => tables.rows.every((row) => row.table !== name));
  const loading = task(signal, { changesData: true });
  const offers = absent.map(({ name, about }) =>
    el(
      "p",
      {},
      button(`Load ${name}`, () => loading.run("Generating", (watch) => loadExample(name, watch))),
      ` ${about}`,
    ),
  );
  if (offers.length > 0) root.append(section("Example data", ...offers, loading.element));
}

/** Only the version that the question describes is removed. @param {string} name @param {Watch & {signal: AbortSignal}} watch */
async function remove(name, watch) {
  const stored = await lookUp(name, watch);
  if (stored) {
    const loss = el("p", {}, `It holds ${contentOf(stored)}. This cannot be undone.`);
    if (!(await confirmed(`Remove ${name}?`, [loss], "Remove", watch.signal))) return;
    await call("drop", { source: name, "if-version": stored.version }, watch);
  }
  redraw();
}

/** @param {string} name @param {Watch} watch */
async function loadExample(name, watch) {
  const rows = await download("generate", { source: name, format: "csv" }, watch);
  const sent = await upload([new File([rows], `${name}.csv`)], watch);
  const stored = await call("load", sent, watch).finally(() => discard(sent));
  go({ view: "columns", table: stored.summary.table });
}
