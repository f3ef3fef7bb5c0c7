/** @import {Row, Shown} from "../core/result.js" */
/** @import {Column} from "./columns.js" */
import { button, el, fill } from "../core/dom.js";
import { count, isNumeric } from "../core/figures.js";
import { plain } from "../core/text.js";
import { grid, line } from "./grid.js";

/** What a person has done to a grid. A new grid that is given the same object goes on from there. @typedef {{start?: number, filter?: string, sorted?: string, ascends?: boolean}} GridState */

/**
 * A grid to sort and filter. It draws one page, however many rows there are.
 * @param {Column[]} columns @param {Row[]} rows @param {number} [pageSize] @param {GridState} [state]
 * @returns {Shown}
 */
export function pagedGrid(columns, rows, pageSize = 25, state = {}) {
  const element = grid(columns, []);
  const body = /** @type {HTMLElement} */ (element.querySelector("tbody"));
  const headings = [...element.querySelectorAll("th")];
  const position = el("span", { role: "status" });
  const previous = button("Previous", () => show((state.start ?? 0) - pageSize));
  const next = button("Next", () => show((state.start ?? 0) + pageSize));
  const search = el("input", { type: "search", "aria-label": "Filter", placeholder: "Filter", value: state.filter });
  /** @type {{row: Row, text?: string, key?: any}[]} */
  const entries = rows.map((row) => ({ row }));
  const texts = columns.filter((column) => column.name && !isNumeric(column.style));
  let matching = entries;

  /** @param {number} first */
  function show(first) {
    const start = first < matching.length ? first : 0;
    const shown = matching.slice(start, start + pageSize);
    fill(body, ...shown.map(({ row }) => line(columns, row)));
    position.textContent = shown.length
      ? `${count(start + 1)}–${count(start + shown.length)} of ${count(matching.length)}`
      : "No rows";
    previous.disabled = start === 0;
    next.disabled = start + pageSize >= matching.length;
    previous.hidden = next.hidden = entries.length <= pageSize;
    state.start = start;
  }

  function filter() {
    state.filter = search.value;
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
  }

  function sort() {
    const column = columns.find(({ name }) => name === state.sorted);
    if (!column) return;
    headings.forEach((heading, at) => {
      heading.ariaSort = columns[at] !== column ? null : state.ascends ? "ascending" : "descending";
    });
    const numeric = isNumeric(column.style);
    for (const entry of entries) {
      const cell = entry.row[column.name];
      // A conviction is absent where it is infinite.
      entry.key = numeric ? (cell ?? Infinity) : String(cell ?? "").toLowerCase();
    }
    const sign = state.ascends ? 1 : -1;
    entries.sort((a, b) => (a.key < b.key ? -sign : a.key > b.key ? sign : 0));
  }

  /** @param {Column} column */
  function sortBy(column) {
    state.ascends = state.sorted === column.name ? !state.ascends : !isNumeric(column.style);
    state.sorted = column.name;
    sort();
    filter();
    show(0);
  }

  columns.forEach((column, at) => {
    if (column.name)
      fill(
        headings[at],
        button(plain(column.heading), () => sortBy(column)),
      );
  });
  search.oninput = () => {
    filter();
    show(0);
  };
  sort();
  filter();
  show(state.start ?? 0);
  return {
    element: el("div", { class: "paged" }, el("div", { class: "pager" }, search, position, previous, next), element),
    filter: () => search.value,
    rows: () => matching.map(({ row }) => row),
  };
}
