// Numbers and names for people.

/** @param {number} value */
export function whole(value) {
  return value.toLocaleString("en", { maximumFractionDigits: 0 });
}

/** @param {number} value */
export function compact(value) {
  return value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 });
}

/**
 * @param {number} value
 * @param {string} noun
 */
export function counted(value, noun) {
  return `${whole(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/**
 * @param {number} value
 * @param {string[]} units each a thousand times the one before
 */
function scaled(value, units) {
  let unit = 0;
  for (; value >= 999.5 && unit < units.length - 1; unit++) value /= 1000;
  return `${Number(value.toPrecision(3))} ${units[unit]}`;
}

/** @param {number} value */
export function bytes(value) {
  return scaled(value, ["B", "kB", "MB", "GB", "TB"]);
}

/** @param {number} seconds */
export function duration(seconds) {
  return scaled(seconds * 1e6, ["µs", "ms", "s"]);
}

/** @param {number} value */
export function score(value) {
  if (Number.isInteger(value) || value >= 1000) return whole(value);
  return value < 1e-4 ? value.toExponential(2) : value.toPrecision(value < 1 ? 3 : 4);
}

/**
 * To two digits, and never down, so that a bound stays one.
 * @param {number} value
 */
export function roundedUp(value) {
  let rounded = Number(value.toPrecision(2));
  if (rounded < value) rounded += 10 ** (Math.floor(Math.log10(value)) - 1);
  return rounded > 0 && rounded < 1e-3 ? rounded.toExponential(1) : rounded.toPrecision(2);
}

/** @param {string} budget the one that cut a traversal, or nothing */
export function cutBy(budget) {
  return budget && `, cut by the daemon's budget of ${budget}`;
}

/**
 * Paths and URLs differ at their ends, so it is the middle that goes.
 * @param {string} id
 * @param {number} most characters
 */
export function shorten(id, most) {
  const characters = [...id];
  if (characters.length <= most) return id;
  const half = Math.floor(most / 2);
  return [...characters.slice(0, most - half - 1), "…", ...characters.slice(-half)].join("");
}
