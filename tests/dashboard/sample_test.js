// How a large neighborhood is thinned.
import assert from "node:assert/strict";
import test from "node:test";

import { overlooked, poolSamples, shares, thin } from "../../server/dashboard/sample.js";

let state = 1;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;

function randomPool(counts) {
  const levels = counts.map((count, level) =>
    Array.from({ length: count }, (_, i) => `${level}.${i}`));
  const steps = levels.slice(1).flatMap((ids, level) =>
    ids.map((id) => [levels[level][below(counts[level])], id]));
  return { levels, steps };
}

test("what one hop cannot use goes to the others", () => {
  assert.deepEqual(shares([1, 5000]), [1, 160]);
  assert.deepEqual(shares([1, 5000, 5000, 5000, 5000]), [1, 26, 52, 78, 103]);
  assert.deepEqual(shares([1, 5000, 5000, 4]), [1, 95, 160, 4]);
});

test("a pool stays small, however fast the hops grow", () => {
  assert.deepEqual(poolSamples([1], 4), [1500, 6, 1, 1]);
  assert.deepEqual(poolSamples([1, 3, 10], 3), [1500, 3000, 900]);
});

test("every hop is drawn, and every node with a way to it", () => {
  for (let seed = 0; seed < 50; seed++) {
    const pool = randomPool([1, ...Array.from({ length: 1 + below(4) }, () => 1 + below(900))]);
    const kept = thin(pool, pool.levels, seed);
    const all = new Set(kept.flat());
    assert.ok(all.size <= 260);
    pool.levels.forEach((ids, level) => assert.ok(kept[level].length >= Math.min(ids.length, 20)));
    for (const [from, to] of pool.steps) assert.ok(all.has(from) || !all.has(to));
    assert.deepEqual(thin(pool, pool.levels, seed), kept);
  }
});

test("a node that the pool reached the long way round is not counted as far", () => {
  const pool = { levels: [["o"], ["a"], ["b", "c"]], steps: [["o", "a"], ["a", "b"], ["a", "c"]] };
  const known = [["o"], ["a", "b"], ["c"]];
  assert.deepEqual(thin(pool, known, 0), [["o"], ["a"], ["c"]]);
  assert.deepEqual(overlooked(pool, known, 0), ["b"]);
});
