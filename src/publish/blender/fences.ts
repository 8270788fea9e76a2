import { MS_PER_DAY } from '../../base/units.js';
import type { Geofence } from '../../fence/geofence.js';
import { codeOf } from '../../formats/utm/identifiers.js';
import { fitText } from '../../formats/utm/notice.js';
import { altitudeWarnings, checkPublishable, ellipsoidLimitsM } from '../altitudes.js';

export const BLENDER_NAME = 'Flight Blender';
export const NOT_ENFORCED =
  'The version of Flight Blender that was tried (5d9b953) stores fences and does not refuse flights: it approved ' +
  'one over the dish. Check missions with `beamfence check` as well.';

// The sizes of Blender's database columns, which its API does not check.
const MAX_NAME_LENGTH = 50;
const BLENDER = { name: BLENDER_NAME, maxAltitudeM: 9999 };

/** Blender has no field for an owner, so each name ends in a code for the station and one for the content. */
export const stationCode = (stationId: string): string => codeOf(stationId, 10);
export const stationCodeIn = (name: string): string | undefined => / \[bf (\w{10})\.\w{6}\]$/.exec(name)?.[1];

export interface BlenderFence {
  name: string;
  /** The body of `PUT /set_geo_fence`. */
  collection: object;
}

export interface BlenderZone {
  stationId: string;
  fences: BlenderFence[];
  warnings: string[];
}

/**
 * One fence for each prism, since a request keeps only one pair of heights. Blender looks up only the fences
 * that last for the whole of a flight, so the prisms of every pass stay in force for the whole period.
 */
export function toBlenderZone(
  geofence: Geofence,
  { nowMs, days }: { nowMs: number; days: number },
): BlenderZone {
  checkPublishable(geofence, BLENDER, nowMs);
  const todayMs = Math.floor(nowMs / MS_PER_DAY) * MS_PER_DAY;
  const prisms = geofence.prisms.filter(({ validTo }) => !validTo || Date.parse(validTo) > nowMs);
  const times = [geofence.period ?? {}, ...prisms];
  const startMs = Math.min(
    ...times.map(({ validFrom }) => (validFrom ? Date.parse(validFrom) : todayMs - MS_PER_DAY)),
  );
  const openEndMs = Math.max(startMs, todayMs) + (days + 1) * MS_PER_DAY;
  const endMs = Math.max(...times.map(({ validTo }) => (validTo ? Date.parse(validTo) : openEndMs)));
  const [start, end] = [startMs, endMs].map((timeMs) => new Date(timeMs).toISOString());

  const fences = prisms.map((prism) => {
    const { lowerM, upperM } = ellipsoidLimitsM(prism, geofence, BLENDER);
    const limits = { upper_limit: upperM, lower_limit: lowerM, start_time: start, end_time: end };
    const geometry = { type: 'Polygon', coordinates: [prism.rings[0]] };
    const tag = ` [bf ${stationCode(geofence.id)}.${codeOf(JSON.stringify([limits, geometry]), 6)}]`;
    const name = fitText(geofence.name, MAX_NAME_LENGTH, tag);
    const feature = { type: 'Feature', properties: { name, ...limits }, geometry };
    return { name, collection: { type: 'FeatureCollection', features: [feature] } };
  });
  const warnings = [
    ...altitudeWarnings(geofence, BLENDER),
    ...(geofence.slices
      ? ['Blender would miss a fence shorter than the flight, so all passes are fenced at once.']
      : []),
    ...(fences.length > 0 ? [`The fences end at ${end}. Publish again before then.`] : []),
  ];
  return {
    stationId: geofence.id,
    fences: [...new Map(fences.map((fence) => [fence.name, fence])).values()],
    warnings,
  };
}
