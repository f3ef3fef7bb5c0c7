/** @import {Place} from "../core/address.js" */
/** @import {Answer, Sent} from "../core/api.js" */
/** @import {Page} from "../core/page.js" */
/** @import {Row} from "../core/result.js" */
/** @import {Read} from "../parts/destination.js" */
/** @import {Choice} from "../parts/form.js" */
/** @import {GridState} from "../parts/paged-grid.js" */
import { go, linkTo, redraw } from "../core/address.js";
import { call, discard, Failure, upload } from "../core/api.js";
import { button, el, fill, hint, section } from "../core/dom.js";
import { bytes, counted } from "../core/figures.js";
import { dataTables } from "../core/page.js";
import { plain, shorten } from "../core/text.js";
import { columnsOf } from "../parts/columns.js";
import { commandBar } from "../parts/command-bar.js";
import { appendTo, loadAs, tableNameFor } from "../parts/destination.js";
import { controlOf, form, menu, offer, textBox, valuesOf } from "../parts/form.js";
import { gridOf } from "../parts/grid.js";
import { announce, footnotes, headline } from "../parts/notes.js";
import { pagedGrid } from "../parts/paged-grid.js";
import { task } from "../parts/task.js";

const TYPES = ["number", "text", "date", "timestamp", "time", "boolean"];
const PREVIEW_ROWS = 5;
const COLUMNS_A_PAGE = 50;

/**
 * The files that wait to be loaded, and all that the user has said about them. It outlasts the view, so that Back finds it.
 * @typedef {{files: File[], areTogether: boolean, values: Place, types: Map<string, string>, grid: GridState}} Draft
 * @type {Draft}
 */
let draft = draftOf([], true);

/** @param {File[]} files @param {boolean} areTogether @param {string} [to] @returns {Draft} */
function draftOf(files, areTogether, to) {
  return { files, areTogether, values: { to }, types: new Map(), grid: {} };
}

export const hasFiles = () => draft.files.length > 0;

/** @param {File[]} files @param {string} [to] the table to append them to */
export function openFiles(files, to) {
  draft = draftOf(files, true, to);
  go({ view: "upload" });
}

/** Shows how files are read, takes corrections, and loads them. @param {Page} page */
export function showUpload(page) {
  const { root, signal } = page;
  const { types, values } = draft;
  const files = draft.areTogether ? draft.files : draft.files.slice(0, 1);
  const corrections = form(readingOptions(), "Read again", () => detect());
  const reading = task(signal, { changesData: true, form: corrections });
  const detected = el("div");
  /** @type {Sent | undefined} */
  let sent;
  signal.addEventListener("abort", () => sent && discard(sent));

  /** @type {Read} */
  async function read(verb, more, watch) {
    sent ??= await upload(files, watch);
    const type = [...types].map(([column, name]) => `${column}=${name}`);
    return call(verb, { ...sent, ...valuesOf(corrections), type, ...more }, watch).catch((error) => {
      // The server has forgotten the file, so the next try sends it again.
      if (error instanceof Failure && error.code === "UNKNOWN_NAME") sent = undefined;
      // Other options have given other columns.
      if (error instanceof Failure && error.code === "UNKNOWN_COLUMN") types.clear();
      throw error;
    });
  }

  const detect = () =>
    reading.run("Reading", async (watch) => {
      detected.classList.add("stale");
      const description = await read("describe", {}, watch);
      showDetected(description, await read("export", { top: PREVIEW_ROWS }, watch));
      detected.classList.remove("stale");
    });

  /** @param {Answer} description @param {Answer} preview */
  function showDetected(description, preview) {
    const columns = columnsOf(description, { type: typeMenu });
    const focused = document.activeElement?.id ?? "";
    const { rows } = description;
    fill(
      detected,
      headline(description),
      footnotes(description),
      section("The first rows", gridOf(columnsOf(preview), preview.rows)),
      section(
        "Columns",
        rows.length > COLUMNS_A_PAGE
          ? pagedGrid(columns, rows, COLUMNS_A_PAGE, draft.grid).element
          : gridOf(columns, rows),
      ),
      commandBar(description),
    );
    document.getElementById(focused)?.focus({ preventScroll: true });
  }

  /** @param {Row} column */
  function typeMenu({ column, type }) {
    const select = el("select", { "aria-label": `Type of ${column}`, id: `type of ${column}` });
    select.onchange = () => {
      types.set(column, select.value);
      detect();
    };
    return offer(select, TYPES, types.get(column) ?? type);
  }

  corrections.querySelector("button")?.removeAttribute("class");
  corrections.querySelector("button")?.removeAttribute("id");
  corrections.onchange = detect;
  const title = files.length > 1 ? counted(files.length, "file") : plain(files[0].name);
  root.append(
    el("h1", {}, `${title} `, el("small", {}, bytes(d3.sum(files, (file) => file.size)))),
    ...(draft.files.length > 1 ? [severalFiles()] : []),
    loader(page, read, files),
    section("How it is read", hint("What is left empty is told from the file."), corrections),
    reading.element,
    detected,
  );
  for (const each of root.querySelectorAll("form")) remember(each, values);
  detect();
}

/** Fills a form in from some values, and keeps them up with it. @param {HTMLFormElement} element @param {Place} values */
function remember(element, values) {
  for (const control of element.querySelectorAll("input, select")) {
    const { name } = /** @type {HTMLInputElement} */ (control);
    if (values[name]) Object.assign(control, { value: values[name] });
  }
  element.addEventListener("input", () => Object.assign(values, valuesOf(element)));
  element.dispatchEvent(new Event("input"));
}

function severalFiles() {
  const names = draft.files.map((file) => shorten(file.name, 60));
  const other = button(draft.areTogether ? "Read them one by one" : "Read them as one table", () => {
    draft = draftOf(draft.files, !draft.areTogether, String(draft.values.to ?? ""));
    redraw();
  });
  const text = draft.areTogether
    ? `These are read as one table: ${names.join(", ")}. `
    : `Then come: ${names.slice(1).join(", ")}. `;
  return el("p", { class: "message" }, text, other);
}

/** @param {Page} page @param {Read} read @param {File[]} files */
function loader(page, read, files) {
  /** @type {Choice[]} */
  const appendable = dataTables(page).map((table) => [table, `appended to ${table}`]);
  const destination = menu("to", "The rows are", [["", "a new table"], ...appendable]);
  const name = textBox("as", "Table name", "");
  controlOf(name).value = tableNameFor(files[0].name);
  const element = form([destination, name], "Load", () =>
    loading.run("Loading", async (watch) => {
      const seen = page.tables.rows.find((row) => row.table === controlOf(destination).value);
      const done = await (seen ? appendTo(read, seen, watch) : loadAs(read, controlOf(name).value.trim(), watch));
      if (!done) return;
      announce(done);
      draft = draftOf(draft.files.slice(files.length), false, seen?.table);
      if (hasFiles()) redraw();
      else location.replace(linkTo({ view: "columns", table: done.summary.table }));
    }),
  );
  const loading = task(page.signal, { changesData: true, form: element });
  element.addEventListener("input", () => {
    const appends = Boolean(controlOf(destination).value);
    name.hidden = appends;
    controlOf(name).required = !appends;
    element.querySelector("button")?.replaceChildren(appends ? "Append" : "Load");
  });
  return el("div", {}, element, loading.element);
}

function readingOptions() {
  return [
    menu("input-format", "Format", ["", "csv", "arff", "json", "baskets", "spmf", "cspade"]),
    textBox("separator", "Separator", ", ; tab"),
    menu("header", "Header", ["", "yes", "no"]),
    textBox("header-rows", "Rows of the header", "1"),
    textBox("encoding", "Encoding", "utf-8"),
    textBox("skip", "Lines above", "0"),
    textBox("skip-last", "Lines below", "0"),
    menu("decimal", "Decimal mark", ["", "point", "comma"]),
    textBox("date-format", "Dates", "dmy, mdy"),
    textBox("missing", "Missing values", "?, NA"),
    textBox("also-missing", "Also missing", "-999"),
    menu("bad-rows", "Bad rows", ["", "skip", "fill"]),
    menu("quotes", "Quotes", ["", "double", "backslash", "none"]),
    textBox("sheet", "Sheet", "1"),
  ];
}
