// A box that suggests ids by their prefix.
import { getMatches, Latest } from "./api.js";
import { assign, find, make } from "./dom.js";
import { whole } from "./format.js";
import { currentView } from "./view.js";

const SUGGESTIONS = 10;

export class Search {
  #latest = new Latest();
  /** @type {string[]} */
  #ids = [];
  #selected = 0;
  #suggested = Promise.resolve();
  #value = ""; // what the field shows while nobody is typing
  #field;
  #list;
  #onChoose;

  /**
   * @param {string} id of a form with a field and a list
   * @param {(id: string) => void} onChoose
   */
  constructor(id, onChoose) {
    const form = find(id, HTMLFormElement);
    this.#field = /** @type {HTMLInputElement} */ (form.querySelector("input"));
    this.#list = /** @type {HTMLElement} */ (form.querySelector("ul"));
    this.#onChoose = onChoose;
    this.#field.oninput = this.#field.onclick = () => this.#suggest();
    this.#field.onfocus = () => this.#field.select();
    this.#field.onblur = () => {
      this.#close();
      this.#field.value = this.#value || this.#field.value;
    };
    this.#field.onkeydown = (event) => this.#press(event);
    // Or the blur would come before the click.
    this.#list.onmousedown = (event) => event.preventDefault();
    form.onsubmit = async (event) => {
      event.preventDefault();
      if (this.#list.hidden) this.#suggest();
      await this.#suggested; // a quick Enter must not take a suggestion for the letters before
      if (this.#ids.length) this.#choose(this.#ids[this.#selected]);
    };
  }

  /** @param {string} value */
  setValue(value) {
    if (value !== this.#value) this.#field.value = this.#value = value;
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.key === "Escape") this.#close();
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    const count = this.#ids.length;
    if (count === 0) this.#suggest();
    else this.#select((this.#selected + (event.key === "ArrowDown" ? 1 : count - 1)) % count);
  }

  /** @param {HTMLElement[]} items */
  #showItems(items) {
    this.#list.replaceChildren(...items);
    this.#list.hidden = items.length === 0;
    this.#field.setAttribute("aria-expanded", String(items.length > 0));
  }

  #close() {
    this.#latest.cancel();
    this.#ids = [];
    this.#field.removeAttribute("aria-activedescendant");
    this.#showItems([]);
  }

  /** @param {string} id */
  #choose(id) {
    this.#field.value = this.#value;
    this.#close();
    this.#onChoose(id);
  }

  /** @param {number} index */
  #select(index) {
    const items = this.#list.children;
    this.#selected = index;
    this.#ids.forEach((_, i) => items[i].setAttribute("aria-selected", String(i === index)));
    if (this.#ids.length) this.#field.setAttribute("aria-activedescendant", items[index].id);
  }

  /** @param {import("./api.js").Matches} matches */
  #showMatches({ nodes, total }) {
    this.#ids = nodes;
    const items = nodes.map((id, i) => {
      const item = make("li", "name", id);
      assign(item, { id: `${this.#list.id}-${i}`, role: "option" });
      item.onclick = () => this.#choose(id);
      return item;
    });
    if (total === 0) items.push(make("li", "", "No id starts with that. Case matters."));
    if (total > nodes.length) items.push(make("li", "", `and ${whole(total - nodes.length)} more`));
    this.#showItems(items);
    this.#select(0);
  }

  #suggest() {
    const query = { prefix: this.#field.value, limit: SUGGESTIONS };
    this.#suggested = this.#latest.run(
      async (signal) => this.#showMatches(await getMatches(currentView().graph, query, signal)),
      (message) => {
        this.#ids = [];
        this.#showItems([make("li", "", message)]);
      },
    );
  }
}
