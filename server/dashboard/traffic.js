// The live rate and latency of queries.
import { getMetrics, poll } from "./api.js";
import { find, makeShape } from "./dom.js";
import { compact, duration } from "./format.js";
import { quantile, readHistogram, since, total } from "./metrics.js";

const PERIOD_MS = 1000;
const POINTS = 60;

/** @typedef {{rate: number, median: number, tail: number}} Point NaN where nothing is known */

/**
 * @param {string} id
 * @param {[string, number[]][]} series each a color's class and its values, on one scale
 */
function drawChart(id, series) {
  const top = Math.max(...series.flatMap(([, values]) => values.filter(Number.isFinite)), 1e-9);
  const shapes = series.flatMap(([color, values]) => {
    let [line, area] = ["", ""];
    values.forEach((value, i) => {
      if (Number.isNaN(value)) return;
      const x = (100 * (POINTS - values.length + i)) / (POINTS - 1);
      const point = `${x} ${98 - (92 * value) / top}`;
      const joined = Number.isFinite(values[i - 1]);
      line += `${joined ? "" : `M${point}`}L${point}`;
      area += `${joined ? "" : `M${x} 100`}L${point}`;
      if (!Number.isFinite(values[i + 1])) area += "V100Z";
    });
    return [
      makeShape("path", { class: `area ${color}`, d: area }),
      makeShape("path", { class: `line ${color}`, d: line }),
    ];
  });
  find(id, SVGElement).replaceChildren(...shapes);
}

/** @param {Point[]} points */
function show(points) {
  const { rate } = points[points.length - 1];
  const timed = points.filter((point) => !Number.isNaN(point.median)).pop();
  find("rate", HTMLElement).textContent =
    Number.isNaN(rate) ? "–" : compact(Math.round(10 * rate) / 10);
  find("median", HTMLElement).textContent = timed ? duration(timed.median) : "–";
  find("tail", HTMLElement).textContent = timed ? duration(timed.tail) : "–";
  drawChart("rate-chart", [["level-4", points.map((point) => point.rate)]]);
  drawChart("latency-chart", [
    ["level-2", points.map((point) => point.tail)],
    ["level-1", points.map((point) => point.median)],
  ]);
}

export function watchTraffic() {
  const state = find("live", HTMLElement);
  /** @type {Point[]} */
  let points = [];
  /** @type {{histogram: import("./metrics.js").Histogram, time: number} | null} */
  let last = null;
  poll(PERIOD_MS, async () => {
    const reading = await getMetrics().then(
      (text) => ({ histogram: readHistogram(text), time: performance.now() / 1000 }),
      () => null,
    );
    const point = { rate: NaN, median: NaN, tail: NaN };
    if (reading && last) {
      const recent = since(last.histogram, reading.histogram);
      point.rate = total(recent) / (reading.time - last.time);
      point.median = quantile(recent, 0.5);
      point.tail = quantile(recent, 0.99);
    }
    last = reading;
    points = [...points, point].slice(-POINTS);
    state.textContent = reading ? "● live" : "● no answer";
    state.className = reading ? "up" : "down";
    show(points);
  });
}
