/** @import {Result} from "../core/result.js" */
import { el } from "../core/dom.js";
import { plain } from "../core/format.js";

/** @param {Result} result */
export function headline(result) {
  return el("div", {}, ...warnings(result), el("p", { class: "headline" }, plain(result.headline.join(" "))));
}

/** @param {Result} result */
export function warnings(result) {
  return result.warnings.map((warning) => el("p", { class: "message warning" }, `Warning: ${plain(warning)}`));
}

/** @param {Result} result */
export function footnotes(result) {
  return el("div", { class: "hint footnotes" }, ...result.footnotes.map((note) => el("p", {}, plain(note))));
}
