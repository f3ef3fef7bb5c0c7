/** @import {Answer, Options, Watch} from "../core/api.js" */
/** @import {Child} from "../core/dom.js" */
/** @import {Row} from "../core/result.js" */
import { download } from "../core/api.js";
import { button, el, fill } from "../core/dom.js";
import { count, counted } from "../core/figures.js";
import { asCsv, asJson, asReport, save } from "./files.js";
import { task } from "./task.js";

/** A button of the bar. It may return a message. @typedef {{label: string, name?: string, run: (watch: Watch & {signal: AbortSignal}) => Promise<Child>}} Action */

const REPORTED = ["rules", "compare", "tree", "model", "associations"];

/** @param {string} label @param {string} file @param {(watch: Watch) => Blob | string | Promise<Blob | string>} make @returns {Action} */
export function downloadAction(label, file, make) {
  return {
    label: `↓ ${label}`,
    name: `Download ${label}`,
    async run(watch) {
      const content = await make(watch);
      if (!watch.signal.aborted) save(content, file);
    },
  };
}

/** Downloads of what is on the screen. @param {Answer} answer @param {() => Row[]} [shownRows] */
export function downloadsOf(answer, shownRows = () => answer.rows) {
  function shown() {
    const rows = shownRows();
    const filtered = `A filter chose these ${count(rows.length)} of the ${counted(answer.rows.length, "result")}.`;
    const headline = answer.headline.concat(rows.length < answer.rows.length ? [filtered] : []);
    return { ...answer, headline, rows, isArranged: true };
  }
  return [
    downloadAction("CSV", `${answer.verb}.csv`, () => asCsv(shown())),
    downloadAction("JSON", `${answer.verb}.json`, () => asJson(shown())),
    ...(REPORTED.includes(answer.verb)
      ? [downloadAction("Report", `${answer.verb}.html`, () => asReport(shown()))]
      : []),
  ];
}

/** Downloads of more rows than a page can hold. @param {string} verb @param {Options} options */
export function downloadsOfAllRows(verb, options) {
  return ["CSV", "JSON", "Parquet"].map((label) => {
    const format = label.toLowerCase();
    return downloadAction(label, `${verb}.${format}`, (watch) => download(verb, { ...options, format }, watch));
  });
}

/** The command that gives an answer, and what can be done with that. @param {Answer} answer @param {Action[]} [actions] */
export function commandBar(answer, actions = downloadsOf(answer)) {
  const code = el("code", { tabindex: 0 }, answer.command);
  const working = task(new AbortController().signal, { changesData: true });
  const outcome = el("div", { class: "task", role: "status" });
  const copy = button("Copy", () => {
    getSelection()?.selectAllChildren(code);
    // Without TLS or loopback there is no clipboard, and the selection has to do.
    navigator.clipboard?.writeText(answer.command).then(
      () => copy.replaceChildren("Copied"),
      () => {},
    );
  });
  const buttons = actions.map(({ label, name, run }) =>
    button(label, () => working.run("Preparing", async (watch) => fill(outcome, await run(watch))), {
      "aria-label": name,
    }),
  );
  return el(
    "div",
    { class: "command" },
    code,
    el("div", { class: "buttons" }, copy, ...buttons),
    working.element,
    outcome,
  );
}
