/** @import {Child} from "../core/dom.js" */
/** @import {Place} from "../core/address.js" */
import { current } from "../core/address.js";
import { el, fill } from "../core/dom.js";
import { shorten } from "../core/text.js";

/** @typedef {string | [value: string, label: string, group?: string]} Choice */

/** A labelled box that starts as the address says. @param {string} name @param {string} label @param {string} placeholder */
export function textBox(name, label, placeholder) {
  return el("label", {}, label, el("input", { name, placeholder, value: current().get(name), spellcheck: "false" }));
}

/** The same, with room for a condition or a formula. @param {string} name @param {string} label @param {string} placeholder */
export function wideBox(name, label, placeholder) {
  const box = textBox(name, label, placeholder);
  box.className = "wide";
  return box;
}

/** A box for an option that repeats, with a value on each line. @param {string} name @param {string} label @param {string} placeholder */
export function linesBox(name, label, placeholder) {
  const lines = current().getAll(name);
  const attributes = { name, placeholder, rows: Math.max(1, lines.length), spellcheck: "false" };
  return el("label", { class: "wide" }, label, el("textarea", attributes, lines.join("\n")));
}

/** @param {string} name empty if the menu only helps to fill in another control @param {string} label @param {Choice[]} choices @param {string} [preferred] */
export function menu(name, label, choices, preferred) {
  return el("label", {}, label, offer(el("select", { name: name || null }), choices, current().get(name) ?? preferred));
}

/** A selected value that is no choice becomes one, so that a menu never shows another value than was used. @param {HTMLSelectElement} select @param {Choice[]} choices @param {string | null} [selected] */
export function offer(select, choices, selected) {
  const all = choices.map((choice) => (typeof choice === "string" ? [choice, choice] : choice));
  if (selected && all.every(([value]) => value !== selected)) all.unshift([selected, selected]);
  fill(select);
  for (const [group, members] of d3.group(all, (choice) => choice[2])) {
    const parent = group ? select.appendChild(el("optgroup", { label: group })) : select;
    for (const [value, label] of members) {
      parent.append(el("option", { value, selected: value === selected }, shorten(label, 60)));
    }
  }
  return select;
}

/** @param {HTMLElement} label */
export const controlOf = (label) => /** @type {HTMLSelectElement} */ (label.lastElementChild);

/** @param {HTMLElement[]} labels */
export const namesOf = (labels) => labels.map((label) => controlOf(label).name);

/** Puts a text in a box, as if it had been typed. @param {HTMLElement} label @param {string} text */
export function write(label, text) {
  controlOf(label).value = text;
  label.dispatchEvent(new Event("input", { bubbles: true }));
}

/** @param {string} text */
export const linesOf = (text) => text.split(/\r?\n/).filter((line) => line.trim());

/** @param {HTMLFormElement} element @returns {Place} */
export function valuesOf(element) {
  return Object.fromEntries(
    [...new FormData(element)].map(([name, value]) => {
      const lines = element.elements.namedItem(name) instanceof HTMLTextAreaElement && linesOf(String(value));
      return [name, lines || String(value) || undefined];
    }),
  );
}

/** @param {string} legend @param {Child[]} controls */
export function group(legend, ...controls) {
  return el("fieldset", {}, el("legend", {}, legend), ...controls);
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
