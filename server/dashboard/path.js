// A path from the chosen node to another.
import { getPath } from "./api.js";
import { counted, cutBy, whole } from "./format.js";
import { getScene, stepsOf } from "./scene.js";

/**
 * @import { Graph, Path } from "./api.js"
 * @import { Scene } from "./scene.js"
 * @import { View } from "./view.js"
 */

const MAX_STOPS = 2000;

/**
 * The arc that leads to each stop but the first. Of two that do, the search took the lighter.
 * @param {Scene} scene
 * @param {View} view
 */
function arcsAlong({ nodes, columns, valuesOf }, { direction, weight }) {
  const column = columns.findIndex(({ name }) => name === weight);
  const cost = (/** @type {number[]} */ [from, to]) =>
    (weight ? valuesOf(from, to)?.[column]?.key : valuesOf(from, to) && 0) ?? Infinity;
  return nodes.slice(1).map((_, i) => /** @type {[number, number]} */ (
    stepsOf([[i, i + 1]], direction).reduce((a, b) => (cost(b) < cost(a) ? b : a))));
}

/**
 * @param {Path} path
 * @param {View} view
 */
function summarize({ nodes, cost, truncatedBy }, { weight, where }) {
  if (truncatedBy) return `No path was found${cutBy(truncatedBy)}`;
  if (nodes.length === 0) return `There is no path${where.length ? " that passes the filter" : ""}`;
  const hops = counted(nodes.length - 1, "hop");
  const found = weight
    ? `The path of least ${weight}: ${Number(Number(cost).toPrecision(15))} in ${hops}`
    : `A shortest path: ${hops}`;
  if (nodes.length <= MAX_STOPS) return found;
  return `${found}. Its first ${whole(MAX_STOPS)} nodes are shown`;
}

/**
 * @param {Graph} graph
 * @param {View} view
 * @param {AbortSignal} signal
 * @returns {Promise<import("./scene.js").Answer>}
 */
export async function answerPath(graph, view, signal) {
  const { node: from, to, direction, weight, where } = view;
  if (!to) {
    const sheet = { title: "Path", note: "Choose where it ends.", columns: [], rows: [] };
    return { scene: await getScene(graph, view, [from], signal), summary: sheet.note, sheet };
  }
  const path = await getPath(graph.name, { from, to, direction, weight, where }, signal);
  const stops = path.nodes.slice(0, MAX_STOPS);
  const scene = await getScene(graph, view, stops.length ? stops : [from, to], signal);
  if (stops.length) {
    scene.isPath = true;
    scene.arcs = arcsAlong(scene, view);
    scene.nodes.forEach((node, i) => Object.assign(node, { level: i, parent: i - 1 }));
  }
  for (const node of scene.nodes) node.marked = node.id === to;
  const rows = stops.map((id, i) =>
    ({ id, cells: (i && scene.valuesOf(...scene.arcs[i - 1])) || [] }));
  const summary = summarize(path, view);
  const sheet = { title: "Path", note: `${summary}.`, columns: graph.columns, rows };
  return { scene, summary, sheet };
}
