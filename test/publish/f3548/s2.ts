// The rules of the InterUSS DSS for a polygon, on a port of the S2 library that it uses.
import { s2 } from 's2js';

const EARTH_AREA_KM2 = 510_072_000;
const MAX_AREA_KM2 = 2500;

function judge(ring) {
  if (ring.length < 3) return 'under 3 vertices';
  const points = ring.map(([lng, lat]) => s2.Point.fromLatLng(s2.LatLng.fromDegrees(lat, lng)));
  const closed = [...points, points[0]];
  for (let at = 0; at + 2 < points.length; at++) {
    const notAdjacent = closed.slice(at + 2, at === 0 ? -1 : undefined);
    if (new s2.Polyline(closed.slice(at, at + 2)).intersects(new s2.Polyline(notAdjacent)))
      return 'edges touch';
  }
  const loop = new s2.Loop(points);
  loop.normalize();
  if (loop.validate()) return 'not a valid loop';
  return (loop.area() * EARTH_AREA_KM2) / (4 * Math.PI) > MAX_AREA_KM2 ? 'polygon over 2,500 km²' : undefined;
}

/** A chain of constraints repeats its polygons. */
const judged = new Map();

/** Why the DSS would refuse an open ring of [lng, lat], if it would. */
export function s2Refusal(ring) {
  const key = String(ring);
  if (!judged.has(key)) judged.set(key, judge(ring));
  return judged.get(key);
}
