// The graphs being served, with their sizes by part.
import { find, make, Menu } from "./dom.js";
import { bytes, compact, counted } from "./format.js";
import { go, linked, toGraph } from "./view.js";

/** @import { Catalog, Graph } from "./api.js" */

const PARTS = ["lists", "index", "rings", "transpose", "ids", "values", "model", "header"];

/** It stands in for the cards where those are far down the page. */
const picker = new Menu("picker", (graph) => go(toGraph(graph)));

/** @param {Graph} graph */
function storedParts(graph) {
  return PARTS.filter((part) => graph.sizes[part] > 0);
}

/** @param {Graph} graph */
function sizeBar(graph) {
  const pieces = storedParts(graph).map((part) => {
    const piece = make("span", `part-${part}`);
    piece.style.flex = String(graph.sizes[part]);
    piece.title = `${part}: ${bytes(graph.sizes[part])}`;
    return piece;
  });
  return make("div", "bar", ...pieces);
}

/** @param {Graph} graph */
function sizeTable(graph) {
  const row = (/** @type {(Node | string)[]} */ title, /** @type {number} */ size) => {
    const bitsPerArc = graph.arcs ? ((8 * size) / graph.arcs).toFixed(2) : "–";
    const cells = [title, [bytes(size)], [bitsPerArc]];
    return make("tr", "", ...cells.map((cell) => make("td", "", ...cell)));
  };
  const head = make("tr", "", ...["part", "size", "bits/arc"].map((text) => make("th", "", text)));
  const rows = storedParts(graph).map((part) =>
    row([make("span", `swatch square part-${part}`), part], graph.sizes[part]));
  return make("table", "parts", head, ...rows, row(["whole file"], graph.bytes));
}

/** @param {Graph} graph */
function traits(graph) {
  return [
    graph.symmetric ? "undirected" : "directed",
    graph.integerIds ? "integer ids" : "names",
    `${graph.model} ${graph.archive ? "archive" : "model"}`,
  ].join(" · ");
}

/**
 * @param {Graph} graph
 * @param {boolean} chosen
 */
function card(graph, chosen) {
  const title = make("div", "title", make("span", "name", graph.name), bytes(graph.bytes));
  const counts = make("p", "", `${compact(graph.nodes)} nodes · ${compact(graph.arcs)} arcs`);
  counts.title = `${counted(graph.nodes, "node")}, ${counted(graph.arcs, "arc")}`;
  const anchor = make("a", "", title, counts, sizeBar(graph));
  if (!chosen) return linked(anchor, toGraph(graph.name));
  anchor.setAttribute("aria-current", "true");
  anchor.append(sizeTable(graph), make("p", "", traits(graph)));
  return anchor;
}

/**
 * @param {Catalog} catalog
 * @param {string} chosen
 */
export function showGraphs(catalog, chosen) {
  picker.show(chosen, catalog.graphs.map(({ name }) => [name, name]));
  const cards = catalog.graphs.map((graph) => card(graph, graph.name === chosen));
  const refusals = catalog.refused.map(({ name, reason }) =>
    make("div", "refused", make("div", "name", name), make("p", "", reason)));
  const items = [...cards, ...refusals].map((item) => make("li", "", item));
  find("graphs", HTMLElement).replaceChildren(...items);
  const [list, current] = [find("catalog", HTMLElement), document.querySelector("[aria-current]")];
  if (!current) return;
  // Unlike scrollIntoView, this leaves the page itself where it is.
  const [outer, inner] = [list.getBoundingClientRect(), current.getBoundingClientRect()];
  list.scrollTop += Math.min(inner.top - outer.top, Math.max(inner.bottom - outer.bottom, 0));
}
