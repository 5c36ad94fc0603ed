// The tabs that draw the chosen node among others: its neighborhood, its related nodes and a path.
import { Latest } from "./api.js";
import { Disk } from "./disk.js";
import { find, make } from "./dom.js";
import { whole } from "./format.js";
import { showInset } from "./inset.js";
import { showHops, showStrokes } from "./legend.js";
import { List } from "./list.js";
import { answerNeighborhood } from "./neighborhood.js";
import { answerPath } from "./path.js";
import { answerRelated } from "./related.js";
import { EMPTY_SCENE, findStart } from "./scene.js";
import { classify } from "./strokes.js";
import { Table } from "./table.js";
import { amend, BY_HOPS, currentView, go } from "./view.js";

/**
 * @import { Graph } from "./api.js"
 * @import { Answer, Scene } from "./scene.js"
 * @import { View } from "./view.js"
 */

/** @type {Record<string, typeof answerPath>} */
const TABS = { neighborhood: answerNeighborhood, related: answerRelated, path: answerPath };

const stage = find("stage", HTMLElement);
const notice = find("notice", HTMLElement);
const slider = find("spread", HTMLInputElement);
const resample = find("resample", HTMLButtonElement);

const latest = new Latest();
const disk = new Disk((node) => {
  if (node === currentView().node) disk.setSpread(slider.valueAsNumber / 100); // undoes dragging
  else go({ node, seed: 0 });
});
const table = new Table((id) => disk.pointAt(id));
const list = new List(table);

/** @type {{question: string, answer: Answer} | null} */
let shown = null;

slider.oninput = () => disk.setSpread(slider.valueAsNumber / 100);
slider.onchange = () => amend({ spread: slider.valueAsNumber });
resample.onclick = () => go({ seed: currentView().seed + 1 });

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
 * @param {string} name of a column, as the view has it
 */
function strokesOf({ arcs, columns, valuesOf }, name) {
  const index = Math.max(columns.findIndex((column) => column.name === name), 0);
  const column = name === BY_HOPS ? undefined : columns.at(index);
  const cells = arcs.map((arc) => valuesOf(...arc)?.[index] ?? null);
  return { column, strokes: column ? classify(column.type, cells) : [] };
}

/**
 * @param {Answer} answer
 * @param {number} graphNodes
 */
function showAnswer(answer, graphNodes) {
  const { scene } = answer;
  const { column, strokes } = strokesOf(scene, currentView().strokes);
  showHops(answer);
  showStrokes(scene.columns, column?.name, strokes);
  find("summary", HTMLElement).textContent = answer.summary;
  resample.hidden = !answer.totals;
  disk.show(scene, strokes, slider.valueAsNumber / 100);
  showInset(scene, graphNodes);
  showFacts(scene);
  if (answer.sheet) table.showSheet(answer.sheet);
  notice.hidden = true;
  stage.setAttribute("aria-busy", "false");
}

export function stopExploring() {
  latest.cancel();
  list.stop();
  table.setTitle("");
  table.clear();
  shown = null;
  showAnswer({ scene: EMPTY_SCENE, summary: "" }, 0);
}

/**
 * Puts a sentence in place of the picture.
 * @param {string} message
 */
export function showNotice(message) {
  stopExploring();
  notice.textContent = message;
  notice.hidden = false;
}

/**
 * @param {Graph} graph
 * @param {View} view
 */
export function explore(graph, view) {
  slider.valueAsNumber = view.spread;
  if (graph.nodes === 0) return showNotice("This graph has no nodes.");
  stage.setAttribute("aria-busy", "true");
  latest.run(async (signal) => {
    view.node ||= await findStart(graph, signal);
    amend({ node: view.node });
    document.title = `${view.node} · ${graph.name} · HyperFast`;
    if (view.tab === "neighborhood") list.show(graph, view);
    else list.stop();
    // Another order or other strokes show the same answer.
    const question = graph.version + JSON.stringify({ ...view, order: "", strokes: "", spread: 0 });
    if (shown?.question !== question) {
      shown = { question, answer: await TABS[view.tab](graph, view, signal) };
    }
    showAnswer(shown.answer, graph.nodes);
  }, showNotice);
}
