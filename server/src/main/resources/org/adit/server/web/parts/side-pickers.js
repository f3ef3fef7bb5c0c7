/** Two ways to fill in the boxes of a comparison's sides without typing. */
/** @import {Watch} from "../core/api.js" */
/** @import {Row} from "../core/result.js" */
/** @import {Choice} from "./form.js" */
/** @import {Metric} from "./time-steps.js" */
import { timeline } from "../charts/timeline.js";
import { call } from "../core/api.js";
import { controlOf, menu, write } from "./form.js";
import { MOST_ARMS } from "./side-columns.js";
import { conditionOf, seriesOf, stepsOf, usualPeriods } from "./time-steps.js";

/**
 * @typedef {object} Picker
 * @property {HTMLElement[]} elements
 * @property {string[]} usual the sides to start with
 * @property {(sides: string[]) => void} follow shows what the boxes say
 */

const FIRST_SIDE = /^(a|0|false|off|last|before|old)$|^(no|none|without|holdout)\b|control|placebo|baseline/i;

/** @param {HTMLElement[]} boxes @param {Metric} metric @param {Row} column @param {string | undefined} unit @param {Watch} watch @returns {Promise<Picker | undefined>} */
export async function chartPicker(boxes, metric, column, unit, watch) {
  if (!metric.target) return;
  const { style, steps } = await seriesOf(metric, column, unit, watch);
  if (steps.length === 0) return;
  const chart = timeline(steps, style, metric.target, (side, chosen) =>
    write(boxes[side], conditionOf(chosen, column)),
  );
  return {
    elements: [chart.element],
    usual: usualPeriods(steps, unit).map((period) => conditionOf(period, column)),
    follow([before, after]) {
      const [first, second] = [stepsOf(before, column), stepsOf(after, column)];
      chart.shade([
        before ? first : second && ((step) => !second(step)),
        after ? second : first && ((step) => !first(step)),
      ]);
    },
  };
}

/** @param {HTMLElement[]} boxes @param {string} table @param {Row} column @param {Watch} watch @returns {Promise<Picker>} */
export async function menuPicker(boxes, table, column, watch) {
  const { rows } = await call("distribution", { source: table, columns: [column.column], bins: MOST_ARMS }, watch);
  const values = d3.sort(
    rows.filter((group) => group.low != null && group.count > 0),
    (group) => !FIRST_SIDE.test(group.values),
    (group) => (column.type === "number" ? Number(group.values) : group.values),
  );
  /** @type {Choice[]} */
  const choices = values.map((group) => [group.condition, group.values]);
  const menus = boxes.map((box) => {
    const each = menu("", `${box.firstChild?.textContent} value`, [["", "as written"], ...choices]);
    controlOf(each).onchange = () => controlOf(each).value && write(box, controlOf(each).value);
    return each;
  });
  return {
    elements: menus,
    usual: values.slice(0, 2).map((group) => group.condition),
    follow(sides) {
      for (const [side, text] of sides.entries()) {
        controlOf(menus[side]).value = values.some((group) => group.condition === text) ? text : "";
      }
    },
  };
}
