// The requests that a scene stands for; each is null while the scene lacks what it needs.

import { converted } from "./coordinates.js";
import { asListed, withRole } from "./shapes.js";

/** @typedef {import("./types.js").Scene} Scene */
/** @typedef {import("./types.js").Call} Call */

const DRAG_TIME_LIMIT_MS = 120;
const STATES_LISTED = 12;

/** @param {number | null} degrees */
const inRadians = (degrees) => (degrees === null ? undefined : (degrees / 180) * Math.PI);

/**
 * @param {import("./types.js").Shape[]} shapes
 * @param {import("./types.js").Role} role
 */
function listed(shapes, role) {
  const chosen = withRole(shapes, role);
  return chosen.length ? chosen.map(asListed) : undefined;
}

/**
 * @param {Scene} scene
 * @param {string} route
 * @param {Record<string, unknown>} fields
 * @returns {Call | null}
 */
function callFor(scene, route, fields) {
  const { floor, anchor, cable, radius, snap, start, shapes, wrapLimit } = scene;
  if (!floor || !anchor) {
    return null;
  }
  // What is undefined is left out of the JSON.
  const body = {
    anchor,
    tether_length: cable,
    robot_radius: radius,
    snap: snap || undefined,
    obstacles: listed(shapes, "obstacles"),
    keep_out: listed(shapes, "keep_out"),
    protected: listed(shapes, "protected"),
    wrap_limit: inRadians(wrapLimit),
  };
  const placed = converted({ ...body, ...fields }, floor.coordinates.toApi);
  return { route, body: { ...placed, start: start || undefined, ...floor.reference } };
}

/** @param {Scene} scene */
function searchFields({ crossing, dragging, timeLimit }) {
  return {
    allow_self_crossing: crossing,
    time_limit_ms: dragging ? Math.min(timeLimit, DRAG_TIME_LIMIT_MS) : timeLimit,
  };
}

/**
 * The indices of the goals that the route visits. Without a selection, /tp takes the newest.
 * @param {Scene} scene
 */
export function plannedGoals({ goals, route, selected }) {
  const all = goals.map((_, index) => index);
  if (route !== "tp") {
    return all;
  }
  return selected < 0 ? all.slice(-1) : [selected];
}

/** @param {Scene} scene */
function pathFields({ clearance, spacing, twistLimit, start, startTwist }) {
  return {
    preferred_clearance: clearance || undefined,
    spacing: spacing || undefined,
    twist_limit: inRadians(twistLimit),
    twist: start ? startTwist : undefined,
  };
}

/** @param {Scene} scene */
function coverageCall(scene) {
  const job = { width: scene.width, region: listed(scene.shapes, "region"), finish: scene.finish };
  return callFor(scene, "coverage", { ...job, ...pathFields(scene), ...searchFields(scene) });
}

/** @param {Scene} scene */
export function planCall(scene) {
  if (scene.covering) {
    return coverageCall(scene);
  }
  const about = plannedGoals(scene);
  const goals = about
    .map((index) => scene.goals[index])
    .map((goal) => (goal.id ? goal : goal.position));
  if (goals.length === 0) {
    return null;
  }
  const visits =
    scene.route === "tp"
      ? { goal: goals[0] }
      : { goals, finish: scene.finish, on_unreachable: "skip" };
  const fields = { ...visits, ...pathFields(scene), ...searchFields(scene) };
  const call = callFor(scene, scene.route, fields);
  return call && { ...call, about };
}

/** @param {Scene} scene */
export function reachCall(scene) {
  return callFor(scene, "reach", {});
}

/** @param {Scene} scene */
export function statesCall(scene) {
  const goal = scene.goals[scene.selected];
  if (!goal) {
    return null;
  }
  const fields = { goals: [goal.position], limit: STATES_LISTED, ...searchFields(scene) };
  const call = callFor(scene, "configurations", fields);
  return call && { ...call, about: [scene.selected] };
}
