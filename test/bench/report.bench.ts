// How long the command takes from a scenario to its page, start-up and the fence included.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { samplePaths } from '../support/samples.js';
import { median, show, timeMs } from './measure.js';

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'beamfence-'));

async function seconds(command, path, out) {
  const args = [inRepository('dist/bin/main.js'), command, path, '--out', join(folder, out)];
  const runsMs = [];
  while (runsMs.length < 3)
    runsMs.push(await timeMs(() => execFileSync(process.execPath, args, { stdio: 'ignore' })));
  return median(runsMs) / 1000;
}

for (const path of [...samplePaths, inRepository('samples/radio/measured-dish.yaml')]) {
  const id = basename(path, '.yaml');
  const reportS = await seconds('report', path, 'report.html');
  if (!id.endsWith('-passes')) {
    show(`${id}: report as HTML`, reportS, 's', { atMost: 5 });
    continue;
  }
  // A day of passes has a target of its own, for building its twenty fences.
  show(`${id}: report as HTML`, reportS, 's');
  show(`${id}: the same, less the build`, reportS - (await seconds('build', path, 'fence.geojson')), 's', {
    atMost: 5,
  });
}
rmSync(folder, { recursive: true });
