// What criteria and shielding cost. BEAMFENCE_BASELINE names a built checkout of version 0.1.0, to compare with.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildGeofence } from '../../dist/index.js';
import { referenceIds, referenceScenario } from '../support/samples.js';
import { median, show } from './measure.js';
import { measureCommand } from './whole-process.js';

/** Median processor time of each job, run in turn so that all meet the same machine. */
async function sideBySideMs(jobs) {
  const timesMs = jobs.map(() => []);
  for (let run = 0; run < 20; run++) {
    for (const [index, job] of jobs.entries()) {
      const before = process.cpuUsage();
      await job();
      const { user, system } = process.cpuUsage(before);
      // The first runs only warm the compiler.
      if (run >= 5) timesMs[index].push((user + system) / 1000);
    }
  }
  return timesMs.map(median);
}

const baselinePath = process.env.BEAMFENCE_BASELINE;
const baseline = baselinePath && (await import(pathToFileURL(resolve(baselinePath, 'dist/index.js')).href));
const totalsMs = [0, 0];
for (const id of referenceIds) {
  const scenario = referenceScenario(id);
  const [meanMs, criteriaMs, baselineMs] = await sideBySideMs([
    () => buildGeofence(scenario),
    () => id !== 'paper' && buildGeofence({ ...scenario, protection: { criteria: 'metsat' } }),
    () => baseline?.buildGeofence?.(scenario),
  ]);
  if (id !== 'paper') show(`${id}: two criteria over a mean`, criteriaMs / meanMs, '×', { atMost: 3 });
  if (baseline) show(`${id}: free space over version 0.1.0`, meanMs / baselineMs, '×');
  totalsMs[0] += meanMs;
  totalsMs[1] += baselineMs;
}
if (baseline) show('all five: free space over version 0.1.0', totalsMs[0] / totalsMs[1], '×', { atMost: 1 });
else console.log('  skipped: free space against version 0.1.0 needs BEAMFENCE_BASELINE');

function measure(label, path) {
  const runs = Array.from({ length: 3 }, () => measureCommand(['build', path]));
  show(label, median(runs.map(({ seconds }) => seconds)), 's', { atMost: 10 });
  show(`${label}, peak memory`, Math.max(...runs.map(({ peakMb }) => peakMb)), 'MB', { atMost: 500 });
}

const inClone = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
measure('P.452 on a smooth Earth', inClone('test/fixtures/limits/plain.json'));
const terrainPath = inClone('../shared/data/terrain/N49E011.hgt');
if (existsSync(terrainPath)) {
  const folder = mkdtempSync(join(tmpdir(), 'beamfence-bench-'));
  const scenario = JSON.parse(readFileSync(inClone('test/fixtures/limits/valley.json'), 'utf8'));
  try {
    writeFileSync(
      join(folder, 'valley.json'),
      JSON.stringify({ ...scenario, airspace: { ...scenario.airspace, terrainPath } }),
    );
    measure('P.452 in a real valley, over 30 km', join(folder, 'valley.json'));
  } finally {
    rmSync(folder, { recursive: true });
  }
} else measure('P.452 in the made-up valley', inClone('samples/terrain/valley.yaml'));
