/** @import {Page} from "../main.js" */
/** @import {Answer, Watch} from "../core/api.js" */
/** @import {Row} from "../core/result.js" */
import { linkTo } from "../core/address.js";
import { call, discard, Failure, upload } from "../core/api.js";
import { el, fill, hint, section } from "../core/dom.js";
import { bytes, plain } from "../core/format.js";
import { commandBar } from "../parts/command-bar.js";
import { controlOf, form, menu, offer, textBox, valuesOf } from "../parts/form.js";
import { columnsOf, gridOf, pagedGrid } from "../parts/grid.js";
import { footnotes, headline } from "../parts/notes.js";
import { task } from "../parts/task.js";

const TYPES = ["number", "text", "date", "timestamp", "time", "boolean"];
const PREVIEW_ROWS = 5;

/** Shows how a file is read, takes corrections, and loads it. @param {Page} page @param {File} file */
export function showUpload({ root, signal, tables }, file) {
  const reading = task(signal, { changesData: true });
  const detected = el("div");
  /** @type {Map<string, string>} */
  const types = new Map();
  /** @type {{source: string, upload: string} | undefined} */
  let sent;
  signal.addEventListener("abort", () => sent && discard(sent));

  /** @param {string} verb @param {object} more @param {Watch} watch */
  async function read(verb, more, watch) {
    sent ??= await upload(file, watch);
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
    const named = preview.fields.map((field) => ({ ...field, heading: field.name }));
    const columns = columnsOf(description.fields, { type: typeMenu });
    const focused = document.activeElement?.id ?? "";
    fill(
      detected,
      headline(description),
      footnotes(description),
      section("The first rows", gridOf(named, preview.rows)),
      section(
        "Columns",
        description.rows.length > 50 ? pagedGrid(columns, description.rows) : gridOf(columns, description.rows),
      ),
      commandBar(description),
    );
    document.getElementById(focused)?.focus();
  }

  /** @param {Row} column */
  function typeMenu({ column, type }) {
    const select = offer(el("select", { "aria-label": `Type of ${column}`, id: `type of ${column}` }), TYPES, type);
    select.onchange = () => {
      types.set(column, select.value);
      detect();
    };
    return select;
  }

  const corrections = form(readingOptions(), "Read again", detect);
  corrections.querySelector("button")?.removeAttribute("class");
  corrections.querySelector("button")?.removeAttribute("id");
  corrections.onchange = detect;
  const name = textBox("as", "Table name", "the file's");
  const loader = form([name], "Load", (values) =>
    reading.run("Loading", async (watch) => {
      const stored = await read("load", values, watch);
      location.replace(linkTo({ view: "columns", table: stored.summary.table }));
    }),
  );
  loader.oninput = () => {
    const replaces = tables.rows.some((row) => row.table.toLowerCase() === controlOf(name).value.toLowerCase());
    loader.querySelector("button")?.replaceChildren(replaces ? "Replace that table" : "Load");
  };
  root.append(
    el("h1", {}, `${plain(file.name)} `, el("small", {}, bytes(file.size))),
    loader,
    section("How it is read", hint("What is left empty is told from the file."), corrections),
    reading.element,
    detected,
  );
  detect();
}

function readingOptions() {
  return [
    menu("input-format", "Format", ["", "csv", "arff", "json", "baskets", "spmf", "cspade"]),
    textBox("separator", "Separator", ", ; tab"),
    menu("header", "Header", ["", "yes", "no"]),
    textBox("encoding", "Encoding", "utf-8"),
    textBox("skip", "Lines above", "0"),
    textBox("skip-last", "Lines below", "0"),
    menu("decimal", "Decimal mark", ["", "point", "comma"]),
    textBox("date-format", "Dates", "dmy, mdy"),
    textBox("missing", "Missing values", "?, NA"),
    menu("bad-rows", "Bad rows", ["", "skip", "fill"]),
    menu("quotes", "Quotes", ["", "double", "backslash", "none"]),
    textBox("sheet", "Sheet", "1"),
  ];
}
