// A map, from the example or the store, as the scene that it opens with.

import { ask } from "./api.js";
import { boxAround, diagonal } from "./geometry.js";
import { Pegs } from "./pegs.js";
import { roundStep, tidy } from "./words.js";

/** @typedef {import("./types.js").Scene} Scene */

/**
 * @param {{id: string, bounds: import("./types.js").Box, warnings: import("./types.js").Warning[],
 *   outlines: import("./types.js").Polygon[]}} map
 * @param {object} reference
 * @returns {import("./types.js").Floor}
 */
function floorOf({ id, bounds, outlines, warnings }, reference) {
  const corners = outlines.flatMap(({ boundary }) => boundary);
  const box = corners.length ? boxAround(corners) : bounds;
  return { id, reference, outlines, box, warnings, pegs: new Pegs(outlines, bounds) };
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
    floor: floorOf({ id: "", bounds, outlines, warnings: [] }, { map }),
    anchor,
    goals,
    cable: request.tether_length,
    radius: request.robot_radius,
    tool: "goal",
    progress: 0.583,
  };
}

/**
 * @param {string} id
 * @param {string} token
 * @returns {Promise<Partial<Scene>>}
 */
export async function storedScene(id, token) {
  const floor = floorOf(await ask(`maps/${encodeURIComponent(id)}`, token), { map_id: id });
  const step = roundStep(diagonal(floor.box) / 10);
  const cable = tidy(step * Math.round((0.75 * diagonal(floor.box)) / step));
  return { floor, anchor: null, goals: [], cable, radius: 0, tool: "anchor" };
}
