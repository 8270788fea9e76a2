/** What a published fence closes below a flight ceiling. Nothing here comes from src. */
import { area, booleanPointInPolygon, featureCollection, polygon, union } from '@turf/turf';
import geographiclib from 'geographiclib-geodesic';
import { areaM2 } from './judges.js';

const { WGS84 } = geographiclib.Geodesic;

/** The prisms that a flight reaches by their ellipsoidal floors, or by the whole metres of ED-269. */
export const prismsBelow = ({ station, prisms }, flightCeilingM = Infinity) =>
  prisms.filter(
    (prism) =>
      prism.fromSurface ||
      prism.lowerEllipsoidM <= station.groundEllipsoidM + flightCeilingM ||
      Math.floor(prism.lowerAmslM) <= station.groundAmslM + flightCeilingM,
  );

/** The ground under some prisms, by Turf's union and GeographicLib's area. */
export function shadowAreaM2(prisms) {
  const outers = prisms.map(({ rings }) => polygon([rings[0]])).sort((a, b) => area(b) - area(a));
  const { type, coordinates } = (outers.length > 1 ? union(featureCollection(outers)) : outers[0]).geometry;
  return areaM2((type === 'Polygon' ? [coordinates] : coordinates).map((rings) => ({ rings })));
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
