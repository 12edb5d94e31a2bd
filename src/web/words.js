// Numbers and reasons as people read them.

/** @type {Record<string, string>} */
const REASONS = {
  outside_map: "Outside the map",
  in_obstacle: "Inside an obstacle",
  unknown_space: "In unknown space",
  robot_does_not_fit: "The robot does not fit",
  disconnected: "No way leads there",
  self_crossing: "The cable would cross itself",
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
 * Rounded up, so that the length shown is enough.
 * @param {number} value
 */
export const formatEnough = (value) => formatLength(value, (scaled) => Math.ceil(scaled - 1e-9));

/** @param {import("./types.js").Skipped} skipped */
export function describeReason(skipped) {
  const { reason, required_tether_length: required, proven } = skipped;
  if (skipped.sufficient_tolerance) {
    return "The robot only just fits; try a smaller radius";
  }
  if (required === undefined) {
    return REASONS[reason] || reason;
  }
  return `Needs ${proven ? "" : "up to "}${formatEnough(required)} of cable`;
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
