// Keeps the scene's plan, reach and cable states in step with its task.

import { planCall, plannedGoals, reachCall, statesCall } from "./calls.js";
import { converted, PLAIN } from "./coordinates.js";
import { Latest } from "./latest.js";
import { Motion } from "./motion.js";
import { outlineOf, withRole } from "./shapes.js";

/** @typedef {import("./store.js").Store} Store */
/** @typedef {import("./types.js").Scene} Scene */

/** @type {(keyof Scene)[]} */
const ROBOT = [
  "floor", "anchor", "cable", "radius", "snap", "start", "shapes", "wrapLimit", "token",
];
/** @type {(keyof Scene)[]} */
const SEARCH = [...ROBOT, "goals", "selected", "crossing", "timeLimit", "dragging"];
/** @type {(keyof Scene)[]} */
const PLAN = [
  ...SEARCH, "covering", "width", "route", "finish", "clearance", "spacing", "twistLimit",
];

/**
 * @param {Scene} scene
 * @param {import("./types.js").Plan | null} plan
 * @param {import("./types.js").Problem | null} problem
 * @param {import("./types.js").Plan | null} answer
 * @returns {Partial<Scene>}
 */
function planOutcome(scene, plan, problem, answer) {
  const planned = plannedGoals(scene);
  const missed = (plan && plan.skipped) || (problem && problem.goals) || [];
  const skipped = missed.map((entry) => ({ ...entry, goal: planned[entry.goal] }));
  const { floor, width, clearance, shapes } = scene;
  const solids = withRole(shapes, "obstacles", "protected").map(outlineOf);
  const pegs = floor && floor.pegs.among(solids);
  const motion = plan && pegs && new Motion(pegs, plan.start.tether, plan.path);
  const asked = { width, clearance, shapes };
  return { plan, answer, asked, problem, planned, skipped, motion };
}

/**
 * @param {Store} store
 * @param {(keyof Scene)[]} keys
 * @param {(scene: Scene) => import("./types.js").Call | null} callOf
 * @param {(asked: Scene, answer: any, problem: any, asItCame: any) => Partial<Scene>} outcomeOf
 * @param {(busy: boolean) => Partial<Scene>} progressOf
 */
function keepUp(store, keys, callOf, outcomeOf, progressOf = () => ({})) {
  const latest = new Latest();
  store.watch(["floor"], () => latest.cancel());
  store.watch(keys, (asked) => {
    const call = callOf(asked);
    /** @type {import("./latest.js").Receiver} */
    const receive = (answer, problem) => {
      const { toPlane } = asked.floor ? asked.floor.coordinates : PLAIN;
      const [placed, refusal] = converted([answer, problem], toPlane);
      store.update({ ...outcomeOf(asked, placed, refusal, answer), ...progressOf(latest.busy) });
    };
    if (call && call.route === "coverage" && asked.dragging) {
      // A coverage is of no use until it has had its time, so it waits for the drag to end.
      latest.cancel();
      store.update(progressOf(true));
    } else if (call) {
      latest.want(call, asked.token, receive);
      store.update(progressOf(latest.busy));
    } else {
      latest.cancel();
      receive(null, null);
    }
  });
}

/** @param {Store} store */
export function connectPlanner(store) {
  keepUp(store, PLAN, planCall, planOutcome, (busy) => ({ busy }));
  keepUp(store, ROBOT, reachCall, (_, answer, reachProblem) => ({
    reach: answer ? answer.polygons : [],
    reachProblem,
  }));
  keepUp(store, SEARCH, statesCall, (_, answer, problem) => ({
    states: answer ? answer.goals[0] : problem,
    shownState: 0,
  }));
}
