/** @import {Page} from "../core/page.js" */
/** @import {Row} from "../core/result.js" */
import { heatMap } from "../charts/heat-map.js";
import { linkTo } from "../core/address.js";
import { call } from "../core/api.js";
import { el, fill, hint, section } from "../core/dom.js";
import { plain } from "../core/text.js";
import { columnsOf } from "../parts/columns.js";
import { commandBar, downloadsOf } from "../parts/command-bar.js";
import { footnotes, headline } from "../parts/notes.js";
import { pagedGrid } from "../parts/paged-grid.js";
import { task } from "../parts/task.js";

const MOST_PAIRS = 10_000;
const MOST_MAPPED = 24;

/** @param {Page} page */
export function showDependencies({ root, signal, table }) {
  const counting = task(signal);
  const output = el("div");
  root.append(el("h1", {}, "Which columns go together?"), counting.element, output);
  const linkOf = (/** @type {Row} */ pair) => linkTo({ view: "pair", table, column: [pair.column1, pair.column2] });
  counting.run("Counting", async (watch) => {
    const answer = await call("dependencies", { source: table, by: "cramer", top: MOST_PAIRS }, watch);
    const all = [...new Set(answer.rows.flatMap((pair) => [pair.column1, pair.column2]))];
    const names = all.slice(0, MOST_MAPPED);
    const cells = answer.rows
      .filter((pair) => names.includes(pair.column1) && names.includes(pair.column2))
      .flatMap((pair) => {
        const cell = {
          strength: pair.cramers_v,
          text: pair.cramers_v.toFixed(2).replace(/^0/, ""),
          title: `${pair.column1} and ${pair.column2}`,
          link: linkOf(pair),
        };
        const [first, second] = [names.indexOf(pair.column1), names.indexOf(pair.column2)];
        return [
          { ...cell, x: first, y: second },
          { ...cell, x: second, y: first },
        ];
      });
    const link = (/** @type {string} */ name) => (/** @type {Row} */ pair) =>
      el("a", { href: linkOf(pair), tabindex: name === "column2" && -1 }, plain(pair[name]));
    const columns = columnsOf(answer, { column1: link("column1"), column2: link("column2") });
    const list = pagedGrid(columns, answer.rows, 15);
    const which = all.length > names.length ? `, for the ${names.length} columns of the strongest pairs` : "";
    fill(
      output,
      hint(`Cramer's V${which}. A cell opens the histogram of its two columns.`),
      heatMap("Dependencies", names, names, cells),
      section("Pairs", headline(answer), list.element, footnotes(answer)),
      commandBar(answer, downloadsOf(answer, list)),
    );
  });
}
