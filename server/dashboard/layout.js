// Where each node of a scene goes in the disk.
//
// The plane is recentred exactly. But neighbors in a sparse graph are some 2 ln n apart, so the
// exact picture has them all on the rim, and most within a hair of one bearing. Spreading stretches
// distances and bearings until nodes can be told apart, and keeps the order of both.
import { seenFrom } from "./geometry.js";

/** @import { Point, Polar } from "./geometry.js" */

const [NEAREST, FARTHEST] = [0.42, 0.95];
const [CENTRE_DOT, LEAST_DOT] = [8, 2.2];

/**
 * Steps from 0 to 1 through the sorted values, so each keeps its rank.
 * @param {number[]} values
 * @param {(gap: number, before: number, after: number) => number} step for two indices in turn
 */
function stretch(values, step) {
  const order = values.map((_, i) => i).sort((a, b) => values[a] - values[b]);
  const places = values.map(() => 0);
  let sum = 0;
  for (let rank = 1; rank < order.length; rank++) {
    const [before, after] = [order[rank - 1], order[rank]];
    sum += step(values[after] - values[before], before, after);
    places[after] = sum;
  }
  return places.map((place) => (sum > 0 ? place / sum : 0.5));
}

/**
 * Partly by rank, which fills the disk, and partly by value, which keeps real gaps visible.
 * @param {number[]} distances
 */
function spreadDistances(distances) {
  const range = Math.max(...distances) - Math.min(...distances);
  const byRank = (/** @type {number} */ gap) => (gap > 1e-9 ? 1 / distances.length : 0);
  const shares = stretch(distances, (gap) => byRank(gap) + gap / (range + 1));
  return shares.map((share) => NEAREST + (FARTHEST - NEAREST) * share ** 0.55);
}

/**
 * Every node gets a slice of the circle, wider near the centre, where an angle is a shorter way.
 * @param {number[]} bearings
 * @param {number[]} reaches
 */
function spreadBearings(bearings, reaches) {
  const shares = stretch(bearings, (_, before, after) => 1 / reaches[before] + 1 / reaches[after]);
  const turn = 2 * Math.PI * (1 - 1 / bearings.length);
  return shares.map((share) => (share - 0.5) * turn);
}

/**
 * Radii in pixels that grow with the degree, and shrink where dots would cover each other.
 * @param {{degree: number}[]} nodes
 * @param {Point[]} points
 * @param {number} diskRadius in pixels
 */
export function dotSizes(nodes, points, diskRadius) {
  const most = Math.max(...nodes.map(({ degree }) => degree), 30);
  const usual = Math.min(Math.max((0.17 * diskRadius) / Math.sqrt(nodes.length), 2), 6);
  const wanted = nodes.map(({ degree }) => usual * (0.6 + 1.3 * (degree / most) ** 0.4));
  return points.map(({ x, y }, i) => {
    if (i === 0) return CENTRE_DOT;
    let share = 1;
    points.forEach((other, j) => {
      const gap = diskRadius * Math.sqrt((other.x - x) ** 2 + (other.y - y) ** 2);
      if (j !== i) share = Math.min(share, (gap + 1) / (wanted[i] + wanted[j]));
    });
    return Math.max(share * wanted[i], LEAST_DOT);
  });
}

/**
 * Even steps along a spiral, whose turns lie some four steps apart.
 * @param {number} count
 */
function spiral(count) {
  const turns = Math.max(Math.sqrt(count) / 4.5, 0.85 * (1 - 1 / count));
  const first = Math.min(NEAREST, 1 / turns);
  const reaches = Array.from({ length: count }, (_, i) =>
    Math.sqrt(first ** 2 + ((FARTHEST ** 2 - first ** 2) * (i + 0.5)) / count));
  const bearings = reaches.map((reach) =>
    (2 * Math.PI * turns * (reach - reaches[0])) / (FARTHEST - first));
  return { reaches, bearings };
}

/** @param {{distance: number, bearing: number}[]} seen */
function spreadOut(seen) {
  const reaches = spreadDistances(seen.map(({ distance }) => distance));
  return { reaches, bearings: spreadBearings(seen.map(({ bearing }) => bearing), reaches) };
}

/**
 * The first node is at the centre, and the graph's origin is upward from it.
 * @param {Polar[]} nodes
 * @param {number} spread from 0, the exact picture, to 1
 * @param {boolean} [isPath] which spreads in its own order, so that it can be followed
 * @returns {Point[]}
 */
export function layOut(nodes, spread, isPath = false) {
  if (nodes.length === 0) return [];
  const seen = nodes.slice(1).map((node) => seenFrom(nodes[0], node));
  const { reaches, bearings } = isPath ? spiral(seen.length) : spreadOut(seen);
  const points = seen.map(({ distance, bearing }, i) => {
    const reach = (1 - spread) * Math.tanh(distance / 2) + spread * reaches[i];
    const turn = (1 - spread) * bearing + spread * bearings[i];
    return { x: reach * Math.sin(turn), y: -reach * Math.cos(turn) };
  });
  return [{ x: 0, y: 0 }, ...points];
}
