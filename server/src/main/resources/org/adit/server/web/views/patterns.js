/** @import {Page} from "../core/page.js" */
/** @import {Row} from "../core/result.js" */
/** @import {Choice} from "../parts/form.js" */
import { chosen, go, linkTo } from "../core/address.js";
import { call } from "../core/api.js";
import { el } from "../core/dom.js";
import { answerArea } from "../parts/answer-area.js";
import { commandBar, downloadsOf } from "../parts/command-bar.js";
import { form, menu, namesOf, textBox, wideBox } from "../parts/form.js";
import { patterns } from "../results/patterns.js";

const MOST_SHOWN = "100000";
const WITHOUT_THRESHOLD = "1000";

/** Any of these asks for every pattern, unless findings are chosen in the menu. */
const OF_EVERY_PATTERN = ["min-support", "min-count", "min-confidence", "min-lift", "top"];

/** @param {Page} page */
export function showAssociations(page) {
  return show(
    page,
    "associations",
    "What is bought together?",
    [textBox("min-confidence", "Least confidence", "such as 50%")],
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
    [textBox("min-length", "Fewest items", "any")],
    [
      textBox("min-gap", "Least gap", "0"),
      textBox("max-gap", "Greatest gap", "such as 7d"),
      textBox("window", "Window", "0"),
    ],
  );
}

/** @param {Page} page @param {string} verb @param {string} title @param {HTMLElement[]} ownControls @param {HTMLElement[]} ownMore */
async function show(page, verb, title, ownControls, ownMore) {
  const { root, table } = page;
  const columns = (await page.describe()).rows.filter(({ distinct }) => distinct > 0);
  /** @param {(column: Row) => boolean} fits @returns {Choice[]} */
  const among = (fits) => [["", "guessed"], ...columns.filter(fits).map(({ column }) => column)];
  const controls = [
    textBox("about", "An item on either side", "any item"),
    textBox("min-support", "Least support", "such as 1%"),
    ...ownControls,
  ];
  const more = [
    menu("findings", "Show", [
      ["", "findings, or every pattern if a bound is given"],
      ["true", "findings, within the bounds"],
    ]),
    wideBox("where", "Only rows where", "store = 'north'"),
    textBox("context", "Context", "store, weekend"),
    textBox("exclude", "Leave out items", "bag, age=*"),
    textBox("ignore", "Leave out columns", "a, b"),
    ...ownMore,
    textBox("min-count", "Least count", "none"),
    textBox("max-length", "Most items", "3 in a finding"),
    textBox("top", "Most results", `up to ${MOST_SHOWN}`),
    menu(
      "id",
      "Column of ids",
      among(() => true),
    ),
    menu(
      "item",
      "Column of items",
      among(() => true),
    ),
    menu(
      "time",
      "Column of times",
      among(({ type }) => type !== "text" && type !== "boolean"),
    ),
    textBox("split", "Between the items of a cell", "guessed"),
  ];
  root.append(el("h1", {}, title));
  const area = answerArea(
    page,
    form(controls, `Find ${verb}`, (values) => go({ view: verb, table, ...values }), more),
  );
  const options = chosen(namesOf([...controls, ...more]));
  const bounds = Object.fromEntries(OF_EVERY_PATTERN.map((name) => [name, undefined]));
  const linkOf = (/** @type {string} */ about) => linkTo({ view: verb, table, ...options, ...bounds, about });
  area.run("Mining", async (watch) => {
    const wantsEvery = !options.findings && !options.about && OF_EVERY_PATTERN.some((name) => options[name]);
    const usualTop = options["min-support"] || options["min-count"] ? MOST_SHOWN : WITHOUT_THRESHOLD;
    const top = options.top ?? (wantsEvery ? usualTop : undefined);
    const answer = await call(verb, { source: table, ...options, top }, watch);
    const list = patterns(answer, linkOf);
    area.show(list.element, commandBar(answer, downloadsOf(answer, list)));
  });
}
