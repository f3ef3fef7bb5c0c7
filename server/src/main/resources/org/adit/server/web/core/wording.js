/** The server words its messages for a terminal. This puts them in the page's terms. */

const QUOTED = `(?<![\\p{L}\\d])(?:'(?:[^']|'')*'|"[^"]*")(?![\\p{L}\\d])`;
/** With what stands for its value, such as COL, or with a value in a shell's quotes. */
const OPTION = new RegExp(`${QUOTED}|(?<![\\w-])--([a-z][a-z-]*)(?: [A-Z][A-Z,]*(?![\\w=])| (${QUOTED}))?`, "gu");
const BREAK = new RegExp(`${QUOTED}|(; |\\. |, or )`, "gu");

/** For options that the page sets in another way than by a labelled control. @type {Record<string, string>} */
const PLAIN_WORDS = {
  rule: "the rule",
  where: "the condition",
  target: "the target",
  type: "the type",
  before: "the earlier period",
  after: "the later period",
  control: "the control",
  treatment: "the treatment",
};

/** @param {string} option */
const labelOf = (option) => document.querySelector(`label:has([name="${option}"])`);

/** A switch is one choice of a menu. @param {string} option */
function nameOf(option) {
  const label = labelOf(option);
  if (!label) return Object.hasOwn(PLAIN_WORDS, option) && PLAIN_WORDS[option];
  const choice = label.querySelector('option[value="true"]')?.textContent;
  return `“${label.firstChild?.textContent}${choice ? `: ${choice}` : ""}”`;
}

/** @param {string} text */
const optionsIn = (text) => [...text.matchAll(OPTION)].flatMap(([, option]) => option ?? []);

/** @param {string} clause */
function canBeDone(clause) {
  return (
    !/: adit [a-z]+|see help\(/.test(clause) &&
    optionsIn(clause).every((option) => labelOf(option) || option === "type")
  );
}

/** Names each option by its control, and leaves out advice that only a command could follow. @param {string} message */
export function inPageWords(message) {
  const starts = [0, ...[...message.matchAll(BREAK)].flatMap((found) => (found[1] ? [found.index] : []))];
  const clauses = starts.map((start, at) => message.slice(start, starts[at + 1]));
  const isKept = clauses.map((clause, at) => (at === 0 && !/^(See|To|Try) /.test(clause)) || canBeDone(clause));
  const text = clauses
    // An alternative takes the place of advice that was left out.
    .map((clause, at) => (at > 0 && !isKept[at - 1] ? clause.replace(/^, or /, "; ") : clause))
    .filter((_, at) => isKept[at])
    .join("")
    .replace(/^[;.] (.)/, (_, first) => first.toUpperCase())
    .replace(OPTION, (whole, option, quoted) => {
      const name = option && nameOf(option);
      return name ? `${name}${quoted ? ` the value ${quoted.slice(1, -1)}` : ""}` : whole;
    });
  return text && message.endsWith(".") && !text.endsWith(".") ? `${text}.` : text;
}

/** Unfolds the controls that a message names. @param {string} message */
export function revealControls(message) {
  for (const option of optionsIn(message)) labelOf(option)?.closest("details")?.setAttribute("open", "");
}
