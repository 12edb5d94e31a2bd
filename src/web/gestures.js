// Pointer and keyboard on the map.

import { toMap, toScreen } from "./camera.js";
import { button, element } from "./dom.js";
import { drawByClick, drawByDrag, kindDrawn } from "./drawing.js";
import * as edits from "./edits.js";
import { distance } from "./geometry.js";
import { MARKER_RADIUS } from "./overlay.js";
import { shifted, touches } from "./shapes.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./store.js").Store} Store */
/** @typedef {import("./camera.js").Camera} Camera */
/** @typedef {{kind: "goal" | "anchor" | "shape", index: number}} Target */
/** @typedef {(to: Point) => void} Mover Takes something to a point of the map. */

const CLICK_SLOP = 4;
const GRAB_PIXELS = 5;
const NUDGE_PIXELS = 8;
const ZOOM_STEP = 1.5;
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {(event: MouseEvent) => Point} */
const pixelOf = (event) => [event.offsetX, event.offsetY];

/**
 * @param {Store} store
 * @param {Camera} camera
 * @param {Point} pixel
 * @returns {Target | null} The topmost thing there.
 */
function targetAt({ scene }, { view }, pixel) {
  /** @param {Point} position */
  const isHit = (position) => distance(toScreen(view, position), pixel) <= MARKER_RADIUS + 3;
  const goal = scene.goals.map(({ position }) => isHit(position)).lastIndexOf(true);
  if (goal >= 0 && !scene.covering) {
    return { kind: "goal", index: goal };
  }
  if (scene.anchor && isHit(scene.anchor)) {
    return { kind: "anchor", index: 0 };
  }
  const [point, margin] = [toMap(view, pixel), GRAB_PIXELS / view.scale];
  const index = scene.shapes
    .map((shape) => (scene.covering || shape.role !== "region") && touches(shape, point, margin))
    .lastIndexOf(true);
  return index >= 0 ? { kind: "shape", index } : null;
}

/**
 * @param {Store} store
 * @param {Camera} camera
 * @param {Point} pixel
 */
function click(store, camera, pixel) {
  const target = targetAt(store, camera, pixel);
  const drawn = kindDrawn(store.scene);
  if (drawn) {
    drawByClick(store, camera, drawn, pixel);
  } else if (store.scene.tool === "anchor") {
    edits.moveAnchor(store, camera.pick(pixel));
  } else if (!target && store.scene.covering) {
    store.update({ selectedShape: -1 });
  } else if (!target) {
    edits.addGoal(store, camera.pick(pixel));
  } else if (target.kind === "goal") {
    edits.toggleGoal(store, target.index);
  } else if (target.kind === "shape") {
    edits.toggleShape(store, target.index);
  }
}

/**
 * @param {Store} store
 * @param {Target} target
 * @param {Point} from Where it is taken hold of.
 * @returns {Mover}
 */
function moverOf(store, { kind, index }, from) {
  if (kind === "shape") {
    const shape = store.scene.shapes[index];
    return (to) => edits.changeShape(store, index, shifted(shape, from, to));
  }
  return kind === "goal"
    ? (position) => edits.changeGoal(store, index, { position })
    : (position) => edits.moveAnchor(store, position);
}

/**
 * @param {Store} store
 * @param {Camera} camera
 * @param {Point} pixel
 * @returns {Mover | null} What a drag from here does, unless it pans.
 */
function dragFrom(store, camera, pixel) {
  const drawn = kindDrawn(store.scene);
  if (drawn) {
    return store.scene.draft.length ? null : drawByDrag(store, drawn, camera.pick(pixel));
  }
  const target = targetAt(store, camera, pixel);
  return target && moverOf(store, target, camera.pick(pixel));
}

/**
 * @param {Store} store
 * @param {Camera} camera
 * @param {HTMLElement} canvas
 */
function connectPointer(store, camera, canvas) {
  /** @type {{move: Mover | null, last: Point, moved: boolean} | null} */
  let press = null;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button === 0 && event.isPrimary) {
      const last = pixelOf(event);
      press = { move: dragFrom(store, camera, last), last, moved: false };
      canvas.setPointerCapture(event.pointerId);
    }
  });
  canvas.addEventListener("pointermove", (event) => {
    const pixel = pixelOf(event);
    const grabs = !kindDrawn(store.scene) && targetAt(store, camera, pixel) !== null;
    canvas.classList.toggle("over-place", grabs);
    if (!press || !event.isPrimary || (!press.moved && distance(press.last, pixel) < CLICK_SLOP)) {
      return;
    }
    store.update({ dragging: press.move !== null });
    if (press.move) {
      press.move(camera.pick(pixel));
    } else {
      camera.pan([pixel[0] - press.last[0], pixel[1] - press.last[1]]);
    }
    press = { ...press, last: pixel, moved: true };
  });
  /** @param {PointerEvent} event */
  const release = (event) => {
    if (press && !press.moved && event.type === "pointerup") {
      click(store, camera, press.last);
    }
    press = null;
    store.update({ dragging: false });
  };
  canvas.addEventListener("pointerup", release);
  canvas.addEventListener("pointercancel", release);
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    camera.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), pixelOf(event));
  });
}

/**
 * What the keys act on, and one of its points. Selecting a goal lets go of a shape, but not
 * the other way round, since a plan may be to the selected goal.
 * @param {import("./types.js").Scene} scene
 * @returns {(Target & {at: Point}) | null}
 */
function selection({ goals, selected, shapes, selectedShape: index }) {
  if (index >= 0) {
    return { kind: "shape", index, at: shapes[index].points[0] };
  }
  return selected >= 0 ? { kind: "goal", index: selected, at: goals[selected].position } : null;
}

/**
 * Removes the last point drawn, or else the selection.
 * @param {Store} store
 */
function remove(store) {
  const { draft } = store.scene;
  const chosen = selection(store.scene);
  if (draft.length) {
    store.update({ draft: draft.slice(0, -1) });
  } else if (chosen) {
    (chosen.kind === "goal" ? edits.removeGoal : edits.removeShape)(store, chosen.index);
  }
}

/**
 * @param {Store} store
 * @param {Camera} camera
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function keyAction(store, camera, { key, shiftKey }) {
  const chosen = selection(store.scene);
  const arrow = ARROWS[key];
  if (arrow && shiftKey && chosen) {
    const [x, y] = toScreen(camera.view, chosen.at);
    const to = camera.pick([x + NUDGE_PIXELS * arrow[0], y + NUDGE_PIXELS * arrow[1]]);
    return () => moverOf(store, chosen, chosen.at)(to);
  }
  /** @type {Record<string, () => void>} */
  const actions = {
    "+": () => camera.zoom(ZOOM_STEP),
    "=": () => camera.zoom(ZOOM_STEP),
    "-": () => camera.zoom(1 / ZOOM_STEP),
    0: () => camera.fit(),
    Enter: () => click(store, camera, camera.middle),
    Escape: () => store.update({ selected: -1, selectedShape: -1, draft: [] }),
    Delete: () => remove(store),
    Backspace: () => remove(store),
  };
  return arrow ? () => camera.pan([-30 * arrow[0], -30 * arrow[1]]) : actions[key];
}

/**
 * @param {Store} store
 * @param {Camera} camera
 */
export function connectGestures(store, camera) {
  const canvas = element("overlay");
  connectPointer(store, camera, canvas);
  canvas.addEventListener("keydown", (event) => {
    const action = keyAction(store, camera, event);
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  });
  button("zoom-in").onclick = () => camera.zoom(ZOOM_STEP);
  button("zoom-out").onclick = () => camera.zoom(1 / ZOOM_STEP);
  button("zoom-fit").onclick = () => camera.fit();
}
