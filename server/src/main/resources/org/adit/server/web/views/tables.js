/** @import {Page} from "../main.js" */
import { go, linkTo } from "../core/address.js";
import { call, discard, download, upload } from "../core/api.js";
import { button, el, hint, section } from "../core/dom.js";
import { commandBar } from "../parts/command-bar.js";
import { columnsOf, gridOf } from "../parts/grid.js";
import { task } from "../parts/task.js";

const EXAMPLES = [
  { name: "insurance", about: "25,000 drivers and their accidents" },
  { name: "purchases", about: "what customers buy on each day" },
];

/** @param {Page} page @param {(file: File) => void} openFile */
export function showTables({ root, signal, tables }, openFile) {
  const picker = el("input", { type: "file", "aria-label": "Choose a file" });
  picker.onchange = () => picker.files?.[0] && openFile(picker.files[0]);
  root.append(el("h1", {}, "Tables"));
  if (tables.rows.length > 0) {
    const columns = columnsOf(tables.fields, {
      table: ({ table }) => el("a", { href: linkTo({ view: "columns", table }) }, table),
    });
    root.append(gridOf(columns, tables.rows), commandBar(tables));
  }
  root.append(
    el(
      "div",
      { class: "drop" },
      el("p", {}, "Drop a file anywhere on this page."),
      picker,
      hint("CSV, xlsx, Parquet, Arrow, ARFF, JSON Lines, FIMI, SPMF or cSPADE, packed or not."),
    ),
  );
  const absent = EXAMPLES.filter(({ name }) => tables.rows.every((row) => row.table.toLowerCase() !== name));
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

/** @param {string} name @param {import("../core/api.js").Watch} watch */
async function loadExample(name, watch) {
  const sent = await upload(
    new File([await download("generate", { source: name, format: "csv" })], `${name}.csv`),
    watch,
  );
  const stored = await call("load", sent, watch).finally(() => discard(sent));
  go({ view: "columns", table: stored.summary.table });
}
