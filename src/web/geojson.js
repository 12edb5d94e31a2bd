// The plan as GeoJSON, with the features that the daemon would give it, less the poses. It is not
// asked for again, since a second search may find another plan than the one on the page.

/** @typedef {import("./types.js").Point} Point */

// Without a `crs`, a reader would take a map's own coordinates for degrees.
const LOCAL_CRS = 'LOCAL_CS["map",UNIT["metre",1]]';

/**
 * @param {import("./types.js").Plan} plan In the API's coordinates.
 * @param {import("./types.js").Floor} floor
 */
export function planAsGeoJson(plan, { degrees, crs }) {
  // A line that jumped from 180 to -180 would be drawn around the world.
  /** @type {(point: Point) => Point} */
  const place = ([x, y]) => [degrees ? x - 360 * Math.round((x - plan.path[0][0]) / 360) : x, y];
  /** @type {(type: string, coordinates: unknown, properties: object) => object} */
  const feature = (type, coordinates, properties) => ({
    type: "Feature",
    geometry: { type, coordinates },
    properties,
  });
  /** @type {(points: Point[], properties: object) => object} */
  const line = (points, properties) =>
    feature("LineString", (points[1] ? points : [points[0], points[0]]).map(place), properties);

  const legs = plan.legs.flatMap(({ goal, id, length, working, path, end }, index) => {
    const visit = goal === null ? { index } : { index, goal, goal_id: id };
    const stop = { kind: "stop", ...visit, paid_out: end.paid_out };
    const leg = line(path, { kind: "leg", ...visit, length, working });
    return goal === null ? [leg] : [leg, feature("Point", place(end.position), stop)];
  });
  const missed = (plan.missed || []).map(({ boundary, holes, reason }) => {
    const rings = [boundary, ...holes].map((ring) => [...ring, ring[0]].map(place));
    return feature("Polygon", rings, { kind: "missed", reason });
  });
  const { length, optimal, lower_bound, max_paid_out, coverage, end } = plan;
  const { paid_out, self_crossing } = end;
  const name = /EPSG|\[/i.test(crs) ? crs : LOCAL_CRS;
  return JSON.stringify({
    type: "FeatureCollection",
    crs: degrees ? undefined : { type: "name", properties: { name } },
    features: [
      line(plan.path, { kind: "path", length, optimal, lower_bound, max_paid_out, ...coverage }),
      ...legs,
      line(end.tether, { kind: "tether", paid_out, self_crossing }),
      ...missed,
    ],
  });
}
