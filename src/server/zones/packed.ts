import { UNITS_PER_DEG } from '../../base/units.js';
import type { Geofence, Prism, Ring } from '../../fence/geofence.js';

/** Each vertex as a step from the one before, in units of 1e-7°. A ring that is not on that grid stays as it is. */
type PackedRing = number[] | Ring;
/** The prism's keys, as an index into the list of key sets; its rings; and then its values. */
type PackedPrism = [keySet: number, rings: PackedRing[], ...values: unknown[]];
type PackedGeofence = [rest: Omit<Geofence, 'prisms'>, keySets: string[][], prisms: PackedPrism[]];

function packRing(ring: Ring): PackedRing {
  const degrees = ring.flat();
  const units = degrees.map((value) => Math.round(value * UNITS_PER_DEG));
  if (units.some((value, at) => value / UNITS_PER_DEG !== degrees[at])) return ring;
  return units.map((value, at) => value - (units[at - 2] ?? 0));
}

function unpackRing(packed: PackedRing): Ring {
  if (typeof packed[0] !== 'number') return packed as Ring;
  const steps = packed as number[];
  const ring: Ring = new Array(steps.length / 2);
  for (let at = 0, lon = 0, lat = 0; at < ring.length; at++) {
    lon += steps[2 * at];
    lat += steps[2 * at + 1];
    ring[at] = [lon / UNITS_PER_DEG, lat / UNITS_PER_DEG];
  }
  return ring;
}

/** A geofence as JSON with no loss, which is several times shorter than its GeoJSON and needs no validation. */
export function packGeofence({ prisms, ...rest }: Geofence): string {
  const keySets = new Map<string, number>();
  const rows = prisms.map(({ rings, ...others }): PackedPrism => {
    const entries = Object.entries(others).filter(([, value]) => value !== undefined);
    const keys = entries.map(([key]) => key).join();
    if (!keySets.has(keys)) keySets.set(keys, keySets.size);
    return [keySets.get(keys) as number, rings.map(packRing), ...entries.map(([, value]) => value)];
  });
  return JSON.stringify([
    rest,
    [...keySets.keys()].map((keys) => keys.split(',')),
    rows,
  ] satisfies PackedGeofence);
}

export function unpackGeofence(text: string): Geofence {
  const [rest, keySets, rows]: PackedGeofence = JSON.parse(text);
  const prisms = rows.map((row) => {
    const keys = keySets[row[0]];
    const prism: Record<string, unknown> = { rings: row[1].map(unpackRing) };
    for (let at = 0; at < keys.length; at++) prism[keys[at]] = row[at + 2];
    return prism as unknown as Prism;
  });
  return { ...rest, prisms };
}
