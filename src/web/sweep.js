// A coverage on the map: the band that the tool sweeps, what it misses, and the legs.

import { onScreen } from "./camera.js";
import { colour, stroke } from "./canvas.js";
import { find } from "./dom.js";
import { showPicture, trace } from "./picture.js";
import { drawZones } from "./shading.js";
import { withRole, zonesInForce } from "./shapes.js";

/** @typedef {import("./overlay.js").Layer} Layer */

const MISSED = { out_of_reach: "beyond", left: "left" };

/**
 * Whether the tool is on at this share of the plan's length.
 * @param {import("./types.js").Plan} plan
 * @param {number} progress
 */
export function isWorking({ legs, length }, progress) {
  let rest = progress * length;
  const leg = legs.find((next) => (rest -= next.length) < 0);
  return Boolean(leg && leg.working);
}

/**
 * @param {import("./canvas.js").Pen} pen
 * @param {import("./camera.js").View} view
 * @param {import("./types.js").Zone} zone
 */
function fillZone(pen, view, zone) {
  trace(pen, view, [zone]);
  pen.fill(zone.holes.length ? "evenodd" : "nonzero");
}

/**
 * The floor of the region, less what is missed, is what the daemon counts as swept. Strokes of the
 * tool's width would show through walls, and take far longer to draw.
 * @type {Layer}
 */
function drawAreas(pen, view, { floor, plan, asked }) {
  if (!floor || !plan) {
    return;
  }
  const zones = zonesInForce(floor, asked.shapes);
  const regions = withRole(zones, "region");
  pen.fillStyle = colour("swept");
  for (const region of regions) {
    fillZone(pen, view, region);
  }
  pen.globalCompositeOperation = regions.length ? "destination-in" : "source-over";
  trace(pen, view, floor.outlines);
  pen.fill("evenodd");
  pen.globalCompositeOperation = "destination-out";
  withRole(zones, "protected").forEach((zone) => fillZone(pen, view, zone));
  pen.globalCompositeOperation = "source-over";
  const missed = plan.missed || [];
  for (const [reason, name] of Object.entries(MISSED)) {
    trace(pen, view, missed.filter((polygon) => polygon.reason === reason));
    pen.fillStyle = colour(name);
    pen.fill("evenodd");
  }
  trace(pen, view, floor.outlines);
  pen.strokeStyle = colour("wall");
  pen.lineWidth = 1 / devicePixelRatio;
  pen.stroke();
}

/** @type {Layer} */
function drawLegs(pen, view, { plan, asked }) {
  const legs = plan ? plan.legs : [];
  // Where swaths are close on screen, thinner lines leave the band in sight between them.
  const thickness = Math.max(0.5, Math.min(2, (asked.width * view.scale) / 8));
  for (const { path } of legs.filter(({ working }) => working)) {
    stroke(pen, onScreen(view, path), "path", thickness);
  }
  pen.setLineDash([2 + 2 * thickness, 2 + 2 * thickness]);
  for (const { path } of legs.filter(({ working }) => !working)) {
    stroke(pen, onScreen(view, path), "transit", Math.max(1, thickness));
  }
}

/**
 * @param {import("./store.js").Store} store
 * @param {import("./camera.js").Camera} camera
 */
export function connectSweep(store, camera) {
  const canvas = find("sweep", HTMLCanvasElement);
  const repaint = showPicture(canvas, camera, (pen, view) => {
    drawAreas(pen, view, store.scene);
    drawZones(pen, view, store.scene);
    drawLegs(pen, view, store.scene);
  });
  store.watch(["plan"], ({ plan }) => {
    canvas.hidden = !(plan && plan.coverage);
    repaint();
  });
  store.watch(["busy"], ({ busy }) => canvas.classList.toggle("outdated", busy));
}
