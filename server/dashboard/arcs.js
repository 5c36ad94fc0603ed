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
 * @param {number} short how far before the target the tip is
 */
function fillArrow(context, target, heading, short) {
  context.save();
  context.translate(target.x, target.y);
  context.rotate(heading);
  context.beginPath();
  context.moveTo(-short, 0);
  context.lineTo(-short - ARROW_LENGTH, ARROW_WIDTH);
  context.lineTo(-short - ARROW_LENGTH, -ARROW_WIDTH);
  context.fill();
  context.restore();
}

/**
 * Every arc, in the color of its outer end. The more there are, the fainter each is.
 * @param {CanvasRenderingContext2D} context
 * @param {Frame} frame
 * @param {Scene} scene
 * @param {Point[]} points
 * @param {number} strength
 */
export function paintArcs(context, frame, { nodes, arcs }, points, strength) {
  const colors = [0, 1, 2, 3, 4].map(levelColor);
  context.save();
  context.globalAlpha = strength * Math.min(0.55, Math.max(7 / Math.sqrt(arcs.length), 0.04));
  context.lineWidth = 0.9;
  for (const [from, to] of arcs) {
    if (from === to) continue;
    context.strokeStyle = colors[Math.max(nodes[from].level, nodes[to].level)];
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
  context.globalAlpha = Math.min(0.8, Math.max(3.2 / Math.sqrt(own.length), 0.2));
  context.lineWidth = 1.1;
  for (const [from, to] of own) {
    const target = toPixels(frame, points[to]);
    if (from === to) {
      context.beginPath();
      context.arc(target.x, target.y - sizes[to] - 4, 8, 0, 2 * Math.PI);
      context.stroke();
      continue;
    }
    const short = sizes[to] + (to === 0 ? 7 : 1);
    const heading = strokeGeodesic(context, frame, points[from], points[to], short + ARROW_LENGTH);
    if (scene.directed) fillArrow(context, target, heading, short);
  }
  context.restore();
}
