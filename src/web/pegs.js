// The corners that a cable can catch on.

import { boxAround, diagonal, distance, ringsOf, side } from "./geometry.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Box} Box */

/**
 * Paths touch corners and run along walls, so which side they pass is judged against `pin`, a
 * point just inside the obstacle. What is drawn and measured is the corner itself.
 * @typedef {{corner: Point, pin: Point}} Peg
 */

/** @typedef {{visitNear: (points: Point[], visit: (peg: Peg) => void) => void}} PegIndex */

// Of the map's diagonal: well above the rounding of the API's numbers, and far below a cell.
const PIN_DEPTH = 4e-7;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * On the bisector of the corner's smaller angle. At the end of a wall, that is along the wall.
 * @param {Point} before
 * @param {Point} corner
 * @param {Point} after
 * @param {number} depth
 * @returns {Point}
 */
function pinInside(before, corner, after, depth) {
  const [back, ahead] = [distance(before, corner), distance(corner, after)];
  const [dx, dy] = [0, 1].map(
    (axis) => (before[axis] - corner[axis]) / back + (after[axis] - corner[axis]) / ahead
  );
  // A map's wall without thickness is a sliver, which a deeper pin would pierce.
  const scale = Math.min(depth, back / 2, ahead / 2) / Math.hypot(dx, dy);
  return [corner[0] + dx * scale, corner[1] + dy * scale];
}

/**
 * @param {Point[][]} rings
 * @param {number} unit The least depth of a pin.
 * @param {(before: Point, corner: Point, after: Point) => boolean} sticksOut
 */
function pegsOf(rings, unit, sticksOut) {
  /** @type {Peg[]} */
  const pegs = [];
  for (const ring of rings) {
    ring.forEach((corner, i) => {
      const before = ring[(i || ring.length) - 1];
      const after = ring[(i + 1) % ring.length];
      if (sticksOut(before, corner, after)) {
        // Uneven depths keep the pins of a grid's corners from lining up.
        const depth = unit * (1 + ((pegs.length ** 2 * GOLDEN_RATIO) % 1));
        pegs.push({ corner, pin: pinInside(before, corner, after, depth) });
      }
    });
  }
  return pegs;
}

/** @type {(before: Point, corner: Point, after: Point) => boolean} */
const turnsRight = (before, corner, after) => side(before, corner, after) < 0;

/** @type {(before: Point, corner: Point, after: Point) => boolean} */
const turnsAtAll = (before, corner, after) =>
  side(before, corner, after) !== 0 || distance(before, after) < distance(before, corner);

export class Pegs {
  /**
   * @param {import("./types.js").Polygon[]} outlines Each ring has free space on its left.
   * @param {Box} bounds Of the whole map.
   * @param {Point[][]} solids More rings, as for among().
   */
  constructor(outlines, bounds, solids = []) {
    this.unit = PIN_DEPTH * diagonal(bounds);
    const pegs = [
      ...pegsOf(ringsOf(outlines), this.unit, turnsRight),
      ...pegsOf(solids, this.unit, turnsAtAll),
    ];
    this.origin = bounds.min;
    this.across = Math.ceil(Math.sqrt(pegs.length / 2)) + 1;
    this.bucketSize = diagonal(bounds) / this.across;
    /** @type {Peg[][]} */
    this.buckets = Array.from({ length: this.across ** 2 }, () => []);
    for (const peg of pegs) {
      const [column, row] = this.bucketOf(peg.pin);
      this.buckets[row * this.across + column].push(peg);
    }
  }

  /**
   * These pegs, and those of drawn obstacles. Their rings may wind either way, so every corner gets
   * a peg; one in a hollow does no harm, since no cable gets behind it.
   * @param {Point[][]} rings
   * @returns {PegIndex}
   */
  among(rings) {
    const drawn = pegsOf(rings, this.unit, turnsAtAll);
    return {
      visitNear: (points, visit) => {
        this.visitNear(points, visit);
        drawn.forEach(visit);
      },
    };
  }

  /** @param {Point} point */
  bucketOf(point) {
    return point.map((value, axis) => {
      const index = Math.floor((value - this.origin[axis]) / this.bucketSize);
      return Math.max(0, Math.min(this.across - 1, index));
    });
  }

  /**
   * Visits at least every peg in the box around these points.
   * @param {Point[]} points
   * @param {(peg: Peg) => void} visit
   */
  visitNear(points, visit) {
    const { min, max } = boxAround(points);
    const [[left, bottom], [right, top]] = [this.bucketOf(min), this.bucketOf(max)];
    for (let row = bottom; row <= top; row++) {
      for (let column = left; column <= right; column++) {
        this.buckets[row * this.across + column].forEach(visit);
      }
    }
  }
}
