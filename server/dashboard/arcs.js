// Painting the disk and its geodesics on a canvas.
import { color, nodeClass } from "./dom.js";
import { geodesic } from "./geometry.js";

/**
 * @import { Point } from "./geometry.js"
 * @import { Scene } from "./scene.js"
 * @import { Stroke } from "./strokes.js"
 * @typedef {{x: number, y: number, radius: number}} Frame the disk on the canvas, in pixels
 */

const [ARROW_LENGTH, ARROW_WIDTH] = [7, 2.6];

/**
 * @param {Frame} frame
 * @param {Point} point
 */
export function toPixels(frame, point) {
  return { x: frame.x + frame.radius * point.x, y: frame.y + frame.radius * point.y };
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Frame} frame
 */
export function paintDisk(context, { x, y, radius }) {
  const shade = context.createRadialGradient(x, y, 0, x, y, radius);
  shade.addColorStop(0, "#111b33");
  shade.addColorStop(1, "#0a101f");
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fillStyle = shade;
  context.fill();
  context.strokeStyle = "#33436b";
  context.stroke();
}

/**
 * Strokes the geodesic, and returns its heading where it is `short` pixels from its end.
 * @param {CanvasRenderingContext2D} context
 * @param {Frame} frame
 * @param {Point} from
 * @param {Point} to
 * @param {number} short
 */
function strokeGeodesic(context, frame, from, to, short = 0) {
  const circle = geodesic(from, to);
  let heading = Math.atan2(to.y - from.y, to.x - from.x);
  context.beginPath();
  if (circle) {
    const [start, end] = [from, to].map(({ x, y }) => Math.atan2(y - circle.y, x - circle.x));
    const [{ x, y }, radius] = [toPixels(frame, circle), frame.radius * circle.radius];
    context.arc(x, y, radius, start, end, circle.anticlockwise);
    heading = end + (circle.anticlockwise ? -1 : 1) * (Math.PI / 2 - short / radius / 2);
  } else {
    for (const { x, y } of [toPixels(frame, from), toPixels(frame, to)]) context.lineTo(x, y);
  }
  context.stroke();
  return heading;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Point} target in pixels
 * @param {number} heading
 * @param {number} base how far before the target the arrow's wide end is
 * @param {boolean} arriving whether it points at the target or away
 */
function fillArrow(context, target, heading, base, arriving) {
  context.save();
  context.translate(target.x, target.y);
  context.rotate(heading);
  context.beginPath();
  context.moveTo(-base + (arriving ? ARROW_LENGTH : -ARROW_LENGTH), 0);
  context.lineTo(-base, ARROW_WIDTH);
  context.lineTo(-base, -ARROW_WIDTH);
  context.fill();
  context.restore();
}

/**
 * Without values, an arc has the color of the chosen node or else of its outer end.
 * @param {Scene} scene
 * @returns {Stroke[]}
 */
function strokesByHops(scene) {
  const { nodes, arcs, isPath } = scene;
  /** @type {Map<string, Stroke>} */
  const strokes = new Map();
  arcs.forEach(([from, to], arc) => {
    const outer = isPath ? 0 : from && to && (nodes[from].level > nodes[to].level ? from : to);
    const name = nodeClass(scene, outer);
    const stroke = strokes.get(name) ?? { name, color: name, width: 1, dashed: false, arcs: [] };
    stroke.arcs.push(arc);
    strokes.set(name, stroke);
  });
  return [...strokes.values()];
}

/**
 * Calls `paint` for each arc, with the context set to its stroke.
 * @param {CanvasRenderingContext2D} context
 * @param {Scene} scene
 * @param {Stroke[]} strokes
 * @param {(from: number, to: number, width: number) => void} paint
 */
function eachArc(context, scene, strokes, paint) {
  context.save();
  for (const stroke of strokes.length ? strokes : strokesByHops(scene)) {
    context.strokeStyle = context.fillStyle = color(stroke.color);
    context.setLineDash(stroke.dashed ? [4, 4] : []);
    for (const arc of stroke.arcs) paint(...scene.arcs[arc], stroke.width);
  }
  context.restore();
}

/**
 * Every arc. The more there are, the fainter each is, except for the one by which each node was
 * reached.
 * @param {CanvasRenderingContext2D} context
 * @param {Frame} frame
 * @param {Scene} scene
 * @param {Stroke[]} strokes none for the colors of the hops
 * @param {Point[]} points
 * @param {number} strength
 */
export function paintArcs(context, frame, scene, strokes, points, strength) {
  const { nodes, arcs } = scene;
  const faint = Math.min(0.3, Math.max(10 / arcs.length ** 0.67, 0.015));
  eachArc(context, scene, strokes, (from, to, width) => {
    if (from === to) return;
    const reaching = from && to && (nodes[to].parent === from || nodes[from].parent === to);
    context.globalAlpha = strength * (scene.isPath ? 1 : reaching ? 0.3 + faint : faint);
    context.lineWidth = reaching ? 0.9 * width : 0.9;
    strokeGeodesic(context, frame, points[from], points[to]);
  });
}

/**
 * One node's arcs, brightly, with their arrows and its loop. Of a path's first node, all the path.
 * @param {CanvasRenderingContext2D} context
 * @param {Frame} frame
 * @param {Scene} scene
 * @param {Stroke[]} strokes
 * @param {Point[]} points
 * @param {number[]} sizes of the nodes, in pixels
 * @param {number} node
 */
export function paintArcsOf(context, frame, scene, strokes, points, sizes, node) {
  const isOwn = (/** @type {number[]} */ arc) => arc.includes(node) || (scene.isPath && node === 0);
  const alpha = Math.min(0.85, Math.max(4 / Math.sqrt(scene.arcs.filter(isOwn).length), 0.2));
  eachArc(context, scene, strokes, (from, to, width) => {
    if (!isOwn([from, to])) return;
    if (node !== 0 && strokes.length === 0) context.strokeStyle = context.fillStyle = "#fff";
    context.globalAlpha = alpha;
    context.lineWidth = width * (scene.isPath ? 1.5 : 1.1);
    // Every arrow sits at the other node, since a hub has no room for them.
    const [near, far] = to === node ? [to, from] : [from, to];
    const end = toPixels(frame, points[far]);
    if (from === to) {
      context.beginPath();
      context.arc(end.x, end.y - sizes[node] - 4, 8, 0, 2 * Math.PI);
      context.stroke();
      return;
    }
    const base = sizes[far] + 1 + ARROW_LENGTH;
    const heading = strokeGeodesic(context, frame, points[near], points[far], base);
    if (scene.directed) fillArrow(context, end, heading, base, far === to);
  });
}
