import { solveZones } from '../../src/build/solve.js';
import { diskResources } from '../../src/node/disk.js';
import { referenceScenario } from './samples.js';

/** An antenna on the ground to which each drone within 1 km delivers 1/r² mW/MHz, with r in metres. */
export const isotropic = (changes) => ({
  ...referenceScenario('paper'),
  antenna: {
    pattern: { type: 'ula', elements: 1, spacingWavelengths: 0.5 },
    pointing: { type: 'fixed', azimuthDeg: 0, elevationDeg: 90 },
  },
  drones: { emission: { type: 'flat', dbmPerMhz: 0 }, density: { type: 'uniform', perKm3: 1 } },
  propagation: { type: 'power-law', exponent: 2 },
  ...changes,
});

/** A scenario's first zone, without the time that a fence takes. */
export const zoneOf = async (scenario, folder = '.', options = {}) =>
  (await solveZones(scenario, diskResources(folder), options)).parts[0].zone;
