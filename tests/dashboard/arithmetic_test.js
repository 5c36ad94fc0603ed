// The dashboard's geometry and statistics, which need no browser.
import assert from "node:assert/strict";
import test from "node:test";

import { bytes, duration, roundedUp } from "../../server/dashboard/format.js";
import { geodesic, offsetBetween, seenFrom, translate } from "../../server/dashboard/geometry.js";
import { layOut } from "../../server/dashboard/layout.js";
import { quantile, readHistogram, since, total } from "../../server/dashboard/metrics.js";

let state = 1;
const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
const randomPolar = (most) => ({ radius: most * random(), angle: 2 * Math.PI * random() });
const length = ({ x, y }) => Math.hypot(x, y);

function inDisk({ radius, angle }) {
  const reach = Math.tanh(radius / 2);
  return { x: reach * Math.cos(angle), y: reach * Math.sin(angle) };
}

function assertNear(found, expected, tolerance = 1e-9) {
  assert.ok(Math.abs(found - expected) <= tolerance, `${found} is not ${expected}`);
}

test("recentring agrees with the Möbius map where that still works", () => {
  for (let round = 0; round < 500; round++) {
    const [centre, node] = [randomPolar(5), randomPolar(5)];
    const { x, y } = inDisk(centre);
    const moved = translate(inDisk(node), { x: -x, y: -y });
    const { distance, bearing } = seenFrom(centre, node);
    const expected = inDisk({ radius: distance, angle: centre.angle + Math.PI - bearing });
    assertNear(moved.x, expected.x);
    assertNear(moved.y, expected.y);
  }
});

test("neighbors on the rim of the largest graph stay apart and in order", () => {
  const [radius, step] = [2 * Math.log(2 ** 32), (2 * Math.PI) / 2 ** 32];
  assert.equal(Math.tanh(radius / 2), 1);
  const nodes = [0, 1, 2, 3, -3, -2, -1].map((i) => ({ radius, angle: 6 + i * step }));
  assertNear(seenFrom(nodes[0], nodes[1]).distance, 2 * (radius + Math.log(step / 2)), 1e-5);
  const turns = layOut(nodes, 1).slice(1).map(({ x, y }) => Math.atan2(x, -y));
  for (let i = 1; i < turns.length; i++) assert.ok(turns[i] < turns[i - 1] - 0.5, `${turns}`);
});

test("spreading keeps the order of distances, and 0 is exact", () => {
  const nodes = Array.from({ length: 200 }, () => randomPolar(30));
  const distances = nodes.map((node) => seenFrom(nodes[0], node).distance);
  const [exact, spread] = [layOut(nodes, 0), layOut(nodes, 1)];
  nodes.forEach((_, i) => {
    assertNear(length(exact[i]), Math.tanh(distances[i] / 2));
    assert.ok(length(spread[i]) < 1);
    assert.equal(length(spread[i]) < length(spread[7]), distances[i] < distances[7]);
  });
});

test("degenerate neighborhoods have finite places", () => {
  const [origin, far] = [{ radius: 0, angle: 0 }, { radius: 1e30, angle: 1 }];
  for (const nodes of [[], [far], [origin, origin], [far, far, far], [far, origin]]) {
    const points = layOut(nodes, 0.5);
    assert.equal(points.filter((point) => length(point) <= 1).length, nodes.length);
  }
});

test("a path of any length winds outward, with its stops apart", () => {
  for (const length of [2, 3, 10, 60, 700]) {
    const points = layOut(Array.from({ length }, () => randomPolar(30)), 1, true);
    const reaches = points.map(({ x, y }) => Math.hypot(x, y));
    assert.ok(reaches.every((reach, i) => reach < 1 && (i === 0 || reach > reaches[i - 1])));
    const gaps = points.flatMap((a, i) =>
      points.slice(0, i).map((b) => Math.hypot(a.x - b.x, a.y - b.y)));
    assert.ok(gaps.every((gap) => gap > 0.4 / Math.sqrt(length)), `${length}`);
  }
});

test("a geodesic passes both points and meets the rim at right angles", () => {
  for (let round = 0; round < 500; round++) {
    const [a, b] = [inDisk(randomPolar(4)), inDisk(randomPolar(4))];
    const circle = geodesic(a, b);
    if (!circle) continue;
    assertNear(Math.hypot(b.x - circle.x, b.y - circle.y), circle.radius, 1e-7);
    assertNear(length(circle) ** 2, 1 + circle.radius ** 2, 1e-6);
  }
  assert.equal(geodesic({ x: 0, y: 0 }, { x: 0.3, y: 0.4 }), null);
});

test("dragging takes the point under the pointer along", () => {
  const [from, to] = [{ x: 0.9, y: -0.1 }, { x: -0.2, y: 0.5 }];
  const moved = translate(from, offsetBetween(from, to));
  assertNear(moved.x, to.x);
  assertNear(moved.y, to.y);
});

function reading(counts) {
  const lines = Object.entries(counts).flatMap(([method, values]) =>
    ["0.001", "0.003", "+Inf"].map((bound, i) =>
      `hyperfast_request_duration_seconds_bucket{method="${method}",le="${bound}"} ${values[i]}`));
  return readHistogram(lines.join("\n"));
}

test("latency comes from the queries between two readings", () => {
  const earlier = reading({ Degree: [50, 50, 50], Metrics: [1, 1, 1] });
  const later = reading({ Degree: [50, 100, 100], Path: [0, 30, 50], Metrics: [9, 9, 9] });
  const recent = since(earlier, later);
  assert.equal(total(recent), 100);
  assertNear(quantile(recent, 0.4), 0.002);
  assertNear(quantile(recent, 0.99), 0.003);
  assert.ok(Number.isNaN(quantile(since(later, later), 0.5)));
  assert.equal(total(since(later, earlier)), 50, "after a restart");
});

test("units change before a number reaches four digits", () => {
  assert.deepEqual([0, 999, 999_600].map(bytes), ["0 B", "999 B", "1 MB"]);
  assert.deepEqual([0.00025, 0.0123, 4].map(duration), ["250 µs", "12.3 ms", "4 s"]);
});

test("a bound is never rounded down", () => {
  assert.deepEqual([0, 1e-6, 1.01e-6, 9.94e-7, 0.0231].map(roundedUp),
    ["0.0", "1.0e-6", "1.1e-6", "1.0e-6", "0.024"]);
});
