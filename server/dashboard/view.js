// What is being looked at. It lives in the URL's fragment, so links and the Back button work.

/**
 * @typedef {object} View
 * @property {string} graph empty until one is chosen
 * @property {string} tab
 * @property {string} node empty until one is chosen
 * @property {string} to where a path ends
 * @property {number} depth
 * @property {string} direction
 * @property {string} method of finding related nodes
 * @property {string} side which of users and items to rank
 * @property {string} weight a column, for related nodes and paths
 * @property {string[]} where conditions on the arcs
 * @property {string} order of the list: a column, after a minus sign for descending
 * @property {string} strokes the column that colors the arcs: empty for the first, or BY_HOPS
 * @property {number} seed of the sample
 * @property {number} spread in percent
 */

/** No column has this name, as it holds an operator. */
export const BY_HOPS = "=hops";

/** @type {View} */
const DEFAULTS = {
  graph: "", tab: "neighborhood", node: "", to: "", depth: 2, direction: "out", method: "common",
  side: "any", weight: "", where: [], order: "", strokes: "", seed: 0, spread: 100,
};

/**
 * The changes that lead to another graph, where this one's ids and columns mean nothing.
 * @param {string} graph
 * @returns {Partial<View>}
 */
export function toGraph(graph) {
  return { graph, node: "", to: "", weight: "", where: [], order: "", strokes: "", seed: 0 };
}

/** @returns {View} */
export function currentView() {
  const given = new URLSearchParams(location.hash.slice(1));
  const text = (/** @type {string} */ name) => given.get(name) ?? "";
  const number = (
    /** @type {"depth" | "seed" | "spread"} */ name,
    /** @type {number} */ least,
    /** @type {number} */ most,
  ) => {
    const value = Number.parseInt(text(name), 10);
    return Number.isNaN(value) ? DEFAULTS[name] : Math.min(Math.max(value, least), most);
  };
  const choice = (
    /** @type {"tab" | "direction" | "method" | "side"} */ name,
    /** @type {string[]} */ others,
  ) => (others.includes(text(name)) ? text(name) : DEFAULTS[name]);
  return {
    graph: text("graph"),
    tab: choice("tab", ["overview", "related", "path"]),
    node: text("node"),
    to: text("to"),
    depth: number("depth", 1, 4),
    direction: choice("direction", ["in", "both"]),
    method: choice("method", ["pagerank"]),
    side: choice("side", ["same", "other"]),
    weight: text("weight"),
    where: [...new Set(given.getAll("where"))].filter(Boolean),
    order: text("order"),
    strokes: text("strokes"),
    seed: number("seed", 0, 1e9),
    spread: number("spread", 0, 100),
  };
}

/** @param {Partial<View>} changes */
export function linkTo(changes) {
  const fragment = new URLSearchParams();
  for (const [name, value] of Object.entries({ ...currentView(), ...changes })) {
    if (value === DEFAULTS[/** @type {keyof View} */ (name)]) continue;
    for (const item of [value].flat()) fragment.append(name, String(item));
  }
  return `#${fragment}`;
}

/**
 * Moves to another view, as a step in the history.
 * @param {Partial<View>} changes
 */
export function go(changes) {
  location.hash = linkTo(changes);
}

/**
 * Changes the URL alone, for what is on the screen already.
 * @param {Partial<View>} changes
 */
export function amend(changes) {
  history.replaceState(null, "", linkTo(changes));
}

/**
 * A link that is worked out again when it is used, since `amend` may change the view meanwhile.
 * @param {HTMLAnchorElement} anchor
 * @param {Partial<View>} changes
 */
export function linked(anchor, changes) {
  const update = () => anchor.setAttribute("href", linkTo(changes));
  for (const event of ["pointerenter", "focus", "click"]) anchor.addEventListener(event, update);
  update();
  return anchor;
}
