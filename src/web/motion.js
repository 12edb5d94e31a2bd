// The taut cable at every point of a plan. While the robot moves straight, only the cable's last
// stretch turns, until it catches on a peg or comes off one. Finding those moments once gives the
// exact cable anywhere between them.

import { between, distance, side, turnAt } from "./geometry.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./pegs.js").Peg} Peg */
/** @typedef {import("./pegs.js").PegIndex} Pegs */

/**
 * The last place where the cable is held; moments share the holds before it.
 * @typedef {object} Hold
 * @property {Peg} peg
 * @property {number} turn 1 if the cable bends left here, -1 if right.
 * @property {number} paidOut Up to here.
 * @property {number} wrap The sum of the turns before this one.
 * @property {Hold | null} before Null at the anchor.
 */

/** @typedef {{travelled: number, position: Point, hold: Hold}} Moment */
/** @typedef {{from: Point, to: Point}} Step */

// Of the cable paid out. The corners at the end of a thin wall are closer than that, and the
// direction from one to the other is only rounding.
const SAME_BEND = 1e-5;

/** @type {(hold: Hold, point: Point) => number} */
const paidOutTo = (hold, point) => hold.paidOut + distance(hold.peg.corner, point);

/**
 * @param {Hold} hold
 * @param {Point} point
 * @returns {number}
 */
function wrapTo({ wrap, before, peg, paidOut }, point) {
  if (before && paidOut - before.paidOut < SAME_BEND * paidOut) {
    return wrapTo(before, point);
  }
  return wrap + (before ? turnAt(before.peg.corner, peg.corner, point) : 0);
}

/**
 * The share of the step at which it crosses the line through two pins.
 * @param {Step} step
 * @param {Point} a
 * @param {Point} b
 */
function crossing({ from, to }, a, b) {
  const before = side(a, b, from);
  return before / (before - side(a, b, to));
}

/**
 * @param {Step} step
 * @param {Hold} hold
 */
function releaseShare(step, { peg, turn, before }) {
  if (!before || turn * side(before.peg.pin, peg.pin, step.to) > 0) {
    return Infinity;
  }
  return crossing(step, before.peg.pin, peg.pin);
}

/**
 * The first peg that the last stretch sweeps over after the share `done`.
 * @param {Pegs} pegs
 * @param {Step} step
 * @param {number} done
 * @param {Hold} hold
 * @param {Peg | null} released Lies on the stretch, but has just been left behind.
 */
function firstCatch(pegs, step, done, hold, released) {
  const pivot = hold.peg.pin;
  const here = between(step.from, step.to, done);
  const turn = Math.sign(side(pivot, step.from, step.to));
  const first = { peg: /** @type {Peg | null} */ (null), share: Infinity, turn };
  pegs.visitNear([pivot, here, step.to], (peg) => {
    const swept =
      turn * side(pivot, peg.pin, step.to) > 0 &&
      turn * side(pivot, peg.pin, here) <= 0 &&
      turn * side(step.from, step.to, peg.pin) > 0;
    const share = swept && peg !== released ? crossing(step, pivot, peg.pin) : Infinity;
    if (share < first.share) {
      Object.assign(first, { peg, share });
    }
  });
  return first;
}

/**
 * Adds the moments of one straight step from the last of them.
 * @param {Pegs} pegs
 * @param {Moment[]} moments
 * @param {Point} to
 */
function advance(pegs, moments, to) {
  const last = moments[moments.length - 1];
  const step = { from: last.position, to };
  const length = distance(step.from, to);
  let { hold } = last;
  let released = null;
  for (let done = 0; length > 0; ) {
    const release = releaseShare(step, hold);
    const { peg, share, turn } = firstCatch(pegs, step, done, hold, released);
    if (peg && share < release) {
      const [paidOut, wrap] = [paidOutTo(hold, peg.corner), wrapTo(hold, peg.corner)];
      hold = { peg, turn, paidOut, wrap, before: hold };
    } else if (hold.before && release < Infinity) {
      released = hold.peg;
      hold = hold.before;
    } else {
      break;
    }
    done = Math.min(1, Math.max(done, Math.min(share, release)));
    const position = between(step.from, to, done);
    moments.push({ travelled: last.travelled + done * length, position, hold });
  }
  moments.push({ travelled: last.travelled + length, position: to, hold });
}

/**
 * @param {Pegs} pegs
 * @param {Hold} hold
 * @param {Point[]} path
 */
function follow(pegs, hold, path) {
  const moments = [{ travelled: 0, position: path[0], hold }];
  path.slice(1).forEach((point) => advance(pegs, moments, point));
  return moments;
}

export class Motion {
  /**
   * @param {Pegs} pegs
   * @param {Point[]} tether As it lies at the start.
   * @param {Point[]} path
   */
  constructor(pegs, tether, path) {
    const anchor = { corner: tether[0], pin: tether[0] };
    const home = { peg: anchor, turn: 0, paidOut: 0, wrap: 0, before: null };
    const laying = follow(pegs, home, tether);
    this.moments = follow(pegs, laying[laying.length - 1].hold, path);
    this.length = this.moments[this.moments.length - 1].travelled;
  }

  /** @param {number} travelled */
  at(travelled) {
    let [low, high] = [0, this.moments.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      [low, high] = this.moments[middle].travelled <= travelled ? [middle, high] : [low, middle];
    }
    const { hold, position: from, travelled: since } = this.moments[low];
    const next = this.moments[high];
    const position = next
      ? between(from, next.position, (travelled - since) / (next.travelled - since))
      : from;
    return { hold, position, paidOut: paidOutTo(hold, position), wrap: wrapTo(hold, position) };
  }

  /** How far the robot has travelled when most cable is out. */
  get peak() {
    const out = this.moments.map(({ hold, position }) => paidOutTo(hold, position));
    const most = out.reduce((best, value, i) => (value > out[best] ? i : best), 0);
    return this.moments[most].travelled;
  }

  /**
   * From the anchor to the robot.
   * @param {number} travelled
   */
  cableAt(travelled) {
    const { hold, position } = this.at(travelled);
    const cable = [position];
    for (let held = /** @type {Hold | null} */ (hold); held; held = held.before) {
      cable.push(held.peg.corner);
    }
    return cable.reverse();
  }
}
