// The exact conditions under which a zone says nothing about a position. point-engine.ts puts them in order.
import { commonSpans } from '../../base/spans.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { type AssessedAirspace, HIGHEST_FLIGHT_M } from './assessed-airspace.js';
import { boxAt } from './boxes.js';
import type { ExposedAir } from './exposed-air.js';
import type { HeightRange } from './ground.js';
import type { IndexedZone } from './indexed-zone.js';
import type { FlightEnvelope, PointQuery } from './position.js';
import { isInForce } from './prism-table.js';
import type { HeightReference } from './types.js';

/**
 * A survey, an elevation model and a barometer may disagree by this much, so a vehicle this far below the ground
 * is taken to be on it, if it would be harmless there and on the ground. Any deeper, and the height or the ground is wrong.
 */
export const GROUND_TOLERANCE_M = 30;

/** The ellipsoidal heights that count beyond the range, from the bounds on their datum. */
export const heightsBeyondM = ({ lowM, highM }: FlightEnvelope, datumM: HeightRange): HeightRange => [
  lowM + datumM[0],
  Math.min(highM, Math.max(lowM, HIGHEST_FLIGHT_M)) + datumM[1],
];

type Condition = (zone: IndexedZone, query: PointQuery, reference: HeightReference) => boolean;

export const isInRange: Condition = ({ airspace }, { lonDeg, latDeg, lowM, highM }, reference) => {
  const heightsM = airspace.ellipsoidHeightsM(boxAt([lonDeg, latDeg]), lowM, highM, reference);
  return airspace.distanceM([lonDeg, latDeg], heightsM) <= airspace.rangeM;
};

export const isAboveCeiling: Condition = ({ airspace }, { lonDeg, latDeg, highM }, reference) =>
  highM > airspace.ceilingWithin(boxAt([lonDeg, latDeg]), reference)[0];

export const isBuried: Condition = ({ airspace, prisms }, query, reference) => {
  const lonLat: LonLat = [query.lonDeg, query.latDeg];
  const depthM = airspace.floorWithin(boxAt(lonLat), reference)[0] - query.highM;
  if (depthM <= 0 || !airspace.isOverRange(lonLat)) return false;
  const [lowM, highM] = airspace.datumM(boxAt(lonLat), 'AGL');
  return (
    depthM > GROUND_TOLERANCE_M ||
    prisms.holds({ ...query, lowM, highM }, false) ||
    isIn(airspace.harmful, airspace, query, reference)
  );
};

export const isExposed: Condition = ({ airspace }, query, reference) =>
  isIn(airspace.beyond, airspace, query, reference);

function isIn(
  air: ExposedAir,
  airspace: AssessedAirspace,
  query: PointQuery,
  reference: HeightReference,
): boolean {
  const lonLat: LonLat = [query.lonDeg, query.latDeg];
  const exposedM = air.heightsOn(airspace.verticalAt(lonLat), airspace.slackM);
  return (
    exposedM.length > 0 &&
    commonSpans(exposedM, heightsBeyondM(query, airspace.datumBeyondM(lonLat, reference))).length > 0 &&
    airspace.time.receiving.some((window) => isInForce(window, query))
  );
}
