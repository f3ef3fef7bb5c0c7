/** @import {Page} from "../core/page.js" */
/** @import {Row} from "../core/result.js" */
import { heatMap } from "../charts/heat-map.js";
import { chosen, current, go, linkTo } from "../core/address.js";
import { call } from "../core/api.js";
import { el, hint } from "../core/dom.js";
import { amount, count, counted, roundedRanges } from "../core/figures.js";
import { plain } from "../core/text.js";
import { answerArea } from "../parts/answer-area.js";
import { commandBar } from "../parts/command-bar.js";
import { controlOf, form, menu, textBox } from "../parts/form.js";

const MOST_BINS = 100;
const FEWEST_TEXTS = 30;
const byText = new Intl.Collator("en", { numeric: true }).compare;

/** The histogram of two columns. @param {Page} page */
export async function showPair(page) {
  const { root, table } = page;
  const column = current().getAll("column");
  const back = el("a", { href: linkTo({ view: "dependencies", table }) }, "All pairs");
  const bins = textBox("bins", "Bins", "10");
  Object.assign(controlOf(bins), { type: "number", min: 1, max: MOST_BINS });
  const binning = menu("binning", "Of equal", [["", "rows"], "width"]);
  root.append(
    el(
      "nav",
      { class: "breadcrumb", "aria-label": "Breadcrumb" },
      el("ol", {}, el("li", {}, back), el("li", {}, "This pair")),
    ),
    el("h1", {}, plain(column.join(" and "))),
  );
  const columns = (await page.describe()).rows;
  const area = answerArea(
    page,
    form([bins, binning], "Count", (values) => go({ view: "pair", table, column, ...values })),
  );
  area.run("Counting", async (watch) => {
    const { bins = "10", binning = "quantile" } = chosen(["bins", "binning"]);
    const most = Math.min(MOST_BINS, Number(bins) || MOST_BINS);
    const answer = await call("combi", { source: table, columns: column, bins: most, binning }, watch);
    const drawn =
      answer.rows.length > 0
        ? histogramOf(answer.rows, columns, Math.max(FEWEST_TEXTS, most))
        : [hint("There are no rows.")];
    area.show(...drawn, commandBar(answer));
  });
}

/** Every cell is drawn, as an empty one can be the strongest shortfall. @param {Row[]} counts @param {Row[]} columns @param {number} mostTexts */
function histogramOf(counts, columns, mostTexts) {
  const { column1, column2 } = counts[0];
  const isText = (/** @type {string} */ name) => columns.some(({ column, type }) => column === name && type === "text");
  const down = axis(counts, "value1", isText(column1) ? mostTexts : undefined);
  const across = axis(counts, "value2", isText(column2) ? mostTexts : undefined);
  const table = down.names.map(() => across.names.map(() => 0));
  for (const cell of counts) table[down.placeOf(cell)][across.placeOf(cell)] += cell.count;
  const total = d3.sum(counts, (cell) => cell.count);
  const acrossTotals = across.names.map((_, x) => d3.sum(table, (line) => line[x]));
  const cells = table.flatMap((line, y) => {
    const share = d3.sum(line) / total;
    return line.map((rows, x) => {
      const expected = share * acrossTotals[x];
      const title = `${down.names[y]} and ${across.names[x]}: ${counted(rows, "row")}, against ${amount(expected)} if they were independent`;
      // The few rows that are added keep a handful from looking strong.
      return { x, y, title, text: count(rows), strength: Math.tanh(Math.log((rows + 5) / (expected + 5))) };
    });
  });
  return [
    hint(
      `Down: ${plain(column1)}. Across: ${plain(column2)}. Orange cells have more rows than independence would give, and blue ones fewer.`,
    ),
    heatMap("Rows in each cell", across.names, down.names, cells),
  ];
}

/** The values in order, then the rarer texts together, then the missing ones. @param {Row[]} counts @param {string} field @param {number} [mostTexts] given for a column of text */
function axis(counts, field, mostTexts) {
  const totals = d3.rollup(
    counts,
    (cells) => d3.sum(cells, (cell) => cell.count),
    (cell) => cell[field],
  );
  const hasMissing = totals.delete(null);
  const start = (/** @type {string} */ value) => Number(value.replace(/^\[(.*?), .*/, "$1"));
  const values = d3
    .sort(totals, ([, rows]) => -rows)
    .slice(0, mostTexts)
    .map(([value]) => value)
    .sort((a, b) => (mostTexts ? 0 : start(a) - start(b)) || byText(a, b));
  const names = mostTexts ? [...values] : roundedRanges(values);
  if (values.length < totals.size) names.push(`(${counted(totals.size - values.length, "other")})`);
  if (hasMissing) names.push("(missing)");
  const places = new Map(values.map((value, at) => [value, at]));
  const placeOf = (/** @type {Row} */ cell) =>
    cell[field] == null ? names.length - 1 : (places.get(cell[field]) ?? values.length);
  return { names, placeOf };
}
