import { InputError } from '../../base/errors.js';
import type { Geofence } from '../../fence/geofence.js';
import type { FormatOptions } from '../options.js';
import { adviseOnAircraft, adviseOnFence, adviseOnHome, findAircraft } from './advice.js';
import { findLimits, maxVerticesOfOne, shareBudget } from './budget.js';
import { findCandidates } from './candidates.js';
import { findFlightCeiling } from './ceiling.js';
import { findOvershoot } from './overshoot.js';
import { holdShadow } from './own-shapes.js';
import { describeParameters } from './parameters.js';
import { findShadow, type Shadow } from './shadow.js';
import { type FlatGeofence, MAX_RING_VERTICES, type OwnFence } from './shapes.js';
import { VEHICLES } from './vehicles.js';

/**
 * What reads the fence. An autopilot has little room for the whole file, and a dock limits only each ring.
 * An importer takes one polygon at a time, and may pass it on to an autopilot. A tracker takes one polygon
 * too, and only watches.
 */
type FlatReader = 'autopilot' | 'dock' | 'importer' | 'tracker';

/** Shapes without heights that hold each published fence up to the flight ceiling, and what their user must know. */
export function flatFence(
  geofences: Geofence[],
  options: FormatOptions,
  reader: FlatReader,
  own?: OwnFence,
): { fences: FlatGeofence[]; warnings: string[] } {
  const aircraft = findAircraft(reader === 'dock' ? { airframe: 'multirotor' } : options, own);
  const overshoot =
    options.speedMps === undefined ? undefined : findOvershoot(options.speedMps, aircraft.airframes);
  const fences = geofences.map(
    (geofence): FlatGeofence => ({ geofence, ceiling: findFlightCeiling(geofence, options), shapes: [] }),
  );
  const unfenced: { fence: FlatGeofence; shadow: Shadow }[] = [];
  const warnings: string[] = [];
  for (const fence of fences) {
    const { id } = fence.geofence;
    warnings.push(...adviseOnFence(fence, options));
    const shadow = findShadow(fence.geofence, options, overshoot?.distanceM ?? 0);
    if (shadow.rings.length === 0) {
      warnings.push(`${id}: no zone lies at these heights, so it has no shape.`);
    } else if (own && holdShadow(own.keepOut, shadow)) {
      warnings.push(`${id}: the shapes in ${own.fileName} already hold this zone, so none was added.`);
    } else unfenced.push({ fence, shadow });
  }

  const limits = findLimits(options, reader === 'autopilot', own);
  const singleRing = reader === 'importer' || reader === 'tracker';
  const ringLimit = singleRing && limits.length === 0 ? VEHICLES.px4.storage.capacity : MAX_RING_VERTICES;
  const maxVertices = Math.min(ringLimit, maxVerticesOfOne(limits, unfenced.length));
  const shared = limits.length > 0 && unfenced.length > 1;
  const candidates = unfenced.map(({ fence, shadow }) => {
    const found = findCandidates(shadow, { maxVertices, shared, singleRing });
    if (found.length > 0) return found;
    throw new InputError({
      place: fence.geofence.id,
      reason: 'is too large, for its latitude, to be drawn with so few vertices',
    });
  });
  for (const [at, { shapes }] of shareBudget(candidates, limits, own).entries())
    unfenced[at].fence.shapes = shapes;

  if (reader !== 'tracker') warnings.push(...adviseOnAircraft(fences, options, overshoot, own));
  if (reader === 'autopilot' || reader === 'importer') warnings.push(...describeParameters(fences, aircraft));
  return { fences, warnings: [...warnings, ...(own ? adviseOnHome(own, fences) : [])] };
}
