// A layer of the map that takes many frames to paint. While the camera moves, its last picture is
// stretched, amid one of the whole map, and it is painted again once the camera rests.

import { toMap, toScreen, viewOf } from "./camera.js";
import { blank, oncePerFrame } from "./canvas.js";
import { ringsOf } from "./geometry.js";

/** @typedef {import("./camera.js").View} View */
/** @typedef {{canvas: HTMLCanvasElement, view: View}} Picture */

const REST_MS = 140;
const OVERVIEW_SIDE = 1400;

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} view
 * @param {import("./types.js").Polygon[]} polygons
 */
export function trace(pen, view, polygons) {
  pen.beginPath();
  for (const ring of ringsOf(polygons)) {
    const pixels = ring.map((point) => toScreen(view, point));
    const hidden = [view.width, view.height].some(
      (extent, axis) => pixels.every((p) => p[axis] < 0) || pixels.every((p) => p[axis] > extent)
    );
    if (!hidden) {
      // Back to the start by a line: closePath() takes time in proportion to the whole path.
      pen.moveTo(...pixels[pixels.length - 1]);
      pixels.forEach(([x, y]) => pen.lineTo(x, y));
    }
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} view
 * @param {Picture} picture
 */
function stretch(pen, view, picture) {
  const [left, top] = toScreen(view, toMap(picture.view, [0, 0]));
  const factor = view.scale / picture.view.scale / devicePixelRatio;
  const { canvas } = picture;
  pen.clearRect(left + 1, top + 1, canvas.width * factor - 2, canvas.height * factor - 2);
  pen.drawImage(canvas, left, top, canvas.width * factor, canvas.height * factor);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import("./camera.js").Camera} camera
 * @param {(pen: CanvasRenderingContext2D, view: View) => void} paint
 * @returns {() => void} To call when there is something else to paint.
 */
export function showPicture(canvas, camera, paint) {
  /** @type {Picture | null} */
  let overview = null;
  /** @type {Picture | null} */
  let sharp = null;
  let timer = 0;
  /** @param {View} view */
  function pictureOf(view) {
    const picture = { canvas: document.createElement("canvas"), view };
    paint(blank(picture.canvas, view.width, view.height), view);
    return picture;
  }
  const draw = oncePerFrame(() => {
    if (canvas.hidden) {
      return;
    }
    const pen = blank(canvas);
    sharp = sharp || pictureOf(camera.view);
    if (sharp.view !== camera.view) {
      overview = overview || pictureOf(viewOf(camera.box, OVERVIEW_SIDE, OVERVIEW_SIDE));
      stretch(pen, camera.view, overview);
      clearTimeout(timer);
      timer = setTimeout(redraw, REST_MS);
    }
    stretch(pen, camera.view, sharp);
  });
  function redraw() {
    sharp = null;
    draw();
  }
  camera.listeners.push(draw);
  return () => {
    overview = null;
    redraw();
  };
}
