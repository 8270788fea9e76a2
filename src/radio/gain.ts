import { countBelow } from '../base/sorted.js';
import { clamp, RAD_PER_DEG } from '../base/units.js';
import type { Direction } from '../geo/frame.js';
import { type OffAxis, offAxisBounds } from './off-axis.js';
import type { Pattern } from './pattern.js';
import type { Pointing } from './pointing.js';

export interface Antenna {
  pattern: Pattern;
  pointing: Pointing;
  pointingErrorDeg: number;
}

/** The antenna's gain between two azimuths. */
export interface WedgeGain {
  /** The greatest gain over a range of elevations, every pointing and the pointing error. */
  greatestDbi(fromElevationRad: number, toElevationRad: number): number;
  /** For the last cell asked about, its angle from the rim of the directions that get the peak gain. */
  fromRimRad: number;
}

/** Far enough from a step to be on one side of it, and near enough for the gain to be that side's limit. */
const STEP_SIDE_DEG = 1e-9;

/** The greatest gain over a range of off-axis angles: its ends, and a sparse table over the breaks between. */
function greatestGain({ gainDbi, breaksDeg }: Pattern): (fromDeg: number, toDeg: number) => number {
  const beside = (angleDeg: number, side: number): number =>
    gainDbi(clamp(angleDeg + side * STEP_SIDE_DEG, 0, 180));
  const table = [
    Float64Array.from(breaksDeg, (deg) => Math.max(beside(deg, -1), gainDbi(deg), beside(deg, 1))),
  ];
  for (let width = 1; 2 * width <= breaksDeg.length; width *= 2) {
    const halves = table[table.length - 1];
    table.push(halves.subarray(width).map((gain, index) => Math.max(gain, halves[index])));
  }
  const greatestOnward = Float64Array.from([...table[0], gainDbi(180)]);
  for (let index = breaksDeg.length - 1; index >= 0; index--)
    greatestOnward[index] = Math.max(greatestOnward[index], greatestOnward[index + 1]);
  return (fromDeg, toDeg) => {
    const atStart = gainDbi(fromDeg);
    if (fromDeg === toDeg) return atStart;
    const first = countBelow(breaksDeg, fromDeg);
    if (atStart >= greatestOnward[first]) return atStart;
    const atEnds = Math.max(atStart, gainDbi(toDeg));
    const end = countBelow(breaksDeg, toDeg + STEP_SIDE_DEG);
    if (end === first) return atEnds;
    const level = 31 - Math.clz32(end - first);
    return Math.max(atEnds, table[level][first], table[level][end - (1 << level)]);
  };
}

/** Upper bounds on an antenna's gain over cells of the sky, exact for a single direction. */
export function gainBounds(antenna: Antenna): (fromAzimuthRad: number, toAzimuthRad: number) => WedgeGain {
  const greatest = greatestGain(antenna.pattern);
  const byAzimuth = offAxisBounds(antenna.pointing);
  const errorRad = antenna.pointingErrorDeg * RAD_PER_DEG;
  return (fromAzimuthRad, toAzimuthRad) => {
    const byElevation = byAzimuth(fromAzimuthRad, toAzimuthRad);
    const offAxis: OffAxis = { leastRad: 0, greatestRad: 0 };
    return {
      fromRimRad: 0,
      greatestDbi(fromElevationRad: number, toElevationRad: number): number {
        byElevation(fromElevationRad, toElevationRad, offAxis);
        this.fromRimRad = Math.abs(offAxis.leastRad - errorRad);
        return greatest(
          clamp((offAxis.leastRad - errorRad) / RAD_PER_DEG, 0, 180),
          clamp((offAxis.greatestRad + errorRad) / RAD_PER_DEG, 0, 180),
        );
      },
    };
  };
}

/** The antenna's gain as a function of direction: the greatest over every pointing and the pointing error. */
export function gainTowardDbi(antenna: Antenna): (direction: Direction) => number {
  const bounds = gainBounds(antenna);
  return ({ azimuthDeg, elevationDeg }) => {
    const [azimuthRad, elevationRad] = [azimuthDeg * RAD_PER_DEG, elevationDeg * RAD_PER_DEG];
    return bounds(azimuthRad, azimuthRad).greatestDbi(elevationRad, elevationRad);
  };
}
