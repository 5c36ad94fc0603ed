// The nodes that are related to the chosen one, each with a way that leads to it.
import { getRelated } from "./api.js";
import { counted, cutBy, roundedUp, score } from "./format.js";
import { getScene, getWays } from "./scene.js";

/**
 * @import { Graph, Ranking } from "./api.js"
 * @import { View } from "./view.js"
 */

const RANKED = 20;

/** @param {View} view */
function scoreName({ method, weight }) {
  if (method === "pagerank") return "PageRank";
  return weight ? "score" : "paths";
}

/**
 * @param {View} view
 * @param {Ranking} ranking
 */
function explain({ method, weight }, ranking) {
  if (method === "pagerank") {
    const bound = roundedUp(ranking.errorBound);
    return `By personalised PageRank. Error bound: the scores lack at most ${bound} in all.`;
  }
  if (ranking.nodes.length === 0) {
    return "No path of two arcs leads to a new node. Try another direction, or PageRank.";
  }
  return `By paths of two arcs${weight && `, each counted as the product of its ${weight}`}.`;
}

/**
 * @param {Graph} graph
 * @param {View} view
 * @param {AbortSignal} signal
 * @returns {Promise<import("./scene.js").Answer>}
 */
export async function answerRelated(graph, view, signal) {
  const { node, method, side, weight, where } = view;
  const query = { node, method, side, weight, where, direction: view.direction, limit: RANKED };
  const ranking = await getRelated(graph.name, query, signal);
  const direction = ranking.direction.replace("DIRECTION_", "").toLowerCase();
  const ways = await getWays(graph, { node, direction, where }, ranking.nodes, signal);
  const ids = [node, ...ranking.nodes, ...ways.flat()];
  const scene = await getScene(graph, { direction, where }, ids, signal);
  const [name, scores] = [scoreName(view), ranking.scores.map(score)];
  scores.forEach((text, i) =>
    Object.assign(scene.nodes[i + 1], { marked: true, note: `rank ${i + 1} · ${name} ${text}` }));
  const turned = direction === view.direction ? "" : ", along arcs in both directions";
  return {
    scene,
    summary: counted(scores.length, "related node") + turned + cutBy(ranking.truncatedBy),
    sheet: {
      title: "Related",
      note: explain(view, ranking),
      columns: [{ name, type: "float" }],
      rows: scores.map((text, i) =>
        ({ id: ranking.nodes[i], cells: [{ text, brief: text, key: i }] })),
    },
  };
}
