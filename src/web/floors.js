// A map, from the example or the store, as the scene that it opens with.

import { ask } from "./api.js";
import { aroundSite, converted, PLAIN } from "./coordinates.js";
import { boxAround, diagonal, ringsOf } from "./geometry.js";
import { Pegs } from "./pegs.js";
import { outlineOf, withRole } from "./shapes.js";
import { roundStep, tidy } from "./words.js";

/** @typedef {import("./types.js").Scene} Scene */

// In metres. A grid with cells up to this size is taken for a scan by ROS, and a small service
// robot has about this radius.
const LARGEST_SCANNED_CELL = 0.25;
const USUAL_RADIUS = 0.2;
const ZONE_ROLES = /** @type {const} */ (["keep_out", "protected", "region"]);

/** @param {{resolution?: number, degrees?: boolean}} map */
const isInMetres = ({ resolution = Infinity, degrees }) =>
  degrees || resolution <= LARGEST_SCANNED_CELL;

/**
 * @param {any} map
 * @returns {import("./types.js").Zone[]}
 */
function zonesOf(map) {
  return ZONE_ROLES.flatMap((role) =>
    (map[role] || []).map((/** @type {any} */ { line, boundary, holes = [] }) => ({
      role,
      boundary: boundary || outlineOf({ role, kind: "line", points: line }),
      holes,
    }))
  );
}

/**
 * @param {any} stored As GET /maps/{id} describes it.
 * @param {string} opened
 * @param {object} reference
 * @param {string} unit
 * @returns {import("./types.js").Floor}
 */
function floorOf(stored, opened, reference, unit) {
  const { id, degrees = false, crs = "", bounds } = stored;
  const coordinates = degrees ? aroundSite(bounds) : PLAIN;
  const map = converted(stored, coordinates.toPlane);
  /** @type {import("./types.js").Floor} */
  const { outlines, warnings } = map;
  const corners = outlines.flatMap(({ boundary }) => boundary);
  const extent = boxAround([bounds.min, bounds.max].map(coordinates.toPlane));
  const box = corners.length ? boxAround(corners) : extent;
  const zones = zonesOf(map);
  const pegs = new Pegs(outlines, extent, ringsOf(withRole(zones, "protected")));
  const system = { unit, degrees, crs, coordinates };
  return { id, opened, reference, ...system, outlines, zones, box, warnings, pegs };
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
 * Requests give the id even if the map was opened by name, so that they stay on the map shown.
 * @param {string} nameOrId
 * @param {string} token
 * @returns {Promise<Partial<Scene>>}
 */
export async function storedScene(nameOrId, token) {
  const map = await ask(`maps/${encodeURIComponent(nameOrId)}`, token);
  const floor = floorOf(map, nameOrId, { map_id: map.id }, isInMetres(map) ? "m" : "units");
  const size = diagonal(floor.box);
  const step = roundStep(size / 10);
  const cable = tidy(step * Math.round((0.75 * size) / step));
  // A point robot would slip through the holes in scanned walls.
  const radius = isInMetres(map) ? Math.min(USUAL_RADIUS, roundStep(size / 30)) : 0;
  const width = Math.max(2 * radius, roundStep(size / (radius ? 150 : 40)));
  return { ...blankScene(floor), cable, radius, width, tool: "anchor" };
}
