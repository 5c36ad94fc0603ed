// Where each node of a neighborhood goes in the disk.
//
// The plane is recentred exactly. But neighbors in a sparse graph are some 2 ln n apart, so the
// exact picture has them all on the rim, and most within a hair of one bearing. Spreading stretches
// distances and bearings until nodes can be told apart, and keeps the order of both.
import { seenFrom } from "./geometry.js";

/** @import { Point, Polar } from "./geometry.js" */

const [NEAREST, FARTHEST] = [0.3, 0.95];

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
  const nearest = Math.max(NEAREST, 0.7 - distances.length / 100);
  return shares.map((share) => Math.sqrt(nearest ** 2 + share * (FARTHEST ** 2 - nearest ** 2)));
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
 * The first node is at the centre, and the graph's origin is upward from it.
 * @param {Polar[]} nodes
 * @param {number} spread from 0, the exact picture, to 1
 * @returns {Point[]}
 */
export function layOut(nodes, spread) {
  if (nodes.length === 0) return [];
  const seen = nodes.slice(1).map((node) => seenFrom(nodes[0], node));
  const reaches = spreadDistances(seen.map(({ distance }) => distance));
  const bearings = spreadBearings(seen.map(({ bearing }) => bearing), reaches);
  const points = seen.map(({ distance, bearing }, i) => {
    const reach = (1 - spread) * Math.tanh(distance / 2) + spread * reaches[i];
    const turn = (1 - spread) * bearing + spread * bearings[i];
    return { x: reach * Math.sin(turn), y: -reach * Math.cos(turn) };
  });
  return [{ x: 0, y: 0 }, ...points];
}
