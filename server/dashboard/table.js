// The table of nodes in the right column, a page at a time.
import { find, make, refill } from "./dom.js";
import { whole } from "./format.js";
import { MISSING } from "./values.js";
import { go, linked } from "./view.js";

/**
 * @import { Cell } from "./values.js"
 * @typedef {{name: string, type: string}} Heading
 * @typedef {{id: string, cells: Cell[]}} Row
 *
 * @typedef {object} Page
 * @property {Heading[]} columns
 * @property {Row[]} rows
 * @property {number} number from 0
 * @property {number} total rows on all pages
 * @property {(number: number) => void} turn shows another page
 * @property {string} [order] if the rows can be sorted
 *
 * @typedef {{title: string, note: string, columns: Heading[], rows: Row[]}} Sheet a whole table
 */

export const PAGE_ROWS = 50;

/**
 * A column sorts from the highest, then from the lowest, and then not at all.
 * @param {Heading} column
 * @param {string} [order]
 */
function heading({ name, type }, order) {
  const cell = make("th", type, name);
  if (order === undefined) return cell;
  const state = [`-${name}`, name].indexOf(order);
  const button = make("button", "", name);
  button.title = `Sort by ${name}`;
  button.onclick = () => go({ order: [`-${name}`, name, ""][state + 1] });
  if (state >= 0) cell.setAttribute("aria-sort", state ? "ascending" : "descending");
  cell.replaceChildren(button);
  return cell;
}

/**
 * @param {Heading} column
 * @param {Cell | undefined} value
 */
function valueCell({ type }, value) {
  if (value === null) return make("td", `${type} missing`, MISSING);
  const cell = make("td", `${type} name`, value?.brief ?? "");
  cell.title = value?.text ?? "";
  return cell;
}

export class Table {
  #previous = find("previous", HTMLButtonElement);
  #next = find("next", HTMLButtonElement);
  #onPoint;

  /** @param {(id: string) => void} onPoint is given the id under the pointer, or "" */
  constructor(onPoint) {
    this.#onPoint = onPoint;
  }

  /**
   * @param {string} title
   * @param {string} [note]
   */
  setTitle(title, note = "") {
    find("list-title", HTMLElement).textContent = title;
    find("list-note", HTMLElement).textContent = note;
  }

  /** @param {string} [message] */
  clear(message = "") {
    this.show({ columns: [], rows: [], number: 0, total: 0, turn() {} });
    find("range", HTMLElement).textContent = message;
  }

  /** @param {Page} page */
  show({ columns, rows, number, total, turn, order }) {
    const headings = columns.map((column) => heading(column, order));
    const head = make("tr", "", make("th", "", "node"), ...headings);
    refill(find("list-head", HTMLElement), columns.length && total ? [head] : []);
    refill(find("list", HTMLElement), rows.map((row) => this.#row(columns, row)));
    find("rows", HTMLElement).scrollTop = 0;
    const [first, end] = [number * PAGE_ROWS, number * PAGE_ROWS + rows.length];
    find("range", HTMLElement).textContent =
      total ? `${whole(first + 1)}–${whole(end)} of ${whole(total)}` : "None";
    this.#previous.disabled = number === 0;
    this.#next.disabled = end >= total;
    this.#previous.onclick = () => turn(number - 1);
    this.#next.onclick = () => turn(number + 1);
  }

  /** @param {Sheet} sheet */
  showSheet(sheet, number = 0) {
    const rows = sheet.rows.slice(number * PAGE_ROWS, (number + 1) * PAGE_ROWS);
    const turn = (/** @type {number} */ other) => this.showSheet(sheet, other);
    this.setTitle(sheet.title, sheet.note);
    this.show({ columns: sheet.columns, rows, number, total: sheet.rows.length, turn });
  }

  /**
   * @param {Heading[]} columns
   * @param {Row} row
   */
  #row(columns, { id, cells }) {
    const anchor = linked(make("a", "name", id), { node: id, seed: 0 });
    anchor.title = id;
    const row = make("tr", "", make("td", "", anchor),
      ...columns.map((column, i) => valueCell(column, cells[i])));
    row.onpointerenter = anchor.onfocus = () => this.#onPoint(id);
    row.onpointerleave = anchor.onblur = () => this.#onPoint("");
    return row;
  }
}
