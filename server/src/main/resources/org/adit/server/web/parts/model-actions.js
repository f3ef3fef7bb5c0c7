/** What can be done with rules or a tree, beside downloading their rows. Each asks the server for the same answer again. */
/** @import {Answer} from "../core/api.js" */
/** @import {Page} from "../core/page.js" */
/** @import {Action} from "./command-bar.js" */
import { linkTo } from "../core/address.js";
import { call } from "../core/api.js";
import { el } from "../core/dom.js";
import { lookUp, requireUnchanged } from "../core/page.js";
import { downloadAction } from "./command-bar.js";
import { confirmed } from "./dialog.js";
import { controlOf, menu, textBox } from "./form.js";

/** @param {Page} page @param {Answer} answer @param {string} label @param {string} option @param {object} [more] */
function documentAction(page, answer, label, option, more = {}) {
  const file = `${answer.verb}.${label.toLowerCase()}`;
  return downloadAction(label, file, async (watch) => {
    const { documents } = await call(answer.verb, { ...answer.options, ...more, [option]: file }, watch);
    await requireUnchanged(page, watch);
    return documents[option];
  });
}

/** @param {Page} page @param {Answer} answer @returns {Action} */
export function sqlAction(page, answer) {
  const dialect = menu("dialect", "Database", [
    ["", "the source's, or else SQLite"],
    ["sqlite", "SQLite"],
    ["postgresql", "PostgreSQL"],
    ["duckdb", "DuckDB"],
    ["mysql", "MySQL"],
  ]);
  const written = () =>
    documentAction(page, answer, "SQL", "sql-file", { dialect: controlOf(dialect).value || undefined });
  return {
    ...written(),
    run: async (watch) =>
      (await confirmed("SQL for which database?", [dialect], "Download", page.signal)) && written().run(watch),
  };
}

/** @param {Page} page @param {Answer} tree */
export function treeExports(page, tree) {
  return [documentAction(page, tree, "PMML", "pmml"), sqlAction(page, tree), documentAction(page, tree, "DOT", "dot")];
}

/** @param {Page} page @param {Answer} answer @param {"rules" | "tree"} kind @returns {Action} */
export function storeAction(page, answer, kind) {
  const box = textBox("as", "Name", "");
  Object.assign(controlOf(box), { required: true, value: `${page.table}_${answer.verb}` });
  return {
    label: "Store…",
    async run(watch) {
      const why = el("p", {}, `You can then apply the ${kind} to another table.`);
      if (!(await confirmed(`Store the ${kind}`, [why, box], "Store", page.signal))) return;
      const name = controlOf(box).value.trim();
      // The server itself refuses to replace anything of another kind.
      const replaces = (await lookUp(name, watch))?.kind === kind;
      const loss = el("p", {}, `What is stored as ${name} now will be lost.`);
      if (replaces && !(await confirmed(`Replace ${name}?`, [loss], "Replace", page.signal))) return;
      await requireUnchanged(page, watch);
      await call(answer.verb, { ...answer.options, as: name }, watch);
      return el("p", {}, "Stored as ", el("a", { href: linkTo({ table: name }) }, name), ".");
    },
  };
}
