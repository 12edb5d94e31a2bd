// The drawn obstacles as a list, which is also how a keyboard selects and removes them.

import { button, create, element } from "./dom.js";
import { removeObstacle, toggleObstacle } from "./edits.js";
import { radiusOf } from "./shapes.js";
import { formatLength } from "./words.js";

/** @typedef {import("./store.js").Store} Store */

/** @param {import("./types.js").Obstacle} obstacle */
function describe(obstacle) {
  if (obstacle.kind === "circle") {
    return `Circle of radius ${formatLength(radiusOf(obstacle))}`;
  }
  return `${obstacle.kind === "ring" ? "Ring" : "Line"} of ${obstacle.points.length} points`;
}

/**
 * Stands for whichever obstacle has its index, so that it keeps the focus.
 * @param {Store} store
 * @param {number} index
 */
function createRow(store, index) {
  const choice = create("button", { type: "button", className: "choice" });
  const remove = create("button", { type: "button", className: "remove" }, "×");
  remove.setAttribute("aria-label", `Remove obstacle ${index + 1}`);
  choice.onclick = () => toggleObstacle(store, index);
  remove.onclick = () => {
    removeObstacle(store, index);
    (remove.isConnected ? remove : button("tool-ring")).focus();
  };
  return { item: create("li", { className: "place" }, choice, remove), choice };
}

/** @param {Store} store */
export function connectObstacles(store) {
  button("clear-obstacles").onclick = () => store.update({ obstacles: [], selectedObstacle: -1 });
  /** @type {ReturnType<typeof createRow>[]} */
  const rows = [];
  store.watch(["obstacles", "selectedObstacle"], ({ obstacles, selectedObstacle }) => {
    rows.splice(obstacles.length).forEach(({ item }) => item.remove());
    while (rows.length < obstacles.length) {
      rows.push(createRow(store, rows.length));
      element("obstacles").append(rows[rows.length - 1].item);
    }
    rows.forEach(({ choice }, i) => {
      choice.textContent = describe(obstacles[i]);
      choice.setAttribute("aria-pressed", String(i === selectedObstacle));
    });
    element("no-obstacles").hidden = obstacles.length > 0;
  });
}
