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

  /** @param {Watch} watch @param {boolean} takesFirst whether the likeliest measure becomes the target */
  async function offerMeasures(watch, takesFirst) {
    const chosen = columns.find((each) => each.column === columnMenu.value);
    const typed = text.value;
    const options = chosen && {
      source: table,
      derive: derived(),
      columns: [chosen.column],
      bins: groupsWanted(chosen),
    };
    const groups = options && purposeOf() !== "tree" ? (await call("distribution", options, watch)).rows : [];
    const measures = chosen ? measuresOf(chosen, columns, groups, purposeOf()) : [];
    targets = measures.map(([value]) => value);
    offer(measureMenu, [AS_WRITTEN, ...measures]);
    if (takesFirst && targets.length > 0 && text.value === typed) write(target, targets[0]);
    followText();
    if (chosen && targets.includes(text.value)) columnMenu.value = chosen.column;
  }

  function followText() {
    measureMenu.value = targets.includes(text.value) ? text.value : "";
    if (!measureMenu.value && !text.value.includes(columnMenu.value)) columnMenu.value = "";
  }

  /** @param {(watch: Watch) => Promise<unknown>} work */
  const list = (work) => listing.run("Reading the columns", work);

  const relist = () =>
    list(async (watch) => {
      columns =
        derived().length > 0
          ? (await call("describe", { source: table, derive: derived() }, watch)).rows
          : description.rows;
      offerColumns();
      await offerMeasures(watch, !text.value);
    });

  text.value = targetHere() ?? "";
  measure.hidden = purposeOf() === "tree";
  columnMenu.onchange = () => list((watch) => offerMeasures(watch, true));
  measureMenu.onchange = () => measureMenu.value && write(target, measureMenu.value);
  text.oninput = followText;
  controlOf(derive).onchange = relist;
  relist();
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
    /** After a change of purpose. A target from the menus that it rules out is replaced. */
    refresh() {
      const wasListed = targets.includes(text.value);
      list(async (watch) => {
        await offerMeasures(watch, false);
        if (wasListed && !targets.includes(text.value)) await offerMeasures(watch, true);
      });
    },
  };
}
