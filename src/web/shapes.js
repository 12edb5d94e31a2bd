// The geometry of the shapes that the user draws.

import { distance, distanceToSegment, side } from "./geometry.js";
import { tidy } from "./words.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Role} Role */
/** @typedef {import("./types.js").Shape} Shape */

const CIRCLE_CORNERS = 64;

/** @type {<T extends {role: Role}>(shapes: T[], ...roles: Role[]) => T[]} */
export const withRole = (shapes, ...roles) => shapes.filter(({ role }) => roles.includes(role));

/** @type {(circle: Shape) => number} */
export const radiusOf = ({ points }) => Number(distance(points[0], points[1]).toPrecision(4));

/**
 * As a request lists it.
 * @param {Shape} shape
 */
export function asListed(shape) {
  const { kind, points } = shape;
  if (kind === "circle") {
    return { center: points[0], radius: radiusOf(shape) };
  }
  return kind === "line" ? { line: points } : points;
}

/**
 * A closed walk around the shape; along a line, there and back. A circle's corners lie on it,
 * and so inside the polygon that the planner puts around it.
 * @param {Shape} shape
 * @returns {Point[]}
 */
export function outlineOf(shape) {
  const { kind, points } = shape;
  if (kind !== "circle") {
    return kind === "line" ? [...points, ...points.slice(1, -1).reverse()] : points;
  }
  const [[x, y], radius] = [points[0], radiusOf(shape)];
  return Array.from({ length: CIRCLE_CORNERS }, (_, i) => {
    const angle = (2 * Math.PI * i) / CIRCLE_CORNERS;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}

/**
 * The site's zones and those drawn, as the daemon takes them: drawn regions replace the site's.
 * @param {import("./types.js").Floor} floor
 * @param {Shape[]} shapes
 * @returns {import("./types.js").Zone[]}
 */
export function zonesInForce({ zones }, shapes) {
  const replaced = withRole(shapes, "region").length > 0;
  return [
    ...(replaced ? withRole(zones, "keep_out", "protected") : zones),
    ...shapes.map((shape) => ({ role: shape.role, boundary: outlineOf(shape), holes: [] })),
  ];
}

/**
 * What a drag between two points draws. For a ring that is a rectangle.
 * @param {Role} role
 * @param {Shape["kind"]} kind
 * @param {Point} a
 * @param {Point} b
 * @returns {Shape}
 */
export function spanning(role, kind, a, b) {
  return { role, kind, points: kind === "ring" ? [a, [b[0], a[1]], b, [a[0], b[1]]] : [a, b] };
}

/**
 * @param {Shape} shape
 * @param {Point} from
 * @param {Point} to
 * @returns {Shape}
 */
export function shifted(shape, from, to) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  return { ...shape, points: shape.points.map(([x, y]) => [tidy(x + dx), tidy(y + dy)]) };
}

/**
 * Whether the point is inside the shape, by the winding rule, or within `margin` of its edge.
 * A region is held only by its edge, since it may fill the view.
 * @param {Shape} shape
 * @param {Point} point
 * @param {number} margin
 */
export function touches(shape, point, margin) {
  const ring = outlineOf(shape);
  let winding = 0;
  for (const [i, a] of ring.entries()) {
    const b = ring[(i + 1) % ring.length];
    if (distanceToSegment(point, a, b) <= margin) {
      return true;
    }
    const upwards = Number(a[1] <= point[1]) - Number(b[1] <= point[1]);
    winding += upwards * side(a, b, point) > 0 ? upwards : 0;
  }
  return winding !== 0 && shape.role !== "region";
}
