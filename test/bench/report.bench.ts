// How long the command takes from a scenario to its page, start-up and the fence included.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { packagePath } from '../../src/node/package.js';
import { samplePaths } from '../support/samples.js';
import { show } from './measure.js';
import { measureCommand } from './whole-process.js';

const folder = mkdtempSync(join(tmpdir(), 'beamfence-'));
for (const path of [...samplePaths, packagePath('samples/radio/measured-dish.yaml')]) {
  const id = basename(path, '.yaml');
  const { seconds } = measureCommand(['report', path, '--out', join(folder, 'report.html')]);
  // A day of passes has a target of its own, for building its twenty fences.
  const buildS = id.endsWith('-passes') ? measureCommand(['build', path]).seconds : 0;
  if (buildS) show(`${id}: report as HTML`, seconds, 's');
  show(`${id}: ${buildS ? 'the same, less the build' : 'report as HTML'}`, seconds - buildS, 's', {
    atMost: 5,
  });
}
rmSync(folder, { recursive: true });
