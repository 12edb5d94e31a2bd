// The page draws and measures on a plane. On a site in longitude and latitude, that is the tangent
// plane at its centre, in metres east and north. On any other map it is the map's own coordinates.

import { tidy } from "./words.js";

/** @typedef {import("./types.js").Point} Point */
/** @typedef {(point: Point) => Point} Conversion */

/**
 * @typedef {object} Coordinates
 * @property {Conversion} toPlane
 * @property {Conversion} toApi
 * @property {(point: Point, step: number) => Point} rounded To a point of the plane that is within
 *   `step`, and has few digits in the API.
 */

// WGS 84
const EQUATORIAL_RADIUS = 6378137;
const ECCENTRICITY_SQUARED = 6.69437999014e-3;

const DEGREE = Math.PI / 180;
const DEGREE_DECIMALS = 12;
const REFINEMENTS = 8;
/** The members of requests and answers that hold points, or lists of them. */
const POINT_MEMBERS = new Set([
  "anchor", "goal", "goals", "position", "tether", "path", "boundary", "holes", "line", "center",
  "obstacles", "keep_out", "protected", "region",
]);

/** @type {(point: Point, most: number) => Point} */
function roundedTo(point, most) {
  const step = 10 ** Math.floor(Math.log10(most));
  const [x, y] = point.map((value) => tidy(Math.round(value / step) * step));
  return [x, y];
}

/** @type {Coordinates} */
export const PLAIN = { toPlane: (point) => point, toApi: (point) => point, rounded: roundedTo };

/** @param {number} longitude */
const wrapped = (longitude) => longitude - 360 * Math.round(longitude / 360);

/**
 * The distances from the earth's axis and from the equator's plane.
 * @param {number} latitude
 */
function onMeridian(latitude) {
  const [sine, cosine] = [Math.sin(latitude * DEGREE), Math.cos(latitude * DEGREE)];
  const normal = EQUATORIAL_RADIUS / Math.sqrt(1 - ECCENTRICITY_SQUARED * sine ** 2);
  return [normal * cosine, normal * (1 - ECCENTRICITY_SQUARED) * sine];
}

/**
 * @param {import("./types.js").Box} bounds Across the date line, the western longitude is greater.
 * @returns {Coordinates}
 */
export function aroundSite({ min, max }) {
  const [longitude, latitude] = [min[0] + wrapped(max[0] - min[0]) / 2, (min[1] + max[1]) / 2];
  const [centreOut, centreUp] = onMeridian(latitude);
  /** @type {Conversion} */
  const toPlane = ([x, y]) => {
    const [[out, up], turn] = [onMeridian(y), (x - longitude) * DEGREE];
    const north =
      (up - centreUp) * Math.cos(latitude * DEGREE) -
      (out * Math.cos(turn) - centreOut) * Math.sin(latitude * DEGREE);
    return [out * Math.sin(turn), north];
  };
  const [perEast, perNorth] = [centreOut * DEGREE, EQUATORIAL_RADIUS * DEGREE];
  /** @type {Conversion} */
  const toApi = ([east, north]) => {
    let [x, y] = [longitude, latitude];
    for (let i = 0; i < REFINEMENTS; i++) {
      const found = toPlane([x, y]);
      [x, y] = [x + (east - found[0]) / perEast, y + (north - found[1]) / perNorth];
    }
    return [Number(wrapped(x).toFixed(DEGREE_DECIMALS)), Number(y.toFixed(DEGREE_DECIMALS))];
  };
  /** @type {Coordinates["rounded"]} */
  const rounded = (point, step) => toPlane(roundedTo(toApi(point), step / perNorth));
  return { toPlane, toApi, rounded };
}

/**
 * A request or an answer with its points converted.
 * @param {any} value
 * @param {Conversion} convert
 * @returns {any}
 */
export function converted(value, convert, holdsPoints = false) {
  if (convert === PLAIN.toPlane || convert === PLAIN.toApi || !value || typeof value !== "object") {
    return value;
  }
  if (Array.isArray(value)) {
    return holdsPoints && typeof value[0] === "number"
      ? convert([value[0], value[1]])
      : value.map((item) => converted(item, convert, holdsPoints));
  }
  const members = Object.entries(value);
  return Object.fromEntries(
    members.map(([key, member]) => [key, converted(member, convert, POINT_MEMBERS.has(key))])
  );
}
