// The legend names what is on the map now, and nothing else.

import { create, element } from "./dom.js";
import { ROLES } from "./words.js";

/**
 * @param {import("./types.js").Scene} scene
 * @returns {[className: string, label: string, shown: unknown][]}
 */
function entriesOf({ plan, asked, start, reach, states, shapes, covering }) {
  const swept = plan && plan.coverage;
  const missed = new Set(((plan && plan.missed) || []).map(({ reason }) => reason));
  /** @type {Set<string>} */
  const roles = new Set(shapes.map(({ role }) => role));
  const sweptAll = swept && asked.shapes.every(({ role }) => role !== "region");
  return [
    ["path", swept ? "Tool on" : "Path", plan],
    ["transit", "Transit", swept && plan.legs.some(({ working }) => !working)],
    ["cable", "Cable", plan || start],
    ["state", "Ways the cable can lie", states && "count" in states && states.count],
    ["area swept", "Swept", swept],
    ["area left", "Left", missed.has("left")],
    ["area beyond", "Out of reach", missed.has("out_of_reach")],
    ["area reach", "Within reach", reach.length && !sweptAll],
    ...Object.entries(ROLES).map(
      /** @returns {[string, string, unknown]} */
      ([role, label]) => [`area ${role}`, label, roles.has(role) && (covering || role !== "region")]
    ),
  ];
}

/** @param {import("./store.js").Store} store */
export function connectLegend(store) {
  store.watch(["plan", "start", "reach", "states", "shapes", "covering"], (scene) => {
    const entries = entriesOf(scene).filter(([, , shown]) => shown);
    const items = entries.map(([className, label]) => create("li", { className }, label));
    element("legend").replaceChildren(...items);
  });
}
