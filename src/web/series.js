// What is plotted against the distance travelled.

import { inDegrees } from "./words.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./motion.js").Motion} Motion */

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {string} colour
 * @property {string} unit As it follows a number.
 * @property {Point[]} points Distances in order, with their values.
 * @property {number} low
 * @property {number} high
 * @property {number[]} limits
 */

const EVEN_SAMPLES = 600;
const LEAST_DEGREES = 45;

/**
 * Peaks are at the moments, and the even samples give the curves between them.
 * @param {Motion} motion
 */
function sampled(motion) {
  const even = Array.from({ length: EVEN_SAMPLES }, (_, i) => (motion.length * i) / EVEN_SAMPLES);
  return [...even, ...motion.moments.map(({ travelled }) => travelled)]
    .sort((a, b) => a - b)
    .map((travelled) => ({ travelled, ...motion.at(travelled) }));
}

/**
 * @param {string} name
 * @param {Point[]} angles Distances, with radians.
 * @param {number | null} limit In degrees.
 * @param {number[]} signs Those that the angle can have.
 * @returns {Series}
 */
function angleSeries(name, angles, limit, signs) {
  /** @type {Point[]} */
  const points = angles.map(([travelled, angle]) => [travelled, inDegrees(angle)]);
  const least = Math.max(limit || 0, LEAST_DEGREES);
  const high = points.reduce((most, [, value]) => Math.max(most, Math.abs(value)), least);
  const limits = limit === null ? [] : signs.map((sign) => sign * limit);
  const low = signs.includes(-1) ? -high : 0;
  return { name, colour: name.toLowerCase(), unit: "°", points, low, high, limits };
}

/**
 * Only the daemon knows which way round the robot turns, so the twist is that of the poses: at
 * each, before its turn and after.
 * @param {import("./types.js").Pose[]} poses
 * @returns {Point[]}
 */
function twistsOf(poses) {
  return poses.flatMap(({ distance, twist, turn }) => [
    [distance, twist - turn],
    [distance, twist],
  ]);
}

/**
 * @param {import("./types.js").Scene} scene
 * @returns {Series[]}
 */
export function seriesOf({ floor, plan, motion, cable, wrapLimit, twistLimit }) {
  if (!floor || !plan || !motion || motion.length === 0) {
    return [];
  }
  const samples = sampled(motion);
  /** @type {Series} */
  const cableOut = {
    name: "Cable out",
    colour: "cable",
    unit: ` ${floor.unit}`,
    points: samples.map(({ travelled, paidOut }) => [travelled, paidOut]),
    low: 0,
    high: Math.max(cable, plan.max_paid_out),
    limits: [cable],
  };
  return [
    cableOut,
    angleSeries("Wrap", samples.map(({ travelled, wrap }) => [travelled, wrap]), wrapLimit, [1]),
    ...(plan.poses ? [angleSeries("Twist", twistsOf(plan.poses), twistLimit, [1, -1])] : []),
  ];
}
