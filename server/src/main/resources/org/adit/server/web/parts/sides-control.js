/** @import {Watch} from "../core/api.js" */
/** @import {Page} from "../core/page.js" */
/** @import {Row} from "../core/result.js" */
/** @import {Choice} from "./form.js" */
/** @import {Metric} from "./time-steps.js" */
import { timeline } from "../charts/timeline.js";
import { current } from "../core/address.js";
import { call } from "../core/api.js";
import { el, fill, hint } from "../core/dom.js";
import { dataTables } from "../core/page.js";
import { controlOf, group, menu, offer, wideBox, write } from "./form.js";
import { task } from "./task.js";
import {
  conditionOf,
  isCalendar,
  isPeriodText,
  MOST_STEPS,
  seriesOf,
  stepsOf,
  unitsOf,
  usualPeriods,
  usualUnit,
} from "./time-steps.js";

export const SIDE_OPTIONS = ["before", "after", "control", "treatment", "baseline"];

const MOST_ARMS = 50;
const TIME_NAME = /year|^yr|month|week|day|quarter|period|wave/i;
const ARM_NAME = /variant|^arm|treat|group|segment|experiment|version/i;
const FIRST_SIDE = /^(a|0|false|off|last|before|old)$|^(no|none|without|holdout)\b|control|placebo|baseline/i;

/** @param {Row} column */
const hasFewValues = ({ distinct }) => distinct >= 2 && distinct <= MOST_ARMS;
/** @param {Row} column */
const hasChart = (column) =>
  column.distinct >= 2 &&
  (isCalendar(column) || ((column.type === "number" || isPeriodText(column)) && column.distinct <= MOST_STEPS));

/** Seconds since 1970. @param {Row} column */
const isEpoch = ({ type, min, max }) => type === "number" && Number(min) >= 1e9 && Number(max) < 3e9;

/** @param {Row[]} columns */
function usualQuestion(columns) {
  const given = current();
  if (given.has("control") || given.has("treatment")) return "arms";
  if (given.has("baseline")) return "tables";
  if (given.has("before") || given.has("after")) return "periods";
  return columns.some((column) => hasFewValues(column) && ARM_NAME.test(column.column)) && !columns.some(isCalendar)
    ? "arms"
    : "periods";
}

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
  const [picker, boxArea] = [el("div", { class: "controls whole" }), el("div", { class: "controls whole" })];
  const drawing = task(page.signal);
  /** @type {HTMLElement[]} */
  let boxes = [];
  let follow = () => {};
  const kind = () => controlOf(question).value;
  const texts = () => boxes.map((box) => controlOf(box).value);
  const byColumn = () => columns.find(({ column }) => column === controlOf(by).value);

  function layOut() {
    const names = kind() === "arms" ? ["Control", "Treatment"] : kind() === "periods" ? ["Before", "After"] : [];
    boxes = names.map((name) => wideBox(name.toLowerCase(), name, "all other rows"));
    fill(boxArea, ...boxes, kind() === "tables" && menu("baseline", "Earlier table", others));
    const usable = columns.filter((column) => hasFewValues(column) || (kind() === "periods" && hasChart(column)));
    const likeliest = [
      (/** @type {Row} */ { column }) => column === current().get("by") && texts().some(Boolean),
      (/** @type {Row} */ { column }) => texts().some((text) => text.replace(/^"/, "").startsWith(column)),
      (/** @type {Row} */ column) =>
        kind() === "periods" && (isCalendar(column) || isPeriodText(column) || isEpoch(column)),
      (/** @type {Row} */ { column }) => (kind() === "arms" ? ARM_NAME : TIME_NAME).test(column),
    ].map((fits) => usable.find(fits));
    offer(controlOf(by), [["", "as written"], ...usable.map(({ column }) => column)], likeliest.find(Boolean)?.column);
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

  /** @param {Row} column @param {() => boolean} choosesSides @param {Watch} watch */
  async function drawChart(column, choosesSides, watch) {
    const unit = controlOf(per).value || undefined;
    const metric = await metricOf();
    if (!metric.target) return;
    const { style, steps } = await seriesOf(metric, column, unit, watch);
    if (steps.length === 0) return;
    const chart = timeline(steps, style, metric.target, (side, chosen) =>
      write(boxes[side], conditionOf(chosen, column)),
    );
    follow = () => {
      const [first, second] = texts().map((text) => stepsOf(text, column));
      const [before, after] = texts();
      chart.shade([
        before ? first : second && ((step) => !second(step)),
        after ? second : first && ((step) => !first(step)),
      ]);
    };
    fill(picker, chart.element);
    if (choosesSides())
      for (const [side, period] of usualPeriods(steps, unit).entries()) write(boxes[side], conditionOf(period, column));
  }

  /** @param {Row} column @param {() => boolean} choosesSides @param {Watch} watch */
  async function drawMenus(column, choosesSides, watch) {
    const { rows } = await call(
      "distribution",
      { source: page.table, columns: [column.column], bins: MOST_ARMS },
      watch,
    );
    const values = d3.sort(
      rows.filter((group) => group.low != null && group.count > 0),
      (group) => !FIRST_SIDE.test(group.values),
      (group) => (column.type === "number" ? Number(group.values) : group.values),
    );
    /** @type {Choice[]} */
    const choices = [
      ["", "as written"],
      ...values.map((group) => /** @type {Choice} */ ([group.condition, group.values])),
    ];
    const menus = boxes.map((box) => menu("", `${box.firstChild?.textContent} value`, choices));
    menus.forEach((each, side) => {
      controlOf(each).onchange = () => controlOf(each).value && write(boxes[side], controlOf(each).value);
    });
    follow = () =>
      texts().forEach((text, side) => {
        controlOf(menus[side]).value = values.some((group) => group.condition === text) ? text : "";
      });
    fill(picker, ...menus);
    if (choosesSides()) for (const [side, box] of boxes.entries()) write(box, values[side].condition);
  }

  /** @param {boolean} choosesSides whether the usual sides take the place of those in the boxes */
  function draw(choosesSides) {
    const column = kind() === "tables" ? undefined : byColumn();
    const typed = texts().join();
    drawing.run("Counting", async (watch) => {
      follow = () => {};
      picker.classList.add("stale");
      try {
        if (!column) fill(picker, kind() !== "tables" && hint("Choose a column, or write a condition for each side."));
        else
          await (kind() === "periods" && hasChart(column) ? drawChart : drawMenus)(
            column,
            () => choosesSides && typed === texts().join(),
            watch,
          );
      } catch (error) {
        if (!watch.signal.aborted) fill(picker);
        throw error;
      }
      picker.classList.remove("stale");
      follow();
    });
  }

  const areEmpty = () => !texts().some(Boolean);
  boxArea.addEventListener("input", () => follow());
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
    element: group("What to compare", question, by, per, picker, drawing.element, boxArea),
    question,
    areArms: () => kind() === "arms",
    /** Call this at first, and whenever the metric changes. */
    draw: () => draw(areEmpty()),
    settled: drawing.settled,
  };
}
