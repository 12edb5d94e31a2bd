// Playing and scrubbing.

import { oncePerFrame } from "./canvas.js";
import { button, element, find, input } from "./dom.js";
import { diagonal } from "./geometry.js";
import { Plot } from "./plot.js";
import { isWorking } from "./sweep.js";
import { formatAngle, lengthIn } from "./words.js";

/** @typedef {import("./store.js").Store} Store */

/** @param {import("./types.js").Scene} scene */
function playingTimeMs({ motion, floor }) {
  const crossings = motion && floor ? motion.length / diagonal(floor.box) : 0;
  return Math.max(2500, Math.min(90000, 4000 * crossings));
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
    store.update({ progress: store.scene.sought ? store.scene.progress % 1 : 0, sought: true });
    play.textContent = "Pause";
    lastTime = performance.now();
    tick();
  };
  store.watch(["motion"], ({ motion, sought }) => {
    if (motion && !sought) {
      store.update({ progress: motion.peak / motion.length || 0 });
    }
    play.disabled = input("scrub").disabled = !motion || motion.length === 0;
  });
  return pause;
}

/** @param {import("./types.js").Scene} scene */
function describeMoment({ floor, plan, motion, progress }) {
  if (!plan || !motion) {
    return "";
  }
  const travelled = progress * motion.length;
  const { paidOut, wrap } = motion.at(travelled);
  const parts = [
    `Travelled ${lengthIn(floor, travelled)}`,
    `cable out ${lengthIn(floor, paidOut)}`,
    `wrap ${formatAngle(wrap)}`,
  ];
  if (plan.coverage) {
    parts.push(isWorking(plan, progress) ? "tool on" : "tool off");
  }
  return parts.join(" · ");
}

/** @param {Store} store */
export function connectTimeline(store) {
  const plot = find("plot", HTMLCanvasElement);
  const curves = new Plot(plot);
  const scrub = input("scrub");
  const steps = Number(scrub.max);
  const pause = connectPlay(store);
  /** @param {number} progress */
  const seek = (progress) => {
    pause();
    store.update({ progress, sought: true });
  };
  scrub.oninput = () => seek(scrub.valueAsNumber / steps);
  plot.onpointerdown = (event) => {
    plot.setPointerCapture(event.pointerId);
    seek(curves.progressAt(event.offsetX));
  };
  plot.onpointermove = (event) => {
    if (plot.hasPointerCapture(event.pointerId)) {
      seek(curves.progressAt(event.offsetX));
    }
  };
  const draw = oncePerFrame(() => curves.draw(store.scene));
  const renew = () => {
    curves.forget();
    draw();
  };
  new ResizeObserver(renew).observe(plot);
  store.watch(["motion", "cable", "wrapLimit", "twistLimit"], renew);
  store.watch(["motion", "progress"], (scene) => {
    const moment = describeMoment(scene);
    scrub.valueAsNumber = scene.progress * steps;
    scrub.setAttribute("aria-valuetext", moment);
    element("readout").textContent = moment;
    draw();
  });
}
