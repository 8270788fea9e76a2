import type { Built } from '../build/build.js';
import type { Geofence, Prism, Slice } from '../fence/geofence.js';
import type { Model } from '../zone/model.js';
import type { Zone } from '../zone/zone.js';

/** One zone, and the prisms that are published for it. */
export interface Scene {
  geofence: Geofence;
  zone: Zone;
  prisms: Prism[];
  slice?: Slice;
  /** The radio model that the prisms must answer to, if the scenario has one. */
  model?: Model;
}

/** The only zone, or that of the time slice with the largest fence. A period without a pass has none. */
export function chooseScene({ geofence, zones, model }: Built): Scene | undefined {
  const { slices } = geofence;
  const slice = slices?.toSorted((a, b) => b.fenceVolumeM3 - a.fenceVolumeM3)[0];
  const zone = zones.at(slices && slice ? slices.indexOf(slice) : 0);
  const prisms = geofence.prisms.filter(
    ({ validFrom, validTo }) => !slice || (validFrom === slice.validFrom && validTo === slice.validTo),
  );
  return zone && { geofence, zone, prisms, slice, model: zone.solution?.model ?? model };
}
