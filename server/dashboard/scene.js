// Fetching a neighborhood that is small enough to draw.
import { getMatches, getNeighborhood } from "./api.js";

/**
 * @import { Graph, Neighborhood } from "./api.js"
 * @import { View } from "./view.js"
 *
 * @typedef {object} SceneNode
 * @property {string} id
 * @property {number} level hops from the chosen node, along the arcs of the scene
 * @property {number} parent the index of a neighbor one level nearer
 * @property {number} degree
 * @property {number} radius
 * @property {number} angle
 *
 * @typedef {object} Scene
 * @property {SceneNode[]} nodes the chosen one first
 * @property {[number, number][]} arcs as indices of nodes; one for each edge if not `directed`
 * @property {boolean} directed
 * @property {string} degreeName what a node's `degree` counts
 * @property {boolean} sampled
 * @property {string} truncatedBy
 */

/** @type {Scene} */
export const EMPTY_SCENE =
  { nodes: [], arcs: [], directed: false, degreeName: "", sampled: false, truncatedBy: "" };

/** @type {Record<string, string>} */
const DEGREE_NAMES = { out: "successor", in: "predecessor", both: "neighbor" };

/** By depth: the most neighbors of the chosen node to draw. */
const FIRST_HOP = [0, 160, 40, 16, 8];
const WANTED_NODES = 320;

/**
 * No sampling if the whole neighborhood fits. Otherwise the later hops share what the first leaves.
 * @param {Graph} graph
 * @param {View} view
 * @param {AbortSignal} signal
 */
async function sampleSizes(graph, { node, direction, depth }, signal) {
  const query = { node, direction, depth, counts_only: true, max_nodes: WANTED_NODES };
  const { levels, truncatedBy } = await getNeighborhood(graph.name, query, signal);
  if (!truncatedBy) return [];
  const first = Math.min(levels[1]?.count ?? Infinity, FIRST_HOP[depth]);
  if (depth === 1) return [first];
  return [first, Math.min(Math.floor((WANTED_NODES / first) ** (1 / (depth - 1))), FIRST_HOP[1])];
}

/**
 * @param {Neighborhood} reply
 * @returns {SceneNode[]}
 */
function nodesOf(reply) {
  return reply.levels.flatMap(({ nodes, degrees, radii, angles }, level) =>
    nodes.map((id, i) =>
      ({ id, level, parent: 0, degree: degrees[i], radius: radii[i], angle: angles[i] })));
}

/**
 * A sample may reach a node the long way round, although a shorter way is drawn too. This takes the
 * shortest, and of the possible parents the one that is nearest on the circle.
 * @param {SceneNode[]} nodes
 * @param {number[][]} steps arcs, each the way it may be walked
 */
function findParents(nodes, steps) {
  const closeness = nodes.map(() => -Infinity);
  for (let level = 0; level < FIRST_HOP.length; level++) {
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
 * @param {View} view
 * @param {AbortSignal} signal
 * @returns {Promise<Scene>}
 */
export async function getScene(graph, view, signal) {
  const { node, direction, depth, seed } = view;
  const sample = await sampleSizes(graph, view, signal);
  const query = { node, direction, depth, seed, sample, induced: true, details: true };
  const reply = await getNeighborhood(graph.name, query, signal);
  const nodes = nodesOf(reply);
  const indices = new Map(nodes.map(({ id }, index) => [id, index]));
  const { sources, targets } = reply.arcs ?? { sources: [], targets: [] };
  /** @type {[number, number][]} */
  const arcs = sources.map((id, i) => [indices.get(id) ?? 0, indices.get(targets[i]) ?? 0]);
  const reversed = direction === "out" ? [] : arcs.map(([from, to]) => [to, from]);
  findParents(nodes, direction === "in" ? reversed : [...arcs, ...reversed]);
  return {
    nodes,
    arcs: graph.symmetric ? arcs.filter(([from, to]) => from <= to) : arcs,
    directed: !graph.symmetric,
    degreeName: DEGREE_NAMES[graph.symmetric ? "both" : direction],
    sampled: reply.sampled,
    truncatedBy: reply.truncatedBy,
  };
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
