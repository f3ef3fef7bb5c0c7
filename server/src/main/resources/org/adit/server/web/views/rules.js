/** @import {Place} from "../core/address.js" */
/** @import {Page} from "../core/page.js" */
/** @import {Row} from "../core/result.js" */
import { withTargets } from "../charts/search-tree.js";
import { chosen, go, linkTo } from "../core/address.js";
import { call } from "../core/api.js";
import { el, hint } from "../core/dom.js";
import { answerArea } from "../parts/answer-area.js";
import { commandBar, downloadsOf } from "../parts/command-bar.js";
import { form, menu, namesOf, textBox, valuesOf, wideBox } from "../parts/form.js";
import { sqlAction, storeAction } from "../parts/model-actions.js";
import { ROW_OPTIONS, targetControl } from "../parts/target-control.js";
import { breadcrumb, rowsOf, searchPlace, targetHere, trail } from "../parts/trail.js";
import { findings, searchSection } from "../results/findings.js";

/** @param {Page} page */
export async function showRules(page) {
  const { root, table } = page;
  root.append(el("h1", {}, "Which groups behave differently?"));
  if (trail().length > 0) root.append(breadcrumb(table));
  const control = targetControl(page, await page.describe(), () => "rules");
  const direction = menu("direction", "Groups where it is", [["", "high"], "low", ["both", "high or low"]]);
  const more = searchControls();
  const target = targetHere();

  async function submit() {
    if (!(await control.settled())) return;
    const values = valuesOf(element);
    /** Inside a rule of one class, the trail still leads back to the search of all. @type {Place} */
    const kept = values.target === target && trail().length > 0 ? chosen(["target", "of"]) : {};
    go({ view: "rules", table, ...values, ...kept, within: trail() });
  }

  const element = form([control.element, direction], "Find rules", submit, more);
  const area = answerArea(page, element);
  if (!target) {
    area.show(hint("Choose what to explain. Adit then searches the other columns for groups in which it is unusual."));
    return;
  }
  const place = searchPlace();
  const linkOf = (/** @type {Row} */ rule) => linkTo({ ...place, view: "zoom", rule: rule.rule, of: rule.target });
  area.run("Searching", async (watch) => {
    const options = chosen([...namesOf([direction, ...more]), ...ROW_OPTIONS]);
    const asked = {
      source: table,
      target,
      ...options,
      where: rowsOf(),
      raw: Boolean(options.raw),
      "search-tree": true,
    };
    const answer = await call("rules", asked, {
      ...watch,
      onInterim({ search_tree: nodes }) {
        const name = ["rate", "mean"].find((each) => each in nodes[0]) ?? "value";
        const subject = { name, heading: name, style: name === "rate" ? "PERCENT" : "MEAN" };
        area.show(searchSection(withTargets(nodes, subject), subject, linkOf));
      },
    });
    const list = findings(answer, linkOf);
    const uses = answer.rows.length > 0 ? [sqlAction(page, answer, list.rows), storeAction(page, answer, "rules")] : [];
    area.show(list.element, commandBar(answer, [...downloadsOf(answer, list), ...uses]));
  });
}

function searchControls() {
  return [
    wideBox("where", "Only rows where", "age >= 18"),
    textBox("ignore", "Leave out columns", "a, b"),
    textBox("columns", "Use only columns", "all"),
    textBox("require", "Every rule uses", "any column"),
    textBox("top", "Most rules", "10"),
    textBox("min-cover", "Fewest rows", "30, or 1%"),
    textBox("depth", "Depth", "3"),
    textBox("width", "Width", "20"),
    menu("quality", "Quality", [["", "z"], "wracc", "confidence", "lift"]),
    menu("search", "Strategy", [["", "beam"], "exhaustive", "anneal", "genetic"]),
    menu("holdout", "Hold out", [
      ["", "no rows"],
      ["0.3", "30% of the rows"],
    ]),
    menu("raw", "Show", [
      ["", "tested findings"],
      ["true", "the best rules, untested"],
    ]),
  ];
}
