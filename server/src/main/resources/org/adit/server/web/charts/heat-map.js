import { el } from "../core/dom.js";
import { plain } from "../core/text.js";
import { canvas, fit, widthOf } from "./canvas.js";

/** @typedef {{x: number, y: number, strength: number, text: string, title: string, link?: string}} Cell strength: -1 to 1 */

const HEIGHT = 28;
/** Room for a range of two timestamps. */
const WIDEST_NAME = 380;

/** @param {string} label @param {string[]} across @param {string[]} down @param {Cell[]} cells at positions in those names */
export function heatMap(label, across, down, cells) {
  const room = (/** @type {string[]} */ names) => 12 + (d3.max(names, (name) => widthOf(fit(name, WIDEST_NAME))) ?? 0);
  const longest = d3.greatest(cells, (cell) => cell.text.length)?.text ?? "";
  const width = Math.max(36, 12 + widthOf(longest));
  const [left, slant] = [room(down), room(across) * Math.SQRT1_2 + 20];
  const x = (/** @type {number} */ at) => left + width * at;
  const y = (/** @type {number} */ at) => slant + HEIGHT * at;
  const { svg, element } = canvas(x(across.length) + slant, y(down.length), label);

  /** @param {string[]} names @param {string} anchor @param {(at: number) => string} place */
  function addNames(names, anchor, place) {
    const texts = svg.append("g").selectAll("text").data(names).join("text");
    texts
      .attr("class", "name")
      .attr("transform", (_, at) => place(at))
      .attr("text-anchor", anchor)
      .attr("dy", "0.35em")
      .text((name) => fit(name, WIDEST_NAME));
    texts
      .filter((name) => fit(name, WIDEST_NAME) !== plain(name))
      .append("title")
      .text(plain);
  }

  addNames(across, "start", (at) => `translate(${x(at) + width / 2},${slant - 8})rotate(-45)`);
  addNames(down, "end", (at) => `translate(${left - 6},${y(at) + HEIGHT / 2})`);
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
    .attr("fill-opacity", (cell) => 0.05 + 0.55 * Math.abs(cell.strength));
  boxes
    .append("text")
    .attr("x", width / 2)
    .attr("y", HEIGHT / 2)
    .attr("dy", "0.35em")
    .text((cell) => cell.text);
  return el("div", { class: "scrolls heat-map" }, element);
}
