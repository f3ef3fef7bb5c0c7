import { canvas } from "./canvas.js";

/** @typedef {{value: number, low: number, high: number, overall: number}} Interval */

/**
 * Draws intervals against their overall values, all on one scale.
 * @param {Interval[]} all @param {(number: number) => string} format @param {number} [width]
 */
export function intervalChart(all, format, width = 150) {
  const ends = all.flatMap(({ value, low, high, overall }) => [value, low ?? value, high ?? value, overall]);
  const x = d3.scaleLinear([d3.min(ends) ?? 0, d3.max(ends) ?? 1], [6, width - 6]);
  return (/** @type {Interval} */ { value, low, high, overall }) => {
    const label = `${format(low ?? value)} to ${format(high ?? value)}, against ${format(overall)}`;
    const { svg, element } = canvas(width, 20, label);
    svg
      .attr("role", "img")
      .attr("class", value < overall ? "interval low" : "interval high")
      .append("title")
      .text(label);
    svg
      .append("path")
      .attr("class", "faint")
      .attr("d", `M${x(overall)},10H${x(value)}`);
    svg
      .append("path")
      .attr("class", "baseline")
      .attr("d", `M${x(overall)},0v20`);
    svg
      .append("path")
      .attr("class", "range")
      .attr("d", `M${x(low ?? value)},10H${x(high ?? value)}`);
    svg.append("circle").attr("cx", x(value)).attr("cy", 10).attr("r", 4);
    return element;
  };
}
