/** @import {Row} from "../core/result.js" */
import { counted, plain, subjectOf } from "../core/format.js";
import { canvas, tickFormat } from "./canvas.js";

const [WIDTH, HEIGHT, LEFT, BOTTOM] = [520, 300, 70, 42];

/**
 * Size against effect. Returns a mark for each finding too, in their order.
 * @param {Row[]} findings @param {Row[]} others drawn faintly @param {(rule: Row) => string | null} linkOf
 */
export function effectPlot(findings, others, linkOf) {
  const { name, format } = subjectOf(findings[0]);
  const all = [...findings, ...others];
  const effect = (/** @type {Row} */ rule) => rule[name] - rule.overall;
  const sizes = all.map((rule) => rule.cover);
  const x = d3.scaleLog([(d3.min(sizes) ?? 1) / 1.3, (d3.max(sizes) ?? 1) * 1.3], [LEFT, WIDTH - 16]);
  const y = d3.scaleLinear(/** @type {number[]} */ (d3.extent([0, ...all.map(effect)])), [HEIGHT - BOTTOM, 16]).nice();
  const { svg, element } = canvas(WIDTH, HEIGHT, "Size against effect");
  svg
    .append("g")
    .attr("transform", `translate(0,${HEIGHT - BOTTOM})`)
    .call(d3.axisBottom(x).ticks(6, "~s"));
  svg
    .append("g")
    .attr("transform", `translate(${LEFT},0)`)
    .call(d3.axisLeft(y).ticks(5, tickFormat(name)));
  svg
    .append("path")
    .attr("class", "baseline")
    .attr("d", `M${LEFT},${y(0)}H${WIDTH - 16}`);
  svg
    .append("text")
    .attr("class", "caption")
    .attr("x", (LEFT + WIDTH) / 2)
    .attr("y", HEIGHT - 6)
    .text("rows");
  svg
    .append("text")
    .attr("class", "caption")
    .attr("transform", `translate(12,${(HEIGHT - BOTTOM) / 2})rotate(-90)`)
    .text(`${name} minus overall`);

  /** @param {Row[]} rules @param {string} kind @param {number} radius */
  function plot(rules, kind, radius) {
    const marks = svg
      .append("g")
      .selectAll("a")
      .data(rules)
      .join("a")
      .attr("href", linkOf)
      .attr("tabindex", -1)
      .attr("class", (rule) => `${kind} ${effect(rule) < 0 ? "low" : "high"}`)
      .attr("transform", (rule) => `translate(${x(rule.cover)},${y(effect(rule))})`);
    marks.append("circle").attr("r", radius);
    marks.append("title").text((rule) => `${plain(rule.rule)}\n${counted(rule.cover, "row")}, ${format(rule[name])}`);
    return marks;
  }

  plot(others, "tried", 3.5);
  const marks = plot(findings, "finding", 10);
  marks
    .append("text")
    .attr("dy", "0.35em")
    .text((_, at) => at + 1);
  return { element, marks: /** @type {Element[]} */ (marks.nodes()) };
}
