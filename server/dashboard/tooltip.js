// What is said of the node under the pointer: its degree, and the values on the way to it.
import { find, make } from "./dom.js";
import { counted, shorten } from "./format.js";
import { MISSING } from "./values.js";

/** @import { Scene } from "./scene.js" */

const [OFFSET, MARGIN] = [14, 6]; // pixels
const MAX_CHARACTERS = 24;

const tooltip = find("tooltip", HTMLElement);

/**
 * The arcs between a node and its parent, or the chosen node's loop.
 * @param {Scene} scene
 * @param {number} index
 */
function describeArcs({ nodes, columns, directed, valuesOf }, index) {
  const parent = index && nodes[index].parent;
  const [there, back] = [valuesOf(parent, index), index ? valuesOf(index, parent) : undefined];
  const texts = (/** @type {typeof there} */ row) => JSON.stringify(row?.map((cell) => cell?.text));
  const isEdge = !directed && texts(there) === texts(back);
  const arcs = isEdge ? { with: there } : { from: there, to: back };
  return Object.entries(arcs).flatMap(([way, row]) => {
    if (!row?.length) return [];
    const other = make("span", "name", shorten(nodes[parent].id, MAX_CHARACTERS));
    const values = row.flatMap((cell, i) => [
      make("dt", "name", columns[i].name),
      cell ? make("dd", "", cell.text) : make("dd", "missing", MISSING),
    ]);
    const title = make("h3", "", `${isEdge ? "Edge" : "Arc"} ${way} `, other);
    return [title, make("dl", "facts", ...values)];
  });
}

export function hideTooltip() {
  tooltip.hidden = true;
}

/**
 * @param {Scene} scene
 * @param {number} index
 * @param {import("./geometry.js").Point} pixel
 * @param {import("./arcs.js").Frame} frame
 */
export function showTooltip(scene, index, { x, y }, frame) {
  const { id, degree, level, note } = scene.nodes[index];
  const facts = counted(degree, scene.degreeName) +
    (level > 0 && level < Infinity ? ` · ${counted(level, "hop")} away` : "");
  const lines = [facts, note].filter(Boolean).map((line) => make("p", "", line));
  tooltip.replaceChildren(make("p", "name", id), ...lines, ...describeArcs(scene, index));
  tooltip.hidden = false;
  tooltip.style.left = "0"; // so that it is measured with all the room there is
  const left = Math.min(x + OFFSET, 2 * frame.x - tooltip.offsetWidth - MARGIN);
  const above = y - tooltip.offsetHeight - OFFSET;
  const below = Math.min(y + OFFSET, 2 * frame.y - tooltip.offsetHeight);
  tooltip.style.left = `${Math.max(left, 0)}px`;
  tooltip.style.top = `${above < 0 ? Math.max(below, 0) : above}px`;
}
