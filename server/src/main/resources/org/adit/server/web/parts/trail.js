/** @import {Place} from "../core/address.js" */
import { current, linkTo } from "../core/address.js";
import { el } from "../core/dom.js";
import { plain, shorten } from "../core/format.js";

/** What the address keeps of a search, so that each step of a trail can repeat it. */
export const SEARCH_OPTIONS = ["width", "depth", "quality", "search", "direction", "top", "min-cover", "ignore"];

/** The rules that the user has searched inside, outermost first. */
export const trail = () => current().getAll("within");

/** @param {string[]} conditions */
export function allOf(conditions) {
  return (
    conditions
      .map((text) => (conditions.length > 1 && /\b(or|except)\b/i.test(text) ? `(${text})` : text))
      .join(" and ") || undefined
  );
}

/** The present search, as a place to go to. @param {string[]} [within] @returns {Place} */
export function searchPlace(within = trail()) {
  const state = current();
  const kept = ["table", "column", "target", "condition", ...SEARCH_OPTIONS].map((name) => [
    name,
    state.get(name) ?? undefined,
  ]);
  return { view: "rules", ...Object.fromEntries(kept), within };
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
