/** @import {Child} from "../core/dom.js" */
import { button, el } from "../core/dom.js";

/**
 * Asks before something is done. Escape, and leaving the view, both decline.
 * @param {string} title @param {Child[]} content @param {string} action @param {AbortSignal} signal
 * @returns {Promise<boolean>}
 */
export function confirmed(title, content, action, signal) {
  // This comes first and so has the focus, unless something is to be typed.
  const decline = button("Cancel", () => dialog.close());
  const form = el(
    "form",
    {},
    el("h2", {}, title),
    ...content,
    el("div", { class: "buttons" }, decline, el("button", { class: "primary" }, action)),
  );
  const dialog = el("dialog", { "aria-label": title }, form);
  form.onsubmit = (event) => {
    event.preventDefault();
    dialog.close(action);
  };
  signal.addEventListener("abort", () => dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === action);
    };
  });
}
