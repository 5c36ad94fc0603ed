// Choosing the nodes to draw from a neighborhood that is too large, with a share for every hop.
//
// Drawing a few neighbors of a few neighbors does not do: in a clustered graph nearly all of those
// are one hop away themselves. So a much larger pool is fetched, and thinned from the outside in.

const [SAMPLE_NODES, MOST_PER_HOP] = [260, 160];
const [POOL_FIRST_HOP, POOL_ARCS_PER_HOP] = [1500, 9000];
const LEAST_POOLED_PER_HOP = 30;

/**
 * @typedef {object} Pool
 * @property {string[][]} levels ids by the hop at which they were reached
 * @property {string[][]} steps arcs, each the way it may be walked
 */

/**
 * For each hop, how many neighbors of a node the pool takes.
 * @param {number[]} counts the nodes at each distance, from 0, as far as they are known
 * @param {number} depth
 */
export function poolSamples(counts, depth) {
  let frontier = 1;
  return Array.from({ length: depth }, (_, hop) => {
    const sample = Math.ceil((hop ? POOL_ARCS_PER_HOP : POOL_FIRST_HOP) / frontier);
    frontier = Math.min(frontier * sample, counts[hop + 1] ?? Infinity);
    return sample;
  });
}

/**
 * Hop i gets i shares, and what one cannot use goes to the others.
 * @param {number[]} counts the nodes to be had at each distance, from 0
 */
export function shares(counts) {
  const quotas = counts.map((count, level) => (level ? 0 : count));
  for (let left = SAMPLE_NODES - quotas[0]; left > 0; left--) {
    const open = [...counts.keys()].filter((i) => quotas[i] < Math.min(counts[i], MOST_PER_HOP));
    if (open.length === 0) break;
    quotas[open.reduce((a, b) => (quotas[b] / b < quotas[a] / a ? b : a))]++;
  }
  return quotas;
}

/** @param {number} seed */
function generator(seed) {
  let state = seed + 1;
  return () => (state = (state * 48271) % 2147483647);
}

/**
 * @param {string[]} items
 * @param {() => number} random
 */
function shuffled(items, random) {
  return items.map((item) => ({ item, place: random() }))
    .sort((a, b) => a.place - b.place).map(({ item }) => item);
}

/**
 * A hop behind a few bridges may escape even the pool. These are nodes of such hops, to be added
 * with a path to each.
 * @param {Pool} pool
 * @param {string[][]} known ids by their true distance
 * @param {number} seed
 */
export function overlooked(pool, known, seed) {
  return known.flatMap((ids, level) => {
    const pooled = new Set(pool.levels[level]);
    const absent = ids.filter((id) => !pooled.has(id));
    const lacking = LEAST_POOLED_PER_HOP - (ids.length - absent.length);
    return lacking > 0 ? shuffled(absent, generator(seed)).slice(0, lacking) : [];
  });
}

/**
 * The pool's nodes by level, each with its parents in the level before. It leaves out a node that
 * the pool reached the long way round.
 * @param {Pool} pool
 * @param {string[][]} known
 */
function withParents(pool, known) {
  const distances = new Map([pool.levels, known].flatMap((levels) =>
    levels.flatMap((ids, level) => ids.map((id) => [id, level]))));
  /** @type {Map<string, string[]>[]} */
  const levels = [new Map([[known[0][0], []]])];
  for (let level = 1; levels[level - 1].size > 0; level++) {
    const parents = new Map();
    for (const [from, to] of pool.steps) {
      if (!levels[level - 1].has(from) || distances.get(to) !== level) continue;
      if (!parents.has(to)) parents.set(to, []);
      parents.get(to).push(from);
    }
    levels.push(parents);
  }
  return levels.slice(0, -1);
}

/**
 * Ids by level, each with a parent among them.
 * @param {Pool} pool
 * @param {string[][]} known ids by their true distance, as far as there was room for them
 * @param {number} seed
 */
export function thin(pool, known, seed) {
  const levels = withParents(pool, known);
  let quotas = shares(levels.map(({ size }) => size));
  const kept = levels.map(() => /** @type {Set<string>} */ (new Set()));
  const random = generator(seed);
  /** @type {(id: string, level: number) => boolean} */
  const keep = (id, level) => {
    if (kept[level].size >= quotas[level]) return false;
    const parents = levels[level].get(id) ?? [];
    const joined = level === 0 || parents.some((parent) => kept[level - 1].has(parent)) ||
      keep(parents[random() % parents.length], level - 1);
    if (joined) kept[level].add(id);
    return joined;
  };
  const fill = () => {
    for (let level = levels.length - 1; level >= 0; level--) {
      for (const id of shuffled([...levels[level].keys()], random)) keep(id, level);
    }
  };
  fill();
  // A hop may have run short of parents. Its spare share goes to those that were full.
  quotas = shares(kept.map(({ size }, i) => (size < quotas[i] ? size : levels[i].size)));
  fill();
  return kept.map((ids) => [...ids]);
}
