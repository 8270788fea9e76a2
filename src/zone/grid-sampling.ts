import { pairs } from '../base/sorted.js';
import { RAD_PER_DEG } from '../base/units.js';
import { Section } from '../geo/section.js';
import { groundWithin } from '../geo/terrain.js';
import { EVERYWHERE } from '../radio/density.js';
import type { Grid } from './grid.js';
import type { Airspace } from './model.js';
import { zoneColumn } from './rays.js';
import type { Region, Shape, Zone } from './zone.js';

type ReachByElevation = (fromDeg: number, toDeg: number) => number;

const FIRST_STEP_DEG = 3;
const MAX_ROUNDS = 14;
/** Refining stops at this many nodes, or when the cells' corners differ by this share of the volume. */
const MAX_NODES = 120_000;
const ENOUGH_SLACK = 0.03;

/** The lowest and highest that the ground can be, as heights above the antenna. */
function groundHeightsM({ terrain, groundEllipsoidM, reliefM, frame }: Airspace): [number, number] {
  const ground = terrain && groundWithin(terrain, terrain);
  const antennaM = frame.origin.heightEllipsoidM;
  return [
    (ground?.lowEllipsoidM ?? groundEllipsoidM) - reliefM - antennaM,
    (ground?.highEllipsoidM ?? groundEllipsoidM) + reliefM - antennaM,
  ];
}

/** Upper bounds on the range of a zone's farthest point, over cells of the sky. */
function farthestBounds({ airspace, shape }: Zone): (fromDeg: number, toDeg: number) => ReachByElevation {
  const [lowestM, highestM] = groundHeightsM(airspace);
  return (fromAzimuthDeg, toAzimuthDeg) => {
    const section = new Section(airspace.frame, fromAzimuthDeg * RAD_PER_DEG);
    const regions = shape.regions(fromAzimuthDeg * RAD_PER_DEG, toAzimuthDeg * RAD_PER_DEG);
    const farthestM = (region: Region, fromRad: number, toRad: number): number => {
      const [sinLow, sinHigh] = [Math.sin(fromRad), Math.sin(toRad)];
      // The lowest ray stays longest under the ceiling, and the highest stays longest above the ground.
      const ceilingM = highestM + Math.min(airspace.ceilingAglM, region.ceilingAglM);
      const reachM = Math.min(
        region.reachM(fromRad, toRad),
        airspace.rangeM,
        section.lowestAtM(sinLow) + section.halfChordM(ceilingM, sinLow),
        Math.max(
          section.rangeAtDistanceM(region.farM, sinLow, Math.cos(fromRad)),
          section.rangeAtDistanceM(region.farM, sinHigh, Math.cos(toRad)),
        ),
      );
      const undergroundM = section.halfChordM(lowestM, sinHigh);
      const endsUnderground = Math.abs(reachM - section.lowestAtM(sinHigh)) < 0.999 * undergroundM;
      return endsUnderground ? section.lowestAtM(sinHigh) - undergroundM : reachM;
    };
    return (fromDeg, toDeg) => {
      let greatestM = 0;
      for (const region of regions) {
        const fromRad = Math.max(fromDeg * RAD_PER_DEG, region.fromElevationRad);
        const toRad = Math.min(toDeg * RAD_PER_DEG, region.toElevationRad);
        if (fromRad <= toRad) greatestM = Math.max(greatestM, farthestM(region, fromRad, toRad));
      }
      return greatestM;
    };
  };
}

interface Sampled {
  grid: Grid;
  /** For each column and row of cells, the volume that halving it could save. */
  columnSlacksM3: Float64Array;
  rowSlacksM3: Float64Array;
  volumeM3: number;
}

/** Nodes get the zone's own range, and are raised only where a cell holds a peak that its corners miss. */
function sample(
  bounds: ReturnType<typeof farthestBounds>[],
  azimuthsDeg: number[],
  elevationsDeg: number[],
): Sampled {
  const boundIn = (fromAzimuthDeg: number, toAzimuthDeg: number): ReachByElevation => {
    const each = bounds.map((bound) => bound(fromAzimuthDeg, toAzimuthDeg));
    return (fromDeg, toDeg) =>
      each.reduce((greatestM, bound) => Math.max(greatestM, bound(fromDeg, toDeg)), 0);
  };
  const exactM = azimuthsDeg.map((azimuthDeg) => {
    const bound = boundIn(azimuthDeg % 360, azimuthDeg % 360);
    return Float64Array.from(elevationsDeg, (deg) => bound(deg, deg));
  });
  const rangesM = exactM.map((columnM) => columnM.slice());
  const columnSlacksM3 = new Float64Array(azimuthsDeg.length - 1);
  const rowSlacksM3 = new Float64Array(elevationsDeg.length - 1);
  const sins = elevationsDeg.map((deg) => Math.sin(deg * RAD_PER_DEG));
  let volumeM3 = 0;
  pairs(azimuthsDeg).forEach(([fromDeg, toDeg], column) => {
    const bound = boundIn(fromDeg, toDeg);
    const [leftM, rightM] = [exactM[column], exactM[column + 1]];
    for (let row = 0; row < rowSlacksM3.length; row++) {
      const boundM = bound(elevationsDeg[row], elevationsDeg[row + 1]);
      const cornersM = [leftM[row], leftM[row + 1], rightM[row], rightM[row + 1]];
      const farthest = cornersM.indexOf(Math.max(...cornersM));
      const [raisedM, at] = [rangesM[column + (farthest >> 1)], row + (farthest & 1)];
      raisedM[at] = Math.max(raisedM[at], boundM);

      const thirdSr = ((toDeg - fromDeg) * RAD_PER_DEG * (sins[row + 1] - sins[row])) / 3;
      const [a, b, c, d] = cornersM.map((rangeM) => thirdSr * rangeM ** 3);
      const missedM3 = Math.max(0, thirdSr * boundM ** 3 - Math.max(a, b, c, d));
      rowSlacksM3[row] += missedM3 + (Math.abs(a - b) + Math.abs(c - d)) / 4;
      columnSlacksM3[column] += missedM3 + (Math.abs(a - c) + Math.abs(b - d)) / 4;
      volumeM3 += (a + b + c + d) / 4;
    }
  });
  return { grid: { azimuthsDeg, elevationsDeg, rangesM }, columnSlacksM3, rowSlacksM3, volumeM3 };
}

/** A grid that holds all of some zones round one antenna, with its nodes closest where their range changes fastest. */
export function sampleGrid(zones: Zone[]): Grid {
  const bounds = zones.map(farthestBounds);
  const steps = (fromDeg: number, toDeg: number): number[] =>
    Array.from(
      { length: (toDeg - fromDeg) / FIRST_STEP_DEG + 1 },
      (_, step) => fromDeg + step * FIRST_STEP_DEG,
    );
  let sampled = sample(bounds, steps(0, 360), steps(-90, 90));
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { grid, columnSlacksM3, rowSlacksM3, volumeM3 } = sampled;
    const slacksM3 = [...columnSlacksM3, ...rowSlacksM3];
    if (slacksM3.reduce((sum, slack) => sum + slack) <= ENOUGH_SLACK * volumeM3) break;
    const worthM3 = Math.max(...slacksM3) / 4;
    const halve = (nodesDeg: number[], ownSlacksM3: Float64Array): number[] =>
      nodesDeg.flatMap((deg, index) =>
        ownSlacksM3[index] > worthM3 ? [deg, (deg + nodesDeg[index + 1]) / 2] : [deg],
      );
    const [azimuthsDeg, elevationsDeg] = [
      halve(grid.azimuthsDeg, columnSlacksM3),
      halve(grid.elevationsDeg, rowSlacksM3),
    ];
    if (azimuthsDeg.length * elevationsDeg.length * zones.length > MAX_NODES) break;
    sampled = sample(bounds, azimuthsDeg, elevationsDeg);
  }
  return sampled.grid;
}

const WHOLE_AIRSPACE: Shape = { azimuthsRad: [], regions: () => [{ ...EVERYWHERE, reachM: () => Infinity }] };

/** A ray along which drones may fly nearer to the antenna than part of the zone, if the grid has one. */
export function findOpenStretch(
  zone: Zone,
  { azimuthsDeg, elevationsDeg }: Grid,
): { azimuthDeg: number; elevationDeg: number; openFromM: number; closedFromM: number } | undefined {
  const middles = (nodesDeg: number[]): number[] => pairs(nodesDeg).map(([from, to]) => (from + to) / 2);
  const raysDeg = middles(elevationsDeg);
  for (const azimuthDeg of middles(azimuthsDeg)) {
    const closedAt = zoneColumn(zone, azimuthDeg);
    const airspaceAt = zoneColumn({ airspace: zone.airspace, shape: WHOLE_AIRSPACE }, azimuthDeg);
    for (const elevationDeg of raysDeg) {
      const airspace = airspaceAt(elevationDeg);
      let openFromM = 0;
      for (const [closedFromM, closedToM] of closedAt(elevationDeg)) {
        const open = airspace.find(
          ([fromM, toM]) => Math.min(toM, closedFromM) - Math.max(fromM, openFromM) > 0.01,
        );
        if (open) return { azimuthDeg, elevationDeg, openFromM: Math.max(openFromM, open[0]), closedFromM };
        openFromM = closedToM;
      }
    }
  }
  return undefined;
}
