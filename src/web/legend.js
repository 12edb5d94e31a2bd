// The legend names what is on the map now, and nothing else.

import { create, element } from "./dom.js";
import { ROLES } from "./words.js";

/**
 * @param {import("./types.js").Scene} scene
 * @returns {[className: string, label: string, shown: unknown][]}
 */
function entriesOf({ floor, plan, start, reach, states, shapes, covering }) {
  const swept = plan && plan.coverage;
  const missed = new Set(((plan && plan.missed) || []).map(({ reason }) => reason));
  const drawn = shapes.filter(({ role }) => covering || role !== "region");
  /** @type {Set<string>} */
  const roles = new Set([...(floor ? floor.zones : []), ...drawn].map(({ role }) => role));
  return [
    ["path", swept ? "Tool on" : "Path", plan],
    ["transit", "Transit", swept && plan.legs.some(({ working }) => !working)],
    ["cable", "Cable", plan || start],
    ["state", "Ways the cable can lie", states && "count" in states && states.count],
    ["area swept", "Swept", swept],
    ["area left", "Left", missed.has("left")],
    ["area beyond", "Out of reach", missed.has("out_of_reach")],
    ["area reach", "Within reach", reach.length && (!swept || roles.has("region"))],
    ...Object.entries(ROLES).map(
      /** @returns {[string, string, unknown]} */
      ([role, label]) => [`area ${role}`, label, roles.has(role)]
    ),
  ];
}

/** @param {import("./store.js").Store} store */
export function connectLegend(store) {
  store.watch(["floor", "plan", "start", "reach", "states", "shapes", "covering"], (scene) => {
    const entries = entriesOf(scene).filter(([, , shown]) => shown);
    const items = entries.map(([className, label]) => create("li", { className }, label));
    element("legend").replaceChildren(...items);
  });
}
