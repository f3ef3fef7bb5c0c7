/** @import {Answer} from "../core/api.js" */
import { button, el } from "../core/dom.js";
import { task } from "./task.js";

/** @type {Record<string, string>} */
const LABELS = { csv: "CSV", json: "JSON", html: "Report" };

/** The command that gives an answer, and its downloads. @param {Answer} answer @param {string[]} [formats] */
export function commandBar(answer, formats = ["csv", "json"]) {
  const code = el("code", { tabindex: 0 }, answer.command);
  const saving = task(new AbortController().signal, { changesData: true });
  const verb = answer.command.split(" ")[1];
  const copy = button("Copy", () => {
    getSelection()?.selectAllChildren(code);
    // Without TLS or loopback there is no clipboard, and the selection has to do.
    navigator.clipboard?.writeText(answer.command).then(
      () => copy.replaceChildren("Copied"),
      () => {},
    );
  });
  const downloads = formats.map((format) =>
    button(
      `↓ ${LABELS[format]}`,
      () =>
        saving.run("Preparing the file", async ({ signal }) => {
          const blob = await answer.download(format);
          if (!signal?.aborted) save(blob, `${verb}.${format}`);
        }),
      { "aria-label": `Download ${LABELS[format]}` },
    ),
  );
  return el("div", { class: "command" }, code, el("div", { class: "buttons" }, copy, ...downloads), saving.element);
}

/** @param {Blob} blob @param {string} name */
export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
