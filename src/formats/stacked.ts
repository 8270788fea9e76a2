import type { Geofence, Polygon } from '../fence/geofence.js';
import { describeTimeless } from './caveats.js';
import { flatFence } from './flat/flat-fence.js';
import { closeRing, polygonsAmong } from './flat/shapes.js';

/** A polygon that a fleet server compares with the altitude that a device reports. An absent limit is open. */
interface Storey {
  rings: Polygon;
  floorAmslM?: number;
  ceilingAmslM?: number;
}

interface Stack {
  geofence: Geofence;
  storeys: Storey[];
}

/** Geofences for servers that know altitudes, but neither the ground nor time. */
export function stackGeofences(geofences: Geofence[]): { stacks: Stack[]; warnings: string[] } {
  const stacks: Stack[] = [];
  const warnings = geofences.some(({ station }) => station.groundKnown)
    ? ['Heights are metres above sea level (EGM96): devices must report their altitude so.']
    : [];
  for (const geofence of geofences) {
    const { id, station, airspace, prisms } = geofence;
    if (station.groundKnown) {
      // These servers cannot say "unassessed", so a prism that the ceiling cuts off is left open above.
      const storeys = prisms.map((prism) => ({
        rings: prism.rings,
        floorAmslM: prism.fromSurface ? undefined : prism.lowerAmslM,
        ceilingAmslM: prism.toCeiling ? undefined : prism.upperAmslM,
      }));
      stacks.push({ geofence, storeys });
      if (airspace.ceilingAglM !== null) {
        warnings.push(`${id}: nothing was assessed more than ${airspace.ceilingAglM} m above the ground.`);
      }
      warnings.push(...describeTimeless(geofence));
    } else {
      const flat = flatFence([geofence], {}, 'tracker');
      const polygons = polygonsAmong(flat.fences[0].shapes);
      stacks.push({ geofence, storeys: polygons.map(({ vertices }) => ({ rings: [closeRing(vertices)] })) });
      warnings.push(
        `${id}: the ground height is unknown, so its fence has no floor or ceiling.`,
        ...flat.warnings,
      );
    }
  }
  return { stacks, warnings };
}
