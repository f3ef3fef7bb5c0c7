/** The groups that the user has searched inside, and the question that all steps of that trail share. */
/** @import {Place} from "../core/address.js" */
import { chosen, current, linkTo } from "../core/address.js";
import { el } from "../core/dom.js";
import { allOf, plain, shorten } from "../core/text.js";

/** Outermost first. */
export const trail = () => current().getAll("within");

/** The rows of a step. @param {string[]} [within] */
export const rowsOf = (within = trail()) => allOf([current().get("where"), ...within]);

/** A search of all classes leads to rules of one class each, and `of` says which. */
export const targetHere = () => current().get("of") ?? current().get("target") ?? undefined;

/** The present search at some step, as a place to go to. @param {string[]} [within] @returns {Place} */
export function searchPlace(within = trail()) {
  const place = chosen();
  const view = place.view === "zoom" ? "rules" : place.view;
  return { ...place, view, rule: undefined, of: within.length > 0 ? place.of : undefined, within };
}

/** @param {string} table @param {string} [here] the page's own name, if it is no search */
export function breadcrumb(table, here) {
  const steps = [`All of ${table}`, ...trail()].map((label, at, all) => {
    const isHere = !here && at === all.length - 1;
    const attributes = isHere ? { "aria-current": "page" } : { href: linkTo(searchPlace(trail().slice(0, at))) };
    return el("li", {}, el("a", { ...attributes, title: plain(label) }, shorten(label, 70)));
  });
  return el(
    "nav",
    { class: "breadcrumb", "aria-label": "Breadcrumb" },
    el("ol", {}, ...steps, here && el("li", { "aria-current": "page" }, here)),
  );
}
