/** What a published fence closes below a flight ceiling. Nothing here comes from src. */
import { booleanPointInPolygon } from '@turf/turf';
import geographiclib from 'geographiclib-geodesic';

const { WGS84 } = geographiclib.Geodesic;

/** The prisms that a flight reaches by their ellipsoidal floors, or by the whole metres of ED-269. */
export const prismsBelow = ({ station, prisms }, flightCeilingM = Infinity) =>
  prisms.filter(
    (prism) =>
      prism.fromSurface ||
      prism.lowerEllipsoidM <= station.groundEllipsoidM + flightCeilingM ||
      Math.floor(prism.lowerAmslM) <= station.groundAmslM + flightCeilingM,
  );

/** The area under some prisms, summed over 2,000 strips of latitude. GeographicLib gives each strip's size. */
export function shadowAreaM2(prisms) {
  const rings = prisms.map(({ rings: [outer] }) => outer);
  const latsDeg = rings.flatMap((ring) => ring.map(([, lat]) => lat)).sort((a, b) => a - b);
  const stripDeg = (latsDeg.at(-1) - latsDeg[0]) / 2000;
  const middleOf = (strip) => latsDeg[0] + (strip + 0.5) * stripDeg;
  const firstAbove = (lat) => Math.ceil((lat - latsDeg[0]) / stripDeg - 0.5);
  const strips = Array.from({ length: 2000 }, () => []);
  for (const ring of rings) {
    for (const [at, [lon, lat]] of ring.slice(1).entries()) {
      const [fromLon, fromLat] = ring[at];
      for (
        let strip = firstAbove(Math.min(lat, fromLat));
        strip < firstAbove(Math.max(lat, fromLat));
        strip++
      ) {
        const crossingDeg = fromLon + ((middleOf(strip) - fromLat) * (lon - fromLon)) / (lat - fromLat);
        strips[strip].push([crossingDeg, Math.sign(fromLat - lat)]);
      }
    }
  }
  return strips.reduce((sum, crossings, strip) => {
    let [winding, widthDeg] = [0, 0];
    for (const [at, [lon, sign]] of crossings.sort(([a], [b]) => a - b).entries()) {
      if (winding > 0) widthDeg += lon - crossings[at - 1][0];
      winding += sign;
    }
    const lat = middleOf(strip);
    const widthM = 1000 * widthDeg * WGS84.Inverse(lat, 0, lat, 0.001).s12;
    return sum + widthM * WGS84.Inverse(lat - stripDeg / 2, 0, lat + stripDeg / 2, 0).s12;
  }, 0);
}

/** Points of some prisms: their corners, their edges read both ways, and their insides. */
export function pointsOf(prisms, count, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const between = (a, b, share) => a.map((deg, axis) => deg + share * (b[axis] - deg));
  return Array.from({ length: Math.ceil(count / 4) }).flatMap(() => {
    const { rings } = pick(prisms);
    const at = Math.floor(random() * (rings[0].length - 1));
    const [from, to] = rings[0].slice(at);
    const line = WGS84.InverseLine(from[1], from[0], to[1], to[0]);
    const { lon2, lat2 } = line.Position(random() * line.s13);
    const inner = between(from, pick(rings[0]), random());
    const isInside = booleanPointInPolygon(inner, { type: 'Polygon', coordinates: rings });
    return [from, between(from, to, random()), [lon2, lat2], ...(isInside ? [inner] : [])];
  });
}
