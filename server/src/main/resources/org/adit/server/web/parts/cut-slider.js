/** @import {Row} from "../core/result.js" */
import { tickFormat } from "../charts/canvas.js";
import { histogram } from "../charts/histogram.js";
import { el, fill } from "../core/dom.js";
import { plain, subjectOf } from "../core/format.js";

const [WIDTH, HEIGHT, LEFT] = [480, 130, 56];
/** The line pools neighbours with fewer, whose rates would be noise. */
const ROWS_A_POINT = 100;

/** @param {Row | null} test */
export const isCut = (test) => test != null && [">=", ">", "<=", "<"].includes(test.op);

/**
 * The rows and the target along one column, with a cut to drag on the chart or on a slider.
 * @param {Row} test the condition at first
 * @param {(condition: string) => void} onMove
 * @param {() => void} onRest
 */
export function cutSlider(test, onMove, onRest) {
  const keepsHigh = test.op.startsWith(">");
  const chart = el("div", { class: "cut-chart" });
  const slider = el("input", {
    type: "range",
    min: 0,
    disabled: true,
    "aria-label": `${keepsHigh ? "Lower" : "Upper"} cut of ${plain(test.column)}`,
  });
  let cut = test.value;
  /** Dates sort as their texts do. @param {string} text */
  const ordered = (text) => (typeof test.value === "number" ? Number(text) : text);
  /** @type {Row[]} */
  let groups = [];
  let mark = () => {};

  function moved() {
    const group = groups[slider.valueAsNumber];
    cut = ordered(keepsHigh ? group.low : group.high);
    slider.ariaValueText = keepsHigh ? group.at_least : group.at_most;
    mark();
    onMove(String(slider.ariaValueText));
  }

  /** @param {Row[]} distribution of the rows that meet the other conditions */
  function show(distribution) {
    groups = distribution.filter((group) => group.at_least);
    slider.disabled = groups.length < 2;
    if (groups.length === 0) return;
    slider.max = String(groups.length - 1);
    const isInside = (/** @type {Row} */ group) => {
      const end = ordered(keepsHigh ? group.high : group.low);
      return end === cut ? test.op.endsWith("=") || cut !== test.value : keepsHigh === end > cut;
    };
    const nearest = keepsHigh ? groups.findIndex(isInside) : groups.findLastIndex(isInside);
    slider.value = String(nearest >= 0 ? nearest : keepsHigh ? groups.length - 1 : 0);
    const { svg, element, bars, x, middle } = histogram(groups, { width: WIDTH, height: HEIGHT, left: LEFT });
    addTarget(svg, groups, middle);
    const line = svg.append("path").attr("class", "cut");
    const edge = (/** @type {number} */ at) => (x(at) ?? 0) + (keepsHigh ? 0 : x.bandwidth());
    mark = () => {
      const chosen = slider.valueAsNumber;
      bars.classed("outside", (_, at) => (keepsHigh ? at < chosen : at > chosen));
      line.attr("d", `M${Math.min(WIDTH - 1, edge(chosen))},0V${HEIGHT - 18}`);
    };
    mark();
    /** @param {{x: number}} pointer */
    const follow = (pointer) => {
      const at = d3.minIndex(groups, (_, at) => Math.abs(edge(at) - pointer.x));
      if (at !== slider.valueAsNumber) {
        slider.valueAsNumber = at;
        moved();
      }
    };
    const drag = d3.drag().container(element).on("start drag", follow).on("end", onRest);
    svg.call(/** @type {any} */ (drag));
    fill(chart, element);
  }

  slider.oninput = moved;
  slider.onchange = onRest;
  return { element: el("div", { class: "cut-slider" }, chart, slider), show };
}

/** @param {ReturnType<typeof histogram>["svg"]} svg @param {Row[]} groups @param {(at: number) => number} middle */
function addTarget(svg, groups, middle) {
  const { name } = subjectOf(groups[0]);
  const least = Math.min(ROWS_A_POINT, d3.sum(groups, (group) => group.count) / 8);
  /** @type {[number, number][]} */
  const points = [];
  for (let start = 0, end = 1; end <= groups.length; end++) {
    const run = d3.range(start, end);
    const rows = d3.sum(run, (at) => groups[at].count);
    const mean = (/** @type {(at: number) => number} */ of) => d3.sum(run, (at) => of(at) * groups[at].count) / rows;
    if (rows >= least || end === groups.length) {
      points.push([mean(middle), mean((at) => groups[at][name])]);
      start = end;
    }
  }
  const y = d3.scaleLinear(/** @type {number[]} */ (d3.extent(points, ([, value]) => value)), [HEIGHT - 18, 6]).nice(3);
  svg
    .append("g")
    .attr("transform", `translate(${LEFT - 3},0)`)
    .call(d3.axisLeft(y).ticks(3, tickFormat(name)));
  svg
    .append("path")
    .attr("class", "trend")
    .attr("d", d3.line().y(([, value]) => y(value))(points));
}
