// Cable paid out against distance travelled.

import { blank, colour, disc, stroke, write } from "./canvas.js";
import { roundStep, tidy } from "./words.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./canvas.js").Pen} Pen */
/** @typedef {import("./motion.js").Motion} Motion */
/** @typedef {(travelled: number, paidOut: number) => Point} Axes */

const MARGIN = { left: 40, right: 12, top: 18, bottom: 20 };

/** @param {HTMLCanvasElement} canvas */
const plotWidth = (canvas) => canvas.clientWidth - MARGIN.left - MARGIN.right;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {number} x
 */
export function progressAt(canvas, x) {
  return Math.max(0, Math.min(1, (x - MARGIN.left) / plotWidth(canvas)));
}

/**
 * @param {number} extent
 * @param {number} fewest
 */
function ticks(extent, fewest) {
  const step = roundStep(extent / fewest);
  return Array.from({ length: Math.floor(extent / step) + 1 }, (_, i) => tidy(i * step));
}

/**
 * @param {Pen} pen
 * @param {Axes} place
 * @param {number} length
 * @param {number} highest
 */
function drawGrid(pen, place, length, highest) {
  for (const value of ticks(highest, 2)) {
    const [x, y] = place(0, value);
    stroke(pen, [[x, y], place(length, value)], "line", 1);
    write(pen, String(value), [x - 7, y], { colour: "muted", align: "right" });
  }
  for (const value of ticks(length, 5)) {
    const [x, y] = place(value, 0);
    write(pen, String(value), [x, y + 12], { colour: "muted" });
  }
}

/**
 * @param {Pen} pen
 * @param {Axes} place
 * @param {Motion} motion
 * @param {number[]} stops Distances that must be among the samples, since peaks are there.
 */
function drawCurve(pen, place, motion, stops) {
  const samples = Array.from({ length: 601 }, (_, i) => (motion.length * i) / 600);
  const curve = [...samples, ...stops]
    .sort((a, b) => a - b)
    .map((travelled) => place(travelled, motion.at(travelled).paidOut));
  stroke(pen, curve, "cable", 2);
  pen.lineTo(...place(motion.length, 0));
  pen.lineTo(...place(0, 0));
  pen.globalAlpha = 0.1;
  pen.fillStyle = colour("cable");
  pen.fill();
  pen.globalAlpha = 1;
}

/**
 * @param {import("./types.js").Plan} plan
 * @param {number[]} planned
 */
function visitsOf(plan, planned) {
  let travelled = 0;
  return plan.legs.flatMap(({ goal, length, end }) => {
    travelled += length;
    return goal === null ? [] : [{ travelled, paidOut: end.paid_out, number: planned[goal] + 1 }];
  });
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import("./types.js").Scene} scene
 */
export function drawPlot(canvas, { plan, planned, motion, progress, cable }) {
  const pen = blank(canvas);
  if (!plan || !motion || motion.length === 0) {
    return;
  }
  const highest = Math.max(cable, plan.max_paid_out);
  const height = canvas.clientHeight - MARGIN.top - MARGIN.bottom;
  const width = plotWidth(canvas);
  /** @type {Axes} */
  const place = (travelled, paidOut) => [
    MARGIN.left + (width * travelled) / motion.length,
    MARGIN.top + height * (1 - paidOut / highest),
  ];
  const visits = visitsOf(plan, planned);
  drawGrid(pen, place, motion.length, highest);
  drawCurve(pen, place, motion, visits.map(({ travelled }) => travelled));

  const [right, limit] = place(motion.length, cable);
  pen.setLineDash([5, 5]);
  stroke(pen, [place(0, cable), [right, limit]], "bad", 1.25);
  pen.setLineDash([]);
  write(pen, `cable length ${cable}`, [right, limit - 9], { colour: "bad", align: "right" });

  const now = progress * motion.length;
  stroke(pen, [place(now, 0), place(now, highest)], "ink", 1);
  const roomy = visits.length * 30 < width;
  for (const { travelled, paidOut, number } of visits) {
    const at = place(travelled, paidOut);
    disc(pen, at, roomy ? 8 : 2, "path");
    write(pen, roomy ? String(number) : "", at, { colour: "panel", bold: true });
  }
  disc(pen, place(now, motion.at(now).paidOut), 5.5, "panel");
  disc(pen, place(now, motion.at(now).paidOut), 4, "cable");
}
