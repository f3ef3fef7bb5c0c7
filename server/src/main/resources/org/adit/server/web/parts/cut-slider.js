/** @import {Field, Row} from "../core/result.js" */
import { tickFormat } from "../charts/canvas.js";
import { histogram } from "../charts/histogram.js";
import { button, el, fill } from "../core/dom.js";
import { literal, plain } from "../core/text.js";

const [WIDTH, HEIGHT, LEFT] = [480, 130, 56];
/** The line pools neighbours with fewer, whose rates would be noise. */
const ROWS_A_POINT = 100;

/** @type {Record<string, string>} */
const WORDS = { ">=": "From", ">": "Above", "<=": "Up to", "<": "Below" };

/** @param {Row | null} test */
export const isCut = (test) => test != null && test.op in WORDS;

/**
 * The rows and the target along one column, with a cut to drag, to type, or to put back.
 * @param {string} condition as it was found @param {Row} test its parts
 * @param {(condition: string) => void} onMove
 * @param {() => void} onRest
 */
export function cutSlider(condition, test, onMove, onRest) {
  const keepsHigh = test.op.startsWith(">");
  const isNumber = typeof test.value !== "string";
  const formula = condition.slice(0, condition.lastIndexOf(` ${test.op} `));
  const name = `${keepsHigh ? "Lower" : "Upper"} cut of ${plain(test.column)}`;
  const found = { op: test.op, value: String(test.value) };
  let cut = found;
  const chart = el("div", { class: "cut-chart" });
  const slider = el("input", { type: "range", min: 0, disabled: true, "aria-label": name });
  const box = el("input", {
    value: cut.value,
    required: true,
    pattern: isNumber && "\\s*-?(\\d+\\.?\\d*|\\.\\d+)([eE][\\-+]?\\d+)?\\s*",
    title: isNumber && "A number such as -1250.5",
  });
  const meaning = new Text(WORDS[cut.op]);
  const putBack = button("Put back", () => jumpTo(found), { disabled: true });
  /** Dates sort as their texts do. @param {string} text */
  const ordered = (text) => (isNumber ? Number(text) : text);
  /** @type {Row[]} */
  let groups = [];
  let mark = () => {};

  /** @param {typeof cut} place */
  function moveTo(place) {
    cut = place;
    box.value = cut.value;
    meaning.data = WORDS[cut.op];
    putBack.disabled = cut === found;
    slider.ariaValueText =
      cut === found ? condition : `${formula} ${cut.op} ${isNumber ? cut.value : literal(cut.value)}`;
    mark();
    onMove(slider.ariaValueText);
  }

  function followSlider() {
    const group = groups[slider.valueAsNumber];
    moveTo(keepsHigh ? { op: ">=", value: group.low } : { op: "<=", value: group.high });
  }

  /** @param {typeof cut} place */
  function jumpTo(place) {
    moveTo(place);
    placeSlider();
    onRest();
  }

  /** At the last group that has rows inside the cut. */
  function placeSlider() {
    const isInside = (/** @type {Row} */ group) => {
      const end = ordered(keepsHigh ? group.high : group.low);
      return end === ordered(cut.value) ? cut.op.endsWith("=") : keepsHigh === end > ordered(cut.value);
    };
    const nearest = keepsHigh ? groups.findIndex(isInside) : groups.findLastIndex(isInside);
    slider.value = String(nearest >= 0 ? nearest : keepsHigh ? groups.length - 1 : 0);
    mark();
  }

  /** @param {Row[]} distribution of the rows that meet the other conditions @param {Field} subject */
  function show(distribution, subject) {
    groups = distribution.filter((group) => group.at_least);
    slider.disabled = groups.length < 2;
    if (groups.length === 0) return;
    slider.max = String(groups.length - 1);
    const { svg, element, bars, x, middle } = histogram(groups, { width: WIDTH, height: HEIGHT, left: LEFT });
    addTarget(svg, groups, subject, middle);
    const line = svg.append("path").attr("class", "cut");
    const edge = (/** @type {number} */ at) => (x(at) ?? 0) + (keepsHigh ? 0 : x.bandwidth());
    mark = () => {
      const chosen = slider.valueAsNumber;
      bars.classed("outside", (_, at) => (keepsHigh ? at < chosen : at > chosen));
      line.attr("d", `M${Math.min(WIDTH - 1, edge(chosen))},0V${HEIGHT - 18}`);
    };
    placeSlider();
    /** @param {{x: number}} pointer */
    const follow = (pointer) => {
      const at = d3.minIndex(groups, (_, at) => Math.abs(edge(at) - pointer.x));
      if (at !== slider.valueAsNumber) {
        slider.valueAsNumber = at;
        followSlider();
      }
    };
    const drag = d3.drag().container(element).on("start drag", follow).on("end", onRest);
    svg.call(/** @type {any} */ (drag));
    fill(chart, element);
  }

  slider.oninput = followSlider;
  slider.onchange = onRest;
  box.onchange = () => box.reportValidity() && jumpTo({ op: cut.op, value: box.value.trim() });
  const typing = el("div", { class: "controls" }, el("label", {}, meaning, box), putBack);
  return {
    element: el("div", { class: "cut-slider" }, chart, slider, typing),
    show,
    column: test.column,
    formula,
    isCutBy: (/** @type {Row} */ other) => other.column === test.column && other.op[0] === test.op[0],
  };
}

/** @param {ReturnType<typeof histogram>["svg"]} svg @param {Row[]} groups @param {Field} subject @param {(at: number) => number} middle */
function addTarget(svg, groups, { name, style }, middle) {
  const known = d3.range(groups.length).filter((at) => groups[at][name] != null);
  // Quantiles, ratios and correlations of neighbours cannot be pooled from their rows.
  const least = name === "value" ? 0 : Math.min(ROWS_A_POINT, d3.sum(groups, (group) => group.count) / 8);
  /** @type {[number, number][]} */
  const points = [];
  for (let start = 0, end = 1; end <= known.length; end++) {
    const run = known.slice(start, end);
    const rows = d3.sum(run, (at) => groups[at].count);
    const mean = (/** @type {(at: number) => number} */ of) => d3.sum(run, (at) => of(at) * groups[at].count) / rows;
    if (rows >= least || end === known.length) {
      points.push([mean(middle), mean((at) => groups[at][name])]);
      start = end;
    }
  }
  if (points.length === 0) return;
  const y = d3.scaleLinear(/** @type {number[]} */ (d3.extent(points, ([, value]) => value)), [HEIGHT - 18, 6]).nice(3);
  svg
    .append("g")
    .attr("transform", `translate(${LEFT - 3},0)`)
    .call(d3.axisLeft(y).ticks(3, tickFormat(style, y)));
  svg
    .append("path")
    .attr("class", "trend")
    .attr("d", d3.line().y(([, value]) => y(value))(points));
}
