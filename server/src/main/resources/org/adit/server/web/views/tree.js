/** @import {Page} from "../core/page.js" */
import { chosen, current, go } from "../core/address.js";
import { call } from "../core/api.js";
import { el } from "../core/dom.js";
import { answerArea } from "../parts/answer-area.js";
import { commandBar, downloadsOf } from "../parts/command-bar.js";
import { form, menu, namesOf, textBox, valuesOf, wideBox } from "../parts/form.js";
import { storeAction, treeExports } from "../parts/model-actions.js";
import { ROW_OPTIONS, targetControl } from "../parts/target-control.js";
import { decisionTree } from "../results/decision-tree.js";

/** @param {Page} page */
export async function showTree(page) {
  const { root, signal, table } = page;
  root.append(el("h1", {}, "Which tree explains a class or a number?"));
  const control = targetControl(page, await page.describe(), () => "tree");
  const more = [
    wideBox("where", "Only rows where", "age >= 18"),
    textBox("ignore", "Leave out columns", "a, b"),
    textBox("columns", "Use only columns", "all"),
    textBox("max-depth", "Depth", "20"),
    textBox("min-leaf", "Fewest rows in a leaf", "chosen"),
    menu("prune", "Pruning", [["", "mdl"], "none"]),
    textBox("folds", "Folds to test with", "none"),
  ];
  const regression = menu("regression", "Predict", [
    ["", "a class or a mean, as fits"],
    ["true", "always the mean"],
  ]);
  const submit = async () => (await control.settled()) && go({ view: "tree", table, ...valuesOf(element) });
  const element = form([control.element, regression], "Grow a tree", submit, more);
  const area = answerArea(page, element);
  if (!current().has("target")) return;
  area.run("Growing", async (watch) => {
    const options = chosen(["target", ...ROW_OPTIONS, ...namesOf([regression, ...more])]);
    const answer = await call("tree", { source: table, ...options, regression: Boolean(options.regression) }, watch);
    const actions = [...downloadsOf(answer), ...treeExports(page, answer), storeAction(page, answer, "tree")];
    area.show(decisionTree(answer, signal), commandBar(answer, actions));
  });
}
