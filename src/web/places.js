// The anchor and the goals as a form, which is also how a keyboard reaches them.

import { PLAIN } from "./coordinates.js";
import { button, element, find, input, onNumber, say, showNumber } from "./dom.js";
import { addGoal, changeGoal, moveAnchor, removeGoal, toggleGoal } from "./edits.js";
import { describeReason } from "./words.js";

/** @typedef {import("./store.js").Store} Store */
/** @typedef {import("./types.js").Point} Point */

/** @param {Store} store */
const coordinatesOf = ({ scene }) => (scene.floor ? scene.floor.coordinates : PLAIN);

/**
 * @param {Store} store
 * @param {HTMLInputElement[]} fields For x and y.
 * @param {(point: Point) => void} listener
 */
function onPoint(store, fields, listener) {
  const changed = () => {
    const [x, y] = fields.map((field) => field.valueAsNumber);
    if (Number.isFinite(x + y)) {
      listener(coordinatesOf(store).toPlane([x, y]));
    }
  };
  fields.forEach((field) => onNumber(field, changed));
}

/**
 * @param {Store} store
 * @param {HTMLInputElement[]} fields
 * @param {Point | null} point
 */
function showPoint(store, fields, point) {
  const shown = point ? coordinatesOf(store).toApi(point) : [NaN, NaN];
  fields.forEach((field, axis) => showNumber(field, shown[axis]));
}

/** Stands for whichever goal has its index, so that typing in it never loses the focus. */
class GoalRow {
  /**
   * @param {Store} store
   * @param {number} index
   */
  constructor(store, index) {
    const template = find("goal-row", HTMLTemplateElement).content.children[0];
    this.item = /** @type {HTMLElement} */ (template.cloneNode(true));
    const [badge, remove] = this.item.querySelectorAll("button");
    const [name, ...coordinates] = this.item.querySelectorAll("input");
    const [reason] = this.item.querySelectorAll("p");
    this.parts = { badge, name, coordinates, reason };
    /** @type {Point | null} */
    this.position = null;
    const labels = ["Select", "Name of", "x of", "y of", "Remove"];
    [badge, name, ...coordinates, remove].forEach((control, i) =>
      control.setAttribute("aria-label", `${labels[i]} goal ${index + 1}`)
    );
    badge.textContent = String(index + 1);
    badge.onclick = () => toggleGoal(store, index);
    remove.onclick = () => {
      removeGoal(store, index);
      (remove.isConnected ? remove : button("add-goal")).focus();
    };
    name.onchange = () => changeGoal(store, index, { id: name.value });
    onPoint(store, coordinates, (position) => changeGoal(store, index, { position }));
    this.store = store;
    this.id = "";
  }

  /**
   * @param {import("./types.js").Goal} goal
   * @param {boolean} selected
   * @param {string} why It cannot be reached; empty if it can.
   */
  show({ id, position }, selected, why) {
    const { badge, name, coordinates, reason } = this.parts;
    if (id !== this.id) {
      name.value = this.id = id;
    }
    if (position !== this.position) {
      showPoint(this.store, coordinates, (this.position = position));
    }
    badge.setAttribute("aria-pressed", String(selected));
    this.item.classList.toggle("unreachable", Boolean(why));
    say(reason, why);
  }
}

/**
 * @param {Store} store
 * @param {import("./camera.js").Camera} camera
 */
export function connectPlaces(store, camera) {
  const anchorFields = [input("anchor-x"), input("anchor-y")];
  onPoint(store, anchorFields, (anchor) => moveAnchor(store, anchor));
  store.watch(["anchor"], ({ anchor }) => showPoint(store, anchorFields, anchor));
  store.watch(["floor"], ({ floor }) => {
    const names = floor && floor.degrees ? ["longitude", "latitude"] : ["x", "y"];
    anchorFields.forEach((field, axis) => (field.placeholder = names[axis]));
    document.body.classList.toggle("long-points", Boolean(floor && (floor.degrees || floor.crs)));
  });
  button("add-goal").onclick = () => addGoal(store, camera.pick(camera.middle));
  button("clear-goals").onclick = () => store.update({ goals: [], selected: -1 });

  /** @type {GoalRow[]} */
  const rows = [];
  store.watch(["goals", "selected", "skipped"], ({ floor, goals, selected, skipped }) => {
    rows.splice(goals.length).forEach(({ item }) => item.remove());
    while (rows.length < goals.length) {
      const row = new GoalRow(store, rows.length);
      rows.push(row);
      element("goals").append(row.item);
    }
    const reasons = new Map(skipped.map((entry) => [entry.goal, describeReason(floor, entry)]));
    rows.forEach((row, i) => row.show(goals[i], i === selected, reasons.get(i) || ""));
  });
}
