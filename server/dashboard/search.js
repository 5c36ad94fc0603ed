// The search box, which suggests ids by their prefix.
import { getMatches, Latest } from "./api.js";
import { assign, find, make } from "./dom.js";
import { whole } from "./format.js";
import { currentView, go } from "./view.js";

const SUGGESTIONS = 10;

const field = find("prefix", HTMLInputElement);
const list = find("matches", HTMLElement);
const latest = new Latest();

/** @type {string[]} */
let ids = [];
let selected = 0;
let suggested = Promise.resolve();

/** @param {HTMLElement[]} items */
function showItems(items) {
  list.replaceChildren(...items);
  list.hidden = items.length === 0;
  field.setAttribute("aria-expanded", String(!list.hidden));
}

function close() {
  latest.cancel();
  ids = [];
  field.removeAttribute("aria-activedescendant");
  showItems([]);
}

/** @param {string} node */
function choose(node) {
  field.value = "";
  close();
  go({ node, seed: 0 });
}

/** @param {number} index */
function select(index) {
  selected = index;
  ids.forEach((_, i) => list.children[i].setAttribute("aria-selected", String(i === index)));
  if (ids.length) field.setAttribute("aria-activedescendant", `match-${index}`);
}

/** @param {import("./api.js").Matches} matches */
function showMatches({ nodes, total }) {
  ids = nodes;
  const items = nodes.map((id, i) => {
    const item = make("li", "name", id);
    assign(item, { id: `match-${i}`, role: "option" });
    item.onclick = () => choose(id);
    return item;
  });
  if (total === 0) items.push(make("li", "", "No id starts with that. Case matters."));
  if (total > nodes.length) items.push(make("li", "", `and ${whole(total - nodes.length)} more`));
  showItems(items);
  select(0);
}

function suggest() {
  const query = { prefix: field.value, limit: SUGGESTIONS };
  suggested = latest.run(
    async (signal) => showMatches(await getMatches(currentView().graph, query, signal)),
    (message) => {
      ids = [];
      showItems([make("li", "", message)]);
    },
  );
}

export function enableSearch() {
  field.oninput = field.onclick = suggest;
  field.onblur = close;
  list.onmousedown = (event) => event.preventDefault(); // or the blur would come before the click
  field.onkeydown = (event) => {
    if (event.key === "Escape") close();
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    if (ids.length === 0) suggest();
    else select((selected + (event.key === "ArrowDown" ? 1 : ids.length - 1)) % ids.length);
  };
  find("search", HTMLFormElement).onsubmit = async (event) => {
    event.preventDefault();
    if (list.hidden) suggest();
    await suggested; // a quick Enter must not take a suggestion for the letters before
    if (ids.length) choose(ids[selected]);
  };
}
