/** @import {Step} from "../parts/time-steps.js" */
import { button, el } from "../core/dom.js";
import { counted, formatAgainst } from "../core/figures.js";
import { plain } from "../core/text.js";
import { canvas, fit, roomFor, tickFormat, widthOf } from "./canvas.js";

const [HEIGHT, TOP, BOTTOM, LEFT] = [180, 22, 24, 62];
const SIDES = ["before", "after"];

/**
 * A metric over time, on which two periods are chosen by dragging.
 * @param {Step[]} steps @param {string} style @param {string} metric
 * @param {(side: number, steps: Step[]) => void} onChoice
 */
export function timeline(steps, style, metric, onChoice) {
  const width = roomFor(1100);
  const values = steps.flatMap((step) => step.value ?? []);
  const x = d3.scaleBand(d3.range(steps.length), [LEFT, width - 4]);
  const y = d3.scaleLinear(/** @type {number[]} */ (d3.extent(values)), [HEIGHT - BOTTOM, TOP]).nice(4);
  const middle = (/** @type {number} */ at) => (x(at) ?? 0) + x.bandwidth() / 2;
  const [lowest, highest] = /** @type {number[]} */ (d3.extent(values));
  const format = formatAgainst(style, [lowest, lowest + (highest - lowest) / 10], lowest);
  const { svg, element } = canvas(width, HEIGHT, `${plain(metric)} over time`);
  svg.attr("class", "timeline");
  svg
    .append("text")
    .attr("class", "quiet")
    .attr("x", LEFT)
    .attr("y", 12)
    .text(fit(metric, width - LEFT));
  const bands = svg
    .selectAll("rect")
    .data(steps)
    .join("rect")
    .attr("x", (_, at) => x(at) ?? 0)
    .attr("y", TOP - 4)
    .attr("width", x.step())
    .attr("height", HEIGHT - BOTTOM - TOP + 4);
  bands.append("title").text((step) => {
    const figure = step.value == null ? "" : `${format(step.value)} in `;
    return `${step.start}${step.isWhole ? "" : " (in part)"}: ${figure}${counted(step.rows, "row")}`;
  });
  const labelWidth = widthOf(steps[steps.length - 1].start) + 24;
  const every = Math.ceil(labelWidth / x.step());
  const labelled = d3.range(0, steps.length, every).filter((at) => middle(at) + labelWidth / 2 - 12 <= width);
  const across = d3.axisBottom(x).tickValues(labelled).tickSizeOuter(0);
  svg
    .append("g")
    .attr("transform", `translate(0,${HEIGHT - BOTTOM})`)
    .call(across.tickFormat((at) => steps[at].start));
  svg
    .append("g")
    .attr("transform", `translate(${LEFT},0)`)
    .call(d3.axisLeft(y).ticks(4, tickFormat(style, y)));
  const points = steps.flatMap((step, at) =>
    step.value == null ? [] : [{ ...step, x: middle(at), y: y(step.value) }],
  );
  svg
    .append("path")
    .attr("class", "series")
    .attr(
      "d",
      d3.line().defined((_, at) => steps[at].value != null)(steps.map((step, at) => [middle(at), y(step.value ?? 0)])),
    );
  svg
    .selectAll("circle")
    .data(points)
    .join("circle")
    .attr("class", (point) => (point.isWhole ? null : "partial"))
    .attr("cx", (point) => point.x)
    .attr("cy", (point) => point.y)
    .attr("r", (point) => (point.isWhole ? Math.min(3, x.step() / 3) : 3));

  let side = 0;
  const choosers = SIDES.map((name, at) => button(name, () => aimAt(at), { class: `side ${name}` }));
  /** @param {number} next */
  function aimAt(next) {
    side = next;
    for (const [at, chooser] of choosers.entries()) chooser.ariaPressed = String(at === side);
  }
  /** @param {number} position */
  const stepAt = (position) => Math.max(0, Math.min(steps.length - 1, Math.floor((position - LEFT) / x.step())));
  /** @param {{x: number, subject: {x: number}}} pointer */
  function choose(pointer) {
    const [first, last] = d3.sort([stepAt(pointer.subject.x), stepAt(pointer.x)]);
    onChoice(side, steps.slice(first, last + 1));
  }
  const drag = d3.drag().container(element).on("start drag", choose);
  svg.call(/** @type {any} */ (drag.on("end", () => aimAt(1 - side))));
  aimAt(0);
  const help = el("div", { class: "buttons hint" }, "Drag on the chart to choose the period", ...choosers);
  return {
    element: el("div", {}, element, help),
    /** @param {(((step: Step) => boolean) | undefined)[]} sides */
    shade: (sides) => bands.attr("class", (step) => SIDES.filter((_, at) => sides[at]?.(step)).join(" ")),
  };
}
