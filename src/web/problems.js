// Why there is no plan and what would cure that, and the warnings that come with an answer.

import { button, create, element, say } from "./dom.js";
import { formatLength, lengthIn, roundUp, WARNINGS } from "./words.js";

/** @typedef {import("./types.js").Scene} Scene */
/** @typedef {import("./types.js").Problem} Problem */

const WARNINGS_SHOWN = 4;

/** @param {Scene} scene */
function showWarnings({ plan, problem, floor }) {
  const warnings = (plan || problem || {}).warnings || (floor ? floor.warnings : []);
  const items = warnings.slice(0, WARNINGS_SHOWN).map(({ code, detail }) =>
    create("li", {}, create("strong", {}, WARNINGS[code] || ""), detail)
  );
  if (warnings.length > WARNINGS_SHOWN) {
    const more = warnings.length - WARNINGS_SHOWN;
    items.push(create("li", {}, `${more} more warnings are in the downloaded plan.`));
  }
  element("warnings").replaceChildren(...items);
}

/**
 * @param {Scene} scene
 * @param {Problem} problem
 * @returns {{offer: string, changes: Partial<Scene>}}
 */
function cureOf({ floor }, { sufficient_snap: snap, sufficient_robot_radius: radius }) {
  if (snap) {
    const offer = `Allow a position error of ${lengthIn(floor, snap, roundUp)}`;
    return { offer, changes: { snap: Number(formatLength(snap, roundUp)) } };
  }
  if (radius) {
    const offer = `Try a robot radius of ${lengthIn(floor, radius, Math.floor)}`;
    return { offer, changes: { radius: Number(formatLength(radius, Math.floor)) } };
  }
  return { offer: "", changes: {} };
}

/** @param {import("./store.js").Store} store */
export function connectProblems(store) {
  store.watch(["plan", "problem", "floor"], showWarnings);
  store.watch(["mapProblem", "problem", "reachProblem"], (scene) => {
    const { mapProblem, problem, reachProblem } = scene;
    const shown = mapProblem || problem || reachProblem || { title: "", detail: "" };
    const { offer, changes } = cureOf(scene, shown);
    element("problem").hidden = !shown.title;
    say(element("problem-title"), shown.title);
    say(element("problem-detail"), shown.detail);
    say(button("cure"), offer);
    button("cure").onclick = () => store.update(changes);
  });
}
