/** @import {Watch} from "../core/api.js" */
/** @import {Page} from "../core/page.js" */
/** @import {Row} from "../core/result.js" */
/** @import {Choice} from "./form.js" */
/** @import {Picker} from "./side-pickers.js" */
/** @import {Metric} from "./time-steps.js" */
import { current } from "../core/address.js";
import { el, fill, hint } from "../core/dom.js";
import { dataTables } from "../core/page.js";
import { controlOf, group, menu, offer, wideBox, write } from "./form.js";
import { hasChart, likelySideColumn, sideColumns, usualQuestion } from "./side-columns.js";
import { chartPicker, menuPicker } from "./side-pickers.js";
import { task } from "./task.js";
import { isCalendar, unitsOf, usualUnit } from "./time-steps.js";

export const SIDE_OPTIONS = ["before", "after", "control", "treatment", "baseline"];

/**
 * The two sides of a comparison. Their boxes are all that counts: the chart and the menus write into them, and follow what is typed there.
 * @param {Page} page @param {Row[]} columns @param {() => Promise<Metric>} metricOf for the chart
 */
export function sidesControl(page, columns, metricOf) {
  const others = dataTables(page).filter((name) => name !== page.table);
  /** @type {Choice[]} */
  const questions = [
    ["periods", "two periods"],
    ["arms", "two arms of an experiment"],
  ];
  if (others.length > 0) questions.push(["tables", "an earlier table and this one"]);
  const question = menu("", "Compare", questions, usualQuestion(columns));
  const by = menu("by", "Told apart by", []);
  const per = menu("per", "Chart by", []);
  const [pickerArea, boxArea] = [el("div", { class: "controls whole" }), el("div", { class: "controls whole" })];
  const drawing = task(page.signal);
  /** @type {HTMLElement[]} */
  let boxes = [];
  /** @type {Picker | undefined} */
  let picker;
  const kind = () => controlOf(question).value;
  const texts = () => boxes.map((box) => controlOf(box).value);
  const byColumn = () => columns.find(({ column }) => column === controlOf(by).value);

  function layOut() {
    const names = kind() === "arms" ? ["Control", "Treatment"] : kind() === "periods" ? ["Before", "After"] : [];
    boxes = names.map((name) => wideBox(name.toLowerCase(), name, "all other rows"));
    fill(boxArea, ...boxes, kind() === "tables" && menu("baseline", "Earlier table", others));
    const usable = sideColumns(columns, kind() === "periods");
    const likeliest = likelySideColumn(usable, kind() === "periods", texts());
    offer(controlOf(by), [["", "as written"], ...usable.map(({ column }) => column)], likeliest);
    by.hidden = kind() === "tables";
    offerUnits(current().get("per"));
  }

  /** @param {string | null} [wanted] */
  function offerUnits(wanted) {
    const column = byColumn();
    const units = kind() === "periods" && column && isCalendar(column) ? unitsOf(column) : [];
    per.hidden = units.length === 0;
    offer(
      controlOf(per),
      units,
      column && units.length > 0 ? (units.find((unit) => unit === wanted) ?? usualUnit(column)) : "",
    );
  }

  /** @param {Watch} watch */
  async function newPicker(watch) {
    const column = byColumn();
    if (!column || kind() === "tables") return undefined;
    return kind() === "periods" && hasChart(column)
      ? chartPicker(boxes, await metricOf(), column, controlOf(per).value || undefined, watch)
      : menuPicker(boxes, page.table, column, watch);
  }

  /** @param {boolean} choosesSides whether the usual sides take the place of those in the boxes */
  function draw(choosesSides) {
    const typed = texts().join();
    picker = undefined;
    pickerArea.classList.add("stale");
    drawing.run("Counting", async (watch) => {
      const made = await newPicker(watch).catch((error) => {
        // The chart of another target must not stay beside the failure.
        if (!watch.signal.aborted) fill(pickerArea);
        throw error;
      });
      watch.signal.throwIfAborted();
      picker = made;
      const help = kind() !== "tables" && hint("Choose a column, or write a condition for each side.");
      fill(pickerArea, ...(picker?.elements ?? [help])).classList.remove("stale");
      if (choosesSides && typed === texts().join()) {
        for (const [side, text] of picker?.usual.entries() ?? []) write(boxes[side], text);
      }
      picker?.follow(texts());
    });
  }

  const areEmpty = () => !texts().some(Boolean);
  boxArea.addEventListener("input", () => picker?.follow(texts()));
  question.addEventListener("change", () => {
    layOut();
    draw(areEmpty());
  });
  by.onchange = () => {
    offerUnits();
    draw(true);
  };
  per.onchange = () => draw(areEmpty());
  layOut();
  return {
    element: group("What to compare", question, by, per, pickerArea, drawing.element, boxArea),
    question,
    areArms: () => kind() === "arms",
    /** Call this at first, and whenever the metric changes. */
    draw: () => draw(areEmpty()),
    settled: drawing.settled,
  };
}
