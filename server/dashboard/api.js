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
 *
 * @typedef {{graphs: Graph[], refused: {name: string, reason: string}[]}} Catalog
 * @typedef {{nodes: string[], degree: number, nextPageToken: string}} NodeList
 * @typedef {{nodes: string[], total: number}} Matches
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
 * @property {boolean} sampled
 * @property {string} truncatedBy
 *
 * @typedef {Record<string, string | number | boolean | number[]>} Query
 */

/**
 * Asks for a token for as long as the daemon wants another. Any other failure throws its message.
 * @param {string} path
 * @param {AbortSignal} [signal]
 */
async function request(path, signal) {
  for (;;) {
    const token = currentToken();
    /** @type {HeadersInit} */
    const headers = token ? { Authorization: `Bearer ${token}` } : {};
    const reply = await fetch(path, { headers, signal, cache: "no-cache" }).catch(() => {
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

/** @returns {Promise<Catalog>} */
export async function getCatalog() {
  return (await request("v1/graphs")).json();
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
  return async (graph, query, signal) => {
    const parameters = new URLSearchParams();
    for (const [name, value] of Object.entries(query)) {
      for (const item of [value].flat()) if (item !== "") parameters.append(name, String(item));
    }
    const path = `v1/graphs/${encodeURIComponent(graph)}/${route}?${parameters}`;
    const reply = await (await request(path, signal)).json();
    signal.throwIfAborted();
    return reply;
  };
}

/** @type {ReturnType<typeof graphRoute<Matches>>} */
export const getMatches = graphRoute("search");

/** @type {ReturnType<typeof graphRoute<Neighborhood>>} */
export const getNeighborhood = graphRoute("neighborhood");

/** @type {Record<string, ReturnType<typeof graphRoute<NodeList>>>} */
export const getList = {
  successors: graphRoute("successors"),
  predecessors: graphRoute("predecessors"),
};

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
