import { heatMap } from "../charts/heat-map.js";
import { hint, section } from "../core/dom.js";
import { amount, count, counted, percent } from "../core/figures.js";

const MOST_CLASSES = 100;

/** @param {Record<string, Record<string, number>>} rows by actual and by predicted class */
export function confusionMatrix(rows) {
  const totalOf = (/** @type {string} */ actual) => d3.sum(Object.values(rows[actual]));
  const all = Object.keys(rows);
  const classes = all.length <= MOST_CLASSES ? all : d3.sort(all, (name) => -totalOf(name)).slice(0, MOST_CLASSES);
  const cells = classes.flatMap((actual, y) => {
    const total = totalOf(actual);
    return classes.map((predicted, x) => {
      const share = total && rows[actual][predicted] / total;
      const title = `${actual}, predicted as ${predicted}: ${counted(rows[actual][predicted], "row")}, ${percent(share)}`;
      return { x, y, title, text: amount(rows[actual][predicted]), strength: x === y ? -share : share };
    });
  });
  return section(
    "Confusion",
    hint(
      "Down: the actual class. Across: the predicted one. Blue cells are right, and orange ones wrong.",
      classes.length < all.length && ` These are the ${count(MOST_CLASSES)} most frequent classes; the JSON has all.`,
    ),
    heatMap("Confusion matrix", classes, classes, cells),
  );
}
