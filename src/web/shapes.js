// The geometry of the obstacles that the user draws.

import { distance, distanceToSegment, side } from "./geometry.js";
import { tidy } from "./words.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Obstacle} Obstacle */

const CIRCLE_CORNERS = 64;

/** @type {(circle: Obstacle) => number} */
export const radiusOf = ({ points }) => Number(distance(points[0], points[1]).toPrecision(4));

/**
 * As a request's `obstacles` lists it.
 * @param {Obstacle} obstacle
 */
export function asShape(obstacle) {
  const { kind, points } = obstacle;
  if (kind === "circle") {
    return { center: points[0], radius: radiusOf(obstacle) };
  }
  return kind === "line" ? { line: points } : points;
}

/**
 * A closed walk around the obstacle; along a line, there and back. A circle's corners lie on it,
 * and so inside the polygon that the planner puts around it.
 * @param {Obstacle} obstacle
 * @returns {Point[]}
 */
export function outlineOf(obstacle) {
  const { kind, points } = obstacle;
  if (kind !== "circle") {
    return kind === "line" ? [...points, ...points.slice(1, -1).reverse()] : points;
  }
  const [[x, y], radius] = [points[0], radiusOf(obstacle)];
  return Array.from({ length: CIRCLE_CORNERS }, (_, i) => {
    const angle = (2 * Math.PI * i) / CIRCLE_CORNERS;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}

/**
 * What a drag between two points draws. For a ring that is a rectangle.
 * @param {Obstacle["kind"]} kind
 * @param {Point} a
 * @param {Point} b
 * @returns {Obstacle}
 */
export function spanning(kind, a, b) {
  return { kind, points: kind === "ring" ? [a, [b[0], a[1]], b, [a[0], b[1]]] : [a, b] };
}

/**
 * @param {Obstacle} obstacle
 * @param {Point} from
 * @param {Point} to
 * @returns {Obstacle}
 */
export function shifted({ kind, points }, from, to) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  return { kind, points: points.map(([x, y]) => [tidy(x + dx), tidy(y + dy)]) };
}

/**
 * Whether the point is inside the obstacle, by the winding rule, or within `margin` of its edge.
 * @param {Obstacle} obstacle
 * @param {Point} point
 * @param {number} margin
 */
export function touches(obstacle, point, margin) {
  const ring = outlineOf(obstacle);
  let winding = 0;
  for (const [i, a] of ring.entries()) {
    const b = ring[(i + 1) % ring.length];
    if (distanceToSegment(point, a, b) <= margin) {
      return true;
    }
    const upwards = Number(a[1] <= point[1]) - Number(b[1] <= point[1]);
    winding += upwards * side(a, b, point) > 0 ? upwards : 0;
  }
  return winding !== 0;
}
