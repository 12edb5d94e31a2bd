// Numbers and reasons as people read them.

/** @typedef {import("./types.js").Floor | null} Floor */

/** @type {Record<string, string>} */
const REASONS = {
  outside_map: "Outside the map",
  in_obstacle: "Inside an obstacle",
  unknown_space: "In unknown space",
  robot_does_not_fit: "The robot does not fit",
  disconnected: "No way leads there",
  self_crossing: "The cable would cross itself",
  kept_out: "In or behind a keep-out zone",
  cable_not_allowed: "The cable would bend around a protected zone",
  too_much_wrap: "The cable would wrap too much",
};

/**
 * Headings for the warnings that call for action.
 * @type {Record<string, string>}
 */
export const WARNINGS = {
  ambiguous_tether: "The cable could lie another way",
  cable_still_out: "The cable is still out",
  coverage_incomplete: "Not all is covered",
};

/** @type {Record<import("./types.js").Role, string>} */
export const ROLES = {
  obstacles: "Obstacle",
  keep_out: "Keep-out",
  protected: "Protected",
  region: "Region",
};

/**
 * @param {number} value
 * @param {(scaled: number) => number} round
 */
export function formatLength(value, round = Math.round) {
  const decimals = value > 0 && value < 1 ? Math.min(12, 2 - Math.floor(Math.log10(value))) : 2;
  return (round(value * 10 ** decimals) / 10 ** decimals).toFixed(decimals);
}

/**
 * Rounds up, so that what is shown is enough.
 * @param {number} scaled
 */
export const roundUp = (scaled) => Math.ceil(scaled - 1e-9);

/**
 * @param {Floor} floor
 * @param {number} value
 * @param {(scaled: number) => number} [round]
 */
export function lengthIn(floor, value, round) {
  return `${formatLength(value, round)} ${floor ? floor.unit : ""}`;
}

/** @param {number} radians */
export const inDegrees = (radians) => (radians / Math.PI) * 180;

/** @type {(radians: number, round?: (degrees: number) => number) => string} */
export const formatAngle = (radians, round = Math.round) => `${round(inDegrees(radians))}°`;

/**
 * @param {Floor} floor
 * @param {import("./types.js").Skipped} skipped
 */
export function describeReason(floor, skipped) {
  const { reason, required_tether_length: cable, required_wrap_limit: wrap, proven } = skipped;
  if (skipped.sufficient_tolerance) {
    return "The robot only just fits; try a smaller radius";
  }
  const needs = [
    cable && `${lengthIn(floor, cable, roundUp)} of cable`,
    wrap && `${formatAngle(wrap, Math.ceil)} of wrap`,
  ].filter(Boolean);
  if (needs.length) {
    return `Needs ${proven ? "" : "up to "}${needs.join(" and ")}`;
  }
  return `${REASONS[reason] || reason}${proven === false ? " (not proven)" : ""}`;
}

/** @param {import("./types.js").Plan} plan */
export function describeProof({ optimal, length, lower_bound: bound }) {
  if (optimal) {
    return "Proven optimal";
  }
  const gap = length > 0 ? Math.ceil((1000 * (length - bound)) / length) / 10 : 0;
  return `Gap at most ${Math.max(gap, 0.1).toFixed(1)}%`;
}

/**
 * The largest of 1, 2 or 5 times a power of ten that is at most `most`.
 * @param {number} most
 */
export function roundStep(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return tidy(power * ([5, 2].find((factor) => factor * power <= most) || 1));
}

/**
 * Without the noise of binary fractions.
 * @param {number} value
 */
export function tidy(value) {
  return Number(value.toPrecision(13));
}
