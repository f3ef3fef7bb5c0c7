const CONTROLS = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
const KEYWORDS = /^(and|or|not|between|in|like|is|missing|null|true|except)$/i;

/** Shows the characters that would hide or reorder a user's text. @param {unknown} text */
export function plain(text) {
  return String(text).replace(CONTROLS, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** @param {string} text @param {number} most */
export function shorten(text, most) {
  const letters = [...plain(text)];
  if (letters.length <= most) return letters.join("");
  // A condition's value is at its end.
  const tail = Math.floor(most * 0.45);
  return `${letters.slice(0, most - tail - 1).join("")}…${letters.slice(letters.length - tail).join("")}`;
}

/** @param {string} text @param {string} mark */
function quote(text, mark) {
  const doubled = text.replaceAll(mark, mark + mark);
  return plain(text) === text ? mark + doubled + mark : `E${mark}${plain(doubled.replaceAll("\\", "\\\\"))}${mark}`;
}

/** A text as a value in a condition. @param {string} text */
export const literal = (text) => quote(text, "'");

/** A column as a name in a condition or a formula. @param {string} column */
export function nameOf(column) {
  return /^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(column) && !KEYWORDS.test(column) ? column : quote(column, '"');
}

/** @param {{column: string, op: string, value?: unknown}} condition as JSON has it */
export function conditionText({ column, op, value = [] }) {
  const values = [value].flat().map((each) => (typeof each === "string" ? literal(each) : String(each)));
  const operand = Array.isArray(value) && value.length > 0 ? `(${values.join(", ")})` : values[0];
  return [nameOf(column), op, operand ?? []].flat().join(" ");
}

/** The rows that meet all of some conditions. @param {(string | null | undefined)[]} conditions */
export function allOf(conditions) {
  const given = conditions.flatMap((text) => text || []);
  return (
    given.map((text) => (given.length > 1 && /\b(or|except)\b/i.test(text) ? `(${text})` : text)).join(" and ") ||
    undefined
  );
}

/** A set of items, or a sequence of sets, as the server writes it. @param {any[]} list @returns {string} */
export function itemsText(list) {
  if (Array.isArray(list[0])) return list.map(itemsText).join(" -> ");
  return `{${list.map(itemText).join(", ")}}`;
}

/** @param {string} item */
export const itemText = (item) => (/[,{}]|^.?'/.test(item) || plain(item) !== item ? literal(item) : item);
