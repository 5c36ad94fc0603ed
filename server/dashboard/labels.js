// Naming as many nodes as there is room for.
import { makeShape } from "./dom.js";

/**
 * @import { Point } from "./geometry.js"
 * @import { SceneNode } from "./scene.js"
 * @typedef {{left: number, right: number, top: number, bottom: number}} Box
 */

const MAX_LABELS = 60;
const MAX_CHARACTERS = 24;
const [HEIGHT, GAP] = [14, 3];

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d"));

/** @param {string} id */
function shorten(id) {
  const characters = [...id];
  if (characters.length <= MAX_CHARACTERS) return id;
  // Paths and URLs differ at their ends.
  const half = MAX_CHARACTERS / 2;
  return [...characters.slice(0, half - 1), "…", ...characters.slice(-half)].join("");
}

/**
 * @param {Box} a
 * @param {Box} b
 */
function overlap(a, b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/**
 * @param {number} x
 * @param {number} y
 * @param {number} width
 * @param {number} height
 * @returns {Box}
 */
function around(x, y, width, height) {
  return { left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 };
}

/**
 * Gives each candidate in turn the first free place beside it.
 * @param {SceneNode[]} nodes
 * @param {number[]} candidates indices of nodes; the first is labelled even without room
 * @param {Point[]} pixels
 * @param {number[]} sizes
 * @param {number} stageWidth
 */
export function makeLabels(nodes, candidates, pixels, sizes, stageWidth) {
  const taken = candidates.map((i) => around(pixels[i].x, pixels[i].y, 2 * sizes[i], 2 * sizes[i]));
  const isFree = (/** @type {Box} */ box) =>
    box.left >= 0 && box.right <= stageWidth && !taken.some((other) => overlap(box, other));
  const labels = [];
  for (const index of candidates) {
    if (labels.length === MAX_LABELS) break;
    const [{ x, y }, { id, level }] = [pixels[index], nodes[index]];
    const text = shorten(id);
    ruler.font = `${level === 0 ? "600 14px" : "11px"} system-ui, sans-serif`;
    const width = ruler.measureText(text).width + GAP;
    const reach = sizes[index] + (level === 0 ? 3 * GAP : GAP);
    const outward = (x < stageWidth / 2 ? -1 : 1) * (reach + width / 2);
    const beside = [[outward, 0], [-outward, 0]];
    const stacked = [[0, reach + HEIGHT / 2], [0, -reach - HEIGHT / 2]];
    const boxes = (level === 0 ? stacked : [...beside, ...stacked])
      .map(([dx, dy]) => around(x + dx, y + dy, width, HEIGHT));
    const box = boxes.find(isFree) ?? (index === candidates[0] ? boxes[0] : null);
    if (!box) continue;
    taken.push(box);
    const place = { x: box.left + GAP / 2, y: box.top + HEIGHT / 2 };
    labels.push(makeShape("text", { class: `name level-${level}`, ...place }, text));
  }
  return labels;
}
