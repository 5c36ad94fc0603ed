// The chosen node: its neighborhood, the controls over it, and its facts.
import { Latest } from "./api.js";
import { Disk } from "./disk.js";
import { Choices, find, make } from "./dom.js";
import { counted, whole } from "./format.js";
import { List, NO_PREDECESSORS } from "./list.js";
import { showOverview } from "./overview.js";
import { EMPTY_SCENE, findStart, getScene } from "./scene.js";
import { amend, currentView, go } from "./view.js";

/**
 * @import { Graph } from "./api.js"
 * @import { Scene } from "./scene.js"
 */

const stage = find("stage", HTMLElement);
const notice = find("notice", HTMLElement);
const slider = find("spread", HTMLInputElement);
const resample = find("resample", HTMLButtonElement);
const share = find("share", HTMLButtonElement);

const latest = new Latest();
const disk = new Disk((node) => {
  if (node === currentView().node) disk.setSpread(slider.valueAsNumber / 100); // undoes dragging
  else go({ node, seed: 0 });
});
const list = new List((id) => disk.pointAt(id));
const depths = new Choices("depth", (depth) => go({ depth: Number(depth) }));
const directions = new Choices("direction", (direction) => go({ direction }));

slider.oninput = () => disk.setSpread(slider.valueAsNumber / 100);
slider.onchange = () => amend({ spread: slider.valueAsNumber });
resample.onclick = () => go({ seed: currentView().seed + 1 });
share.onclick = async () => {
  try {
    await navigator.clipboard.writeText(location.href);
    share.textContent = "Copied";
    setTimeout(() => (share.textContent = "Copy link"), 1500);
  } catch {
    prompt("Copy this link", location.href); // plain HTTP has no clipboard, except on localhost
  }
};

/** @param {Scene} scene */
function summarize({ nodes, arcs, directed, sampled, truncatedBy }) {
  if (nodes.length === 0) return "";
  const counts = [counted(nodes.length, "node"), counted(arcs.length, directed ? "arc" : "edge")];
  const cut = truncatedBy && `, cut by the daemon's budget of ${truncatedBy}`;
  return `${sampled ? "A sample of " : ""}${counts.join(", ")}${cut}`;
}

/** @param {Scene} scene */
function showLegend({ nodes }) {
  /** @type {number[]} */
  const counts = [];
  for (const { level } of nodes) counts[level] = (counts[level] ?? 0) + 1;
  const items = counts.map((count, level) => make("li", "",
    make("span", `swatch level-${level}`), `${whole(count)} at ${counted(level, "hop")}`));
  find("legend", HTMLElement).replaceChildren(...items.slice(1));
}

/** @param {Scene} scene */
function showFacts({ nodes: [centre], degreeName }) {
  const facts = !centre ? [] : [
    [`${degreeName}s`, whole(centre.degree)],
    ["radius", centre.radius.toFixed(2)],
    ["angle", `${((180 * centre.angle) / Math.PI).toFixed(4)}°`],
  ];
  find("node-name", HTMLElement).textContent = centre?.id ?? "";
  find("node-facts", HTMLElement).replaceChildren(
    ...facts.flatMap(([name, value]) => [make("dt", "", name), make("dd", "", value)]));
}

/**
 * @param {Scene} scene
 * @param {number} graphNodes
 */
function showScene(scene, graphNodes) {
  disk.show(scene, slider.valueAsNumber / 100);
  showOverview(scene, graphNodes);
  showLegend(scene);
  showFacts(scene);
  find("summary", HTMLElement).textContent = summarize(scene);
  resample.hidden = !scene.sampled;
  notice.hidden = true;
  stage.setAttribute("aria-busy", "false");
}

/**
 * Puts a sentence in place of the neighborhood.
 * @param {string} message
 */
export function showNotice(message) {
  latest.cancel();
  list.clear();
  showScene(EMPTY_SCENE, 0);
  notice.textContent = message;
  notice.hidden = false;
}

/** @param {Graph} graph */
function whyOneDirection(graph) {
  if (graph.symmetric) return "This graph is undirected.";
  return graph.predecessors ? "" : NO_PREDECESSORS;
}

/**
 * Shows the current view of this graph.
 * @param {Graph} graph
 */
export function explore(graph) {
  const view = currentView();
  if (whyOneDirection(graph)) view.direction = "out";
  depths.show(String(view.depth));
  directions.show(graph.symmetric ? "both" : view.direction, whyOneDirection(graph));
  slider.valueAsNumber = view.spread;
  if (graph.nodes === 0) return showNotice("This graph has no nodes.");
  stage.setAttribute("aria-busy", "true");
  latest.run(async (signal) => {
    view.node ||= await findStart(graph, signal);
    amend({ node: view.node });
    document.title = `${view.node} · ${graph.name} · HyperFast`;
    list.show(graph, view.node, view.direction);
    showScene(await getScene(graph, view, signal), graph.nodes);
  }, showNotice);
}
