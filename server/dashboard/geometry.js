// The hyperbolic plane and the Poincaré disk.

/**
 * @typedef {{radius: number, angle: number}} Polar in the hyperbolic plane
 * @typedef {{x: number, y: number}} Point in the unit disk
 */

/** Products of two hyperbolic sines stay finite up to here. */
const MAX_RADIUS = 300;

/**
 * Where `node` lies as seen from `centre`: how far, and at what bearing from the way to the origin.
 *
 * Stored radii reach 40 and more, where the disk coordinate tanh(r / 2) rounds to 1 and a Möbius
 * map has nothing left to work with. So this never leaves polar form, and takes differences before
 * it grows them. Most bearings are tiny, which is why they are measured from the side where 0 is.
 * @param {Polar} centre
 * @param {Polar} node
 */
export function seenFrom(centre, node) {
  const [from, to] = [centre, node].map(({ radius }) => Math.min(Math.max(radius, 0), MAX_RADIUS));
  const turn = node.angle - centre.angle;
  const apart = Math.sinh(to) * Math.sin(turn / 2) ** 2;
  const halfChord = Math.sqrt(Math.sinh((to - from) / 2) ** 2 + Math.sinh(from) * apart);
  const inward = 2 * Math.cosh(from) * apart - Math.sinh(to - from);
  return {
    distance: 2 * Math.asinh(halfChord),
    bearing: Math.atan2(Math.sinh(to) * Math.sin(turn), inward),
  };
}

/**
 * The motion of the disk that takes its centre to `offset`.
 * @param {Point} point
 * @param {Point} offset
 * @returns {Point}
 */
export function translate(point, offset) {
  const [x, y] = [point.x + offset.x, point.y + offset.y];
  const real = 1 + offset.x * point.x + offset.y * point.y;
  const imaginary = offset.x * point.y - offset.y * point.x;
  const norm = real ** 2 + imaginary ** 2;
  return { x: (x * real + y * imaginary) / norm, y: (y * real - x * imaginary) / norm };
}

/**
 * The offset for which `translate` takes `from` to `to`.
 * @param {Point} from
 * @param {Point} to
 * @returns {Point}
 */
export function offsetBetween(from, to) {
  const [fromNorm, toNorm] = [from, to].map(({ x, y }) => x * x + y * y);
  const scale = 1 - fromNorm * toNorm;
  return {
    x: (to.x * (1 - fromNorm) - from.x * (1 - toNorm)) / scale,
    y: (to.y * (1 - fromNorm) - from.y * (1 - toNorm)) / scale,
  };
}

/**
 * The circle through two points that meets the rim at right angles, or null where the geodesic is
 * as good as straight.
 * @param {Point} a
 * @param {Point} b
 */
export function geodesic(a, b) {
  const cross = a.x * b.y - a.y * b.x;
  const [aPower, bPower] = [a, b].map(({ x, y }) => (1 + x * x + y * y) / 2);
  const x = (aPower * b.y - bPower * a.y) / cross;
  const y = (bPower * a.x - aPower * b.x) / cross;
  const radius = Math.hypot(a.x - x, a.y - y);
  if (!(radius < 200) || Math.abs(cross) < 1e-9) return null;
  return { x, y, radius, anticlockwise: cross > 0 };
}
