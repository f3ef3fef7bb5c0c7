/** @import {Row} from "./core/result.js" */
/** @import {Answer} from "./core/api.js" */
import { current, go, linkTo } from "./core/address.js";
import { call, useToken } from "./core/api.js";
import { el, fill } from "./core/dom.js";
import { plain } from "./core/format.js";
import { offer } from "./parts/form.js";
import { task } from "./parts/task.js";
import { showColumns } from "./views/columns.js";
import { showDependencies } from "./views/dependencies.js";
import { showEstimate } from "./views/estimate.js";
import { showPair } from "./views/pair.js";
import { showAssociations, showSequences } from "./views/patterns.js";
import { showRules } from "./views/rules.js";
import { showTables } from "./views/tables.js";
import { showTree } from "./views/tree.js";
import { showUpload } from "./views/upload.js";
import { showZoom } from "./views/zoom.js";

/**
 * What a view draws into. Its signal ends with it.
 * @typedef {{root: HTMLElement, signal: AbortSignal, table: string, tables: Answer, columns: () => Promise<Row[]>}} Page
 */

/** @type {Map<string, {tab: string, show: (page: Page) => unknown}>} */
const VIEWS = new Map([
  ["columns", { tab: "Columns", show: showColumns }],
  ["rules", { tab: "Rules", show: showRules }],
  ["zoom", { tab: "Rules", show: showZoom }],
  ["tree", { tab: "Tree", show: showTree }],
  ["dependencies", { tab: "Dependencies", show: showDependencies }],
  ["pair", { tab: "Dependencies", show: showPair }],
  ["associations", { tab: "Associations", show: showAssociations }],
  ["sequences", { tab: "Sequences", show: showSequences }],
  ["estimate", { tab: "Estimate", show: showEstimate }],
]);

/** A notebook's frame, which the server holds without listing it. */
const HELD_TABLE = /^frame_[0-9a-f]{16}$/;

const header = /** @type {HTMLElement} */ (document.querySelector("header"));
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
let shown = new AbortController();
/** @type {File | undefined} */
let chosenFile;

function draw() {
  takeToken();
  shown.abort();
  shown = new AbortController();
  const { signal } = shown;
  const table = current().get("table") ?? "";
  const view = VIEWS.get(current().get("view") ?? "columns");
  const opening = task(signal);
  const focused = document.activeElement?.id;
  fill(main, opening.element);
  opening.run("Opening", async (watch) => {
    const tables = await call("tables", {}, watch);
    const names = tables.rows.map((row) => row.table).concat(HELD_TABLE.test(table) ? [table] : []);
    // A link may name only a stored table, and so no file or database.
    const isKnown = names.includes(table);
    const root = el("div");
    const columns = async () => (await call("describe", { source: table }, watch)).rows;
    const page = { root, signal, table, tables, columns };
    fill(main, opening.element, root);
    drawHeader(names, isKnown ? table : "", view?.tab);
    document.title = isKnown && view ? `${view.tab} of ${table} · Adit` : "Adit";
    if (isKnown && view) {
      await view.show(page);
    } else if (chosenFile && current().get("view") === "upload") {
      showUpload(page, chosenFile);
    } else {
      if (table && !isKnown)
        root.append(el("p", { class: "message error", role: "alert" }, `This server has no table ${plain(table)}.`));
      showTables(page, openFile);
    }
    if (document.activeElement === document.body)
      ((focused && document.getElementById(focused)) || main).focus({ preventScroll: true });
  });
}

/** @param {string[]} names @param {string} table @param {string} [currentTab] */
function drawHeader(names, table, currentTab) {
  const switcher = offer(el("select", { "aria-label": "Table", id: "table" }), names, table);
  switcher.onchange = () => go({ view: "columns", table: switcher.value });
  const tabs = [...VIEWS]
    .filter(([view, { tab }]) => view === tab.toLowerCase())
    .map(([view, { tab }]) =>
      el("a", { href: linkTo({ view, table }), "aria-current": tab === currentTab && "page" }, tab),
    );
  fill(
    header,
    el("b", { class: "brand" }, el("img", { src: "icon.svg", alt: "" }), "Adit"),
    el(
      "nav",
      {},
      el("a", { href: "#view=tables", "aria-current": !table && "page" }, "Tables"),
      table && switcher,
      ...(table ? tabs : []),
    ),
  );
}

/** @param {File} file */
function openFile(file) {
  chosenFile = file;
  go({ view: "upload" });
}

/** A link from a notebook brings its engine's token, which must not stay in the address or the history. */
function takeToken() {
  const place = current();
  const token = place.get("token");
  if (token) {
    useToken(token);
    place.delete("token");
    history.replaceState(null, "", `#${place}`);
  }
}

addEventListener("hashchange", draw);
addEventListener("pagehide", (event) => event.persisted || shown.abort());
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  const file = event.dataTransfer?.files[0];
  if (file) {
    event.preventDefault();
    openFile(file);
  }
});
draw();
