/** @import {Result} from "../core/result.js" */
import { el } from "../core/dom.js";
import { plain } from "../core/text.js";
import { inPageWords } from "../core/wording.js";

/** @param {string} sentence */
const worded = (sentence) => inPageWords(plain(sentence));

/** @param {Result} result */
export function headline(result) {
  return el("div", {}, ...warnings(result), el("p", { class: "headline" }, result.headline.map(worded).join(" ")));
}

/** @param {Result} result */
export function warnings(result) {
  return result.warnings.map((warning) => el("p", { class: "message warning" }, `Warning: ${worded(warning)}`));
}

/** @param {{footnotes: string[]}} result */
export function footnotes(result) {
  return el("div", { class: "hint footnotes" }, ...result.footnotes.map((note) => el("p", {}, worded(note))));
}

/** @type {Result | undefined} */
let announced;

/** Keeps the outcome of a change for the next view. @param {Result} result */
export function announce(result) {
  announced = result;
}

/** What was announced, once. */
export function announcement() {
  const result = announced;
  announced = undefined;
  // The server's folder means nothing to someone at a browser.
  const said = result?.headline.join(" ").replace(/(?<=columns?) in .*/s, ".");
  return result && el("div", { role: "status" }, el("p", { class: "message" }, plain(said)), ...warnings(result));
}
