// The changes to the task that both the map and the side panel can make.

/** @typedef {import("./store.js").Store} Store */
/** @typedef {import("./types.js").Point} Point */
/** @typedef {import("./types.js").Obstacle} Obstacle */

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
  store.update({ selected: store.scene.selected === index ? -1 : index, selectedObstacle: -1 });
}

/**
 * Puts the drawing tool away, so that the next drag moves the obstacle.
 * @param {Store} store
 * @param {Obstacle} obstacle
 */
export function addObstacle(store, obstacle) {
  const { obstacles, anchor } = store.scene;
  store.update({
    obstacles: [...obstacles, obstacle],
    selectedObstacle: obstacles.length,
    draft: [],
    tool: anchor ? "goal" : "anchor",
  });
}

/**
 * @param {Store} store
 * @param {number} index
 * @param {Obstacle} changed
 */
export function changeObstacle(store, index, changed) {
  store.update({ obstacles: store.scene.obstacles.map((old, i) => (i === index ? changed : old)) });
}

/**
 * @param {Store} store
 * @param {number} index
 */
export function removeObstacle(store, index) {
  const obstacles = store.scene.obstacles.filter((_, i) => i !== index);
  store.update({ obstacles, selectedObstacle: -1 });
}

/**
 * @param {Store} store
 * @param {number} index
 */
export function toggleObstacle(store, index) {
  store.update({ selectedObstacle: store.scene.selectedObstacle === index ? -1 : index });
}
