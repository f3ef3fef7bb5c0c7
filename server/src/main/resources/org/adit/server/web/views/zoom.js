/** @import {Page} from "../core/page.js" */
/** @import {Answer, Options, Watch} from "../core/api.js" */
/** @import {Row} from "../core/result.js" */
import { chosen, current, go, linkTo } from "../core/address.js";
import { call } from "../core/api.js";
import { button, el, fill, hint, section } from "../core/dom.js";
import { counted } from "../core/figures.js";
import { subjectOf } from "../core/result.js";
import { allOf, nameOf, plain } from "../core/text.js";
import { columnsOf } from "../parts/columns.js";
import { commandBar, downloadsOfAllRows } from "../parts/command-bar.js";
import { cutSlider, isCut } from "../parts/cut-slider.js";
import { gridOf } from "../parts/grid.js";
import { ROW_OPTIONS } from "../parts/target-control.js";
import { task } from "../parts/task.js";
import { breadcrumb, rowsOf, searchPlace, targetHere, trail } from "../parts/trail.js";
import { contrasts, groupFigures, partFigures } from "../results/explanation.js";

/** One condition of the rule, and its card. @typedef {{condition: string, name: HTMLElement, figures: HTMLElement, slider?: ReturnType<typeof cutSlider>}} Part */

const CUT_STEPS = 60;
const SHOWN_ROWS = 20;
const CUT_COLUMN = "value that is cut";

/** @param {Page} page */
export async function showZoom(page) {
  const { root, signal, table } = page;
  const question = { source: table, target: targetHere(), where: rowsOf(), ...chosen(ROW_OPTIONS) };
  const searchedColumns = chosen(["ignore", "columns"]);
  const placeOf = (/** @type {string | undefined} */ rule) => ({
    ...searchPlace(),
    view: "zoom",
    rule,
    of: question.target,
  });
  const measure = (/** @type {string | undefined} */ rule, /** @type {Watch} */ watch) =>
    call("explain", { ...question, rule, top: 0 }, watch);
  root.append(breadcrumb(table, "This rule"));
  const first = await measure(current().get("rule") ?? "true", { signal });
  const parts = first.rows.filter((row) => row.kind === "part").map(partCard);
  const ruleWithout = (/** @type {unknown} */ left) =>
    parts.filter((part) => part !== left).map((part) => part.condition);
  const rule = () => allOf(ruleWithout(null)) ?? "true";
  const [title, figures, typical, rows] = [el("h1", { class: "rule" }), el("div"), el("div"), el("div")];
  const [measuring, detailing] = [task(signal), task(signal)];
  let isMeasuring = false;
  /** @type {unknown} */
  let lastMoved;

  /** @param {Row} row @returns {Part} */
  function partCard({ condition, test }) {
    /** @type {Part} */
    const part = { condition, name: el("h3"), figures: el("div") };
    if (isCut(test) && question.target) {
      part.slider = cutSlider(
        condition,
        test,
        (moved) => move(part, moved),
        () => rest(part),
      );
    }
    return part;
  }

  /** @param {Answer} answer */
  function showFigures(answer) {
    title.textContent = plain(answer.rows[0].condition);
    fill(figures, groupFigures(answer));
    for (const part of parts) {
      part.name.textContent = plain(part.condition);
      fill(
        part.figures,
        partFigures(
          answer,
          answer.rows.find((row) => row.kind === "part" && isSame(row, part)),
        ),
      );
    }
  }

  /** One question is under way at a time, and the next asks for wherever the cut is by then. @param {{condition: string}} part @param {string} condition */
  async function move(part, condition) {
    part.condition = condition;
    typical.classList.add("stale");
    rows.classList.add("stale");
    if (isMeasuring) return;
    isMeasuring = true;
    await measuring.run("Counting", async (watch) => {
      figures.classList.add("stale");
      for (let asked = ""; asked !== rule(); ) {
        asked = rule();
        showFigures(await measure(asked, watch));
      }
      figures.classList.remove("stale");
    });
    isMeasuring = false;
  }

  /** Back undoes all the moves of one cut at once. @param {unknown} part */
  function rest(part) {
    if (linkTo(placeOf(rule())) !== location.hash) {
      history[part === lastMoved ? "replaceState" : "pushState"](null, "", linkTo(placeOf(rule())));
      lastMoved = part;
    }
    showDetails(part);
  }

  /** @param {unknown} [unchanged] the part whose chart still holds */
  function showDetails(unchanged) {
    detailing.run("Comparing the other columns", async (watch) => {
      // The measuring has said what is wrong with such a cut.
      if ((await measuring.settled()) && figures.classList.contains("stale")) return;
      for (const part of parts) {
        if (!part.slider || part === unchanged) continue;
        const along = { ...question, ...columnOptions(part.slider), unit: undefined, bins: CUT_STEPS };
        const counts = await call(
          "distribution",
          { ...along, where: rowsOf([...trail(), ...ruleWithout(part)]) },
          watch,
        );
        part.slider.show(counts.rows, subjectOf(counts));
      }
      const explained = await call("explain", { ...question, ...searchedColumns, rule: rule() }, watch);
      const narrow = (/** @type {string} */ condition) => linkTo(placeOf(allOf([...ruleWithout(null), condition])));
      fill(
        typical,
        section("How the other columns differ", contrasts(explained, narrow), commandBar(explained)),
      ).classList.remove("stale");
      const everyRow = { source: table, ...chosen(["derive"]), ...searchedColumns, where: explained.summary.where };
      fill(
        rows,
        rowsSection(page, await call("export", { ...everyRow, top: SHOWN_ROWS }, watch), everyRow),
      ).classList.remove("stale");
    });
  }

  const cards = parts.map((part) => {
    const drop = button("Drop", () => go(placeOf(allOf(ruleWithout(part)))), { disabled: parts.length === 1 });
    return el(
      "article",
      { class: "card" },
      el("div", { class: "spread" }, part.name, drop),
      part.figures,
      part.slider?.element,
    );
  });
  const inside = button("Search inside", () => go(searchPlace([...trail(), rule()])), { class: "primary" });
  const legend =
    parts.some((part) => part.slider) &&
    hint("Drag a cut or type it. The bars are the rows that meet the other conditions, and the line is the target.");
  showFigures(first);
  root.append(
    el("div", { class: "spread" }, title, inside),
    figures,
    measuring.element,
    section("What each condition adds", legend, el("div", { class: "cards wide" }, ...cards)),
    detailing.element,
    typical,
    rows,
  );
  showDetails();
}

/** @param {Page} page @param {Answer} first @param {Options} everyRow */
function rowsSection(page, first, everyRow) {
  const whole = { ...first, command: first.command.replace(/ --top \d+(?= --connect [^ ]+( --tls)?$|$)/, "") };
  return section(
    "Its rows",
    hint(`The first ${counted(first.rows.length, "row")}. A download has them all.`),
    gridOf(columnsOf(first), first.rows),
    commandBar(whole, downloadsOfAllRows(page, "export", everyRow)),
  );
}

/** A typed cut comes back in the server's spelling, so it is told by its column and its direction. @param {Row} row @param {Part} part */
function isSame({ condition, test }, part) {
  return condition === part.condition || (isCut(test) && part.slider?.isCutBy(test));
}

/** A rule may cut a formula, such as the hour of a time, which must be derived to be counted. @param {{column: string, formula: string}} slider */
function columnOptions({ column, formula }) {
  return formula === nameOf(column)
    ? { columns: [column] }
    : { columns: [CUT_COLUMN], derive: [...current().getAll("derive"), `${nameOf(CUT_COLUMN)} = ${formula}`] };
}
