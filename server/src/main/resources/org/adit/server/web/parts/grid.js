/** @import {Child} from "../core/dom.js" */
/** @import {Field, Row} from "../core/result.js" */
import { button, el, fill } from "../core/dom.js";
import { cellText, count, differenceText, isNumeric, plain } from "../core/format.js";

/** @typedef {Field & {draw?: (row: Row) => Child}} Column */

const UNSHOWN = ["HIDDEN", "NESTED", "SECTION"];

/** @param {Field[]} fields @param {Record<string, (row: Row) => Child>} [drawn] @returns {Column[]} */
export function columnsOf(fields, drawn = {}) {
  return fields
    .filter((field) => !UNSHOWN.includes(field.style))
    .map((field) => ({ ...field, draw: Object.hasOwn(drawn, field.name) ? drawn[field.name] : undefined }));
}

/** @param {Column} column */
const classOf = (column) => (isNumeric(column.style) ? "number" : column.style.toLowerCase());

/** @param {any} cell @param {Column} column */
function textOf(cell, { heading, style }) {
  return cell != null && heading.endsWith("points")
    ? differenceText(cell, style).replace(" points", "")
    : cellText(cell, style);
}

/** @param {Column[]} columns @param {Row} row */
export function line(columns, row) {
  const cells = columns.map((column) =>
    el(
      "td",
      { class: classOf(column), "data-field": column.name },
      column.draw ? column.draw(row) : textOf(row[column.name], column),
    ),
  );
  return el("tr", {}, ...cells);
}

/** @param {Column[]} columns @param {HTMLElement[]} lines */
export function grid(columns, lines) {
  const headings = columns.map((column) =>
    el("th", { class: classOf(column), "data-field": column.name, scope: "col" }, plain(column.heading)),
  );
  const table = el("table", {}, el("thead", {}, el("tr", {}, ...headings)), el("tbody", {}, ...lines));
  return el("div", { class: "scrolls" }, table);
}

/** @param {Column[]} columns @param {Row[]} rows */
export const gridOf = (columns, rows) =>
  grid(
    columns,
    rows.map((row) => line(columns, row)),
  );

/**
 * A grid to sort and filter. It draws one page, however many rows there are.
 * @param {Column[]} columns @param {Row[]} rows @param {number} [pageSize]
 */
export function pagedGrid(columns, rows, pageSize = 25) {
  const element = grid(columns, []);
  const body = /** @type {HTMLElement} */ (element.querySelector("tbody"));
  const headings = [...element.querySelectorAll("th")];
  const position = el("span", { role: "status" });
  const previous = button("Previous", () => show(start - pageSize));
  const next = button("Next", () => show(start + pageSize));
  const search = el("input", { type: "search", "aria-label": "Filter", placeholder: "Filter", oninput: filter });
  /** @type {{row: Row, text?: string, key?: any}[]} */
  const entries = rows.map((row) => ({ row }));
  const texts = columns.filter((column) => !isNumeric(column.style));
  let matching = entries;
  let start = 0;

  /** @param {number} first */
  function show(first) {
    start = first;
    const shown = matching.slice(start, start + pageSize);
    fill(body, ...shown.map(({ row }) => line(columns, row)));
    position.textContent = shown.length
      ? `${count(start + 1)}–${count(start + shown.length)} of ${count(matching.length)}`
      : "No rows";
    previous.disabled = start === 0;
    next.disabled = start + pageSize >= matching.length;
  }

  function filter() {
    const words = search.value.toLowerCase().split(" ").filter(Boolean);
    matching = entries.filter((entry) =>
      words.every((word) => {
        entry.text ??= texts
          .map((column) => entry.row[column.name] ?? "")
          .join("\n")
          .toLowerCase();
        return entry.text.includes(word);
      }),
    );
    show(0);
  }

  /** @param {Column} column @param {HTMLElement} heading */
  function sort(column, heading) {
    const numeric = isNumeric(column.style);
    const ascends = heading.ariaSort ? heading.ariaSort === "descending" : !numeric;
    for (const other of headings) other.ariaSort = null;
    heading.ariaSort = ascends ? "ascending" : "descending";
    for (const entry of entries) {
      const cell = entry.row[column.name];
      // The only number that is absent is an infinite conviction.
      entry.key = numeric ? (cell ?? Infinity) : String(cell ?? "").toLowerCase();
    }
    const sign = ascends ? 1 : -1;
    entries.sort((a, b) => (a.key < b.key ? -sign : a.key > b.key ? sign : 0));
    filter();
  }

  columns.forEach((column, at) => {
    fill(
      headings[at],
      button(plain(column.heading), () => sort(column, headings[at])),
    );
  });
  show(0);
  return el("div", { class: "paged" }, el("div", { class: "pager" }, search, position, previous, next), element);
}
