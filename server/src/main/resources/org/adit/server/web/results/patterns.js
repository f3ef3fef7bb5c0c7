/** @import {Result, Row, Shown} from "../core/result.js" */
import { el } from "../core/dom.js";
import { formatFor } from "../core/figures.js";
import { itemText } from "../core/text.js";
import { columnsOf } from "../parts/columns.js";
import { footnotes, headline } from "../parts/notes.js";
import { pagedGrid } from "../parts/paged-grid.js";

/** @param {Result} result of associations or sequences @param {(item: string) => string | null} linkOf @param {number} [pageSize] @returns {Shown} */
export function patterns(result, linkOf, pageSize) {
  /** @param {string} side */
  const linked = (side) => (/** @type {Row} */ rule) => {
    const links = rule[side].map((/** @type {string} */ item) =>
      el("a", { href: linkOf(item), tabindex: -1 }, itemText(item)),
    );
    return el("span", {}, ...links.flatMap((/** @type {Node} */ link) => [", ", link]).slice(1));
  };
  const ratio = formatFor("RATIO", []);
  const columns = columnsOf(result, {
    antecedent: linked("antecedent"),
    consequent: linked("consequent"),
    conviction: (rule) => (rule.conviction == null ? "∞" : ratio(rule.conviction)),
  });
  const list = pagedGrid(columns, result.rows, pageSize);
  return {
    ...list,
    element: el("div", {}, headline(result), result.rows.length > 0 && list.element, footnotes(result)),
  };
}
