/** @import {Row} from "../core/result.js" */
import { counted, plain, rounded, shorten } from "../core/format.js";
import { canvas, LETTER } from "./canvas.js";

/**
 * A bar for each group of the verb distribution, with the first and the last value below.
 * @param {Row[]} groups
 * @param {{width: number, height: number, left?: number, most?: number}} frame with room on the left for an axis
 */
export function histogram(groups, { width, height, left = 0, most = 0 }) {
  const x = d3.scaleBand(d3.range(groups.length), [left, width]).paddingInner(0.1);
  const y = d3.scaleLinear([0, Math.max(most, d3.max(groups, (group) => group.count) ?? 0, 1)], [height - 18, 6]);
  const { svg, element } = canvas(width, height, `Distribution of ${groups[0]?.column ?? "no rows"}`);
  const size = (/** @type {Row} */ group) => (group.count > 0 ? Math.max(1, y(0) - y(group.count)) : 0);
  const bars = svg
    .selectAll("rect")
    .data(groups)
    .join("rect")
    .attr("class", "bar")
    .attr("x", (_, at) => x(at) ?? 0)
    .attr("y", (group) => y(0) - size(group))
    .attr("width", x.bandwidth())
    .attr("height", size);
  bars.append("title").text((group) => `${plain(group.values)}: ${counted(group.count, "row")}`);
  const middle = (/** @type {number} */ at) => (x(at) ?? 0) + x.bandwidth() / 2;

  /** @param {string} text @param {number} position @param {string} anchor */
  const label = (text, position, anchor) =>
    svg
      .append("text")
      .attr("class", "quiet")
      .attr("x", position)
      .attr("y", height - 4)
      .attr("text-anchor", anchor)
      .text(text);
  const room = Math.floor(x.step() / LETTER);
  if (groups.every((group) => group.values.length <= room) || (room >= 8 && !groups[0].at_least)) {
    for (const [at, group] of groups.entries()) label(shorten(group.values, room), middle(at), "middle");
  } else {
    const last = groups[groups.length - 1];
    label(shorten(rounded(groups[0].low ?? groups[0].values), 19), left, "start");
    label(shorten(rounded(last.high ?? last.values), 19), width, "end");
  }
  return { svg, element, bars, x, y, middle };
}
