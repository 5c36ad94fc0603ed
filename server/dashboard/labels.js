// Naming as many nodes as there is room for.
import { makeShape } from "./dom.js";
import { shorten } from "./format.js";

/**
 * @import { Frame } from "./arcs.js"
 * @import { Point } from "./geometry.js"
 * @import { SceneNode } from "./scene.js"
 * @typedef {{left: number, right: number, top: number, bottom: number}} Box
 */

// Of the disk's radius, in pixels: a small disk gets fewer and shorter labels.
const [PER_LABEL, PER_CHARACTER] = [6, 15];
const [MAX_LABELS, MAX_CHARACTERS, MIN_CHARACTERS] = [60, 24, 10];
const [HEIGHT, GAP] = [14, 3];

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d"));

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
 * The places for a label around its dot, best first.
 * @param {string} text
 * @param {boolean} isCentre
 * @param {Point} pixel
 * @param {number} size of the dot
 * @param {Frame} frame
 */
function placesFor(text, isCentre, { x, y }, size, frame) {
  ruler.font = `${isCentre ? "600 14px" : "11px"} system-ui, sans-serif`;
  const [width, height] = [ruler.measureText(text).width + GAP, HEIGHT + (isCentre ? GAP : 0)];
  const reach = size + (isCentre ? 3 * GAP : GAP);
  const outward = (x < frame.x ? -1 : 1) * (reach + width / 2);
  const beside = [[outward, 0], [-outward, 0]];
  const stacked = [[0, reach + height / 2], [0, -reach - height / 2]];
  return (isCentre ? [...stacked, ...beside] : [...beside, ...stacked])
    .map(([dx, dy]) => around(x + dx, y + dy, width, height));
}

/**
 * Gives each candidate in turn the first place beside it that covers no candidate and no label.
 * @param {SceneNode[]} nodes
 * @param {number[]} candidates indices of nodes
 * @param {Point[]} pixels
 * @param {number[]} sizes
 * @param {Frame} frame
 */
export function makeLabels(nodes, candidates, pixels, sizes, frame) {
  const taken = candidates.map((i) =>
    around(pixels[i].x, pixels[i].y, 2 * sizes[i] + GAP, 2 * sizes[i] + GAP));
  const isFree = (/** @type {Box} */ box) =>
    box.left >= 0 && box.right <= 2 * frame.x && box.top >= 0 && box.bottom <= 2 * frame.y &&
    !taken.some((other) => overlap(box, other));
  const fitting = Math.floor(frame.radius / PER_CHARACTER);
  const characters = Math.max(Math.min(fitting, MAX_CHARACTERS), MIN_CHARACTERS);
  const labels = [];
  for (const index of candidates) {
    if (labels.length >= Math.min(frame.radius / PER_LABEL, MAX_LABELS)) break;
    const text = shorten(nodes[index].id, characters);
    const box = placesFor(text, index === 0, pixels[index], sizes[index], frame).find(isFree);
    if (!box) continue;
    taken.push(box);
    const place = { x: box.left + GAP / 2, y: (box.top + box.bottom) / 2 };
    labels.push(makeShape("text", { class: index ? "name" : "name level-0", ...place }, text));
  }
  return labels;
}
