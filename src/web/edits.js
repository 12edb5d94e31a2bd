// The changes to the task that both the map and the side panel can make.

/** @typedef {import("./store.js").Store} Store */
/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Shape} Shape */

/**
 * A start state belongs to the anchor that it was planned from.
 * @param {Store} store
 * @param {Point} anchor
 */
export function moveAnchor(store, anchor) {
  store.update({ anchor, start: null, tool: "goal", draft: [] });
}

/**
 * @param {Store} store
 * @param {boolean} covering
 */
export function chooseJob(store, covering) {
  const tool = store.scene.anchor ? "goal" : "anchor";
  store.update({ covering, tool, role: "obstacles", draft: [], selected: -1, selectedShape: -1 });
}

/**
 * @param {Store} store
 * @param {Point} position
 */
export function addGoal(store, position) {
  const { goals } = store.scene;
  store.update({ goals: [...goals, { id: "", position }] });
}

/**
 * @param {Store} store
 * @param {number} index
 * @param {Partial<import("./types.js").Goal>} changes
 */
export function changeGoal(store, index, changes) {
  const goals = store.scene.goals.map((goal, i) => (i === index ? { ...goal, ...changes } : goal));
  store.update({ goals });
}

/**
 * @param {Store} store
 * @param {number} index
 */
export function removeGoal(store, index) {
  const goals = store.scene.goals.filter((_, i) => i !== index);
  store.update({ goals, selected: -1, skipped: [] });
}

/**
 * @param {Store} store
 * @param {number} index
 */
export function toggleGoal(store, index) {
  store.update({ selected: store.scene.selected === index ? -1 : index, selectedShape: -1 });
}

/**
 * Puts the drawing tool away, so that the next drag moves the shape.
 * @param {Store} store
 * @param {Shape} shape
 */
export function addShape(store, shape) {
  const { shapes, anchor } = store.scene;
  store.update({
    shapes: [...shapes, shape],
    selectedShape: shapes.length,
    draft: [],
    tool: anchor ? "goal" : "anchor",
  });
}

/**
 * @param {Store} store
 * @param {number} index
 * @param {Shape} changed
 */
export function changeShape(store, index, changed) {
  store.update({ shapes: store.scene.shapes.map((old, i) => (i === index ? changed : old)) });
}

/**
 * @param {Store} store
 * @param {number} index
 */
export function removeShape(store, index) {
  const shapes = store.scene.shapes.filter((_, i) => i !== index);
  store.update({ shapes, selectedShape: -1 });
}

/**
 * @param {Store} store
 * @param {number} index
 */
export function toggleShape(store, index) {
  store.update({ selectedShape: store.scene.selectedShape === index ? -1 : index });
}
