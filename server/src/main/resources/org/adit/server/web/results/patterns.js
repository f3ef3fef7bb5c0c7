/** @import {Result} from "../core/result.js" */
import { el } from "../core/dom.js";
import { columnsOf, pagedGrid } from "../parts/grid.js";
import { footnotes, headline } from "../parts/notes.js";

/** @param {Result} result of associations or sequences @param {number} [pageSize] */
export function patterns(result, pageSize) {
  const columns = columnsOf(result.fields, {
    conviction: (rule) => (rule.conviction == null ? "∞" : rule.conviction.toFixed(2)),
  });
  return el(
    "div",
    {},
    headline(result),
    result.rows.length > 0 && pagedGrid(columns, result.rows, pageSize),
    footnotes(result),
  );
}
