/** @import {Child} from "../core/dom.js" */
/** @import {Place} from "../core/address.js" */
import { current } from "../core/address.js";
import { el, fill } from "../core/dom.js";
import { shorten } from "../core/format.js";

/** @typedef {string | [value: string, label: string]} Choice */

/** A labelled box that starts as the address says. @param {string} name @param {string} label @param {string} placeholder */
export function textBox(name, label, placeholder) {
  return el("label", {}, label, el("input", { name, placeholder, value: current().get(name), spellcheck: "false" }));
}

/** @param {string} name @param {string} label @param {Choice[]} choices @param {string} [preferred] */
export function menu(name, label, choices, preferred) {
  return el("label", {}, label, offer(el("select", { name }), choices, current().get(name) ?? preferred));
}

/** @param {HTMLSelectElement} select @param {Choice[]} choices @param {string | null} [selected] */
export function offer(select, choices, selected) {
  return fill(
    select,
    ...choices.map((choice) => {
      const [value, label] = typeof choice === "string" ? [choice, choice] : choice;
      return el("option", { value, selected: value === selected }, shorten(label, 60));
    }),
  );
}

/** @param {HTMLElement} label */
export const controlOf = (label) => /** @type {HTMLSelectElement} */ (label.lastElementChild);

/** @param {HTMLElement[]} labels */
export const namesOf = (labels) => labels.map((label) => controlOf(label).name);

/** @param {HTMLFormElement} element @returns {Place} */
export function valuesOf(element) {
  return Object.fromEntries([...new FormData(element)].map(([name, value]) => [name, String(value) || undefined]));
}

/** @param {Child[]} controls @param {string} action @param {(values: Place) => void} submit @param {HTMLElement[]} [more] */
export function form(controls, action, submit, more = []) {
  const open = namesOf(more).some((name) => current().has(name));
  const element = el(
    "form",
    {},
    ...controls,
    el("button", { class: "primary", id: "submit" }, action),
    more.length > 0 &&
      el("details", { open }, el("summary", {}, "More options"), el("div", { class: "controls" }, ...more)),
  );
  element.onsubmit = (event) => {
    event.preventDefault();
    submit(valuesOf(element));
  };
  return element;
}
