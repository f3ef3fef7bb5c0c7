import { plain } from "../core/text.js";
import { canvas, fit, roomFor, widthOf } from "./canvas.js";

/** @typedef {{label: string, change: number, link?: string | null}} Step */

const ROW = 40;

/**
 * Bars from an earlier figure through each step to the later one. The axis need not start at 0, so the two ends are marks and no bars.
 * @param {number} before @param {Step[]} steps
 * @param {(value: number) => string} format @param {(change: number) => string} formatChange
 */
export function waterfall(before, steps, format, formatChange) {
  const levels = [before, ...d3.cumsum(steps, (step) => step.change).map((sum) => before + sum)];
  const after = levels[levels.length - 1];
  const width = roomFor(720);
  const figures = [format(before), format(after), ...steps.map((step) => formatChange(step.change))];
  const x = d3.scaleLinear(/** @type {number[]} */ (d3.extent(levels)), [
    8,
    width - 10 - (d3.max(figures, widthOf) ?? 0),
  ]);
  const { svg, element } = canvas(width, ROW * (steps.length + 2), `From ${format(before)} to ${format(after)}`);
  svg.attr("class", "waterfall");
  svg
    .append("path")
    .attr("class", "baseline")
    .attr("d", levels.map((level, at) => `M${x(level)},${ROW * (at + 1) - 4}v${ROW - 18}`).join(""));

  /** @param {number} at @param {Step} step @param {number} from @param {number} to @param {string} kind */
  function bar(at, step, from, to, kind) {
    const [left, right] = [Math.min(x(from), x(to)), Math.max(x(from), x(to))];
    const row = svg
      .append("a")
      .attr("href", step.link ?? null)
      .attr("class", kind)
      .attr("transform", `translate(0,${ROW * at})`);
    const label = fit(step.label, width - 4);
    const half = widthOf(label) / 2 + 2;
    row.append("title").text(plain(step.label));
    row
      .append("text")
      .attr("class", "label")
      .attr("x", Math.max(half, Math.min(width - half, (left + right) / 2)))
      .attr("y", 14)
      .text(label);
    row
      .append("rect")
      .attr("x", left - 1)
      .attr("y", 18)
      .attr("width", right - left + 2)
      .attr("height", 18);
    row
      .append("text")
      .attr("x", right + 6)
      .attr("y", 31)
      .text(kind === "end" ? format(to) : formatChange(step.change));
  }

  bar(0, { label: "Before", change: 0 }, before, before, "end");
  steps.forEach((step, at) => {
    bar(at + 1, step, levels[at], levels[at + 1], step.change < 0 ? "low" : "high");
  });
  bar(steps.length + 1, { label: "After", change: 0 }, after, after, "end");
  return element;
}
