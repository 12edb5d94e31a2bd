// What can be done with a plan: continue from it, copy its request, download it or its poses.

import { asCurl } from "./api.js";
import { planCall } from "./calls.js";
import { posesAsCsv } from "./csv.js";
import { button, create, find } from "./dom.js";
import { planAsGeoJson } from "./geojson.js";

/** @typedef {import("./types.js").Scene} Scene */

/**
 * The command is also shown, since a page on plain HTTP may have no clipboard.
 * @param {Scene} scene
 */
async function copyCurl(scene) {
  const call = planCall(scene);
  if (!call) {
    return;
  }
  const box = find("curl", HTMLTextAreaElement);
  box.value = asCurl(call, Boolean(scene.token));
  box.hidden = false;
  const copy = button("copy-curl");
  try {
    await navigator.clipboard.writeText(box.value);
    copy.textContent = "Copied";
    setTimeout(() => (copy.textContent = "Copy as curl"), 1500);
  } catch (refused) {
    box.select();
  }
}

/**
 * @param {string} name
 * @param {string} type
 * @param {string} text
 */
function download(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  create("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** @param {Scene} scene */
const posesOf = ({ plan }) => (plan && plan.poses) || [];

/** @param {import("./store.js").Store} store */
export function connectActions(store) {
  button("copy-curl").onclick = () => copyCurl(store.scene);
  button("download").onclick = () =>
    download("plan.json", "application/json", JSON.stringify(store.scene.answer));
  button("download-geojson").onclick = () => {
    const { answer, floor } = store.scene;
    if (answer && floor) {
      download("plan.geojson", "application/geo+json", planAsGeoJson(answer, floor));
    }
  };
  button("download-poses").onclick = () =>
    download("poses.csv", "text/csv", posesAsCsv(posesOf(store.scene)));
  button("continue").onclick = () => {
    const { answer } = store.scene;
    const [startTwist] = posesOf(store.scene).slice(-1).map(({ twist }) => twist);
    store.update({ start: answer && answer.end, startTwist, progress: 0, sought: true });
  };
  store.watch(["plan", "problem"], (scene) => {
    for (const id of ["continue", "download", "download-geojson"]) {
      button(id).disabled = !scene.plan;
    }
    button("download-poses").disabled = posesOf(scene).length === 0;
    button("copy-curl").disabled = !planCall(scene);
    find("curl", HTMLTextAreaElement).hidden = true;
  });
}
