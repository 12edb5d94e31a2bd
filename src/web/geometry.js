// Plane geometry on points in the map's coordinates.

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Box} Box */

/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.hypot(b[0] - a[0], b[1] - a[1]);

/**
 * Positive when c is to the left of the line from a to b.
 * @type {(a: Point, b: Point, c: Point) => number}
 */
export const side = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/**
 * The angle by which a way from a to c turns at b, either way.
 * @param {Point} a
 * @param {Point} b
 * @param {Point} c
 */
export function turnAt(a, b, c) {
  const ahead = (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]);
  return Math.atan2(Math.abs(side(a, b, c)), ahead || 0); // -0 would give half a turn
}

/** @type {(a: Point, b: Point, share: number) => Point} */
export const between = (a, b, share) => [
  a[0] + (b[0] - a[0]) * share,
  a[1] + (b[1] - a[1]) * share,
];

/** @type {(point: Point, a: Point, b: Point) => number} */
export function distanceToSegment(point, a, b) {
  const along = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1]);
  const share = along / distance(a, b) ** 2 || 0;
  return distance(point, between(a, b, Math.max(0, Math.min(1, share))));
}

/** @type {(box: Box) => number} */
export const diagonal = (box) => distance(box.min, box.max);

/**
 * @param {Point[]} points At least one.
 * @returns {Box}
 */
export function boxAround(points) {
  /** @type {Box} */
  const box = { min: [Infinity, Infinity], max: [-Infinity, -Infinity] };
  for (const point of points) {
    for (const axis of [0, 1]) {
      box.min[axis] = Math.min(box.min[axis], point[axis]);
      box.max[axis] = Math.max(box.max[axis], point[axis]);
    }
  }
  return box;
}

/** @type {(polygons: import("./types.js").Polygon[]) => Point[][]} */
export const ringsOf = (polygons) =>
  polygons.flatMap(({ boundary, holes }) => [boundary, ...holes]);
