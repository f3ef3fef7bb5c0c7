/** Cuts a column of dates, times or running numbers into steps, and measures a target in each. */
/** @import {Watch} from "../core/api.js" */
/** @import {Row} from "../core/result.js" */
import { call } from "../core/api.js";
import { subjectOf } from "../core/result.js";
import { allOf, literal, nameOf } from "../core/text.js";

/** @typedef {{start: string, from: string, until: string, isWhole: boolean, rows: number, value: number | null}} Step `from` and `until` are the conditions of its ends */
/** @typedef {{source: string, target: string, weight?: string, derive: string[], where?: string}} Metric */
/** @typedef {{interval: d3.CountableTimeInterval, usual: number, index: (column: string, first: Date) => string}} Unit */

/** The verb distribution has room for a few more. A longer series shows its end. */
export const MOST_STEPS = 250;
const PART_OF_A_STEP = 0.75;
const STEP_COLUMN = "step of the chart";

const day = d3.utcFormat("%Y-%m-%d");
/** @param {string} column @param {Date} first */
const daysSince = (column, first) => `(date(${column}) - '${day(first)}')`;

/** Each with the steps that a period usually has, and a formula that numbers the steps from the first. @type {Record<string, Unit>} */
const UNITS = {
  hour: {
    interval: d3.utcHour,
    usual: 24,
    index: (column, first) => `${daysSince(column, first)} * 24 + hour(${column}) - ${first.getUTCHours()}`,
  },
  day: { interval: d3.utcDay, usual: 7, index: daysSince },
  week: { interval: d3.utcMonday, usual: 4, index: (column, first) => `round((${daysSince(column, first)} - 3) / 7)` },
  month: {
    interval: d3.utcMonth,
    usual: 1,
    index: (column, first) =>
      `(year(${column}) - ${first.getUTCFullYear()}) * 12 + month(${column}) - ${first.getUTCMonth() + 1}`,
  },
  year: { interval: d3.utcYear, usual: 1, index: (column, first) => `year(${column}) - ${first.getUTCFullYear()}` },
};

/** @param {Row} column */
export const isCalendar = ({ type }) => type === "date" || type === "timestamp";

/** Texts such as 2024-01 or 2024-Q1, which sort as time does. @param {Row} column */
export const isPeriodText = ({ type, min, max }) =>
  type === "text" && [min, max].every((end) => /^(19|20)\d\d[-/ ]?[QWMH]?\d/i.test(end));

/** @param {string} text a date or a timestamp */
const instantOf = (text) => new Date(`${text.slice(0, 10)}T${text.slice(11, 13) || "00"}:00Z`);

/** @param {Row} column @param {string} unit */
const stepsIn = ({ min, max }, unit) => UNITS[unit].interval.count(instantOf(min), instantOf(max)) + 1;

/** @param {Row} column */
export const unitsOf = (column) => Object.keys(UNITS).filter((unit) => unit !== "hour" || column.type === "timestamp");

/** The finest that shows the whole column, and in which most steps can have rows. @param {Row} column */
export const usualUnit = (column) =>
  unitsOf(column).find((unit) => stepsIn(column, unit) <= Math.min(MOST_STEPS, 2 * column.distinct)) ?? "year";

/** The last two periods of the usual length that are whole. @param {Step[]} steps @param {string} [unit] */
export function usualPeriods(steps, unit) {
  const whole = steps.filter((step) => step.isWhole);
  const usable = whole.length >= 2 ? whole : steps;
  const length = Math.min(unit ? UNITS[unit].usual : 1, Math.floor(usable.length / 2));
  return length === 0 ? [] : [usable.slice(-2 * length, -length), usable.slice(-length)];
}

/** @param {Step[]} steps some neighbours @param {Row} column */
export function conditionOf(steps, column) {
  const values = steps.map(({ start }) => (column.type === "text" ? literal(start) : start));
  if (!isCalendar(column) && steps.length === 1) return `${nameOf(column.column)} = ${values[0]}`;
  if (column.type === "text") return `${nameOf(column.column)} in (${values.join(", ")})`;
  return `${steps[0].from} and ${steps[steps.length - 1].until}`;
}

/** A total is no target of the verb distribution, but it is the mean times the rows. @param {Metric} metric @param {string} column @param {Watch} watch */
async function measure(metric, column, watch) {
  const countsRows = /^\s*count\(\s*\*?\s*\)\s*$/i.test(metric.target);
  const summed = /^\s*sum\s*\((?!.*\)\s*\/\s*sum\s*\()(.*)\)\s*$/is.exec(metric.target)?.[1];
  const target = countsRows ? undefined : summed ? `mean(${summed})` : metric.target;
  const answer = await call("distribution", { ...metric, target, columns: [column], bins: MOST_STEPS + 5 }, watch);
  const subject = subjectOf(answer);
  /** @param {Row} group */
  const figureOf = (group) =>
    countsRows ? group.count : summed ? group.count * group[subject.name] : group[subject.name];
  const groups = answer.rows.filter((group) => group.low != null && group.count > 0);
  const isTotal = countsRows || summed !== undefined;
  return { style: isTotal ? "MEASURE" : subject.style, groups, figureOf, withoutRows: isTotal ? 0 : null };
}

/** @param {Metric} metric @param {Row} column @param {string | undefined} unit none for numbers and texts @param {Watch} watch @returns {Promise<{style: string, steps: Step[]}>} */
export async function seriesOf(metric, column, unit, watch) {
  if (!unit) {
    const { style, groups, figureOf } = await measure(metric, column.column, watch);
    const steps = groups.map((group) => {
      const ends = { start: group.low, from: group.at_least, until: group.at_most };
      return { ...ends, isWhole: true, rows: group.count, value: figureOf(group) };
    });
    return { style, steps: column.type === "text" ? d3.sort(steps, (step) => step.start) : steps };
  }
  const { interval, index } = UNITS[unit];
  const name = nameOf(column.column);
  const total = stepsIn(column, unit);
  const length = Math.min(MOST_STEPS, total);
  const first = interval.offset(interval.floor(instantOf(column.max)), 1 - length);
  const written = unit === "hour" ? d3.utcFormat("%Y-%m-%dT%H:00:00") : day;
  const startOf = (/** @type {number} */ at) => written(interval.offset(first, at));
  const stepped = {
    ...metric,
    // Earlier steps share one number, so that each later one has a bin of its own.
    derive: [...metric.derive, `${nameOf(STEP_COLUMN)} = greatest(${index(name, first)}, -1)`],
    where: allOf([metric.where, `${name} >= ${literal(startOf(0))}`]),
  };
  const { style, groups, figureOf, withoutRows } = await measure(stepped, STEP_COLUMN, watch);
  const byStep = new Map(groups.map((group) => [Number(group.low), group]));
  const usualRows = d3.median(groups, (group) => group.count) ?? 0;
  /** @param {number} at */
  function isWhole(at) {
    const lastDay = day(d3.utcDay.offset(interval.offset(first, at + 1), -1));
    const lacksDays = unit !== "hour" && (column.min.slice(0, 10) > startOf(at) || column.max.slice(0, 10) < lastDay);
    // Times do not say whether a day is over, as a shop closes at night. Its rows do.
    const isEdge = at === length - 1 || (at === 0 && length === total);
    const lacksRows =
      column.type === "timestamp" && isEdge && (byStep.get(at)?.count ?? 0) < PART_OF_A_STEP * usualRows;
    // In a table with one date for each week or month, that date stands for all of it.
    return column.distinct <= total || !(lacksDays || (lacksRows && (unit === "hour" || unit === "day")));
  }
  const steps = d3.range(length).map((at) => ({
    start: startOf(at),
    from: `${name} >= ${literal(startOf(at))}`,
    until: `${name} < ${literal(startOf(at + 1))}`,
    isWhole: isWhole(at),
    rows: byStep.get(at)?.count ?? 0,
    value: byStep.has(at) ? figureOf(/** @type {Row} */ (byStep.get(at))) : withoutRows,
  }));
  return { style, steps };
}

/** Which steps start inside a condition. That is known only for plain bounds on the column. @param {string} condition @param {Row} column @returns {((step: Step) => boolean) | undefined} */
export function stepsOf(condition, column) {
  const name = nameOf(column.column);
  if (column.type === "text") {
    const isList = [" = '", " in ('"].some((start) => condition.startsWith(name + start));
    return isList ? (step) => condition.includes(literal(step.start)) : undefined;
  }
  const bounds = condition
    .split(" and ")
    .map(
      (part) =>
        part.trim().startsWith(name) && /^ *([<>]=?|=) *'?([-\d.:eT ]+)'?$/i.exec(part.trim().slice(name.length)),
    );
  if (!bounds.every((bound) => bound)) return undefined;
  const key = (/** @type {string} */ text) =>
    isCalendar(column) ? text.replace(" ", "T").replace(/T00:00(:00)?$/, "") : Number(text);
  return (step) =>
    bounds.every((bound) => {
      const [, operator, end] = /** @type {RegExpExecArray} */ (bound);
      return operator.includes("<=>"[1 + d3.ascending(key(step.start), key(end))]);
    });
}
