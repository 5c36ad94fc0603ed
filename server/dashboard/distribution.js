// The degree distribution, on logarithmic axes.
import { find, makeShape } from "./dom.js";
import { compact, counted } from "./format.js";

const [LEFT, RIGHT, TOP, BOTTOM] = [44, 16, 26, 42]; // pixels around the plot

const chart = find("distribution", SVGElement);

/** @type {{points: number[][], noun: string}} each point is a degree and its count */
let shown = { points: [], noun: "" };

/**
 * From 1 to a little past `most`, with a tick at each power of ten.
 * @param {number} most
 * @param {number} start in pixels
 * @param {number} end
 */
function axis(most, start, end) {
  const decades = Math.max(Math.log10(most), 1);
  const place = (/** @type {number} */ value) =>
    start + (end - start) * (0.025 + (0.95 * Math.log10(value)) / decades);
  return { place, ticks: Array.from({ length: Math.floor(decades) + 1 }, (_, i) => 10 ** i) };
}

function draw() {
  const { points, noun } = shown;
  const [right, bottom] = [chart.clientWidth - RIGHT, chart.clientHeight - BOTTOM];
  const most = (/** @type {number} */ i) => points.reduce((a, point) => Math.max(a, point[i]), 1);
  const [across, up] = [axis(most(0), LEFT, right), axis(most(1), bottom, TOP)];
  chart.replaceChildren(
    ...across.ticks.flatMap((tick) => [
      makeShape("path", { d: `M${across.place(tick)} ${TOP}V${bottom}` }),
      makeShape("text", { x: across.place(tick), y: bottom + 12 }, compact(tick)),
    ]),
    ...up.ticks.flatMap((tick) => [
      makeShape("path", { d: `M${LEFT} ${up.place(tick)}H${right}` }),
      makeShape("text", { class: "up", x: LEFT - 6, y: up.place(tick) }, compact(tick)),
    ]),
    makeShape("text", { x: (LEFT + right) / 2, y: bottom + 32 }, `${noun}s`),
    makeShape("text", { class: "up", x: LEFT - 6, y: 8 }, "nodes"),
  );
  for (const [degree, count] of points) {
    const dot = makeShape("circle", { cx: across.place(degree), cy: up.place(count), r: 3 });
    dot.append(makeShape("title", {}, `${counted(count, "node")} with ${counted(degree, noun)}`));
    chart.append(dot);
  }
}

/**
 * Degree 0 has no place on these axes, and is left out.
 * @param {import("./api.js").Degrees} distribution
 * @param {string} noun what a degree counts
 */
export function showDistribution({ degrees, counts }, noun) {
  shown = { points: degrees.map((degree, i) => [degree, counts[i]]).filter(([d]) => d > 0), noun };
  draw();
}

new ResizeObserver(draw).observe(chart);
