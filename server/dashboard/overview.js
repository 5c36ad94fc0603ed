// A graph as a whole: its counts, degrees, top nodes and columns.
import { getDegrees, getTop, Latest } from "./api.js";
import { showDistribution } from "./distribution.js";
import { find, make, makeRow, refill } from "./dom.js";
import { bytes, compact, counted, whole } from "./format.js";
import { degreeName } from "./scene.js";
import { linked } from "./view.js";

/** @import { ColumnInfo, Degrees, Graph, Top } from "./api.js" */

const TOP_NODES = 12;

const note = find("degrees-note", HTMLElement);
const latest = new Latest();

/** @param {Graph} graph */
function showCounts({ name, nodes, arcs, bytes: size }) {
  const figures = [
    ["nodes", whole(nodes)],
    ["arcs", whole(arcs)],
    ["on disk", bytes(size)],
    ["bits per arc", arcs ? ((8 * size) / arcs).toFixed(2) : "–"],
  ];
  find("graph-name", HTMLElement).textContent = name;
  find("counts", HTMLElement).replaceChildren(...figures.map(([title, figure]) =>
    make("div", "card", make("dt", "", title), make("dd", "", figure))));
}

/** @param {ColumnInfo[]} columns */
function showColumns(columns) {
  find("columns-card", HTMLElement).hidden = columns.length === 0;
  find("columns", HTMLElement).replaceChildren(...columns.map((column) => makeRow(
    make("span", "name", column.name),
    column.type === "label" ? counted(column.labels, "label") : column.type,
    make("span", "name", column.least),
    make("span", "name", column.most),
    whole(column.missing),
    bytes(column.bytes))));
}

/** @param {Top} top */
function showTop({ nodes, degrees }) {
  refill(find("top", HTMLElement), nodes.map((node, i) => {
    const anchor = make("a", "", make("span", "name", node), make("span", "", whole(degrees[i])));
    anchor.title = node;
    anchor.style.setProperty("--share", `${(100 * degrees[i]) / (degrees[0] || 1)}%`);
    return make("li", "", linked(anchor, { tab: "neighborhood", node, seed: 0 }));
  }));
}

/**
 * @param {Degrees} distribution
 * @param {string} noun
 */
function summarize({ degrees, counts }, noun) {
  if (degrees.length === 0) return "This graph has no nodes.";
  const nodes = counts.reduce((sum, count) => sum + count);
  const mean = degrees.reduce((sum, degree, i) => sum + degree * counts[i], 0) / nodes;
  let below = 0;
  const median = degrees.find((_, i) => (below += counts[i]) >= nodes / 2) ?? 0;
  const rest = degrees[0] ? "" : ` Not drawn: ${counted(counts[0], "node")} with no ${noun}.`;
  return `Median ${whole(median)}, mean ${compact(mean)}.${rest}`;
}

/** @param {string} message */
function showNoDegrees(message) {
  showDistribution({ degrees: [], counts: [] }, "neighbor");
  showTop({ nodes: [], degrees: [] });
  note.textContent = message;
}

export function stopOverview() {
  latest.cancel();
}

/**
 * @param {Graph} graph
 * @param {import("./view.js").View} view
 */
export function showOverview(graph, { direction }) {
  const noun = degreeName(graph, direction);
  document.title = `${graph.name} · HyperFast`;
  showCounts(graph);
  showColumns(graph.columns);
  find("top-title", HTMLElement).textContent = `Most ${noun}s`;
  showNoDegrees("Counting…"); // an older file is read whole for this, once
  latest.run(async (signal) => {
    const distribution = await getDegrees(graph.name, { direction }, signal);
    showTop(await getTop(graph.name, { direction, limit: TOP_NODES }, signal));
    showDistribution(distribution, noun);
    note.textContent = summarize(distribution, noun);
  }, showNoDegrees);
}
