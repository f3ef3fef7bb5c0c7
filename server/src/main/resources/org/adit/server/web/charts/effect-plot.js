/** @import {Format} from "../core/figures.js" */
/** @import {Field, Row} from "../core/result.js" */
import { counted } from "../core/figures.js";
import { plain } from "../core/text.js";
import { canvas, roomFor, tickFormat } from "./canvas.js";

const [HEIGHT, LEFT, BOTTOM, RADIUS] = [300, 70, 42, 10];

/** @typedef {{x: number, y: number}} Point */

/**
 * Size against effect. Returns a mark for each finding too, in their order.
 * @param {Row[]} findings numbered @param {Row[]} others drawn faintly
 * @param {Field} subject @param {Format} format @param {(rule: Row) => string | null} linkOf
 */
export function effectPlot(findings, others, { name, heading, style }, format, linkOf) {
  const width = roomFor(520);
  const all = [...findings, ...others];
  const effect = (/** @type {Row} */ rule) => rule[name] - rule.overall;
  const sizes = all.map((rule) => rule.cover);
  const x = d3.scaleLog([(d3.min(sizes) ?? 1) / 1.3, (d3.max(sizes) ?? 1) * 1.3], [LEFT, width - 16]);
  const y = d3.scaleLinear(/** @type {number[]} */ (d3.extent([0, ...all.map(effect)])), [HEIGHT - BOTTOM, 16]).nice();
  const { svg, element } = canvas(width, HEIGHT, "Size against effect");
  svg
    .append("g")
    .attr("transform", `translate(0,${HEIGHT - BOTTOM})`)
    .call(d3.axisBottom(x).ticks(width / 110, "~s"));
  svg
    .append("g")
    .attr("transform", `translate(${LEFT},0)`)
    .call(d3.axisLeft(y).ticks(5, tickFormat(style, y)));
  svg
    .append("path")
    .attr("class", "baseline")
    .attr("d", `M${LEFT},${y(0)}H${width - 16}`);
  svg
    .append("text")
    .attr("class", "caption")
    .attr("x", (LEFT + width) / 2)
    .attr("y", HEIGHT - 6)
    .text("rows");
  svg
    .append("text")
    .attr("class", "caption")
    .attr("transform", `translate(12,${(HEIGHT - BOTTOM) / 2})rotate(-90)`)
    .text(`${heading} minus overall`);

  /** @param {Row[]} rules @param {Point[]} places @param {string} kind @param {number} radius */
  function plot(rules, places, kind, radius) {
    const marks = svg
      .append("g")
      .selectAll("a")
      .data(rules)
      .join("a")
      .attr("href", linkOf)
      .attr("tabindex", -1)
      .attr("class", (rule) => `${kind} ${effect(rule) < 0 ? "low" : "high"}`)
      .attr("transform", (_, at) => `translate(${places[at].x},${places[at].y})`);
    marks.append("circle").attr("r", radius);
    marks.append("title").text((rule) => `${plain(rule.rule)}\n${counted(rule.cover, "row")}, ${format(rule[name])}`);
    return marks;
  }

  const placeOf = (/** @type {Row} */ rule) => ({ x: x(rule.cover), y: y(effect(rule)) });
  plot(others, others.map(placeOf), "tried", 3.5);
  const homes = findings.map(placeOf);
  const places = spreadOut(homes, width);
  svg
    .append("path")
    .attr("class", "leader")
    .attr("d", homes.map((home, at) => `M${home.x},${home.y}L${places[at].x},${places[at].y}`).join(""));
  const marks = plot(findings, places, "finding", RADIUS);
  marks
    .append("text")
    .attr("dy", "0.35em")
    .text((rule) => rule.rank);
  return { element, marks: /** @type {Element[]} */ (marks.nodes()) };
}

/** Gives each mark the nearest place that the earlier ones leave free, by a walk along a spiral. @param {Point[]} homes @param {number} width */
function spreadOut(homes, width) {
  /** @type {Point[]} */
  const taken = [];
  const isFree = (/** @type {Point} */ { x, y }) =>
    x >= LEFT &&
    x <= width - RADIUS &&
    y >= RADIUS &&
    y <= HEIGHT - BOTTOM &&
    taken.every((other) => Math.hypot(other.x - x, other.y - y) > 2 * RADIUS);
  for (const home of homes) {
    let place = home;
    for (let turn = 0; !isFree(place) && turn < 2 * HEIGHT; turn += 0.25) {
      place = { x: home.x + (turn / 2) * Math.cos(turn), y: home.y + (turn / 2) * Math.sin(turn) };
    }
    taken.push(place);
  }
  return taken;
}
