// Values as text, and their classes of strokes.
import assert from "node:assert/strict";
import test from "node:test";

import { classify } from "../../server/dashboard/strokes.js";
import { cellsOf } from "../../server/dashboard/values.js";

const texts = (column) => cellsOf(column).map((cell) => cell && cell.text);
const legend = (column) =>
  classify(column.type, cellsOf(column)).map(({ name, arcs }) => [name, arcs.length]);

test("no digit is lost, and a missing value is not 0", () => {
  const integers = [0, 0, "-9223372036854775807"];
  assert.deepEqual(texts({ type: "integer", integers, missing: [1] }),
    ["0", null, "-9223372036854775807"]);
  assert.deepEqual(texts({ type: "decimal", scale: 2, numbers: [-0.05, 3] }), ["-0.05", "3.00"]);
  const long = { type: "decimal", scale: 18, numbers: [-0.1], integers: ["-100000000000000001"] };
  assert.deepEqual(texts(long), ["-0.100000000000000001"]);
  assert.deepEqual(texts({ type: "float", numbers: [0.21386999999999998, "-Infinity"] }),
    ["0.21386999999999998", "-Infinity"]);
  assert.deepEqual(texts({ type: "label", labels: ["007", ""], missing: [1] }), ["007", null]);
});

test("times are dates in UTC, also before 1970", () => {
  assert.deepEqual(texts({ type: "time", scale: 0, integers: [86400, -1] }),
    ["1970-01-02", "1969-12-31 23:59:59Z"]);
  assert.deepEqual(texts({ type: "time", scale: 9, integers: ["1496266407031000001", -1] }),
    ["2017-05-31 21:33:27.031000001Z", "1969-12-31 23:59:59.999999999Z"]);
});

test("ranges hold about as many arcs each, and never part equal values", () => {
  const squares = Array.from({ length: 100 }, (_, i) => i * i);
  assert.deepEqual(legend({ type: "integer", integers: squares }).map(([, count]) => count),
    [20, 20, 20, 20, 20]);
  const ratings = [-10, -2, ...Array(30).fill(1), 2, 2, 2, 3, 5, 10, 0];
  assert.deepEqual(legend({ type: "integer", integers: ratings, missing: [38] }),
    [["-10 to -2", 2], ["1", 30], ["2", 3], ["3 to 5", 2], ["10", 1], ["missing", 1]]);
  assert.deepEqual(legend({ type: "integer", integers: [] }), []);
});

test("times of one day are told apart by the clock", () => {
  assert.deepEqual(legend({ type: "time", integers: [60, 120] }),
    [["1970-01-01 00:01:00Z", 1], ["1970-01-01 00:02:00Z", 1]]);
});

test("the most frequent labels get a stroke each", () => {
  assert.deepEqual(legend({ type: "label", labels: [..."abcdefghhhgg", "g"] }),
    [["g", 4], ["h", 3], ["a", 1], ["b", 1], ["c", 1], ["d", 1], ["others", 2]]);
});
