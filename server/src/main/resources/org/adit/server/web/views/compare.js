/** @import {Options, Watch} from "../core/api.js" */
/** @import {Page} from "../core/page.js" */
/** @import {Result, Row} from "../core/result.js" */
import { chosen, go, linkTo } from "../core/address.js";
import { call } from "../core/api.js";
import { el, fill, hint, section } from "../core/dom.js";
import { versionIn } from "../core/page.js";
import { allOf, plain } from "../core/text.js";
import { answerArea } from "../parts/answer-area.js";
import { commandBar, downloadsOf } from "../parts/command-bar.js";
import { form, menu, namesOf, textBox, valuesOf, wideBox } from "../parts/form.js";
import { storeAction } from "../parts/model-actions.js";
import { footnotes } from "../parts/notes.js";
import { SIDE_OPTIONS, sidesControl } from "../parts/sides-control.js";
import { ROW_OPTIONS, targetControl } from "../parts/target-control.js";
import { task } from "../parts/task.js";
import { breadcrumb, rowsOf, searchPlace, trail } from "../parts/trail.js";
import { comparedGroups, comparison } from "../results/comparison.js";

const noLink = () => null;

/** The findings that were last shown, by their links. A click on one has its figures at once. @type {{version?: string, byLink: Map<string, Result>}} */
let lastShown = { byLink: new Map() };

/** @param {Page} page */
export async function showCompare(page) {
  const { root, signal, table } = page;
  const cause = trail().at(-1);
  const version = page.named.map((name) => versionIn(page.tables, name)).join();
  root.append(el("h1", { class: cause && "rule" }, cause ? plain(cause) : "What changed, or where does it work?"));
  const question = { source: table, ...chosen(["target", ...SIDE_OPTIONS, ...ROW_OPTIONS, "ignore", "columns"]) };
  if (cause) {
    const [measuring, figures] = [task(signal), el("div")];
    const clicked = lastShown.version === version && lastShown.byLink.get(location.hash);
    if (clicked) fill(figures, section("As it was found", comparedGroups(clicked, noLink)));
    root.append(breadcrumb(table), figures, measuring.element, el("h2", {}, "Inside it"));
    measuring.run("Counting", async (watch) => fill(figures, await causeSection(question, cause, watch)));
  }
  const more = searchControls();
  const area = answerArea(page, await compareForm(page, more));
  if (!chosen(["target"]).target) {
    area.show(hint("Choose a figure and two sides. Adit then finds the groups that account for their difference."));
    return;
  }
  const linkOf = (/** @type {Row} */ group) => linkTo(searchPlace([...trail(), group.rule]));
  area.run("Searching", async (watch) => {
    const answer = await call("compare", { ...question, ...chosen(namesOf(more)), where: rowsOf() }, watch);
    lastShown = { version, byLink: new Map(answer.rows.map((row) => [linkOf(row), { ...answer, rows: [row] }])) };
    const uses = answer.rows.length > 0 ? [storeAction(page, answer, "rules")] : [];
    area.show(comparison(answer, linkOf), commandBar(answer, [...downloadsOf(answer), ...uses]));
  });
}

/** A cause among the rows that it was found in. @param {Options} question @param {string} rule @param {Watch} watch */
async function causeSection(question, rule, watch) {
  const answer = await call("explain", { ...question, rule, where: rowsOf(trail().slice(0, -1)) }, watch);
  const table = comparedGroups(answer, noLink);
  return section("Against the other rows", table, footnotes(answer), commandBar(answer));
}

/** @param {Page} page @param {HTMLElement[]} more */
async function compareForm(page, more) {
  const description = await page.describe();
  const sides = sidesControl(page, description.rows, metricOf);
  const target = targetControl(page, description, () => (sides.areArms() ? "arms" : "periods"));
  const element = form([target.element, sides.element], "Compare", submit, more);

  async function metricOf() {
    await target.settled();
    const values = /** @type {any} */ (valuesOf(element));
    const { weight, derive, where } = values;
    return { source: page.table, target: values.target ?? "", weight, derive, where: allOf([where, ...trail()]) };
  }

  async function submit() {
    if (!(await target.settled()) || !(await sides.settled())) return;
    go({ view: "compare", table: page.table, ...valuesOf(element), within: trail() });
  }

  sides.question.addEventListener("change", target.refresh);
  target.element.addEventListener("change", sides.draw);
  element.querySelector("[name=where]")?.addEventListener("change", sides.draw);
  sides.draw();
  return element;
}

function searchControls() {
  return [
    wideBox("where", "Only rows where", "country = 'DE'"),
    textBox("ignore", "Leave out columns", "a, b"),
    textBox("columns", "Use only columns", "all"),
    textBox("top", "Most findings", "10"),
    textBox("min-cover", "Fewest rows", "30, or 1%"),
    textBox("depth", "Depth", "3"),
    menu("holdout", "Hold out", [
      ["", "no rows"],
      ["0.3", "30% of the rows"],
    ]),
  ];
}
