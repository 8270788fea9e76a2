import { InputError } from '../../base/errors.js';
import { formatNumber } from '../../base/quantities.js';
import { clamp, RAD_PER_DEG, wrap } from '../../base/units.js';
import type { Grid } from '../../zone/grid.js';
import type { Convention, Declaration } from './convention.js';

/** A grid as its file has it. */
export interface GridFile {
  declarations: Declaration[];
  /** Where the convention would be declared. */
  headerPlace?: string;
  nodes: { theta: number; phi: number; r: number }[];
  placeOf(node: number): string;
}

export const MAX_NODES = 1_100_000;
const MAX_ANGLES = 10_000;
const METRES = { m: 1, km: 1000, ft: 0.3048 };
/** How far a pole, rounded in radians, may be missed. */
const ROUNDING_DEG = 0.1;

const AZIMUTH_DEG: Record<Convention['phi'], (phiDeg: number) => number> = {
  'clockwise-from-north': (phiDeg) => phiDeg,
  'counterclockwise-from-east': (phiDeg) => 90 - phiDeg,
  'counterclockwise-from-north': (phiDeg) => -phiDeg,
};

/** A number that two spellings of one angle share. */
const tidyDeg = (deg: number): number => Math.round(deg * 1e9) / 1e9 + 0;
const ascending = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

/** What the grid leaves out of the sky above the horizon, if anything. Nodes may be at the centres of cells. */
function findGap({ azimuthsDeg, elevationsDeg }: Grid): string | undefined {
  const [lowest, second = lowest] = elevationsDeg;
  const [highest, penultimate = highest] = elevationsDeg.toReversed();
  if (
    lowest > (second - lowest) / 2 + ROUNDING_DEG ||
    90 - highest > Math.min(5, (highest - penultimate) / 2) + 1e-3
  ) {
    return `its elevations run from ${formatNumber(lowest)}° to ${formatNumber(highest)}°, not from the horizon to the zenith`;
  }
  const [widest, next] = azimuthsDeg
    .map((fromDeg, index) => ({
      fromDeg,
      gapDeg: (azimuthsDeg[index + 1] ?? azimuthsDeg[0] + 360) - fromDeg,
    }))
    .sort((a, b) => b.gapDeg - a.gapDeg);
  if (widest.gapDeg < 180 && widest.gapDeg <= 1.5 * next.gapDeg) return undefined;
  return `it has no azimuth in the ${formatNumber(widest.gapDeg)}° clockwise from ${formatNumber(widest.fromDeg)}°`;
}

/** Brings nodes to azimuth, elevation and metres, and checks that they make a whole grid. */
export function toGrid({ nodes, placeOf }: GridFile, { theta, phi, angleUnit, rangeUnit }: Convention): Grid {
  const refuse = (node: number, reason: string): InputError =>
    new InputError({ place: placeOf(node), reason });
  const degPerUnit = angleUnit === 'rad' ? 1 / RAD_PER_DEG : 1;
  const points = nodes.map((node, index) => {
    const elevationDeg = theta === 'elevation' ? node.theta * degPerUnit : 90 - node.theta * degPerUnit;
    if (Math.abs(elevationDeg) > 90 + ROUNDING_DEG)
      throw refuse(index, `θ cannot be ${node.theta} when it is ${theta} in ${angleUnit}`);
    if (Math.abs(node.phi * degPerUnit) > 720) throw refuse(index, `φ cannot be ${node.phi} in ${angleUnit}`);
    if (!(node.r >= 0 && node.r < 1e12)) throw refuse(index, `the range cannot be ${node.r}`);
    return {
      azimuthDeg: tidyDeg(wrap(tidyDeg(AZIMUTH_DEG[phi](node.phi * degPerUnit)), 360)),
      elevationDeg: tidyDeg(clamp(elevationDeg, -90, 90)),
      rangeM: node.r * METRES[rangeUnit],
    };
  });
  const last = nodes.length - 1;
  const azimuthsDeg = ascending(points.map((point) => point.azimuthDeg));
  const elevationsDeg = ascending(points.map((point) => point.elevationDeg));
  const size = `${azimuthsDeg.length} azimuths and ${elevationsDeg.length} elevations`;
  if (azimuthsDeg.length * elevationsDeg.length > 2 * nodes.length) {
    throw refuse(
      last,
      `${nodes.length} directions with ${size} are not a grid, which has a range for every pair`,
    );
  }
  if (Math.max(azimuthsDeg.length, elevationsDeg.length) > MAX_ANGLES) {
    throw refuse(last, `the grid has ${size}, and the limit is ${MAX_ANGLES} of each`);
  }
  const [columnOf, rowOf] = [azimuthsDeg, elevationsDeg].map(
    (degs) => new Map(degs.map((deg, index) => [deg, index])),
  );
  const rangesM = azimuthsDeg.map(() => new Float64Array(elevationsDeg.length).fill(-1));
  for (const { azimuthDeg, elevationDeg, rangeM } of points) {
    const [columnM, row] = [rangesM[Number(columnOf.get(azimuthDeg))], Number(rowOf.get(elevationDeg))];
    // 0° and 360° are often both given.
    columnM[row] = Math.max(columnM[row], rangeM);
  }
  const grid = { azimuthsDeg, elevationsDeg, rangesM };
  const lacking = rangesM.findIndex((columnM) => columnM.includes(-1));
  const gap =
    lacking < 0
      ? findGap(grid)
      : `it has no range at azimuth ${formatNumber(azimuthsDeg[lacking])}°, elevation ${formatNumber(elevationsDeg[rangesM[lacking].indexOf(-1)])}°`;
  if (gap) throw refuse(last, `the grid may be cut short, or its convention misdeclared: ${gap}`);
  return grid;
}
