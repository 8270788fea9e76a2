import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildScenarioFile } from '../../src/node/load.js';

const folder = fileURLToPath(new URL('../../samples/stations', import.meta.url));
export const sampleIds = readdirSync(folder).map((name) => basename(name, '.yaml'));
export const samplePath = (id) => join(folder, `${id}.yaml`);
export const samplePaths = sampleIds.map(samplePath);

const built = new Map<string, ReturnType<typeof buildScenarioFile>>();

/** `{scenario, geofence, zones}`, built once in each test file. Do not change it. */
export function buildSample(id) {
  if (!built.has(id)) built.set(id, buildScenarioFile(samplePath(id)));
  return built.get(id);
}

const fixture = (path) =>
  JSON.parse(readFileSync(new URL(`../fixtures/${path}.json`, import.meta.url), 'utf8'));

/** Answers for five scenarios, from an independent brute-force integration. */
export const referenceResults = fixture('scenario-results');
export const referenceIds = Object.keys(referenceResults);
export const referenceScenario = (id) => fixture(`scenarios/${id}`);
