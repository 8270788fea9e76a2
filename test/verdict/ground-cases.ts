import { fileURLToPath } from 'node:url';
import { buildScenarioFile } from '../../src/node/load.js';

export const groundCase = (name) => fileURLToPath(new URL(`../fixtures/ground/${name}`, import.meta.url));

const built = new Map();

/** The geofence of a scenario under fixtures/ground, built once in each test file. */
export async function groundFence(name, options = {}) {
  const key = JSON.stringify([name, options]);
  if (!built.has(key)) built.set(key, buildScenarioFile(groundCase(name), options));
  return (await built.get(key)).geofence;
}

/** A geofence as version 0.1.0 would have recorded it. */
export function asReleased({ elements: _, method: _method, airspace, ...geofence }) {
  const { exposure: _exposure, headroomM: _headroomM, ...older } = airspace;
  return { ...geofence, airspace: older };
}
