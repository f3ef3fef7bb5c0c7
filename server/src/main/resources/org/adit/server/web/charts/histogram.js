/** @import {Row} from "../core/result.js" */
import { counted, roundedRanges } from "../core/figures.js";
import { plain } from "../core/text.js";
import { canvas, fit, widthOf } from "./canvas.js";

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
  const room = x.step() - 4;
  if (groups.every((group) => widthOf(group.values) <= room) || (room >= 50 && !groups[0].at_least)) {
    for (const [at, group] of groups.entries()) label(fit(group.values, room), middle(at), "middle");
  } else {
    const last = groups[groups.length - 1];
    const ends = [groups[0].low ?? groups[0].values, last.high ?? last.values];
    const half = (width - left) / 2 - 4;
    // The ends of a range lose their least digits, and never their sign or their middle.
    const short = groups[0].at_least ? shortEnds(roundedRanges(ends), half) : ends.map((end) => fit(end, half));
    label(short[0], left, "start");
    label(short[1], width, "end");
  }
  return { svg, element, bars, x, y, middle };
}

/** Timestamps that do not fit keep their days, or their times if they are of one day. @param {string[]} ends @param {number} room */
function shortEnds(ends, room) {
  if (ends.every((end) => widthOf(end) <= room)) return ends;
  if (!ends[0].includes(":")) return ends.map((end) => Number(end).toExponential(4));
  return ends.map((end) => (ends[0].slice(0, 10) === ends[1].slice(0, 10) ? end.slice(11) : end.slice(0, 10)));
}
