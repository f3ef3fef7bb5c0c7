/** @import {Page} from "../main.js" */
/** @import {Choice} from "../parts/form.js" */
import { chosen, current, go } from "../core/address.js";
import { call } from "../core/api.js";
import { el, fill } from "../core/dom.js";
import { commandBar } from "../parts/command-bar.js";
import { form, menu, namesOf, textBox } from "../parts/form.js";
import { task } from "../parts/task.js";
import { patterns } from "../results/patterns.js";

const MOST_SHOWN = "100000";
const WITHOUT_THRESHOLD = "1000";

/** Any of these asks for every pattern, unless findings are chosen in the menu. */
const OF_EVERY_PATTERN = ["min-support", "min-confidence", "min-lift", "top"];

/** @param {Page} page */
export function showAssociations(page) {
  return show(
    page,
    "associations",
    "What is bought together?",
    ["csv", "json", "html"],
    [textBox("min-confidence", "Least confidence", "0.5 for every rule")],
    [
      textBox("min-lift", "Least lift", "none"),
      textBox("consequent", "Items on the right", "milk, income=*"),
      menu("layout", "Layout", [["", "guessed"], "long", "one-hot", "table"]),
    ],
  );
}

/** @param {Page} page */
export function showSequences(page) {
  return show(
    page,
    "sequences",
    "What follows what?",
    ["csv", "json"],
    [textBox("min-length", "Fewest items", "any")],
    [
      textBox("min-gap", "Least gap", "0"),
      textBox("max-gap", "Greatest gap", "such as 7d"),
      textBox("window", "Window", "0"),
    ],
  );
}

/** @param {Page} page @param {string} verb @param {string} title @param {string[]} formats @param {HTMLElement[]} ownControls @param {HTMLElement[]} ownMore */
async function show({ root, signal, table, columns }, verb, title, formats, ownControls, ownMore) {
  /** @type {Choice[]} */
  const names = [["", "guessed"], ...(await columns()).map(({ column }) => column)];
  const controls = [
    textBox("about", "About an item", "any item"),
    textBox("min-support", "Least support", "such as 1%"),
    ...ownControls,
  ];
  const more = [
    menu("findings", "Show", [
      ["", "findings, or every pattern if a bound is given"],
      ["true", "findings, within the bounds"],
    ]),
    textBox("context", "Context", "store, weekend, daypart"),
    ...ownMore,
    textBox("max-length", "Most items", "3 in a finding"),
    textBox("top", "Most results", `up to ${MOST_SHOWN}`),
    menu("id", "Column of ids", names),
    menu("item", "Column of items", names),
    menu("time", "Column of times", names),
  ];
  const mining = task(signal);
  const output = el("div");
  root.append(
    el("h1", {}, title),
    form(controls, `Find ${verb}`, (values) => go({ view: verb, table, ...values, run: "1" }), more),
    mining.element,
    output,
  );
  if (current().has("run")) {
    mining.run("Mining", async (watch) => {
      const options = chosen(namesOf([...controls, ...more]));
      const wantsEvery = !options.findings && !options.about && OF_EVERY_PATTERN.some((name) => options[name]);
      const usualTop = options["min-support"] ? MOST_SHOWN : WITHOUT_THRESHOLD;
      const top = options.top ?? (wantsEvery ? usualTop : undefined);
      const answer = await call(verb, { source: table, ...options, top }, watch);
      fill(output, patterns(answer), commandBar(answer, formats));
    });
  }
}
