// The daemon's public routes. Paths are relative, so the page also works under a proxy's prefix.
import { currentToken, replaceToken } from "./token.js";

/**
 * @typedef {object} Graph
 * @property {string} name
 * @property {string} version
 * @property {number} nodes
 * @property {number} arcs
 * @property {number} bytes
 * @property {Record<string, number>} sizes
 * @property {boolean} symmetric
 * @property {boolean} predecessors
 * @property {boolean} integerIds
 * @property {boolean} archive
 * @property {string} model
 * @property {ColumnInfo[]} columns
 *
 * @typedef {object} ColumnInfo
 * @property {string} name
 * @property {string} type
 * @property {string} least
 * @property {string} most
 * @property {number} missing
 * @property {number} labels
 * @property {number} bytes
 *
 * @typedef {object} Column
 * @property {string} type
 * @property {number} [scale]
 * @property {(number | string)[]} [numbers]
 * @property {(number | string)[]} [integers]
 * @property {string[]} [labels]
 * @property {number[]} [missing]
 *
 * @typedef {{graphs: Graph[], refused: {name: string, reason: string}[]}} Catalog
 * @typedef {{nodes: string[], degree: number, nextPageToken: string, columns?: Column[]}} NodeList
 * @typedef {{nodes: string[], total: number}} Matches
 * @typedef {{nodes: string[], cost?: number, truncatedBy: string}} Path
 * @typedef {{nodes: string[], degrees: number[]}} Top
 * @typedef {{degrees: number[], counts: number[]}} Degrees
 *
 * @typedef {object} Ranking
 * @property {string[]} nodes
 * @property {number[]} scores
 * @property {number} errorBound
 * @property {string} direction
 * @property {string} truncatedBy
 *
 * @typedef {object} Level
 * @property {number} count
 * @property {string[]} nodes
 * @property {number[]} degrees
 * @property {number[]} radii
 * @property {number[]} angles
 *
 * @typedef {object} Neighborhood
 * @property {Level[]} levels
 * @property {{sources: string[], targets: string[]}} [arcs]
 * @property {Column[]} [columns]
 * @property {string} truncatedBy
 *
 * @typedef {Record<string, string | number | boolean | number[] | string[]>} Query
 */

/**
 * Asks for a token for as long as the daemon wants another. Any other failure throws its message.
 * @param {string} path
 * @param {AbortSignal} [signal]
 * @param {object} [message] to post
 */
async function request(path, signal, message) {
  const post = message && { method: "POST", body: JSON.stringify(message) };
  for (;;) {
    const token = currentToken();
    const headers = new Headers(post && { "Content-Type": "application/json" });
    if (token) headers.set("Authorization", `Bearer ${token}`);
    const reply = await fetch(path, { ...post, headers, signal, cache: "no-cache" }).catch(() => {
      throw new Error("The daemon does not answer.");
    });
    if (reply.ok) return reply;
    if (reply.status !== 401) {
      const error = await reply.json().catch(() => ({}));
      throw new Error(error.message ?? `The daemon answered with status ${reply.status}.`);
    }
    await replaceToken(token);
  }
}

/**
 * @param {string} path
 * @param {AbortSignal} signal
 * @param {object} [message]
 */
async function ask(path, signal, message) {
  const reply = await (await request(path, signal, message)).json();
  signal.throwIfAborted();
  return reply;
}

/** @returns {Promise<Catalog>} */
export async function getCatalog() {
  const catalog = await (await request("v1/graphs")).json();
  for (const graph of catalog.graphs) graph.columns ??= [];
  return catalog;
}

export async function getMetrics() {
  return (await request("metrics")).text();
}

/**
 * @template Reply
 * @param {string} route
 * @returns {(graph: string, query: Query, signal: AbortSignal) => Promise<Reply>}
 */
function graphRoute(route) {
  return (graph, query, signal) => {
    const parameters = new URLSearchParams();
    for (const [name, value] of Object.entries(query)) {
      for (const item of [value].flat()) if (item !== "") parameters.append(name, String(item));
    }
    return ask(`v1/graphs/${encodeURIComponent(graph)}/${route}?${parameters}`, signal);
  };
}

/** @type {ReturnType<typeof graphRoute<Matches>>} */
export const getMatches = graphRoute("search");

/** @type {ReturnType<typeof graphRoute<Neighborhood>>} */
export const getNeighborhood = graphRoute("neighborhood");

/** @type {ReturnType<typeof graphRoute<Path>>} */
export const getPath = graphRoute("path");

/** @type {ReturnType<typeof graphRoute<Ranking>>} */
export const getRelated = graphRoute("related");

/** @type {ReturnType<typeof graphRoute<Top>>} */
export const getTop = graphRoute("top");

/** @type {ReturnType<typeof graphRoute<Degrees>>} */
export const getDegrees = graphRoute("degrees");

/** @type {Record<string, ReturnType<typeof graphRoute<NodeList>>>} */
export const getList = {
  successors: graphRoute("successors"),
  predecessors: graphRoute("predecessors"),
};

/**
 * Some nodes, and the arcs between them with all their values. So many ids would not fit in a URL.
 * @param {Graph} graph
 * @param {string[]} nodes
 * @param {string} direction of their degrees
 * @param {string[]} where
 * @param {AbortSignal} signal
 * @returns {Promise<Neighborhood>}
 */
export function getInduced(graph, nodes, direction, where, signal) {
  return ask("hyperfast.v1.GraphService/Neighborhood", signal, {
    graph: graph.name, nodes, where, depth: 0, induced: true, details: true,
    direction: `DIRECTION_${direction.toUpperCase()}`,
    values: graph.columns.map(({ name }) => name),
  });
}

/** Runs one task at a time: starting one abandons the last, whose reply must not be shown. */
export class Latest {
  #controller = new AbortController();

  cancel() {
    this.#controller.abort();
    this.#controller = new AbortController();
  }

  /**
   * @param {(signal: AbortSignal) => Promise<void>} task
   * @param {(message: string) => void} onError
   */
  async run(task, onError) {
    this.cancel();
    const { signal } = this.#controller;
    try {
      await task(signal);
    } catch (error) {
      if (!signal.aborted) onError(error instanceof Error ? error.message : String(error));
    }
  }
}

/**
 * Runs `task` now, and again `milliseconds` after each run, while the page is visible.
 * @param {number} milliseconds
 * @param {() => Promise<void>} task
 */
export async function poll(milliseconds, task) {
  for (let first = true; ; first = false) {
    if (first || !document.hidden) await task();
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
  }
}
