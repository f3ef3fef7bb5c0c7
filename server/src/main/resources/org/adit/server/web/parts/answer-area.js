/** @import {Child} from "../core/dom.js" */
/** @import {Page} from "../core/page.js" */
import { el, fill } from "../core/dom.js";
import { valuesOf } from "./form.js";
import { task } from "./task.js";

/** The menus that only help to write a question. */
const HELPERS = ["column", "by", "per"];

/** Adds a form and the place of its answer to a page. An answer is marked while the form asks something else. @param {Page} page @param {HTMLFormElement} form @param {string[]} [helpers] */
export function answerArea({ root, signal }, form, helpers = HELPERS) {
  const working = task(signal, { form });
  const output = el("div", { class: "answer" });
  const text = "The answer below is for the choices as they were. ";
  const notice = el("p", { class: "message", role: "status", hidden: true }, text);
  const question = () => JSON.stringify(Object.entries(valuesOf(form)).filter(([name]) => !helpers.includes(name)));
  /** @type {string | undefined} */
  let asked;
  form.addEventListener("input", () => {
    notice.hidden = asked === undefined || asked === question() || !output.hasChildNodes();
    output.classList.toggle("stale", !notice.hidden);
  });
  root.append(form, working.element, notice, output);
  return {
    /** @type {typeof working.run} */
    run(stage, work) {
      asked = question();
      return working.run(stage, work);
    },
    show: (/** @type {Child[]} */ ...content) => fill(output, ...content),
  };
}
