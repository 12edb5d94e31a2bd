// Choosing the map. The address's fragment names a stored one, so that a link or a reload keeps it.

import { ask, problemOf } from "./api.js";
import { find, input } from "./dom.js";
import { exampleScene, storedScene } from "./floors.js";
import { recall, remember } from "./memory.js";
import { NO_OUTCOME } from "./store.js";
import { connectUploads } from "./uploads.js";

/** @typedef {import("./store.js").Store} Store */
/** @typedef {{id: string, names: string[], stored_at: string}} Listing */

/**
 * For a map without a name. This browser may remember its file's.
 * @param {Listing} map
 */
function optionFor({ id, stored_at: storedAt }) {
  const when = new Date(storedAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  return new Option(`${recall("localStorage", id) || when} · ${id.slice(0, 8)}`, id);
}

/**
 * The entry for the open map. The name that opened it may point at another by now.
 * @param {import("./types.js").Floor} floor
 * @param {Listing[]} maps
 */
function valueOf({ id, opened }, maps) {
  const { names } = maps.find((map) => map.id === id) || { names: [id] };
  return names.includes(opened) ? opened : names[0] || id;
}

/**
 * @param {Store} store
 * @param {HTMLSelectElement} choice
 */
async function listMaps(store, choice) {
  /** @type {{maps: Listing[]}} */
  const { maps } = await ask("maps", store.scene.token).catch(() => ({ maps: [] }));
  maps.sort((a, b) => b.stored_at.localeCompare(a.stored_at));
  const names = maps.flatMap((map) => map.names);
  names.sort((a, b) => a.localeCompare(b, [], { numeric: true }));
  const options = [
    new Option("Example: plant hall", ""),
    ...names.map((name) => new Option(name, name)),
    ...maps.filter((map) => map.names.length === 0).map(optionFor),
  ];
  // Replacing them for nothing would close the list under the user's pointer.
  if (options.map(({ text }) => text).join("") !== choice.textContent) {
    choice.replaceChildren(...options);
  }
  const { floor } = store.scene;
  const shown = floor && valueOf(floor, maps);
  choice.selectedIndex = options.findIndex(({ value }) => value === shown);
}

/**
 * @param {Store} store
 * @param {BodyInit} body
 * @param {string} fileName
 * @returns {Promise<string>} The stored map's name, or its id.
 */
async function upload(store, body, fileName) {
  const name = input("map-name").value.trim();
  const query = name ? `?name=${encodeURIComponent(name)}` : "";
  const { id } = await ask(`maps${query}`, store.scene.token, { method: "POST", body });
  remember("localStorage", id, fileName);
  input("map-name").value = ""; // or the next upload would take the name from this one
  return name || id;
}

/**
 * @param {Store} store
 * @param {import("./camera.js").Camera} camera
 */
export function connectMaps(store, camera) {
  const choice = find("map-choice", HTMLSelectElement);
  let attempts = 0;

  /** @param {Promise<string> | string} pendingId An id, a name, or "" for the example. */
  async function open(pendingId) {
    const attempt = ++attempts;
    store.update({ notice: "Opening the map…", mapProblem: null });
    try {
      const id = await pendingId;
      const scene = await (id ? storedScene(id, store.scene.token) : exampleScene());
      if (attempt === attempts && scene.floor) {
        store.update({ ...NO_OUTCOME, ...scene });
        camera.coordinates = scene.floor.coordinates;
        camera.fit(scene.floor.box);
        history.replaceState(null, "", id ? `#${id}` : location.pathname);
      }
    } catch (error) {
      store.update({ notice: "", mapProblem: problemOf(error) });
    }
    await listMaps(store, choice);
  }

  connectUploads(store, (body, fileName) => open(upload(store, body, fileName)));
  store.watch(["anchor", "goals", "shapes", "cable", "radius"], () =>
    store.update({ mapProblem: null })
  );
  const openLinked = () => open(location.hash.slice(1));
  choice.onchange = () => open(choice.value);
  window.onhashchange = openLinked;
  window.onfocus = () => listMaps(store, choice); // curl may have stored one meanwhile
  store.watch(["token"], ({ floor }) => (floor ? listMaps(store, choice) : openLinked()));
}
