// The changes to the task that both the map and the side panel can make.

/** @typedef {import("./store.js").Store} Store */
/** @typedef {import("./types.js").Point} Point */

/**
 * A start state belongs to the anchor that it was planned from.
 * @param {Store} store
 * @param {Point} anchor
 */
export function moveAnchor(store, anchor) {
  store.update({ anchor, start: null, tool: "goal" });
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
  store.update({ selected: store.scene.selected === index ? -1 : index });
}
