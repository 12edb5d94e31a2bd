// The state of the page, and the listeners that hear when it changes.

/** @typedef {import("./types.js").Scene} Scene */

/** @type {Readonly<import("./types.js").Outcome>} */
export const NO_OUTCOME = {
  plan: null,
  answer: null,
  asked: { width: 0, clearance: 0, shapes: [] },
  planned: [],
  skipped: [],
  problem: null,
  reachProblem: null,
  mapProblem: null,
  notice: "",
  busy: false,
  reach: [],
  states: null,
  shownState: 0,
  motion: null,
  progress: 0,
  sought: false,
};

/** The one scene that every part of the page draws from. Its values are replaced, never edited. */
export class Store {
  /** @param {string} token */
  constructor(token) {
    /** @type {Readonly<Scene>} */
    this.scene = {
      ...NO_OUTCOME,
      floor: null,
      covering: false,
      width: 0,
      anchor: null,
      goals: [],
      selected: -1,
      shapes: [],
      selectedShape: -1,
      draft: [],
      cable: 0,
      radius: 0,
      clearance: 0,
      snap: 0,
      spacing: 0,
      crossing: true,
      wrapLimit: null,
      twistLimit: null,
      route: "ttsp",
      finish: "home",
      timeLimit: 1000,
      start: null,
      startTwist: undefined,
      tool: "goal",
      role: "obstacles",
      dragging: false,
      token,
    };
    /** @type {{keys: (keyof Scene)[], listener: (scene: Scene) => void}[]} */
    this.watchers = [];
  }

  /**
   * Calls the listener now, and whenever one of these keys changes.
   * @param {(keyof Scene)[]} keys
   * @param {(scene: Scene) => void} listener
   */
  watch(keys, listener) {
    this.watchers.push({ keys, listener });
    listener(this.scene);
  }

  /** @param {Partial<Scene>} changes */
  update(changes) {
    const before = this.scene;
    const after = { ...before, ...changes };
    this.scene = after;
    for (const { keys, listener } of this.watchers) {
      if (keys.some((key) => before[key] !== after[key])) {
        listener(this.scene);
      }
    }
  }
}
