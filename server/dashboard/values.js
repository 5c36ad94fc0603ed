// The values on arcs, from the daemon's columns to text.

/**
 * @import { Column } from "./api.js"
 *
 * @typedef {object} Value
 * @property {string} text exact
 * @property {string} brief a time's day, and else the text
 * @property {number | bigint | string} key sorts as the values do
 *
 * @typedef {Value | null} Cell null where the value is missing
 */

export const MISSING = "missing";

/**
 * The whole part, rounded down, and the digits after the point.
 * @param {bigint} integer a number times 10^scale
 * @param {number} scale
 * @returns {[bigint, string]}
 */
function split(integer, scale) {
  const unit = 10n ** BigInt(scale);
  const rest = ((integer % unit) + unit) % unit;
  return [(integer - rest) / unit, scale ? String(rest).padStart(scale, "0") : ""];
}

/**
 * @param {bigint} key
 * @param {number} scale
 * @returns {Value}
 */
function decimal(key, scale) {
  const [units, digits] = split(key < 0n ? -key : key, scale);
  const text = `${key < 0n ? "-" : ""}${units}${digits && "."}${digits}`;
  return { text, brief: text, key };
}

/**
 * In UTC, and in a form that a filter takes.
 * @param {bigint} key
 * @param {number} scale
 * @returns {Value}
 */
function time(key, scale) {
  const [seconds, digits] = split(key, scale);
  const [day, clock] = new Date(1000 * Number(seconds)).toISOString().slice(0, -5).split("T");
  const fraction = /[1-9]/.test(digits) ? `.${digits}` : "";
  const text = clock === "00:00:00" && !fraction ? day : `${day} ${clock}${fraction}Z`;
  return { text, brief: day, key };
}

/**
 * Large integers come as strings, and go through BigInt since a double would round them.
 * @param {Column} column
 * @returns {Cell[]}
 */
export function cellsOf({ type, scale = 0, numbers = [], integers = [], labels = [], missing }) {
  const plain = (/** @type {string} */ text, /** @type {number | string} */ key) =>
    ({ text, brief: text, key });
  /** @type {Cell[]} */
  const cells = [
    ...labels.map((label) => plain(label, label)),
    ...integers.map((integer) => (type === "time" ? time : decimal)(BigInt(integer), scale)),
    ...(integers.length ? [] : numbers).map(Number).map((number) =>
      plain(type === "decimal" ? number.toFixed(scale) : String(number), number)),
  ];
  for (const place of missing ?? []) cells[place] = null;
  return cells;
}

/**
 * For each of `count` arcs, its cell of every column.
 * @param {Column[] | undefined} columns
 * @param {number} count
 */
export function rowsOf(columns, count) {
  const cells = (columns ?? []).map(cellsOf);
  return Array.from({ length: count }, (_, arc) => cells.map((column) => column[arc]));
}
