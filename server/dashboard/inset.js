// The drawn nodes at their stored angles and radii, about the graph's own origin.
import { paintArcs, paintDisk, toPixels } from "./arcs.js";
import { clearCanvas, color, find, nodeClass } from "./dom.js";

/** The hyperbolic radius that the outermost nodes are scaled to, just inside the rim. */
const OUTERMOST = 3.4;

/**
 * @param {import("./scene.js").Scene} scene
 * @param {number} graphNodes
 */
export function showInset(scene, graphNodes) {
  const canvas = find("inset", HTMLCanvasElement);
  const context = clearCanvas(canvas);
  const half = canvas.clientWidth / 2;
  const frame = { x: half, y: half, radius: Math.max(half - 4, 1) };
  // A node with one arc lies at about 2 ln n.
  const outermost = Math.max(2 * Math.log(graphNodes + 1), ...scene.nodes.map((n) => n.radius));
  const points = scene.nodes.map(({ radius, angle }) => {
    const reach = Math.tanh((OUTERMOST * radius) / outermost / 2);
    return { x: reach * Math.cos(angle), y: -reach * Math.sin(angle) };
  });
  paintDisk(context, frame);
  paintArcs(context, frame, scene, [], points, scene.isPath ? 0.8 : 0.35);
  for (let i = points.length - 1; i >= 0; i--) {
    const { x, y } = toPixels(frame, points[i]);
    context.beginPath();
    context.arc(x, y, i === 0 ? 4 : 1.3, 0, 2 * Math.PI);
    context.fillStyle = color(nodeClass(scene, i));
    context.fill();
  }
}
