// Keeps the page in step with the URL and with the graphs that the daemon serves.
import { getCatalog, poll } from "./api.js";
import { showControls, viewOf } from "./controls.js";
import { explore, showNotice, stopExploring } from "./explorer.js";
import { showGraphs } from "./graphs.js";
import { showOverview, stopOverview } from "./overview.js";
import { watchTraffic } from "./traffic.js";
import { amend, currentView } from "./view.js";

const CATALOG_PERIOD_MS = 3000;

/** @type {import("./api.js").Catalog | null} */
let catalog = null;
let answering = false;

function chosenGraph() {
  return catalog?.graphs.find(({ name }) => name === currentView().graph);
}

function showView() {
  if (!catalog) return;
  if (!currentView().graph && catalog.graphs.length) amend({ graph: catalog.graphs[0].name });
  const [{ graph: name }, graph] = [currentView(), chosenGraph()];
  showGraphs(catalog, name);
  const view = graph ? viewOf(graph) : currentView();
  showControls(graph, view);
  stopOverview();
  if (!graph) {
    showNotice(name ? `No graph named “${name}” is being served.`
      : "No graph yet. Give hyperfastd a .hfg file, or use hyperfastctl load.");
  } else if (view.tab === "overview") {
    stopExploring();
    showOverview(graph, view);
  } else {
    explore(graph, view);
  }
}

async function refreshCatalog() {
  // After an outage the view is loaded again, as it may have failed meanwhile.
  const [before, version] = answering ? [catalog, chosenGraph()?.version] : [];
  try {
    catalog = await getCatalog();
    answering = true;
  } catch (error) {
    if (!catalog) showNotice(/** @type {Error} */ (error).message);
    answering = false;
    return;
  }
  if (JSON.stringify(catalog) === JSON.stringify(before)) return;
  if (version && chosenGraph()?.version === version) showGraphs(catalog, currentView().graph);
  else showView();
}

addEventListener("hashchange", showView);
watchTraffic();
poll(CATALOG_PERIOD_MS, refreshCatalog);
