// The part of the map that is on screen, and the way between map and screen coordinates.

import { PLAIN } from "./coordinates.js";
import { between, diagonal } from "./geometry.js";

/** @typedef {import("./types.js").Point} Point */

/**
 * Which part of the map is on screen. The map's y points up.
 * @typedef {{centre: Point, scale: number, width: number, height: number}} View
 */

/** @type {(view: View, point: Point) => Point} */
export const toScreen = ({ centre, scale, width, height }, [x, y]) => [
  width / 2 + (x - centre[0]) * scale,
  height / 2 - (y - centre[1]) * scale,
];

/** @type {(view: View, points: Point[]) => Point[]} */
export const onScreen = (view, points) => points.map((point) => toScreen(view, point));

/** @type {(view: View, point: Point) => Point} */
export const toMap = ({ centre, scale, width, height }, [x, y]) => [
  centre[0] + (x - width / 2) / scale,
  centre[1] - (y - height / 2) / scale,
];

/**
 * @param {import("./types.js").Box} box
 * @param {number} width
 * @param {number} height
 * @returns {View}
 */
export function viewOf({ min, max }, width, height) {
  const across = Math.max(width - 40, 40) / (max[0] - min[0]);
  const down = Math.max(height - 100, 40) / (max[1] - min[1]);
  return { centre: between(min, max, 0.5), scale: Math.min(across, down), width, height };
}

export class Camera {
  /** @param {HTMLElement} stage */
  constructor(stage) {
    this.stage = stage;
    /** @type {import("./types.js").Box} */
    this.box = { min: [0, 0], max: [1, 1] };
    this.view = viewOf(this.box, stage.clientWidth, stage.clientHeight);
    this.fitted = true;
    this.coordinates = PLAIN;
    /** @type {(() => void)[]} */
    this.listeners = [];
    new ResizeObserver(() => (this.fitted ? this.fit() : this.move({}))).observe(stage);
  }

  /** @param {Partial<View>} changes */
  move(changes) {
    const { clientWidth: width, clientHeight: height } = this.stage;
    this.view = { ...this.view, ...changes, width, height };
    this.fitted = false;
    this.listeners.forEach((listener) => listener());
  }

  fit(box = this.box) {
    this.box = box;
    this.move(viewOf(box, this.stage.clientWidth, this.stage.clientHeight));
    this.fitted = true;
  }

  /** @returns {Point} */
  get middle() {
    return [this.view.width / 2, this.view.height / 2];
  }

  /** @param {Point} by In pixels. */
  pan([dx, dy]) {
    this.move({ centre: toMap(this.view, [this.middle[0] - dx, this.middle[1] - dy]) });
  }

  /**
   * @param {number} factor
   * @param {Point} about The pixel that stays put.
   */
  zoom(factor, about = this.middle) {
    const span = diagonal(this.box);
    const scale = Math.max(100 / span, Math.min(1e6 / span, this.view.scale * factor));
    const centre = between(toMap(this.view, about), this.view.centre, this.view.scale / scale);
    this.move({ centre, scale });
  }

  /**
   * The map's point at a pixel, with no more digits than a pixel can tell.
   * @param {Point} pixel
   * @returns {Point}
   */
  pick(pixel) {
    return this.coordinates.rounded(toMap(this.view, pixel), 2 / this.view.scale);
  }
}
