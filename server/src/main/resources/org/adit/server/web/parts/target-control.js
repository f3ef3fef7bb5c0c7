/** @import {Answer, Watch} from "../core/api.js" */
/** @import {Page} from "../core/page.js" */
/** @import {Purpose} from "./measures.js" */
import { current } from "../core/address.js";
import { call } from "../core/api.js";
import { el, fill } from "../core/dom.js";
import { controlOf, group, linesBox, linesOf, menu, offer, textBox, wideBox, write } from "./form.js";
import { canBeTarget, groupsWanted, isAmount, likelyTarget, measuresOf } from "./measures.js";
import { task } from "./task.js";
import { targetHere } from "./trail.js";

/** The options that say what a row has and stands for. They go wherever the target goes. */
export const ROW_OPTIONS = ["weight", "unit", "derive"];

/** @type {[string, string]} */
const AS_WRITTEN = ["", "as written"];
/** @type {[string, string]} */
const NONE = ["", "none"];

/**
 * What is to be explained. The box of the target is all that counts: the menus write into it, and they follow what is typed there.
 * @param {Page} page @param {Answer} description of the table @param {() => Purpose} purposeOf
 */
export function targetControl({ signal, table }, description, purposeOf) {
  const { rows } = description.summary;
  let columns = description.rows;
  const column = menu("column", "Column", []);
  const measure = menu("", "Measure", []);
  const target = wideBox("target", "Target", "such as claims > 2, or sum(a)/sum(b)");
  const weight = textBox("weight", "Weight of a row", "none");
  const weights = el("datalist", { id: "weights" });
  controlOf(weight).setAttribute("list", weights.id);
  const unit = menu("unit", "Unit of observation", [NONE]);
  const derive = linesBox("derive", "Derived columns, one a line", "margin = price - cost");
  const [columnMenu, measureMenu, text] = [column, measure, target].map(controlOf);
  const listing = task(signal);
  /** @type {string[]} */
  let targets = [];
  let listedColumn = "";
  const derived = () => linesOf(controlOf(derive).value);

  function offerColumns() {
    const usable = columns.filter((each) => canBeTarget(each, rows, purposeOf()));
    const names = usable.map((each) => each.column);
    const inText = d3.sort(
      names.filter((name) => text.value.includes(name)),
      (name) => text.value.indexOf(name),
      (name) => -name.length,
    )[0];
    const wanted = names.includes(columnMenu.value) ? columnMenu.value : text.value ? inText : likelyTarget(usable);
    offer(columnMenu, [AS_WRITTEN, ...names], wanted);
    const amounts = columns.filter((each) => isAmount(each) && each.missing === 0 && Number(each.min) >= 0);
    const units = columns.filter((each) => each.distinct > 1 && each.distinct < rows);
    fill(weights, ...amounts.map((each) => el("option", { value: each.column })));
    offer(controlOf(unit), [NONE, ...units.map((each) => each.column)], controlOf(unit).value);
  }

  /** @param {Watch} watch */
  async function offerMeasures(watch) {
    const chosen = columns.find((each) => each.column === columnMenu.value);
    const options = chosen && {
      source: table,
      derive: derived(),
      columns: [chosen.column],
      bins: groupsWanted(chosen),
    };
    const groups = options && purposeOf() !== "tree" ? (await call("distribution", options, watch)).rows : [];
    const measures = chosen ? measuresOf(chosen, columns, groups, purposeOf()) : [];
    listedColumn = chosen?.column ?? "";
    targets = measures.map(([value]) => value);
    offer(measureMenu, [AS_WRITTEN, ...measures]);
  }

  function followText() {
    measureMenu.value = targets.includes(text.value) ? text.value : "";
    columnMenu.value = measureMenu.value || text.value.includes(listedColumn) ? listedColumn : "";
  }

  /** Fills in the menus. The likeliest measure becomes the target if there is none, if the column is new, or if the purpose now rules out the one that they wrote. @param {boolean} [isNewColumn] */
  function list(isNewColumn = false) {
    const typed = text.value;
    const wasListed = targets.includes(typed);
    listing.run("Reading the columns", async (watch) => {
      const derive = derived();
      columns = derive.length > 0 ? (await call("describe", { source: table, derive }, watch)).rows : description.rows;
      if (!isNewColumn || columnMenu.value) offerColumns();
      await offerMeasures(watch);
      const takesFirst = isNewColumn || !typed || (wasListed && !targets.includes(typed));
      if (takesFirst && targets.length > 0 && text.value === typed) write(target, targets[0]);
      followText();
    });
  }

  text.value = targetHere() ?? "";
  measure.hidden = purposeOf() === "tree";
  columnMenu.onchange = () => list(true);
  measureMenu.onchange = () => measureMenu.value && write(target, measureMenu.value);
  text.oninput = () => listing.settled().then(followText);
  controlOf(derive).onchange = () => list();
  list();
  const isPlain = ROW_OPTIONS.every((name) => !current().has(name));
  const rowControls = el("div", { class: "controls" }, weight, weights, unit, derive);
  return {
    element: group(
      "What to explain",
      column,
      measure,
      target,
      el("details", { open: !isPlain }, el("summary", {}, "Weights, units and derived columns"), rowControls),
      listing.element,
    ),
    /** Waits until the menus have written their target. */
    settled: listing.settled,
    /** Call this after a change of purpose. */
    refresh: () => list(),
  };
}
