/** @import {Page} from "../main.js" */
import { chosen, current, go } from "../core/address.js";
import { call } from "../core/api.js";
import { el, fill, hint } from "../core/dom.js";
import { commandBar } from "../parts/command-bar.js";
import { form, menu, namesOf, textBox } from "../parts/form.js";
import { task } from "../parts/task.js";
import { decisionTree } from "../results/decision-tree.js";
import { likelyTarget } from "./rules.js";

/** @param {Page} page */
export async function showTree({ root, signal, table, columns }) {
  const classes = (await columns()).filter(({ type, distinct }) => distinct > 1 && (type === "text" || distinct <= 20));
  root.append(el("h1", {}, "Which tree explains a class?"));
  if (classes.length === 0) {
    root.append(hint("A tree needs a column of text, or of up to 20 whole numbers, and this table has none."));
    return;
  }
  const target = menu(
    "target",
    "Class",
    classes.map(({ column }) => column),
    likelyTarget(classes),
  );
  const more = [
    textBox("max-depth", "Depth", "20"),
    textBox("min-leaf", "Fewest rows in a leaf", "1"),
    menu("prune", "Pruning", [["", "mdl"], "none"]),
    textBox("folds", "Folds to test with", "none"),
    textBox("ignore", "Leave out columns", "a, b"),
  ];
  const growing = task(signal);
  const output = el("div");
  root.append(
    form([target], "Grow a tree", (values) => go({ view: "tree", table, ...values }), more),
    growing.element,
    output,
  );
  if (current().has("target")) {
    growing.run("Growing", async (watch) => {
      const answer = await call("tree", { source: table, ...chosen(namesOf([target, ...more])) }, watch);
      fill(output, decisionTree(answer).element, commandBar(answer, ["csv", "json", "html"]));
    });
  }
}
