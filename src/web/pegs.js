// The corners that a cable can catch on.

import { boxAround, diagonal, distance, ringsOf, side } from "./geometry.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Box} Box */

/**
 * Paths touch corners and run along walls, so which side they pass is judged against `pin`, a
 * point just inside the obstacle. What is drawn and measured is the corner itself.
 * @typedef {{corner: Point, pin: Point}} Peg
 */

// Of the map's diagonal: well above the rounding of the API's numbers, and far below a cell.
const PIN_DEPTH = 4e-7;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * @param {Point} before
 * @param {Point} corner
 * @param {Point} after
 * @param {number} depth
 * @returns {Point}
 */
function pinInside(before, corner, after, depth) {
  const [entering, leaving] = [distance(before, corner), distance(corner, after)];
  const [dx, dy] = [0, 1].map(
    (axis) => (corner[axis] - before[axis]) / entering + (after[axis] - corner[axis]) / leaving
  );
  const scale = depth / Math.hypot(dx, dy);
  return [corner[0] + dy * scale, corner[1] - dx * scale];
}

export class Pegs {
  /**
   * @param {import("./types.js").Polygon[]} outlines Each ring has free space on its left.
   * @param {Box} bounds Of the whole map.
   */
  constructor(outlines, bounds) {
    /** @type {Peg[]} */
    const pegs = [];
    const unit = PIN_DEPTH * diagonal(bounds);
    for (const ring of ringsOf(outlines)) {
      ring.forEach((corner, i) => {
        const before = ring[(i || ring.length) - 1];
        const after = ring[(i + 1) % ring.length];
        if (side(before, corner, after) < 0) {
          // Uneven depths keep the pins of a grid's corners from lining up.
          const depth = unit * (1 + ((pegs.length ** 2 * GOLDEN_RATIO) % 1));
          pegs.push({ corner, pin: pinInside(before, corner, after, depth) });
        }
      });
    }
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
