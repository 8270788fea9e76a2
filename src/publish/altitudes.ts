import { InputError } from '../base/errors.js';
import type { Geofence, Prism } from '../fence/geofence.js';

/** The lowest dry land, by the Dead Sea, is about 410 m below the ellipsoid. */
const BELOW_ANY_GROUND_M = -1000;
/** The summit of Everest is about 8,820 m above it. */
const ABOVE_ANY_GROUND_M = 9000;

/** A service that states heights only as altitudes above the ellipsoid. */
export interface AltitudeService {
  name: string;
  maxAltitudeM: number;
}

/**
 * A prism's limits in whole metres above the ellipsoid. Where the ground height is unknown the fence is flat:
 * each prism spans every altitude at which it could lie.
 */
export function ellipsoidLimitsM(
  prism: Prism,
  { station }: Geofence,
  { maxAltitudeM }: AltitudeService,
): { lowerM: number; upperM: number } {
  if (!station.groundKnown) {
    const upperM = Math.min(maxAltitudeM, Math.ceil(ABOVE_ANY_GROUND_M + prism.upperEllipsoidM));
    return { lowerM: Math.floor(BELOW_ANY_GROUND_M + Math.min(0, prism.lowerEllipsoidM)), upperM };
  }
  return {
    lowerM: Math.floor(Math.min(prism.lowerEllipsoidM, prism.fromSurface ? BELOW_ANY_GROUND_M : Infinity)),
    upperM: Math.ceil(prism.upperEllipsoidM),
  };
}

/** Refuses a geofence that the service would cut short, or whose passes have lapsed. */
export function checkPublishable(
  { id, prisms, slices, period, publication }: Geofence,
  { name, maxAltitudeM }: AltitudeService,
  nowMs: number,
): void {
  if (prisms.some((prism) => prism.upperEllipsoidM > maxAltitudeM)) {
    throw new InputError({
      place: 'airspace.ceilingAglM',
      reason: `${name} takes altitudes up to ${maxAltitudeM} m, and the fence of ${id} goes higher; set a ceiling`,
    });
  }
  const lapsedMs = Date.parse(period?.validTo ?? '');
  if (slices && lapsedMs <= nowMs && !(Date.parse(publication?.validTo ?? '') <= lapsedMs)) {
    throw new InputError({
      reason: `the passes at ${id} were computed only until ${period?.validTo}; build it for a later period`,
    });
  }
}

/** What is lost when a geofence's heights become altitudes. */
export function altitudeWarnings(
  { station, prisms }: Geofence,
  { name, maxAltitudeM }: AltitudeService,
): string[] {
  const warnings: string[] = [];
  if (prisms.some((prism) => prism.toCeiling)) {
    warnings.push(
      'The zone stops at airspace.ceilingAglM. Nothing was assessed above it, which readers will take as clear.',
    );
  }
  if (station.groundKnown || prisms.length === 0) return warnings;
  warnings.push(
    `${name} takes only altitudes and the ground height is unknown, so the fence is flat. Add station.groundM or airspace.terrainPath for a tight one.`,
  );
  const roomM = Math.floor(maxAltitudeM - Math.max(...prisms.map((prism) => prism.upperEllipsoidM)));
  if (roomM < ABOVE_ANY_GROUND_M) {
    warnings.push(
      `${name} stops at ${maxAltitudeM} m, which is above the zone only if the station's ground is below ${roomM} m.`,
    );
  }
  return warnings;
}
