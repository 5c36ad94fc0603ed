// Rates and quantiles from two readings of the daemon's Prometheus metrics.

/** What probes and this page ask all the time. Counting it would hide an idle daemon. */
const HOUSEKEEPING = new Set([
  "Metrics", "Dashboard", "Health", "Ready", "Check", "Watch", "ServerReflectionInfo", "ListGraphs",
]);
const BUCKET = /^hyperfast_request_duration_seconds_bucket\{(.*)\} (\S+)/gm;

/** @typedef {Map<number, number>} Histogram queries so far that took at most so many seconds */

/**
 * @param {string} text
 * @returns {Histogram}
 */
export function readHistogram(text) {
  const histogram = new Map();
  for (const [, labels, count] of text.matchAll(BUCKET)) {
    const method = /\bmethod="([^"]*)"/.exec(labels)?.[1] ?? "";
    const bound = Number(/\ble="([^"]*)"/.exec(labels)?.[1].replace("+Inf", "Infinity"));
    if (HOUSEKEEPING.has(method)) continue;
    histogram.set(bound, (histogram.get(bound) ?? 0) + Number(count));
  }
  return histogram;
}

/** @param {Histogram} histogram */
export function total(histogram) {
  return histogram.get(Infinity) ?? 0;
}

/**
 * The queries between two readings. Counts that fell mean that the daemon was started again.
 * @param {Histogram} earlier
 * @param {Histogram} later
 * @returns {Histogram}
 */
export function since(earlier, later) {
  if (total(later) < total(earlier)) return later;
  return new Map([...later].map(([bound, count]) => [bound, count - (earlier.get(bound) ?? 0)]));
}

/**
 * In seconds, interpolated within its bucket as Prometheus does. NaN without queries.
 * @param {Histogram} histogram
 * @param {number} share
 */
export function quantile(histogram, share) {
  const rank = share * total(histogram);
  let [lower, below] = [0, 0];
  for (const [bound, count] of [...histogram].sort(([a], [b]) => a - b)) {
    if (rank > 0 && count >= rank) {
      if (bound === Infinity) return lower;
      return lower + ((bound - lower) * (rank - below)) / (count - below);
    }
    [lower, below] = [bound, count];
  }
  return NaN;
}
