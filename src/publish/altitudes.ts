import { InputError } from '../base/errors.js';
import type { Geofence, Prism } from '../fence/geofence.js';

/** The lowest dry land, by the Dead Sea, is about 410 m below the ellipsoid. */
const BELOW_ANY_GROUND_M = -1000;

/** A prism's limits in whole metres above the ellipsoid, for a service that cannot say "from the surface". */
export function ellipsoidLimitsM(prism: Prism): { lowerM: number; upperM: number } {
  return {
    lowerM: Math.floor(Math.min(prism.lowerEllipsoidM, prism.fromSurface ? BELOW_ANY_GROUND_M : Infinity)),
    upperM: Math.ceil(prism.upperEllipsoidM),
  };
}

/** Refuses a geofence that a service which knows only altitudes would misplace, cut short or find lapsed. */
export function checkPublishable(
  { id, station, prisms, slices, period, publication }: Geofence,
  { service, maxAltitudeM, nowMs }: { service: string; maxAltitudeM: number; nowMs: number },
): void {
  if (!station.groundKnown) {
    throw new InputError({
      place: 'station.groundM',
      reason: `${service} takes only altitudes, and the ground height at ${id} is unknown; add it, or airspace.terrainPath`,
    });
  }
  if (prisms.some((prism) => prism.upperEllipsoidM > maxAltitudeM)) {
    throw new InputError({
      place: 'airspace.ceilingAglM',
      reason: `${service} takes altitudes up to ${maxAltitudeM} m, and the fence of ${id} goes higher; set a ceiling`,
    });
  }
  const lapsedMs = Date.parse(period?.validTo ?? '');
  if (slices && lapsedMs <= nowMs && !(Date.parse(publication?.validTo ?? '') <= lapsedMs)) {
    throw new InputError({
      reason: `the passes at ${id} were computed only until ${period?.validTo}; build it again`,
    });
  }
}

export function ceilingWarnings({ prisms }: Geofence): string[] {
  return prisms.some((prism) => prism.toCeiling)
    ? [
        'The zone stops at airspace.ceilingAglM. Nothing was assessed above it, which readers will take as clear.',
      ]
    : [];
}
