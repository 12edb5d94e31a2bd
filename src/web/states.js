// The ways that the cable can lie at the selected goal.

import { create, element, say } from "./dom.js";
import { lengthIn } from "./words.js";

/** @param {import("./types.js").Scene} scene */
function describeStates({ states, selected }) {
  if (!states || selected < 0) {
    return "Select a goal to see the ways the cable can lie there.";
  }
  if (!("configurations" in states)) {
    return states.detail;
  }
  const { count, complete, configurations } = states;
  const goal = `goal ${selected + 1}`;
  if (!complete) {
    return `The ${configurations.length} shortest ways that the cable can lie at ${goal}.`;
  }
  if (count <= 1) {
    return count ? `The cable can lie only one way at ${goal}.` : `No cable reaches ${goal}.`;
  }
  const shown = count > configurations.length ? ` These are the shortest.` : "";
  return `The cable can lie ${count.toLocaleString("en")} ways at ${goal}.${shown}`;
}

/**
 * @param {import("./store.js").Store} store
 * @param {import("./types.js").State} state
 * @param {number} index
 */
function stateItem(store, { paid_out: paidOut, self_crossing: crosses }, index) {
  const show = () => store.update({ shownState: index });
  const choice = create(
    "button",
    { type: "button", onclick: show, onfocus: show, onpointerenter: show },
    create("span", {}, lengthIn(store.scene.floor, paidOut)),
    create("meter", { max: store.scene.cable, value: paidOut }),
    create("span", { className: "hint" }, crosses ? "crosses itself" : "")
  );
  return create("li", {}, choice);
}

/** @param {import("./store.js").Store} store */
export function connectStates(store) {
  const list = element("states");
  store.watch(["states"], ({ states }) => {
    const listed = states && "configurations" in states ? states.configurations : [];
    list.replaceChildren(...listed.map((state, index) => stateItem(store, state, index)));
    say(element("states-note"), describeStates(store.scene));
  });
  store.watch(["states", "shownState"], ({ shownState }) =>
    list
      .querySelectorAll("button")
      .forEach((choice, i) => choice.setAttribute("aria-pressed", String(i === shownState)))
  );
}
