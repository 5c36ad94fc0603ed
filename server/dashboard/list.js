// The chosen node's list, a page at a time.
import { getList, Latest } from "./api.js";
import { Choices, find, make } from "./dom.js";
import { whole } from "./format.js";
import { linked } from "./view.js";

/** @import { Graph } from "./api.js" */

const PAGE = 50;

export const NO_PREDECESSORS = "This graph was compressed without --predecessors.";

export class List {
  #latest = new Latest();
  #sides = new Choices("side", (side) => this.#start(side));
  #previous = find("previous", HTMLButtonElement);
  #next = find("next", HTMLButtonElement);
  /** @type {{graph: Graph, node: string, key: string} | null} */
  #owner = null;
  #side = "successors";
  #tokens = [""]; // of each page so far: the daemon's tokens only lead forward
  #page = 0;
  #onPoint;

  /** @param {(id: string) => void} onPoint is given the id under the pointer, or "" */
  constructor(onPoint) {
    this.#onPoint = onPoint;
    this.#previous.onclick = () => this.#load(this.#page - 1);
    this.#next.onclick = () => this.#load(this.#page + 1);
  }

  /**
   * @param {Graph} graph
   * @param {string} node
   * @param {string} direction
   */
  show(graph, node, direction) {
    const key = JSON.stringify([graph.name, graph.version, node, direction]);
    if (key === this.#owner?.key) return; // another depth or sample keeps the page
    this.#owner = { graph, node, key };
    this.#sides.row.hidden = graph.symmetric;
    find("neighbors", HTMLElement).hidden = !graph.symmetric;
    this.#start(direction === "in" ? "predecessors" : "successors");
  }

  clear() {
    this.#owner = null;
    this.#latest.cancel();
    this.#fill([], "", false, false);
  }

  /** @param {string} side */
  #start(side) {
    this.#side = side;
    this.#tokens = [""];
    this.#sides.show(side, this.#owner?.graph.predecessors === false ? NO_PREDECESSORS : "");
    this.#fill([], "", false, false);
    this.#load(0);
  }

  /** @param {number} page */
  #load(page) {
    if (!this.#owner) return;
    const { graph, node } = this.#owner;
    const query = { node, limit: PAGE, page_token: this.#tokens[page] };
    this.#latest.run(
      async (signal) => {
        const getPage = getList[this.#side];
        const { nodes, degree, nextPageToken } = await getPage(graph.name, query, signal);
        this.#page = page;
        this.#tokens[page + 1] = nextPageToken;
        const span = `${whole(page * PAGE + 1)}–${whole(page * PAGE + nodes.length)}`;
        const range = degree ? `${span} of ${whole(degree)}` : "None";
        this.#fill(nodes, range, page > 0, nextPageToken !== "");
      },
      (message) => {
        if (this.#owner) this.#owner.key = ""; // so that the next `show` tries again
        this.#fill([], message, false, false);
      },
    );
  }

  /**
   * @param {string[]} ids
   * @param {string} range
   * @param {boolean} hasPrevious
   * @param {boolean} hasNext
   */
  #fill(ids, range, hasPrevious, hasNext) {
    const list = find("list", HTMLElement);
    list.replaceChildren(...ids.map((node) => {
      const anchor = linked(make("a", "name", node), { node, seed: 0 });
      anchor.title = node;
      anchor.onpointerenter = anchor.onfocus = () => this.#onPoint(node);
      anchor.onpointerleave = anchor.onblur = () => this.#onPoint("");
      return make("li", "", anchor);
    }));
    list.scrollTop = 0;
    find("range", HTMLElement).textContent = range;
    this.#previous.disabled = !hasPrevious;
    this.#next.disabled = !hasNext;
  }
}
