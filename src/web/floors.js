// A map, from the example or the store, as the scene that it opens with.

import { ask } from "./api.js";
import { boxAround, diagonal } from "./geometry.js";
import { Pegs } from "./pegs.js";
import { roundStep, tidy } from "./words.js";

/** @typedef {import("./types.js").Scene} Scene */

// In metres. A grid with cells up to this size is taken for a scan by ROS, and a small service
// robot has about this radius.
const LARGEST_SCANNED_CELL = 0.25;
const USUAL_RADIUS = 0.2;

/** @param {number | undefined} resolution Of a grid. */
const isScan = (resolution) => resolution !== undefined && resolution <= LARGEST_SCANNED_CELL;

/**
 * @param {{id: string, bounds: import("./types.js").Box, warnings: import("./types.js").Warning[],
 *   outlines: import("./types.js").Polygon[]}} map
 * @param {string} opened
 * @param {object} reference
 * @param {string} unit
 * @returns {import("./types.js").Floor}
 */
function floorOf({ id, bounds, outlines, warnings }, opened, reference, unit) {
  const corners = outlines.flatMap(({ boundary }) => boundary);
  const box = corners.length ? boxAround(corners) : bounds;
  const pegs = new Pegs(outlines, bounds);
  return { id, opened, reference, unit, outlines, box, warnings, pegs };
}

/**
 * What any map opens with.
 * @param {import("./types.js").Floor} floor
 * @returns {Partial<Scene>}
 */
function blankScene(floor) {
  const spacing = roundStep(diagonal(floor.box) / 80);
  const nothing = { anchor: null, start: null, goals: [], shapes: [], draft: [] };
  return { floor, ...nothing, selected: -1, selectedShape: -1, clearance: 0, snap: 0, spacing };
}

/**
 * The example is a request whose rings are already outlines: apart, and wound with the free space
 * on their left. So opening the page stores nothing.
 * @returns {Promise<Partial<Scene>>}
 */
export async function exampleScene() {
  const { map, anchor, goals, ...request } = await ask("example.json", "");
  const outlines = [{ boundary: map.boundary, holes: map.obstacles }];
  const bounds = boxAround(map.boundary);
  return {
    ...blankScene(floorOf({ id: "", bounds, outlines, warnings: [] }, "", { map }, "m")),
    anchor,
    goals,
    cable: request.tether_length,
    radius: request.robot_radius,
    width: 2 * request.robot_radius,
    tool: "goal",
  };
}

/**
 * A point robot would slip through the holes in scanned walls.
 * @param {number | undefined} resolution Of a grid.
 * @param {number} size The diagonal of the free space.
 */
function firstRadius(resolution, size) {
  return isScan(resolution) ? Math.min(USUAL_RADIUS, roundStep(size / 30)) : 0;
}

/**
 * Requests give the id even if the map was opened by name, so that they stay on the map shown.
 * @param {string} nameOrId
 * @param {string} token
 * @returns {Promise<Partial<Scene>>}
 */
export async function storedScene(nameOrId, token) {
  const map = await ask(`maps/${encodeURIComponent(nameOrId)}`, token);
  const floor = floorOf(map, nameOrId, { map_id: map.id }, isScan(map.resolution) ? "m" : "units");
  const size = diagonal(floor.box);
  const step = roundStep(size / 10);
  const cable = tidy(step * Math.round((0.75 * size) / step));
  const radius = firstRadius(map.resolution, size);
  const width = Math.max(2 * radius, roundStep(size / (radius ? 150 : 40)));
  return { ...blankScene(floor), cable, radius, width, tool: "anchor" };
}
