// Finding and making elements. Every string becomes a text node, so nothing is read as markup.

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** @param {(Node | string)[]} cells */
export function makeRow(...cells) {
  return make("tr", "", ...cells.map((cell) => make("td", "", cell)));
}

/**
 * Replaces the children, and keeps the keyboard's focus at its place among them.
 * @param {HTMLElement} parent
 * @param {Node[]} children
 */
export function refill(parent, children) {
  const controls = () => [...parent.querySelectorAll("a, button")];
  const place = controls().findIndex((control) => control === document.activeElement);
  parent.replaceChildren(...children);
  /** @type {HTMLElement | undefined} */ (controls()[place])?.focus({ preventScroll: true });
}

/**
 * @param {Element} target
 * @param {Record<string, string | number>} attributes
 */
export function assign(target, attributes) {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, String(value));
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {string[]} text
 */
export function makeShape(tag, attributes, ...text) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  assign(made, attributes);
  made.append(...text);
  return made;
}

/** A row of buttons of which one is pressed. */
export class Choices {
  /**
   * @param {string} id
   * @param {(value: string) => void} onChoose
   */
  constructor(id, onChoose) {
    this.row = find(id, HTMLElement);
    this.buttons = [...this.row.querySelectorAll("button")];
    for (const button of this.buttons) button.onclick = () => onChoose(button.value);
  }

  /**
   * @param {string} value
   * @param {string[]} [closed] the values that cannot be chosen
   * @param {string} [why]
   */
  show(value, closed = [], why = "") {
    this.row.title = closed.length ? why : "";
    for (const button of this.buttons) {
      button.setAttribute("aria-pressed", String(button.value === value));
      button.disabled = closed.includes(button.value);
    }
  }
}

/** A drop-down list, which is hidden while it has no options. */
export class Menu {
  #select;
  #options = "";

  /**
   * @param {string} id
   * @param {(value: string) => void} onChoose
   */
  constructor(id, onChoose) {
    this.#select = find(id, HTMLSelectElement);
    this.#select.onchange = () => onChoose(this.#select.value);
  }

  /**
   * @param {string} value
   * @param {string[][]} options each a value and its text
   */
  show(value, options) {
    if (JSON.stringify(options) !== this.#options) {
      this.#options = JSON.stringify(options);
      this.#select.replaceChildren(...options.map(([key, text]) => new Option(text, key)));
    }
    this.#select.value = value;
    this.#select.hidden = options.length === 0;
  }
}

/**
 * Clears a canvas, and sizes it so that it is drawn in CSS pixels at the screen's resolution.
 * @param {HTMLCanvasElement} canvas
 */
export function clearCanvas(canvas) {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

/** @param {string} name of a custom property in the style sheet */
export function color(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/**
 * The class, and the color, of the nodes so many hops away.
 * @param {number} level
 */
export function levelClass(level) {
  return level <= 4 ? `level-${level}` : "level-far";
}

/**
 * A path may be of any length, so its stops have one color.
 * @param {import("./scene.js").Scene} scene
 * @param {number} index
 */
export function nodeClass({ nodes, isPath }, index) {
  return levelClass(isPath ? Math.min(index, 1) : nodes[index].level);
}
