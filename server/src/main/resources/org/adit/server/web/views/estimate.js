/** @import {Page} from "../main.js" */
/** @import {Row} from "../core/result.js" */
import { histogram } from "../charts/histogram.js";
import { chosen, current, go } from "../core/address.js";
import { call, discard, upload } from "../core/api.js";
import { button, el, fill, section } from "../core/dom.js";
import { commandBar, save } from "../parts/command-bar.js";
import { form, menu, textBox } from "../parts/form.js";
import { columnsOf, gridOf } from "../parts/grid.js";
import { footnotes, headline } from "../parts/notes.js";
import { task } from "../parts/task.js";

const SIZE = "40";
const BINS = 30;

/** @param {Page} page */
export async function showEstimate({ root, signal, table, tables, columns }) {
  const all = await columns();
  const rows = tables.rows.find((row) => row.table === table)?.rows;
  const likely = all.find(({ type, distinct }) => type === "number" && distinct > BINS && distinct < rows);
  const controls = [
    menu(
      "column",
      "Column",
      all.map(({ column }) => column),
      likely?.column,
    ),
    textBox("size", "Numbers to store", SIZE),
    menu("method", "Method", [["", "chosen"], "linear", "haar", "dense-cube", "sparse-cube"]),
  ];
  const building = task(signal);
  const output = el("div");
  root.append(
    el("h1", {}, "How close is an estimate?"),
    form(controls, "Estimate", (values) => go({ view: "estimate", table, ...values })),
    building.element,
    output,
  );
  const column = current().get("column");
  if (!column) return;
  building.run("Summarising", async (watch) => {
    const isText = all.some((each) => each.column === column && each.type === "text");
    const { size = SIZE, method = isText ? "sparse-cube" : undefined } = chosen(["size", "method"]);
    const ofColumn = { source: table, columns: [column] };
    const name = `${table}.synopsis`;
    const built = await call("synopsis", { ...ofColumn, size, method, export: name }, watch);
    // As a file, it needs no name in the data folder.
    const file = new File([built.documents.export], name);
    const sent = await upload(file, watch);
    signal.addEventListener("abort", () => discard(sent));
    const groups = (await call("distribution", { ...ofColumn, bins: BINS }, watch)).rows.filter(
      (group, at) => at === 0 || !group.condition.endsWith(" is missing"),
    );
    const answer = await call("estimate", { ...sent, where: groups.map((group) => group.condition) }, watch);
    const compared = groups.map((group, at) => ({ ...group, estimate: answer.rows[at].estimate }));
    const legend = el(
      "div",
      { class: "legend" },
      el("span", {}, el("i", { class: "swatch exact" }), "exact"),
      el("span", {}, el("i", { class: "swatch estimated" }), "estimate"),
    );
    const figures = [
      { name: "values", heading: column, style: "TEXT" },
      { name: "count", heading: "exact", style: "COUNT" },
      { name: "estimate", heading: "estimate", style: "ROUNDED" },
    ];
    fill(
      output,
      headline(answer),
      legend,
      chart(compared),
      el("details", {}, el("summary", {}, "The figures"), gridOf(figures, compared)),
      section(
        "The synopsis",
        headline(built),
        gridOf(columnsOf(built.fields), built.rows),
        footnotes(built),
        button("Download the synopsis", () => save(file, name)),
        commandBar(built),
      ),
      commandBar(answer),
    );
  });
}

/** @param {Row[]} groups */
function chart(groups) {
  const left = 60;
  const { svg, element, x, y } = histogram(groups, {
    width: 900,
    height: 300,
    left,
    most: d3.max(groups, (group) => group.estimate),
  });
  svg
    .append("g")
    .attr("transform", `translate(${left - 4},0)`)
    .call(d3.axisLeft(y).ticks(5, "~s"));
  svg
    .append("path")
    .attr("class", "trend")
    .attr("d", groups.map((group, at) => `M${x(at)},${y(group.estimate)}h${x.bandwidth()}`).join(""));
  return element;
}
