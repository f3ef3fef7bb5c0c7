/** @import {Progress, Watch} from "../core/api.js" */
import { Failure } from "../core/api.js";
import { button, el, fill } from "../core/dom.js";
import { plain } from "../core/text.js";
import { inPageWords, revealControls } from "../core/wording.js";
import { SIGNED_IN, signInForm } from "./sign-in.js";

/** @typedef {(watch: Watch & {signal: AbortSignal}) => Promise<unknown>} Work */

const RETRY_MS = 2000;

/**
 * A place for the progress or the failure of some work. Starting work there cancels what ran before.
 * @param {AbortSignal} viewSignal ends with the view
 * @param {object} [kind]
 * @param {boolean} [kind.changesData] such work is repeated only on request
 * @param {HTMLFormElement} [kind.form] such a request submits this, so that it has the values that are on the screen by then
 */
export function task(viewSignal, { changesData = false, form } = {}) {
  const element = el("div", { class: "task" });
  let running = new AbortController();

  /** @type {Promise<void> | undefined} */
  let latest;

  /** @param {string} stage @param {Work} work */
  function run(stage, work) {
    latest = perform(stage, work);
    return latest;
  }

  /** Waits until no work is under way, and says whether the view is still there. */
  async function settled() {
    for (let awaited; awaited !== latest; ) {
      awaited = latest;
      await awaited;
    }
    return !viewSignal.aborted;
  }

  /** @param {string} stage @param {Work} work */
  async function perform(stage, work) {
    running.abort();
    running = new AbortController();
    const signal = AbortSignal.any([viewSignal, running.signal]);
    const repeat = () => signal.aborted || run(stage, work);
    const restart = () => (form ? form.requestSubmit() : run(stage, work));
    const label = el("span", {}, stage);
    const bar = el("progress", { "aria-label": "Progress" });
    const cancel = button("Cancel", () => {
      running.abort();
      const again = button("Start again", restart);
      fill(element, el("p", { class: "message", role: "status" }, "Cancelled. ", again));
      again.focus();
    });
    if (!element.querySelector(".lost"))
      fill(element, el("div", { class: "busy", role: "status" }, bar, label, cancel));
    try {
      await work({
        signal,
        onProgress(/** @type {Progress} */ { stage, done, total }) {
          label.textContent = plain(stage);
          if (total > 0) bar.value = done / total;
        },
      });
      if (!signal.aborted) fill(element);
    } catch (/** @type {any} */ error) {
      if (signal.aborted) return;
      const code = error instanceof Failure ? error.code : reportError(error);
      if (code === "UNAUTHORIZED") {
        addEventListener(SIGNED_IN, changesData ? restart : repeat, { signal });
        fill(element, signInForm()).querySelector("input")?.focus();
      } else if (code === "CONNECTION" && !changesData) {
        setTimeout(repeat, RETRY_MS);
        showFailure(error.message, "Trying again…", "lost");
      } else {
        showFailure(error.message, button("Try again", restart));
      }
    }
  }

  /** @param {string} message @param {string | HTMLElement} remedy @param {string} [kind] */
  function showFailure(message, remedy, kind = "") {
    const isNews = !element.querySelector(".lost");
    revealControls(message);
    // A message may start with a column's name, whose spelling must stay.
    const text = inPageWords(plain(message)).replace(/^(?=(the|there|no|an?|give|cannot|this) )./, (first) =>
      first.toUpperCase(),
    );
    fill(
      element,
      el("p", { class: `message error ${kind}`, role: "alert" }, text.replace(/(?<![.?])$/, "."), " ", remedy),
    );
    if (isNews) element.scrollIntoView({ block: "nearest" });
  }

  return { element, run, settled };
}
