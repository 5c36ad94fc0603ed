// Fetching a neighborhood that is small enough to draw.
import { getDegree, getMatches, getNeighborhood } from "./api.js";

/**
 * @import { Graph, Neighborhood } from "./api.js"
 * @import { View } from "./view.js"
 *
 * @typedef {{id: string, level: number, degree: number, radius: number, angle: number}} SceneNode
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
const FIRST_HOP = [0, 200, 40, 16, 8];
const WANTED_NODES = 400;

/**
 * The later hops share what the first leaves.
 * @param {number} degree
 * @param {number} depth
 */
function sampleSizes(degree, depth) {
  const first = Math.min(Math.max(degree, 1), FIRST_HOP[depth]);
  if (depth === 1) return [first];
  return [first, Math.min(Math.floor((WANTED_NODES / first) ** (1 / (depth - 1))), 100)];
}

/**
 * @param {Neighborhood} reply
 * @returns {SceneNode[]}
 */
function nodesOf(reply) {
  return reply.levels.flatMap(({ nodes, degrees, radii, angles }, level) =>
    nodes.map((id, i) => ({ id, level, degree: degrees[i], radius: radii[i], angle: angles[i] })));
}

/**
 * @param {Graph} graph
 * @param {View} view
 * @param {AbortSignal} signal
 * @returns {Promise<Scene>}
 */
export async function getScene(graph, { node, direction, depth, seed }, signal) {
  const { degree } = await getDegree(graph.name, { node, direction }, signal);
  const sample = sampleSizes(degree, depth);
  const query = { node, direction, depth, seed, sample, induced: true, details: true };
  const reply = await getNeighborhood(graph.name, query, signal);
  const nodes = nodesOf(reply);
  const indices = new Map(nodes.map(({ id }, index) => [id, index]));
  const { sources, targets } = reply.arcs ?? { sources: [], targets: [] };
  /** @type {[number, number][]} */
  const arcs = sources.map((id, i) => [indices.get(id) ?? 0, indices.get(targets[i]) ?? 0]);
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
