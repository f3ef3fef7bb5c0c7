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

/** About the width of a letter in a chart's type, in pixels. */
export const LETTER = 6.9;

/** For an axis of rates or of means. @param {string} subject */
export const tickFormat = (subject) => (subject === "rate" ? "~%" : ",~f");
