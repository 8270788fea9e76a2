// Real fences in their thousands, and the index that a fleet would put together from stock parts.
import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import Flatbush from 'flatbush';
import { RAD_PER_DEG } from '../../src/base/units.js';
import { boundsOf } from '../../src/geo/bounds.js';
import { round7 } from '../support/made-up-fences.js';
import { buildSample, sampleIds } from '../support/samples.js';

/** The sample stations' fences, but for the one that has a fence for every pass. */
export async function buildFences() {
  const built = await Promise.all(sampleIds.filter((id) => !id.endsWith('-passes')).map(buildSample));
  return built.map(({ geofence }) => geofence);
}

/** Copies of the fences in turn, each moved to a random place in a box and turned by a random angle. */
export function scatter(fences, count, random, { westDeg, southDeg, eastDeg, northDeg }) {
  return Array.from({ length: count }, (_, n) => {
    const fence = fences[n % fences.length];
    const { station } = fence;
    const lonDeg = westDeg + (eastDeg - westDeg) * random();
    const latDeg = southDeg + (northDeg - southDeg) * random();
    const angle = 2 * Math.PI * random();
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const [fromScale, toScale] = [station.latDeg, latDeg].map((deg) => Math.cos(deg * RAD_PER_DEG));
    const move = (vertex) => {
      const east = (vertex[0] - station.lonDeg) * fromScale;
      const north = vertex[1] - station.latDeg;
      return [
        round7(lonDeg + (east * cos - north * sin) / toScale),
        round7(latDeg + east * sin + north * cos),
      ];
    };
    return copyOf(fence, n, { lonDeg, latDeg }, move);
  });
}

/** Copies moved only east or west, by whole 1e-7°. Unlike turned ones, they stay valid enough for a server. */
export function spreadAlongParallels(fences, count, random) {
  return Array.from({ length: count }, (_, n) => {
    const fence = fences[n % fences.length];
    const shiftDeg = round7(340 * random() - 170 - fence.station.lonDeg);
    const move = ([lonDeg, latDeg]) => [round7(lonDeg + shiftDeg), latDeg];
    return copyOf(fence, n, { lonDeg: fence.station.lonDeg + shiftDeg }, move);
  });
}

const copyOf = (fence, n, place, move) => ({
  ...fence,
  id: `zone-${n}`,
  station: { ...fence.station, ...place },
  prisms: fence.prisms.map((prism) => ({ ...prism, rings: prism.rings.map((ring) => ring.map(move)) })),
});

export const footprintOf = ({ prisms }) => boundsOf(prisms.flatMap(({ rings }) => rings[0]));

/** Flatbush over the prisms' boxes, a height test, then Turf. */
export function stockIndex(fences) {
  const prisms = fences.flatMap(({ id, prisms }) =>
    prisms.map((prism) => ({
      id,
      lowerM: prism.fromSurface ? -Infinity : prism.lowerEllipsoidM,
      upperM: prism.upperEllipsoidM,
      polygon: { type: 'Polygon', coordinates: prism.rings },
    })),
  );
  const tree = new Flatbush(prisms.length);
  for (const { polygon } of prisms) {
    const { westDeg, southDeg, eastDeg, northDeg } = boundsOf(polygon.coordinates[0]);
    tree.add(westDeg, southDeg, eastDeg, northDeg);
  }
  tree.finish();
  const holds = ({ lowerM, upperM, polygon }, lonDeg, latDeg, heightM) =>
    heightM >= lowerM && heightM <= upperM && booleanPointInPolygon([lonDeg, latDeg], polygon);
  return {
    contains: (lonDeg, latDeg, heightM) =>
      tree.search(lonDeg, latDeg, lonDeg, latDeg).some((i) => holds(prisms[i], lonDeg, latDeg, heightM)),
    zonesAt: (lonDeg, latDeg, heightM) =>
      new Set(
        tree
          .search(lonDeg, latDeg, lonDeg, latDeg, (i) => holds(prisms[i], lonDeg, latDeg, heightM))
          .map((i) => prisms[i].id),
      ),
  };
}
