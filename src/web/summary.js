// What the plan is, and what to do next.

import { create, element, say } from "./dom.js";
import { describeProof, formatAngle, formatLength, lengthIn, roundUp } from "./words.js";

/** @typedef {import("./types.js").Scene} Scene */
/** @typedef {import("./types.js").Plan} Plan */
/** @typedef {[id: string, label: string, value: string]} Figure */

/** @type {Record<string, string>} */
const HOW_TO_DRAW = {
  ring: "Drag a rectangle, or click each corner and then the first again.",
  line: "Drag a wall, or click each point and then the last again.",
  circle: "Drag from the centre to the rim, or click both.",
};

/** @type {Record<import("./types.js").Role, string>} */
const MEANINGS = {
  obstacles: "The cable wraps around an obstacle.",
  keep_out: "The robot stays out, and the cable passes over.",
  protected: "The robot stays out, and the cable never bends around it.",
  region: "Only regions are covered.",
};

/**
 * How good the plan is: a badge, its tone, and the reason.
 * @param {Scene} scene
 * @param {Plan} plan
 */
function verdictOf({ floor, asked }, plan) {
  const bound = `No plan is shorter than ${lengthIn(floor, plan.lower_bound, Math.floor)}.`;
  if (plan.coverage) {
    const { covered, reachable } = plan.coverage;
    const percent = Math.floor(1000 * (covered / reachable || 0) + 1e-6) / 10;
    const short = plan.warnings.some(({ code }) => code === "coverage_incomplete");
    const why = `Of what the tool can reach. ${bound}`;
    return { badge: `${percent.toFixed(1)}% covered`, tone: short ? "" : "good", why };
  }
  if (plan.optimal) {
    return { badge: describeProof(plan), tone: "good", why: "" };
  }
  if (asked.clearance) {
    const extra = lengthIn(floor, plan.length - plan.lower_bound, roundUp);
    const why = `With the preferred clearance, it is at most ${extra} longer than the shortest.`;
    return { badge: "With clearance", tone: "plain", why };
  }
  return { badge: describeProof(plan), tone: "", why: `${bound} More time may narrow the gap.` };
}

/**
 * @param {Scene} scene
 * @param {Plan} plan
 * @returns {Figure[]}
 */
function jobFigures({ floor, planned }, { coverage, legs, order }) {
  if (!coverage) {
    return [["visited", "Goals visited", `${order.length} of ${planned.length}`]];
  }
  const area = (/** @type {number} */ value) => `${lengthIn(floor, Math.max(0, value))}²`;
  const transits = legs.reduce((sum, leg) => sum + (leg.working ? 0 : leg.length), 0);
  return [
    ["covered", "Swept", area(coverage.covered)],
    ["left", "Left", area(coverage.reachable - coverage.covered)],
    ["beyond", "Out of reach", area(coverage.region - coverage.reachable)],
    ["transits", "Transits", lengthIn(floor, transits)],
  ];
}

/** @param {Scene} scene */
function showPlan(scene) {
  const { floor, plan, planned } = scene;
  element("summary").hidden = !plan;
  if (!plan) {
    return;
  }
  const { badge, tone, why } = verdictOf(scene, plan);
  say(element("length"), formatLength(plan.length));
  say(element("proof"), badge);
  element("proof").className = tone;
  say(element("proof-reason"), why);
  const { total } = plan.stats.ms;
  /** @type {Figure[]} */
  const figures = [
    ...jobFigures(scene, plan),
    ["peak", "Most cable out", lengthIn(floor, plan.max_paid_out)],
    ["wrap", "Most wrap", formatAngle(plan.max_wrap)],
    ["took", "Planned in", `${total.toFixed(total < 10 ? 2 : 0)} ms`],
  ];
  element("figures").replaceChildren(
    ...figures.flatMap(([id, label, text]) => [create("dt", {}, label), create("dd", { id }, text)])
  );
  const badges = plan.order.map((goal) =>
    create("li", {}, create("span", { className: "badge" }, String(planned[goal] + 1)))
  );
  element("order").replaceChildren(...badges);
}

/** @param {Scene} scene */
function nextStep({ floor, anchor, covering, goals, tool, role }) {
  if (tool in HOW_TO_DRAW) {
    return `${HOW_TO_DRAW[tool]} ${MEANINGS[role]}`;
  }
  if (floor && !anchor) {
    return "Click the map where the cable is fixed.";
  }
  const lacksGoals = floor && !covering && goals.length === 0;
  return lacksGoals ? "Click the map to add goals, then drag them about." : "";
}

/** @param {import("./store.js").Store} store */
export function connectSummary(store) {
  store.watch(["plan"], showPlan);
  store.watch(["busy"], ({ busy }) => (element("busy").hidden = !busy));
  store.watch(["notice", "floor", "anchor", "covering", "goals", "tool", "role"], (scene) =>
    say(element("notice"), scene.notice || nextStep(scene))
  );
}
