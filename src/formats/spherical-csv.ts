import { InputError } from '../base/errors.js';
import { formatLength, formatNumber } from '../base/quantities.js';
import { findOpenStretch, sampleGrid } from '../zone/grid-sampling.js';
import type { Writer } from './format.js';

const refuse = (reason: string): InputError => new InputError({ place: 'spherical-csv', reason });

/** The zone itself, not its fence, as a range in each direction from the antenna. A scenario's `zone` reads it back. */
export const write: Writer = async (geofences, _options, zonesOf) => {
  if (geofences.length !== 1) throw refuse(`holds the zone of one station, and got ${geofences.length}`);
  const [geofence] = geofences;
  const zones = await zonesOf(geofence);
  if (!zones) throw refuse(`needs the scenario of ${geofence.id}, since its prisms do not give its zone`);
  const grid = sampleGrid(zones);
  for (const zone of zones) {
    const ray = findOpenStretch(zone, grid);
    if (!ray) continue;
    throw refuse(
      `the zone of ${geofence.id} is not star-shaped, so one range in each direction cannot describe it: at azimuth ` +
        `${formatNumber(ray.azimuthDeg)}° and elevation ${formatNumber(ray.elevationDeg)}° the air is open from ` +
        `${formatLength(ray.openFromM)} and closed from ${formatLength(ray.closedFromM)}. Use geojson or czml`,
    );
  }
  // Rising to the zenith, so that a file cut short anywhere is seen to be.
  const lines = grid.elevationsDeg.flatMap((elevationDeg, row) =>
    grid.azimuthsDeg.map(
      (azimuthDeg, column) =>
        `${azimuthDeg},${elevationDeg},${Math.ceil(grid.rangesM[column][row] * 100) / 100}\n`,
    ),
  );
  return {
    content: `azimuth_deg,elevation_deg,range_m\n${lines.join('')}`,
    warnings: geofence.slices
      ? [`A grid has no time, so it holds the zones of ${geofence.id} at all times together.`]
      : [],
  };
};
