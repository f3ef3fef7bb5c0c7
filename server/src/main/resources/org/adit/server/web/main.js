/** @import {Page} from "./core/page.js" */
/** @import {Row} from "./core/result.js" */
/** @import {Choice} from "./parts/form.js" */
import { current, go, linkTo } from "./core/address.js";
import { call, useToken } from "./core/api.js";
import { el, fill } from "./core/dom.js";
import { namedTables } from "./core/page.js";
import { plain } from "./core/text.js";
import { offer } from "./parts/form.js";
import { announcement } from "./parts/notes.js";
import { task } from "./parts/task.js";
import { showColumns } from "./views/columns.js";
import { showCompare } from "./views/compare.js";
import { showDependencies } from "./views/dependencies.js";
import { showEstimate } from "./views/estimate.js";
import { showPair } from "./views/pair.js";
import { showAssociations, showSequences } from "./views/patterns.js";
import { showRules } from "./views/rules.js";
import { showStored } from "./views/stored.js";
import { showTables } from "./views/tables.js";
import { showTree } from "./views/tree.js";
import { hasFiles, openFiles, showUpload } from "./views/upload.js";
import { showZoom } from "./views/zoom.js";

/** @type {Map<string, {tab: string, show: (page: Page) => unknown}>} */
const VIEWS = new Map([
  ["columns", { tab: "Columns", show: showColumns }],
  ["rules", { tab: "Rules", show: showRules }],
  ["zoom", { tab: "Rules", show: showZoom }],
  ["compare", { tab: "Compare", show: showCompare }],
  ["tree", { tab: "Tree", show: showTree }],
  ["dependencies", { tab: "Dependencies", show: showDependencies }],
  ["pair", { tab: "Dependencies", show: showPair }],
  ["associations", { tab: "Associations", show: showAssociations }],
  ["sequences", { tab: "Sequences", show: showSequences }],
  ["estimate", { tab: "Estimate", show: showEstimate }],
]);

/** @type {Record<string, string>} */
const KINDS = { rules: "Stored rules", tree: "Stored trees", result: "Other stored results" };

/** A notebook's frame, which the server holds without listing it. */
const HELD_TABLE = /^frame_[0-9a-f]{16}$/;

const header = /** @type {HTMLElement} */ (document.querySelector("header"));
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
let shown = new AbortController();

function draw() {
  tidyAddress();
  shown.abort();
  shown = new AbortController();
  const { signal } = shown;
  const table = current().get("table") ?? "";
  const opening = task(signal);
  const focused = document.activeElement?.id;
  fill(main, opening.element);
  opening.run("Opening", async (watch) => {
    const tables = await call("tables", {}, watch);
    const listed = tables.rows.concat(HELD_TABLE.test(table) ? [{ table, kind: "table" }] : []);
    // A link may name only stored tables, and so no file or database.
    const named = namedTables();
    const unknown = named.find((name) => listed.every((row) => row.table !== name));
    const open = unknown ? undefined : listed.find((row) => row.table === table);
    const view =
      open && (open.kind in KINDS ? { tab: "", show: showStored } : VIEWS.get(current().get("view") ?? "columns"));
    const root = el("div");
    const page = { root, signal, table, named, tables, describe: () => call("describe", { source: table }, watch) };
    fill(main, opening.element, announcement(), root);
    drawHeader(listed, view ? table : "", view?.tab);
    document.title = view ? `${view.tab && `${view.tab} of `}${table} · Adit` : "Adit";
    if (view) {
      await view.show(page);
    } else if (hasFiles() && current().get("view") === "upload") {
      showUpload(page);
    } else {
      if (unknown)
        root.append(el("p", { class: "message error", role: "alert" }, `This server has no table ${plain(unknown)}.`));
      showTables(page);
    }
    if (document.activeElement === document.body)
      ((focused && document.getElementById(focused)) || main).focus({ preventScroll: true });
  });
}

/** @param {Row[]} tables @param {string} table @param {string} [currentTab] */
function drawHeader(tables, table, currentTab) {
  /** @type {Choice[]} */
  const choices = d3.sort(tables, (row) => row.kind in KINDS).map((row) => [row.table, row.table, KINDS[row.kind]]);
  const switcher = offer(el("select", { "aria-label": "Table", id: "table" }), choices, table);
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
      ...(currentTab ? tabs : []),
    ),
  );
}

function tidyAddress() {
  const place = current();
  const [token, condition] = [place.get("token"), place.get("condition")];
  // A link from a notebook brings its engine's token, which must not stay in the address or the history.
  if (token) useToken(token);
  // Links that were saved from a release with a box for conditions name their target so.
  if (condition) place.set("target", condition);
  if (token || condition) {
    place.delete("token");
    place.delete("condition");
    history.replaceState(null, "", `#${place}`);
  }
}

addEventListener("hashchange", draw);
addEventListener("pagehide", (event) => event.persisted || shown.abort());
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length > 0) {
    event.preventDefault();
    openFiles(files);
  }
});
drawHeader([], "");
draw();
