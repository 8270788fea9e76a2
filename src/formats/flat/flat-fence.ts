import { InputError } from '../../base/errors.js';
import type { Geofence } from '../../fence/geofence.js';
import { describeTimeless } from '../caveats.js';
import type { ZoneSource } from '../format.js';
import type { FormatOptions } from '../options.js';
import { findLimits, mostVertices, shareBudget } from './budget.js';
import { findCandidates } from './candidates.js';
import { checkFlightCeiling, describeCeiling } from './ceiling.js';
import { holdShadow, holdsPlace } from './own-shapes.js';
import { findShadow, type Shadow } from './shadow.js';
import { type FlatZone, MAX_RING_VERTICES, type OwnFence } from './shapes.js';
import { VEHICLES } from './vehicles.js';

/**
 * What reads the fence. An autopilot has little room for the whole file, and a dock limits only each ring.
 * An importer takes one polygon at a time, and may pass it on to an autopilot.
 */
type FlatReader = 'autopilot' | 'dock' | 'importer';

/** Shapes without heights that hold each zone up to the flight ceiling, and what the user must know of them. */
export async function flatFence(
  geofences: Geofence[],
  options: FormatOptions,
  zonesOf: ZoneSource,
  reader: FlatReader,
  own?: OwnFence,
): Promise<{ zones: FlatZone[]; warnings: string[] }> {
  const { flightCeilingM } = options;
  const zones: FlatZone[] = geofences.map((geofence) => ({ geofence, shapes: [] }));
  const unfenced: { zone: FlatZone; shadow: Shadow }[] = [];
  const warnings: string[] = [];
  for (const zone of zones) {
    const { geofence } = zone;
    if (flightCeilingM !== undefined) checkFlightCeiling(geofence, flightCeilingM);
    warnings.push(...warnOfCeiling(geofence, flightCeilingM), ...describeTimeless(geofence));
    const shadow = await findShadow(geofence, options, zonesOf);
    if (shadow.rings.length === 0) {
      warnings.push(`${geofence.id}: no zone lies at these heights, so it has no shape.`);
    } else if (own && holdShadow(own.keepOut, shadow)) {
      warnings.push(
        `${geofence.id}: the shapes in ${own.fileName} already hold this zone, so none was added.`,
      );
    } else unfenced.push({ zone, shadow });
  }

  const limits = findLimits(options, reader === 'autopilot', own);
  const singleRing = reader === 'importer';
  const ringLimit = singleRing && limits.length === 0 ? VEHICLES.px4.storage.capacity : MAX_RING_VERTICES;
  const maxVertices = Math.min(ringLimit, mostVertices(limits, unfenced.length));
  const shared = limits.length > 0 && unfenced.length > 1;
  const candidates = unfenced.map(({ zone, shadow }) => {
    const found = findCandidates(shadow, { maxVertices, shared, singleRing });
    if (found.length > 0) return found;
    throw new InputError({
      place: zone.geofence.id,
      reason: 'is too large, for its latitude, to be drawn with so few vertices',
    });
  });
  for (const [at, { shapes }] of shareBudget(candidates, limits, own).entries())
    unfenced[at].zone.shapes = shapes;
  return { zones, warnings: [...warnings, ...(own ? warnOfHome(own, zones) : [])] };
}

function warnOfCeiling(geofence: Geofence, flightCeilingM: number | undefined): string[] {
  if (flightCeilingM === undefined && geofence.airspace.ceilingAglM === null) return [];
  return [
    `${geofence.id}: this fence has no heights, and holds ${describeCeiling(geofence, flightCeilingM)}. ` +
      'You must enforce that ceiling yourself.',
  ];
}

function warnOfHome({ home, keepOut, fileName }: OwnFence, zones: FlatZone[]): string[] {
  const fences = [
    ...zones.map(({ geofence, shapes }) => ({ name: `the fence of ${geofence.id}`, shapes })),
    { name: `a keep-out shape already in ${fileName}`, shapes: keepOut },
  ];
  return fences
    .filter(({ shapes }) => home && shapes.some((shape) => holdsPlace(shape, home)))
    .map(
      ({ name }) =>
        `Home lies inside ${name}. PX4 drops such a shape and still accepts the upload, so it would not ` +
        'be enforced: take off outside it.',
    );
}
