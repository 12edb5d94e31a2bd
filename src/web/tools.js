// Choosing the job, and what a click on the map places or draws.

import { button, find } from "./dom.js";
import { kindDrawn } from "./drawing.js";
import { chooseJob } from "./edits.js";

/** @typedef {import("./store.js").Store} Store */
/** @typedef {import("./types.js").Role} Role */

/** @param {Store} store */
function connectJob(store) {
  button("job-visit").onclick = () => chooseJob(store, false);
  button("job-cover").onclick = () => chooseJob(store, true);
  store.watch(["covering"], ({ covering }) => {
    document.body.classList.toggle("covering", covering);
    button("job-visit").setAttribute("aria-pressed", String(!covering));
    button("job-cover").setAttribute("aria-pressed", String(covering));
    button("tool-goal").textContent = covering ? "Move" : "Goal";
  });
}

/**
 * Takes up a tool that can draw it. A line encloses no region.
 * @param {Store} store
 * @param {Role} role
 */
function chooseRole(store, role) {
  const kind = kindDrawn(store.scene);
  const tool = !kind || (kind === "line" && role === "region") ? "ring" : kind;
  store.update({ role, tool, draft: [] });
}

/** @param {Store} store */
export function connectTools(store) {
  connectJob(store);
  for (const tool of /** @type {const} */ (["goal", "anchor", "ring", "line", "circle"])) {
    const choice = button(`tool-${tool}`);
    choice.onclick = () => store.update({ tool, draft: [] });
    store.watch(["tool"], (scene) => choice.setAttribute("aria-pressed", `${scene.tool === tool}`));
  }
  const roles = find("role", HTMLSelectElement);
  roles.onchange = () => chooseRole(store, /** @type {Role} */ (roles.value));
  button("draw-region").onclick = () => chooseRole(store, "region");
  store.watch(["role", "covering"], ({ role, covering }) => {
    roles.value = role;
    button("tool-line").disabled = role === "region";
    find("role-region", HTMLOptionElement).disabled = !covering;
  });
}
