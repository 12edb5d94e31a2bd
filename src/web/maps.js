// Choosing the map. The address's fragment names a stored one, so that a link or a reload keeps it.

import { ask, problemOf } from "./api.js";
import { find } from "./dom.js";
import { exampleScene, storedScene } from "./floors.js";
import { recall, remember } from "./memory.js";
import { NO_OUTCOME } from "./store.js";
import { connectUploads } from "./uploads.js";

/** @typedef {import("./store.js").Store} Store */
/** @typedef {{id: string, stored_at: string}} Listing */

/**
 * The server knows a map only by its content; this browser may remember the file's name.
 * @param {Listing} map
 */
function optionFor({ id, stored_at: storedAt }) {
  const when = new Date(storedAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  return new Option(`${id.slice(0, 8)} · ${recall("localStorage", id) || when}`, id);
}

/**
 * @param {Store} store
 * @param {HTMLSelectElement} choice
 */
async function listMaps(store, choice) {
  /** @type {{maps: Listing[]}} */
  const { maps } = await ask("maps", store.scene.token).catch(() => ({ maps: [] }));
  maps.sort((a, b) => b.stored_at.localeCompare(a.stored_at));
  const options = [new Option("Example: plant hall", ""), ...maps.map(optionFor)];
  // Replacing them for nothing would close the list under the user's pointer.
  if (options.map(({ text }) => text).join("") !== choice.textContent) {
    choice.replaceChildren(...options);
  }
  const { floor } = store.scene;
  choice.selectedIndex = options.findIndex(({ value }) => floor && value === floor.id);
}

/**
 * @param {Store} store
 * @param {import("./camera.js").Camera} camera
 */
export function connectMaps(store, camera) {
  const choice = find("map-choice", HTMLSelectElement);
  let attempts = 0;

  /** @param {Promise<string> | string} pendingId */
  async function open(pendingId) {
    const attempt = ++attempts;
    store.update({ notice: "Opening the map…", mapProblem: null });
    try {
      const id = await pendingId;
      const scene = await (id ? storedScene(id, store.scene.token) : exampleScene());
      if (attempt === attempts && scene.floor) {
        store.update({ ...NO_OUTCOME, selected: -1, start: null, ...scene });
        camera.fit(scene.floor.box);
        history.replaceState(null, "", id ? `#${id}` : location.pathname);
      }
    } catch (error) {
      store.update({ notice: "", mapProblem: problemOf(error) });
    }
    await listMaps(store, choice);
  }

  connectUploads(store, (body, name) => {
    const stored = ask("maps", store.scene.token, { method: "POST", body }).then(({ id }) => {
      remember("localStorage", id, name);
      return id;
    });
    open(stored);
  });
  store.watch(["anchor", "goals", "cable", "radius"], () => store.update({ mapProblem: null }));
  const openLinked = () => open(location.hash.slice(1));
  choice.onchange = () => open(choice.value);
  window.onhashchange = openLinked;
  window.onfocus = () => listMaps(store, choice); // curl may have stored one meanwhile
  store.watch(["token"], ({ floor }) => (floor ? listMaps(store, choice) : openLinked()));
}
