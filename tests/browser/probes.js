/* Run in the page by Page.call(). */
/* eslint no-unused-vars: ["error", { "varsIgnorePattern": "Pixels|Of|Files|Along|Routes" }] */

/** The pixels of a canvas that have exactly one of the style sheet's colours, from its middle. */
async function findPixels(id, name) {
  await new Promise(requestAnimationFrame);
  const canvas = document.getElementById(id);
  const hex = getComputedStyle(canvas).getPropertyValue(`--${name}`).trim().slice(1);
  const wanted = parseInt(`${hex}ff`, 16);
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const pixels = new DataView(data.buffer);
  const found = [];
  for (let at = 0; at < data.length; at += 4) {
    if (pixels.getUint32(at) === wanted) {
      const [x, y] = [(at / 4) % canvas.width, Math.floor(at / 4 / canvas.width)];
      found.push([x - canvas.width / 2, y - canvas.height / 2]);
    }
  }
  return found;
}

async function countPixels(id, name) {
  return (await findPixels(id, name)).length;
}

/** The corner of the box around those pixels, or null if there are none. */
async function topLeftOf(id, name) {
  const found = await findPixels(id, name);
  return found.length ? [0, 1].map((axis) => Math.min(...found.map((at) => at[axis]))) : null;
}

function dropFiles(files) {
  const dataTransfer = new DataTransfer();
  for (const [name, bytes] of Object.entries(files)) {
    dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
  }
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}

/** From now on, lists what the page fetches in `window.routes`. */
function recordRoutes() {
  const { fetch } = window;
  window.routes = [];
  window.fetch = (route, options) => {
    window.routes.push(route);
    return fetch(route, options);
  };
}

/** The cable that the dashboard draws at each of these distances along a plan. */
async function cablesAlong(map, obstacles, plan, distances) {
  const [{ Pegs }, { Motion }, { outlineOf }] = await Promise.all(
    ["/pegs.js", "/motion.js", "/shapes.js"].map((module) => import(module))
  );
  const pegs = new Pegs(map.outlines, map.bounds).among(obstacles.map(outlineOf));
  const motion = new Motion(pegs, plan.start.tether, plan.path);
  return distances.map((at) => {
    const { paidOut, wrap } = motion.at(at);
    return { tether: motion.cableAt(at), paid_out: paidOut, wrap };
  });
}
