// The nodes to draw, with their coordinates and every arc between them.
import { getInduced, getMatches, getNeighborhood, getPath } from "./api.js";
import { rowsOf } from "./values.js";

/**
 * @import { ColumnInfo, Graph, Neighborhood } from "./api.js"
 * @import { Cell } from "./values.js"
 * @import { View } from "./view.js"
 *
 * @typedef {object} SceneNode
 * @property {string} id
 * @property {number} level hops from the chosen node along the arcs of the scene, or Infinity
 * @property {number} parent the index of a neighbor one level nearer, or NONE
 * @property {boolean} marked as a part of the answer: a related node, or an end of a path
 * @property {string} note for its tooltip
 * @property {number} degree
 * @property {number} radius
 * @property {number} angle
 *
 * @typedef {object} Scene
 * @property {SceneNode[]} nodes the chosen one first
 * @property {[number, number][]} arcs as indices of nodes; one for each edge if not `directed`
 * @property {boolean} directed
 * @property {boolean} isPath each node's parent is the one before it
 * @property {string} degreeName what a node's `degree` counts
 * @property {ColumnInfo[]} columns
 * @property {(from: number, to: number) => Cell[] | undefined} valuesOf an arc, if there is one
 * @property {string} truncatedBy
 *
 * @typedef {object} Answer what a tab shows
 * @property {Scene} scene
 * @property {string} summary
 * @property {number[]} [totals] of a sample: the nodes at each distance, as far as they are known
 * @property {import("./table.js").Sheet} [sheet] in place of the chosen node's list
 */

export const NONE = -1;

const WAY_MS = 200;

/** @type {Scene} */
export const EMPTY_SCENE = {
  nodes: [], arcs: [], directed: false, isPath: false, degreeName: "", columns: [],
  valuesOf: () => undefined, truncatedBy: "",
};

/**
 * What a degree counts.
 * @param {Graph} graph
 * @param {string} direction
 */
export function degreeName(graph, direction) {
  if (graph.symmetric || direction === "both") return "neighbor";
  return direction === "in" ? "predecessor" : "successor";
}

/**
 * The arcs, each the way it may be walked.
 * @template End
 * @param {End[][]} arcs
 * @param {string} direction
 */
export function stepsOf(arcs, direction) {
  const reversed = direction === "out" ? [] : arcs.map(([from, to]) => [to, from]);
  return direction === "in" ? reversed : [...arcs, ...reversed];
}

/** @param {Neighborhood} reply */
export function arcsOf({ arcs }) {
  return arcs?.sources.map((source, i) => [source, arcs.targets[i]]) ?? [];
}

/**
 * @param {Neighborhood} reply
 * @returns {SceneNode[]}
 */
function nodesOf(reply) {
  const unplaced = { level: Infinity, parent: NONE, marked: false, note: "" };
  return reply.levels.flatMap(({ nodes, degrees, radii, angles }) => nodes.map((id, i) =>
    ({ ...unplaced, id, degree: degrees[i], radius: radii[i], angle: angles[i] })));
}

/**
 * Counts the hops, and takes of each node's possible parents the one that is nearest on the circle.
 * @param {SceneNode[]} nodes
 * @param {number[][]} steps
 */
function findParents(nodes, steps) {
  const closeness = nodes.map(() => -Infinity);
  nodes[0].level = 0;
  for (let level = 0; nodes.some((node) => node.level === level); level++) {
    for (const [from, to] of steps) {
      if (nodes[from].level !== level || nodes[to].level <= level) continue;
      const cosine = Math.cos(nodes[from].angle - nodes[to].angle);
      if (cosine <= closeness[to]) continue;
      closeness[to] = cosine;
      Object.assign(nodes[to], { level: level + 1, parent: from });
    }
  }
}

/**
 * @param {Graph} graph
 * @param {Pick<View, "direction" | "where">} view
 * @param {string[]} ids the chosen node first; repeats are dropped
 * @param {AbortSignal} signal
 * @returns {Promise<Scene>}
 */
export async function getScene(graph, { direction, where }, ids, signal) {
  const indices = new Map([...new Set(ids)].map((id, index) => [id, index]));
  const indexOf = (/** @type {string} */ id) => indices.get(id) ?? 0;
  const reply = await getInduced(graph, [...indices.keys()], direction, where, signal);
  const nodes = nodesOf(reply).sort((a, b) => indexOf(a.id) - indexOf(b.id));
  const arcs = arcsOf(reply).map((ends) => /** @type {[number, number]} */ (ends.map(indexOf)));
  findParents(nodes, stepsOf(arcs, direction));
  const rows = new Map(rowsOf(reply.columns, arcs.length).map((row, i) => [String(arcs[i]), row]));
  const valuesOf = (/** @type {number} */ from, /** @type {number} */ to) =>
    rows.get(String([from, to]));
  return {
    nodes,
    arcs: arcs.filter(([from, to]) => !graph.symmetric || from <= to || !valuesOf(to, from)),
    directed: !graph.symmetric,
    isPath: false,
    degreeName: degreeName(graph, direction),
    columns: graph.columns,
    valuesOf,
    truncatedBy: reply.truncatedBy,
  };
}

/**
 * A shortest path to each target. These only add to a picture, so one that is hard to find, or that
 * a busy daemon refuses, is left empty.
 * @param {Graph} graph
 * @param {Pick<View, "node" | "direction" | "where">} view
 * @param {string[]} targets
 * @param {AbortSignal} signal
 */
export function getWays(graph, { node, direction, where }, targets, signal) {
  const query = { from: node, direction, where, max_time_ms: WAY_MS };
  return Promise.all(targets.map((to) =>
    getPath(graph.name, { ...query, to }, signal).then(({ nodes }) => nodes, () => [])));
}

/**
 * A node worth starting at: the best connected one near the first few ids.
 * @param {Graph} graph
 * @param {AbortSignal} signal
 */
export async function findStart(graph, signal) {
  const { nodes } = await getMatches(graph.name, { limit: 8 }, signal);
  const replies = await Promise.all(nodes.map((node) =>
    getNeighborhood(graph.name, { node, sample: 10, details: true }, signal)));
  return replies.flatMap(nodesOf).reduce((a, b) => (b.degree > a.degree ? b : a)).id;
}
