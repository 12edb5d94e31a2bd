// Drawing a shape, with one drag or click by click.

import { toScreen } from "./camera.js";
import { addShape, changeShape } from "./edits.js";
import { distance } from "./geometry.js";
import { spanning } from "./shapes.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Shape["kind"]} Kind */
/** @typedef {import("./store.js").Store} Store */
/** @typedef {import("./camera.js").Camera} Camera */

const SAME_CORNER_PIXELS = 7;

/**
 * The kind of shape that the chosen tool draws, if it draws one.
 * @param {import("./types.js").Scene} scene
 */
export function kindDrawn({ tool }) {
  return tool === "goal" || tool === "anchor" ? null : tool;
}

/**
 * A second click on the last corner ends a ring or a line, and so does one on a ring's first.
 * @param {Store} store
 * @param {Camera} camera
 * @param {Kind} kind
 * @param {Point} pixel
 */
export function drawByClick(store, camera, kind, pixel) {
  const { draft, role } = store.scene;
  const hits = draft.map((at) => distance(toScreen(camera.view, at), pixel) <= SAME_CORNER_PIXELS);
  if (hits[draft.length - 1] || (kind === "ring" && hits[0])) {
    if (draft.length >= (kind === "ring" ? 3 : 2)) {
      addShape(store, { role, kind, points: draft });
    }
  } else if (kind === "circle" && draft.length === 1) {
    addShape(store, spanning(role, kind, draft[0], camera.pick(pixel)));
  } else {
    store.update({ draft: [...draft, camera.pick(pixel)] });
  }
}

/**
 * @param {Store} store
 * @param {Kind} kind
 * @param {Point} from
 * @returns {(to: Point) => void} Adds the shape on its first call, and resizes it on later ones.
 */
export function drawByDrag(store, kind, from) {
  const index = store.scene.shapes.length;
  const { role } = store.scene;
  let added = false;
  return (to) => {
    if (distance(from, to) === 0) {
      return;
    }
    if (added) {
      changeShape(store, index, spanning(role, kind, from, to));
    } else {
      addShape(store, spanning(role, kind, from, to));
      added = true;
    }
  };
}
