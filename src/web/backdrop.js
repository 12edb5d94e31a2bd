// The map and the reachable region. A large map takes many frames to fill, so while the camera
// moves its last picture is stretched, over one of the whole map, and redrawn once it rests.

import { toMap, toScreen, viewOf } from "./camera.js";
import { blank, colour, oncePerFrame } from "./canvas.js";
import { find } from "./dom.js";
import { ringsOf } from "./geometry.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./camera.js").View} View */
/** @typedef {{canvas: HTMLCanvasElement, view: View}} Picture */

const REST_MS = 140;
const OVERVIEW_SIDE = 1400;

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} view
 * @param {import("./types.js").Polygon[]} polygons
 */
function trace(pen, view, polygons) {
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
 * @param {import("./types.js").Scene} scene
 * @param {View} view
 * @returns {Picture}
 */
function paint({ floor, reach }, view) {
  const canvas = document.createElement("canvas");
  const pen = blank(canvas, view.width, view.height);
  pen.fillStyle = colour("solid");
  pen.fillRect(0, 0, view.width + 1, view.height + 1);
  pen.lineWidth = 1 / devicePixelRatio; // a hairline is by far the quickest stroke
  const layers = [
    { polygons: floor ? floor.outlines : [], inside: "floor", edge: "wall" },
    { polygons: reach, inside: "reach", edge: "reach-edge" },
  ];
  for (const { polygons, inside } of layers) {
    trace(pen, view, polygons);
    pen.fillStyle = colour(inside);
    pen.fill("evenodd");
  }
  for (const { polygons, edge } of layers.reverse()) {
    trace(pen, view, polygons);
    pen.strokeStyle = colour(edge);
    pen.stroke();
  }
  return { canvas, view };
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
  pen.drawImage(canvas, left, top, canvas.width * factor, canvas.height * factor);
}

/**
 * @param {import("./store.js").Store} store
 * @param {import("./camera.js").Camera} camera
 */
export function connectBackdrop(store, camera) {
  const canvas = find("backdrop", HTMLCanvasElement);
  /** @type {Picture | null} */
  let overview = null;
  /** @type {Picture | null} */
  let sharp = null;
  let timer = 0;
  const draw = oncePerFrame(() => {
    const pen = blank(canvas);
    sharp = sharp || paint(store.scene, camera.view);
    if (sharp.view !== camera.view) {
      overview = overview || paint(store.scene, viewOf(camera.box, OVERVIEW_SIDE, OVERVIEW_SIDE));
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
  store.watch(["floor", "reach"], () => {
    overview = null;
    redraw();
  });
  camera.listeners.push(draw);
}
