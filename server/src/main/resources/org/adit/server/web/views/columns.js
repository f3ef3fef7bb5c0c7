/** @import {Page} from "../core/page.js" */
/** @import {Row} from "../core/result.js" */
import { histogram } from "../charts/histogram.js";
import { linkTo } from "../core/address.js";
import { call } from "../core/api.js";
import { button, el, fill, hint } from "../core/dom.js";
import { counted, percent } from "../core/figures.js";
import { plain } from "../core/text.js";
import { commandBar, downloadsOf } from "../parts/command-bar.js";
import { canBeTarget } from "../parts/measures.js";
import { task } from "../parts/task.js";

const AT_A_TIME = 48;
const BINS = 20;
const TEXTS = 5;

/** @param {Page} page */
export async function showColumns({ root, signal, table, describe }) {
  const { rows: all, summary } = await describe();
  const total = summary.rows;
  const counting = task(signal);
  const cards = el("div", { class: "cards" });
  /** Of all the cards so far. @type {Row[]} */
  const counts = [];
  const footer = el("div");
  const size = el("small", {}, `${counted(total, "row")}, ${counted(all.length, "column")}`);
  root.append(el("h1", {}, `${table} `, size), cards, counting.element, footer);

  const showMore = () =>
    counting.run("Counting", async (watch) => {
      const next = all.slice(cards.childElementCount).slice(0, AT_A_TIME);
      const names = all.length > AT_A_TIME ? next.map(({ column }) => column) : undefined;
      // Slightly more values than bins would give some bins two of them, and so draw false peaks.
      const bins = d3.max(next, ({ type, distinct }) =>
        type !== "text" && distinct > BINS && distinct <= 3 * BINS ? distinct : BINS,
      );
      const answer = await call("distribution", { source: table, columns: names, bins }, watch);
      const groups = d3.group(
        answer.rows.filter((group) => group.low != null),
        (group) => group.column,
      );
      counts.push(...answer.rows);
      cards.append(...next.map((column) => card(table, column, groups.get(column.column) ?? [], total)));
      const left = all.length - cards.childElementCount;
      fill(
        footer,
        left > 0 && el("p", {}, button(`Show more of the other ${counted(left, "column")}`, showMore)),
        commandBar(answer, downloadsOf({ ...answer, rows: counts })),
      );
    });
  showMore();
}

/** @param {string} table @param {Row} described @param {Row[]} groups @param {number} total */
function card(table, described, groups, total) {
  const { column, type, distinct, missing } = described;
  const link = { href: linkTo({ view: "rules", table, column }), title: "Find rules for this column" };
  const absent = el(
    "span",
    { class: missing > 0 && "notable" },
    missing > 0 ? `${percent(missing / total)} missing` : "none missing",
  );
  return el(
    "article",
    { class: "card" },
    el("h2", {}, el("a", canBeTarget(described, total, "rules") ? link : {}, plain(column))),
    hint(`${type} · ${counted(distinct, "value")} · `, absent),
    groups[0]?.at_least
      ? histogram(groups, { width: 270, height: 116 }).element
      : frequentValues(groups, distinct, total),
  );
}

/** @param {Row[]} groups @param {number} distinct @param {number} total */
function frequentValues(groups, distinct, total) {
  const lines = groups.slice(0, TEXTS).map((group) => {
    const name = el("span", { title: plain(group.values) }, plain(group.values));
    const element = el("li", {}, name, el("span", {}, percent(group.count / total)));
    element.style.setProperty("--share", `${(100 * group.count) / total}%`);
    return element;
  });
  return el(
    "div",
    {},
    el("ul", { class: "frequent" }, ...lines),
    distinct > TEXTS && hint(`and ${counted(distinct - TEXTS, "other")}`),
  );
}
