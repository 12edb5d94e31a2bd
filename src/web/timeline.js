// Playing and scrubbing.

import { oncePerFrame } from "./canvas.js";
import { button, element, find, input } from "./dom.js";
import { diagonal } from "./geometry.js";
import { drawPlot, progressAt } from "./plot.js";
import { formatLength } from "./words.js";

/** @typedef {import("./store.js").Store} Store */

/** @param {import("./types.js").Scene} scene */
function playingTimeMs({ motion, floor }) {
  const crossings = motion && floor ? motion.length / diagonal(floor.box) : 0;
  return Math.max(2500, Math.min(45000, 4000 * crossings));
}

/**
 * @param {Store} store
 * @returns {() => void} Pauses.
 */
function connectPlay(store) {
  const play = button("play");
  let frame = 0;
  let lastTime = 0;
  const pause = () => {
    cancelAnimationFrame(frame);
    frame = 0;
    play.textContent = "Play";
  };
  const tick = () => {
    const elapsed = performance.now() - lastTime;
    lastTime += elapsed;
    frame = requestAnimationFrame(tick);
    const progress = Math.min(1, store.scene.progress + elapsed / playingTimeMs(store.scene));
    store.update({ progress });
    if (progress === 1 || !store.scene.motion) {
      pause();
    }
  };
  play.onclick = () => {
    if (frame) {
      pause();
      return;
    }
    store.update({ progress: store.scene.progress % 1 });
    play.textContent = "Pause";
    lastTime = performance.now();
    tick();
  };
  store.watch(["motion"], ({ motion }) => {
    play.disabled = input("scrub").disabled = !motion || motion.length === 0;
  });
  return pause;
}

/** @param {import("./types.js").Scene} scene */
function describeMoment({ motion, progress }) {
  if (!motion) {
    return "";
  }
  const travelled = progress * motion.length;
  const { paidOut } = motion.at(travelled);
  return `Travelled ${formatLength(travelled)} · cable out ${formatLength(paidOut)}`;
}

/** @param {Store} store */
export function connectTimeline(store) {
  const plot = find("plot", HTMLCanvasElement);
  const scrub = input("scrub");
  const steps = Number(scrub.max);
  const pause = connectPlay(store);
  /** @param {number} progress */
  const seek = (progress) => {
    pause();
    store.update({ progress });
  };
  scrub.oninput = () => seek(scrub.valueAsNumber / steps);
  plot.onpointerdown = (event) => {
    plot.setPointerCapture(event.pointerId);
    seek(progressAt(plot, event.offsetX));
  };
  plot.onpointermove = (event) => {
    if (plot.hasPointerCapture(event.pointerId)) {
      seek(progressAt(plot, event.offsetX));
    }
  };
  const draw = oncePerFrame(() => drawPlot(plot, store.scene));
  new ResizeObserver(draw).observe(plot);
  store.watch(["motion", "progress", "cable"], (scene) => {
    const moment = describeMoment(scene);
    scrub.valueAsNumber = scene.progress * steps;
    scrub.setAttribute("aria-valuetext", moment);
    element("readout").textContent = moment;
    draw();
  });
}
