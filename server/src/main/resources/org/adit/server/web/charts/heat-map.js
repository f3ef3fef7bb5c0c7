import { el } from "../core/dom.js";
import { plain, rounded, shorten } from "../core/format.js";
import { canvas, LETTER } from "./canvas.js";

/** @typedef {{x: string, y: string, strength: number, text: string, title: string, link?: string}} Cell strength: -1 to 1 */

const [HEIGHT, LONGEST] = [28, 24];

/** @param {string} label @param {string[]} across @param {string[]} down @param {Cell[]} cells */
export function heatMap(label, across, down, cells) {
  const room = (/** @type {string[]} */ names) =>
    12 + LETTER * (d3.max(names, (name) => shorten(rounded(name), LONGEST).length) ?? 0);
  const width = Math.max(36, 10 + LETTER * (d3.max(cells, (cell) => cell.text.length) ?? 0));
  const [left, slant] = [room(down), room(across) * Math.SQRT1_2 + 20];
  const x = d3.scaleBand(across, [left, left + width * across.length]);
  const y = d3.scaleBand(down, [slant, slant + HEIGHT * down.length]);
  const { svg, element } = canvas(x.range()[1] + slant, y.range()[1], label);

  /** @param {string[]} names @param {string} anchor @param {(name: string) => string} place */
  function addNames(names, anchor, place) {
    const texts = svg.append("g").selectAll("text").data(names).join("text");
    texts
      .attr("transform", place)
      .attr("text-anchor", anchor)
      .attr("dy", "0.35em")
      .text((name) => shorten(rounded(name), LONGEST));
    texts.append("title").text(plain);
  }

  addNames(across, "start", (name) => `translate(${(x(name) ?? 0) + width / 2},${slant - 8})rotate(-45)`);
  addNames(down, "end", (name) => `translate(${left - 6},${(y(name) ?? 0) + HEIGHT / 2})`);
  // The list below a map has the same links, in an order that suits a keyboard.
  const boxes = svg
    .selectAll("a")
    .data(cells)
    .join("a")
    .attr("href", (cell) => cell.link ?? null)
    .attr("tabindex", -1)
    .attr("class", (cell) => (cell.strength < 0 ? "cell low" : "cell high"))
    .attr("transform", (cell) => `translate(${x(cell.x)},${y(cell.y)})`);
  boxes.append("title").text((cell) => plain(cell.title));
  boxes
    .append("rect")
    .attr("width", width - 1)
    .attr("height", HEIGHT - 1)
    .attr("fill-opacity", (cell) => 0.05 + 0.6 * Math.abs(cell.strength));
  boxes
    .append("text")
    .attr("x", width / 2)
    .attr("y", HEIGHT / 2)
    .attr("dy", "0.35em")
    .text((cell) => cell.text);
  return el("div", { class: "scrolls heat-map" }, element);
}
