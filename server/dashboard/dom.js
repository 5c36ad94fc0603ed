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
   * @param {string} [whyFixed] disables the other buttons, and explains that
   */
  show(value, whyFixed = "") {
    this.row.title = whyFixed;
    for (const button of this.buttons) {
      button.setAttribute("aria-pressed", String(button.value === value));
      button.disabled = whyFixed !== "" && button.value !== value;
    }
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

/** @param {number} level */
export function levelColor(level) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--level-${level}`);
}
