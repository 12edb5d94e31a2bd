// The map, its zones and the reachable region.

import { colour } from "./canvas.js";
import { find } from "./dom.js";
import { showPicture, trace } from "./picture.js";
import { drawZones } from "./shading.js";

/** @type {import("./overlay.js").Layer} */
function paint(pen, view, { floor, reach }) {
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
}

/**
 * @param {import("./store.js").Store} store
 * @param {import("./camera.js").Camera} camera
 */
export function connectBackdrop(store, camera) {
  const canvas = find("backdrop", HTMLCanvasElement);
  const repaint = showPicture(canvas, camera, (pen, view) => {
    paint(pen, view, store.scene);
    drawZones(pen, view, store.scene);
  });
  store.watch(["floor", "reach"], repaint);
}
