/** @import {Child} from "../core/dom.js" */
/** @import {Page} from "../core/page.js" */
import { el, fill } from "../core/dom.js";
import { valuesOf } from "./form.js";
import { task } from "./task.js";

/** The menus that only help to write a question. */
const HELPERS = ["column", "by", "per"];

/** A form that is submitted is drawn anew, and on a small screen it would then hide its answer. */
let wasSubmitted = false;

/** Adds a form and the place of its answer to a page. An answer is marked while the form asks something else. @param {Page} page @param {HTMLFormElement} form @param {string[]} [helpers] */
export function answerArea({ root, signal }, form, helpers = HELPERS) {
  const working = task(signal, { form });
  const output = el("div", { class: "answer" });
  const text = "The answer below is for the choices as they were.";
  const notice = el("p", { class: "message", role: "status", hidden: true }, text);
  const question = () => JSON.stringify(Object.entries(valuesOf(form)).filter(([name]) => !helpers.includes(name)));
  /** @type {string | undefined} */
  let asked;
  function markIfStale() {
    notice.hidden = asked === undefined || asked === question() || !output.hasChildNodes();
    output.classList.toggle("stale", !notice.hidden);
  }
  form.addEventListener("input", markIfStale);
  form.addEventListener("change", markIfStale);
  form.addEventListener("submit", () => {
    wasSubmitted = true;
  });
  root.append(form, working.element, notice, output);
  return {
    /** @type {typeof working.run} */
    async run(stage, work) {
      asked = question();
      const scrolls = wasSubmitted;
      wasSubmitted = false;
      const reveal = () =>
        scrolls && working.element.getBoundingClientRect().top > 0.75 * innerHeight && working.element.scrollIntoView();
      reveal();
      await working.run(stage, work);
      reveal();
    },
    show(/** @type {Child[]} */ ...content) {
      fill(output, ...content);
      markIfStale();
    },
  };
}
