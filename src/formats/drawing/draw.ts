import { cutsBetween } from '../../base/sorted.js';
import { clamp, RAD_PER_DEG } from '../../base/units.js';
import type { Geofence, Validity } from '../../fence/geofence.js';
import { findBaselines } from '../../zone/baselines.js';
import type { Zone } from '../../zone/zone.js';
import type { Drawing, SectionPoint } from './types.js';
import { traceSection } from './zone-section.js';

/** The sections of a geofence are shared among its time slices, within these bounds for each. */
const SECTIONS = { inAll: 1400, min: 36, max: 128 };

const toDecimetres = (point: SectionPoint): SectionPoint =>
  point.map((lengthM) => Math.round(lengthM * 10) / 10 + 0) as SectionPoint;

/** @param zones One, or one for each of the geofence's slices. */
export function drawGeofence(geofence: Geofence, zones: Zone[]): Drawing {
  const { id, slices, period, boresight, reachM, topAboveStationM } = geofence;
  const extent = { widthM: Math.max(1, reachM), heightM: Math.max(1, topAboveStationM) };
  const count = clamp(SECTIONS.inAll / zones.length, SECTIONS.min, SECTIONS.max);
  return {
    id,
    zones: zones.flatMap((zone, index) => {
      if (zone.volumeM3 === 0) return [];
      const { validFrom, validTo }: Validity = slices?.[index] ?? period ?? {};
      const cuts = azimuthsDeg(zone, count, boresight?.azimuthDeg).map((azimuthDeg) => ({
        azimuthDeg,
        outlines: traceSection(zone, azimuthDeg, extent).map((outline) => outline.map(toDecimetres)),
      }));
      return [{ validFrom, validTo, cuts }];
    }),
    baselines: baselinesOf(geofence, zones),
  };
}

/** Every nth of the solver's own azimuths, which close up round the beam. */
function azimuthsDeg({ shape }: Zone, count: number, boresightDeg = 0): number[] {
  const stride = Math.ceil(shape.azimuthsRad.length / count);
  const keptDeg = shape.azimuthsRad
    .filter((_, index) => index % stride === 0)
    .map((rad) => rad / RAD_PER_DEG);
  const roundedDeg = [...keptDeg, boresightDeg, (boresightDeg + 180) % 360].map((deg) =>
    Number(deg.toFixed(4)),
  );
  return cutsBetween(0, 360, roundedDeg).slice(0, -1);
}

/** A dome is permanent, so for a dish that follows passes it must protect every pointing. */
function baselinesOf({ slices, minElevationDeg = 0 }: Geofence, zones: Zone[]): Drawing['baselines'] {
  const solution = zones[0]?.solution;
  if (solution === undefined) return undefined;
  const model = slices
    ? { ...solution.model, pointing: { type: 'tracking' as const, minElevationDeg } }
    : solution.model;
  return findBaselines({ ...solution, model });
}
