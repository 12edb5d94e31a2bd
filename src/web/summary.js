// What the plan is, or why there is none.

import { button, create, element, say } from "./dom.js";
import { describeProof, formatEnough, formatLength } from "./words.js";

/** @typedef {import("./types.js").Scene} Scene */

const WARNINGS_SHOWN = 4;
/** @type {Record<string, string>} */
const HOW_TO_DRAW = {
  ring: "Drag a rectangle, or click each corner and then the first again.",
  line: "Drag a wall, or click each point and then the last again.",
  circle: "Drag from the centre to the rim, or click both.",
};

/** @param {Scene} scene */
function showPlan({ plan, planned }) {
  element("summary").hidden = !plan;
  if (!plan) {
    return;
  }
  const { total } = plan.stats.ms;
  say(element("length"), formatLength(plan.length));
  say(element("proof"), describeProof(plan));
  element("proof").classList.toggle("proven", plan.optimal);
  element("proof").title = `No plan is shorter than ${formatLength(plan.lower_bound, Math.floor)}`;
  say(element("peak"), formatLength(plan.max_paid_out));
  say(element("visited"), `${plan.order.length} of ${planned.length}`);
  say(element("took"), `${total.toFixed(total < 10 ? 2 : 0)} ms`);
  const badges = plan.order.map((goal) =>
    create("li", {}, create("span", { className: "badge" }, String(planned[goal] + 1)))
  );
  element("order").replaceChildren(...badges);
}

/** @param {Scene} scene */
function showWarnings({ plan, problem, floor }) {
  const warnings = (plan || problem || {}).warnings || (floor ? floor.warnings : []);
  const lines = warnings.slice(0, WARNINGS_SHOWN).map(({ detail }) => detail);
  if (warnings.length > WARNINGS_SHOWN) {
    lines.push(`${warnings.length - WARNINGS_SHOWN} more warnings are in the downloaded plan.`);
  }
  element("warnings").replaceChildren(...lines.map((line) => create("li", {}, line)));
}

/** @param {Scene} scene */
function showProblem({ mapProblem, problem, reachProblem }) {
  const { title, detail } = mapProblem || problem || reachProblem || { title: "", detail: "" };
  element("problem").hidden = !title;
  say(element("problem-title"), title);
  say(element("problem-detail"), detail);
}

/** @param {import("./store.js").Store} store */
function offerSnap(store) {
  const { mapProblem, problem, reachProblem } = store.scene;
  const needed = (mapProblem || problem || reachProblem || {}).sufficient_snap;
  const snap = needed ? formatEnough(needed) : "";
  say(button("use-snap"), snap && `Use a snap of ${snap}`);
  button("use-snap").onclick = () => store.update({ snap: Number(snap) });
}

/** @param {Scene} scene */
function nextStep({ floor, anchor, goals, tool }) {
  if (tool in HOW_TO_DRAW) {
    return HOW_TO_DRAW[tool];
  }
  if (floor && !anchor) {
    return "Click the map where the cable is fixed.";
  }
  return floor && goals.length === 0 ? "Click the map to add goals, then drag them about." : "";
}

/** @param {import("./store.js").Store} store */
export function connectSummary(store) {
  store.watch(["plan"], showPlan);
  store.watch(["plan", "problem", "floor"], showWarnings);
  store.watch(["mapProblem", "problem", "reachProblem"], showProblem);
  store.watch(["mapProblem", "problem", "reachProblem"], () => offerSnap(store));
  store.watch(["busy"], ({ busy }) => (element("busy").hidden = !busy));
  store.watch(["notice", "floor", "anchor", "goals", "tool"], (scene) =>
    say(element("notice"), scene.notice || nextStep(scene))
  );
}
