/** Made-up stations, and the way from a scenario to a file. */
import { buildScenario } from '../../../src/build/build.js';
import { writeFormat } from '../../../src/formats/table.js';
import { NO_RESOURCES } from '../../../src/input/resources.js';
import { FLAT_READERS, STACKED_READERS } from './readers.js';

export const READERS = { ...FLAT_READERS, ...STACKED_READERS };

/** By default the side lobes reach 250 m, and the beam leaves through the ceiling about 4 km out. */
export const dish = ({
  id = 'dish',
  name = id,
  lonDeg = 8,
  latDeg = 47,
  azimuthDeg = 70,
  elevationDeg = 10,
  dbmPerMhz = -33,
  ground = { groundM: 400, groundReference: 'AMSL' },
  airspace = {},
  ...more
} = {}) => ({
  version: 1,
  id,
  name,
  station: { lonDeg, latDeg, antennaHeightM: 5, ...ground },
  antenna: {
    pattern: { type: 'itu-ap8', diameterM: 3 },
    pointing: { type: 'fixed', azimuthDeg, elevationDeg },
  },
  receiver: { frequencyMhz: 1700, bandwidthMhz: 1 },
  drones: { emission: { type: 'flat', dbmPerMhz }, density: { type: 'uniform', perKm3: 1 } },
  propagation: { type: 'free-space' },
  airspace: { rangeM: 20_000, ceilingAglM: 500, ...airspace },
  protection: { singleDbmPerMhz: -120 },
  ...more,
});

export const build = (scenario, resources = {}) => buildScenario(scenario, { ...NO_RESOURCES, ...resources });

/** Writes what `build` gave, and reads it back as `areas`. */
export async function exported(format, built, options = {}) {
  const geofences = [built].flat().map(({ geofence }) => geofence);
  const written = await writeFormat(format, geofences, options);
  return { ...written, said: written.warnings.join('\n'), areas: READERS[format](written.content) };
}
