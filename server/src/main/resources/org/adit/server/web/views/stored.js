/** @import {Watch} from "../core/api.js" */
/** @import {Child} from "../core/dom.js" */
/** @import {Page} from "../core/page.js" */
import { current, go } from "../core/address.js";
import { call } from "../core/api.js";
import { el, hint, section } from "../core/dom.js";
import { counted } from "../core/figures.js";
import { dataTables } from "../core/page.js";
import { plain } from "../core/text.js";
import { answerArea } from "../parts/answer-area.js";
import { columnsOf } from "../parts/columns.js";
import { commandBar, downloadsOf, downloadsOfAllRows } from "../parts/command-bar.js";
import { form, menu, wideBox } from "../parts/form.js";
import { gridOf } from "../parts/grid.js";
import { treeExports } from "../parts/model-actions.js";
import { footnotes, headline, warnings } from "../parts/notes.js";
import { pagedGrid } from "../parts/paged-grid.js";
import { comparison } from "../results/comparison.js";
import { decisionTree } from "../results/decision-tree.js";

const SHOWN_ROWS = 20;
const MOST_RESULT_ROWS = 100;

/** Stored rules or a stored tree, and what they give on another table. @param {Page} page */
export async function showStored(page) {
  const { root, signal, table, tables } = page;
  const kind = tables.rows.find((row) => row.table === table)?.kind;
  if (kind === "result") return showResult(page);
  const isTree = kind === "tree";
  root.append(el("h1", {}, `${table} `, el("small", {}, isTree ? "a stored tree" : "stored rules")));
  const [content, controls] = await (isTree ? storedTree(page) : storedRules(page));
  const data = dataTables(page);
  if (data.length === 0) {
    root.append(hint("Load a table to apply this to."));
  } else {
    const submit = (/** @type {object} */ values) => go({ table, ...values });
    const area = answerArea(page, form([menu("on", "Apply to", data), ...controls], "Apply", submit));
    const on = current().get("on");
    if (on)
      area.run("Applying", async (watch) => area.show(...(await (isTree ? predictions : measured)(page, on, watch))));
  }
  if (!signal.aborted) root.append(section(isTree ? "The tree" : "The rules", ...content));
}

/** Stored patterns or a synopsis, of which the page shows only the rows. @param {Page} page */
async function showResult(page) {
  const { root, signal, table } = page;
  const first = await call("export", { source: table }, { signal }, MOST_RESULT_ROWS);
  root.append(
    el("h1", {}, `${table} `, el("small", {}, "a stored result")),
    hint(`Up to ${counted(MOST_RESULT_ROWS, "row")} are shown. A download has them all.`),
    gridOf(columnsOf(first), first.rows),
    commandBar(first, downloadsOfAllRows(page, "export", { source: table })),
  );
}

/** @param {Page} page @returns {Promise<[Child[], Child[]]>} what it holds, and the controls for applying it */
async function storedTree(page) {
  const tree = await call("model", { source: page.table }, { signal: page.signal });
  const classes = Object.keys(tree.rows[0].counts ?? {});
  return [
    [decisionTree(tree, page.signal), commandBar(tree, [...downloadsOf(tree), ...treeExports(page, tree)])],
    [classes.length > 0 && menu("class", "Probability of", [["", "the predicted class"], ...classes])],
  ];
}

/** @param {Page} page @returns {Promise<[Child[], Child[]]>} */
async function storedRules({ table, signal }) {
  const stored = await call("export", { source: table }, { signal });
  const rows = stored.rows.map((row) => ({ ...row, cover: Number(row.cover) }));
  const fields = [
    { name: "rule", heading: "rule", style: "TEXT" },
    { name: "target", heading: "target", style: "TEXT" },
    { name: "where", heading: "among", style: stored.rows.every((row) => row.where === "true") ? "HIDDEN" : "TEXT" },
    { name: "cover", heading: "rows when found", style: "ROUNDED" },
  ];
  const list = pagedGrid(columnsOf({ fields, rows }), rows);
  return [
    [list.element, commandBar(stored, downloadsOf(stored, list))],
    [wideBox("where", "Only rows where", "all rows")],
  ];
}

/** @param {Page} page @param {string} table @param {Watch} watch */
async function measured(page, table, watch) {
  const options = { source: [page.table, table], where: current().get("where") ?? undefined };
  const answer = await call("apply", options, watch);
  const fields = answer.fields.map((field) => (field.style === "SECTION" ? { ...field, style: "TEXT" } : field));
  const list = pagedGrid(columnsOf({ fields, rows: answer.rows }), answer.rows);
  const marked = downloadsOfAllRows(page, "apply", { ...options, mark: true })[0];
  const marking = { ...marked, label: "↓ All rows, marked", name: "Download all rows, marked" };
  return answer.summary.question
    ? [comparison(answer, () => null), commandBar(answer, [...downloadsOf(answer), marking])]
    : [headline(answer), list.element, footnotes(answer), commandBar(answer, [...downloadsOf(answer, list), marking])];
}

/** @param {Page} page @param {string} table @param {Watch} watch */
async function predictions(page, table, watch) {
  const options = { source: [page.table, table], class: current().get("class") ?? undefined };
  const first = await call("predict", options, watch, SHOWN_ROWS);
  const columns = columnsOf(first);
  const { target, rows } = first.summary;
  return [
    ...warnings(first),
    el("p", { class: "headline" }, `Predictions of ${plain(target)} for the ${counted(rows, "row")} of ${table}.`),
    hint(`The first ${counted(first.rows.length, "row")}. A download has them all.`),
    gridOf(
      d3.sort(columns, (column) => column.style === "CELL"),
      first.rows,
    ),
    commandBar(first, downloadsOfAllRows(page, "predict", options)),
  ];
}
