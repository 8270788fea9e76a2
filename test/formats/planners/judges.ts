/** Whether areas hold a place, as each kind of program would decide it. Nothing here comes from src. */
import geographiclib from 'geographiclib-geodesic';
import { type Area, metresApart } from './readers.js';

const { WGS84 } = geographiclib.Geodesic;
const RAD = Math.PI / 180;
const lonGap = (a, b) => ((((a - b) % 360) + 540) % 360) - 180;

export function travel([lon, lat], azimuthDeg, distanceM) {
  const { lon2, lat2 } = WGS84.Direct(lat, lon, azimuthDeg, distanceM);
  return [lon2, lat2];
}

function inRings(rings, [x, y]) {
  let inside = false;
  for (const ring of rings) {
    for (let at = 0, before = ring.length - 1; at < ring.length; before = at++) {
      const [a, b] = [ring[before], ring[at]];
      if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside;
    }
  }
  return inside;
}

/** The ring with each edge redrawn as a geodesic, in steps of 300 m. */
const alongGeodesics = (ring) =>
  ring.flatMap((from, at) => {
    const to = ring[(at + 1) % ring.length];
    const { s12, azi1 } = WGS84.Inverse(from[1], from[0], to[1], to[0]);
    const steps = Math.ceil(s12 / 300);
    return Array.from({ length: steps }, (_, step) => {
      const [lon, lat] = travel(from, azi1, (s12 * step) / steps);
      return [from[0] + lonGap(lon, from[0]), lat];
    });
  });

/** Location::get_distance. */
const ardupilotM = (a, b) =>
  Math.hypot(b[1] - a[1], lonGap(b[0], a[0]) * Math.cos(((a[1] + b[1]) / 2) * RAD)) * 111_318.845;

/** Geofence::insideCircle, on an azimuthal equidistant map whose origin is here 2° from the circle. */
function px4M(center, place) {
  const originLat = (center[1] - 2 * Math.sign(center[1])) * RAD;
  const project = ([lon, lat]) => {
    const [sin, cos, turn] = [Math.sin(lat * RAD), Math.cos(lat * RAD), (lon - center[0]) * RAD];
    const arc = Math.acos(
      Math.min(1, Math.sin(originLat) * sin + Math.cos(originLat) * cos * Math.cos(turn)),
    );
    const scaleM = 6_371_000 * (arc === 0 ? 1 : arc / Math.sin(arc));
    const north = Math.cos(originLat) * sin - Math.sin(originLat) * cos * Math.cos(turn);
    return [Math.fround(scaleM * north), Math.fround(scaleM * cos * Math.sin(turn))];
  };
  const [a, b] = [project(center), project(place)];
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

const same = (value) => value;
const truncated = (degrees) => Math.trunc(degrees * 1e7) / 1e7;

const JUDGES = {
  map: { stored: same, edges: alongGeodesics, distanceM: metresApart },
  planar: { stored: same, edges: same, distanceM: metresApart },
  ardupilot: { stored: truncated, edges: same, distanceM: ardupilotM },
  px4: { stored: truncated, edges: same, distanceM: px4M },
  'ardupilot, sent as float32': { stored: Math.fround, edges: same, distanceM: ardupilotM },
};

export function holder(areas: Area[], judge = 'planar') {
  const { stored, edges, distanceM } = JUDGES[judge];
  const tests = areas
    .filter(({ keepOut = true }) => keepOut)
    .map(({ rings, center, radiusM, floorM = -Infinity, ceilingM = Infinity }) => {
      const drawn = rings?.map((ring) => edges(ring.map((vertex) => vertex.map(stored))));
      // Older ArduPilot stores whole metres.
      const holds = (place) =>
        drawn ? inRings(drawn, place) : distanceM(center.map(stored), place) < Math.trunc(radiusM);
      return ([lon, lat, heightM = 0]) =>
        heightM >= floorM && heightM <= ceilingM && holds([lonGap(lon, 0), lat]);
    });
  return (place) => tests.some((holds) => holds(place));
}

/** The first few places, as longitude, latitude and any height, that some judge finds outside. */
export const escapes = (areas: Area[], places, judges = Object.keys(JUDGES)) =>
  judges.flatMap((judge) => {
    const holds = holder(areas, judge);
    return places
      .filter((place) => !holds(place))
      .slice(0, 3)
      .map((place) => `${judge}: ${place}`);
  });

/** Overlaps count twice. */
export const areaM2 = (areas: Area[]) =>
  areas.reduce((sum, { rings, radiusM }) => {
    if (!rings) return sum + Math.PI * radiusM ** 2;
    const polygon = WGS84.Polygon(false);
    for (const [lon, lat] of rings[0]) polygon.AddPoint(lat, lon);
    return sum + Math.abs(polygon.Compute(false, true).area);
  }, 0);

export const countItems = (areas: Area[]) =>
  areas.reduce((sum, { rings }) => sum + (rings?.[0].length ?? 1), 0);

/** AC_PolyFence_loader, with its header and end marker. */
export const ardupilotBytes = (areas: Area[]) =>
  areas.reduce((sum, { rings }) => sum + (rings ? 2 + 8 * rings[0].length : 13), 5);
