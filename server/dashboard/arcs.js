// Painting the disk and its geodesics on a canvas.
import { levelColor } from "./dom.js";
import { geodesic } from "./geometry.js";

/**
 * @import { Point } from "./geometry.js"
 * @import { Scene } from "./scene.js"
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
 * Every arc, in the color of the chosen node or else of its outer end. The more there are, the
 * fainter each is, except for the one by which each node was reached.
 * @param {CanvasRenderingContext2D} context
 * @param {Frame} frame
 * @param {Scene} scene
 * @param {Point[]} points
 * @param {number} strength
 */
export function paintArcs(context, frame, { nodes, arcs }, points, strength) {
  const colors = [0, 1, 2, 3, 4].map(levelColor);
  context.save();
  const faint = Math.min(0.4, Math.max(14 / arcs.length ** 0.67, 0.015));
  context.lineWidth = 0.9;
  for (const [from, to] of arcs) {
    if (from === to) continue;
    const level = from && to && Math.max(nodes[from].level, nodes[to].level);
    const reaching = level > 0 && (nodes[to].parent === from || nodes[from].parent === to);
    context.globalAlpha = strength * (reaching ? 0.3 + faint : faint);
    context.strokeStyle = colors[level];
    strokeGeodesic(context, frame, points[from], points[to]);
  }
  context.restore();
}

/**
 * One node's arcs, brightly, with their arrows and its loop.
 * @param {CanvasRenderingContext2D} context
 * @param {Frame} frame
 * @param {Scene} scene
 * @param {Point[]} points
 * @param {number[]} sizes of the nodes, in pixels
 * @param {number} node
 */
export function paintArcsOf(context, frame, scene, points, sizes, node) {
  const own = scene.arcs.filter((arc) => arc.includes(node));
  context.save();
  context.strokeStyle = context.fillStyle = node === 0 ? levelColor(0) : "#fff";
  context.globalAlpha = Math.min(0.8, Math.max(3 / Math.sqrt(own.length), 0.2));
  context.lineWidth = 1.1;
  for (const [from, to] of own) {
    const other = from === node ? to : from;
    const end = toPixels(frame, points[other]);
    if (from === to) {
      context.beginPath();
      context.arc(end.x, end.y - sizes[node] - 4, 8, 0, 2 * Math.PI);
      context.stroke();
      continue;
    }
    // Every arrow sits at the other node, since a hub has no room for them.
    const base = sizes[other] + 1 + ARROW_LENGTH;
    const heading = strokeGeodesic(context, frame, points[node], points[other], base);
    if (scene.directed) fillArrow(context, end, heading, base, other === to);
  }
  context.restore();
}
