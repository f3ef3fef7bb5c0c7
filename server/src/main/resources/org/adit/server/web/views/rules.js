/** @import {Page} from "../main.js" */
/** @import {Row} from "../core/result.js" */
/** @import {Choice} from "../parts/form.js" */
import { withTargets } from "../charts/search-tree.js";
import { chosen, current, go, linkTo } from "../core/address.js";
import { call } from "../core/api.js";
import { el, fill, hint } from "../core/dom.js";
import { commandBar } from "../parts/command-bar.js";
import { controlOf, form, menu, offer, textBox } from "../parts/form.js";
import { task } from "../parts/task.js";
import { allOf, breadcrumb, SEARCH_OPTIONS, searchPlace, trail } from "../parts/trail.js";
import { findings, searchSection } from "../results/findings.js";

const MOST_CLASSES = 20;
const FEW_COLUMNS = 20;

/** A target is often the last column, or in a narrow table the first with two values. @param {Row[]} columns */
export const likelyTarget = (columns) =>
  (
    columns.find(({ distinct }) => distinct === 2 && columns.length <= FEW_COLUMNS && columns.at(-1)?.distinct !== 2) ??
    columns.at(-1)
  )?.column;

/** @param {Page} page */
export async function showRules(page) {
  const { root, signal, table } = page;
  const searching = task(signal);
  const output = el("div");
  root.append(el("h1", {}, "Which groups behave differently?"));
  if (trail().length > 0) root.append(breadcrumb(table));
  root.append(await searchForm(page), searching.element, output);
  const target = current().get("condition") ?? current().get("target");
  if (!target) {
    output.append(
      hint(
        "Choose what to explain. Adit then searches all other columns for groups of rows in which it is unusually high.",
      ),
    );
    return;
  }
  const place = searchPlace();
  const linkOf = (/** @type {Row} */ rule) => linkTo({ ...place, view: "zoom", rule: rule.rule, of: rule.target });
  searching.run("Searching", async (watch) => {
    const options = { source: table, target, where: allOf(trail()), ...chosen(SEARCH_OPTIONS), "search-tree": true };
    const answer = await call("rules", options, {
      ...watch,
      onInterim: (facts) => fill(output, searchSection(withTargets(facts.search_tree), linkOf)),
    });
    fill(output, findings(answer, linkOf), commandBar(answer, ["csv", "json", "html"]));
  });
}

/** @param {Page} page */
async function searchForm({ signal, table, columns }) {
  const all = await columns();
  const column = menu(
    "column",
    "Explain",
    all.map((each) => each.column),
    likelyTarget(all),
  );
  const target = menu("target", "Target", []);
  const listing = task(signal);

  /** @param {string | null} selected */
  async function offerTargets(selected) {
    const choices = await targetsOf(table, all[controlOf(column).selectedIndex], signal);
    const isListed = !selected || choices.some(([value]) => value === selected);
    offer(controlOf(target), isListed ? choices : [selected, ...choices], selected);
  }

  await offerTargets(current().get("target"));
  /** @type {Promise<void> | undefined} */
  let listed;
  column.onchange = () => {
    listed = listing.run("Reading its values", () => offerTargets(null));
  };
  const more = [
    textBox("width", "Width", "20"),
    textBox("depth", "Depth", "3"),
    menu("quality", "Quality", [["", "z"], "wracc", "confidence", "lift"]),
    menu("search", "Strategy", [["", "beam"], "exhaustive", "anneal", "genetic"]),
    menu("direction", "Direction", [["", "high"], "low", "both"]),
    textBox("top", "Most rules", "10"),
    textBox("min-cover", "Fewest rows", "30, or 1%"),
    textBox("ignore", "Leave out columns", "a, b"),
    textBox("condition", "Any condition as the target", "claims > 2"),
  ];
  const submit = async (/** @type {object} */ values) => {
    await listed;
    go({ view: "rules", table, ...values, target: controlOf(target).value, within: trail() });
  };
  return el("div", {}, form([column, target], "Find rules", submit, more), listing.element);
}

/** The likeliest first. @param {string} table @param {Row} column @param {AbortSignal} signal */
async function targetsOf(table, { column, type, distinct }, signal) {
  const { rows } = await call(
    "distribution",
    { source: table, columns: [column], bins: distinct <= MOST_CLASSES || type === "text" ? MOST_CLASSES : 5 },
    { signal },
  );
  const groups = rows.filter((group) => group.count > 0);
  if (distinct === 2) groups.sort((a, b) => Number(a.low == null) - Number(b.low == null) || a.count - b.count);
  /** @type {Exclude<Choice, string>[]} */
  const values = groups.map((group) => [group.condition, `the rate of ${group.values}`]);
  if (distinct === 2) return values;
  if (type === "number") values.unshift([column, "its mean"]);
  else if (distinct <= MOST_CLASSES) values.unshift([column, "each of its classes"]);
  return values;
}
