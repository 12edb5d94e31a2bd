// Pointer and keyboard on the map.

import { toScreen } from "./camera.js";
import { button, element } from "./dom.js";
import { addGoal, changeGoal, moveAnchor, removeGoal, toggleGoal } from "./edits.js";
import { distance } from "./geometry.js";
import { MARKER_RADIUS } from "./overlay.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./store.js").Store} Store */
/** @typedef {import("./camera.js").Camera} Camera */
/** @typedef {number | "anchor" | null} Marker A goal's index, the anchor, or nothing. */

const CLICK_SLOP = 4;
const ZOOM_STEP = 1.5;
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {(event: MouseEvent) => Point} */
const pixelOf = (event) => [event.offsetX, event.offsetY];

/**
 * @param {Store} store
 * @param {Camera} camera
 * @param {Point} pixel
 * @returns {Marker}
 */
function markerAt({ scene }, { view }, pixel) {
  /** @param {Point} position */
  const isHit = (position) => distance(toScreen(view, position), pixel) <= MARKER_RADIUS + 3;
  const topmost = scene.goals.map(({ position }) => isHit(position)).lastIndexOf(true);
  if (topmost >= 0) {
    return topmost;
  }
  return scene.anchor && isHit(scene.anchor) ? "anchor" : null;
}

/**
 * @param {Store} store
 * @param {Camera} camera
 * @param {Point} pixel
 */
function click(store, camera, pixel) {
  const marker = markerAt(store, camera, pixel);
  if (store.scene.tool === "anchor") {
    moveAnchor(store, camera.pick(pixel));
  } else if (typeof marker === "number") {
    toggleGoal(store, marker);
  } else if (marker === null) {
    addGoal(store, camera.pick(pixel));
  }
}

/**
 * @param {Store} store
 * @param {Camera} camera
 * @param {HTMLElement} canvas
 */
function connectPointer(store, camera, canvas) {
  /** @type {{marker: Marker, last: Point, moved: boolean} | null} */
  let press = null;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button === 0 && event.isPrimary) {
      const last = pixelOf(event);
      press = { marker: markerAt(store, camera, last), last, moved: false };
      canvas.setPointerCapture(event.pointerId);
    }
  });
  canvas.addEventListener("pointermove", (event) => {
    const pixel = pixelOf(event);
    canvas.classList.toggle("over-place", markerAt(store, camera, pixel) !== null);
    if (!press || !event.isPrimary || (!press.moved && distance(press.last, pixel) < CLICK_SLOP)) {
      return;
    }
    store.update({ dragging: press.marker !== null });
    if (press.marker === null) {
      camera.pan([pixel[0] - press.last[0], pixel[1] - press.last[1]]);
    } else if (press.marker === "anchor") {
      moveAnchor(store, camera.pick(pixel));
    } else {
      changeGoal(store, press.marker, { position: camera.pick(pixel) });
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
 * @param {Store} store
 * @param {Camera} camera
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function keyAction(store, camera, { key, shiftKey }) {
  const { goals, selected } = store.scene;
  const arrow = ARROWS[key];
  if (arrow && shiftKey && selected >= 0) {
    const [x, y] = toScreen(camera.view, goals[selected].position);
    const position = camera.pick([x + 8 * arrow[0], y + 8 * arrow[1]]);
    return () => changeGoal(store, selected, { position });
  }
  /** @type {Record<string, () => void>} */
  const actions = {
    "+": () => camera.zoom(ZOOM_STEP),
    "=": () => camera.zoom(ZOOM_STEP),
    "-": () => camera.zoom(1 / ZOOM_STEP),
    0: () => camera.fit(),
    Enter: () => click(store, camera, camera.middle),
    Escape: () => store.update({ selected: -1 }),
    Delete: () => selected >= 0 && removeGoal(store, selected),
    Backspace: () => selected >= 0 && removeGoal(store, selected),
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
  for (const tool of /** @type {const} */ (["goal", "anchor"])) {
    const choice = button(`tool-${tool}`);
    choice.onclick = () => store.update({ tool });
    store.watch(["tool"], (scene) => choice.setAttribute("aria-pressed", `${scene.tool === tool}`));
  }
}
