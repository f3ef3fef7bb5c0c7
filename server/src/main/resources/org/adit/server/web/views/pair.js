/** @import {Page} from "../main.js" */
/** @import {Row} from "../core/result.js" */
import { heatMap } from "../charts/heat-map.js";
import { chosen, current, go, linkTo } from "../core/address.js";
import { call } from "../core/api.js";
import { el, fill, hint } from "../core/dom.js";
import { count, counted, measure, plain } from "../core/format.js";
import { commandBar } from "../parts/command-bar.js";
import { form, menu, textBox } from "../parts/form.js";
import { task } from "../parts/task.js";

const MOST_VALUES = 30;
const MISSING = "(missing)";
const byText = new Intl.Collator("en", { numeric: true }).compare;

/** The histogram of two columns. @param {Page} page */
export function showPair({ root, signal, table }) {
  const column = current().getAll("column");
  const counting = task(signal);
  const output = el("div");
  const back = el("a", { href: linkTo({ view: "dependencies", table }) }, "All pairs");
  const controls = [
    textBox("bins", "Bins", "10"),
    menu("binning", "Of equal", [
      ["", "rows"],
      ["width", "width"],
    ]),
  ];
  root.append(
    el(
      "nav",
      { class: "breadcrumb", "aria-label": "Breadcrumb" },
      el("ol", {}, el("li", {}, back), el("li", {}, "This pair")),
    ),
    el("h1", {}, plain(column.join(" and "))),
    form(controls, "Count", (values) => go({ view: "pair", table, column, ...values })),
    counting.element,
    output,
  );
  counting.run("Counting", async (watch) => {
    const { bins = "10", binning = "quantile" } = chosen(["bins", "binning"]);
    const answer = await call("combi", { source: table, columns: column, bins, binning }, watch);
    fill(
      output,
      ...(answer.rows.length > 0 ? histogramOf(answer.rows) : [hint("There are no rows.")]),
      commandBar(answer),
    );
  });
}

/** @param {Row[]} counts */
function histogramOf(counts) {
  const [down, across] = ["value1", "value2"].map((field) => axis(counts, field));
  const total = d3.sum(counts, (cell) => cell.count);
  const cells = counts
    .map((cell) => ({ rows: cell.count, y: cell.value1 ?? MISSING, x: cell.value2 ?? MISSING }))
    .filter(({ x, y }) => across.shown.includes(x) && down.shown.includes(y))
    .map(({ x, y, rows }) => {
      const expected = ((across.totals.get(x) ?? 0) * (down.totals.get(y) ?? 0)) / total;
      const title = `${y} and ${x}: ${counted(rows, "row")}, against ${measure(expected)} if they were independent`;
      // The few rows that are added keep a handful from looking strong.
      return { x, y, title, text: count(rows), strength: Math.tanh(Math.log((rows + 5) / (expected + 5))) };
    });
  const { column1, column2 } = counts[0];
  const isCut = [down, across].some(({ totals }) => totals.size > MOST_VALUES);
  return [
    hint(
      `Down: ${plain(column1)}. Across: ${plain(column2)}. Orange cells have more rows than independence would give, and blue ones fewer.`,
      isCut && ` Only the ${MOST_VALUES} most frequent values of a column are drawn.`,
    ),
    heatMap("Rows in each cell", across.shown, down.shown, cells),
  ];
}

/** @param {Row[]} counts @param {string} field */
function axis(counts, field) {
  const totals = d3.rollup(
    counts,
    (cells) => d3.sum(cells, (cell) => cell.count),
    (cell) => String(cell[field] ?? MISSING),
  );
  const frequent = d3
    .sort(totals, ([, rows]) => -rows)
    .slice(0, MOST_VALUES)
    .map(([value]) => value);
  const start = (/** @type {string} */ value) => Number(value.replace(/^\[(.*?), .*/, "$1"));
  return {
    totals,
    shown: frequent.sort(
      (a, b) => Number(a === MISSING) - Number(b === MISSING) || start(a) - start(b) || byText(a, b),
    ),
  };
}
