// What is being looked at. It lives in the URL's fragment, so links and the Back button work.

/**
 * @typedef {object} View
 * @property {string} graph empty until one is chosen
 * @property {string} node likewise
 * @property {number} depth
 * @property {string} direction
 * @property {number} seed of the sample
 * @property {number} spread in percent
 */

/** @type {View} */
const DEFAULTS = { graph: "", node: "", depth: 2, direction: "out", seed: 0, spread: 100 };

/** @returns {View} */
export function currentView() {
  const given = new URLSearchParams(location.hash.slice(1));
  const number = (
    /** @type {"depth" | "seed" | "spread"} */ name,
    /** @type {number} */ least,
    /** @type {number} */ most,
  ) => {
    const value = Number.parseInt(given.get(name) ?? "", 10);
    return Number.isNaN(value) ? DEFAULTS[name] : Math.min(Math.max(value, least), most);
  };
  const direction = given.get("direction") ?? "";
  return {
    graph: given.get("graph") ?? "",
    node: given.get("node") ?? "",
    depth: number("depth", 1, 4),
    direction: ["in", "both"].includes(direction) ? direction : DEFAULTS.direction,
    seed: number("seed", 0, 1e9),
    spread: number("spread", 0, 100),
  };
}

/** @param {Partial<View>} changes */
export function linkTo(changes) {
  const fragment = new URLSearchParams();
  for (const [name, value] of Object.entries({ ...currentView(), ...changes })) {
    if (value !== DEFAULTS[/** @type {keyof View} */ (name)]) fragment.set(name, String(value));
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
