import { InputError } from '../base/errors.js';
import type { LonLat } from '../geo/ellipsoid.js';
import { refuseBadSettings } from './flight/plan.js';
import { type FlightSettings, flyMission, type Mission } from './mission.js';

const MAX_HEIGHT_M = 10_000;

/**
 * A flight along points on a map, at one height above the ground. It climbs at the first point, and lands at the
 * last. A single point gives a climb and a descent.
 *
 * @example
 * const points = [[-75.47, 37.9411], [-75.455, 37.9411]];
 * checkMission(drawnMission({ points, heightAglM: 60 }), geofences).verdict;
 */
export function drawnMission(
  { points, heightAglM }: { points: LonLat[]; heightAglM: number },
  settings: FlightSettings = {},
): Mission {
  refuseBadSettings(settings);
  if (!(heightAglM > 0 && heightAglM <= MAX_HEIGHT_M)) {
    const reason = `expected more than 0 m and at most ${MAX_HEIGHT_M} m, and found ${heightAglM}`;
    throw new InputError({ place: 'height', reason });
  }
  if (points.length === 0 || !points.every(([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90)) {
    throw new InputError({ place: 'points', reason: 'expected one or more longitudes and latitudes' });
  }
  const height = { reference: 'AGL', heightM: heightAglM } as const;
  const line = { title: 'route', points: points.map((place) => ({ place, height })) };
  const plan = { kind: 'lines' as const, lines: [line], lands: true, gaps: [], notes: [] };
  return flyMission('Drawn route', plan, settings);
}
