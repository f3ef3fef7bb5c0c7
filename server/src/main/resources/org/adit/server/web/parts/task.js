/** @import {Progress, Watch} from "../core/api.js" */
import { redraw } from "../core/address.js";
import { Failure, useToken } from "../core/api.js";
import { button, el, fill } from "../core/dom.js";
import { plain } from "../core/format.js";

const RETRY_MS = 2000;

/**
 * A place for the progress or the failure of some work. Starting work there cancels what ran before.
 * @param {AbortSignal} viewSignal ends with the view
 * @param {{changesData?: boolean}} [kind] work that does is repeated only on request
 */
export function task(viewSignal, { changesData = false } = {}) {
  const element = el("div", { class: "task" });
  let running = new AbortController();

  /** @param {string} stage @param {(watch: Watch & {onProgress: (progress: Progress) => void}) => Promise<unknown>} work */
  async function run(stage, work) {
    running.abort();
    running = new AbortController();
    const signal = AbortSignal.any([viewSignal, running.signal]);
    const again = () => signal.aborted || run(stage, work);
    const label = el("span", {}, stage);
    const bar = el("progress", { "aria-label": "Progress" });
    const cancel = button("Cancel", () => {
      running.abort();
      const restart = button("Start again", () => run(stage, work));
      fill(element, el("p", { class: "message", role: "status" }, "Cancelled. ", restart));
      restart.focus();
    });
    if (!element.querySelector(".lost"))
      fill(element, el("div", { class: "busy", role: "status" }, bar, label, cancel));
    try {
      await work({
        signal,
        onProgress({ stage, done, total }) {
          label.textContent = stage;
          if (total > 0) bar.value = done / total;
        },
      });
      if (!signal.aborted) fill(element);
    } catch (error) {
      if (!signal.aborted) showFailure(error, again);
    }
  }

  /** @param {any} error @param {() => void} again */
  function showFailure(error, again) {
    const code = error instanceof Failure ? error.code : reportError(error);
    if (code === "UNAUTHORIZED") {
      fill(element, tokenForm()).querySelector("input")?.focus();
      return;
    }
    const retries = code === "CONNECTION" && !changesData;
    if (retries) setTimeout(again, RETRY_MS);
    const text = `${withControlNames(plain(error.message)).replace(/^\p{Ll}(?=\p{Ll}* )/u, (first) => first.toUpperCase())}. `;
    const remedy = retries ? "Trying again…" : button("Try again", again);
    fill(element, el("p", { class: retries ? "message error lost" : "message error", role: "alert" }, text, remedy));
  }

  return { element, run };
}

/** Names an option as its control is labelled, and brings that into view. @param {string} message */
function withControlNames(message) {
  return message.replace(/--([a-z][a-z-]+)/g, (flag, name) => {
    const label = document.querySelector(`label:has([name="${name}"])`);
    label?.closest("details")?.setAttribute("open", "");
    return label ? `“${label.firstChild?.textContent}”` : flag;
  });
}

function tokenForm() {
  const input = el("input", { type: "password", autocomplete: "off", required: true });
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    useToken(input.value.trim());
    redraw();
  };
  const label = sessionStorage.getItem("token") ? "That token is wrong. The server's token" : "The server's token";
  return el("form", { onsubmit }, el("label", {}, label, input), el("button", { class: "primary" }, "Connect"));
}
