// The drawn shapes as a list, which is also how a keyboard selects and removes them.

import { button, create, element } from "./dom.js";
import { removeShape, toggleShape } from "./edits.js";
import { radiusOf, withRole } from "./shapes.js";
import { lengthIn, ROLES } from "./words.js";

/** @typedef {import("./store.js").Store} Store */

/**
 * @param {import("./types.js").Shape} shape
 * @param {import("./types.js").Floor | null} floor
 */
function describe(shape, floor) {
  const { role, kind, points } = shape;
  if (kind === "circle") {
    return `${ROLES[role]}: circle of radius ${lengthIn(floor, radiusOf(shape))}`;
  }
  return `${ROLES[role]}: ${kind === "ring" ? "polygon" : "line"} of ${points.length} points`;
}

/**
 * Stands for whichever shape has its index, so that it keeps the focus.
 * @param {Store} store
 * @param {number} index
 */
function createRow(store, index) {
  const choice = create("button", { type: "button", className: "choice" });
  const remove = create("button", { type: "button", className: "remove" }, "×");
  remove.setAttribute("aria-label", `Remove shape ${index + 1}`);
  choice.onclick = () => toggleShape(store, index);
  remove.onclick = () => {
    removeShape(store, index);
    (remove.isConnected ? remove : button("tool-ring")).focus();
  };
  return { item: create("li", { className: "place" }, choice, remove), choice };
}

/** @param {Store} store */
export function connectDrawn(store) {
  button("clear-shapes").onclick = () => store.update({ shapes: [], selectedShape: -1 });
  button("clear-region").onclick = () => {
    const shapes = store.scene.shapes.filter(({ role }) => role !== "region");
    store.update({ shapes, selectedShape: -1 });
  };
  /** @type {ReturnType<typeof createRow>[]} */
  const rows = [];
  store.watch(["shapes", "selectedShape"], ({ floor, shapes, selectedShape }) => {
    rows.splice(shapes.length).forEach(({ item }) => item.remove());
    while (rows.length < shapes.length) {
      rows.push(createRow(store, rows.length));
      element("shapes").append(rows[rows.length - 1].item);
    }
    rows.forEach(({ choice }, i) => {
      choice.textContent = describe(shapes[i], floor);
      choice.setAttribute("aria-pressed", String(i === selectedShape));
    });
    element("no-shapes").hidden = shapes.length > 0;
    const hasRegion = withRole(shapes, "region").length > 0;
    const hasOwn = floor && withRole(floor.zones, "region").length > 0;
    button("clear-region").textContent = hasOwn ? "The site's regions" : "All in reach";
    button("clear-region").setAttribute("aria-pressed", String(!hasRegion));
    button("draw-region").setAttribute("aria-pressed", String(hasRegion));
  });
}
