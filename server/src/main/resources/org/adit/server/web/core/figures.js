/** Rounds numbers by the terminal's rule, which CellFormatter has: a column's numbers share their decimals. */

/** @typedef {(number: number) => string} Format */

const MOST_DECIMALS = 12;
const withDecimals = Array.from(
  { length: MOST_DECIMALS + 1 },
  (_, digits) => new Intl.NumberFormat("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits }),
);

/** @param {number} number @param {number} decimals */
function fixed(number, decimals) {
  return decimals > MOST_DECIMALS || Math.abs(number) >= 1e19
    ? number.toExponential(3)
    : withDecimals[decimals].format(number);
}

/** Enough decimals to give the smallest number its significant digits. @param {unknown[]} numbers @param {number} factor @param {number} digits */
function decimalsFor(numbers, factor, digits) {
  let smallest = Infinity;
  for (const number of numbers) {
    if (typeof number === "number" && number !== 0) smallest = Math.min(smallest, Math.abs(number * factor));
  }
  return Math.max(0, digits - 1 - Math.floor(Math.log10(smallest)));
}

/** @type {Format} */
export const count = (number) => fixed(number, 0);

/** @type {Format} */
export const pValue = (p) => (p < 0.0001 ? "<0.0001" : fixed(p, p < 0.01 ? 4 : p < 0.1 ? 3 : 2));

/** @type {Format} */
export function bytes(size) {
  const power = Math.min(4, Math.max(1, Math.floor(Math.log10(size) / 3)));
  return `${fixed(size / 1000 ** power, 1)} ${"kMGT"[power - 1]}B`;
}

/** @param {number} decimals @returns {Format} */
const toDecimals = (decimals) => (number) => fixed(number, decimals);

/** @param {unknown[]} shares @param {unknown[]} gaps @returns {Format} */
function percentages(shares, gaps) {
  const decimals = Math.max(1, decimalsFor(shares, 100, 2), decimalsFor(gaps, 100, 1));
  return (share) => `${fixed(100 * share, decimals)}%`;
}

/** @type {Record<string, (numbers: unknown[], gaps: unknown[]) => Format>} */
const STYLES = {
  COUNT: () => count,
  ROUNDED: () => count,
  MEASURE: (numbers) => toDecimals(decimalsFor(numbers, 1, 3)),
  MEAN: (numbers, gaps) => toDecimals(Math.max(decimalsFor(numbers, 1, 3), decimalsFor(gaps, 1, 2))),
  PERCENT: (numbers) => percentages(numbers, []),
  FRACTION: () => toDecimals(4),
  RATIO: () => (number) => `${fixed(number, 2)}×`,
  P_VALUE: () => pValue,
  BYTES: () => bytes,
};

/** @param {string} style */
export const isNumeric = (style) => style in STYLES;

/** One format for some numbers. @param {string} style @param {unknown[]} numbers @param {unknown[]} [gaps] between means that must look different */
export const formatFor = (style, numbers, gaps = []) => STYLES[style](numbers, gaps);

/** One format for some numbers, with the digits that tell each from a reference. @param {string} style @param {number[]} numbers @param {number} reference */
export function formatAgainst(style, numbers, reference) {
  // A difference in the last bits is none.
  const gaps = numbers.map((number) => number - reference).filter((gap) => Math.abs(gap) > 1e-12 * Math.abs(reference));
  return style === "PERCENT" ? percentages(numbers, gaps) : formatFor(style, numbers, gaps);
}

/** @type {Format} */
export const percent = (share) => formatFor("PERCENT", [share])(share);

/** A count, or a sum of weights. @type {Format} */
export const amount = (number) => formatFor(Number.isInteger(number) ? "COUNT" : "MEASURE", [number])(number);

/** @param {number} number @param {string} noun */
export const counted = (number, noun) => `${amount(number)} ${noun}${number === 1 ? "" : "s"}`;

/** With a sign, and without the % of a difference between rates. @param {Format} format @returns {Format} */
export const signed = (format) => (number) => `${number < 0 ? "" : "+"}${format(number).replace("%", "")}`;

/** A difference on its own. That of two rates is in points. @param {number} difference @param {string} style */
export function differenceText(difference, style) {
  return `${signed(formatFor(style, [difference]))(difference)}${style === "PERCENT" ? " points" : ""}`;
}

const DECIMAL = /-?\d+\.\d+(?:e[-+]?\d+)?/gi;

/** Rounds the numbers in the labels of ranges, as far as leaves them all different. @param {string[]} labels */
export function roundedRanges(labels) {
  const edges = new Set(labels.flatMap((label) => (label.match(/-?[\d.]+(?:e[-+]?\d+)?/gi) ?? []).map(Number)));
  /** @param {number} edge @param {number} digits */
  const round = (edge, digits) =>
    Math.abs(edge) >= 10 ** digits ? Math.round(edge) : Number(edge.toPrecision(digits));
  let digits = 5;
  while (digits < 17 && new Set([...edges].map((edge) => round(edge, digits))).size < edges.size) digits++;
  return labels.map((label) =>
    label.includes(":") ? label : label.replace(DECIMAL, (edge) => String(round(Number(edge), digits))),
  );
}
