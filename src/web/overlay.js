// Everything on the map that moves: shapes, path, cable, robot and markers.

import { onScreen, toScreen } from "./camera.js";
import { blank, colour, disc, oncePerFrame, stroke, write } from "./canvas.js";
import { find } from "./dom.js";
import { between, distance } from "./geometry.js";
import { drawShapes } from "./shading.js";
import { isWorking } from "./sweep.js";
import { describeReason, lengthIn, roundStep, WARNINGS } from "./words.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Scene} Scene */
/** @typedef {import("./camera.js").View} View */
/** @typedef {import("./canvas.js").Pen} Pen */
/** @typedef {(pen: Pen, view: View, scene: Scene) => void} Layer */

export const MARKER_RADIUS = 10;
const LONGEST_LABEL = 28;
const LETTER_PIXELS = 6;
/** @type {Record<string, string>} */
const FAULTS = { cable_trapped: "Cable trapped here", invalid_tether: "Cable cannot lie here" };

/**
 * Off the middle, so that the arrows of a way there and back do not meet.
 * @param {Pen} pen
 * @param {Point} from
 * @param {Point} to
 */
function drawArrow(pen, from, to) {
  pen.save();
  pen.translate(...between(from, to, 0.62));
  pen.rotate(Math.atan2(to[1] - from[1], to[0] - from[0]));
  stroke(pen, [[-5, -4], [0, 0], [-5, 4]], "path", 2);
  pen.restore();
}

/** @type {Layer} */
function drawDraft(pen, view, { draft }) {
  const corners = onScreen(view, draft);
  stroke(pen, corners, "state", 2);
  corners.forEach((corner) => disc(pen, corner, 4, "state"));
}

/** @type {Layer} */
function drawPath(pen, view, { plan }) {
  const path = onScreen(view, plan && !plan.coverage ? plan.path : []);
  stroke(pen, path, "path", 2);
  // A long stretch gets an arrow, and so does a run of short ones.
  for (let i = 1, bare = 0; i < path.length; i++) {
    const length = distance(path[i - 1], path[i]);
    bare += length;
    if (length > 70 || (bare > 160 && length > 0)) {
      drawArrow(pen, path[i - 1], path[i]);
      bare = 0;
    }
  }
}

/** @type {Layer} */
function drawStates(pen, view, { states, shownState }) {
  const listed = states && "configurations" in states ? states.configurations : [];
  listed.forEach(({ tether }, index) => {
    pen.globalAlpha = index === shownState ? 1 : 0.3;
    pen.setLineDash(index === shownState ? [7, 5] : []);
    stroke(pen, onScreen(view, tether), "state", index === shownState ? 2.5 : 1.25);
  });
  pen.globalAlpha = 1;
  pen.setLineDash([]);
}

/**
 * The tool's disc, while it is on.
 * @type {Layer}
 */
function drawTool(pen, view, { plan, asked, motion, progress, busy }) {
  if (plan && motion && !busy && isWorking(plan, progress)) {
    const at = toScreen(view, motion.at(progress * motion.length).position);
    pen.globalAlpha = 0.35;
    disc(pen, at, (asked.width * view.scale) / 2, "path");
    pen.globalAlpha = 1;
  }
}

/** @type {Layer} */
function drawRobot(pen, view, { floor, plan, motion, progress, start, radius, busy }) {
  const resting = floor && start ? start.tether.map(floor.coordinates.toPlane) : [];
  const cable = onScreen(view, motion ? motion.cableAt(progress * motion.length) : resting);
  if (cable.length === 0 || (busy && plan && plan.coverage)) {
    return;
  }
  const robot = cable[cable.length - 1];
  const size = Math.max(radius * view.scale, 5);
  stroke(pen, cable, "panel", 5.5);
  stroke(pen, cable, "cable", 3);
  disc(pen, robot, size + 1.5, "panel");
  disc(pen, robot, size, "cable");
  disc(pen, robot, 2, "panel");
}

/**
 * Beside a marker, on the side that has room.
 * @param {Pen} pen
 * @param {View} view
 * @param {Point} marker
 * @param {{text: string, colour: string, bold?: boolean}[]} lines
 */
function drawLabel(pen, view, [x, y], lines) {
  const longest = Math.max(...lines.map(({ text }) => text.length));
  const leftward = x > Math.max(view.width / 2, view.width - (longest + 4) * LETTER_PIXELS);
  const edge = x + (leftward ? -1 : 1) * (MARKER_RADIUS + 7);
  lines
    .filter(({ text }) => text)
    .forEach((line, i, shown) => {
      const middle = y + 14 * (i - (shown.length - 1) / 2);
      write(pen, line.text, [edge, middle], {
        ...line,
        align: leftward ? "right" : "left",
        halo: true,
      });
    });
}

/** @type {Layer} */
function drawGoals(pen, view, { floor, covering, goals, skipped, selected }) {
  if (covering) {
    return;
  }
  const reasons = new Map(skipped.map((entry) => [entry.goal, describeReason(floor, entry)]));
  goals.forEach(({ id, position }, index) => {
    const at = toScreen(view, position);
    const reason = reasons.get(index) || "";
    const name = id.length > LONGEST_LABEL ? `${id.slice(0, LONGEST_LABEL)}…` : id;
    if (index === selected) {
      disc(pen, at, MARKER_RADIUS + 4.5, "state");
    }
    disc(pen, at, MARKER_RADIUS + 2, "panel");
    disc(pen, at, MARKER_RADIUS, reason ? "bad" : "path");
    write(pen, String(index + 1), [at[0], at[1] + 0.5], { colour: "panel", bold: true });
    drawLabel(pen, view, at, [
      { text: name, colour: "ink", bold: true },
      { text: reason, colour: "bad" },
    ]);
  });
}

/** @type {Layer} */
function drawAnchor(pen, view, { anchor }) {
  if (!anchor) {
    return;
  }
  const [x, y] = toScreen(view, anchor);
  const half = MARKER_RADIUS - 3;
  pen.beginPath();
  pen.rect(x - half, y - half, 2 * half, 2 * half);
  pen.fillStyle = pen.strokeStyle = colour("ink");
  pen.lineWidth = 7;
  pen.stroke();
  pen.fill();
  write(pen, "A", [x, y + 0.5], { colour: "panel", bold: true });
}

/**
 * A hollow mark, so that a gap stays in sight.
 * @param {Pen} pen
 * @param {View} view
 * @param {Point} position
 * @param {string} tone
 * @param {string[]} lines
 */
function drawMark(pen, view, position, tone, lines) {
  const at = toScreen(view, position);
  pen.beginPath();
  pen.arc(...at, MARKER_RADIUS + 2, 0, 2 * Math.PI);
  pen.strokeStyle = colour(tone);
  pen.lineWidth = 3;
  pen.stroke();
  drawLabel(pen, view, at, lines.map((text, i) => ({ text, colour: tone, bold: i === 0 })));
}

/**
 * Where the cable is in doubt, trapped or cannot lie, or the anchor or the robot is blocked.
 * @type {Layer}
 */
function drawFault(pen, view, { floor, plan, problem, reachProblem }) {
  for (const { code, position } of (plan || problem || {}).warnings || []) {
    if (position) {
      drawMark(pen, view, position, "doubt", [WARNINGS[code] || ""]);
    }
  }
  const fault = problem || reachProblem;
  if (fault && fault.position) {
    const gap = fault.gap_width ? `The gap is ${lengthIn(floor, fault.gap_width)} wide` : "";
    drawMark(pen, view, fault.position, "bad", [FAULTS[fault.code || ""] || "Blocked", gap]);
  }
}

/** @type {Layer} */
function drawScale(pen, { scale, width, height }, { floor }) {
  const length = roundStep(110 / scale);
  const [right, y] = [width - 18, height - 18];
  const left = right - length * scale;
  stroke(pen, [[left, y - 4], [left, y], [right, y], [right, y - 4]], "ink", 1.25);
  const text = `${length} ${floor ? floor.unit : ""}`;
  write(pen, text, [(left + right) / 2, y - 9], { colour: "ink" });
}

/**
 * Where Enter places something.
 * @type {Layer}
 */
function drawCrosshair(pen, { width, height }) {
  if (pen.canvas.matches(":focus-visible")) {
    const [x, y] = [width / 2, height / 2];
    stroke(pen, [[x - 9, y], [x + 9, y]], "ink", 1);
    stroke(pen, [[x, y - 9], [x, y + 9]], "ink", 1);
  }
}

const LAYERS = [
  drawShapes, drawPath, drawStates, drawTool, drawRobot, drawAnchor, drawGoals, drawFault,
  drawDraft, drawScale, drawCrosshair,
];

/**
 * @param {import("./store.js").Store} store
 * @param {import("./camera.js").Camera} camera
 */
export function connectOverlay(store, camera) {
  const canvas = find("overlay", HTMLCanvasElement);
  const draw = oncePerFrame(() => {
    const pen = blank(canvas);
    LAYERS.forEach((layer) => layer(pen, camera.view, store.scene));
  });
  store.watch(["anchor", "goals", "selected", "start", "radius", "skipped"], draw);
  store.watch(["covering", "busy", "motion", "progress", "states", "shownState"], draw);
  store.watch(["shapes", "selectedShape", "draft", "problem", "reachProblem"], draw);
  camera.listeners.push(draw);
  ["focus", "blur", "keydown"].forEach((name) => canvas.addEventListener(name, draw));
}
