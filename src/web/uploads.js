// Files that are picked or dropped. The two halves of a ROS map may come one after the other.

import { button, element, input } from "./dom.js";

/** @typedef {(body: BodyInit, fileName: string) => void} Upload */

/** @param {File} file */
function kindOf({ name }) {
  if (/\.ya?ml$/i.test(name)) {
    return "yaml";
  }
  return /\.(geo)?json$/i.test(name) ? "json" : "image";
}

/**
 * @param {import("./store.js").Store} store
 * @param {Upload} upload
 */
function receiver(store, upload) {
  /** @type {{yaml?: File, image?: File, json?: File}} */
  let held = {};
  return (/** @type {File[]} */ files) => {
    const kinds = files.map(kindOf);
    if (new Set(kinds).size < files.length || (kinds.includes("json") && files.length > 1)) {
      store.update({ notice: "Open one map at a time: a YAML file with its image, or (Geo)JSON." });
      return;
    }
    files.forEach((file) => (held[kindOf(file)] = file));
    const { yaml, image, json } = held;
    const half = yaml || image;
    if (json) {
      held = {};
      upload(json, json.name);
    } else if (yaml && image) {
      held = {};
      const form = new FormData();
      form.append("yaml", yaml);
      form.append("image", image);
      upload(form, yaml.name);
    } else if (half) {
      const missing = yaml ? "image (PGM, PNG or BMP)" : "YAML file";
      store.update({ notice: `Now open the ${missing} that goes with ${half.name}.` });
    }
  };
}

/**
 * @param {import("./store.js").Store} store
 * @param {Upload} upload
 */
export function connectUploads(store, upload) {
  const receive = receiver(store, upload);
  const picker = input("map-files");
  const hint = element("drop-hint");
  button("open-map").onclick = () => picker.click();
  picker.onchange = () => {
    receive([...(picker.files || [])]);
    picker.value = "";
  };
  document.ondragover = (event) => {
    event.preventDefault();
    hint.hidden = false;
  };
  document.ondragleave = () => (hint.hidden = true);
  document.ondrop = (event) => {
    event.preventDefault();
    hint.hidden = true;
    receive(event.dataTransfer ? [...event.dataTransfer.files] : []);
  };
}
