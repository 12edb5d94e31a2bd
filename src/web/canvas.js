// What the map and the plot share: sharp canvases, the style sheet's colours, and simple marks.

/** @typedef {import("./types.js").Point} Point */
/** @typedef {CanvasRenderingContext2D} Pen */

/** @type {Record<string, string>} */
const colours = {};

/** @param {string} name */
export function colour(name) {
  colours[name] =
    colours[name] || getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
  return colours[name];
}

/**
 * A cleared canvas of this size, with a pen that works in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 */
export function blank(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
  const [across, down] = [width, height].map((side) => Math.ceil(side * devicePixelRatio) || 1);
  if (canvas.width !== across || canvas.height !== down) {
    Object.assign(canvas, { width: across, height: down });
  }
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width + 1, height + 1);
  pen.lineJoin = "round";
  pen.lineCap = "round";
  return pen;
}

/**
 * @param {Pen} pen
 * @param {Point[]} points
 * @param {string} colourName
 * @param {number} width
 */
export function stroke(pen, points, colourName, width) {
  pen.beginPath();
  points.forEach(([x, y]) => pen.lineTo(x, y));
  pen.strokeStyle = colour(colourName);
  pen.lineWidth = width;
  pen.stroke();
}

/**
 * @param {Pen} pen
 * @param {Point} centre
 * @param {number} radius
 * @param {string} colourName
 */
export function disc(pen, [x, y], radius, colourName) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour(colourName);
  pen.fill();
}

/**
 * @param {Pen} pen
 * @param {string} text
 * @param {Point} at
 * @param {{colour: string, align?: CanvasTextAlign, bold?: boolean, halo?: boolean}} style
 */
export function write(pen, text, [x, y], style) {
  pen.font = `${style.bold ? 700 : 400} 11px ${getComputedStyle(document.body).fontFamily}`;
  pen.textAlign = style.align || "center";
  pen.textBaseline = "middle";
  if (style.halo) {
    pen.strokeStyle = colour("panel");
    pen.lineWidth = 4;
    pen.strokeText(text, x, y);
  }
  pen.fillStyle = colour(style.colour);
  pen.fillText(text, x, y);
}

/**
 * However often the result is called, `draw` runs once before the next frame.
 * @param {() => void} draw
 */
export function oncePerFrame(draw) {
  let waiting = false;
  return () => {
    if (!waiting) {
      waiting = true;
      requestAnimationFrame(() => {
        waiting = false;
        draw();
      });
    }
  };
}
