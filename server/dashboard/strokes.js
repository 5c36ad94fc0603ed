// Sorting arcs into a few classes by a value, each with a stroke of its own.
import { MISSING } from "./values.js";

/**
 * @import { Cell, Value } from "./values.js"
 *
 * @typedef {object} Stroke
 * @property {string} name for the legend
 * @property {string} color the name of a custom property in the style sheet
 * @property {number} width in pixels
 * @property {boolean} dashed
 * @property {number[]} arcs as indices
 *
 * @typedef {{value: Value, arcs: number[]}} Group the arcs that share a value
 */

const [RANGES, LABELS] = [5, 6];
const [THIN, THICK] = [1, 2.2];

/**
 * In ascending order.
 * @param {Cell[]} cells
 */
function groupsOf(cells) {
  /** @type {Map<Value["key"], Group>} */
  const groups = new Map();
  cells.forEach((value, arc) => {
    if (!value) return;
    if (!groups.has(value.key)) groups.set(value.key, { value, arcs: [] });
    groups.get(value.key)?.arcs.push(arc);
  });
  return [...groups.values()].sort((a, b) => (a.value.key < b.value.key ? -1 : 1));
}

/**
 * Runs of about as many arcs each, so that a few outliers do not leave all the rest one color.
 * @param {Group[]} groups
 */
function runsOf(groups) {
  let [left, size] = [groups.reduce((sum, { arcs }) => sum + arcs.length, 0), 0];
  /** @type {Group[][]} */
  const runs = [];
  groups.forEach((group, i) => {
    const unopened = RANGES - runs.length;
    const full = size + group.arcs.length / 2 > left / (unopened + 1);
    if (i === 0 || (unopened > 0 && (full || groups.length - i <= unopened))) {
      runs.push([]);
      [left, size] = [left - size, 0];
    }
    runs[runs.length - 1].push(group);
    size += group.arcs.length;
  });
  return runs;
}

/**
 * @param {Group[]} groups
 * @returns {Stroke[]}
 */
function byRange(groups) {
  const runs = runsOf(groups);
  const ends = runs.map((run) => [run[0].value, run[run.length - 1].value]);
  const briefly = (/** @type {Value} */ { brief, key }) =>
    (typeof key === "number" && brief.length > 8 ? String(Number(key.toPrecision(4))) : brief);
  const distinct = new Set(ends.map(([least]) => briefly(least))).size === ends.length;
  return runs.map((run, i) => {
    const share = runs.length > 1 ? i / (runs.length - 1) : 0.5;
    const names = ends[i].map((value) => (distinct ? briefly(value) : value.text));
    return {
      name: [...new Set(names)].join(" to "),
      color: `range-${Math.round(share * (RANGES - 1))}`,
      width: THIN + share * (THICK - THIN),
      dashed: false,
      arcs: run.flatMap(({ arcs }) => arcs),
    };
  });
}

/**
 * The most frequent labels get a color each.
 * @param {Group[]} groups
 * @returns {Stroke[]}
 */
function byLabel(groups) {
  groups.sort((a, b) => b.arcs.length - a.arcs.length);
  const line = { width: 1.3, dashed: false };
  const others = groups.slice(LABELS).flatMap(({ arcs }) => arcs);
  return [
    ...groups.slice(0, LABELS).map(({ value, arcs }, i) =>
      ({ ...line, name: value.text, color: `label-${i}`, arcs })),
    { ...line, name: "others", color: "muted", arcs: others },
  ];
}

/**
 * Every arc is in one of the strokes, and none of those is empty.
 * @param {string} type of the column
 * @param {Cell[]} cells one for each arc
 * @returns {Stroke[]}
 */
export function classify(type, cells) {
  const missing = [...cells.keys()].filter((arc) => !cells[arc]);
  return [
    ...(type === "label" ? byLabel : byRange)(groupsOf(cells)),
    { name: MISSING, color: "muted", width: THIN, dashed: true, arcs: missing },
  ].filter(({ arcs }) => arcs.length > 0);
}
