import { plain, shorten } from "../core/text.js";

/** @param {number} width @param {number} height @param {string} label */
export function canvas(width, height, label) {
  const svg = d3
    .create("svg")
    .attr("viewBox", [0, 0, width, height])
    .attr("width", width)
    .attr("height", height)
    .attr("role", "group")
    .attr("aria-label", label);
  return { svg, element: /** @type {SVGSVGElement} */ (svg.node()) };
}

/** A chart that is drawn as wide as a phone keeps its type legible there. @param {number} most */
export const roomFor = (most) => Math.max(280, Math.min(most, document.documentElement.clientWidth - 48));

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
ruler.font = "12px system-ui, sans-serif";

/** In pixels, in a chart's type. @param {string} text */
export const widthOf = (text) => Math.ceil(ruler.measureText(text).width);

/** @param {string} text @param {number} pixels */
export function fit(text, pixels) {
  let letters = Math.min(plain(text).length, Math.ceil(pixels / 3));
  while (letters > 2 && widthOf(shorten(text, letters)) > pixels) letters--;
  return shorten(text, letters);
}

/** For the axis of a target. Large numbers are abbreviated where that leaves the ticks different. @param {string} style @param {d3.ScaleLinear<number, number>} scale */
export function tickFormat(style, scale) {
  const [low, high] = scale.domain();
  const largest = Math.max(Math.abs(low), Math.abs(high));
  return style === "PERCENT" ? "~%" : largest >= 100_000 && Math.abs(high - low) > largest / 100 ? "~s" : ",~f";
}
