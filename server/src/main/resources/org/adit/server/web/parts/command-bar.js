/** @import {Answer, Options, Watch} from "../core/api.js" */
/** @import {Child} from "../core/dom.js" */
/** @import {Page} from "../core/page.js" */
/** @import {Shown} from "../core/result.js" */
import { download } from "../core/api.js";
import { button, el, fill } from "../core/dom.js";
import { count, counted } from "../core/figures.js";
import { requireUnchanged } from "../core/page.js";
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

/** Downloads of what is on the screen. @param {Answer} answer @param {Omit<Shown, "element">} [list] */
export function downloadsOf(answer, list = { rows: () => answer.rows }) {
  function shown() {
    const rows = list.rows();
    const filtered = `The filter “${list.filter?.()}” chose these ${count(rows.length)} of the ${counted(answer.rows.length, "result")}.`;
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

/** Downloads of more rows than a page can hold. @param {Page} page @param {string} verb @param {Options} options */
export function downloadsOfAllRows(page, verb, options) {
  return ["CSV", "JSON", "Parquet"].map((label) => {
    const format = label.toLowerCase();
    return downloadAction(label, `${verb}.${format}`, async (watch) => {
      const file = await download(verb, { ...options, format }, watch);
      await requireUnchanged(page, watch);
      return file;
    });
  });
}

/** The command that gives an answer, and what can be done with that. @param {Answer} answer @param {Action[]} [actions] */
export function commandBar(answer, actions = downloadsOf(answer)) {
  const code = el("code", { tabindex: 0 }, answer.command);
  // Each goes on when another is started, or when the view is left.
  const tasks = actions.map(() => task(new AbortController().signal, { changesData: true }));
  const outcome = el("div", { class: "task", role: "status" });
  const copy = button("Copy", () => {
    getSelection()?.selectAllChildren(code);
    // Without TLS or loopback there is no clipboard, and the selection has to do.
    navigator.clipboard?.writeText(answer.command).then(
      () => copy.replaceChildren("Copied"),
      () => {},
    );
  });
  const buttons = actions.map(({ label, name, run }, at) =>
    button(label, () => tasks[at].run("Preparing", async (watch) => fill(outcome, await run(watch))), {
      "aria-label": name,
    }),
  );
  return el(
    "div",
    { class: "command" },
    code,
    el("div", { class: "buttons" }, copy, ...buttons),
    ...tasks.map(({ element }) => element),
    outcome,
  );
}
