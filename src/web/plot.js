// Plots against the distance travelled, one above the other, with a cursor at the chosen moment.

import { blank, colour, disc, stroke, write } from "./canvas.js";
import { seriesOf } from "./series.js";
import { roundStep, tidy } from "./words.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Scene} Scene */
/** @typedef {import("./canvas.js").Pen} Pen */
/** @typedef {import("./series.js").Series} Series */
/** @typedef {(travelled: number, value: number) => Point} Axes */

const MARGIN = { left: 40, right: 12, top: 20, bottom: 20 };
const TICK_PIXELS = { across: 130, up: 30 };

/**
 * @param {number} extent
 * @param {number} fewest
 */
function ticks(extent, fewest) {
  const step = roundStep(extent / Math.max(1, fewest));
  return Array.from({ length: Math.floor(extent / step) + 1 }, (_, i) => tidy(i * step));
}

/**
 * Of each pixel's column only the highest and the lowest, since a coverage has thousands of points.
 * @param {Point[]} pixels From left to right.
 */
function thinned(pixels) {
  /** @type {Point[]} */
  const kept = [];
  for (let i = 0; i < pixels.length; ) {
    let [top, bottom] = [i, i];
    for (const column = Math.floor(pixels[i][0]); pixels[i] && pixels[i][0] < column + 1; i++) {
      top = pixels[i][1] < pixels[top][1] ? i : top;
      bottom = pixels[i][1] > pixels[bottom][1] ? i : bottom;
    }
    kept.push(pixels[Math.min(top, bottom)], pixels[Math.max(top, bottom)]);
  }
  return kept;
}

/**
 * @param {Pen} pen
 * @param {Axes} place
 * @param {Series} series
 * @param {number} length
 */
function drawSeries(pen, place, series, length) {
  const { name, unit, points, low, high, limits } = series;
  const [[left, top], [right, bottom]] = [place(0, high), place(length, low)];
  // The plots of angles are too low for more than their ends.
  const ends = low < 0 ? [Math.round(low), 0, Math.round(high)] : [0, Math.round(high)];
  for (const value of unit === "°" ? ends : ticks(high, (bottom - top) / TICK_PIXELS.up)) {
    const [, y] = place(0, value);
    stroke(pen, [[left, y], [right, y]], "line", 1);
    write(pen, String(value), [left - 7, y], { colour: "muted", align: "right" });
  }
  const curve = thinned(points.map((point) => place(...point)));
  stroke(pen, curve, series.colour, 1.5);
  pen.lineTo(...place(length, 0));
  pen.lineTo(...place(0, 0));
  pen.globalAlpha = 0.1;
  pen.fillStyle = colour(series.colour);
  pen.fill();
  pen.globalAlpha = 1;
  pen.setLineDash([5, 5]);
  limits.forEach((limit) => stroke(pen, [place(0, limit), place(length, limit)], "bad", 1.25));
  pen.setLineDash([]);
  const title = `${name}, ${unit === "°" ? "degrees" : unit.trim()}`;
  write(pen, title, [left, top - 9], { colour: series.colour, align: "left", bold: true });
  if (limits.length) {
    write(pen, `limit ${limits[0]}${unit}`, [right, top - 9], { colour: "bad", align: "right" });
  }
}

/**
 * @param {Pen} pen
 * @param {Axes} place Of the cable paid out.
 * @param {Scene} scene
 * @param {number} width
 */
function drawVisits(pen, place, { plan, planned }, width) {
  const roomy = planned.length * 30 < width;
  let travelled = 0;
  for (const { goal, length, end } of plan ? plan.legs : []) {
    travelled += length;
    if (goal !== null) {
      const at = place(travelled, end.paid_out);
      disc(pen, at, roomy ? 8 : 2, "path");
      write(pen, roomy ? String(planned[goal] + 1) : "", at, { colour: "panel", bold: true });
    }
  }
}

export class Plot {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    // All but the cursor is painted once, and copied for each frame.
    this.curves = document.createElement("canvas");
    /** @type {Axes[] | null} */
    this.axes = null;
  }

  get width() {
    return this.canvas.clientWidth - MARGIN.left - MARGIN.right;
  }

  /** @param {number} x */
  progressAt(x) {
    return Math.max(0, Math.min(1, (x - MARGIN.left) / this.width));
  }

  forget() {
    this.axes = null;
  }

  /**
   * @param {Scene} scene
   * @param {number} length Of the path.
   */
  paint(scene, length) {
    const { width, canvas } = this;
    const pen = blank(this.curves, canvas.clientWidth, canvas.clientHeight);
    const all = seriesOf(scene);
    // The first is half as tall again as the others.
    const room = canvas.clientHeight - MARGIN.bottom - all.length * MARGIN.top;
    const share = room / (all.length + 0.5);
    const axes = all.map((series, i) => {
      const [bottom, height] = [(i + 1) * MARGIN.top + (i + 1.5) * share, i ? share : 1.5 * share];
      /** @type {Axes} */
      const place = (travelled, value) => [
        MARGIN.left + (width * travelled) / length,
        bottom - (height * (value - series.low)) / (series.high - series.low),
      ];
      drawSeries(pen, place, series, length);
      return place;
    });
    drawVisits(pen, axes[0], scene, width);
    for (const value of ticks(length, width / TICK_PIXELS.across)) {
      const text = value ? String(value) : `0${all[0].unit}`;
      write(pen, text, [axes[0](value, 0)[0], canvas.clientHeight - 8], { colour: "muted" });
    }
    return axes;
  }

  /** @param {Scene} scene */
  draw(scene) {
    const { motion, progress } = scene;
    const pen = blank(this.canvas);
    if (!motion || motion.length === 0) {
      return;
    }
    this.axes = this.axes || this.paint(scene, motion.length);
    const { width, height } = this.curves;
    pen.drawImage(this.curves, 0, 0, width / devicePixelRatio, height / devicePixelRatio);
    const now = progress * motion.length;
    const [x, y] = this.axes[0](now, motion.at(now).paidOut);
    stroke(pen, [[x, MARGIN.top], [x, this.canvas.clientHeight - MARGIN.bottom]], "ink", 1);
    disc(pen, [x, y], 5.5, "panel");
    disc(pen, [x, y], 4, "cable");
  }
}
