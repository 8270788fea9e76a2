import { commonSpans } from '../../base/spans.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { type AssessedAirspace, HIGHEST_FLIGHT_M } from './assessed-airspace.js';
import { boxAt } from './boxes.js';
import type { HeightRange } from './ground.js';
import { type IndexedZone, isInForce } from './indexed-zone.js';
import type { Envelope } from './position.js';
import type { HeightReference, UnassessedCause } from './types.js';

/**
 * A survey, an elevation model and a barometer may disagree by this much, so a vehicle this far below the ground
 * is taken to be on it. Any deeper, and the height or the ground is wrong.
 */
export const GROUND_TOLERANCE_M = 30;

/** The ellipsoidal heights that count beyond the range, from the bounds on their datum. */
export const heightsBeyondM = ({ lowM, highM }: Envelope, datumM: HeightRange): HeightRange => [
  lowM + datumM[0],
  Math.min(highM, Math.max(lowM, HIGHEST_FLIGHT_M)) + datumM[1],
];

/** Why a zone says nothing about a position that is not in its fence, if that is so. The first cause counts. */
export function causeAt(
  zone: IndexedZone,
  lonLat: LonLat,
  envelope: Envelope,
  reference: HeightReference,
  nowMs: number | undefined,
): UnassessedCause | undefined {
  const { airspace } = zone;
  const { lowM, highM, earliestMs, latestMs } = envelope;
  const box = boxAt(lonLat);
  const cause = !airspace.compares(reference)
    ? 'unknown-ground'
    : (airspace.time.causeDuring(earliestMs, latestMs, nowMs) ??
      (highM > airspace.ceilingWithin(box, reference)[0] ? 'above-ceiling' : undefined));
  if (
    cause &&
    airspace.distanceM(lonLat, airspace.ellipsoidHeightsM(box, lowM, highM, reference)) <= airspace.rangeM
  )
    return cause;
  if (airspace.compares(reference) && isBuried(zone, lonLat, envelope, reference)) return 'below-ground';
  return isExposed(airspace, lonLat, envelope, reference) ? 'beyond-range' : undefined;
}

function isBuried(
  zone: IndexedZone,
  lonLat: LonLat,
  envelope: Envelope,
  reference: HeightReference,
): boolean {
  const { airspace } = zone;
  const depthM = airspace.floorWithin(boxAt(lonLat), reference)[0] - envelope.highM;
  if (depthM <= 0 || airspace.distanceM(lonLat, airspace.anyHeightM) > airspace.rangeM) return false;
  return depthM > GROUND_TOLERANCE_M || zone.holds(lonLat, { ...envelope, lowM: 0, highM: 0 }, 'AGL');
}

function isExposed(
  airspace: AssessedAirspace,
  lonLat: LonLat,
  envelope: Envelope,
  reference: HeightReference,
): boolean {
  if (envelope.highM < airspace.lowestExposedM) return false;
  const exposedM = airspace.beyond.heightsOn(airspace.verticalAt(lonLat), airspace.slackM);
  return (
    exposedM.length > 0 &&
    commonSpans(exposedM, heightsBeyondM(envelope, airspace.datumBeyondM(lonLat, reference))).length > 0 &&
    airspace.time.receiving.some((window) => isInForce(window, envelope))
  );
}
