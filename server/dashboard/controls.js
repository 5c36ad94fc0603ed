// The controls above the picture. Each one only changes the view.
import { Choices, find, make, Menu, refill } from "./dom.js";
import { Search } from "./search.js";
import { currentView, go } from "./view.js";

/**
 * @import { ColumnInfo, Graph } from "./api.js"
 * @import { View } from "./view.js"
 */

export const NO_PREDECESSORS = "This graph was compressed without --predecessors.";
const NUMBERS = ["integer", "decimal", "float"];

const tabs = new Choices("tabs", (tab) => go({ tab }));
const depths = new Choices("depth", (depth) => go({ depth: Number(depth) }));
const directions = new Choices("direction", (direction) => go({ direction }));
const methods = new Choices("method", (method) => go({ method }));
const sides = new Menu("ranked-side", (side) => go({ side }));
const weights = new Menu("weight", (weight) => go({ weight }));
const target = new Search("target", (to) => go({ to }));
new Search("search", (node) => {
  const { tab } = currentView();
  go({ node, seed: 0, tab: tab === "overview" ? "neighborhood" : tab });
});

const filter = find("filter", HTMLFormElement);
const condition = find("condition", HTMLInputElement);
const share = find("share", HTMLButtonElement);
const swap = find("swap", HTMLButtonElement);

filter.addEventListener("submit", (event) => {
  event.preventDefault();
  const typed = condition.value.trim().replace(/\s*([!<>]?=|[<>])\s*/, "$1");
  condition.value = "";
  if (typed) go({ where: [...new Set([...currentView().where, typed])] });
});
swap.onclick = () => go({ node: currentView().to, to: currentView().node });
share.onclick = async () => {
  try {
    await navigator.clipboard.writeText(location.href);
    share.textContent = "Copied";
    setTimeout(() => (share.textContent = "Copy link"), 1500);
  } catch {
    prompt("Copy this link", location.href); // plain HTTP has no clipboard, except on localhost
  }
};

/**
 * The directions that this graph does not offer. Degrees are counted without predecessors too.
 * @param {Graph} graph
 * @param {string} tab
 */
function closedDirections(graph, tab) {
  if (graph.symmetric) return ["in", "both"];
  if (graph.predecessors) return [];
  return tab === "overview" ? ["both"] : ["in", "both"];
}

/**
 * The current view, less what this graph cannot do.
 * @param {Graph} graph
 */
export function viewOf(graph) {
  const view = currentView();
  const has = (/** @type {string} */ name) => graph.columns.some((column) => column.name === name);
  if (closedDirections(graph, view.tab).includes(view.direction)) view.direction = "out";
  if (!has(view.weight)) view.weight = "";
  if (!has(view.order) && !has(view.order.replace(/^-/, ""))) view.order = "";
  if (view.method === "common") view.side = "any"; // two arcs always lead back to the same side
  return view;
}

/** @param {ColumnInfo} column */
function example({ name, type, most }) {
  return `${name}${type === "label" ? "=" : "<"}${type === "time" ? most.slice(0, 10) : most}`;
}

/**
 * @param {ColumnInfo[]} columns
 * @param {string[]} where
 */
function showFilter(columns, where) {
  filter.hidden = columns.length === 0;
  if (columns.length) condition.placeholder = `Filter, as in ${example(columns[0])}`;
  refill(find("conditions", HTMLElement), where.map((text) => {
    const button = make("button", "", make("span", "name", text));
    button.title = `Remove ${text}`;
    button.setAttribute("aria-label", button.title);
    button.onclick = () => {
      condition.focus({ preventScroll: true });
      go({ where: where.filter((other) => other !== text) });
    };
    return make("li", "", button);
  }));
}

/**
 * @param {Graph | undefined} graph
 * @param {View} view
 */
export function showControls(graph, view) {
  document.body.dataset.tab = graph ? view.tab : "neighborhood";
  tabs.show(view.tab);
  depths.show(String(view.depth));
  methods.show(view.method);
  if (graph?.symmetric) directions.show("both", ["out", "in"], "This graph is undirected.");
  else directions.show(view.direction, graph && closedDirections(graph, view.tab), NO_PREDECESSORS);
  const kinds = [["any", "Any side"], ["same", "Same side"], ["other", "Other side"]];
  sides.show(view.side, view.method === "pagerank" ? kinds : []);
  const numbers = (graph?.columns ?? []).filter(({ type }) => NUMBERS.includes(type));
  const options = numbers.map(({ name }) => [name, `Weight: ${name}`]);
  weights.show(view.weight, options.length ? [["", "No weight"], ...options] : []);
  target.setValue(view.to);
  swap.disabled = !view.to;
  showFilter(graph?.columns ?? [], view.where);
}
