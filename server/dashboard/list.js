// The chosen node's list, which the daemon filters, sorts and pages.
import { getList, Latest } from "./api.js";
import { NO_PREDECESSORS } from "./controls.js";
import { Choices } from "./dom.js";
import { PAGE_ROWS } from "./table.js";
import { rowsOf } from "./values.js";

/**
 * @import { Graph } from "./api.js"
 * @import { Table } from "./table.js"
 * @import { View } from "./view.js"
 */

export class List {
  #latest = new Latest();
  #sides = new Choices("side", (side) => this.#start(side));
  /** @type {{graph: Graph, view: View, subject: string, key: string} | null} */
  #owner = null;
  #side = "successors";
  #tokens = [""]; // of each page so far: the daemon's tokens only lead forward
  #table;

  /** @param {Table} table */
  constructor(table) {
    this.#table = table;
  }

  /**
   * @param {Graph} graph
   * @param {View} view
   */
  show(graph, view) {
    const subject = JSON.stringify([graph.name, graph.version, view.node, view.direction]);
    const key = JSON.stringify([subject, view.order, view.where]);
    if (key === this.#owner?.key) return; // another depth or sample keeps the page
    const same = subject === this.#owner?.subject; // another order or filter keeps the side
    this.#owner = { graph, view, subject, key };
    this.#sides.row.hidden = graph.symmetric;
    this.#table.setTitle(graph.symmetric ? "Neighbors" : "");
    if (!same) this.#table.clear();
    this.#start(same ? this.#side : view.direction === "in" ? "predecessors" : "successors");
  }

  /** Leaves the table to others. */
  stop() {
    this.#owner = null;
    this.#latest.cancel();
    this.#sides.row.hidden = true;
  }

  /** @param {string} side */
  #start(side) {
    this.#side = side;
    this.#tokens = [""];
    const closed = this.#owner?.graph.predecessors ? [] : ["predecessors"];
    this.#sides.show(side, closed, NO_PREDECESSORS);
    this.#load(0);
  }

  /** @param {number} number */
  #load(number) {
    if (!this.#owner) return;
    const { graph: { name, columns }, view: { node, order, where } } = this.#owner;
    const value = columns.map((column) => column.name);
    const query = { node, value, order, where, limit: PAGE_ROWS, page_token: this.#tokens[number] };
    this.#latest.run(
      async (signal) => {
        const page = await getList[this.#side](name, query, signal);
        this.#tokens[number + 1] = page.nextPageToken;
        const rows = rowsOf(page.columns, page.nodes.length)
          .map((cells, i) => ({ id: page.nodes[i], cells }));
        const turn = (/** @type {number} */ other) => this.#load(other);
        this.#table.show({ columns, rows, number, total: page.degree, turn, order });
      },
      (message) => {
        if (this.#owner) this.#owner.key = ""; // so that the next `show` tries again
        this.#table.clear(message);
      },
    );
  }
}
