// The air that published prisms are sure to close. The limits are checked for everything else.
import { cutsBetween, pairs } from '../../base/sorted.js';
import { commonSpans, type Spans } from '../../base/spans.js';
import type { PlanePoint, StationFrame } from '../../geo/frame.js';
import { growMitred, scaleRings } from '../../geo/polygons.js';
import type { ClosedBand } from '../../zone/zone.js';
import { edgeErrorOfM } from '../cover/georeference.js';
import { MAP_SCALE_ALLOWANCE, MM_PER_M, resolvedMm } from '../cover/outline.js';
import type { Prism } from '../geofence.js';

/** What is inside some polygons however their edges are read, and more than the margin from those edges. */
function innerRings(frame: StationFrame, prisms: Prism[], marginM: number): PlanePoint[][] {
  const ringsMm = resolvedMm(
    prisms.flatMap(({ rings }) => rings.map((ring) => ring.slice(1).map((vertex) => frame.toPlane(vertex)))),
    true,
  );
  // Two roundings to millimetres add 0.7 mm each.
  const inwardM = MAP_SCALE_ALLOWANCE * marginM + edgeErrorOfM(frame, ringsMm) + 0.002;
  return scaleRings(growMitred(ringsMm, -inwardM * MM_PER_M, 2), 1 / MM_PER_M);
}

/** The distances from the station at which a line along an azimuth is inside some rings that do not cross. */
function spansInside(rings: PlanePoint[][], east: number, north: number): Spans {
  const crossingsM: number[] = [];
  for (const ring of rings) {
    let from = ring[ring.length - 1];
    let fromAsideM = from[0] * north - from[1] * east;
    for (const to of ring) {
      const toAsideM = to[0] * north - to[1] * east;
      if (fromAsideM > 0 !== toAsideM > 0) {
        const share = fromAsideM / (fromAsideM - toAsideM);
        crossingsM.push(
          (from[0] + share * (to[0] - from[0])) * east + (from[1] + share * (to[1] - from[1])) * north,
        );
      }
      from = to;
      fromAsideM = toAsideM;
    }
  }
  return commonSpans(
    crossingsM.sort((a, b) => a - b),
    [0, Infinity],
  );
}

/**
 * At each azimuth, the air in which no drone can be while it reports a position outside the prisms. That is the points
 * whose surroundings are all inside, to the margin sideways, up and down.
 */
export function closedBands(
  frame: StationFrame,
  prisms: Prism[],
  marginM: number,
): (azimuthRad: number) => ClosedBand[] {
  const antennaM = frame.origin.heightEllipsoidM;
  const layers = [...new Set(prisms.map(({ layer }) => layer))].map((layer) => {
    const own = prisms.filter((prism) => prism.layer === layer);
    return {
      lowM: own[0].lowerEllipsoidM - antennaM,
      highM: own[0].upperEllipsoidM - antennaM,
      rings: innerRings(frame, own, marginM),
    };
  });
  const edgesM = layers.flatMap(({ lowM, highM }) => [
    lowM - marginM,
    lowM + marginM,
    highM - marginM,
    highM + marginM,
  ]);
  // Between two of these edges, the same layers are within the margin. They must leave no gap in it.
  const bands = pairs(cutsBetween(-Infinity, Infinity, edgesM)).flatMap(([lowM, highM]) => {
    const [fromM, toM] = [(lowM + highM) / 2 - marginM, (lowM + highM) / 2 + marginM];
    const near = [...layers.keys()].filter(
      (index) => layers[index].lowM < toM && layers[index].highM > fromM,
    );
    const filledToM = near.reduce(
      (upToM, index) => (layers[index].lowM <= upToM ? layers[index].highM : -Infinity),
      fromM,
    );
    return near.length > 0 && filledToM >= toM ? [{ lowM, highM, near }] : [];
  });
  return (azimuthRad) => {
    const [east, north] = [Math.sin(azimuthRad), Math.cos(azimuthRad)];
    const spans = layers.map(({ rings }) => spansInside(rings, east, north));
    return bands.map(({ lowM, highM, near }) => ({
      lowM,
      highM,
      distancesM: near.map((index) => spans[index]).reduce(commonSpans),
    }));
  };
}
