/** @import {Page} from "../core/page.js" */
/** @import {Row} from "../core/result.js" */
import { roomFor } from "../charts/canvas.js";
import { histogram } from "../charts/histogram.js";
import { chosen, current, go } from "../core/address.js";
import { call, discard, upload } from "../core/api.js";
import { el, hint, section } from "../core/dom.js";
import { allOf, literal, nameOf } from "../core/text.js";
import { answerArea } from "../parts/answer-area.js";
import { columnsOf } from "../parts/columns.js";
import { commandBar, downloadAction } from "../parts/command-bar.js";
import { controlOf, form, menu, offer, textBox } from "../parts/form.js";
import { gridOf } from "../parts/grid.js";
import { footnotes, headline } from "../parts/notes.js";

const SIZE = "40";
const BINS = 30;

/** @param {Row} column */
const isOrdered = ({ type }) => type !== "text" && type !== "boolean";

/** @param {Page} page */
export async function showEstimate(page) {
  const { root, signal, table } = page;
  const description = await page.describe();
  const columns = description.rows.filter(({ distinct }) => distinct > 0);
  root.append(el("h1", {}, "How close is an estimate?"));
  const area = answerArea(page, estimateForm(table, columns, description.summary.rows), []);
  const column = columns.find((each) => each.column === current().get("column"));
  if (!column) return;
  area.run("Summarising", async (watch) => {
    const { size = SIZE, method = isOrdered(column) ? undefined : "sparse-cube" } = chosen(["size", "method"]);
    const ofColumn = { source: table, columns: [column.column] };
    const name = `${table}.synopsis`;
    const built = await call("synopsis", { ...ofColumn, size, method, export: name }, watch);
    // As a file, it needs no name in the data folder.
    const file = new File([built.documents.export], name);
    const sent = await upload([file], watch);
    signal.addEventListener("abort", () => discard(sent));
    const groups = (await call("distribution", { ...ofColumn, bins: BINS }, watch)).rows.filter(
      (group, at) => at === 0 || !group.condition.endsWith(" is missing"),
    );
    const own = [ownRange(column) ?? []].flat();
    const where = [...own, ...groups.map((group) => group.condition)];
    const answer = await call("estimate", { ...sent, where, exact: true, on: table }, watch);
    const ofGroups = answer.rows.slice(own.length);
    const legend = el(
      "div",
      { class: "legend" },
      el("span", {}, el("i", { class: "swatch exact" }), "exact"),
      el("span", {}, el("i", { class: "swatch estimated" }), "estimate"),
    );
    area.show(
      headline(answer),
      own.length > 0 && el("div", { class: "own-range" }, gridOf(columnsOf(answer), answer.rows.slice(0, 1))),
      legend,
      chart(groups.map((group, at) => ({ ...group, estimate: ofGroups[at].estimate }))),
      el("details", {}, el("summary", {}, "The figures"), gridOf(columnsOf(answer), ofGroups)),
      commandBar(answer),
      hint("That command reads the synopsis file. Download it below, or write it with the command there."),
      section(
        "The synopsis",
        headline(built),
        gridOf(columnsOf(built), built.rows),
        footnotes(built),
        commandBar(built, [downloadAction("the synopsis", name, () => file)]),
      ),
    );
  });
}

/** @param {string} table @param {Row[]} columns @param {number} rows */
function estimateForm(table, columns, rows) {
  const likely = columns.find(({ type, distinct }) => type === "number" && distinct > BINS && distinct < rows);
  const column = menu(
    "column",
    "Column",
    columns.map((each) => each.column),
    likely?.column,
  );
  const method = menu("method", "Method", []);
  const [from, to] = [textBox("from", "Your range from", ""), textBox("to", "Up to", "")];

  /** @param {string | null} wanted */
  function suitColumn(wanted) {
    const chosen = columns.find((each) => each.column === controlOf(column).value);
    const hasRanges = chosen !== undefined && isOrdered(chosen);
    offer(
      controlOf(method),
      [["", "chosen"], ...(hasRanges ? ["linear", "haar"] : []), "dense-cube", "sparse-cube"],
      wanted,
    );
    from.firstChild?.replaceWith(hasRanges ? "Your range from" : "Your value");
    to.hidden = !hasRanges;
    controlOf(from).setAttribute("placeholder", chosen?.min ?? "");
    controlOf(to).setAttribute("placeholder", chosen?.max ?? "");
  }

  column.onchange = () => {
    for (const end of [from, to]) controlOf(end).value = "";
    suitColumn(null);
  };
  suitColumn(current().get("method"));
  const controls = [column, textBox("size", "Numbers to store", SIZE), method, from, to];
  return form(controls, "Estimate", (values) => go({ view: "estimate", table, ...values }));
}

/** @param {Row} column */
function ownRange(column) {
  /** @param {string} end @param {string} operator */
  function bound(end, operator) {
    const text = current().get(end)?.trim();
    const isNumber = column.type === "number" && Number.isFinite(Number(text));
    return text && `${nameOf(column.column)} ${operator} ${isNumber ? text : literal(text)}`;
  }
  return allOf(isOrdered(column) ? [bound("from", ">="), bound("to", "<=")] : [bound("from", "=")]);
}

/** @param {Row[]} groups */
function chart(groups) {
  const left = 50;
  const { svg, element, x, y } = histogram(groups, {
    width: roomFor(900),
    height: 300,
    left,
    most: d3.max(groups, (group) => group.estimate),
  });
  svg
    .append("g")
    .attr("transform", `translate(${left - 4},0)`)
    .call(d3.axisLeft(y).ticks(5).tickFormat(d3.format("~s")));
  svg
    .append("path")
    .attr("class", "trend")
    .attr("d", groups.map((group, at) => `M${x(at)},${y(group.estimate)}h${x.bandwidth()}`).join(""));
  return element;
}
