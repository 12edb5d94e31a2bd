// The robot's and the route's controls, and the token.

import { button, element, find, input, onNumber, showNumber } from "./dom.js";
import { diagonal } from "./geometry.js";
import { recall, remember } from "./memory.js";
import { roundStep, tidy } from "./words.js";

/** @typedef {import("./store.js").Store} Store */

const NUMBERS = /** @type {const} */ ([
  ["cable", "cable"],
  ["cable-slider", "cable"],
  ["radius", "radius"],
  ["width", "width"],
  ["clearance", "clearance"],
  ["snap", "snap"],
  ["spacing", "spacing"],
  ["time-limit", "timeLimit"],
]);
const LIMITS = /** @type {const} */ ([
  ["wrap-limit", "wrapLimit"],
  ["twist-limit", "twistLimit"],
]);

export function savedToken() {
  return recall("sessionStorage", "token");
}

/** @param {Store} store */
function connectToken(store) {
  const field = input("token");
  field.value = store.scene.token;
  field.pattern = "[ -~]*"; // nothing else can go in a header
  element("token-form").onsubmit = (event) => {
    event.preventDefault();
    const token = field.value.trim();
    remember("sessionStorage", "token", token);
    store.update({ token, mapProblem: null });
  };
}

/** @param {Store} store */
function connectSlider(store) {
  const slider = input("cable-slider");
  store.watch(["floor"], ({ floor, cable }) => {
    const step = roundStep(floor ? diagonal(floor.box) / 80 : 1);
    Object.assign(slider, { step, max: tidy(300 * step), value: cable });
  });
  slider.onpointerdown = () => store.update({ dragging: true });
  slider.onpointerup = slider.onpointercancel = () => store.update({ dragging: false });
}

/** @param {Store} store */
export function connectSettings(store) {
  connectToken(store);
  connectSlider(store);
  for (const [id, key] of NUMBERS) {
    onNumber(input(id), (value) => store.update({ [key]: value }));
    store.watch([key], (scene) => showNumber(input(id), scene[key]));
  }
  for (const [id, key] of LIMITS) {
    const set = (/** @type {number | null} */ value) => store.update({ [key]: value });
    onNumber(input(id), set, () => set(null));
  }
  for (const key of /** @type {const} */ (["route", "finish"])) {
    const choice = find(key, HTMLSelectElement);
    choice.onchange = () => store.update({ [key]: choice.value });
    store.watch([key], (scene) => (choice.value = scene[key]));
  }
  input("crossing").onchange = () => store.update({ crossing: input("crossing").checked });
  button("start-home").onclick = () => store.update({ start: null });
  store.watch(["floor"], ({ floor }) =>
    document.querySelectorAll(".unit").forEach((unit) => (unit.textContent = floor && floor.unit))
  );
  store.watch(["covering", "route", "crossing", "start"], (scene) => {
    const { covering, route, crossing, start } = scene;
    find("finish", HTMLSelectElement).disabled = route === "tp" && !covering;
    element("finish-last").textContent = `At the last ${covering ? "swath" : "goal"}`;
    input("crossing").checked = crossing;
    element("continued").hidden = !start;
  });
}
