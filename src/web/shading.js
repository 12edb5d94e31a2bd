// How the shapes of each role look on the map.

import { onScreen } from "./camera.js";
import { colour, stroke } from "./canvas.js";
import { create } from "./dom.js";
import { trace } from "./picture.js";
import { outlineOf } from "./shapes.js";

/** @typedef {import("./canvas.js").Pen} Pen */

const HATCH_PIXELS = 8;

/**
 * A zone lets the floor and the plan show through.
 * @param {Pen} pen
 * @param {string} colourName
 * @param {number[]} slopes
 */
function hatching(pen, colourName, slopes) {
  const [width, height] = [HATCH_PIXELS, HATCH_PIXELS];
  const tile = create("canvas", { width, height });
  const tilePen = /** @type {Pen} */ (tile.getContext("2d"));
  for (const slope of slopes) {
    const from = slope > 0 ? height : 0;
    stroke(tilePen, [[0, from], [width, height - from]], colourName, 1);
  }
  return /** @type {CanvasPattern} */ (pen.createPattern(tile, "repeat"));
}

/**
 * Strokes and fills the pen's path. A line has no inside.
 * @param {Pen} pen
 * @param {import("./types.js").Role} role
 * @param {CanvasFillRule} rule
 */
function shade(pen, role, rule) {
  pen.strokeStyle = colour(`${role}-edge`);
  pen.lineWidth = role === "obstacles" ? 3 : 2;
  pen.setLineDash(role === "region" ? [9, 5] : []);
  pen.stroke();
  pen.setLineDash([]);
  if (role === "obstacles") {
    pen.fillStyle = colour(role);
    pen.fill(rule);
  } else if (role !== "region") {
    pen.fillStyle = hatching(pen, `${role}-edge`, role === "protected" ? [1, -1] : [1]);
    pen.fill(rule);
  }
}

/**
 * Those that are stored with the site.
 * @type {import("./overlay.js").Layer}
 */
export function drawZones(pen, view, { floor }) {
  for (const zone of floor ? floor.zones : []) {
    trace(pen, view, [zone]);
    shade(pen, zone.role, "evenodd");
  }
}

/** @type {import("./overlay.js").Layer} */
export function drawShapes(pen, view, { shapes, selectedShape, covering }) {
  shapes.forEach((shape, index) => {
    if (shape.role === "region" && !covering) {
      return;
    }
    const ring = onScreen(view, outlineOf(shape));
    ring.push(ring[0]);
    if (index === selectedShape) {
      stroke(pen, ring, "state", 8);
      stroke(pen, ring, "panel", 6);
    }
    pen.beginPath();
    ring.forEach(([x, y]) => pen.lineTo(x, y));
    shade(pen, shape.role, "nonzero");
  });
}
