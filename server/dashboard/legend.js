// What the colors of the dots and of the strokes stand for.
import { find, levelClass, make, Menu } from "./dom.js";
import { counted, whole } from "./format.js";
import { BY_HOPS, go } from "./view.js";

/**
 * @import { Answer } from "./scene.js"
 * @import { Stroke } from "./strokes.js"
 */

const menu = new Menu("strokes", (strokes) => go({ strokes }));

/** @param {Answer} answer */
export function showHops({ scene: { nodes, isPath }, totals }) {
  /** @type {number[]} */
  const counts = [];
  for (const { level } of isPath ? [] : nodes) {
    if (level > 0 && level < Infinity) counts[level] = (counts[level] ?? 0) + 1;
  }
  const items = counts.flatMap((count, level) => {
    const total = totals?.[level] ?? count;
    const share = total > count ? `${whole(count)} of ${whole(total)}` : whole(count);
    const swatch = make("span", `swatch ${levelClass(level)}`);
    return make("li", "", swatch, `${share} at ${counted(level, "hop")}`);
  });
  find("legend", HTMLElement).replaceChildren(...items);
}

/**
 * @param {{name: string}[]} columns
 * @param {string | undefined} chosen
 * @param {Stroke[]} strokes
 */
export function showStrokes(columns, chosen, strokes) {
  const options = columns.map(({ name }) => [name, `Strokes: ${name}`]);
  menu.show(chosen ?? BY_HOPS, [...options, [BY_HOPS, "Strokes by hops"]]);
  find("stroke-key", HTMLElement).hidden = columns.length === 0;
  const items = strokes.map(({ name, color, width, dashed, arcs }) => {
    const line = make("span", "stroke");
    line.style.borderTop = `${Math.round(1.6 * width)}px ${dashed ? "dashed" : "solid"}`;
    line.style.color = `var(--${color})`;
    const item = make("li", "", line, make("span", dashed ? "missing" : "name", name));
    item.title = `${name}: ${whole(arcs.length)} drawn`;
    return item;
  });
  find("stroke-legend", HTMLElement).replaceChildren(...items);
}
