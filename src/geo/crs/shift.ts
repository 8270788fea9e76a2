import proj4 from 'proj4';
import type { Bounds } from '../bounds.js';
import { ecefFromGeodetic, type LonLat, unwrapLonDeg } from '../ellipsoid.js';
import type { Datum, DatumShift } from './epsg.js';

/** A shift this small is a plate's drift, which is much the same across the plate. */
const DRIFT_M = 5;

/** Between longitude and latitude on a datum, and on WGS 84. */
export interface Shifter {
  toWgs84(position: LonLat): LonLat;
  fromWgs84(position: LonLat): LonLat;
}

const shifters = new WeakMap<DatumShift, Shifter>();

function shifterOf({ semiMajorM, semiMinorM }: Datum, shift: DatumShift): Shifter {
  let shifter = shifters.get(shift);
  if (!shifter) {
    const parameters = shift.parameters.join() || '0,0,0';
    const converter = proj4(
      `+proj=longlat +a=${semiMajorM} +b=${semiMinorM} +towgs84=${parameters}`,
      'WGS84',
    );
    shifter = { toWgs84: (from) => converter.forward(from), fromWgs84: (from) => converter.inverse(from) };
    shifters.set(shift, shifter);
  }
  return shifter;
}

/** In a straight line, which is the distance over the ground for positions this close. */
export function chordM(...positions: [LonLat, LonLat]): number {
  const [a, b] = positions.map(([lonDeg, latDeg]) =>
    ecefFromGeodetic({ lonDeg, latDeg, heightEllipsoidM: 0 }),
  );
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/** By how much a position lies outside a box, in longitude and in latitude. */
export function outsideDeg({ westDeg, southDeg, eastDeg, northDeg }: Bounds, [lon, latDeg]: LonLat): LonLat {
  const lonDeg = unwrapLonDeg(lon, (westDeg + eastDeg) / 2);
  return [Math.max(0, westDeg - lonDeg, lonDeg - eastDeg), Math.max(0, southDeg - latDeg, latDeg - northDeg)];
}

/** How far a shift moves a position. */
export const movedM = (datum: Datum, shift: DatumShift, position: LonLat): number =>
  chordM(position, shifterOf(datum, shift).toWgs84(position));

/** The shifts that may be the right one at a position: those that were fitted there, or else a plate's drift. */
export function shiftsAt(datum: Datum, position: LonLat): DatumShift[] {
  const fitted = datum.shifts.filter(({ area }) => Math.hypot(...outsideDeg(area, position)) === 0);
  if (fitted.length > 0) return fitted;
  return datum.shifts.every((shift) => movedM(datum, shift, position) < DRIFT_M) ? datum.shifts : [];
}

export interface ChosenShift extends Shifter {
  /** Infinite if no shift is known at the position. Positions are then left where they are. */
  accuracyM: number;
  /** Whether the datum lies more than a few metres from WGS 84. */
  isLocal: boolean;
}

/**
 * The best shift at a position, unless the user gave their `own`.
 *
 * An area is known only by its box, and a box round one country holds parts of its neighbours. So any shift
 * whose box holds the position may be the right one, and the accuracy reaches to the far side of each.
 */
export function chooseShift(datum: Datum, position: LonLat, own?: DatumShift): ChosenShift {
  const known = shiftsAt(datum, position);
  const chosen = own ?? known.at(0);
  if (!chosen) return { toWgs84: (at) => at, fromWgs84: (at) => at, accuracyM: Infinity, isLocal: true };
  const shifter = shifterOf(datum, chosen);
  const found = shifter.toWgs84(position);
  const reachesM = (known.length > 0 ? known : [chosen]).map(
    (rival) =>
      rival.accuracyM + (rival === chosen ? 0 : chordM(found, shifterOf(datum, rival).toWgs84(position))),
  );
  return {
    ...shifter,
    accuracyM: Math.ceil(10 * Math.max(...reachesM)) / 10,
    isLocal: chordM(position, found) >= DRIFT_M,
  };
}
