// The nodes within a few hops of the chosen one, or a sample of them.
import { getNeighborhood } from "./api.js";
import { counted, cutBy } from "./format.js";
import { overlooked, poolSamples, thin } from "./sample.js";
import { arcsOf, getScene, getWays, stepsOf } from "./scene.js";

/**
 * @import { Graph, Neighborhood } from "./api.js"
 * @import { View } from "./view.js"
 */

/** A neighborhood of at most so many nodes is not sampled. */
const WHOLE_NODES = 320;

/** So many nodes are fetched with their true distances, which a sample cannot give. */
const SURVEYED_NODES = 20000;

/**
 * @param {Graph} graph
 * @param {View} view
 * @param {Neighborhood} survey
 * @param {number[]} totals
 * @param {AbortSignal} signal
 */
async function getSample(graph, view, survey, totals, signal) {
  const { node, direction, depth, where, seed } = view;
  const sample = poolSamples(totals, depth);
  const query = { node, direction, depth, where, seed, sample, arcs: true };
  const reply = await getNeighborhood(graph.name, query, signal);
  const [levels, known] = [reply, survey].map(({ levels }) => levels.map(({ nodes }) => nodes));
  const pool = { levels, steps: stepsOf(arcsOf(reply), direction) };
  const targets = overlooked(pool, known.slice(0, totals.length), seed);
  for (const way of await getWays(graph, view, targets, signal)) {
    pool.steps.push(...way.slice(1).map((to, i) => [way[i], to]));
  }
  return thin(pool, known, seed).flat();
}

/**
 * @param {Graph} graph
 * @param {View} view
 * @param {AbortSignal} signal
 * @returns {Promise<import("./scene.js").Answer>}
 */
export async function answerNeighborhood(graph, view, signal) {
  const { node, direction, depth, where } = view;
  const query = { node, direction, depth, where, max_nodes: SURVEYED_NODES };
  const survey = await getNeighborhood(graph.name, query, signal);
  const all = survey.levels.flatMap(({ nodes }) => nodes);
  const sampled = all.length > WHOLE_NODES || survey.truncatedBy !== "";
  const totals = survey.levels.slice(0, survey.truncatedBy ? -1 : undefined).map((l) => l.count);
  const ids = sampled ? await getSample(graph, view, survey, totals, signal) : all;
  const scene = await getScene(graph, view, ids, signal);
  const arcs = counted(scene.arcs.length, scene.directed ? "arc" : "edge");
  // A large survey is meant to be cut. A small one that is cut has met the daemon's own limits.
  const cut = scene.truncatedBy || (all.length <= WHOLE_NODES ? survey.truncatedBy : "");
  return {
    scene,
    summary: `${sampled ? "A sample of " : ""}${counted(ids.length, "node")}, ${arcs}${cutBy(cut)}`,
    totals: sampled ? totals : undefined,
  };
}
