import { formatLength } from '../base/quantities.js';
import { countBelow, cutsBetween, pairs } from '../base/sorted.js';
import { RAD_PER_DEG } from '../base/units.js';
import { EVERYWHERE } from '../radio/density.js';
import type { Airspace } from './model.js';
import { zoneColumn } from './rays.js';
import { forEachNode, stepThrough } from './sampling.js';
import type { Shape, Zone } from './zone.js';

/**
 * A star-shaped zone as its range at the nodes of a grid. Between nodes the range is the greatest of the four
 * round about, so the zone holds every interpolation of them. Beyond the first or last elevation, that row holds.
 */
export interface Grid {
  /** Ascending, from 0° to at most 360°. The last is followed by the first. */
  azimuthsDeg: number[];
  /** Ascending. */
  elevationsDeg: number[];
  /** For each azimuth, the range at each elevation. */
  rangesM: Float64Array[];
}

const WIDEST_CELL_DEG = 2;

const radFromDeg = (deg: number): number => deg * RAD_PER_DEG;

/** The first and last of the nodes that bound the cells from one angle to another. They may be -1 and the count. */
function nodesRound(nodes: number[], from: number, to: number): [number, number] {
  const [first, last] = [countBelow(nodes, from), countBelow(nodes, to)];
  // A single direction on a node belongs to the cells on both sides.
  if (from === to) return [first - 1, nodes[last] === to ? last + 1 : last];
  return [nodes[first] === from ? first : first - 1, last];
}

function gridShape({ azimuthsDeg, elevationsDeg, rangesM }: Grid): Shape {
  const [azimuthsRad, elevationsRad] = [azimuthsDeg.map(radFromDeg), elevationsDeg.map(radFromDeg)];
  const cutsDeg = pairs(cutsBetween(0, 360, azimuthsDeg)).flatMap(([from, to]) =>
    stepThrough(from, to, () => WIDEST_CELL_DEG).slice(1),
  );
  return {
    azimuthsRad: [0, ...cutsDeg].map(radFromDeg),
    regions(fromAzimuthRad, toAzimuthRad) {
      const [first, last] = nodesRound(azimuthsRad, fromAzimuthRad, toAzimuthRad);
      const greatestM = new Float64Array(elevationsRad.length);
      for (let column = first; column <= last; column++) {
        const columnM = rangesM[(column + rangesM.length) % rangesM.length];
        for (let row = 0; row < greatestM.length; row++)
          greatestM[row] = Math.max(greatestM[row], columnM[row]);
      }
      const reachM = (fromRad: number, toRad: number): number => {
        const [low, high] = nodesRound(elevationsRad, fromRad, toRad);
        let boundM = 0;
        for (let row = Math.max(0, low); row <= Math.min(high, greatestM.length - 1); row++) {
          boundM = Math.max(boundM, greatestM[row]);
        }
        return boundM;
      };
      return [{ ...EVERYWHERE, reachM }];
    },
  };
}

function volumeM3(zone: Pick<Zone, 'airspace' | 'shape'>, elevationsDeg: number[]): number {
  // A low ceiling makes the airspace very thin near the horizon.
  const gradedDeg = stepThrough(-90, 90, (deg) => Math.min(2, 0.002 + 0.1 * Math.abs(deg)));
  const cutsDeg = cutsBetween(-90, 90, [...elevationsDeg, ...gradedDeg]);
  let sumM3 = 0;
  for (const [fromRad, toRad] of pairs(zone.shape.azimuthsRad)) {
    const segmentsAt = zoneColumn(zone, (fromRad + toRad) / 2 / RAD_PER_DEG);
    forEachNode(cutsDeg, (elevationDeg, weightDeg) => {
      const solidAngleSr = (toRad - fromRad) * weightDeg * RAD_PER_DEG * Math.cos(elevationDeg * RAD_PER_DEG);
      for (const [fromM, toM] of segmentsAt(elevationDeg))
        sumM3 += (solidAngleSr * (toM ** 3 - fromM ** 3)) / 3;
    });
  }
  return sumM3;
}

/** The part of the airspace that a grid closes. */
export function gridZone(grid: Grid, airspace: Airspace): Zone {
  const shape = gridShape(grid);
  const farthestM = grid.rangesM.reduce(
    (boundM, columnM) => columnM.reduce((a, b) => Math.max(a, b), boundM),
    0,
  );
  const warnings =
    farthestM > airspace.rangeM
      ? [
          `The grid reaches ${formatLength(farthestM)}, and is cut off at airspace.rangeM (${formatLength(airspace.rangeM)}).`,
        ]
      : [];
  return {
    airspace,
    shape,
    volumeM3: volumeM3({ airspace, shape }, grid.elevationsDeg),
    decidedBy: 'grid',
    warnings,
  };
}
