/** @import {Result, Shown} from "../core/result.js" */
import { el } from "../core/dom.js";
import { formatFor } from "../core/figures.js";
import { itemText } from "../core/text.js";
import { columnsOf } from "../parts/columns.js";
import { footnotes, headline } from "../parts/notes.js";
import { pagedGrid } from "../parts/paged-grid.js";

/** @param {Result} result of associations or sequences @param {(item: string) => string | null} linkOf @param {number} [pageSize] @returns {Shown} */
export function patterns(result, linkOf, pageSize) {
  /** @param {string[]} items */
  const linked = (items) =>
    joined(
      items.map((item) => el("a", { href: linkOf(item), tabindex: -1 }, itemText(item))),
      ", ",
    );
  const ratio = formatFor("RATIO", []);
  const columns = columnsOf(result, {
    antecedent: (rule) => linked(rule.antecedent),
    consequent: (rule) => linked(rule.consequent),
    sequence: (row) =>
      joined(
        row.sequence.map((/** @type {string[]} */ set) => el("span", {}, "{", linked(set), "}")),
        " → ",
      ),
    conviction: (rule) => (rule.conviction == null ? "∞" : ratio(rule.conviction)),
  });
  const list = pagedGrid(columns, result.rows, pageSize);
  return {
    ...list,
    element: el("div", {}, headline(result), result.rows.length > 0 && list.element, footnotes(result)),
  };
}

/** @param {Node[]} nodes @param {string} separator */
function joined(nodes, separator) {
  return el("span", {}, ...nodes.flatMap((node) => [separator, node]).slice(1));
}
