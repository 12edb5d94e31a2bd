// What is plotted against the distance travelled.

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
 * @param {import("./types.js").Scene} scene
 * @returns {Series[]}
 */
export function seriesOf({ floor, plan, motion, cable }) {
  if (!floor || !plan || !motion || motion.length === 0) {
    return [];
  }
  return [{
    name: "Cable out",
    colour: "cable",
    unit: ` ${floor.unit}`,
    points: sampled(motion).map(({ travelled, paidOut }) => [travelled, paidOut]),
    low: 0,
    high: Math.max(cable, plan.max_paid_out),
    limits: [cable],
  }];
}
