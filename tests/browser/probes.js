/* Run in the page by Page.call(). */
/* eslint no-unused-vars: ["error", { "varsIgnorePattern": "countPixels|dropFiles|cablesAlong" }] */

/** How many pixels of a canvas have exactly one of the style sheet's colours. */
async function countPixels(id, name) {
  await new Promise(requestAnimationFrame);
  const canvas = document.getElementById(id);
  const hex = getComputedStyle(canvas).getPropertyValue(`--${name}`).trim().slice(1);
  const wanted = parseInt(`${hex}ff`, 16);
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const pixels = new DataView(data.buffer);
  let count = 0;
  for (let at = 0; at < data.length; at += 4) {
    count += pixels.getUint32(at) === wanted;
  }
  return count;
}

function dropFiles(files) {
  const dataTransfer = new DataTransfer();
  for (const [name, bytes] of Object.entries(files)) {
    dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
  }
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}

/** The cable that the dashboard draws at each of these distances along a plan. */
async function cablesAlong(map, plan, distances) {
  const [{ Pegs }, { Motion }] = await Promise.all([import("/pegs.js"), import("/motion.js")]);
  const motion = new Motion(new Pegs(map.outlines, map.bounds), plan.start.tether, plan.path);
  return distances.map((at) => ({ tether: motion.cableAt(at), paid_out: motion.at(at).paidOut }));
}
