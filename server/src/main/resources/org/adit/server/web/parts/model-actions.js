/** What can be done with rules or a tree, beside downloading their rows. Each asks the server for the same answer again. */
/** @import {Answer, Options, Watch} from "../core/api.js" */
/** @import {Page} from "../core/page.js" */
/** @import {Row} from "../core/result.js" */
/** @import {Action} from "./command-bar.js" */
import { linkTo } from "../core/address.js";
import { call } from "../core/api.js";
import { el } from "../core/dom.js";
import { lookUp, requireUnchanged } from "../core/page.js";
import { downloadAction } from "./command-bar.js";
import { confirmed } from "./dialog.js";
import { controlOf, menu, textBox } from "./form.js";

/** @param {Page} page @param {Answer} answer @param {Options} more @param {Watch} watch */
async function askAgain(page, answer, more, watch) {
  const again = await call(answer.verb, { ...answer.options, ...more }, watch);
  await requireUnchanged(page, watch);
  return again;
}

/** @param {Page} page @param {Answer} tree @param {string} form */
function documentAction(page, tree, form) {
  const file = `tree.${form}`;
  return downloadAction(
    form.toUpperCase(),
    file,
    async (watch) => (await askAgain(page, tree, { [form]: file }, watch)).documents[form],
  );
}

/** @param {Page} page @param {Answer} answer @param {() => Row[]} [shownRules] as they are filtered and sorted; none for a tree @returns {Action} */
export function sqlAction(page, answer, shownRules) {
  const dialect = menu("dialect", "Database", [
    ["", "the source's, or else SQLite"],
    ["sqlite", "SQLite"],
    ["postgresql", "PostgreSQL"],
    ["duckdb", "DuckDB"],
    ["mysql", "MySQL"],
  ]);
  const file = `${answer.verb}.sql`;
  const written = downloadAction("SQL", file, async (watch) => {
    const again = await askAgain(
      page,
      answer,
      { "sql-file": file, dialect: controlOf(dialect).value || undefined },
      watch,
    );
    if (!shownRules) return again.documents["sql-file"];
    const clauses = new Map(answer.rows.map((rule, at) => [rule, `WHERE ${again.rows[at].sql}\n`]));
    return shownRules()
      .map((rule) => clauses.get(rule))
      .join("");
  });
  return {
    ...written,
    run: async (watch) =>
      (await confirmed("SQL for which database?", [dialect], "Download", page.signal)) && written.run(watch),
  };
}

/** @param {Page} page @param {Answer} tree */
export function treeExports(page, tree) {
  return [documentAction(page, tree, "pmml"), sqlAction(page, tree), documentAction(page, tree, "dot")];
}

/** @param {Page} page @param {Answer} answer @param {"rules" | "tree"} kind @returns {Action} */
export function storeAction(page, answer, kind) {
  const box = textBox("as", "Name", "");
  Object.assign(controlOf(box), { required: true, value: `${page.table}_${answer.verb}` });
  return {
    label: "Store…",
    async run(watch) {
      const why = el(
        "p",
        {},
        `You can then apply ${kind === "tree" ? "it" : "all of them, whatever a filter hides,"} to another table.`,
      );
      if (!(await confirmed(`Store the ${kind}`, [why, box], "Store", page.signal))) return;
      const name = controlOf(box).value.trim();
      // The server itself refuses to replace anything of another kind.
      const stored = await lookUp(name, watch);
      const loss = el("p", {}, `What is stored as ${name} now will be lost.`);
      if (stored?.kind === kind && !(await confirmed(`Replace ${name}?`, [loss], "Replace", page.signal))) return;
      await requireUnchanged(page, watch);
      await call(answer.verb, { ...answer.options, as: name, "if-version": stored?.version ?? "none" }, watch);
      return el("p", {}, "Stored as ", el("a", { href: linkTo({ table: name }) }, name), ".");
    },
  };
}
